"""What a paper prints. Only the ledger reads this."""

import re
from collections.abc import Iterator
from typing import Annotated

from wellmath import units
from wellmath.schema.model import Model, Problem, entry, repeated
from wellmath.schema.values import Choice, Measure, Name, Note
from wellmath.text import Text

STATUSES = Choice(
    {
        "reproduced": Text("reproduced", "совпадает"),
        "differs": Text("differs", "расходится"),
        "unverifiable": Text("unverifiable", "не проверить"),
    }
)


class Printed(Model):
    """One number of the worked example, and what recomputing it has shown."""

    id: Name = entry("Identifier", "Идентификатор")
    label: Name = entry("Quantity", "Величина")
    source: Name = entry("Place in the paper", "Место в статье")
    printed: Name = entry("Digits as printed, in quotes", "Напечатанные цифры, в кавычках")
    unit: Note = entry("Unit", "Единица", "")
    status: Annotated[str, STATUSES] = entry("Recorded status", "Записанный статус", "reproduced")
    recorded: Name | None = entry("Our value, where it is not the printed one", "Наше значение, если оно иное", None)
    note: Note = entry("Cause", "Причина", "")

    def problems(self) -> Iterator[Problem]:
        for name in self.given("printed", "recorded"):
            if not re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", getattr(self, name)):
                yield (name,), "must be plain digits with a decimal point"
        try:
            units.parse(self.unit)
        except ValueError as error:
            yield ("unit",), str(error)
        if self.status == "differs":
            yield from self.needs("recorded", because="a difference is explained for one value of ours")
        if self.status != "reproduced" and not self.note:
            yield ("note",), "missing; give the cause, or say that none was found"


class Substitution(Model):
    """A number that the paper puts into a formula, in SI."""

    name: Name = entry("Identifier", "Идентификатор")
    value: Annotated[float, Measure("", -1e15, 1e15)] = entry("Value", "Значение")


class Published(Model):
    """A paper's worked example. In `conclusion`, {id} stands for our value of that number."""

    conclusion: Name = entry("Whether the conclusion stands", "Подтверждается ли вывод")
    substitutions: list[Substitution] = entry("The paper's substitutions", "Подстановки статьи", [])
    values: list[Printed] = entry("Printed numbers", "Напечатанные числа", min_length=1)

    def problems(self) -> Iterator[Problem]:
        yield from repeated("values", (value.id for value in self.values), by="id")
