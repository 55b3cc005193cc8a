"""Whatever a user types in a title or a name appears as typed."""

import html
import re

import docx
import nbformat
import openpyxl
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from pypdfium2 import PdfDocument

from tests.cases import changed, saved, three_wells
from tests.kernels.forked import forked_kernels
from tests.reports.reading import squeezed, text_of
from wellmath.build.exporters import EXPORTERS
from wellmath.build.overview import of_a_run
from wellmath.cli import main
from wellmath.report import Report, writer
from wellmath.report.tables import column
from wellmath.text import Text

TITLE = """<b>T</b> $x^2$ #set @ref *a* _b_ | \\n "q" 'r' ![i](pic.png) `c` {flow} &amp; -- -1 ... // ~ [x]"""
NAMES = ["=1+1", "<i>$a$|\\", "- #x @y *z*"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    names = {f"wells__{index}__name": name for index, name in enumerate(NAMES)}
    case = changed(
        three_wells(),
        **names,
        document={"project": TITLE, "site": "1. + x", "number": "= 5"},
        assumptions=[{"note": TITLE}],
    )
    file = saved(case.data | {"title": TITLE}, folder / "a {b} $c.yaml")
    with forked_kernels():
        assert main(["run", str(file), "--out", str(folder), "--format", "html,pdf,docx,xlsx,ipynb"]) == 0
    return file


@pytest.mark.parametrize("suffix", [".html", ".pdf", ".docx", ".xlsx"])
def test_it_appears_literally(built, suffix):
    words = squeezed(text_of(built.with_suffix(suffix)))
    assert words.count(squeezed(TITLE)) >= (1 if suffix == ".xlsx" else 3)
    for typed in [*NAMES, *["1. + x", "= 5"] * (suffix != ".xlsx")]:
        assert squeezed(typed) in words


def test_it_does_not_become_markup_or_a_formula(built):
    page = built.with_suffix(".html").read_text("utf-8")
    assert "<b>T" not in page and "<i>" not in page and 'src="pic' not in page
    assert html.unescape(re.search("<title>(.*)</title>", page)[1]) == TITLE
    assert docx.Document(built.with_suffix(".docx")).paragraphs[0].text == TITLE
    cells = [cell for sheet in openpyxl.load_workbook(built.with_suffix(".xlsx")) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_figures_show_it_literally(built):
    """matplotlib notes each text in the SVG, and draws a dollar sign only if it did not read it as mathematics."""
    outputs = [
        output for cell in nbformat.read(built.with_suffix(".ipynb"), 4).cells for output in cell.get("outputs", [])
    ]
    network_map = next(svg for output in outputs if "dividing node" in (svg := output.data.get("image/svg+xml", "")))
    assert set(NAMES) <= {html.unescape(label) for label in re.findall("<!-- (.*?) -->", network_map)}
    assert "Oblique-44" not in network_map and "DejaVuSans-7" in network_map


SEPARATORS = "\u2028\u2029\x85\x0b\x0c\x1c\x1d\x1e"


def broken(separators):
    return "".join(f"a{one}= b{one}# c{one}- d " for one in separators).strip()


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx", "xlsx"])
def test_a_line_separator_starts_no_markup(suffix, tmp_path, monkeypatch):
    """The words go straight to a report, so that the test holds whatever the reader of files does to them."""
    typed, shown = broken(SEPARATORS + "\n\r"), []
    monkeypatch.setattr(
        writer,
        "_display",
        lambda data, marks: shown.append(new_output("display_data", data, metadata={"wellmath": marks})),
    )
    report, words = Report(three_wells()), Text("{words}", words=typed)
    report.heading(words, 1)
    report.say(words)
    report.table(words, [column("A"), column("B")], [[typed, 1], [typed, 2]])
    with report.figure(words) as figure:
        figure.text(0, 0, broken(SEPARATORS))
    shown.append(new_output("stream", text=broken(SEPARATORS)))
    shown.append(new_output("display_data", {"text/markdown": broken(SEPARATORS)}))
    cells = [new_code_cell(outputs=shown), new_markdown_cell(broken([*SEPARATORS, "&#8232;"]))]
    file = tmp_path / f"a.{suffix}"
    file.write_bytes(EXPORTERS[suffix]().render(new_notebook(cells=cells), "a"))
    found = text_of(file)
    assert squeezed(found).count(squeezed(broken(SEPARATORS))) >= (4 if suffix == "xlsx" else 9)
    assert not set(found) & set(SEPARATORS)
    if suffix == "pdf":
        assert not list(PdfDocument(file.read_bytes()).get_toc())


def test_a_line_separator_stays_in_its_row_of_the_summary():
    name = broken(SEPARATORS + "\n")
    summary = of_a_run({name: None, "b": {"kind": "memo", "failed": [name]}}, ["html"], "en").decode()
    assert summary.count("<tr") == 3 and summary.count(broken(" " * 9)) == 2
