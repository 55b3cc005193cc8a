"""Which cells of an executed notebook belong in its report, and in what order."""

from collections.abc import Iterator
from typing import Any

from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_code_cell

from wellmath.build import streams
from wellmath.build.front import with_front_first
from wellmath.files import translating
from wellmath.report.markup import APPENDICES, METADATA

LANGUAGE_TAGS, KIND_TAGS = {"en", "ru"}, {"paper", "memo"}
_REMOVED_CELL_TAGS = {"screen", "remove-cell", "remove_cell"}
_REMOVED_OUTPUT_TAGS = {"remove-output", "remove_output"}


def outputs(notebook: NotebookNode) -> Iterator[NotebookNode]:
    return (output for cell in notebook.cells for output in cell.get("outputs", []))


def summary(notebook: NotebookNode) -> dict[str, Any]:
    """Return what the notebook recorded about its report.

    Returns
    -------
    dict
        The `summary` marks of all outputs, merged in order, so that a later key replaces an earlier one. Outputs that
        the report leaves out count too. It is empty for a notebook that records nothing.
    """
    merged: dict[str, Any] = {}
    for output in outputs(notebook):
        marks = output.get("metadata", {}).get(METADATA, {})
        merged.update(marks.get("summary", {}))
    return merged


def first_picture(notebook: NotebookNode) -> str:
    """Return the first SVG drawing in the order of the exported report, or an empty string if there is none."""
    selected, _ = SelectCells().preprocess(NotebookNode(notebook), {})
    for output in outputs(selected):
        if "image/svg+xml" in output.get("data", {}):
            return str(output.data["image/svg+xml"])
    return ""


def block(markdown: str, **marks: Any) -> NotebookNode:
    """Return an output of Markdown with these marks, as a report's page would show it."""
    return from_dict(
        {"output_type": "display_data", "data": {"text/markdown": markdown}, "metadata": {METADATA: marks}}
    )


def _holding(output: NotebookNode) -> NotebookNode:
    cell = new_code_cell()
    cell.outputs.append(output)
    return cell


def _with_final_outputs(cell: NotebookNode) -> NotebookNode:
    if "outputs" not in cell:
        return cell
    if _REMOVED_OUTPUT_TAGS & set(cell.metadata.get("tags", [])):
        return NotebookNode(cell, outputs=[])
    return NotebookNode(cell, outputs=streams.joined(cell.outputs))


def _in_report_order(cells: list[NotebookNode], language: str) -> list[NotebookNode]:
    """Cells tagged `front` go to the start. Outputs marked for an appendix, and cells tagged `appendix`, go last."""
    body, moved = list[NotebookNode](), {name: list[NotebookNode]() for name in APPENDICES}
    for cell in cells:
        whole, kept = "appendix" in cell.metadata.get("tags", []), []
        for output in cell.get("outputs", []):
            marks = output.get("metadata", {}).get(METADATA, {})
            if name := marks.get("appendix"):
                moved[name].append(_holding(output))
            stated = marks.get("in_body")
            if isinstance(stated, dict):
                kept.append(block(stated["markdown"], style=stated["style"]))
            elif stated or not name:
                kept.append(output)
        (moved["details"] if whole else body).append(NotebookNode(cell, outputs=kept) if "outputs" in cell else cell)
    body = with_front_first(body)
    shown = {name: own for name, own in moved.items() if any(cell.get("outputs", True) for cell in own)}
    if "details" not in shown:  # these cells show nothing, but their code may still be listed
        body += moved["details"]
    if shown:
        body.append(_holding(block("", style="appendices")))
    for name, own in shown.items():
        body += [_holding(block(f"## {APPENDICES[name].render(language)}")), *own]
    return body


class SelectCells(Preprocessor):
    """A cell tagged with a language or a kind of report appears only in those; one tagged `screen` or
    `remove-cell` in none; and text tagged `optional` only if the code after it shows something. A cell tagged
    `remove-output` loses its outputs."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        parameters = nb.metadata.get("papermill", {}).get("parameters", {})
        found = {"language": parameters.get("language", "en"), "kind": "paper"} | summary(nb)
        resources["language"] = found["language"]
        resources["show_code"] = bool(found.get("show_code"))

        def wanted(tags: set[str]) -> bool:
            if tags & _REMOVED_CELL_TAGS:
                return False
            choices = ((LANGUAGE_TAGS, found["language"]), (KIND_TAGS, found["kind"]))
            return all(chosen in tags or not tags & group for group, chosen in choices)

        cells = [_with_final_outputs(cell) for cell in nb.cells if wanted(set(cell.metadata.get("tags", [])))]
        silent = (after is None or after.get("outputs") == [] for after in [*cells[1:], None])
        nb.cells = [
            cell
            for cell, idle in zip(cells, silent, strict=False)
            if not (idle and "optional" in cell.metadata.get("tags", []))
        ]
        nb.cells = _in_report_order(translating.prose(nb, found["language"])["cells"], found["language"])
        return nb, resources
