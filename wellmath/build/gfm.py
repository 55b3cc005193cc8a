"""Markdown to HTML in JupyterLab's way: the formulas are lifted out, and the rest is GitHub-flavoured Markdown."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from markdown_it import MarkdownIt

# Neither a formula nor a span of code goes on past an empty line.
_IN_PARAGRAPH = r"(?:(?!\n[ \t>]*\n).)"
_IN_FORMULA = r"(?:\\.|(?!\n[ \t>]*\n)[^\\`])"
_PRICES = r"\$\d[^$\n]*\$\d|(?<=\d)\$[\s,.;][^$\n]*\d\$"
_PARTS = re.compile(
    rf"(?P<ticks>(?<!`)`+(?!`)){_IN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`)|<!--.*?-->"
    r"|(?P<picture>!\[[^\]\n]*\])\((?P<spaced>[^()<>\n\"' ]+(?: [^()<>\n\"' ]+)+)\)"
    r"|(?P<dollar>\\{1,2}\$)"
    rf"|\$\$(?P<display>{_IN_FORMULA}+?)\$\$"
    rf"|(?!{_PRICES})\$(?!\$)(?P<inline>(?:\{{[^{{}}\n]*\}}|(?!\$){_IN_FORMULA})++)\$"
    rf"|\\\\\[(?P<bracketed>{_IN_PARAGRAPH}+?)\\\\\]|\\\\\((?P<parenthesised>{_IN_PARAGRAPH}+?)\\\\\)"
    rf"|\\\[(?P<maybe_display>{_IN_PARAGRAPH}+?)\\\]|\\\((?P<maybe_inline>[^\n]+?)\\\)"
    r"|(?P<environment>\\begin\{(?P<name>[A-Za-z]+\*?)\}.+?\\end\{(?P=name)\})"
    r"|(?P<reference>\\(?:eq)?ref\{[^{}\n]*\})"
    r"|\\`|\$\$",
    re.DOTALL,
)
_DISPLAYED = ("display", "bracketed", "maybe_display", "environment")
_INLINE = ("inline", "parenthesised", "maybe_inline", "reference")


@dataclass(frozen=True)
class Formula:
    source: str  # as typed, with its delimiters
    tex: str  # empty for an escaped dollar sign
    display: bool


@dataclass(frozen=True)
class Page:
    """HTML that is not yet safe. Each key of `formulas` is a word that stands in it for one."""

    html: str
    formulas: dict[str, Formula] = field(default_factory=dict)


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Addresses are judged later, together with those in a cell's own HTML."""
        return True


_PARSER = _Parser("commonmark", {"maxNesting": 100}).enable(["table", "strikethrough"])


def _formula(part: re.Match[str]) -> Formula | None:
    kind = next((kind for kind in _DISPLAYED + _INLINE if part[kind]), None)
    # With one backslash the brackets may be only escaped, as in \[1\].
    if kind is None or (kind.startswith("maybe") and not re.search(r"[\\^_=]", part[kind])):
        return None
    tex = part[kind]
    line_start = part.string.rfind("\n", 0, part.start()) + 1
    if part.string[line_start : part.start()].lstrip().startswith(">"):
        tex = re.sub(r"\n[ \t]*>[ \t>]*", "\n", tex)
    return Formula(part[0], tex, kind in _DISPLAYED)


def split_at_section(source: str) -> tuple[str, str]:
    """Return the Markdown before the first second-level heading, and the rest, which is empty if there is none.

    Examples
    --------
    >>> split_at_section("# Title\\n## Method")
    ('# Title', '## Method')
    """
    lines = re.split(r"\r\n?|\n", source)
    for token in _PARSER.parse(source):
        if token.type == "heading_open" and token.markup == "##" and token.level == 0 and token.map:
            return "\n".join(lines[: token.map[0]]), "\n".join(lines[token.map[0] :])
    return source, ""


def _fenced_lines(source: str) -> set[int]:
    """Return the numbers, from 0, of the lines in fenced blocks of code."""
    numbers: set[int] = set()
    for token in _PARSER.parse(source):
        if token.type == "fence" and token.map:
            start, end = token.map
            numbers.update(range(start, end))
    return numbers


def page(source: str) -> Page:
    """Convert Markdown to HTML in which a placeholder word stands for each formula outside code."""
    source = re.sub(r"\r\n?", "\n", source)
    formulas: dict[str, Formula] = {}
    stem = "formula"
    while stem in source:
        stem += "q"

    def lifted(part: re.Match[str]) -> str:
        if part["picture"]:
            return f"{part['picture']}(<{part['spaced']}>)"
        formula = Formula(part[0], "", False) if part["dollar"] else _formula(part)
        if formula is None:
            return part[0]
        word = f"{stem}{len(formulas)}x"
        formulas[word] = formula
        return word

    fenced = _fenced_lines(source)
    pieces = []
    for is_code, lines in groupby(enumerate(source.split("\n")), lambda line: line[0] in fenced):
        piece = "\n".join(line for _, line in lines)
        pieces.append(piece if is_code else _PARTS.sub(lifted, piece))
    return Page(_PARSER.render("\n".join(pieces)), formulas)
