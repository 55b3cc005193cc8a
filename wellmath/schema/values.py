"""The kinds of value that a key can hold, each with the range that a real installation could have."""

import datetime
import math
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Annotated, Any

from pydantic import BeforeValidator
from pydantic_core import core_schema

from wellmath import units
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.language import caseless, phrase, spellings, tr
from wellmath.schema import numerals
from wellmath.schema.spelling import closest
from wellmath.text import Text, Words

LONGEST_TEXT = 2000
_WORDS = spellings("words")


class Kind:
    """Reads one value for pydantic, and describes itself for the JSON Schema and the reference."""

    read: Callable[[Any], Any]
    json_schema: Callable[[], dict[str, Any]]

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return self.json_schema()


def _typed(value: Any) -> str:
    if isinstance(value, dict | list):
        raise ValueError(tr("expected a single value, not a list or a mapping"))
    if value is None or not str(value).strip():
        raise ValueError(tr("has no value"))
    typed = str(value).strip()
    if len(typed) > LONGEST_TEXT:
        raise ValueError(tr("is longer than {limit} characters", limit=LONGEST_TEXT))
    return typed


def amount(value: Any, unit: str) -> tuple[float, str]:
    """Return a typed value's number and unit, or raise ValueError. `unit` is the expected unit, or "" for none."""
    typed = _typed(value)
    numeral, typed_unit = numerals.split(typed)
    if not numeral:
        if unit:
            words = phrase("expected a number with a unit, such as 10 {unit}; got '{typed}'")
        else:
            words = phrase("expected a number; got '{typed}'")
        raise ValueError(tr(words, unit=unit, typed=typed[:40]))
    # Whoever writes the unit in Russian means a comma as a decimal mark.
    has_decimal_comma = "," in numeral and re.search("[\u0430-\u044f]", typed_unit.lower())
    number = numerals.read(numeral, "," if has_decimal_comma else None)
    if not typed_unit and not units.same_kind("", unit):
        raise ValueError(tr("needs a unit, as in '{typed} {unit}'", typed=typed, unit=unit))
    if unit == "°C" and typed_unit.lower() in _WORDS["degrees"]:
        typed_unit = unit
    if not unit and typed_unit:
        raise ValueError(tr("expected a plain number; got '{typed}'", typed=typed[:40]))
    return number, typed_unit


