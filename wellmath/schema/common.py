"""What the inputs of every study may hold: a title block, assumptions and tolerances."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

from wellmath import units
from wellmath.language import phrase, tr
from wellmath.schema import paths
from wellmath.schema.model import Key, Model, Path, Problem, Row, entry, keys
from wellmath.schema.values import Choice, Count, Measure, Name, Names, Note, amount
from wellmath.text import Amount, Text, lowered

ORIGINS = Choice({"assumed": Text("assumed"), "calibrated": Text("calibrated"), "invented": Text("invented")})
DISTRIBUTIONS = Choice({"uniform": Text("uniform"), "triangular": Text("triangular"), "normal": Text("normal")})


class Document(Model):
    """The title block of a memorandum."""

    project: Note = entry("Project", "")
    site: Note = entry("Site", "")
    number: Note = entry("Number", "")
    revision: Note = entry("Revision", "")
    date: Note = entry("Date", "")
    prepared_by: Note = entry("Prepared by", "")
    checked_by: Note = entry("Checked by", "")


class Assumption(Model):
    """Marks in the report an input that was not measured or stated. Without `input` it covers the whole file."""

    input: Names = entry("Paths of the inputs", [])
    origin: Annotated[str, ORIGINS] = entry("Origin", "assumed")
    note: Name = entry("Grounds")


class Tolerance(Model):
    """`plus_minus` is a percentage of the value or an amount with a unit; for `normal`, two standard deviations."""

    input: Name = entry("Path of the input")
    plus_minus: Name = entry("Tolerance")
    distribution: Annotated[str, DISTRIBUTIONS] = entry("Distribution", "uniform")


@dataclass(frozen=True)
class Spread:
    """One uncertain input, in SI."""

    path: Path
    unit: str
    nominal: float
    half_width: float
    distribution: str


def _may_be_unusual(key: Key) -> bool:
    if key.block and issubclass(key.block, Row):
        return any(map(_may_be_unusual, keys(key.block).values()))
    return bool(key.block or (isinstance(key.kind, Measure) and key.kind.usual))


def _unusual(block: Model, path: Path) -> Iterator[tuple[Path, tuple[str, Measure], float]]:
    borrowed = block.borrowed_keys()
    for key in keys(type(block)).values():
        if (value := getattr(block, key.attribute)) is None or key.name in borrowed:
            continue
        if _may_be_unusual(key):
            placed = [((at,), one) for at, one in enumerate(value)] if key.is_list else [((), value)]
            for place, one in placed:
                if key.block:
                    yield from _unusual(one, (*path, key.name, *place))
                elif isinstance(key.kind, Measure) and isinstance(one, float) and key.kind.is_unusual(one):
                    yield (*path, key.name, *place), (key.label.en, key.kind), one


class Inputs(Model):
    document: Document = entry("Title block", Document())
    assumptions: list[Assumption] = entry("Assumptions", [], max_length=200)
    tolerances: list[Tolerance] = entry("Tolerances", [], max_length=200)
    samples: Annotated[int, Count(16, 2**20)] = entry("Samples for the tolerances", 4096)
    warnings: Names = entry("Warnings to repeat in the report", [])

    # Keys that ask for a search among alternatives, which sweeps and samples leave out.
    SEARCHES: ClassVar[tuple[str, ...]] = ()
    # Those of them that can fail a check. They stay, and the `Scope` tells `solve` how much to do with them.
    CHECKED: ClassVar[tuple[str, ...]] = ()
    # A study written before `Scope` may read these. Computing everything is always correct.
    detailed: ClassVar[bool] = True
    searching: ClassVar[bool] = True

    def problems(self) -> Iterator[Problem]:
        for index, assumption in enumerate(self.assumptions):
            try:
                for typed in assumption.input:
                    paths.expand(self, typed)
            except ValueError as error:
                yield ("assumptions", index, "input"), str(error)
        seen: set[Path] = set()
        for index, tolerance in enumerate(self.tolerances):
            try:
                found = {spread.path for spread in self._spreads(tolerance)}
                if twice := sorted(map(paths.spelt, found & seen)):
                    raise ValueError(tr("{twice} already has a tolerance", twice=twice[0]))
                seen |= found
            except ValueError as error:
                yield ("tolerances", index), str(error)

    def cautions(self) -> Iterator[Text]:
        """What was noted on reading the files, and the values that are possible but unusual."""
        yield from (Text("{words}", words=words) for words in self.warnings)
        alike = defaultdict[tuple[str, Measure], list[tuple[Path, float]]](list)
        for path, key, value in _unusual(self, ()):
            alike[key].append((path, value))
        for (label, kind), found in alike.items():
            low, high = (Amount(units.to_si(end, kind.unit), kind.unit) for end in kind.usual or ())
            yield Text(
                "{label} of {value} at {path}{more} is unusual, being outside {low} to {high}. It is used as given.",
                label=Text(label),
                value=Amount(found[0][1], kind.unit),
                path=paths.spelt(found[0][0]),
                more=Text(" (and {count} more)", count=len(found) - 1) if found[1:] else "",
                low=low,
                high=high,
            )

    def spreads(self) -> list[Spread]:
        return [spread for tolerance in self.tolerances for spread in self._spreads(tolerance)]

    def _spreads(self, tolerance: Tolerance) -> list[Spread]:
        found = []
        for path in paths.expand(self, tolerance.input):
            key = paths.key_at(type(self), path)
            nominal = paths.value_at(self, path)
            if nominal is None:
                continue
            if not (key and isinstance(key.kind, Measure) and isinstance(nominal, float)):
                raise ValueError(tr("{spelt} is not a number that can vary", spelt=paths.spelt(path)))
            relative = tolerance.plus_minus.endswith("%")
            number, unit = amount(tolerance.plus_minus.lstrip("± "), "%" if relative else key.kind.unit)
            if relative:
                width = abs(nominal - units.to_si(0.0, key.kind.unit)) * number / 100
            else:
                width = key.kind.convert(number, unit) - key.kind.convert(0.0, unit)
            if number <= 0:
                raise ValueError(tr("plus_minus must be positive"))
            found.append(Spread(path, key.kind.unit, nominal, width, tolerance.distribution))
        if not found:
            raise ValueError(tr("'{input}' has no value to vary", input=tolerance.input))
        return found

    @property
    def prices(self) -> Any:
        """The `Tariff` that gives the currency of the headline `money`."""
        return None

    def numbers_in_a_scenario(self) -> int:
        """Roughly how many a solve holds, which sets the size of a batch."""
        return 1 + 2 * sum(len(value) for value in vars(self).values() if isinstance(value, list))

    def as_understood(self) -> Self:
        """With every value that depends on how it was written worked out."""
        return self

    def without_searches(self) -> Self:
        """A copy without the keys that only ask for a search."""
        dropped = [name for name in self.SEARCHES if name not in self.CHECKED]
        return self.but(**{name: type(self).model_fields[name].default for name in dropped})

    def left_out(self) -> list[Text]:
        """What `without_searches` costs, in words for the output of a sweep or a sample."""
        names = self.given(*self.SEARCHES)
        if not names:
            return []
        words = phrase("No search among alternatives is made for: {names}. What they could fail is still checked.")
        return [Text(words, names=[lowered(keys(type(self))[name].label) for name in names])]
