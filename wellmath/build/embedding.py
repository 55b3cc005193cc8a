"""A notebook's text cells and foreign outputs, each read by itself so that none can run on into the next."""

from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from wellmath.build import gfm
from wellmath.build.cleaning import Cleaner
from wellmath.build.pictures import Pictures
from wellmath.build.printable import printable
from wellmath.build.selection import outputs
from wellmath.build.tex import Equation, Formulas
from wellmath.language import tr
from wellmath.report.markup import METADATA

# What a report can show of an output, the best first.
SHOWN = ("text/markdown", "image/svg+xml", "text/latex", "image/png", "image/jpeg")


class Embedder:
    """Leaves a mark for each text cell or output, for templates/cells.lua to fill from `fragments` and `formulas`."""

    def __init__(self, folder: Path | None, warnings: list[str]) -> None:
        self.pictures = Pictures(folder, warnings)
        self.warnings = warnings
        self.fragments: list[str] = []
        self._tex = Formulas()
        self._equations: list[tuple[gfm.Formula, Equation]] = []

    @property
    def formulas(self) -> list[dict[str, Any]]:
        return [
            {
                "source": printable(typed.source),
                "display": typed.display,
                "tex": printable(self._tex.resolved(equation.tex)),
                "number": printable(equation.number),
            }
            for typed, equation in self._equations
        ]

    def _formula(self, formula: gfm.Formula) -> str:
        equation = self._tex.add(formula.tex)
        if not equation.tex:
            return ""
        self._equations.append((formula, equation))
        return f'<span data-formula="{len(self._equations)}">?</span>'

    def _mark(self, page: gfm.Page, attachments: Any = None) -> str:
        picture = partial(self.pictures.embed, attachments=attachments or {})
        try:
            html = Cleaner(page, picture, self._formula, self.warnings).html()
        except RecursionError:
            self.warnings.append(tr("a cell's HTML is nested too deeply, and is shown as its source"))
            html = f"<pre>{escape(page.html)}</pre>"
        self.fragments.append(printable(html))
        return f"::: fragment-{len(self.fragments)}\n:::"

    def _shown(self, data: dict[str, Any]) -> dict[str, Any]:
        """Return an output's data in a form that a report can show, with a warning if only plain text is left."""
        html = data.get("text/html", "")
        plain = data.get("text/plain", "")
        best = next((kind for kind in SHOWN if kind in data), None)
        if "<table" in html and "text/latex" in data:  # pandas offers both
            best = None
        if best in ("text/markdown", "text/latex"):
            return {"text/markdown": self._mark(gfm.page(data[best]))}
        if best:
            return data
        if html and ("<table" in html or not plain or plain.startswith("<")):
            return {"text/markdown": self._mark(gfm.Page(html))}
        others = sorted(data.keys() - {"text/plain", "text/html"})
        if others:
            self.warnings.append(tr("an output of the kind {kind} cannot be shown in a report", kind=others[0]))
        return {"text/plain": plain}

    def _output(self, output: Any) -> Any:
        if not output.get("data") or METADATA in output.get("metadata", {}):
            return output
        return NotebookNode(output, data=self._shown(dict(output.data)))

    def preprocess(self, notebook: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        """Replace the notebook's text cells and foreign outputs by marks, in place."""
        texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
        for output in outputs(notebook):
            texts += [output.get("data", {}).get(kind, "") for kind in ("text/markdown", "text/latex")]
        self._tex = Formulas(texts)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = self._mark(gfm.page(cell.source), cell.pop("attachments", {}))
            elif cell.cell_type == "code":
                cell.outputs = list(map(self._output, cell.outputs))
            elif cell.source.strip():
                self.warnings.append(tr("a raw cell is left out; make it a Markdown cell"))
        return notebook, resources
