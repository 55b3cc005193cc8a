"""Phrases and numbers as a reader sees them, in either language."""

import datetime
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from wellmath import units
from wellmath.language import filled, plural, translated

__all__ = ["Amount", "Text"]

NO_BREAK = "\N{NO-BREAK SPACE}"
NOTHING = "—"
# In the unit that it is printed in, a computed value under this is what arithmetic has left of a zero.
ROUND_OFF = 1e-7
# The decimals past which a result of this kind means nothing, unless it is so small as to need them.
_FINEST = {"m": 2, "m/s": 2, "mm": 1, "m3/h": 1, "L/min": 1, "L/s": 2, "kW": 2, "%": 1, "MPa": 2}
_FINEST |= {"kWh/m3": 3, "yr": 2}
# What ends a line for Python, Typst or Word, besides the line feed and the carriage return.
SEPARATORS = "\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029"
_LINE_END = re.compile(f"[\r\n{SEPARATORS}]+")
_PUNCTUATION = re.compile(r"[!-+\--/:-@\[-`{-~]")


def escape_markdown(words: str) -> str:
    """Return a user's text in a form that Markdown shows as it was typed.

    Punctuation becomes character references, because JupyterLab and pandoc disagree about backslashes. The result is
    one line, so that it cannot leave its heading or its table's cell.

    >>> escape_markdown("a*b")
    'a&#42;b'
    """
    return _PUNCTUATION.sub(lambda mark: f"&#{ord(mark[0])};", _LINE_END.sub(" ", words))


def fixed(value: float, decimals: int, language: str) -> str:
    """Format a number with so many decimals, with the language's decimal mark and a true minus sign.

    >>> fixed(-0.0001, 2, "ru")
    '0,00'
    """
    value = round(value, decimals) + 0.0
    digits = f"{value:{',' if abs(value) >= 1e4 else ''}.{max(decimals, 0)}f}"
    return digits.replace(",", NO_BREAK).replace(".", "," if language == "ru" else ".").replace("-", "−")


def decimals_for(value: float, digits: int) -> int:
    """Return how many decimal places show `digits` significant figures of the value."""
    return digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2])


def number(value: float | None, language: str, digits: int = 4, largest: float = 1e9) -> str:
    """Format a number to `digits` significant figures, with a power of ten below 0.0001 and from `largest` on.

    >>> number(5.67504, "ru"), number(2.5e-5, "en"), number(40, "en")
    ('5,675', '2.5·10⁻⁵', '40')
    """
    if value is None or not math.isfinite(value):
        return NOTHING
    if value and not 1e-4 <= abs(value) < largest:
        mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
        return f"{number(float(mantissa), language, digits)}·10{units.superscript(int(power))}"
    decimals = decimals_for(value, digits)
    shown = fixed(value, decimals, language)
    return shown.rstrip("0").rstrip(".,") if decimals > 0 else shown


def is_typed(value: float, digits: int = 6) -> bool:
    """Return whether the value has at most `digits` significant figures, as a number that a person typed has."""
    return math.isclose(value, float(f"{value:.{digits}g}"), rel_tol=1e-12)


def without_round_off(value: float, unit: str) -> float:
    """Return zero in place of a value, given in `unit`, that is only round-off error.

    >>> without_round_off(2.1827872842550278e-10, "kWh"), without_round_off(1e-9, "m")
    (0.0, 1e-09)
    """
    measured = unit in _FINEST or unit in ("", "kWh", "h")
    return 0.0 if measured and abs(value) < ROUND_OFF and not is_typed(value) else value


