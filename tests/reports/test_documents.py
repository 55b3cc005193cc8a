"""The five papers and the five memoranda, built for real in both languages."""

import json
import re
import zipfile

import docx
import nbformat
import openpyxl
import papermill.cli
import pytest
from pypdfium2 import PdfDocument

from tests.cases import LANGUAGES, NAMES, ROOT, command, design, paper
from tests.reports.reading import pages_of, squeezed, text_of
from wellmath.build.exporters import HtmlExporter, PdfExporter
from wellmath.files import shipped

each_study = pytest.mark.parametrize("study", NAMES)
each_language = pytest.mark.parametrize("language", LANGUAGES)
each_kind = pytest.mark.parametrize("kind", ["papers", "memos"])


@pytest.fixture
def built(shipped_reports):
    return shipped_reports


def without_link_back(page):
    """Only `wellmath reproduce` has an index to link to."""
    return re.sub(rb'<p class="back">.*</p>\n', b"", page.read_bytes())


def test_the_index_and_the_ledger_files(built):
    folder = built / "papers" / "en"
    links = re.findall(r'href="([^"#]+)"', (folder / "index.html").read_text("utf-8"))
    assert {f"{study}.{suffix}" for study in NAMES for suffix in ("html", "pdf", "ipynb")} <= set(links)
    assert all((folder / link).exists() for link in links if not link.startswith("https://doi.org/"))
    assert (folder / "reproduction.md").read_bytes() == (ROOT / "reports" / "reproduction.md").read_bytes()
    entries = json.loads((folder / "ledger.json").read_bytes())
    assert {tuple(entry) for entry in entries} == {
        ("study", "id", "label", "source", "unit", "printed", "computed", "status", "note")
    }
    assert {entry["study"] for entry in entries} == set(NAMES)


@each_kind
@each_language
@each_study
def test_no_code_no_raw_markup_and_no_long_numbers(built, kind, language, study):
    for suffix in ("html", "pdf", *["docx"] * (kind == "memos")):
        words = re.sub("[0-9a-f]{32,}", "", text_of(built / kind / language / f"{study}.{suffix}"))
        words = re.sub(r"(?<=\w)\*\*2", "", words)  # an exercise quotes the Python for a square
        assert not re.findall(
            r"\\[a-z]{3,}|\$|\*\*|&#|:::|\{\w+\}|import |\bnan\b|\bNone\b|\d[.,]\d{9,}|\d{10,}", words
        ), suffix


@each_kind
@each_study
def test_russian_reports_are_russian(built, kind, study):
    page = built / kind / "ru" / f"{study}.html"
    prose = page.with_name("prose.html")
    prose.write_text(re.sub(r"(?s)<(code|a)\b.*?</\1>", "", page.read_text("utf-8")), "utf-8")
    words = re.sub(r"doi:\S+|wellmath( \d\S+)?|\b\d\d\.\d\d\.\d{4}\b", "", text_of(prose))
    assert set(re.findall("[A-Za-z]*[a-z]{3,}", words)) <= {"Yartek"}
    assert not re.findall(r"\d\.\d", words), "decimal points"
    assert all(re.search(form, text_of(prose)) for form in (r"Таблица\s1\s– ", r"Рисунок\s1\s– ", "где "))
    outputs = [
        output for cell in nbformat.read(page.with_suffix(".ipynb"), 4).cells for output in cell.get("outputs", [])
    ]
    labels = " ".join(
        re.findall("<!-- (.*?) -->", "".join(output.get("data", {}).get("image/svg+xml", "") for output in outputs))
    )
    assert re.search("[а-я]", labels) and set(re.findall(r"[A-Za-z]*[a-z]{3,}|\d\.\d", labels)) <= {"Yartek"}
    assert not [output for output in outputs if output.output_type == "stream"], "a warning was printed"


@each_kind
@each_study
def test_pdf_pages_and_numbering(built, kind, study):
    file = built / kind / "en" / f"{study}.pdf"
    pages, texts = list(PdfDocument(file.read_bytes())), [squeezed(words) for words in pages_of(file)]
    title = squeezed(
        re.search("<title>(.*)</title>", (built / kind / "en" / f"{study}.html").read_text("utf-8"))[1].replace(
            "&#39;", "'"
        )
    )
    for number, (page, words) in enumerate(zip(pages, texts, strict=True), start=1):
        assert [round(side) for side in page.get_size()] == [595, 842]
        assert f"Page{number}of{len(pages)}" in words and title in words
    for word in ("Figure", "Table"):
        numbers = [int(number) for number in re.findall(rf"{word}(\d+)\.", "".join(texts))]
        assert numbers == list(range(1, len(numbers) + 1)) and len(numbers) >= 2


@each_kind
@each_language
@each_study
def test_page_one_has_the_question_a_picture_and_the_decision(built, kind, language, study):
    first = squeezed(pages_of(built / kind / language / f"{study}.pdf")[0])
    figure, claim, advice = {
        "en": ("Figure", "Thepaper.sclaim", "Recommendation"),
        "ru": ("Рисунок", "Чтоутверждаетстатья", "Рекомендация"),
    }[language]
    if kind == "papers":
        assert re.search(rf"{figure}1.*{claim}.*{figure}2", first) and ("doi:" in first or study == "energy-audit")
    else:
        assert re.search(rf"\?.*{figure}1.*{advice}.{{200}}", first)


def test_a_russian_papers_executed_notebook_has_russian_comments(built):
    cells = nbformat.read(built / "papers" / "ru" / "two-column-wells.ipynb", 4).cells
    (parameters,) = [cell.source for cell in cells if "parameters" in cell.metadata.get("tags", [])]
    assert 'language: str = "ru"  # Язык отчёта' in parameters


