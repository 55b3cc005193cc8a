"""A student's notebook loses nothing, or says what it lost; and a build that goes wrong leaves the files whole."""

import base64
import html
import io
import pathlib
import re
import shutil
import sys
import zipfile
from contextlib import redirect_stderr

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell
from PIL import Image

import wellmath
from tests.cases import ROOT, THREE_WELLS
from tests.kernels.forked import forked_kernels
from tests.reports.reading import pages_of, squeezed, text_of
from wellmath.build import pandoc
from wellmath.build.exporters import HtmlExporter, PdfExporter
from wellmath.cli import main
from wellmath.files.writing import publish

NOTEBOOKS = ROOT / "tests" / "data" / "notebooks"
each_format = pytest.mark.parametrize("suffix", ["html", "pdf", "docx"])


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    arguments = ["run", *sorted(NOTEBOOKS.glob("*.ipynb")), "--format", "html,pdf,docx", "--out", folder]
    with forked_kernels(), redirect_stderr(io.StringIO()) as stream:
        status, said = main(list(map(str, arguments))), stream.getvalue()
    assert status == 3 and "exited in code cell 2" in said and "warning" not in said, said
    return folder


def test_an_early_exit_gives_no_report(built):
    assert not list(built.glob("exits-early*"))


@each_format
def test_what_is_kept(built, suffix):
    assert "Savedasreport.pdftoday" in squeezed(text_of(built / f"bold-then-dot.{suffix}"))
    assert len(re.findall(r"row \d+", text_of(built / f"many-outputs.{suffix}"))) == 5000
    assert "\\" not in text_of(built / f"long-equation.{suffix}")
    words = text_of(built / f"pasted-image-and-tables.{suffix}")
    assert words.count("45.06") == 2 and "IPython" not in words and all(f"{n}.567" in words for n in range(1234, 1250))


def test_pictures_and_mathematics(built):
    assert (built / "pasted-image-and-tables.html").read_text("utf-8").count("data:image/png") == 2
    assert b"<pic:pic" in zipfile.ZipFile(built / "pasted-image-and-tables.docx").read("word/document.xml")
    assert (built / "long-equation.html").read_text("utf-8").count("<math") == 4


def rendered(folder, *cells, exporter=HtmlExporter):
    warnings = []
    return exporter().render(new_notebook(cells=list(cells)), "mine", folder, warnings), " ".join(warnings)


def shows(data):
    return new_code_cell(outputs=[new_output("display_data", data)])


def test_pictures_come_only_from_the_notebooks_folder(tmp_path):
    (own := tmp_path / "own").mkdir()
    for name in ("own/мой рисунок.png", "outside.png"):
        shutil.copy(NOTEBOOKS / "sketch.png", tmp_path / name)
    near = (
        '![a](мой%20рисунок.png) ![b](<мой рисунок.png> "title") <img src="мой рисунок.png" width=9> `![c](code.png)`'
    )
    page, warnings = rendered(
        own, new_markdown_cell(near), new_markdown_cell("![](../outside.png) ![](https://example.invalid/a.png)")
    )
    assert page.count(b"data:image/png") == 3 and b"![c](code.png)" in page
    assert "outside.png" in warnings and "example.invalid" in warnings and "code.png" not in warnings


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_a_cells_picture_is_in_the_page_and_words_about_it_stay_words(kind, tmp_path):
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), kind)
    encoded = base64.b64encode(picture.getvalue()).decode()
    words = '<img src="figures/figure_0_0.png">'
    page = rendered(tmp_path, shows({f"image/{kind}": encoded}), new_markdown_cell(f"`{words}`"))[0].decode()
    assert re.findall(r'<img [^>]*src="([^"]*)"', page) == [f"data:image/{kind};base64,{encoded}"]
    assert words in html.unescape(page)


@pytest.mark.parametrize("rows", [1, 15, 150])
@pytest.mark.parametrize("frame", ["{}", "<figure>{}<figcaption>Mine</figcaption></figure>"])
def test_a_table_of_any_length_is_whole_in_the_pdf(rows, frame, tmp_path):
    table = "<table>" + "".join(f"<tr><td>row {row}</td><td>x</td></tr>" for row in range(rows)) + "</table>"
    (file := tmp_path / "a.pdf").write_bytes(
        rendered(tmp_path, new_markdown_cell(frame.format(table)), exporter=PdfExporter)[0]
    )
    pages = [re.findall(r"row (\d+)", page) for page in pages_of(file)]
    assert [int(row) for page in pages for row in page] == list(range(rows))
    assert max(map(len, pages)) < 60, "the rows ran off the page"


