"""How Jupyter shows cases, outcomes, sweeps and samples, and their tables as pandas DataFrames."""

import pickle
import pydoc
import subprocess
import sys
from dataclasses import dataclass
from html import escape

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from markdown_it import MarkdownIt

import wellmath
from wellmath.files import shipped
from wellmath.study import Check, Headline, Outcome, Text
from wellmath.study.outcome import plain

HEADS = {"inputs.outlet.head": "190 m..200 m:3"}
TOLERANCES = {"inputs.tolerances": [{"input": "wells.*.static_depth", "plus_minus": "2 m"}], "inputs.samples": 32}
AWKWARD_NAME = "<b>x</b> | *y* [z](u) `v`"


@pytest.fixture(scope="module")
def case():
    return wellmath.load(shipped.design("well-field"), TOLERANCES)


@pytest.fixture(scope="module")
def outcome(case):
    return case.solve()


def shown(value):
    formats, _ = DisplayFormatter().format(value)
    assert len(formats["text/plain"]) < 300
    return formats["text/markdown"]


def velocity(value, pipe, kind="velocity"):
    return Check(kind, Text("Velocity"), value, "<=", 2.5, "m/s", Text(""), pipe)


def test_an_outcome_shows_its_headlines_in_engineering_units(outcome):
    markdown = shown(outcome)
    assert f"{3600 * outcome.results.total_flow:.0f}\xa0m³/h" in markdown
    assert "`.results`" in markdown and len(markdown) < 2500


def test_failed_checks_come_first_and_passing_ones_are_summarised():
    checks = [velocity(1 + number / 1000, f"P{number}") for number in range(1000)] + [velocity(3.0, "Narrow")]
    markdown = shown(Outcome({}, checks, warnings=[Text("Mind the sand.")]))
    rows = [line for line in markdown.splitlines() if line.startswith("| Velocity")]
    assert len(rows) == 2 and "Narrow" in rows[0] and "P999" in rows[1] and "1000" in rows[1]
    assert "Mind the sand." in markdown


def test_the_display_stays_short_when_everything_fails():
    checks = [velocity(3.0, f"P{number}") for number in range(500)]
    markdown = shown(Outcome({}, checks, warnings=[Text("Mind the sand.")] * 500))
    assert len(markdown.splitlines()) < 60 and "470" in markdown and "490" in markdown


def test_every_display_is_in_the_language_of_the_case(case):
    russian = case.changed({"language": "ru"})
    assert "Скважины" in shown(russian)
    for value in (russian.solve(), wellmath.sweep(russian, HEADS), wellmath.uncertainty(russian)):
        assert "м³/ч" in shown(value)


def test_users_names_stay_text(case):
    named = Outcome({}, [velocity(3.0, AWKWARD_NAME)], warnings=[Text("{name}", name=AWKWARD_NAME)])
    swept = wellmath.sweep(case, {"inputs.document.site": [AWKWARD_NAME]})
    for value, times in ((named, 2), (case.changed({"title": AWKWARD_NAME}), 1), (swept, 1)):
        html = MarkdownIt("commonmark").enable("table").render(shown(value))
        assert html.count(escape(AWKWARD_NAME)) == times


def test_an_outcome_of_a_batch_has_a_repr():
    batch = Outcome({}, headlines=[Headline("flow", Text("Flow"), np.array([1.0, 2.0]), "m3/h")])
    assert "batch" in repr(batch) and batch._repr_markdown_() is None


def test_what_serves_the_display_stays_out_of_the_json(case, outcome):
    sampled = wellmath.uncertainty(case)
    assert "nominal" not in plain(sampled) and "language" not in plain(outcome)
    assert shown(pickle.loads(pickle.dumps(sampled))) == shown(sampled)


def test_a_table_of_results_is_in_si_and_says_so(outcome):
    wells = outcome.to_dataframe("wells")
    assert list(wells.index) == list(outcome.results.wells)
    assert wells["flow [m3/s]"].sum() == pytest.approx(outcome.results.total_flow)
    assert wells.loc["W2", "drawdown [m]"] == outcome.results.wells["W2"].drawdown
    assert outcome.to_dataframe("results.heads").loc["K0", "heads [m]"] == outcome.results.heads["K0"]
    assert list(outcome.to_dataframe("schedule.today").index) == ["peak", "day", "night"]


def test_a_list_of_results_has_a_row_for_each_item():
    audit = wellmath.load(shipped.design("energy-audit")).solve()
    measures = audit.to_dataframe("measures")
    assert list(measures["energy [J]"]) == [measure.energy for measure in audit.results.measures]
    assert "before.flow [m3/s]" in audit.to_dataframe("fixed_speed")


def test_no_unit_is_guessed_for_a_users_study():
    @dataclass
    class Tank:
        flow: float
        count: int

    tanks = Outcome({"site 1.5": {"tanks": [Tank(2.0, 3)]}}).to_dataframe("site 1.5.tanks")
    assert tanks.to_dict("records") == [{"flow [SI]": 2.0, "count": 3}]


def test_checks_and_headlines_are_in_the_unit_of_their_row(outcome):
    headline = outcome.to_dataframe("headlines").loc["total_flow"]
    assert (headline["value"], headline["unit"]) == (pytest.approx(3600 * outcome.results.total_flow), "m3/h")
    assert len(outcome.to_dataframe("checks")) == len(outcome.checks)
    warm = Check("warmth", Text("Temperature"), 293.15, "<=", 303.15, "°C", Text(""))
    checks = Outcome({}, [warm, velocity(None, "P1")]).to_dataframe("checks")
    assert list(checks.loc[0, ["value", "limit", "margin"]]) == pytest.approx([20, 30, 10])
    assert list(checks["passed"]) == [True, False] and np.isnan(checks.loc[1, "value"])


@pytest.mark.parametrize("name", ["well", "total_flow"])
def test_an_unknown_table_is_refused_with_the_names_of_the_tables(outcome, name):
    with pytest.raises(wellmath.InputError, match="checks, headlines, wells, pumps, pipes"):
        outcome.to_dataframe(name)


def test_a_sweep_has_a_row_for_each_point(case):
    table = wellmath.sweep(case, HEADS, results=["results.total_flow"]).to_dataframe()
    assert list(table["inputs.outlet.head [m]"]) == [190, 195, 200]
    assert list(table["total_flow [m3/h]"]) == pytest.approx(list(3600 * table["results.total_flow [SI]"]))


def test_without_pandas_the_display_works_and_a_table_says_what_to_install(case, outcome, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    for value in (outcome, wellmath.sweep(case, HEADS)):
        assert shown(value)
        with pytest.raises(ImportError, match="pip install pandas"):
            value.to_dataframe()


def test_pandas_is_imported_only_for_a_table():
    code = "import sys, wellmath; wellmath.sweep, wellmath.uncertainty; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_help_lists_the_functions_that_are_loaded_on_first_use():
    assert "sweep(case" in pydoc.render_doc(wellmath, renderer=pydoc.plaintext)


def test_the_keys_of_a_mapping_are_not_taken_for_quantities():
    survey = wellmath.load(shipped.design("energy-survey")).solve()
    assert all(heading.endswith("[SI]") for heading in survey.to_dataframe("survey.energy"))
    assert "flow [m3/s]" in survey.to_dataframe("survey.wells")
