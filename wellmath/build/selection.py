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
    """Return the outputs of all the cells, in order."""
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


def _without_appendix_outputs(cell: NotebookNode, appendices: dict[str, list[NotebookNode]]) -> NotebookNode:
    """Add a cell's outputs to the `appendices` that they are marked for, and return the cell with those that stay."""
    if "outputs" not in cell:
        return cell
    kept = []
    for output in cell["outputs"]:
        marks = output.get("metadata", {}).get(METADATA, {})
        appendix = marks.get("appendix")
        if appendix:
            appendices[appendix].append(_holding(output))
        in_body = marks.get("in_body")
        if isinstance(in_body, dict):
            kept.append(block(in_body["markdown"], style=in_body["style"]))
        elif in_body or not appendix:
            kept.append(output)
    return NotebookNode(cell, outputs=kept)


def _in_report_order(cells: list[NotebookNode], language: str) -> list[NotebookNode]:
    """Cells tagged `front` go to the start. Outputs marked for an appendix, and cells tagged `appendix`, go last."""
    body: list[NotebookNode] = []
    appendices: dict[str, list[NotebookNode]] = {name: [] for name in APPENDICES}
    for cell in cells:
        remainder = _without_appendix_outputs(cell, appendices)
        if "appendix" in cell.metadata.get("tags", []):
            appendices["details"].append(remainder)
        else:
            body.append(remainder)
    body = with_front_first(body)

    shown = {}
    for name, appendix_cells in appendices.items():
        if any(cell.get("outputs", True) for cell in appendix_cells):
            shown[name] = appendix_cells
    if "details" not in shown:  # these cells show nothing, but their code may still be listed
        body += appendices["details"]
    if shown:
        body.append(_holding(block("", style="appendices")))
    for name, appendix_cells in shown.items():
        body.append(_holding(block(f"## {APPENDICES[name].render(language)}")))
        body += appendix_cells
    return body


def _without_idle_text(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Drop each cell tagged `optional` that comes last, or is followed by code that shows nothing."""
    kept = []
    for index, cell in enumerate(cells):
        nothing_follows = index + 1 == len(cells) or cells[index + 1].get("outputs") == []
        if not (nothing_follows and "optional" in cell.metadata.get("tags", [])):
            kept.append(cell)
    return kept


class SelectCells(Preprocessor):
    """A cell tagged with a language or a kind of report appears only in those; one tagged `screen` or
    `remove-cell` in none; and text tagged `optional` only if the code after it shows something. A cell tagged
    `remove-output` loses its outputs.
    """

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        parameters = nb.metadata.get("papermill", {}).get("parameters", {})
        settings = {"language": parameters.get("language", "en"), "kind": "paper"} | summary(nb)
        resources["language"] = settings["language"]
        resources["show_code"] = bool(settings.get("show_code"))

        def wanted(tags: set[str]) -> bool:
            if tags & _REMOVED_CELL_TAGS:
                return False
            choices = ((LANGUAGE_TAGS, settings["language"]), (KIND_TAGS, settings["kind"]))
            return all(chosen in tags or not tags & group for group, chosen in choices)

        cells = [_with_final_outputs(cell) for cell in nb.cells if wanted(set(cell.metadata.get("tags", [])))]
        nb.cells = _without_idle_text(cells)
        nb.cells = _in_report_order(translating.prose(nb, settings["language"])["cells"], settings["language"])
        return nb, resources
