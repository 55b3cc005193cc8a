"""The names of our studies, found without importing them, so that `wellmath --help` is quick."""

from functools import cache
from pathlib import Path


@cache
def modules_of_studies() -> dict[str, str]:
    """The module that declares each of our studies, by the study's name.

    A folder's `study.py` declares the study of the folder's name. If a study has a second kind of report, such as the
    audit's survey, `<name>_study.py` in the same folder declares that kind, and is imported only when it is needed.
    """
    modules = {}
    for file in (Path(__file__).parent / "studies").glob("*/*study.py"):
        name = file.parent.name if file.stem == "study" else file.stem.removesuffix("_study")
        modules[name.replace("_", "-")] = f"wellmath.studies.{file.parent.name}.{file.stem}"
    return modules


def studies_of_ours() -> tuple[str, ...]:
    """The names in alphabetical order."""
    return tuple(sorted(modules_of_studies()))
