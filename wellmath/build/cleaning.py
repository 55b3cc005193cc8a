"""A cell's HTML, written anew from a short list of harmless elements.

Only this HTML reaches pandoc, whose reader would otherwise fetch the contents of a frame.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from itertools import count
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup, NavigableString

from wellmath.build.gfm import Formula, Page
from wellmath.build.printable import printable
from wellmath.language import tr

_KEPT = {"p", "blockquote", "ul", "dl", "dt", "dd", "figure", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6"}
_KEPT |= {"b", "strong", "i", "em", "u", "ins", "s", "del", "strike", "sub", "sup", "mark"}
_RENAMED = {"var": "em", "cite": "em", "summary": "p"}
_RENAMED |= dict.fromkeys(("div", "center", "details", "section", "article", "header", "footer", "address"), "div")
_UNSHOWN = {"script", "iframe", "video", "audio", "canvas", "svg", "object", "embed"}
_UNSEEN = {"style", "title", "template"}
_ADDRESS = re.compile(r"((?<![\w@/.])(?:https?://|www\.)[^\s<>]+|(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+)")
_WIDEST_SPAN = 200


def _span(cell: Any, name: str) -> range:
    typed = str(cell.get(name, ""))
    return range(max(1, min(int(typed), _WIDEST_SPAN)) if typed.isdecimal() else 1)


def _alignment(cell: Any) -> str:
    match = re.search(r"(?:^|text-align: *)(left|center|right)", str(cell.get("align") or cell.get("style", "")))
    return f' align="{match[1]}"' if match else ""


def _count_heading_rows(rows: list[Any]) -> int:
    """Return how many of a table's rows come before its first row of data."""
    for index, row in enumerate(rows):
        if row.find("td") and not row.find_parent("thead"):
            return index
    return len(rows)


def _linked(address: str) -> str:
    """A bare address as a link, without the punctuation of the sentence round it."""
    shown = address.rstrip("?!.,:;*_~'\"»")
    while shown.endswith(")") and shown.count(")") > shown.count("("):
        shown = shown[:-1].rstrip("?!.,:;")
    if shown.startswith("www."):
        scheme = "http://"
    elif "://" in shown:
        scheme = ""
    else:
        scheme = "mailto:"
    return f'<a href="{escape(scheme + shown)}">{escape(shown)}</a>{escape(address[len(shown) :])}'


