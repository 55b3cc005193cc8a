"""What a number format, in Excel's notation, does to the meaning of a number.

A user trusts what a cell shows, while we read what it holds. A format may make these differ: it can divide by a
thousand, add digits, or drop a minus. A format has up to three sections for numbers, parted by semicolons: for the
positive ones, the negative ones and zero, unless conditions such as [>100] say otherwise.
"""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[([<>=]|[<>]=|<>) *(-?\d+(?:\.\d+)?)\]")
_COMPARE = {
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
}
_PLACEHOLDERS = ("0", "#", "?", "@", "general")


@dataclass(frozen=True)
class Section:
    """The part of a format for some of the numbers. `label` is the words that it shows beside them."""

    condition: tuple[str, float] | None
    shows_digits: bool
    alters: bool
    percent: bool
    minus: bool
    marks_negative: bool
    label: str


def _literal(token: str) -> str:
    """Return the text that a token shows as it stands, or "" for a token such as a colour or a separator."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] == '"':
        return token[1:].removesuffix('"')
    if token[0] == "\\":
        return token[1:]
    return "" if len(token) > 1 or token in ".,%" else token


def _shown_text(tokens: list[str]) -> str:
    return "".join(_literal(token) for token in tokens)


def _condition(tokens: list[str]) -> tuple[str, float] | None:
    """Return the operator and the number of a section's condition, such as [>100], if it has one."""
    for token in tokens:
        match = _CONDITION.fullmatch(token)
        if match:
            return match[1], float(match[2])
    return None


def _divides_by_thousands(tokens: list[str]) -> bool:
    """Return whether a comma follows the last whole digit or the last decimal, which divides by a thousand."""
    symbols = "".join(token if len(token) == 1 else " " for token in tokens)
    return bool(re.search(r"[0#?],+(?![0#?,])", symbols))


def _section(tokens: list[str]) -> Section:
    """Describe a section from the fixed text that it shows before, among and after the digits of a number."""
    code = "".join(tokens)
    placeholders = [index for index, token in enumerate(tokens) if token.lower() in _PLACEHOLDERS]
    first = last = len(tokens)
    if placeholders:
        first = placeholders[0]
        last = placeholders[-1]
    before = _shown_text(tokens[:first]).strip()
    inside = _shown_text([token for token in tokens[first:last] if token not in _PLACEHOLDERS])
    after = _shown_text(tokens[last + 1 :]).strip()
    is_fraction = "/" in tokens[first : last + 2] and bool(re.search(r"[0#?]/[\d#?]", code))
    if is_fraction:
        inside = ""
        after = after.lstrip("/0123456789")

    adds_digits = re.search(r"[\d.,]", inside) or re.match(r"\d", after) or re.search(r"\d[.,]?$", before)
    label = f"{before} {after}".strip(" +-−")
    if "(" in before:
        label = label.replace("(", "", 1).removesuffix(")")
    return Section(
        condition=_condition(tokens),
        shows_digits=bool(placeholders),
        alters=bool(_divides_by_thousands(tokens) or adds_digits or tokens.count("%") > 1),
        percent="%" in tokens,
        minus=bool(re.search("[-−]$", before)),
        marks_negative=bool(re.search(r"(?i)[-−(]|\[(red|color)", code)),
        label=label.strip(),
    )


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:1000] or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3]]


def section_for(value: float, code: str) -> Section:
    """Return the section of the format `code` that a spreadsheet would show this value with."""
    sections = _sections(code)
    if any(section.condition for section in sections):
        for section in sections:
            if not section.condition:
                return section
            comparison, threshold = section.condition
            if _COMPARE[comparison](value, threshold):
                return section
        return sections[-1]
    if value < 0 and len(sections) > 1:
        return sections[1]
    return sections[2] if value == 0 and len(sections) > 2 else sections[0]


def misleads(value: float, code: str) -> bool:
    """Whether the cell shows another number than it holds, or none. Rounding and a dash for zero are ordinary."""
    section = section_for(value, code)
    sections = _sections(code)
    if value == 0:
        return not any(other.shows_digits for other in sections)
    if not section.shows_digits or section.alters:
        return True
    if value > 0:
        return section.minus
    # A section for the negative numbers alone prints no minus of its own accord.
    by_sign = all(other.condition is None or other.condition[1] == 0 for other in sections)
    return by_sign and section is not sections[0] and not section.marks_negative
