"""The index, the comparison with the papers, and the links between them and the reports."""

from dataclasses import replace

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_notebook

from tests.cases import paper
from tests.reports.cells import code, text
from tests.reports.reading import squeezed, text_of
from wellmath.build.exporters import rendered
from wellmath.build.jobs import Job, build
from wellmath.build.overview import overview
from wellmath.report.ledger.rows import RULE

SUMMARY = {
    "title": "Wells &#42;1&#42;",
    "source": "a journal",
    "verdict": "The example holds.",
    "picture": '<svg xmlns="http://www.w3.org/2000/svg"/>',
    "ledger": {
        "entries": [],
        "verdict": "The conclusion stands.",
        "tally": "One number agrees.",
        "table": "| Quantity | Printed |\n|---|--:|\n| Flow &#60;b&#62; | 1.5 |",
    },
}


def body_of(content):
    return BeautifulSoup(content, "html.parser").body


def test_only_the_html_report_links_back_to_the_index(tmp_path):
    notebook = new_notebook(cells=[text("# Title\n\nWords")])
    formats = ["html", "pdf", "docx"]
    plain = rendered(notebook, formats, "report", tmp_path, [])
    linked = rendered(notebook, formats, "report", tmp_path, [], "index.html")
    assert body_of(linked["html"]).find(True).a["href"] == "index.html"
    assert not body_of(plain["html"]).a
    assert linked["pdf"] == plain["pdf"]
    (tmp_path / "report.docx").write_bytes(linked["docx"])
    assert squeezed(text_of(tmp_path / "report.docx")) == "TitleWords"


def test_the_index_and_the_comparison_link_to_each_other(tmp_path):
    files = overview({"wells": SUMMARY}, "en", tmp_path)
    links = {link["href"] for link in body_of(files[tmp_path / "index.html"]).select("a")}
    assert {"reproduction.html", "ledger.json", "wells.html"} <= links
    comparison = body_of(files[tmp_path / "reproduction.html"])
    assert comparison.a["href"] == "index.html"
    assert [cell.get_text() for cell in comparison.select("td")] == ["Flow <b>", "1.5"]
    assert RULE.render("en").replace("*", "").split()[:12] == comparison.main.select("p")[1].get_text().split()[:12]
    for words in ("model-labelled", "The conclusion stands. One number agrees."):
        assert words in comparison.get_text() and words in files[tmp_path / "reproduction.md"].decode()


def was_up_to_date(job):
    said = []
    [summary] = build([job], workers=1, timeout=120, force=False, say=said.append)
    assert isinstance(summary, dict), summary
    return said == [f"{job.name}: up to date"]


def test_a_papers_notebook_is_rebuilt_only_when_something_changed(warm_kernels, tmp_path):
    lesson = tmp_path / "lesson.ipynb"
    nbformat.write(new_notebook(cells=[code(source="inputs = {}", tags=["parameters"]), text("Words")]), lesson)
    study = paper("energy-audit").declared
    with_lesson = replace(study, paper=replace(study.paper, notebook=lesson))
    job = Job("lesson", "lesson", lesson, {"inputs": {"flow": 1}}, tmp_path / "out", ["html"], study=with_lesson)
    assert [was_up_to_date(job), was_up_to_date(job)] == [False, True]

    linked = replace(job, index="index.html")
    assert [was_up_to_date(linked), was_up_to_date(linked)] == [False, True]
    assert body_of(job.files[0].read_bytes()).a["href"] == "index.html"

    without_lesson = replace(study, paper=replace(study.paper, notebook=None))
    assert not was_up_to_date(replace(linked, study=without_lesson))
