"""A sweep's numbers keep their values, and are drawn at the right place. The expected values are unit conversions."""

import copy
import json
import pickle

import pytest
from matplotlib.figure import Figure

import wellmath
from tests.cases import paper
from wellmath.report import column
from wellmath.report.charts import Chart
from wellmath.report.tables import Table


@pytest.fixture(scope="module")
def swept():
    return wellmath.sweep(paper("sand-removal"), {"inputs.sand.grain": "1 mm..3 mm:3"})


def chart_in(unit):
    return Chart(Figure().subplots(), column("x", unit=unit), column("y", unit=unit), "en")


def test_the_numbers_are_as_released(swept):
    (axis,) = swept.axes
    assert axis.numbers == [1, 2, 3] and json.dumps(axis.numbers) == repr(axis.numbers) == "[1.0, 2.0, 3.0]"
    assert axis.numbers_in_si == pytest.approx([0.001, 0.002, 0.003])
    assert type(swept.rows()[0]["inputs.sand.grain [mm]"]) is float
    for same in (copy.deepcopy(axis.numbers), pickle.loads(pickle.dumps(axis.numbers))):
        assert same == [1, 2, 3] and same[0].unit == "mm"


@pytest.mark.parametrize(("unit", "expected"), [("mm", [1, 2, 3]), ("m", [0.001, 0.002, 0.003]), ("", [1, 2, 3])])
def test_a_chart_converts_them(swept, unit, expected):
    numbers, chart = swept.axes[0].numbers, chart_in(unit)
    chart.line(numbers, numbers[::-1])
    chart.working(numbers[2], numbers[0])
    chart.frame(x=(numbers[0], numbers[2]))
    chart.label_points()
    line, point = chart.axes.lines[:2]
    assert line.get_xdata() == pytest.approx(expected) and line.get_ydata() == pytest.approx(expected[::-1])
    assert point.get_xydata()[0] == pytest.approx([expected[2], expected[0]])
    assert chart.axes.get_xlim() == pytest.approx((expected[0], expected[2]))
    assert "000" not in chart.axes.texts[0].get_text().replace("0.00", "")


def test_the_si_values_are_drawn_at_the_same_place(swept):
    assert chart_in("mm").at(swept.axes[0].numbers_in_si, 0)[0] == pytest.approx([1, 2, 3])


def test_an_axis_of_another_kind_is_refused(swept):
    with pytest.raises(wellmath.InputError, match=r"'mm'.*'m3/h'"):
        chart_in("m3/h").line(swept.axes[0].numbers, [1, 2, 3])


@pytest.mark.parametrize(("unit", "expected"), [("mm", [1, 2, 3]), ("m", [0.001, 0.002, 0.003])])
def test_a_table_converts_them(swept, unit, expected):
    table = Table([column("Roughness", unit=unit)], [[number] for number in swept.axes[0].numbers])
    assert [cell for (cell,) in table.rows] == pytest.approx(expected)