@dataclass
class Cleaner:
    """Rewrites one page of HTML.

    `picture` embeds a picture and returns its new name, or None if it cannot. `formula` returns the HTML that stands
    for a formula.
    """

    page: Page
    picture: Callable[[str], str | None]
    formula: Callable[[Formula], str]
    warnings: list[str]

    def html(self) -> str:
        """Return the page's HTML with only the harmless elements and attributes."""
        # lxml closes an open <td>, <li> or <p> as a browser does.
        return self._inside(BeautifulSoup(f"<body>{printable(self.page.html)}", "lxml"))

    def _inside(self, node: Any) -> str:
        return "".join(map(self._node, node.children))

    def _node(self, node: Any) -> str:
        if node.name is None:
            return self._text(node) if type(node) is NavigableString else ""  # else a comment
        if node.name in _UNSHOWN:
            self.warnings.append(tr("an output of the kind {kind} cannot be shown in a report", kind=f"<{node.name}>"))
            return ""
        if node.name in _UNSEEN or node.has_attr("hidden") or re.search(r"display: *none", node.get("style", "")):
            return ""
        if node.name in ("br", "hr"):
            return f"<{node.name}>"
        if node.name in _SPECIAL:
            return _SPECIAL[node.name](self, node)
        name = node.name if node.name in _KEPT else _RENAMED.get(node.name)
        return f"<{name}>{self._inside(node)}</{name}>" if name else self._inside(node)

    def _pieces(self, words: str) -> list[str | Formula]:
        """Split text at the words that stand for formulas, and put each formula in place of its word."""
        if not self.page.formulas:
            return [words]
        stem = next(iter(self.page.formulas)).removesuffix("0x")
        return [self.page.formulas.get(piece, piece) for piece in re.split(rf"({stem}\d+x)", words)]

    def _as_typed(self, words: str) -> str:
        return "".join(piece if isinstance(piece, str) else piece.source for piece in self._pieces(words))

    def _text(self, node: Any) -> str:
        parts = []
        for piece in self._pieces(str(node)):
            if isinstance(piece, Formula):
                parts.append(self.formula(piece) if piece.tex else "$")
            elif node.find_parent("a"):
                parts.append(escape(piece))
            else:
                # The split gives plain text and addresses in turn.
                for index, text in enumerate(_ADDRESS.split(piece)):
                    parts.append(_linked(text) if index % 2 else escape(text))
        return "".join(parts)

    def _code(self, node: Any) -> str:
        return f"<code>{escape(self._as_typed(node.get_text()))}</code>"

    def _preformatted(self, node: Any) -> str:
        named = re.fullmatch(r"language-(\w+)", " ".join(node.code.get("class", []))) if node.code else None
        for line_break in node.find_all("br"):
            line_break.replace_with("\n")
        opening = f'<pre class="{named[1]}">' if named else "<pre>"
        return f"{opening}{self._code(node)}</pre>"

    def _link(self, node: Any) -> str:
        address = self._as_typed(node.get("href", ""))
        if address.startswith("#"):
            address = unquote(address)
        return f'<a href="{escape(address)}">{self._inside(node)}</a>' if address else self._inside(node)

    def _image(self, node: Any) -> str:
        target = self._as_typed(node.get("src", ""))
        words = self._as_typed(node.get("alt", ""))
        name = self.picture(target)
        if name is None:
            return escape(f"[{words or unquote(target)[:80]}]")
        width = re.fullmatch(r"([1-9]\d{0,3}%?)(?:px)?", node.get("width", ""))
        size = f' width="{width[1]}"' if width else ""
        return f'<img src="{name}" alt="{escape(words)}"{size}>'

    def _numbered_list(self, node: Any) -> str:
        start = node.get("start", "")
        opening = f'<ol start="{start}">' if re.fullmatch(r"[0-9]{1,9}", start) else "<ol>"
        return f"{opening}{self._inside(node)}</ol>"

    def _item(self, node: Any) -> str:
        """Return a list item, with the [ ] or [x] of a task list turned into a box."""
        inside = re.sub(r"^(\s*(?:<p>)?)\[ \] ", r"\1☐ ", self._inside(node))
        return "<li>" + re.sub(r"^(\s*(?:<p>)?)\[[xX]\] ", r"\1☒ ", inside) + "</li>"

    def _grid(self, lines: list[Any]) -> list[list[str]]:
        """The cells' content, with the spans spread out."""
        cells = dict[tuple[int, int], str]()
        for row, line in enumerate(lines):
            for cell in line.find_all(["td", "th"], recursive=False):
                first = next(column for column in count() if (row, column) not in cells)
                inside = self._inside(cell).strip()
                for down in _span(cell, "rowspan"):
                    cells |= {(row + down, first + across): inside for across in _span(cell, "colspan")}
        width = 1 + max((column for _, column in cells), default=0)
        return [[cells.get((row, column), "") for column in range(width)] for row in range(len(lines))]

    def _table(self, node: Any) -> str:
        """Return a table with no spans and one row of headings, so that it can be measured and cut for a page."""
        lines = [line for line in node.find_all("tr") if line.find_parent("table") is node]
        if not lines:
            return self._inside(node)
        rows = self._grid(lines)
        heading_rows = _count_heading_rows(lines)
        heads = [" ".join(filter(None, dict.fromkeys(column[:heading_rows]))) for column in zip(*rows, strict=True)]
        aligned = dict(enumerate(map(_alignment, lines[-1].find_all(["td", "th"], recursive=False))))

        def written(row: list[str], tag: str) -> str:
            cells = (f"<{tag}{aligned.get(index, '')}>{cell}</{tag}>" for index, cell in enumerate(row))
            return f"<tr>{''.join(cells)}</tr>"

        caption = f"<caption>{self._inside(node.caption)}</caption>" if node.caption else ""
        head = f"<thead>{written(heads, 'th')}</thead>" if any(heads) else ""
        return (
            f"<table>{caption}{head}<tbody>{''.join(written(row, 'td') for row in rows[heading_rows:])}</tbody></table>"
        )


_SPECIAL: dict[str, Callable[[Cleaner, Any], str]] = {
    **dict.fromkeys(("code", "kbd", "tt", "samp"), Cleaner._code),
    "pre": Cleaner._preformatted,
    "a": Cleaner._link,
    "img": Cleaner._image,
    "ol": Cleaner._numbered_list,
    "li": Cleaner._item,
    "table": Cleaner._table,
}