def digits_for(value: float, unit: str, wanted: int = 0) -> int:
    """Return the significant figures for a result given in `unit`: usually three, but no finer than its kind needs.

    >>> digits_for(0.1512, "m"), digits_for(64.09, "m"), digits_for(231.153, "m"), digits_for(33_256, "kWh")
    (2, 3, 4, 3)
    """
    if wanted > 3:
        return wanted
    if wanted:
        digits = wanted
    elif not unit or (unit == "m" and abs(value) >= 100):
        digits = 4
    else:
        digits = 3
    excess_decimals = decimals_for(value, digits) - _FINEST.get(unit, 99)
    return min(digits, max(2, digits - excess_decimals))


def largest_for(unit: str) -> float:
    """Return the size from which a number in this unit is printed with a power of ten."""
    return 1e5 if unit.startswith(("s2/", "s3/")) or unit == "J" else 1e9


@dataclass(frozen=True)
class Amount:
    """A value in SI units, with the unit in which to print it.

    Parameters
    ----------
    value : float or None
        The value in SI units. None is printed as a dash.
    unit : str, optional
        The unit to print it in, such as "m3/h" or "%". By default it is a pure number.
    digits : int, optional
        The significant figures. By default a calculated value is rounded as suits its unit, and a value of up to six
        figures, such as one that was typed, stays as it is.

    Examples
    --------
    >>> Amount(0.0123456, "m3/h").render("en").split()
    ['44.4', 'm³/h']
    >>> Amount(0.0123456, "m3/h", digits=5).bare("ru")
    '44,444'
    """

    value: float | None
    unit: str = ""
    digits: int = 0

    def bare(self, language: str) -> str:
        """Format the number without its unit.

        Parameters
        ----------
        language : {"en", "ru"}
            The language, which sets the decimal mark.

        Returns
        -------
        str
            The value converted to `unit` and rounded, or a dash if it is unknown.
        """
        if self.value is None:
            return NOTHING
        value = units.from_si(self.value, self.unit)
        if not math.isfinite(value):
            return NOTHING
        value = without_round_off(value, self.unit)
        digits = 6 if not self.digits and is_typed(value) else digits_for(value, self.unit, self.digits)
        if digits < 5 and self.unit in _FINEST and abs(value) >= 1e-4 and not is_typed(value):
            return fixed(value, decimals_for(value, digits), language)
        return number(value, language, digits, largest_for(self.unit))

    def render(self, language: str) -> str:
        """Format the number with its unit.

        Parameters
        ----------
        language : {"en", "ru"}
            The language of the unit and of the decimal mark.

        Returns
        -------
        str
            The number and the unit, joined by a no-break space.
        """
        if self.value is None:
            return NOTHING
        shown = self.bare(language)
        if (self.unit, language) == ("yr", "ru") and re.fullmatch(r"−?[\d,\xa0]+", shown):
            # Any number with decimals takes the form of a fraction, 1,0 too.
            count = 0.5 if "," in shown else float(re.sub("[−\xa0]", "", shown))
            return filled(translated(plural("{count}\xa0yr", "{count}\xa0yrs"), language, count), {"count": shown})
        return shown + NO_BREAK + units.label(self.unit, language) if self.unit else shown


def as_typed(value: float, unit: str = "") -> Amount:
    """Return an input as an `Amount` with all its typed digits, or rounded if it was converted from another unit."""
    return Amount(value, unit, 9 if is_typed(units.from_si(value, unit), 9) else 0)


