"""Units at the edge: what people type, what reports print, and the SI in between."""

import re
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from wellmath.language import phrase, spellings, tr

_UNITS, _WORDS = spellings("units"), spellings("words")
_PINT_NAMES = {spelling.lower(): names[0] for name, names in _UNITS.items() for spelling in (name, *names)}
_NAMED_SI = {"kW": "W", "kWh": "J", "MWh": "J", "kPa": "Pa", "MPa": "Pa", "1/kWh": "1/J", "%": "", "°C": "K"}
_NAMED_SI |= {"kWh/m3": "J/m3"}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_RAISED = str.maketrans("0123456789-", _SUPERSCRIPTS)
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789-")
_WORD = r"[^\W\d_]+|%"
_AFTER_UNIT = r"(?<=[^\W\d_]|\))"
_FRACTIONAL = r"-?\d{1,2}[.,]\d{1,6}|\(-?\d{1,2}/[1-9]\d?\)"
_POWER = re.compile(rf"{_AFTER_UNIT}\^?({_FRACTIONAL}|-?\d)(?![\d^])")
_AMOUNT = re.compile(r"([+-]?(?:\d+(?: \d{3})*(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?) ?(.*)", re.ASCII)


@cache
def registry() -> Any:
    """Return the pint registry of the units in units.txt. pint is slow to load, so it is imported on first use."""
    import pint

    return pint.UnitRegistry(Path(__file__).with_suffix(".txt"))


def _pint_name(word: re.Match[str]) -> str:
    # No near spelling is offered: one letter parts lpm from gpm.
    if word[0] not in _PINT_NAMES:
        raise ValueError(tr("unknown unit '{word}'", word=word[0]))
    return _PINT_NAMES[word[0]]


def _with_caret(power: re.Match[str]) -> str:
    if "/" in power[1]:
        return f"^{float(Fraction(power[1].strip('()'))):.15f}"
    return "^" + power[1].replace(",", ".")


@cache
def parse(unit: str) -> Any:
    """Return the pint unit for a typed one, in English or Russian and in any letter case. Raises ValueError."""
    if len(unit) > 100:
        raise ValueError(tr("cannot read the unit '{unit}'", unit=unit[:40]))
    # Only its capital tells a megalitre from a millilitre.
    typed = re.sub(r"\bM[Ll]\b", "megalitre", unit.strip()).lower()
    typed = re.sub(r"^(?:[\"″”]|'')", "in", typed)
    typed = re.sub("^['′’]", "ft", re.sub(_WORDS["per_metre"], "/", typed))
    if typed.replace(" ", "") in _WORDS["celsius"]:
        return registry().degC
    typed = re.sub(f"(?<=[{_SUPERSCRIPTS}])·(?=[{_SUPERSCRIPTS}])", ".", typed)
    typed = re.sub(_WORDS["of_water"], "", typed).translate(_LOWERED).rstrip(".")
    typed = re.sub(_WORDS["metric_horsepower"], "ps", typed)
    typed = re.sub(_WORDS["cubic_metre"], "m3", typed).replace("**", "^")
    typed = _POWER.sub(_with_caret, re.sub("[·⋅×]", "*", typed))
    # In L/s·m, as in L/(s·m), all that follows the slash divides.
    typed = re.sub(r"^([^/()]+)/ ?([^/()* ]+[* ][^/()]+)$", r"\1/(\2)", typed)
    if len(typed) > 60 or not re.fullmatch(r"(1/)?([^\W\d_]|[%*/() ]|\^-?\d(\d?\.\d+)?(?![ )]*\^))*", typed):
        raise ValueError(tr("cannot read the unit '{unit}'", unit=unit))
    expression = re.sub(_WORD, _pint_name, typed)
    try:
        return registry().parse_units(expression)
    except Exception as error:  # pint's tokenizer raises half a dozen unrelated types
        raise ValueError(tr("cannot read the unit '{unit}'", unit=unit)) from error


def require_known(unit: str) -> None:
    """Raise ValueError if `parse` would. A unit as plain as m3/h is accepted without pint, which is slow to load."""
    plain = re.fullmatch(r"(?:([A-Za-z]+)\d?|1(?=/))(?:/([A-Za-z]+)\d?)?", unit)
    if unit in ("", "%") or (plain and all(word in _UNITS for word in plain.groups() if word)):
        return
    parse(unit)


def exact(power: Any) -> Fraction:
    """Return a power as a fraction, so that three thirds make one."""
    return Fraction(float(power)).limit_denominator(100_000)


def dimensions(unit: str) -> dict[str, Fraction]:
    """Return the power of each base dimension in a unit."""
    return {base: exact(power) for base, power in parse(unit).dimensionality.items() if exact(power)}


@cache
def _scale_and_offset(unit: str) -> tuple[float, float]:
    at_zero = registry().Quantity(0.0, parse(unit)).to_base_units().magnitude
    at_one = registry().Quantity(1.0, parse(unit)).to_base_units().magnitude
    return float(f"{at_one - at_zero:.15g}"), at_zero


