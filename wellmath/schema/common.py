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


@dataclass(frozen=True)
class _UnusualValue:
    """An input outside the usual range of its kind. The label is in English and the value in SI units."""

    path: Path
    label: str
    kind: Measure
    value: float


def _unusual_values(block: Model, path: Path) -> Iterator[_UnusualValue]:
    borrowed = block.borrowed_keys()
    for key in keys(type(block)).values():
        value = getattr(block, key.attribute)
        if value is None or key.name in borrowed or not _may_be_unusual(key):
            continue
        items: dict[Path, Any] = {(*path, key.name): value}
        if key.is_list:
            items = {(*path, key.name, index): item for index, item in enumerate(value)}
        for place, item in items.items():
            if key.block:
                yield from _unusual_values(item, place)
            elif isinstance(key.kind, Measure) and isinstance(item, float) and key.kind.is_unusual(item):
                yield _UnusualValue(place, key.label.en, key.kind, item)


class Inputs(Model):
    """The base of a study's inputs. A subclass adds the study's own keys with `entry`.

    It has the keys that every parameter file may give: the title block, assumptions, tolerances and warnings.
    """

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
        """Yield the faults of the assumptions and the tolerances. A subclass that adds checks must yield these too."""
        for index, assumption in enumerate(self.assumptions):
            try:
                for typed in assumption.input:
                    paths.expand(self, typed)
            except ValueError as error:
                yield ("assumptions", index, "input"), str(error)
        seen: set[Path] = set()
        for index, tolerance in enumerate(self.tolerances):
            try:
                covered = {spread.path for spread in self._spreads(tolerance)}
                twice = sorted(map(paths.spelt, covered & seen))
                if twice:
                    raise ValueError(tr("{twice} already has a tolerance", twice=twice[0]))
                seen |= covered
            except ValueError as error:
                yield ("tolerances", index), str(error)

    def cautions(self) -> Iterator[Text]:
        """Yield the warnings noted on reading the files, and warnings about values that are possible but unusual."""
        for words in self.warnings:
            yield Text("{words}", words=words)
        by_key = defaultdict(list)
        for unusual in _unusual_values(self, ()):
            by_key[unusual.label, unusual.kind].append(unusual)
        for first, *others in by_key.values():
            unit = first.kind.unit
            low, high = (Amount(units.to_si(end, unit), unit) for end in first.kind.usual or ())
            yield Text(
                "{label} of {value} at {path}{more} is unusual, being outside {low} to {high}. It is used as given.",
                label=Text(first.label),
                value=Amount(first.value, unit),
                path=paths.spelt(first.path),
                more=Text(" (and {count} more)", count=len(others)) if others else "",
                low=low,
                high=high,
            )

    def spreads(self) -> list[Spread]:
        """Return each input that has a tolerance, with its nominal value and half-width in SI units."""
        spreads = []
        for tolerance in self.tolerances:
            spreads += self._spreads(tolerance)
        return spreads

    def _spreads(self, tolerance: Tolerance) -> list[Spread]:
        spreads = []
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
            spreads.append(Spread(path, key.kind.unit, nominal, width, tolerance.distribution))
        if not spreads:
            raise ValueError(tr("'{input}' has no value to vary", input=tolerance.input))
        return spreads

    @property
    def prices(self) -> Any:
        """The `Tariff` that gives the currency of the headline `money`."""
        return None

    def numbers_in_a_scenario(self) -> int:
        """Return roughly how many numbers the solution of one scenario holds, which sets the size of a batch."""
        return 1 + 2 * sum(len(value) for value in vars(self).values() if isinstance(value, list))

    def as_understood(self) -> Self:
        """Return the inputs for `Case.digest`, with every value worked out that depends on how it was written."""
        return self

    def without_searches(self) -> Self:
        """Return a copy without the keys that only ask for a search among alternatives."""
        dropped = [name for name in self.SEARCHES if name not in self.CHECKED]
        return self.but(**{name: type(self).model_fields[name].default for name in dropped})

    def left_out(self) -> list[Text]:
        """Return a sentence that names the searches that a sweep or a sample does not make, if there are any."""
        names = self.given(*self.SEARCHES)
        if not names:
            return []
        words = phrase("No search among alternatives is made for: {names}. What they could fail is still checked.")
        return [Text(words, names=[lowered(keys(type(self))[name].label) for name in names])]
