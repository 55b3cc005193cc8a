"""Which cells and outputs an exported report shows, and in what order."""

import re

import nbformat
import pytest
from nbformat.v4 import new_notebook, new_output

from tests.reports.cells import code, drawing, exported, printed, shown, text
from tests.reports.reading import text_of
from wellmath.build.selection import first_picture, summary
from wellmath.build.streams import as_on_a_terminal
from wellmath.report.markup import TABLE_DATA


def order_in(file):
    return " ".join(re.findall(r"\bp\d\b", text_of(file)))


def test_summaries_are_merged_and_later_keys_win():
    opening = code(shown("# Title", summary={"language": "ru", "title": "draft"}))
    closing = code(printed("words"), shown("", summary={"title": "final", "verdict": "holds"}))
    merged = summary(new_notebook(cells=[opening, text("words"), closing]))
    assert merged == {"language": "ru", "title": "final", "verdict": "holds"}
    assert summary(new_notebook(cells=[code(printed("words"))])) == {}


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx"])
def test_front_cells_move_in_their_order(suffix, tmp_path):
    cells = [text("# Title\n\np1"), text("## Method\n\np4"), code(shown("p2"), tags=["front"]), text("p5")]
    cells += [text("## Verdict\n\np3", tags=["front"]), text("## Exercises\n\np6")]
    assert order_in(exported(tmp_path, *cells, suffix=suffix)) == "p1 p2 p3 p4 p5 p6"


@pytest.mark.parametrize(
    "opening",
    [
        [text("p1\n## Method\np3")],
        [code(shown("p1"), shown("## Method"), shown("p3"))],
        [code(shown("p1\n\n## Method\n\np3"))],
        [code(new_output("display_data", {"text/markdown": "p1\n## Method\np3"}))],
        [text("### Minor\n```\n## comment\n```\n> ## quoted\n\np1"), text("## Method\np3")],
        [text("## Drawing\np1", tags=["front"]), text("## Method\np3")],
        [text("## Hidden", tags=["screen"]), text("p1"), text("## Method\np3")],
        [code(shown("## Aside", appendix="details")), text("p1"), text("## Method\np3")],
    ],
)
def test_front_cells_stand_just_before_the_first_section(opening, tmp_path):
    file = exported(tmp_path, text("# Title"), *opening, text("p2", tags=["front"]))
    assert order_in(file) == "p1 p2 p3"
    assert text_of(file).index("p2") < text_of(file).rindex("Method")


def test_without_a_section_front_cells_stay_where_they_are(tmp_path):
    cells = [text("p1"), text("p2", tags=["front"]), text("p3"), text("p4", tags=["appendix"])]
    assert order_in(exported(tmp_path, *cells)) == "p1 p2 p3 p4"


def test_a_front_cell_still_sends_marked_outputs_to_the_appendix(tmp_path):
    verdict = code(shown("p3", appendix="ledger"), shown("p1"), tags=["front"])
    assert order_in(exported(tmp_path, text("## Method\np2"), verdict)) == "p1 p2 p3"


def test_the_first_picture_is_the_first_that_the_report_shows():
    cells = [code(drawing("draft"), tags=["remove-output"]), code(drawing("aside", appendix="details"))]
    cells += [text("## Method"), code(drawing("chart"))]
    assert 'id="chart"' in first_picture(new_notebook(cells=cells))
    assert 'id="well"' in first_picture(new_notebook(cells=[*cells, code(drawing("well"), tags=["front"])]))
    assert first_picture(new_notebook(cells=[text("words")])) == ""


@pytest.mark.parametrize("tag", ["remove-cell", "remove_cell", "remove-output", "remove_output"])
def test_removed_outputs_leave_the_language_of_the_report(tag, tmp_path):
    opening = code(shown("p9", summary={"language": "ru"}), tags=[tag])
    file = exported(tmp_path, opening, text("p1", tags=["ru"]), text("p8", tags=["en"]))
    assert order_in(file) == "p1" and '<html lang="ru">' in file.read_text("utf-8")


def test_removed_text_and_the_optional_text_before_a_removed_output(tmp_path):
    cells = [text("p1"), text("p7", tags=["remove-cell"]), text("p8", tags=["optional"])]
    assert order_in(exported(tmp_path, *cells, code(printed("p9"), tags=["remove-output"]))) == "p1"


def test_a_removed_table_is_not_in_the_spreadsheet(tmp_path):
    def table(caption):
        return new_output("display_data", {TABLE_DATA: {"caption": caption, "rows": [["flow"], [1]]}})

    file = exported(tmp_path, code(table("p9"), tags=["remove-output"]), code(table("p1")), suffix="xlsx")
    assert set(order_in(file).split()) == {"p1"}


@pytest.mark.parametrize(
    ("written", "left"),
    [
        ("plain  \n\ttext\n", "plain  \n\ttext\n"),
        ("\r10 %\r100 %\ndone\n", "100 %\ndone\n"),
        ("10 %\r100 %\r", "100 %"),
        ("a\r\nb\r\n", "a\nb\n"),
        ("fitting\rdone", "doneing"),
        ("fitting\r\x1b[Kdone", "done"),
        ("fitting\x1b[2K\rdone", "done"),
        ("fitting\r       \rdone", "done"),
        ("\x08pass 9\x0810", "pass 10"),
        ("\x1b[1;31mred\x1b[0m\rR\x1b[?25h", "Red"),
        ("outer 1\ninner 1\x1b[A\router 2\ninner 2", "outer 2\ninner 2"),
    ],
)
def test_control_characters_act_as_on_a_terminal(written, left):
    assert as_on_a_terminal(written) == left


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx"])
def test_only_the_last_frame_of_a_progress_line_is_printed(suffix, tmp_path):
    frames = [printed("\rp7"), printed("a warning\n", "stderr"), printed("\rp8"), printed("\rp1")]
    file = exported(tmp_path, code(*frames, shown("p2"), printed("\rp3")), suffix=suffix)
    assert order_in(file) == "p1 p2 p3"


def test_a_notebook_with_a_progress_line_and_a_draft_cell(cli, warm_kernels, tmp_path):
    progress = code(source='for step in range(4):\n    print(f"\\rfitting {step}", end="", flush=True)')
    draft = code(source='print("draft")', tags=["remove-cell"])
    nbformat.write(new_notebook(cells=[text("# Well report"), progress, draft]), tmp_path / "scratch.ipynb")
    assert cli("run", tmp_path / "scratch.ipynb", "--format", "html", "--out", tmp_path)[0] == 0
    words = text_of(tmp_path / "scratch.html")
    assert re.findall(r"fitting \d|draft|Back to", words) == ["fitting 3"]