def to_si(value: Any, unit: str) -> Any:
    """Convert a number or an array from `unit` to SI units.

    >>> round(to_si(36, "m3/h"), 12)
    0.01
    """
    scale, offset = _scale_and_offset(unit)
    return value * scale + offset


def from_si(value: Any, unit: str) -> Any:
    """Convert a number or an array from SI units to `unit`."""
    scale, offset = _scale_and_offset(unit)
    return (value - offset) / scale


@cache
def same_kind(unit: str, other: str) -> bool:
    """Return whether two units have the same dimensions."""
    return dimensions(unit) == dimensions(other)


def read(typed: str, unit: str) -> float:
    """The SI value of a number with a unit of the same kind as `unit`.

    >>> read("1,5 km", "m")
    1500.0
    """
    match = _AMOUNT.fullmatch(" ".join(typed.replace("−", "-").split()))
    if not match:
        raise ValueError(tr("expected a number with a unit, such as 10 {unit}; got '{typed}'", unit=unit, typed=typed))
    numeral, typed_unit = match.groups()
    # Whoever writes the unit in Russian means a comma as a decimal mark.
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", numeral) and not re.search("[\u0430-\u044f]", typed_unit.lower()):
        whole, rest = numeral.split(",")
        words = phrase("'{numeral}' could be {whole}{rest} or a decimal; write {whole}{rest} or {numeral}0")
        raise ValueError(tr(words, numeral=numeral, whole=whole, rest=rest))
    if not typed_unit and not same_kind("", unit):
        raise ValueError(tr("needs a unit, as in '{typed} {unit}'", typed=typed, unit=unit))
    if not same_kind(typed_unit, unit):
        if not unit:
            raise ValueError(tr("expected a plain number; got '{typed}'", typed=typed))
        words = phrase("'{unit}' is the wrong kind of unit; expected one like {unit2}")
        raise ValueError(tr(words, unit=typed_unit, unit2=unit))
    return float(to_si(float(numeral.replace(" ", "").replace(",", ".")), typed_unit))


def is_unit(typed: str) -> bool:
    """Return whether the text can be read as a unit."""
    try:
        parse(typed)
    except ValueError:
        return False
    return True


def is_pressure(unit: str) -> bool:
    """Return whether this is a unit of pressure. A column of water, named as such, counts as a pressure."""
    return same_kind(unit, "Pa") or bool(re.search(_WORDS["of_water"], unit.strip().lower()))


@cache
def si_unit(unit: str) -> str:
    """Return the SI unit that has the same dimensions.

    >>> si_unit("m/(L/s)^2"), si_unit("kW")
    ('s2/m5', 'W')
    """
    if unit in _NAMED_SI or _scale_and_offset(unit) == (1, 0):
        return _NAMED_SI.get(unit, unit)
    base = registry().Quantity(1, parse(unit)).to_base_units().units
    return f"{base:~C}".replace("**", "")


def superscript(number: object) -> str:
    """Return a whole number in superscript characters."""
    return str(number).translate(_RAISED)


def _in_language(unit: str, language: str) -> str:
    unit = unit.replace("**", "^")
    if language != "ru":
        return unit
    return re.sub(_WORD, lambda word: _UNITS.get(word[0], ("", word[0]))[1], unit).replace(*_WORDS["per_year"])


def label(unit: str, language: str) -> str:
    """Return a unit as plain text shows it. A raised dot is the decimal mark of a power.

    >>> label("m3/h", "en"), label("s^2.5/m^6.5", "en")
    ('m³/h', 's²·⁵/m⁶·⁵')
    """

    def raised(power: re.Match[str]) -> str:
        return f"^{power[1]}" if "/" in power[1] else superscript(re.sub("[.,]", "·", power[1]))

    return _POWER.sub(raised, _in_language(unit, language)).replace("*", "·")


def has_fractional_power(unit: str) -> bool:
    """Return whether the unit has a power that is not a whole number, as an empirical coefficient's may."""
    return bool(re.search(_FRACTIONAL, unit))


def tex(unit: str, language: str) -> str:
    """Return a unit in TeX, to follow a number in a formula."""
    if not has_fractional_power(unit):
        return r"\text{" + label(unit, language).removeprefix("1").replace("%", r"\%") + "}"
    # Names and powers take turns.
    parts = _POWER.split(_in_language(unit, language).removeprefix("1"))
    names = [name.replace("*", "·").replace("%", r"\%") for name in parts[::2]]
    powers = [re.sub("[.,]", "," if language == "ru" else ".", power.strip("()")) for power in parts[1::2]]
    raised = "".join(rf"\text{{{name}}}^{{\text{{{power}}}}}" for name, power in zip(names, powers, strict=False))
    return raised + (rf"\text{{{names[-1]}}}" if names[-1] else "")
