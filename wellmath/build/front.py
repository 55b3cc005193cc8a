"""Moving the cells tagged `front` to page one: a notebook reaches its verdict last, and a report opens with it."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from wellmath.build import gfm
from wellmath.report.markup import METADATA

# A cell as the cells before its first section heading, and the cells from that heading on.
Halves = tuple[list[NotebookNode], list[NotebookNode]]


def _split_text_cell(cell: NotebookNode) -> Halves | None:
    opening, section = gfm.split_at_section(cell.source)
    if not section:
        return None
    if not opening.strip():
        return [], [cell]
    rest = new_markdown_cell(section)
    rest.attachments = cell.get("attachments", {})
    return [NotebookNode(cell, source=opening)], [rest]


def _split_code_cell(cell: NotebookNode) -> Halves | None:
    """The code stays with the outputs that come first."""
    for position, output in enumerate(cell.outputs):
        if output.get("metadata", {}).get(METADATA, {}).get("screen_only"):
            continue
        opening, section = gfm.split_at_section(output.get("data", {}).get("text/markdown", ""))
        if not section:
            continue
        earlier, later = cell.outputs[:position], cell.outputs[position:]
        if opening.strip():
            earlier.append(NotebookNode(output, data=NotebookNode({"text/markdown": opening})))
            later[0] = NotebookNode(output, data=NotebookNode(output.data | {"text/markdown": section}))
        if not earlier:
            return [], [cell]
        rest = new_code_cell()
        rest.outputs = later
        return [NotebookNode(cell, outputs=earlier)], [rest]
    return None


def with_front_first(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Move the cells tagged `front` to just before the first second-level heading of the other cells.

    Parameters
    ----------
    cells
        The body of a report, without its appendices. The cells are not changed.

    Returns
    -------
    list of NotebookNode
        The cells in the report's order. A cell that has the heading in its middle is split there. If there is no such
        heading, nothing is moved.
    """
    front = [cell for cell in cells if "front" in cell.metadata.get("tags", [])]
    if not front:
        return cells
    others = [cell for cell in cells if "front" not in cell.metadata.get("tags", [])]
    for position, cell in enumerate(others):
        if cell.cell_type == "raw":
            continue
        halves = _split_code_cell(cell) if cell.cell_type == "code" else _split_text_cell(cell)
        if halves:
            before, after = halves
            return [*others[:position], *before, *front, *after, *others[position + 1 :]]
    return cells
