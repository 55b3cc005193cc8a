"""The input blocks for the numbers that a paper prints. Only the comparison with the paper reads them."""

import re
from collections.abc import Iterator
from typing import Annotated

from wellmath import units
from wellmath.language import tr
from wellmath.schema.model import Model, Problem, entry, repeated
from wellmath.schema.values import Choice, Flag, Measure, Name, Note
from wellmath.text import Text

STATUSES = Choice(
    {
        "reproduced": Text("reproduced"),
        "differs": Text("differs"),
        "unverifiable": Text("unverifiable"),
        "limit": Text("a limit, not a result"),
    }
)


class Printed(Model):
    """One number of the worked example, and what recomputing it has shown."""

    id: Name = entry("Identifier")
    label: Name = entry("Quantity")
    source: Name = entry("Place in the paper")
    printed: Name = entry("Digits as printed, in quotes")
    unit: Note = entry("Unit", "")
    status: Annotated[str, STATUSES] = entry("Recorded status", "reproduced")
    recorded: Name | None = entry("Our value, where it is not the printed one", None)
    note: Note = entry("Cause", "")
    follows: Note = entry("The number whose cause it shares", "")
    leading: Flag = entry("Carries the paper's conclusion", False)
    graph: Flag = entry("The paper reads it from a graph", False)

    def problems(self) -> Iterator[Problem]:
        for name in self.given("printed", "recorded"):
            if not re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", getattr(self, name)):
                yield (name,), tr("must be plain digits with a decimal point")
        try:
            units.parse(self.unit)
        except ValueError as error:
            yield ("unit",), str(error)
        if self.status == "differs":
            yield from self.needs("recorded", because=tr("a difference is explained for one value of ours"))
        if self.status != "reproduced" and not self.note:
            yield ("note",), tr("missing; give the cause, or say that none was found")


class Substitution(Model):
    """A number that the paper puts into a formula, in SI."""

    name: Name = entry("Identifier")
    value: Annotated[float, Measure("", -1e15, 1e15)] = entry("Value")


class Published(Model):
    """A paper's worked example. In `conclusion`, {id} stands for our value of that number."""

    claim: Note = entry("What the paper claims", "")
    in_short: Note = entry("The verdict in a line", "")
    conclusion: Name = entry("Whether the conclusion stands")
    substitutions: list[Substitution] = entry("The paper's substitutions", [])
    values: list[Printed] = entry("Printed numbers", min_length=1)

    def problems(self) -> Iterator[Problem]:
        yield from repeated("values", (value.id for value in self.values), by="id")
        independent_ids = {value.id for value in self.values if not value.follows}
        for index, value in enumerate(self.values):
            if value.follows and value.follows not in independent_ids:
                yield ("values", index, "follows"), tr("must name a number that follows no other")
