"""Running a user's Python to get their study, and telling them where it went wrong."""

import hashlib
import importlib.util
import os
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from wellmath.errors import InputError, WellmathError
from wellmath.language import tr
from wellmath.study.declaration import Study

_LIBRARIES = [Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "platstdlib", "purelib", "platlib")]
_LIBRARIES.append(Path(__file__).resolve().parent.parent)
# What lies beside a study and may be read by it. Parameter files and reports are not part of it.
_DATA = (".py", ".csv", ".json", ".toml", ".txt", ".png", ".jpg", ".svg")
# The modules that the studies loaded so far have brought in, which must be read again next time.
_imported: set[str] = set()


def _is_users(file: Path, folder: Path) -> bool:
    """Return whether a file is the user's: it is in no library, or in a study's `folder` that is itself installed."""
    libraries = [library for library in _LIBRARIES if file.is_relative_to(library)]
    if not libraries:
        return True
    return file.is_relative_to(folder) and any(folder.is_relative_to(library) for library in libraries)


def where_it_failed(error: BaseException, files: Iterable[Path]) -> str:
    """Describe an error, with the last line of these files that led to it."""
    filenames = set(map(str, files))
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in filenames]
    if isinstance(error, SyntaxError) and error.filename:
        return f"{Path(error.filename).name}:{error.lineno}: SyntaxError: {error.msg}"
    place = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}: " if frames else ""
    cause = str(error) if isinstance(error, WellmathError) else f"{type(error).__name__}: {error}"
    return place + cause


def _declared(module: Any, place: object) -> Study:
    if isinstance(module, Study):
        return module
    studies = [value for value in vars(module).values() if isinstance(value, Study)]
    study = getattr(module, "STUDY", studies[0] if len(studies) == 1 else None)
    if not isinstance(study, Study):
        raise InputError(tr("{place}: declares no study; it needs STUDY = Study(…)", place=place))
    return study


def _completed(study: Study, file: Path, modules: Iterable[str]) -> Study:
    """Return the study with its paths resolved against its folder, and with the files that it is made of."""
    folder = file.parent
    code = set()
    for name in modules:
        source = getattr(sys.modules[name], "__file__", None)
        if source and _is_users(Path(source).resolve(), folder):
            code.add(Path(source).resolve())
    for neighbour in folder.iterdir():
        if neighbour.suffix.lower() in _DATA and neighbour.is_file():
            code.add(neighbour)
    return replace(study, notebook=folder / study.notebook, example=folder / study.example, code=tuple(sorted(code)))


def _run(load: Callable[[], Any], place: object, files: Callable[[], Iterable[Path]]) -> tuple[Any, set[str]]:
    """Call `load`, and return its result and the names of the modules that it imported."""
    before = set(sys.modules)
    try:
        return load(), set(sys.modules) - before
    except (Exception, SystemExit) as error:  # it is the user's code, and may raise anything
        cause = where_it_failed(error, files())
        raise InputError(tr("{place}: the study cannot be loaded: {cause}", place=place, cause=cause)) from error


def is_path(typed: str | os.PathLike[str]) -> bool:
    """Return whether this names a .py file, or a folder that may hold a study."""
    return _file_of(Path(typed)) is not None


def _file_of(path: Path) -> Path | None:
    candidates = [path / "study.py", path / "__init__.py"] if path.is_dir() else [path]
    for candidate in candidates:
        if candidate.suffix == ".py" and candidate.is_file():
            return candidate.resolve()
    return None


def _executed(file: Path) -> ModuleType:
    """Run a file as a module of a package, so that `import other` and `from . import other` find its neighbours."""
    name = "_study_" + hashlib.sha256(os.fsencode(file.parent)).hexdigest()[:12]
    package = sys.modules[name] = importlib.util.module_from_spec(ModuleSpec(name, None, is_package=True))
    package.__path__ = [str(file.parent)]
    spec = importlib.util.spec_from_file_location(f"{name}.main_", file, submodule_search_locations=None)
    assert spec
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    assert spec.loader
    spec.loader.exec_module(module)
    return module


def from_path(path: str | os.PathLike[str]) -> Study:
    """Load a user's study from its file or folder. It is read afresh each time, with the neighbours that it imports."""
    file = _file_of(Path(path))
    if not file:
        raise InputError(tr("{place}: is not a .py file, or a folder with a study.py", place=path))
    for name in _imported:
        sys.modules.pop(name, None)
    _imported.clear()
    importlib.invalidate_caches()
    folder = str(file.parent)
    before = set(sys.modules)
    search = sys.path.copy()
    # Python would take an edit made within a second for no edit, if it kept the bytecode.
    bytecode_setting = sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    try:
        module, brought = _run(lambda: _executed(file), path, lambda: file.parent.glob("*.py"))
    finally:
        sys.dont_write_bytecode = bytecode_setting
        # Last, where it can hide no library, for the imports that the study makes as it solves.
        sys.path[:] = search if folder in search else [*search, folder]
        _imported.update(name for name in set(sys.modules) - before if _is_of_the_user(name, file.parent))
    return replace(_completed(_declared(module, path), file, brought), loaded_from=file)


def _is_of_the_user(module: str, folder: Path) -> bool:
    file = getattr(sys.modules[module], "__file__", None)
    return file is not None and _is_users(Path(file).resolve(), folder)


def installed(entry_point: Any) -> Study:
    """Load the study that an installed package offers by an entry point."""
    loaded, _ = _run(entry_point.load, entry_point.value, list)
    package = entry_point.module.partition(".")[0]
    modules = [name for name in sys.modules if name.partition(".")[0] == package]
    file = Path(sys.modules[entry_point.module].__file__ or "").resolve()
    return _completed(_declared(loaded, entry_point.value), file, modules)