def test_the_index_and_the_summary_give_each_verdict(built):
    index = built / "papers" / "en" / "index.html"
    assert index.read_text("utf-8").count("<img") == len(NAMES)
    assert all(squeezed(str(paper(study).published.in_short)) in squeezed(text_of(index)) for study in NAMES)
    summary = text_of(built / "memos" / "en" / "summary.html")
    assert (summary.count("All checks pass"), len(re.findall(r"1 check of \d+ fails", summary))) == (5, 2)


@each_study
def test_a_memorandum_has_a_title_block_and_nothing_of_the_paper(built, study):
    memo, report = (text_of(built / kind / "en" / f"{study}.html") for kind in ("memos", "papers"))
    assert re.search(
        "(?s)Project.*Revision.*Prepared by.*Checked by.*Figure\\s1.*Recommendation.*Calculation.*Derivation of the "
        "equations.*Margin.*Inputs and assumptions.*invented",
        memo,
    )
    for words in ("Comparison with the paper", "Exercises", "The paper", "reproduced"):
        assert words in report and words not in memo
    assert not re.search("ЭЦВ|Yartek|10б|printed", memo)
    assert design(study).digest in memo
    assert bool(re.search(r"1 check of \d+ fails", memo)) == (study == "reagent-circulation")
    assert not re.search(r"eq\.\s\(?\d", memo), "its reader does not have the paper"
    assert ("Probability that each check passes" in memo) == bool(design(study).inputs.tolerances)


@each_language
@each_study
def test_docx_has_word_equations_and_png_figures(built, language, study):
    file = built / "memos" / language / f"{study}.docx"
    document = docx.Document(file)
    assert len(document.element.xpath("//m:oMath")) > 20 and round(document.sections[0].page_width.mm) == 210
    (numbered, *_) = (table for table in document.tables if table.cell(0, -1).text == "(1)")
    assert numbered.cell(0, 0)._tc.xpath(".//m:oMathPara")
    assert {name.rpartition(".")[2] for name in zipfile.ZipFile(file).namelist() if "media/" in name} == {"png"}


def test_xlsx_has_the_results_as_numbers(built):
    sheet = next(
        sheet
        for sheet in openpyxl.load_workbook(built / "memos" / "en" / "well-field.xlsx")
        if sheet["C2"].value == "Drawdown, m"
    )
    flows = {name: flow / 3600 for name, flow, *_ in sheet.iter_rows(min_row=3, values_only=True)}
    assert flows == pytest.approx(
        {name: well.flow for name, well in design("well-field").solve().results.wells.items()}
    )


def test_in_a_browser_maths_is_typeset_nothing_is_fetched_and_a_phone_needs_no_sideways_scroll(built, browser):
    page = browser.new_page(viewport={"width": 360, "height": 740})
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    for file in (
        built / kind / language / f"{study}.html"
        for kind in ("papers", "memos")
        for language in LANGUAGES
        for study in NAMES
    ):
        requests.clear()
        page.goto(file.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, file
        above, below = page.evaluate(
            "[...document.querySelector('mfrac').children].map(part => part.getBoundingClientRect().toJSON())"
        )
        assert above["bottom"] <= below["top"] and above["height"] > 0
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert (
            page.evaluate("[...document.querySelectorAll('nav a')].filter(a => document.querySelector(a.hash)).length")
            >= 6
        )


def test_source_date_epoch_is_the_pdfs_date(built, monkeypatch):
    file = built / "papers" / "en" / "energy-audit.pdf"
    assert PdfDocument(file.read_bytes()).get_metadata_value("CreationDate") == ""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    dated = PdfExporter().render(nbformat.read(file.with_suffix(".ipynb"), 4), file.stem)
    assert PdfDocument(dated).get_metadata_value("CreationDate") == "D:20231114221320Z"  # by `date -u -d @1700000000`


@pytest.mark.usefixtures("warm_kernels")
def test_plain_papermill_then_nbconvert_gives_the_same_page(built, tmp_path):
    """test_manual.py starts papermill from a shell."""
    executed = {study: tmp_path / f"{study}.ipynb" for study in NAMES}
    for study, file in executed.items():
        arguments = [
            shipped.paper_notebook(study),
            file,
            "-f",
            shipped.paper(study),
            "--no-request-save-on-cell-execute",
        ]
        papermill.cli.papermill(list(map(str, arguments)), standalone_mode=False)
        assert "jupyter.widget" not in file.read_text(encoding="utf-8")
    assert command("--to", "wellmath_html", *executed.values(), module="nbconvert").returncode == 0
    for study, file in executed.items():
        assert file.with_suffix(".html").read_bytes() == without_link_back(built / "papers" / "en" / f"{study}.html")


@pytest.mark.usefixtures("warm_kernels")
def test_the_english_notebook_and_its_russian_copy_give_the_same_russian_page(built, cli, tmp_path):
    assert cli("copy", tmp_path, "--lang", "ru")[0] == 0
    name = "reagent-circulation"
    for notebook, parameters in (
        (shipped.paper_notebook(name), {"language": "ru"}),
        (tmp_path / "notebooks" / "papers" / f"{name}.ipynb", {}),
    ):
        executed = papermill.execute_notebook(notebook, None, parameters, progress_bar=False)
        assert HtmlExporter().render(executed, name) == without_link_back(built / "papers" / "ru" / f"{name}.html")


@pytest.mark.parametrize("notebook", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_store_no_outputs_and_keep_their_cells_short(notebook):
    cells = nbformat.read(notebook, 4).cells
    assert not any(cell.get("outputs") for cell in cells)
    assert max(cell.source.count("\n") for cell in cells) < 32
