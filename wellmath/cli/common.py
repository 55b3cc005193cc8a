"""What the commands share."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from wellmath.files.case import Case, load
from wellmath.files.yaml_reader import read_yaml
from wellmath.language import SPOKEN
from wellmath.study import finding
from wellmath.study.declaration import Study


def own_study(options: Namespace) -> Study | None:
    """Return the user's study that --study names, if any. It is loaded only once."""
    if "own_study" not in options:
        options.own_study = finding.given(getattr(options, "study", None))
    study: Study | None = options.own_study
    return study


def load_case(path: Path, options: Namespace) -> Case:
    """Load a parameter file with --set and --lang applied, and switch the command's messages to its language."""
    changes: dict[str, Any] = {}
    for key, value in getattr(options, "set", []):
        if value.startswith(("[", "{")):
            changes[key] = read_yaml(value, f"--set {key}").data
        else:
            changes[key] = value
    if options.lang:
        changes["language"] = options.lang
    case = load(path, changes, study=own_study(options))
    SPOKEN.set(case.language)
    return case
