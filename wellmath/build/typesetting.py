"""Markdown and its figures to HTML, PDF and DOCX, with the pandoc and the Typst that pip installs."""

import base64
import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import typst

from wellmath.build import pandoc
from wellmath.build.printable import printable
from wellmath.errors import BuildError, InputError
from wellmath.language import tr
from wellmath.report.markup import escape
from wellmath.text import Text

TEMPLATES = Path(__file__).parent / "templates"
# For what the package itself writes; a notebook's cells are read by `gfm`.
# Raw HTML and TeX, smart quotes and citations stay off, so that text stays text.
READER = (
    "markdown_strict-raw_html+pipe_tables+table_captions+tex_math_dollars+implicit_figures+fenced_divs"
    "+backtick_code_blocks+all_symbols_escapable+intraword_underscores+space_in_atx_header"
)
_BAD_TEX = "Could not convert TeX math"
_MEDIA = {".svg": b"svg+xml", ".png": b"png", ".jpg": b"jpeg", ".jpeg": b"jpeg"}
WORDS = {
    "figure": Text("Figure"),
    "table": Text("Table"),
    "contents": Text("Contents"),
    "appendix": Text("Appendix"),
    "letters": Text("ABCDEFGH"),
    "page": Text("Page"),
    "of": Text("of"),
}
# Apart from the others, because pandoc would copy them into a DOCX as its properties.
_HTML_WORDS = {"code": Text("Code"), "index": Text("Back to the list of papers")}


def source_date() -> int | None:
    """SOURCE_DATE_EPOCH, the only date that a report's file ever carries."""
    typed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if typed and not (typed.isascii() and typed.isdigit() and len(typed) < 12):
        raise InputError(tr("SOURCE_DATE_EPOCH: expected a whole number of seconds; got '{typed}'", typed=typed))
    return int(typed) if typed else None


def _compiles(code: str, **options: Any) -> bool:
    try:
        typst.compile(code.encode(), ignore_system_fonts=True, **options)
    except typst.TypstError:
        return False
    return True


@cache
def _has_glyph(letter: str) -> bool:
    """Return whether the PDF's fonts have a character. Typst reports a missing one only when asked for PDF/A."""
    if re.match(r"[\s\x00-\u017f\u0400-\u045f]", letter):
        return True
    return _compiles(f"#set document(date: datetime(year: 2000, month: 1, day: 1))\n{letter}", pdf_standards="a-2b")


def _tried(folder: Path) -> list[dict[str, Any]]:
    """What cells.lua found when it checked the formulas."""
    return list(json.loads((folder / "tried.json").read_bytes()))


