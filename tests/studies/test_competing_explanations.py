"""Readings taken carelessly. The right values are those of the field from which each survey was computed."""

import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wellmath
from tests.cases import HOUR, KWH, changed, failed, saved
from tests.notebooks import shown
from tests.studies.messages import warned
from tests.studies.surveys import FIELD, bought, by_hand, faults, questions, survey, without
from wellmath.report import Report

PRICES = [{"measure": measure, "cost": 100} for measure in ("pump", "regeneration", "line", "cleaning")]


def firm(outcome):
    return {key for key, one in faults(outcome).items() if one.firm}


def page_one(case):
    return " ".join(map(str, case.declared.answer(Report(case))))


@pytest.mark.parametrize(
    ("name", "place", "cause", "words"),
    [
        ("drive-not-stated", "W1", "speed", "46\xa0Hz"),
        ("meter-low", "W2", "meter", "15\xa0% low"),
        ("read-above-test-flow", "W1", "well loss", "step test"),
        ("different-days", "", "other pumps ran", "flow of 0"),
    ],
)
def test_where_a_free_cause_fits_as_well_page_one_says_measure_first(name, place, cause, words):
    outcome, page = survey(name).solve(), page_one(survey(name))
    assert not firm(outcome) and not bought(outcome)
    assert cause in questions(outcome)[place].causes and questions(outcome)[place].money > 0
    assert "Measure first" in page and words in page


@pytest.mark.parametrize("name", ["no-motor-efficiency", "throttled-on-purpose", "leak"])
def test_sound_parts_are_left_alone(name):
    outcome = survey(name).solve()
    assert not firm(outcome) and {kind for kind, _ in bought(outcome)} <= {"resize"} and not questions(outcome)


def test_a_stated_frequency_settles_the_question():
    outcome = changed(survey("drive-not-stated"), readings__0__frequency="46 Hz").solve()
    assert not faults(outcome) and not questions(outcome) and not failed(outcome)
    at_full_speed = changed(survey("drive-not-stated"), readings__0__frequency="50 Hz").solve()
    assert firm(at_full_speed) == {("pump", "W1")}


def test_the_neighbours_drawdown_counts_once():
    outcome = survey("static-beside-neighbours").solve()
    assert firm(outcome) == {("filter", "W2")}
    capacities = [one.specific_capacity * HOUR for one in outcome.results.survey.wells.values()]
    assert capacities == pytest.approx([5, 3.3, 5], rel=0.02)


def test_each_day_is_solved_with_the_pumps_that_ran():
    """The main loses 10.4 m extra, and the next well stood idle on each day."""
    case = survey("different-days")
    read = case.data["inputs"]["readings"]
    idle = [{"well": f"W{(at + 2) % 3 + 1}", "date": one["date"], "flow": "0 m3/h"} for at, one in enumerate(read)]
    outcome = changed(case, readings=read + idle).solve()
    assert faults(outcome)["main", "P1"].head == pytest.approx(10.4, abs=0.4)
    ((dates,),) = warned(case.solve(), "dates")
    assert set(map(str, dates)) == {str(reading["date"]) for reading in read} and not warned(outcome, "dates")


def test_a_limit_counts_from_the_level_as_built():
    outcome = survey("water-table-fell").solve()
    assert [one.head for one in faults(outcome).values()] == pytest.approx([8, 8, 8])
    assert {part for part, _ in faults(outcome)} == {"water-table"} and not bought(outcome)
    margins = [one.margin for one in outcome.checks if one.id == "drawdown"]
    assert margins[:3] == pytest.approx([-2, -2, -2], abs=0.1)


def test_a_stations_meter_shows_a_leak():
    case = survey("leak")
    assert any("Leaks" in str(one) for one in case.solve().not_checked)
    metered = changed(case, meters=[{"node": "T", "flow": f"{0.78 * 177.7} m3/h"}])
    assert ("leak", "T") in faults(metered.solve()) and "22\xa0%" in page_one(metered)
    assert ("leak", "T") not in faults(changed(case, meters=[{"node": "T", "flow": "176 m3/h"}]).solve())


def test_a_stations_meter_clears_the_wells_meters():
    case = survey("meter-low")
    read = sum(one.flow for one in case.inputs.readings)
    outcome = changed(case, meters=[{"node": "T", "flow": f"{read} m3/s"}], accuracy={"flow": "1 %"}).solve()
    assert ("pump", "W2") in firm(outcome)


