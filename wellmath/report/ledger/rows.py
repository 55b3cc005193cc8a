"""The rules by which a printed number is reproduced, differs, or cannot be verified."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from itertools import product

from wellmath import text, units
from wellmath.schema.published import Printed
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, joined

MAX_CARRIED_ROUNDING = 0.01
# A number printed with a single digit would otherwise agree with one a third smaller.
MAX_COARSE_ROUNDING = 0.05
GRAPH_TOLERANCE = 0.02

RULE = Text(
    "A printed number is *reproduced* in any of four cases. (a)\xa0Our value rounds to the printed digits, and the "
    "two are within {coarse} of each other. (b)\xa0The paper drops the last digit instead of rounding it, and the gap "
    "is at most {carried}. (c)\xa0The paper calculates the number from its own rounded earlier results, that rounding "
    "accounts for the gap, and the gap is at most {carried}. (d)\xa0The paper reads the number from a graph, and the "
    "gap is at most {graph}. These tolerances are our own convention. Otherwise the number *differs*. A number is "
    "*unverifiable* if it needs a figure or an input that is missing from the text available to us, or if we used it "
    "to calibrate an input. A *limit*, such as a pipe's pressure rating, is listed beside the value that it applies "
    "to, and is not counted as a result.",
    coarse=Amount(MAX_COARSE_ROUNDING, "%"),
    carried=Amount(MAX_CARRIED_ROUNDING, "%"),
    graph=Amount(GRAPH_TOLERANCE, "%"),
)


class Rounded(float):
    """A printed number in SI, which stands for anything within `slack` of it."""

    slack: float


def last_place(digits: str) -> float:
    """Return the value of one unit in the last digit of a printed number."""
    return 10.0 ** int(Decimal(digits).as_tuple().exponent)


def rounds_to(value: float | None, digits: str) -> bool:
    """Return whether a value rounds to these printed digits.

    >>> rounds_to(5.6749, "5.67"), rounds_to(5.6751, "5.67"), rounds_to(24_749, "2.47e4")
    (True, False, True)
    """
    return value is not None and bool(abs(value - float(digits)) <= last_place(digits) / 2 * (1 + 1e-9))


@dataclass(frozen=True)
class Found:
    """Our values of one printed number, in SI units.

    Attributes
    ----------
    computed : float or None
        The value that follows from the paper's stated inputs.
    retraced : float, optional
        The value recalculated with the numbers that the paper itself substitutes.
    span : tuple of float, optional
        The range that the paper's step can give from its own earlier results, given that those are rounded.
    """

    computed: float | None
    retraced: float | None = None
    span: tuple[float, float] | None = None


# Beside the printed numbers: an Amount is for the notes to quote, and a Check is made on printed numbers alone.
Ours = dict[str, Found | float | Amount | Check | None]


def quoting(words: str, values: Mapping[str, object]) -> Text:
    """Return a text from a paper's file, with each {name} filled in from `values`."""
    versions = {}
    for language in ("en", "ru"):
        parts = re.split(r"(\{\w+\})", text.render(words, language))
        versions[language] = joined([values.get(part.strip("{}"), part) for part in parts], "")
    return Text("{en}", "{ru}", en=versions["en"], ru=versions["ru"])


def with_prefix(printed: dict[str, float], prefix: str) -> dict[str, float]:
    """Return the printed numbers of one of a paper's cases, by their names without the case's prefix."""
    return {name.removeprefix(prefix): value for name, value in printed.items() if name.startswith(prefix)}


def carried(computed: float, step: Callable[..., float], *earlier: float) -> Found:
    """Return our values of a number that the paper works out by `step` from its `earlier`, rounded, results."""
    ends = [(value - getattr(value, "slack", 0.0), value + getattr(value, "slack", 0.0)) for value in earlier]
    possible = [step(*corner) for corner in product(*ends)]
    return Found(computed, step(*earlier), (min(possible), max(possible)))


