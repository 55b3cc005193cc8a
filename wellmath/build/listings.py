"""The source of the code cells, which the reader of an HTML report can unfold."""

from html import escape
from typing import Any

from nbformat import NotebookNode

from wellmath.build.printable import printable
from wellmath.build.selection import block, summary
from wellmath.files import translating

# Cells with the other tags that hide code, such as `screen`, have already been left out whole.
_UNLISTED_TAGS = {"parameters", "injected-parameters", "remove-input", "remove_input"}


def _translated(source: str, language: str) -> str:
    try:
        return translating.code(source, language)
    except (SyntaxError, ValueError):  # IPython's magics are not Python
        return source


def in_its_language(notebook: NotebookNode) -> NotebookNode:
    """An executed notebook of ours with its text in the report's language, and its code too if that is to be read."""
    recorded = summary(notebook)
    language = recorded.get("language", "en")
    translated = translating.prose(notebook, language)
    if translated is not notebook and recorded.get("show_code"):
        for cell in translated["cells"]:
            if cell["cell_type"] == "code" and "injected-parameters" not in cell["metadata"].get("tags", []):
                cell["source"] = _translated(cell["source"], language)
    return translated


class Listings:
    """Leaves a mark before the outputs of each code cell, for templates/cells.lua to fill from `html`.

    It does nothing unless the notebook's summary has `show_code`.
    """

    def __init__(self) -> None:
        self.html: list[str] = []

    def preprocess(self, notebook: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        """Collect the code of the cells that `SelectCells` kept, and mark its places in `notebook`."""
        if not resources["show_code"]:
            return notebook, resources
        language = resources["language"]
        in_catalogue = language != "en" and translating.MARK in notebook.metadata
        for cell in notebook.cells:
            if cell.cell_type != "code" or not cell.source.strip():
                continue
            if _UNLISTED_TAGS & set(cell.metadata.get("tags", [])):
                continue
            source = _translated(cell.source, language) if in_catalogue else cell.source
            source = printable(source).rstrip().lstrip("\r\n")
            self.html.append(f"<pre><code>{escape(source, quote=False)}</code></pre>")
            cell.outputs = [block("", style=f"listing-{len(self.html)}"), *cell.outputs]
        return notebook, resources
