"""The shipped reports as a reader meets them: labels, equation numbers and substitutions."""

import math
import re
from functools import cache
from itertools import combinations
from pathlib import Path

import nbformat
import pytest

from tests.cases import DESIGNS, LANGUAGES, PAPERS
from wellmath import units
from wellmath.report import charts
from wellmath.schema.values import amount

ANSWER = re.compile(r"-?\\text\{(.*?)\}(?: \\cdot 10\^\{(-?\d+)\})?(?:\\,\\text\{(.*?)\})?")
REPORTS = [
    f"{kind}/{language}/{file.stem}"
    for kind, folder in (("papers", PAPERS), ("memos", DESIGNS))
    for language in LANGUAGES
    for file in sorted(folder.glob("*.yaml"))
]
MEASURE = Path(__file__).with_name("labels.js").read_text("utf-8")


@pytest.fixture(scope="module")
def flaws(browser):
    """Of a picture as Chromium draws it: the labels that leave it, and the pairs that cover each other."""
    page = browser.new_page()

    def inside(box, frame):
        return frame[0] <= box[0] and frame[1] <= box[1] and box[2] <= frame[2] and box[3] <= frame[3]

    def overlap(one, other):
        return all(max(one[axis], other[axis]) < min(one[axis + 2], other[axis + 2]) for axis in (0, 1))

    def found(picture):
        frame, labels = page.evaluate(MEASURE, picture)
        assert labels
        crossed = [(one[0], other[0]) for one, other in combinations(labels, 2) if overlap(one[1], other[1])]
        return [words for words, box in labels if not inside(box, frame)] + crossed

    return found


@cache
def _written(file):
    cells = nbformat.read(file, 4).cells
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    words, pictures = ([one[kind] for one in shown if kind in one] for kind in ("text/markdown", "image/svg+xml"))
    return "\n\n".join(words), pictures


@pytest.fixture(params=REPORTS)
def written(request, shipped_reports):
    """A report's Markdown, and its pictures."""
    return _written(shipped_reports / f"{request.param}.ipynb")


def test_no_label_is_clipped_or_overprinted(written, flaws):
    pictures = written[1]
    assert len(pictures) >= 2 and [found for one in pictures if (found := flaws(one))] == []


def test_a_flaw_is_seen(flaws):
    with charts.canvas(2) as figure:
        for x, words in ((0.5, "one"), (0.51, "two"), (0.99, "beyond")):
            figure.text(x, 0.5, words)
        assert flaws(charts.finish(figure).decode()) == ["beyond", ("one", "two")]


@pytest.mark.parametrize("written", [report for report in REPORTS if report.startswith("memos")], indirect=True)
def test_a_memorandums_equations_are_numbered_in_turn_and_only_those_are_cited(written):
    numbers = re.findall(r"\\tag\{(.*?)\}", written[0])
    in_body = list(dict.fromkeys(one for one in numbers if one.isdigit()))
    assert in_body == [str(place + 1) for place in range(len(in_body))]
    cited = re.findall(r"(?:equation|формул[еы])\s\(([\w.]+)\)", written[0].replace("&#46;", "."))
    assert cited and set(cited) <= set(numbers)


def in_si(number, unit):
    unit = re.sub("^/", "1/", unit)
    return units.to_si(*amount(f"{number} {unit}", unit)) if unit else number


def as_python(latex):
    latex = re.sub(r"\\text\{([\d\s.,]+)\}", lambda one: "".join(one[1].split()).replace(",", "."), latex)
    latex = latex.replace(r"\%", "%")
    latex = re.sub(r" ?\\cdot 10\^\{(-?\d+)\}", r"e\1", latex)
    latex = re.sub(r"([\d.e-]*\d)\\,\\text\{(.*?)\}", lambda one: f"({in_si(float(one[1]), one[2])})", latex)
    latex = re.sub(r"\\left|\\right|\\quad|\\\\|&|\\,|\s", "", latex).replace(r"\cdot", "*").replace("}{", ",")
    return latex.replace("\\", "").replace("^", "**").replace("{", "(").replace("}", ")")


def test_a_calculator_gets_each_printed_result_from_the_numbers_shown(written):
    """Python is the calculator, and it must agree to the last digit printed."""
    names, tried = vars(math) | {"frac": lambda above, below: above / below, "ln": math.log}, 0
    for line in re.findall(r"\$\$(.+?)\$\$", written[0]):
        _, _, numbers, *answers = [*line.split(" = "), "", ""]
        if not answers or not (printed := ANSWER.match(answers[0])):
            continue
        digits = re.sub(r"\s", "", printed[1]).replace(",", ".")
        last = 10.0 ** (-len(digits.partition(".")[2]) if "." in digits else max(0, len(digits) - 3))
        scale = in_si(1.0, (printed[3] or "").replace("\\", "")) if r"\,\text" in numbers else 1.0
        scale *= 10 ** int(printed[2] or 0)
        assert abs(eval(as_python(numbers), names)) / scale == pytest.approx(float(digits), abs=0.501 * last), line
        tried += 1
    assert tried >= 4
