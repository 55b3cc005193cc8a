"""The code that the reader of an HTML report can unfold."""

import pytest
from bs4 import BeautifulSoup

from tests.reports.cells import code, exported, printed, shown, text
from tests.reports.reading import text_of
from wellmath.files import translating


def opening(language="en", show_code=True):
    return code(shown("# Title", summary={"language": language, "show_code": show_code}))


def main_of(file):
    return BeautifulSoup(file.read_text("utf-8"), "html.parser").main


def layout(file):
    """Each fold as the list of its cells' sources, and each other block as its text."""
    blocks = []
    for block in main_of(file).find_all(recursive=False):
        if block.name == "details":
            blocks.append([listing.get_text() for listing in block.select("pre")])
        else:
            blocks.append(block.get_text().strip())
    return blocks


def test_code_stands_folded_before_its_outputs_and_silent_cells_share_a_fold(tmp_path):
    cells = [code(source="a = 1"), code(printed("warning", "stderr"), source="b = 2"), code(source=" \n")]
    cells += [code(printed("3"), source="print(a + b)"), code(source="c = 4"), text("Words"), code(source="d = 5")]
    file = exported(tmp_path, opening(), *cells)
    assert layout(file) == [["a = 1", "b = 2", "print(a + b)"], "3", ["c = 4"], "Words", ["d = 5"]]
    assert {summary.get_text() for summary in main_of(file).select("details > summary")} == {"Code"}
    assert not main_of(file).select("details[open], script")


def test_the_title_and_the_citation_do_not_divide_a_fold(tmp_path):
    title = shown("# Title", summary={"show_code": True})
    cells = [code(title, shown("Source", style="citation"), source="a = 1"), code(shown("Result"), source="b = 2")]
    assert layout(exported(tmp_path, *cells)) == ["Source", ["a = 1", "b = 2"], "Result"]


def test_code_stays_text(tmp_path):
    source = 'if a < b & c:\n\tx = "</code></pre><b>$x$ **y** &amp;"\n\n\n    # ::: failure\n    y = \'<img src="a">\''
    file = exported(tmp_path, opening(), code(source=source))
    assert layout(file) == [[source]] and not main_of(file).select("b, img, math")


@pytest.mark.parametrize(
    "tag", ["parameters", "injected-parameters", "remove-input", "remove_input", "screen", "remove-cell", "ru"]
)
def test_code_that_is_left_out(tag, tmp_path):
    file = exported(tmp_path, opening(), code(printed("result"), source="a = 1", tags=[tag]))
    assert layout(file) == ([] if tag in ("screen", "remove-cell", "ru") else ["result"])


def test_code_outlives_its_removed_output(tmp_path):
    file = exported(tmp_path, opening(), code(printed("result"), source="a = 1", tags=["remove-output"]))
    assert layout(file) == [["a = 1"]]


def test_code_moves_with_its_cell_and_is_listed_once(tmp_path):
    cells = [code(shown("Question"), shown("## Method"), source="ask()"), code(source="a = 1", tags=["appendix"])]
    cells.append(code(shown("Verdict"), source="judge()", tags=["front"]))
    file = exported(tmp_path, opening(), *cells)
    assert layout(file) == [["ask()"], "Question", ["judge()"], "Verdict", "1\u2002Method", ["a = 1"]]


def test_only_a_shipped_notebook_has_its_code_translated(tmp_path):
    sources = ['caption = Text("Figure")  # Contents', "%time a = 1  # Contents"]
    cells = [opening("ru"), *(code(source=source) for source in sources)]
    assert layout(exported(tmp_path, *cells)) == [sources]
    shipped = exported(tmp_path, *cells, metadata={translating.MARK: {}})
    assert layout(shipped) == [['caption = Text("Рисунок")  # Содержание', sources[1]]]


def test_no_code_unless_the_summary_asks_for_it(tmp_path):
    assert layout(exported(tmp_path, opening(show_code=False), code(printed("3"), source="a = 1"))) == ["3"]


@pytest.mark.parametrize("suffix", ["pdf", "docx", "xlsx"])
def test_the_other_formats_have_no_code(suffix, tmp_path):
    cells = [text("Words"), code(source="a = 1"), code(shown("Result"), source="b = 2")]
    without = text_of(exported(tmp_path, opening(show_code=False), *cells, suffix=suffix))
    assert text_of(exported(tmp_path, opening(), *cells, suffix=suffix)) == without


def test_a_long_line_scrolls_inside_its_fold_on_a_phone(browser, tmp_path):
    file = exported(tmp_path, opening(), code(source="head = " + " + ".join(["loss"] * 40)))
    page = browser.new_page(viewport={"width": 360, "height": 640})
    page.goto(file.as_uri())
    assert not page.locator("pre").is_visible()
    page.click("summary")
    assert page.locator("pre").evaluate("listing => listing.scrollWidth > listing.clientWidth")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.close()
