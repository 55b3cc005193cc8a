"""The styles of an ODS, as far as they change what a cell means."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from xml.etree.ElementTree import Element

from wellmath.files.spreadsheets.cells import Run

NUMBER, OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("datastyle", "office", "style", "table", "text")
)


def _piece(part: Element, percent: bool) -> str:
    """Return one element of an ODS number style in Excel's notation."""
    kind = part.tag.removeprefix(NUMBER)
    text = "".join(part.itertext()).replace('"', "″")
    if kind in ("text", "currency-symbol"):
        return '"' + (text.replace("%", '"%"') if percent else text) + '"'
    if kind == "number":
        digits = "0" * min(int(part.get(f"{NUMBER}min-integer-digits", 1)), 40) or "#"
        inside = f'"{text}"0' if text.strip() else ""
        decimals = ".0" if int(part.get(f"{NUMBER}decimal-places", 0)) else ""
        scale = "" if math.isclose(float(part.get(f"{NUMBER}display-factor", 1)), 1) else ","
        return digits + inside + decimals + scale
    if kind in ("scientific-number", "fraction", "text-content", "boolean"):
        return "General"
    return "[Red]" if any(name.endswith("}color") for name in part.attrib) else ""


def _section(style: Element) -> str:
    return "".join(_piece(part, style.tag == f"{NUMBER}percentage-style") for part in style[:100]) or '""'


class Styles:
    """A workbook's styles by name. `code` gives a style's number format, and `font` its font."""

    def __init__(self, roots: Iterable[Element]) -> None:
        self._styles: dict[str, Element] = {}
        self._formats: dict[str, Element] = {}
        for root in roots:
            for style in (*root.iterfind(f"{OFFICE}styles/*"), *root.iterfind(f"{OFFICE}automatic-styles/*")):
                kept = self._formats if style.tag.startswith(NUMBER) else self._styles
                kept[style.get(f"{STYLE}name", "")] = style
        self.code = cache(self._code)
        self.font = cache(self._font)

    def _lineage(self, name: str | None) -> Iterator[Element]:
        """Yield a style and then the styles that it inherits from."""
        for _ in range(20):  # a style may name itself as its parent
            if not name or name not in self._styles:
                return
            yield self._styles[name]
            name = self._styles[name].get(f"{STYLE}parent-style-name")

    def _property(self, name: str | None, attribute: str) -> str:
        """Return an attribute of a style or of its nearest ancestor that has it, or else an empty text."""
        for style in self._lineage(name):
            for part in (style, *style[:20]):
                if attribute in part.attrib:
                    return part.attrib[attribute]
        return ""

    def hides(self, name: str | None) -> bool:
        return self._property(name, f"{TABLE}display") == "false"

    def _code(self, name: str | None) -> str:
        """The number format in Excel's notation."""
        style = self._formats.get(self._property(name, f"{STYLE}data-style-name"))
        if style is None:
            return ""
        sections = []
        for rule in style.findall(f"{STYLE}map")[:3]:
            condition = rule.get(f"{STYLE}condition", "").removeprefix("value()").replace("!=", "<>")
            other = self._formats.get(rule.get(f"{STYLE}apply-style-name", ""))
            if other is not None:
                sections.append(f"[{condition}]{_section(other)}")
        return ";".join([*sections, _section(style)])

    def _font(self, name: str | None, outer: Run) -> Run:
        """A run with no text: the style's font, and the outer one where the style is silent."""
        position = self._property(name, f"{STYLE}text-position")
        # LibreOffice writes either of the two, or both.
        lines = {self._property(name, f"{STYLE}text-line-through-{part}") for part in ("style", "type")} - {""}
        if not position:
            shift = outer.shift
        elif position.startswith(("sub", "-")):
            shift = -1
        elif re.match(r"0(\.0*)?%", position):
            shift = 0
        else:
            shift = 1
        return Run("", shift, "none" not in lines if lines else outer.struck)
