"""How the inputs given to a paper's notebook differ from the paper's own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from wellmath.schema.common import Inputs
from wellmath.schema.model import Model, Path, keys

# Text that can change while the installation keeps the form that the notebook's formulas describe.
FREE_TEXT = ("name", "material", "node", "flow_unit")


@dataclass(frozen=True)
class Difference:
    """One input that is not the paper's. If `structural`, the notebook's formulas would not take it into account."""

    path: Path
    given: Any
    in_paper: Any
    structural: bool


def _of_blocks(given: Model, in_paper: Model, path: Path) -> Iterator[Difference]:
    for key in keys(type(given)).values():
        if isinstance(given, Inputs) and key.name in keys(Inputs):
            continue  # the title block and the notes on assumptions take no part in a calculation
        here = (*path, key.name)
        value = getattr(given, key.attribute)
        papers_value = getattr(in_paper, key.attribute)
        if key.attribute in in_paper.model_fields_set:
            yield from differences(value, papers_value, here)
        elif value != papers_value:
            yield Difference(here, value, papers_value, structural=True)


def differences(given: Any, in_paper: Any, path: Path = ()) -> Iterator[Difference]:
    """Each difference between two validated sets of inputs, or between the parts of them at `path`."""
    if isinstance(given, Model) and isinstance(in_paper, Model):
        yield from _of_blocks(given, in_paper, path)
    elif isinstance(given, list) and isinstance(in_paper, list) and len(given) == len(in_paper):
        for index, (item, papers_item) in enumerate(zip(given, in_paper, strict=True)):
            yield from differences(item, papers_item, (*path, index))
    elif isinstance(given, float) and isinstance(in_paper, float):
        if not math.isclose(given, in_paper, rel_tol=1e-9):
            yield Difference(path, given, in_paper, structural=False)
    elif given != in_paper:
        renamed = path[-1] in FREE_TEXT and isinstance(given, str) and isinstance(in_paper, str)
        yield Difference(path, given, in_paper, structural=not renamed)
