"""Writing files so that a failure at any moment leaves the earlier ones whole."""

import os
import shutil
import zlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from wellmath.errors import InputError
from wellmath.language import tr


def _failure(path: Path, error: OSError) -> InputError:
    hint = tr("; close it if it is open in another program") if isinstance(error, PermissionError) else ""
    return InputError(tr("{path}: cannot be written: {strerror}{hint}", path=path, strerror=error.strerror, hint=hint))


def _beside(path: Path, suffix: str) -> Path:
    """A short name, since the file's own may be as long as the system allows."""
    return path.with_name(f".{zlib.crc32(os.fsencode(path.name)):x}.{os.getpid()}.{suffix}")


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _put_back(path: Path, earlier: Path | None) -> None:
    if earlier:
        earlier.replace(path)
    else:
        path.unlink()


def publish(files: Mapping[Path, bytes]) -> None:
    """Write all the files or none. If one cannot be replaced, as when Word holds it, the others are put back."""
    drafts = {path: _beside(path, "part") for path in files}
    earlier = {path: _beside(path, "old") for path in files}
    moved = []
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(files[path])
            if path.is_file():
                shutil.copy2(path, earlier[path])
            else:
                del earlier[path]
        for path, draft in drafts.items():
            draft.replace(path)
            moved.append(path)
    except BaseException as error:
        for done in moved:
            with suppress(OSError):  # then its earlier content stays beside it
                _put_back(done, earlier.pop(done, None))
        if isinstance(error, OSError):
            raise _failure(path, error) from None
        raise
    finally:
        _discard([*drafts.values(), *earlier.values()])


def create(files: Mapping[Path, bytes]) -> None:
    """Write files that a user will edit, so never over one that exists."""
    existing = [path for path in files if os.path.lexists(path)]
    if existing:
        raise InputError(*(tr("{path}: exists already, and is left as it is", path=path) for path in existing))
    for path, content in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(content)
        except OSError as error:
            raise _failure(path, error) from None


def written(files: Iterable[Path], remarks: Iterable[str]) -> list[str]:
    """Return the lines that tell the user which files were written, followed by a list of remarks."""
    return [tr("wrote {model}", model=", ".join(map(str, files))), *(f"- {line}" for line in remarks)]