@dataclass(frozen=True)
class Manuscript:
    """`fragments` and `formulas` are an `Embedder`'s, and `listings` is the HTML of the code cells. If `lenient`, TeX
    that cannot be typeset is shown as its source, with a warning; otherwise it is an error.
    """

    markdown: str
    language: str = "en"
    default_title: str = "wellmath"
    figures: Mapping[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    fragments: Sequence[str] = ()
    formulas: Sequence[Mapping[str, Any]] = ()
    lenient: bool = False
    listings: Sequence[str] = ()

    @contextmanager
    def _folder(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix="wellmath-") as name:
            folder = Path(name)
            (folder / "figures").mkdir()
            # On Windows pandoc opens a filter through the ANSI code page, so it gets only relative, ASCII names.
            for template in TEMPLATES.iterdir():
                shutil.copyfile(template, folder / template.name.replace("report.typ", "template.typ"))
            for path, content in self.figures.items():
                if path.endswith(".svg"):  # matplotlib copies each label into a comment, and XML forbids these
                    content = re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b" ", content)
                (folder / "figures" / Path(path).name).write_bytes(content)
            yield folder

    def _run(self, folder: Path, options: Sequence[str], checking: bool, refused: Collection[str]) -> tuple[bytes, str]:
        # In files, since a command line cannot carry Russian under every locale.
        words = {f"word-{key}": wording.render(self.language) for key, wording in WORDS.items()}
        words["default-title"] = escape(printable(self.default_title))
        cells = {"fragments": self.fragments, "formulas": self.formulas, "listings": self.listings}
        check = {"checking": checking, "refused": dict.fromkeys(refused, True)}
        for name, content in (("words.json", words), ("cells.json", cells | check)):
            (folder / name).write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
        command = [pandoc.program(), *pandoc.MEMORY, f"--from={READER}", "--output=-", "--standalone"]
        command += ["--eol=lf", "--wrap=none"]
        command += ["--columns=1000000", "--data-dir=.", "--lua-filter=cells.lua", "--lua-filter=report.lua"]
        command += ["--metadata-file=words.json", f"--metadata=lang={self.language}", *options]
        settings = {"SOURCE_DATE_EPOCH": str(source_date() or 0), "LC_ALL": "C.UTF-8"}
        done = subprocess.run(
            command, input=printable(self.markdown).encode(), cwd=folder, capture_output=True, env=os.environ | settings
        )
        complaints = done.stderr.decode(errors="replace").strip()
        if done.returncode or (_BAD_TEX in complaints and not self.lenient):
            raise BuildError(tr("pandoc could not typeset the report: {complaints}", complaints=complaints[:600]))
        return done.stdout, complaints

    def _pandoc(self, folder: Path, writer: str, *options: str, refused: Collection[str] = ()) -> bytes:
        """Formulas are tried one by one only when some are known to fail, since that is slow."""
        options = (f"--to={writer}", *options)
        if not refused:
            written, complaints = self._run(folder, options, False, ())
            if _BAD_TEX not in complaints:
                return written
        written, _ = self._run(folder, options, True, refused)
        for formula in _tried(folder):
            if not formula["typst"]:
                source = " ".join(formula["source"].split())[:80]
                self.warnings.append(tr("the formula {source} cannot be typeset, and is shown as typed", source=source))
        return written

    def html(self, contents: bool = True, index: str = "") -> bytes:
        """Return the report as one self-contained page.

        Parameters
        ----------
        contents
            Whether the page has a table of contents.
        index
            The relative path of a page to link back to, at the top. If it is empty, there is no link.
        """
        options = ["--template", "report.html", "--mathml", "--metadata-file=html-words.json"]
        if contents:
            options += ["--toc", "--toc-depth=1"]
        if index:
            options.append(f"--variable=index:{quote(index)}")
        words = {f"word-{key}": wording.render(self.language) for key, wording in _HTML_WORDS.items()}
        with self._folder() as folder:
            (folder / "html-words.json").write_text(json.dumps(words, ensure_ascii=False), encoding="utf-8")
            return _with_figures(self._pandoc(folder, "html5", *options), folder)

    def _compiled(self, folder: Path, refused: Collection[str] = ()) -> bytes:
        source = folder / "report.typ"
        source.write_bytes(self._pandoc(folder, "typst-smart", "--template", "template.typ", refused=refused))
        if source_date() is None:
            source.write_bytes(b"#set document(date: none)\n" + source.read_bytes())
        missing = [letter for letter in sorted(set(source.read_text("utf-8"))) if not _has_glyph(letter)]
        if missing:
            self.warnings.append(
                tr("the PDF's fonts lack {letters}; HTML and DOCX show them", letters=" ".join(missing[:20]))
            )
        return _typst(source, timestamp=source_date())

    def _refused_by_typst(self, folder: Path) -> set[str]:
        """The formulas that pandoc turns into code that Typst does not take."""
        self._run(folder, ["--to=typst"], True, ())
        codes = {formula["source"]: formula["typst"] for formula in _tried(folder) if formula["typst"]}
        return {source for source, code in codes.items() if not _compiles(code)}

    def pdf(self) -> bytes:
        """Return the report as a PDF. If `lenient`, the formulas that Typst refuses are shown as typed."""
        with self._folder() as folder:
            try:
                return self._compiled(folder)
            except BuildError:
                refused = self._refused_by_typst(folder) if self.lenient else None
                if not refused:
                    raise
            return self._compiled(folder, refused)

    def docx(self) -> bytes:
        """Return the report as a Word document, with its drawings converted to PNG."""
        from wellmath.build.word import restyled

        with self._folder() as folder:
            for drawing in folder.glob("figures/*.svg"):
                page = folder / "figure.typ"
                page.write_text(
                    f'#set page(width: auto, height: auto, margin: 0pt)\n#image("figures/{drawing.name}")', "utf-8"
                )
                drawing.with_name(f"{drawing.name}.png").write_bytes(_typst(page, format="png", ppi=200))
            return restyled(self._pandoc(folder, "docx"), self.language)


def _with_figures(page: bytes, folder: Path) -> bytes:
    """Pandoc's own --embed-resources would read the whole page and every drawing again."""

    def embedded(image: re.Match[bytes]) -> bytes:
        file = folder / image[1].decode()
        if file.suffix not in _MEDIA or not file.is_file():
            return image[0]
        return b'<img role="img" src="data:image/%s;base64,%s"' % (
            _MEDIA[file.suffix],
            base64.b64encode(file.read_bytes()),
        )

    return re.sub(rb'<img src="(figures/[\w.-]+)"', embedded, page)


def _typst(source: Path, **options: Any) -> bytes:
    try:
        # The system's fonts would make the result depend on the machine.
        compiled: Any = typst.compile(str(source), root=str(source.parent), ignore_system_fonts=True, **options)
    except typst.TypstError as error:
        raise BuildError(tr("Typst could not typeset the report: {error}", error=error)) from None
    return bytes(compiled)
