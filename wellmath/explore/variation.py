"""One solve of a case with some of its values replaced."""

import pathlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wellmath.files.case import Case, validated
from wellmath.files.source import Source
from wellmath.schema import paths
from wellmath.schema.model import Path
from wellmath.studies.outcome import Outcome


def solve_with(case: Case, values: Mapping[Path, Any], searches: bool, equations: Mapping[str, Any]) -> Outcome[Any]:
    """Searches among alternatives are slow, so they run only if asked for or if one of their own inputs varies."""
    data = case.data | {"published": None}
    data["inputs"] = data["inputs"] | {"assumptions": [], "tolerances": []}
    for path, value in values.items():
        data = paths.assigned(data, path, value)
    varied = validated(Source(data, {(): ""}), pathlib.Path(case.origin).parent)
    if not (searches or any(path[1] in case.inputs.SEARCHES for path in values)):
        varied = replace(varied, inputs=varied.inputs.without_searches())
    return varied.solve(**equations)