@dataclass(frozen=True)
class Measure(Kind):
    """The kind of a key that holds a number with a unit. The user may type any unit of the same dimensions.

    Parameters
    ----------
    unit : str
        The unit of the limits below, in which reports also print the value; "" for a pure number.
    low, high : float
        The possible range. A value outside it is refused, as impossible or as a slip of the unit.
    pressure_as_head : bool, optional
        Whether a pressure is accepted, and converted to a head of water.
    usual : tuple of float, optional
        The usual range. A value outside it is used, with a warning.

    Examples
    --------
    >>> bore = Measure("mm", 10, 2000)
    >>> round(bore.read("6 in"), 4)  # m
    0.1524
    >>> bore.read("150 m")
    Traceback (most recent call last):
    ValueError: 150 m is outside the plausible range, 10 to 2000 mm; check the unit
    """

    unit: str
    low: float
    high: float
    pressure_as_head: bool = False
    usual: tuple[float, float] | None = None

    def convert(self, number: float, unit: str) -> float:
        """Convert a number to SI units, without checking its range.

        Parameters
        ----------
        number : float
            The number as typed.
        unit : str
            Its unit as typed.

        Returns
        -------
        float
            The value in SI units.

        Raises
        ------
        ValueError
            If the unit is unknown or has the wrong dimensions.
        """
        try:
            units.parse(unit)
        except ValueError as error:
            raise ValueError(tr("{error}; expected one like {unit}", error=error, unit=self.unit)) from None
        if self.pressure_as_head and units.same_kind(unit, "Pa"):
            return float(basics.PRESSURE_HEAD(p=units.to_si(number, unit), rho=water.DENSITY))
        if not units.same_kind(unit, self.unit):
            raise ValueError(
                tr("'{unit}' is the wrong kind of unit; expected one like {unit2}", unit=unit, unit2=self.unit)
            )
        return float(units.to_si(number, unit))

    def admits(self, si: Any) -> Any:
        """Test a value against the possible range.

        Parameters
        ----------
        si : float or Batch
            The value in SI units.

        Returns
        -------
        bool or Batch
            Whether it lies from `low` to `high`.
        """
        shown = round(units.from_si(si, self.unit), 12)
        return (self.low <= shown) & (shown <= self.high)

    def is_unusual(self, si: float) -> bool:
        """Test a value against the usual range.

        Parameters
        ----------
        si : float
            The value in SI units.

        Returns
        -------
        bool
            Whether there is a usual range and the value lies outside it.
        """
        if self.usual is None:
            return False
        low, high = self.usual
        return not low <= round(units.from_si(si, self.unit), 12) <= high

    @property
    def is_share(self) -> bool:
        """Whether the value is a fraction, which may be written as 0.9 or as 90 %."""
        return self.unit == "%" or (not self.unit and 0 <= self.low < self.high <= 1)

    def read(self, value: Any) -> float:
        """Read a value as a parameter file has it.

        Parameters
        ----------
        value : str or float
            A number with its unit, such as "150 mm".

        Returns
        -------
        float
            The value in SI units.

        Raises
        ------
        ValueError
            If it cannot be read, or is outside the possible range.
        """
        in_percent = self.is_share and str(value).rstrip().endswith("%")
        number, unit = amount(value, "%" if in_percent else self.unit)
        si = self.convert(number, unit)
        if self.admits(si):
            return si
        if round(units.from_si(si, self.unit), 12) <= 0 <= self.low:
            words = phrase("must be positive; got {value}") if self.low else phrase("must not be negative; got {value}")
            raise ValueError(tr(words, value=value))
        hint = tr("; check the unit") if unit else ""
        if self.is_share and not unit:
            hint = tr("; did you mean '{value} %'?", value=value)
        raise ValueError(
            tr(
                "{value} is outside the plausible range, {describe}{hint}",
                value=value,
                describe=self.describe(),
                hint=hint,
            )
        )

    def describe(self) -> str:
        """Return the possible range in words, such as "10 to 2000 mm"."""
        return tr(
            "{low} to {high} {unit}", low=format(self.low, "g"), high=format(self.high, "g"), unit=self.unit
        ).strip()

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        starts_with_number = r"^\s*[-+−]?[.,]?\d"
        description = self.describe()
        if self.usual:
            description += f"; a warning outside {self.usual[0]:g} to {self.usual[1]:g}"
        if units.same_kind("", self.unit):
            return {"type": ["number", "string"], "pattern": starts_with_number, "description": description}
        return {"type": "string", "pattern": starts_with_number + r".*[^\d\s.,]", "description": description}


@dataclass(frozen=True)
class Price(Measure):
    """A sum of money, or one `per` a unit. A table may name its currency in the heading."""

    per: str = "m"

    def is_currency(self, typed: str) -> bool:
        """Return whether a heading's unit is a currency, alone or per this price's unit."""
        currency, _, per = typed.partition("/")
        with suppress(ValueError):
            return bool(re.fullmatch(_WORDS["currency"], currency.strip())) and (
                not per or math.isclose(units.to_si(1.0, per), units.to_si(1.0, self.per))
            )
        return False


@dataclass(frozen=True)
class Count(Kind):
    """The kind of a key that holds a whole number.

    Parameters
    ----------
    low, high : int
        The smallest and the largest value allowed.
    """

    low: int
    high: int

    def read(self, value: Any) -> int:
        """Read a value as a parameter file has it.

        Parameters
        ----------
        value : str or int
            The number as typed.

        Returns
        -------
        int
            The number.

        Raises
        ------
        ValueError
            If it is not a whole number from `low` to `high`.
        """
        number = Measure("", self.low, self.high).read(value)
        if not number.is_integer():
            raise ValueError(tr("must be a whole number; got {value}", value=value))
        return int(number)

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        return {"type": ["integer", "string"], "description": f"whole number, {self.low} to {self.high}"}


