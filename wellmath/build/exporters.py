"""Exporters for nbconvert, registered by entry point so that JupyterLab's export menu has them."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import BytecodeCache
from nbconvert.exporters import Exporter, MarkdownExporter
from nbconvert.preprocessors import ExtractOutputPreprocessor
from nbformat import NotebookNode
from traitlets import default
from traitlets.config import Config

from wellmath.build.embedding import SHOWN, Embedder
from wellmath.build.listings import Listings
from wellmath.build.selection import SelectCells, outputs
from wellmath.build.typesetting import TEMPLATES, Manuscript
from wellmath.report.markup import TABLE_DATA, escape

__all__ = ["DocxExporter", "HtmlExporter", "PdfExporter", "XlsxExporter"]

_FIGURES = "figures/figure_{cell_index}_{index}{extension}"
_PRIORITY = [*SHOWN, "text/plain"]


class _CompiledTemplates(BytecodeCache):
    """Each report has an exporter of its own, which would compile nbconvert's templates again."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Any) -> None:
        kept = self._kept.get(bucket.key)
        if kept:
            bucket.bytecode_from_string(kept)

    def dump_bytecode(self, bucket: Any) -> None:
        self._kept[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _CompiledTemplates()


def manuscript(notebook: NotebookNode, name: str, folder: Path | None, warnings: list[str]) -> Manuscript:
    """Return the notebook as Markdown, with its code apart. A user's nbconvert settings are not applied."""
    exporter = MarkdownExporter(
        Config({"NbConvertBase": {"display_data_priority": _PRIORITY}}),
        raw_template=(TEMPLATES / "report.md.j2").read_text(encoding="utf-8"),
        default_preprocessors=[],
        optimistic_validation=True,
        filters={"escape_markdown": escape},
    )
    exporter.environment.bytecode_cache = _COMPILED
    exporter.register_preprocessor(SelectCells(), enabled=True)
    embedder = Embedder(folder, warnings)
    exporter.register_preprocessor(partial(embedder.preprocess), enabled=True)
    listings = Listings()
    exporter.register_preprocessor(partial(listings.preprocess), enabled=True)
    exporter.register_preprocessor(ExtractOutputPreprocessor(output_filename_template=_FIGURES), enabled=True)
    markdown, resources = exporter.from_notebook_node(notebook, {"outputs": {}})
    figures = resources["outputs"] | embedder.pictures.files
    return Manuscript(
        markdown,
        resources["language"],
        name,
        figures,
        warnings,
        embedder.fragments,
        embedder.formulas,
        lenient=True,
        listings=listings.html,
    )


class _ReportExporter(Exporter):
    suffix = ""

    @default("file_extension")
    def _file_extension(self) -> str:
        return self.suffix

    def render(
        self, notebook: NotebookNode, name: str, folder: Path | None = None, warnings: list[str] | None = None
    ) -> bytes:
        """Return an executed notebook as the content of a report's file.

        Parameters
        ----------
        notebook : NotebookNode
            The notebook with its outputs.
        name : str
            The report's name.
        folder : pathlib.Path, optional
            The notebook's folder, in which its linked pictures are looked for.
        warnings : list of str, optional
            Receives a message about anything that cannot be shown.

        Returns
        -------
        bytes
            The file's content.
        """
        text = manuscript(notebook, name, folder, [] if warnings is None else warnings)
        return bytes(getattr(text, self.suffix[1:])())

    def from_notebook_node(self, nb: NotebookNode, resources: Any = None, **options: Any) -> Any:
        """Export a notebook on behalf of nbconvert, and log what cannot be shown.

        Parameters
        ----------
        nb : NotebookNode
            The notebook with its outputs.
        resources : dict, optional
            nbconvert's resources, whose metadata give the notebook's name and folder.
        **options
            Ignored.

        Returns
        -------
        content : bytes
            The file's content.
        resources : dict
            The resources, with the file's extension added.
        """
        resources = self._init_resources(resources)
        resources["output_extension"] = self.suffix
        about = resources["metadata"]
        warnings: list[str] = []
        content = self.render(nb, about.get("name") or "wellmath", Path(about.get("path") or "."), warnings)
        for words in dict.fromkeys(warnings):
            self.log.warning(words)
        return content, resources


class HtmlExporter(_ReportExporter):
    """Exports a notebook as a report in one HTML file, which needs no network."""

    suffix = ".html"
    output_mimetype = "text/html"
    export_from_notebook = "wellmath HTML"


class PdfExporter(_ReportExporter):
    """Exports a notebook as a PDF report, typeset by Typst without TeX."""

    suffix = ".pdf"
    output_mimetype = "application/pdf"
    export_from_notebook = "wellmath PDF"


class DocxExporter(_ReportExporter):
    """Exports a notebook as a report for Word."""

    suffix = ".docx"
    export_from_notebook = "wellmath DOCX"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


class XlsxExporter(_ReportExporter):
    """Exports the tables of a notebook's report as an Excel workbook."""

    suffix = ".xlsx"
    export_from_notebook = "wellmath XLSX"
    output_mimetype = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

    def render(
        self, notebook: NotebookNode, name: str, folder: Path | None = None, warnings: list[str] | None = None
    ) -> bytes:
        """Return the tables of an executed notebook as the content of an XLSX file.

        Parameters
        ----------
        notebook : NotebookNode
            The notebook with its outputs.
        name, folder, warnings
            Not used. The other exporters take them.

        Returns
        -------
        bytes
            The file's content.
        """
        from wellmath.build.workbook import workbook

        selected, resources = SelectCells().preprocess(NotebookNode(notebook), {})
        tables = [output.data[TABLE_DATA] for output in outputs(selected) if TABLE_DATA in output.get("data", {})]
        return workbook(tables, resources["language"])


EXPORTERS = {"html": HtmlExporter, "pdf": PdfExporter, "docx": DocxExporter, "xlsx": XlsxExporter}


def rendered(
    notebook: NotebookNode, suffixes: Sequence[str], name: str, folder: Path, warnings: list[str], index: str = ""
) -> dict[str, bytes]:
    """Return the report's content in each format. The HTML links back to the page `index`, if one is named."""
    contents = {"xlsx": XlsxExporter().render(notebook, name)} if "xlsx" in suffixes else {}
    typeset = [suffix for suffix in suffixes if suffix in EXPORTERS and suffix not in contents]
    if typeset:
        text = manuscript(notebook, name, folder, warnings)
        for suffix in typeset:
            contents[suffix] = text.html(index=index) if suffix == "html" else bytes(getattr(text, suffix)())
    return contents