def test_specific_capacity_is_flow_over_drawdown_everywhere():
    (measure,) = (one for one in survey("survey-capacity-after").solve().results.measures if one.kind == "regeneration")
    assert measure.head_saved == pytest.approx(20.78 - 51.3 / 4.9, abs=0.05)
    assert measure.simple_payback / (8760 * HOUR) == pytest.approx(1.45, abs=0.1)


def test_a_reading_with_no_flow(audit):
    reading, true = by_hand()
    outcome = audit(without(reading, "flow")).solve()
    assert outcome.results.survey.wells["A"].flow * HOUR == pytest.approx(true["flow"], rel=0.01)
    assert not faults(outcome) and warned(outcome, "names") == [(["A"],)]


def test_nothing_is_bought_while_the_field_does_not_fit(audit):
    case = audit(by_hand(head=0.8, efficiency=0.35)[0], repairs=PRICES)
    assert bought(case.solve()) == {("pump", "A")}
    wrong = changed(case, field__pipes__1__length="400 m")
    assert failed(wrong.solve()) and not bought(wrong.solve()) and "does not fit" in page_one(wrong)


@settings(max_examples=15)
@given(st.floats(0.72, 1.3), st.floats(0.85, 1.0))
def test_no_meter_and_no_speed_makes_a_sound_pump_a_purchase(tmp_path_factory, meter, speed):
    """The pump's parabola at a share n of its speed is 80 n² − 0.005 Q²."""
    per_metre = 200 / HOUR**2
    a, b, c = 0.005 + 130 * per_metre, 1 / 5, 40 - 80 * speed**2
    flow = (math.sqrt(b * b - 4 * a * c) - b) / (2 * a)
    pressure = 30 + 80 * per_metre * flow**2 - (flow / HOUR / (math.pi * 0.05**2)) ** 2 / 19.62
    reading = {"well": "A", "flow": f"{flow * meter} m3/h", "static_depth": "10 m", "pressure": f"{pressure} m"}
    power = 9.81 * flow / HOUR * (80 * speed**2 - 0.005 * flow**2) / 0.6
    reading |= {"dynamic_depth": f"{10 + flow / 5} m", "power": f"{power} kW"}
    inputs = {"field": FIELD, "readings": [reading], "repairs": PRICES, "economics": {"tariff": 0.2}}
    path = saved({"study": "energy-audit", "title": "T", "inputs": inputs}, tmp_path_factory.mktemp("a") / "a.yaml")
    assert not bought(wellmath.load(path).solve())


def test_readings_alone_by_hand(monkeypatch):
    case = changed(survey("readings-only"), hours="6000 h", attainable_efficiency="70 %")
    first = next(one for one in case.solve().results.survey.ranking if one.well == "W1")
    head = 23.44 + 3.6e5 / 9810
    efficiency = 9.81 * 57.2 / HOUR * head / 15.28
    found = (first.specific_energy / KWH, first.pump_head, first.overall_efficiency, first.specific_capacity * HOUR)
    assert found == pytest.approx((15.28 / 57.2, head, efficiency, 5), rel=1e-3)
    assert first.money_lost == pytest.approx(15.28 * 6000 * (1 - efficiency / 0.7) * 0.32, rel=5e-3)
    assert "To learn most" in shown(case, monkeypatch)


def test_each_thing_added_deepens_the_same_memorandum(audit):
    reading = by_hand(q=2.0, head=0.8, efficiency=0.35)[0] | {"pump": "X"}
    case = changed(audit(), field=None, readings=[reading])
    assert not faults(case.solve()) and len(case.solve().results.survey.further_data) == 3
    pump = without(FIELD["wells"][0]["pumps"][0], "riser") | {"name": "X"}
    assert firm(changed(case, pump_types=[pump]).solve()) == {("pump", "A")}
    tested = changed(case, history=[{"well": "A", "date": "2010-01-01", "specific_capacity": "5 m2/h"}]).solve()
    assert firm(tested) == {("filter", "A")}


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_blank_sheet_takes_a_row_of_readings(cli, tmp_path, language):
    path = tmp_path / "a.xlsx"
    assert cli("new", "energy-audit", path, "--with", "readings", "--lang", language)[0] == 0
    book = openpyxl.load_workbook(path)
    sheet = next(one for one in book if one.max_column > 10)
    first = next(row for row in range(2, 9) if not any(cell.value for cell in sheet[row]))
    for column, value in {1: "W1", 4: 50, 5: 12, 6: 22, 7: 3, 9: 15}.items():
        sheet.cell(first, column, value)
    book.save(path)
    (well,) = wellmath.load(path).solve().results.survey.ranking
    assert (well.specific_energy / KWH, well.specific_capacity * HOUR) == pytest.approx((0.3, 5))
