"""A paper's notebook run in this process, with other parameters or with its cells edited as a student would."""

from dataclasses import dataclass
from unittest import mock

import nbformat
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.layout_engine import ConstrainedLayoutEngine

from wellmath.files import shipped
from wellmath.language import speaking
from wellmath.report import writer


@dataclass
class Run:
    variables: dict
    shown: str
    summary: dict

    def __getitem__(self, name):
        return self.variables[name]


def cells_of(study):
    return nbformat.read(shipped.paper_notebook(study), 4).cells


def prose_of(study):
    return "\n\n".join(cell.source for cell in cells_of(study) if cell.cell_type == "markdown")


def run_lesson(study, edits=None, without_tag=None, **parameters):
    """`edits` maps text that stands once in the code to its replacement. `parameters` edit the parameters cell."""
    cells = [cell for cell in cells_of(study) if cell.cell_type == "code"]
    cells = [cell for cell in cells if without_tag not in cell.metadata.get("tags", [])]
    for old, new in (edits or {}).items():
        assert sum(cell.source.count(old) for cell in cells) == 1, old
        for cell in cells:
            cell.source = cell.source.replace(old, new)
    shown, summary, variables = [], {}, {}

    def display(data, marks):
        shown.append(data.get("text/markdown", ""))
        summary.update(marks.get("summary", {}))

    # Rendering the figures would take most of the time.
    with (
        speaking("en"),
        mock.patch.object(writer, "_display", display),
        mock.patch.object(FigureCanvasSVG, "print_svg"),
        mock.patch.object(ConstrainedLayoutEngine, "execute"),
    ):
        for cell in cells:
            exec(cell.source, variables)
            if "parameters" in cell.metadata.get("tags", []):
                variables |= parameters
    return Run(variables, "\n\n".join(shown), summary)