def _folded(word: str) -> str:
    return re.sub(r"[\s_-]+", "-", caseless(word.strip()))


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    """The kind of a key that holds one of a few words.

    Parameters
    ----------
    options : dict
        The label of each option, as a `Text`. The user may type the option, or its label in either language.
    synonyms : dict, optional
        Other words that are accepted, each with the option that it stands for.

    Examples
    --------
    >>> Choice({"pe": Text("polyethylene"), "steel": Text("steel")}).read("Polyethylene")
    'pe'
    """

    options: dict[Any, Text]
    synonyms: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def _spellings(self) -> dict[str, Any]:
        """The option for each accepted word. An English label wins over a synonym, and that over a Russian label."""
        synonyms = {_folded(word): option for word, option in self.synonyms.items()}
        for option in self.options:
            for word in spellings("choices").get(option, ()):
                synonyms[_folded(word)] = option
        return self._labels("ru") | synonyms | self._labels("en")

    def _labels(self, language: str) -> dict[str, Any]:
        labels = {}
        for option, label in self.options.items():
            labels[_folded(label.render(language))] = option
            labels[_folded(str(option))] = option
        return labels

    def read(self, value: Any) -> Any:
        """Read a value as a parameter file has it.

        Parameters
        ----------
        value : str
            An option, a label or a synonym, in any letter case.

        Returns
        -------
        object
            The option, which is a key of `options`.

        Raises
        ------
        ValueError
            If the word is unknown. The message suggests the nearest one, or lists the options.
        """
        typed = _typed(value)
        for key in self.options:  # this much needs no Russian catalogue
            if key == typed:
                return key
        if _folded(typed) in self._spellings:
            return self._spellings[_folded(typed)]
        close = closest(_folded(typed), self._spellings)
        advice = tr("did you mean '{close}'?", close=close) if close else tr("use one of {names}", names=self._names)
        raise ValueError(tr("unknown value '{typed}'; {advice}", typed=typed[:40], advice=advice))

    @property
    def _names(self) -> str:
        return ", ".join(str(key).lower() for key in self.options)

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        return {"type": ["string", "boolean"], "examples": list(self.options), "description": f"one of {self._names}"}


@dataclass(frozen=True)
class Typed(Kind):
    """Text kept as typed, in one language or as {en: …, ru: …}."""

    may_be_blank: bool = False

    def read(self, value: Any) -> str:
        """Return the text on one line, or raise ValueError."""
        if isinstance(value, dict) and value.keys() == {"en", "ru"}:
            words = Words(self.read(value["en"]))
            words.ru = self.read(value["ru"])
            return words
        if self.may_be_blank and value in (None, ""):
            return ""
        if isinstance(value, bool | float):
            raise ValueError(tr("was read as {value}, not as text; put it in quotes", value=value))
        lines = (line.strip() for line in re.split("[\t\r\n\x85\u2028\u2029]", _typed(value)))
        text = unicodedata.normalize("NFC", " ".join(filter(None, lines)))
        text = re.sub("[\ufffe\uffff]", "\N{REPLACEMENT CHARACTER}", text)  # XML cannot hold them
        if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
            raise ValueError(tr("contains a control character"))
        return text

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        types = ["string", "number", "object"]
        return {"type": [*types, "null"] if self.may_be_blank else types, "description": "text"}


@dataclass(frozen=True)
class FlowUnit(Kind):
    """The name of a unit of flow, such as the one that a pump curve's coefficients are stated for."""

    def read(self, value: Any) -> str:
        """Return the unit as typed, or raise ValueError."""
        if not units.same_kind(_typed(value), "m3/h"):
            raise ValueError(tr("'{value}' is not a unit of flow, such as m3/h or L/s", value=value))
        return _typed(value)

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        return {"type": "string", "description": "a unit of flow"}


def _in_figures(date: str) -> str:
    """Return a date with its month's name replaced by the month's number.

    >>> _in_figures("May 12, 2026"), _in_figures("12th of May 2026"), _in_figures("May 2026")
    ('12.5.2026', '12.5.2026', '5.2026')
    """
    date = re.sub(_WORDS["date_filler"], "", date.lower()).strip()
    parts = re.split(r"[\s,./-]+", date)
    for month, names in enumerate(_WORDS["months"], start=1):
        others = [part for part in parts if not re.fullmatch(names, part)]
        if len(others) == len(parts) - 1 and others:
            *day, year = sorted(others, key=len)
            return ".".join([*day, str(month), year])
    return date


