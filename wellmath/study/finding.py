"""Finding a study by its name: among those that the user gave, those shipped with wellmath, and installed ones."""

import os
from collections.abc import Collection
from functools import cache
from importlib import import_module
from typing import Any

from wellmath.errors import InputError
from wellmath.folders import modules_of_studies, studies_of_ours
from wellmath.language import tr
from wellmath.schema.model import DeclarationError
from wellmath.schema.values import Choice
from wellmath.study import loading
from wellmath.study.declaration import Study
from wellmath.text import Text

ENTRY_POINT = "wellmath.studies"
# Studies that a notebook may open by name. `wellmath run --study` puts its own here, in the notebook's kernel.
OFFERED: list[Study] = []


@cache
def _ours(name: str) -> Study:
    study: Study = import_module(modules_of_studies()[name]).STUDY
    return study


def _place_in_index(study: Study) -> tuple[bool, int]:
    if study.paper is None:
        return True, 0
    return False, study.paper.place


def ours() -> list[Study]:
    """Return the shipped studies. Those with a paper come first, in the papers' order."""
    return sorted(map(_ours, studies_of_ours()), key=_place_in_index)


def is_ours(study: Study) -> bool:
    """Return whether this is one of the studies shipped with wellmath."""
    return study.name in studies_of_ours() and study is _ours(study.name)


def _entry_points() -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=ENTRY_POINT) if point.name not in studies_of_ours()}


def every() -> list[Study]:
    """Return the shipped studies and those of installed packages."""
    return [*ours(), *map(loading.installed, _entry_points().values())]


def _among(typed: Any, names: Collection[str]) -> str:
    return str(Choice({name: Text(name) for name in names}).read(typed))


def named(typed: Any, given: Study | None = None) -> Study:
    """Return the study of this name, or raise ValueError. Installed packages are searched last."""
    offered = {study.name: study for study in (*OFFERED, given) if study}
    try:
        name = _among(typed, [*offered, *studies_of_ours()])
    except ValueError:
        installed = _entry_points()
        try:
            return loading.installed(installed[_among(typed, [*offered, *studies_of_ours(), *installed])])
        except ValueError as error:
            raise ValueError(tr("{error} (a study of your own is named with --study)", error=error)) from None
    return offered.get(name) or _ours(name)


def for_keys(study: Study, keys: Collection[str]) -> Study:
    """Return the study that solves a file of `study` in which these keys of the inputs are given."""
    first = named(study.written_as) if study.written_as else study
    other = first.hand_over and first.hand_over(keys)
    return named(other) if other else first


def _from_path(path: str | os.PathLike[str]) -> Study:
    try:
        return loading.from_path(path)
    except InputError as error:
        if not isinstance(error.__cause__, DeclarationError):
            raise
        # The cause names the line of the key, which is more exact than the line of its class.
        message = tr("{place}: the study cannot be loaded: {cause}", place=path, cause=error.__cause__)
        raise DeclarationError(message) from None


def given(study: Study | str | os.PathLike[str] | None) -> Study | None:
    """Return the study that `--study` or `study=` names: a `Study`, a folder, a .py file, or a known study's name."""
    if study is None or isinstance(study, Study):
        return study
    if loading.is_path(study) or study not in (*studies_of_ours(), *_entry_points()):
        return _from_path(study)
    return named(study)


def offer(path: str) -> None:
    """Load a user's study, so that a notebook can open it by name."""
    OFFERED.append(_from_path(path))


def name_of(inputs: type) -> str:
    """The name of the study of ours whose files have this block, or "" for a block that many studies share."""
    package, *rest = inputs.__module__.split(".")
    if package != "wellmath" or not rest:
        return ""
    if rest[0] == "studies":
        return rest[1].replace("_", "-")
    return str(getattr(import_module(f"wellmath.{rest[0]}"), "STUDY_NAME", ""))
