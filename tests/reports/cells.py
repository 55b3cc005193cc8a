"""Small executed notebooks, made without a kernel."""

import copy

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from wellmath.build.exporters import EXPORTERS
from wellmath.report.markup import METADATA


def shown(markdown, **marks):
    return new_output("display_data", {"text/markdown": markdown}, metadata={METADATA: marks})


def drawing(name, **marks):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" id="{name}"/>'
    return new_output("display_data", {"image/svg+xml": svg}, metadata={METADATA: marks})


def printed(words, name="stdout"):
    return new_output("stream", name=name, text=words)


def code(*outputs, tags=(), source=""):
    return new_code_cell(source, outputs=list(outputs), metadata={"tags": list(tags)})


def text(source, tags=()):
    return new_markdown_cell(source, metadata={"tags": list(tags)})


def exported(folder, *cells, suffix="html", metadata=None):
    notebook = new_notebook(cells=list(cells), metadata=metadata or {})
    before = copy.deepcopy(notebook)
    file = folder / f"report.{suffix}"
    file.write_bytes(EXPORTERS[suffix]().render(notebook, "report"))
    assert notebook == before, "the notebook is saved after the export, and must be as it was"
    return file
