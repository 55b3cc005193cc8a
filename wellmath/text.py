"""Words and numbers in English and Russian."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from wellmath import units

__all__ = ["Amount", "Text"]

NO_BREAK = "\N{NO-BREAK SPACE}"
NOTHING = "—"


def fixed(value: float, decimals: int, language: str) -> str:
    """
    >>> fixed(-0.0001, 2, "ru")
    '0,00'
    """
    value = round(value, decimals) + 0.0
    digits = f"{value:{',' if abs(value) >= 1e4 else ''}.{max(decimals, 0)}f}"
    return digits.replace(",", NO_BREAK).replace(".", "," if language == "ru" else ".").replace("-", "−")


def decimals_for(value: float, digits: int) -> int:
    """How many decimal places show `digits` significant figures of the value."""
    return digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2])


def number(value: float | None, language: str, digits: int = 4) -> str:
    """
    >>> number(5.67504, "ru"), number(2.5e-5, "en"), number(40, "en")
    ('5,675', '2.5·10⁻⁵', '40')
    """
    if value is None or not math.isfinite(value):
        return NOTHING
    if value and not 1e-4 <= abs(value) < 1e9:
        mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
        return f"{number(float(mantissa), language, digits)}·10{units.superscript(int(power))}"
    decimals = decimals_for(value, digits)
    shown = fixed(value, decimals, language)
    return shown.rstrip("0").rstrip(".,") if decimals > 0 else shown


@dataclass(frozen=True)
class Amount:
    """An SI value and the unit to print it in."""

    value: float | None
    unit: str = ""
    digits: int = 4

    def render(self, language: str) -> str:
        if self.value is None:
            return NOTHING
        shown = number(units.from_si(self.value, self.unit), language, self.digits)
        unit = _years(shown) if (self.unit, language) == ("yr", "ru") else units.label(self.unit, language)
        return shown + NO_BREAK + unit if unit else shown


def as_typed(value: float, unit: str = "") -> Amount:
    """An input with all the digits it was typed with, or with four if it was typed in another kind of unit."""
    shown = units.from_si(value, unit)
    return Amount(value, unit, 9 if math.isclose(shown, float(f"{shown:.9g}"), rel_tol=1e-12) else 4)


def _years(shown: str) -> str:
    if "," in shown or re.search("(?<!1)[234]$", shown):
        return "года"
    return "год" if re.search("(?<!1)1$", shown) else "лет"


class Text:
    """A phrase in both languages. The phrase is ours and may hold Markdown; its values are data and never do.

    >>> Text("Well {name}", "Скважина {name}", name="10в").render("ru")
    'Скважина 10в'
    """

    def __init__(self, en: str, ru: str | None = None, /, **values: object) -> None:
        self.en, self.ru, self.values = en, en if ru is None else ru, values

    def render(self, language: str, escape: Callable[[str], str] = str) -> str:
        def fill(slot: re.Match[str]) -> str:
            return render(self.values[slot[1]], language, escape) if slot[1] in self.values else slot[0]

        return re.sub(r"\{(\w+)\}", fill, self.ru if language == "ru" else self.en)

    def __str__(self) -> str:
        return self.render("en")

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"


class Words(str):
    """A user's text that has a Russian version. As a string, and so as a name or a key, it is the English one."""

    ru: str


def joined(parts: list[object], separator: str) -> Text:
    slots = {f"part{index}": part for index, part in enumerate(parts)}
    return Text(separator.join(f"{{{slot}}}" for slot in slots), **slots)


def render(value: object, language: str, escape: Callable[[str], str] = str) -> str:
    """Any value as a reader sees it. A plain string is a user's text, and passes through `escape`."""
    match value:
        case Text():
            return value.render(language, escape)
        case Words() if language == "ru":
            return escape(value.ru)
        case Amount():
            return value.render(language)
        case bool():
            return (Text("yes", "да") if value else Text("no", "нет")).render(language)
        case int():
            return fixed(value, 0, language)
        case float() | None:
            return number(value, language)
        case list() | tuple():
            return ", ".join(render(item, language, escape) for item in value) or NOTHING
    return escape(str(value))