@dataclass(frozen=True)
class Row:
    """One printed number with our value of it, from which its status and its explanation follow."""

    entry: Printed
    found: Found
    quoted: Mapping[str, Amount] = field(default_factory=dict)

    def _in_unit(self, value: float | None) -> float | None:
        return None if value is None else float(units.from_si(value, self.entry.unit))

    @property
    def computed(self) -> float | None:
        """Our value, in the paper's unit."""
        return self._in_unit(self.found.computed)

    @property
    def quantity(self) -> Text:
        """What the number is, its unit and its place in the paper."""
        entry = self.entry
        unit = Text(", {unit}", unit=text.in_each_language(partial(units.label, entry.unit))) if entry.unit else ""
        return Text("{label}{unit}; {source}", label=entry.label, unit=unit, source=entry.source)

    @property
    def gap(self) -> float:
        """The relative difference of the printed number from ours, or 1 if ours is zero or unknown."""
        return abs(float(self.entry.printed) / self.computed - 1) if self.computed else 1.0

    @property
    def _agreement(self) -> Text | None:
        """How the two numbers agree, if they do."""
        printed = float(self.entry.printed)
        step = last_place(self.entry.printed)
        if rounds_to(self.computed, self.entry.printed) and self.gap <= MAX_COARSE_ROUNDING:
            return Text("")
        gap = Amount(self.gap, "%", 1)
        if self.entry.graph and self.gap <= GRAPH_TOLERANCE:
            return Text("The gap of {gap} is within the accuracy of reading a graph.", gap=gap)
        if self.computed is None or self.gap > MAX_CARRIED_ROUNDING:
            return None
        if self.found.span:
            low, high = (units.from_si(end, self.entry.unit) for end in self.found.span)
            within = low - step / 2 <= printed <= high + step / 2
            return Text("Rounding at earlier steps explains the gap of {gap}.", gap=gap) if within else None
        if printed < self.computed < printed + step:
            return Text("The paper drops the last digit, which makes a gap of {gap}.", gap=gap)
        return None

    @property
    def status(self) -> str:
        """One of "reproduced", "differs", "unverifiable" and "limit"."""
        if self.entry.status == "unverifiable" or self.computed is None:
            return "unverifiable"
        if self.entry.status == "limit":
            return "limit"
        return "differs" if self._agreement is None else "reproduced"

    @property
    def holds(self) -> bool:
        """Whether the status is the recorded one, and our value the one that the explanation was checked for."""
        if self.status != self.entry.status:
            return False
        if self.computed is None:
            return not self.entry.recorded
        return rounds_to(self.computed, self.entry.recorded or self.entry.printed)

    def shown(self, value: float | None, as_printed: bool = False) -> Text:
        """Format a value given in the paper's unit, with the printed number's decimals.

        Unless `as_printed`, it has at least three digits, and one more decimal if that tells the two apart.
        """
        if value is None:
            return Text(text.NOTHING)
        decimals = -int(Decimal(self.entry.printed).as_tuple().exponent)
        if not as_printed and abs(value - float(self.entry.printed)) > 1e-12 * abs(value):
            apart = text.decimals_for(value - float(self.entry.printed), 2)
            finest = min(decimals + 1, max(decimals, text.decimals_for(value, 5)))
            decimals = max(decimals, min(apart, finest), text.decimals_for(value, 3))
        return text.in_each_language(partial(text.fixed, value, decimals))

    @property
    def note(self) -> Text:
        """The explanation of the status."""
        if not self.holds:
            return Text("**✗ Our value has changed since this number was reviewed.**")
        parts: list[object] = [quoting(self.entry.note, self.quoted)] if self.entry.note else []
        if self.status == "reproduced" and self._agreement and self._agreement.en:
            parts.append(self._agreement)
        if self.status == "differs" and self.found.retraced is not None and not self.found.span:
            retraced = self.shown(self._in_unit(self.found.retraced), as_printed=True)
            parts.append(Text("With the paper's own substitutions we get {value}.", value=retraced))
        return joined(parts, " ")
