"""What MathJax does across a notebook's formulas and pandoc does not: macros, labels, tags and references."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand)\*?\s*\{?\s*(?P<command>\\[A-Za-z]+)\s*\}?\s*(?P<options>(?:\[[^]]*\]\s*)*)"
    r"|\\def\s*(?P<plain>\\[A-Za-z]+)\s*(?P<parameters>(?:#\d)*)\s*"
    r"|\\DeclareMathOperator(?P<star>\*?)\s*\{?(?P<operator>\\[A-Za-z]+)\}?\s*"
)
_TOKEN = re.compile(r"\\(?:begin|end)\b|\\.|[{}]", re.DOTALL)
_LABEL = re.compile(r"\\label\s*\{([^{}]*)\}")
_TAG = re.compile(r"\\tag(\*?)\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
_REFERENCE = re.compile(r"\\(eq)?ref\s*\{([^{}]*)\}")
_ENVIRONMENT = re.compile(
    r"\\begin\{((equation|displaymath|align|alignat|flalign|eqnarray|gather|multline)\*?)\}(?:\{\d+\})?(.*)\\end\{\1\}",
    re.DOTALL,
)
_ALIGNED = ("align", "alignat", "flalign", "eqnarray")
_FONT_SWITCH = re.compile(r"(\{|^)\s*\\(rm|bf|it|sf|tt|cal)(?![A-Za-z])\s*([^{}]*)(\}|$)")
_FLAT = r"(?:[^{}&]|\{[^{}]*\})"
_OVER = re.compile(rf"\{{({_FLAT}*?)\\over(?![A-Za-z])({_FLAT}*)\}}")
_IGNORED = re.compile(r"\\(?:nonumber|notag|tiny|small|normalsize|large|Large|LARGE|huge|Huge)(?![A-Za-z])")


@dataclass(frozen=True)
class Equation:
    """`number` is as it is printed, and belongs at the right margin."""

    tex: str
    number: str = ""


def _group_end(tex: str, start: int) -> int | None:
    """Just past the brace that closes the one at `start`."""
    if tex[start : start + 1] != "{":
        return None
    depth = 0
    for token in _TOKEN.finditer(tex, start):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if not depth:
            return token.end()
    return None


def _rows(tex: str) -> list[str]:
    """Split at the line breaks that are in no group or environment."""
    rows = []
    depth = start = 0
    for token in _TOKEN.finditer(tex):
        depth += {"{": 1, r"\begin": 1, "}": -1, r"\end": -1}.get(token[0], 0)
        if token[0] == "\\\\" and not depth:
            rows.append(tex[start : token.start()])
            start = token.end()
    rows.append(tex[start:])
    return [re.sub(r"^\[[\d.]+\w\w\]", "", row).strip() for row in rows if row.strip()]


def _as_newcommand(head: re.Match[str], body: str) -> tuple[str, str]:
    """Return a macro's name, and its definition in the one form that is passed on to pandoc."""
    name = head["command"] or head["plain"] or head["operator"]
    options = head["options"] or ""
    if head["parameters"]:
        options = f"[{head['parameters'].count('#')}]"
    if head["operator"]:
        body = rf"{{\operatorname{head['star']}{body}}}"
    return name, rf"\newcommand{{{name}}}{options.strip()}{body}"


class Formulas:
    """Give it a notebook's formulas in order, and then resolve their references, which may point forward.

    As in JupyterLab, an equation has no number unless it asks for one; here a label does so, as well as a tag.
    """

    def __init__(self, texts: Iterable[str] = ()) -> None:
        """The numbers that tags in `texts` have taken are not given again."""
        taken = {tag[2].strip() for text in texts for tag in _TAG.finditer(text)}
        self._free = (number for number in map(str, count(1)) if number not in taken)
        self._macros: dict[str, str] = {}
        self._labels: dict[str, str] = {}

    def _without_definitions(self, tex: str) -> str:
        while head := _DEFINITION.search(tex):
            end = _group_end(tex, head.end())
            if end is None:
                break
            name, definition = _as_newcommand(head, tex[head.end() : end])
            self._macros[name] = definition
            tex = tex[: head.start()] + tex[end:]
        return tex.strip()

    def _definitions_for(self, tex: str) -> str:
        """Return only the macros that a formula uses, so that a faulty macro spoils no other formula."""
        used: dict[str, str] = {}
        waiting = [tex]
        while waiting:
            for name in re.findall(r"\\[A-Za-z]+", waiting.pop()):
                if name in self._macros and name not in used:
                    used[name] = self._macros[name]
                    waiting.append(used[name])
        return "".join(used.values())

    def _numbered(self, row: str) -> Equation:
        tag = _TAG.search(row)
        labels = _LABEL.findall(row)
        if not tag and not labels:
            return Equation(row)
        number = re.sub(r"\\text\b|[${}]", "", tag[2]).strip() if tag else next(self._free)
        self._labels |= dict.fromkeys(labels, number)
        return Equation(_LABEL.sub("", _TAG.sub("", row)).strip(), number if tag and tag[1] else f"({number})")

    def _numbered_rows(self, tex: str, layout: str) -> tuple[list[str], str]:
        """Return an environment's lines and the number for the margin. Several lines each carry their own number."""
        rows = [self._numbered(row) for row in _rows(tex)]
        if len(rows) == 1:
            return [rows[0].tex], rows[0].number
        gap = r"&& \qquad" if layout == "aligned" else r"\qquad"
        lines = []
        for row in rows:
            if row.number:
                lines.append(rf"{row.tex} {gap} \text{{{row.number}}}")
            else:
                lines.append(row.tex)
        return lines, ""

    def _laid_out(self, tex: str) -> Equation:
        """Return a formula with its number, and with any lines in an `aligned` or `gathered` environment."""
        whole = _ENVIRONMENT.fullmatch(_TAG.sub("", _LABEL.sub("", tex)).strip())
        kind = whole[2] if whole else ""
        if whole:
            tex = re.sub(rf"\\(?:begin|end)\{{{re.escape(whole[1])}\}}(?:\{{\d+\}})?", "", tex)
        if kind == "eqnarray":
            tex = re.sub(r"&([^&\n]{1,9})&", r"&\1 ", tex)
        layout = "aligned" if kind in _ALIGNED else "gathered"
        if kind in (*_ALIGNED, "gather"):
            lines, number = self._numbered_rows(tex, layout)
        else:
            single = self._numbered(tex)
            lines = _rows(single.tex)
            number = single.number
            if len(lines) < 2:
                return Equation("".join(lines), number)
        return Equation(rf"\begin{{{layout}}}" + r" \\ ".join(lines) + rf"\end{{{layout}}}", number)

    def add(self, tex: str) -> Equation:
        """Record a formula's macros and labels, and return it for pandoc. Its `tex` is empty if nothing is left."""
        tex = re.sub(r"(\\.)|%.*", lambda match: match[1] or "", tex)
        equation = self._laid_out(self._without_definitions(_IGNORED.sub("", tex)))
        tex = self._definitions_for(equation.tex) + equation.tex
        tex = _OVER.sub(r"{\\frac{\1}{\2}}", tex)
        return Equation(_FONT_SWITCH.sub(r"\1\\math\2{\3}\4", tex), equation.number)

    def resolved(self, tex: str) -> str:
        """Replace references by numbers. A reference to no label stays, and is later reported as bad TeX."""

        def number(reference: re.Match[str]) -> str:
            printed = self._labels.get(reference[2])
            if printed is None:
                return reference[0]
            return rf"\text{{({printed})}}" if reference[1] else rf"\text{{{printed}}}"

        return _REFERENCE.sub(number, tex)