@dataclass(frozen=True)
class Day(Kind):
    """A date, as 2026-05-12, 12.05.2026 or 12 May 2026. A month or a year alone stands for its middle."""

    def read(self, value: Any) -> datetime.date:
        """Return the date, or raise ValueError."""
        return self._read(_typed(value))

    @staticmethod
    @lru_cache(maxsize=1024)  # a logger repeats each date in thousands of rows
    def _read(typed: str) -> datetime.date:
        typed = re.sub(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?$", "", typed)
        if re.fullmatch(r"\d\d?/\d\d?/\d+", typed):
            raise ValueError(tr("'{typed}' may have the day or the month first; write it as 2026-05-12", typed=typed))
        for form, rest in (
            ("%Y-%m-%d", ""),
            ("%d.%m.%Y", ""),
            ("%Y/%m/%d", ""),
            ("%Y-%m %d", " 15"),
            ("%m.%Y %d", " 15"),
            ("%Y %j", " 182"),
        ):
            with suppress(ValueError):
                day = datetime.datetime.strptime(_in_figures(typed) + rest, form).date()
                if 1850 <= day.year <= 2200:
                    return day
        raise ValueError(tr("expected a date, as 2026-05-12 or 12.05.2026; got '{typed}'", typed=typed[:40]))

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        return {"type": ["string", "integer"], "description": "a date"}


MATERIALS = Choice(
    {
        "new-steel": Text("new steel"),
        "new-cast-iron": Text("new cast iron"),
        "steel": Text("used steel"),
        "cast-iron": Text("used cast iron"),
        "asbestos-cement": Text("asbestos cement"),
        "plastic": Text("plastic"),
    }
)
_YES_OR_NO = Choice(
    {True: Text("yes"), False: Text("no")}, dict.fromkeys(_WORDS["yes"], True) | dict.fromkeys(_WORDS["no"], False)
)

# The annotations of common keys. `Name` is any text, `Date` a calendar date, and `Flag` yes or no.
Name = Annotated[str, Typed()]
# One name may be written without the brackets of a list.
Names = Annotated[list[Name], BeforeValidator(lambda names: names if isinstance(names, list) else [names])]
Note = Annotated[str, Typed(may_be_blank=True)]
Date = Annotated[datetime.date, Day()]
Flag = Annotated[bool, _YES_OR_NO]
Material = Annotated[str, MATERIALS]
Length = Annotated[float, Measure("m", 0.0001, 2e6, usual=(0.01, 100_000))]
Bore = Annotated[float, Measure("mm", 0.5, 15_000, usual=(2, 3000))]
Depth = Annotated[float, Measure("m", -500, 6000, usual=(-50, 2000))]
Height = Annotated[float, Measure("m", 0, 6000, usual=(0, 2000))]
Elevation = Annotated[float, Measure("m", -6000, 9000, usual=(-1000, 9000))]
Altitude = Annotated[float, Measure("m", -4000, 7000, usual=(-450, 5500))]
Head = Annotated[float, Measure("m", 0, 3000, pressure_as_head=True)]
Coordinate = Annotated[float, Measure("m", -1e8, 1e8)]
Flow = Annotated[float, Measure("m3/h", 0.001, 1_000_000)]
PumpFlow = Annotated[float, Measure("m3/h", 0.001, 20_000, usual=(0.001, 5000))]
SpecificCapacity = Annotated[float, Measure("m2/h", 1e-5, 3500, usual=(0.001, 2000))]
Resistance = Annotated[float, Measure("s2/m5", 0, 1e12)]
Velocity = Annotated[float, Measure("m/s", 0.001, 100)]
Density = Annotated[float, Measure("kg/m3", 600, 8000)]
Efficiency = Annotated[float, Measure("%", 1, 100, usual=(5, 100))]
LossCoefficient = Annotated[float, Measure("", 0, 1e9, usual=(0, 1e6))]
Hours = Annotated[float, Measure("h", 0.01, 1e6)]
Years = Annotated[float, Measure("yr", 0.001, 200)]
Money = Annotated[float, Price("", 0, 1e15)]
