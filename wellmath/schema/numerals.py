"""Numbers as people type them: decimal commas, spaces between thousands, exponents."""

import math
import re
import unicodedata

from wellmath import units
from wellmath.language import tr

_NUMBER = re.compile(r"[+-]?(?:\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
# Only inches are written so.
_FRACTION = re.compile(
    r"(?:(\d{1,6})[ -])?(\d{1,6})/([1-9]\d{0,5})(?= ?(?:in|[\"″”]|''|\u0434\u044e))", re.ASCII | re.IGNORECASE
)
_POWER_OF_TEN = re.compile(r"([+-]?)(?:(\d+(?:[.,]\d+)?) ?[·⋅×*x\u0445] ?)?10([⁺⁻]?[⁰¹²³⁴-⁹]+)")
LONGEST = 2000
# Most numbers are as plain as these, and a logger has very many.
_PLAIN = re.compile(r"-?\d{1,20}(?:\.\d{1,20})?", re.ASCII)
_PLAIN_OR_COMMA = re.compile(r"-?\d{1,20}(?:[.,]\d{1,20})?", re.ASCII)
_GROUPED = r"[+-]?[1-9]\d{0,2}"


def tidy(typed: str) -> str:
    """Return the text with plain minus signs and single spaces."""
    return " ".join(typed.replace("−", "-").replace("–", "-").split())


def _with_slash(fraction: re.Match[str]) -> str:
    """Spell a character such as ½ as " 1/2"."""
    return " " + unicodedata.normalize("NFKC", fraction[0]).replace("⁄", "/")


def split(typed: str) -> tuple[str, str]:
    """Split a text into its leading numeral, which is "" if there is none, and whatever follows.

    >>> split("1 200,5 m³/h")
    ('1 200,5', 'm³/h')
    >>> split("1,5·10⁻³ m")
    ('1,5e-3', 'm')
    """
    if len(typed) > LONGEST:
        return "", typed
    numeral, _, unit = typed.partition(" ")
    if (not unit or unit.isalpha()) and _PLAIN_OR_COMMA.fullmatch(numeral):
        return numeral, unit
    typed = tidy(re.sub("[¼-¾⅛-⅞]", _with_slash, typed))

    fraction = _FRACTION.match(typed)
    if fraction:
        whole, numerator, denominator = fraction.groups()
        value = int(whole or 0) + int(numerator) / int(denominator)
        return f"{value:.8f}", typed[fraction.end() :].strip()
    power = _POWER_OF_TEN.match(typed)
    if power:
        sign, mantissa, superscript = power.groups()
        exponent = tidy(unicodedata.normalize("NFKC", superscript))
        return f"{sign}{mantissa or 1}e{exponent}", typed[power.end() :].strip()
    number = _NUMBER.match(typed)
    if number:
        return number[0], typed[number.end() :].strip()
    return "", typed


def is_quantity(typed: str) -> bool:
    """Return whether the text is a number, alone or with a unit."""
    numeral, unit = split(typed)
    return bool(numeral) and not unit.startswith("/") and units.is_unit(unit)


def decimal_mark(numeral: str) -> str | None:
    """Return the numeral's decimal mark, or None if the numeral leaves it in doubt, as 12 and 1,200 do."""
    marks = re.findall("[.,]", numeral)
    if not marks or re.fullmatch(_GROUPED + r"[.,]\d{3}", numeral):
        return None
    last = marks[-1]
    if marks.count(last) == 1:
        return last
    # A mark that is repeated separates thousands, so the decimal mark is the other one.
    return "," if last == "." else "."


def as_thousands(numeral: str) -> float | None:
    """Return 2500 for a numeral such as 2.500, and None if its mark could not separate thousands."""
    return float(re.sub("[.,]", "", numeral)) if re.fullmatch(_GROUPED + r"[.,]\d{3}", numeral) else None


def read(numeral: str, mark: str | None = None) -> float:
    """Return the value of a numeral, or raise ValueError if it is malformed or ambiguous.

    `mark` is the decimal mark that the numeral's surroundings use; it settles "1,200" and "1.200".

    >>> read("2,18"), read("1,200", ","), read("1,234.5")
    (2.18, 1.2, 1234.5)
    """
    if mark in (None, ".") and _PLAIN.fullmatch(numeral):
        return float(numeral)
    decimal_separator = decimal_mark(numeral)
    doubtful = re.search("[.,]", numeral)
    if decimal_separator is None and doubtful:
        if doubtful[0] != (mark or "."):
            whole, _, rest = numeral.partition(doubtful[0])
            raise ValueError(
                tr(
                    "'{numeral}' could be {whole}{rest} or a decimal; write {whole}{rest} or {numeral}0",
                    numeral=numeral,
                    whole=whole,
                    rest=rest,
                )
            )
        decimal_separator = doubtful[0]
    whole = numeral
    fraction = ""
    if decimal_separator and decimal_separator in numeral:
        whole, _, fraction = numeral.rpartition(decimal_separator)
    groups = re.split("[ '’.,]", whole)
    if len(groups) > 1 and not re.fullmatch(_GROUPED + r"( \d{3})+", " ".join(groups)):
        raise ValueError(tr("cannot read the number '{numeral}'", numeral=numeral[:40]))
    try:
        value = float("".join(groups) + (f".{fraction}" if fraction else ""))
    except ValueError:
        raise ValueError(tr("cannot read the number '{numeral}'", numeral=numeral[:40])) from None
    if not math.isfinite(value):
        raise ValueError(tr("'{numeral}' is too large", numeral=numeral[:40]))
    return value
