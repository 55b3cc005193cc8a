"""nbconvert exporters, registered by entry point so that JupyterLab's export menu has them."""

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
        if kept := self._kept.get(bucket.key):
            bucket.bytecode_from_string(kept)

    def dump_bytecode(self, bucket: Any) -> None:
        self._kept[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _CompiledTemplates()


def manuscript(notebook: NotebookNode, name: str, folder: Path | None, warnings: list[str]) -> Manuscript:
    """The notebook as Markdown, its code apart. A user's nbconvert settings are for the stock exporters only."""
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
    markdown, found = exporter.from_notebook_node(notebook, {"outputs": {}})
    figures = found["outputs"] | embedder.pictures.files
    return Manuscript(
        markdown,
        found["language"],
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
        """`folder` is the notebook's own. What cannot be shown is added to `warnings`."""
        text = manuscript(notebook, name, folder, [] if warnings is None else warnings)
        return bytes(getattr(text, self.suffix[1:])())

    def from_notebook_node(self, nb: NotebookNode, resources: Any = None, **options: Any) -> Any:
        resources = self._init_resources(resources)
        resources["output_extension"] = self.suffix
        about, warnings = resources["metadata"], list[str]()
        content = self.render(nb, about.get("name") or "wellmath", Path(about.get("path") or "."), warnings)
        for words in dict.fromkeys(warnings):
            self.log.warning(words)
        return content, resources


class HtmlExporter(_ReportExporter):
    suffix, output_mimetype, export_from_notebook = ".html", "text/html", "wellmath HTML"


class PdfExporter(_ReportExporter):
    suffix, output_mimetype, export_from_notebook = ".pdf", "application/pdf", "wellmath PDF"


class DocxExporter(_ReportExporter):
    suffix, export_from_notebook = ".docx", "wellmath DOCX"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


class XlsxExporter(_ReportExporter):
    suffix, export_from_notebook = ".xlsx", "wellmath XLSX"
    output_mimetype = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

    def render(
        self, notebook: NotebookNode, name: str, folder: Path | None = None, warnings: list[str] | None = None
    ) -> bytes:
        from wellmath.build.workbook import workbook

        selected, found = SelectCells().preprocess(NotebookNode(notebook), {})
        tables = [output.data[TABLE_DATA] for output in outputs(selected) if TABLE_DATA in output.get("data", {})]
        return workbook(tables, found["language"])


EXPORTERS = {"html": HtmlExporter, "pdf": PdfExporter, "docx": DocxExporter, "xlsx": XlsxExporter}


def rendered(
    notebook: NotebookNode, suffixes: Sequence[str], name: str, folder: Path, warnings: list[str], index: str = ""
) -> dict[str, bytes]:
    """In several formats, which share one manuscript. The HTML links back to the page `index`, if one is named."""
    found = {"xlsx": XlsxExporter().render(notebook, name)} if "xlsx" in suffixes else {}
    if typeset := [suffix for suffix in suffixes if suffix in EXPORTERS and suffix not in found]:
        text = manuscript(notebook, name, folder, warnings)
        for suffix in typeset:
            found[suffix] = text.html(index=index) if suffix == "html" else bytes(getattr(text, suffix)())
    return found