class Text:
    """A phrase with slots, which is put into a language only when it is shown.

    The wording is the author's and may hold Markdown. The values are data: a report escapes any string among them.

    Parameters
    ----------
    en : str
        The English wording, with slots such as `{name}`.
    ru : str, optional
        The Russian wording. By default it is the catalogue's translation, or else the English.
    **values
        The value of each slot: a `Text`, an `Amount`, a number, a date, a string, or a list of these.

    Examples
    --------
    >>> words = Text("Well {name} has an efficiency of {efficiency}", name="W1", efficiency=0.85)
    >>> words.render("en")
    'Well W1 has an efficiency of 0.85'
    >>> Text("{name}: {efficiency}", name="W1", efficiency=0.85).render("ru")
    'W1: 0,85'
    """

    def __init__(self, en: str, ru: str | None = None, /, **values: object) -> None:
        self.en = en
        self._ru = ru
        self.values = values

    @property
    def ru(self) -> str:
        """The Russian wording, with its slots not filled."""
        return self._template("ru")

    def _template(self, language: str) -> str:
        if language == "ru" and self._ru is not None:
            return self._ru
        count = self.values.get("count")
        return translated(self.en, language, count if isinstance(count, int | float) else None)

    def render(self, language: str, escape: Callable[[str], str] = str) -> str:
        """Return the phrase in a language, with its slots filled.

        Parameters
        ----------
        language : {"en", "ru"}
            The language.
        escape : callable, optional
            Applied to each plain string among the values. By default strings are left as they are.

        Returns
        -------
        str
            The finished phrase.
        """
        return filled(self._template(language), self.values, lambda value: render(value, language, escape))

    def __str__(self) -> str:
        return self.render("en")

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"


class Action(Text):
    """A sentence of a recommendation that tells the reader what to do. It takes the arguments of `Text`.

    Successive actions are shown as a numbered list.
    """


class Words(str):
    """A user's text that has a Russian version. As a string, and so as a name or a key, it is the English one."""

    ru: str


def in_each_language(spelt: Callable[[str], str]) -> Text:
    """Return a `Text` for a number, a date or a unit, from a function that writes it in a given language."""
    return Text(spelt("en"), spelt("ru"))


def first_few(items: Sequence[object], most: int) -> list[object]:
    """Return the first `most` items, followed by an ellipsis if there are more.

    >>> first_few(["a", "b", "c"], 2), first_few(["a", "b"], 2)
    (['a', 'b', '…'], ['a', 'b'])
    """
    return [*items[:most], "…"] if len(items) > most else list(items)


def joined(parts: list[object], separator: str | Text) -> Text:
    """Return one phrase made of the parts, with the separator between them."""
    slots = {f"part{index}": part for index, part in enumerate(parts)}
    between = separator if isinstance(separator, str) else "{separator}"
    return Text(between.join(f"{{{slot}}}" for slot in slots), separator=separator, **slots)


def render(value: object, language: str, escape: Callable[[str], str] = str) -> str:
    """Return any value as a reader sees it. A plain string is a user's text, and passes through `escape`."""
    match value:
        case Text():
            return value.render(language, escape)
        case Words() if language == "ru":
            return escape(value.ru)
        case Amount():
            return value.render(language)
        case bool():
            return (Text("yes") if value else Text("no")).render(language)
        case int():
            return fixed(value, 0, language)
        case float() | None:
            return number(value, language)
        case datetime.date():
            return value.strftime("%d.%m.%Y" if language == "ru" else "%Y-%m-%d")
        case list() | tuple():
            return ", ".join(render(item, language, escape) for item in value) or NOTHING
    return escape(str(value))


class Reworded(Text):
    """A phrase whose own words, and not its values, pass through a function once the language is known."""

    def __init__(self, original: Text, reword: Callable[[str], str]) -> None:
        values = dict(original.values)
        for name, value in values.items():
            if isinstance(value, Text):
                values[name] = Reworded(value, reword)
        super().__init__(original.en, **values)
        self._original = original
        self._reword = reword

    def _template(self, language: str) -> str:
        return self._reword(self._original._template(language))


def _with_capital_letter(words: str) -> str:
    return words[:1].upper() + words[1:]


def _with_small_letter(words: str) -> str:
    if words[:2].isupper():
        return words
    return words[:1].lower() + words[1:]


def capitalised(words: Text) -> Text:
    """Return the phrase with a capital first letter."""
    return Reworded(words, _with_capital_letter)


def lowered(words: Text) -> Text:
    """Return the phrase with a small first letter, for the middle of a sentence. An acronym such as NPSH is kept."""
    return Reworded(words, _with_small_letter)
