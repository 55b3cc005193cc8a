"""A notebook's code run in this process, as papermill would run it."""

import re

import nbformat
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.layout_engine import ConstrainedLayoutEngine

from wellmath.build.typesetting import Manuscript
from wellmath.files import shipped
from wellmath.report import writer


def outputs(case, monkeypatch, notebook=None, paper=False, replacing=None):
    """Each piece of Markdown that the notebook shows for this case, with its style."""
    parts = []
    monkeypatch.setattr(
        writer, "_display", lambda data, marks: parts.append((marks.get("style"), data.get("text/markdown", "")))
    )
    scope = {}
    for cell in nbformat.read(notebook or shipped.notebook_for(case), 4).cells:
        if cell.cell_type == "code" and "screen" not in cell.metadata.get("tags", []):
            exec(cell.source, scope)
            if replacing and cell.source.endswith("replacing = {}"):
                scope["replacing"] = replacing
            if "parameters" in cell.metadata.get("tags", []):
                scope |= {"inputs": case.data["inputs"], "language": case.language}
                scope |= {"published": case.data.get("published")} if paper else {}
    scope.clear()  # a report's replacements hold for as long as it exists
    return parts


def shown(case, monkeypatch, drawn=True, **options):
    """All of it as one text, checked to typeset. Unless `drawn`, the figures are made but not rendered."""
    with monkeypatch.context() as patch:
        if not drawn:
            patch.setattr(FigureCanvasSVG, "print_svg", lambda *_, **__: None)
            patch.setattr(ConstrainedLayoutEngine, "execute", lambda *_: None)
        markdown = "\n\n".join(words for _, words in outputs(case, monkeypatch, **options))
    assert Manuscript(markdown).pdf() and not re.findall(r"\bnan\b|\bNone\b|\binf\b", markdown)
    return markdown