def test_a_pandas_table_with_two_levels_keeps_its_text_as_text(tmp_path):
    table = """<div><style scoped>.a {}</style><table><thead><tr><th></th><th colspan="2">flow</th></tr>
    <tr><th></th><th>min</th><th>max</th></tr></thead><tbody><tr><th>*W|1*</th><td>$1</td><td>$2 &lt;b&gt;</td></tr>
    </tbody></table><p>1 rows × 2 columns</p></div>"""
    page, warnings = rendered(tmp_path, shows({"text/html": table, "text/plain": "x"}))
    cells = re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", page.decode())
    assert cells == ["", "flow min", "flow max", "*W|1*", "$1", "$2 &lt;b&gt;"] and b"1 rows" in page and not warnings


def test_what_cannot_be_shown_is_named(tmp_path):
    cells = (
        new_markdown_cell("Well 中, as in \\[1\\]"),
        new_raw_cell("raw"),
        shows({"application/vnd.plotly.v1+json": {}}),
    )
    warnings = rendered(tmp_path, *cells, exporter=PdfExporter)[1]
    assert all(words in warnings for words in ("fonts lack 中", "raw cell", "plotly"))


@pytest.mark.usefixtures("warm_kernels")
def test_an_odd_title_and_a_long_name(cli, tmp_path):
    file = shutil.copy(THREE_WELLS, tmp_path / f"{'x' * 245}.yaml")
    assert (
        cli("run", file, "--set", "title=A\ufffeB", "--format", "html,pdf,docx,xlsx", "--out", tmp_path / "out")[0] == 0
    )
    file = shutil.copy(THREE_WELLS, tmp_path / f"{'y' * 252}.y")
    brief = tmp_path / "brief.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("inputs = None", metadata={"tags": ["parameters"]})]), brief)
    status, _, errors = cli("run", file, "--notebook", brief, "--out", tmp_path / "none", "--format", "html")
    assert status == 2 and "cannot be written" in errors and not list((tmp_path / "none").rglob("*.*l"))


def test_a_start_up_file_does_not_reach_the_kernel(cli, tmp_path, monkeypatch):
    (tmp_path / "start.py").write_text("STARTED = 1", "utf-8")
    monkeypatch.setenv("PYTHONSTARTUP", str(tmp_path / "start.py"))
    nbformat.write(new_notebook(cells=[new_code_cell("assert 'STARTED' not in dir()")]), tmp_path / "a.ipynb")
    assert cli("run", tmp_path / "a.ipynb", "--format", "html", "--out", tmp_path)[0] == 0


def test_a_file_held_open_leaves_all_as_they_were(tmp_path, monkeypatch):
    files = {tmp_path / f"a.{suffix}": b"new" for suffix in ("html", "pdf", "docx")}
    for suffix in ("html", "docx"):
        (tmp_path / f"a.{suffix}").write_bytes(b"old")
    replace = pathlib.Path.replace

    def as_on_windows(source, target):
        if target.suffix == ".docx":
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(pathlib.Path, "replace", as_on_windows)
    with pytest.raises(wellmath.InputError, match=r"a\.docx.*close it"):
        publish(files)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"a.html": b"old", "a.docx": b"old"}


@pytest.mark.skipif(sys.platform == "win32", reason="a symbolic link")
def test_a_pandoc_that_cannot_run(tmp_path, monkeypatch, request):
    request.addfinalizer(pandoc.program.cache_clear)
    pandoc.program.cache_clear()
    real = pandoc.BUNDLED
    (tmp_path / "intel").write_bytes(b"\xcf\xfa\xed\xfe")
    (tmp_path / "intel").chmod(0o755)
    monkeypatch.setattr(pandoc, "BUNDLED", tmp_path / "intel")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(pandoc.platform, "system", lambda: "Darwin")
    monkeypatch.setattr(pandoc.platform, "machine", lambda: "arm64")
    with pytest.raises(wellmath.WellmathError, match="Rosetta"):
        rendered(tmp_path, new_markdown_cell("a"))
    (tmp_path / "pandoc").symlink_to(real)
    assert b"<p>a</p>" in rendered(tmp_path, new_markdown_cell("a"))[0]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_examples_in_the_help_use_the_quotes_that_cmd_knows(language, cli, capsys):
    with pytest.raises(SystemExit):
        cli("sweep", "--help", "--lang", language)
    assert set(re.findall(r"(.)inputs\.", capsys.readouterr().out)) == {'"'}
