"""A well field's data flows one way: from the file to the inputs, the model and the solution."""

import math

import numpy as np
import pytest
from scipy.special import exp1

import wellmath
from tests.cases import HOUR, changed, saved
from tests.studies.test_long_term import AQUIFER, DAY, WELLS, YEAR, S, T
from wellmath.aquifer_tests import interpretation
from wellmath.field import model as field_model
from wellmath.field.aquifer import Aquifer
from wellmath.field.inputs import WellField
from wellmath.field.model import FieldModel, build_model, initial_model, is_forecast
from wellmath.field.state import solve_state
from wellmath.studies.well_field import field_of, solve

STEADY = {"transmissivity": "150 m2/d", "radius_of_influence": "900 m"}


@pytest.fixture
def path(tmp_path):
    """Three wells with a demand, and an aquifer from three hours of Theis's drawdown, 30 m from a well."""
    minutes = np.geomspace(1, 180, 20)
    drawdowns = 50 / HOUR / (4 * math.pi * T) * exp1(30**2 * S / (4 * T * 60 * minutes))
    observations = [
        {"distance": "30 m", "time": f"{time:.4f} min", "drawdown": f"{drawdown:.4f} m"}
        for time, drawdown in zip(minutes, drawdowns, strict=True)
    ]
    test = {"rates": [{"time": "0 min", "flow": "50 m3/h"}], "observations": observations}
    saved({"study": "pumping-test", "title": "T", "inputs": test}, tmp_path / "test.yaml")
    inputs = {
        "outlet": {"node": "K", "head": "115 m"},
        "wells": WELLS,
        "aquifer": {"test": "test.yaml"},
        "demand": [{"name": "day", "flow": "60 m3/h", "hours": "6000 h"}],
    }
    return saved({"study": "well-field", "title": "T", "inputs": inputs}, tmp_path / "field.yaml")


@pytest.fixture
def fits(monkeypatch):
    """Grows by one entry for each aquifer model that is fitted."""
    calls = []
    fit = interpretation.fit_model

    def counted_fit(*arguments, **options):
        calls.append(arguments)
        return fit(*arguments, **options)

    monkeypatch.setattr(interpretation, "fit_model", counted_fit)
    return calls


@pytest.mark.parametrize("changes", [{}, {"aquifer__radius_of_influence": "900 m"}])
def test_loading_fits_nothing_and_building_the_model_does(path, fits, changes):
    inputs = changed(wellmath.load(path), **changes).inputs
    assert inputs.aquifer.test is not None
    assert fits == []

    fitted = build_model(inputs).response.properties.aquifer
    assert fits
    assert (fitted.transmissivity, fitted.storativity) == pytest.approx((T, S), rel=0.01)


def test_the_inputs_have_no_private_attributes(path):
    for block in (WellField, Aquifer, FieldModel):
        assert block.__private_attributes__ == {}
    inputs = wellmath.load(path).inputs
    solve(inputs)
    for block in (inputs, inputs.aquifer):
        assert block.__pydantic_private__ is None
        assert vars(block).keys() == type(block).model_fields.keys()


def test_solving_leaves_the_inputs_as_they_were_loaded(path):
    inputs = wellmath.load(path).inputs
    assert solve(inputs).results.long_term is not None
    fresh = wellmath.load(path).inputs
    assert inputs is not fresh
    assert inputs == fresh
    assert inputs.model_fields_set == fresh.model_fields_set


def test_plain_inputs_are_solved_as_their_initial_model(path):
    inputs = wellmath.load(path).inputs
    model = build_model(inputs)
    assert solve_state(inputs) == solve_state(model)
    assert np.array_equal(field_of(inputs).coupling, model.response.matrix)
    assert not is_forecast(inputs) and not is_forecast(model)
    assert initial_model(inputs) is None and initial_model(model) is None


def test_a_model_is_solved_without_calculating_its_aquifer_again(path, monkeypatch):
    model = build_model(wellmath.load(path).inputs, YEAR)
    monkeypatch.delattr(field_model, "response_matrix")
    monkeypatch.delattr(field_model, "_fitted_properties")
    assert solve_state(model.but(wells=model.wells[1:])).total_flow > 0


def test_the_model_of_a_later_time(path):
    inputs = changed(wellmath.load(path), aquifer=AQUIFER).inputs
    later = build_model(inputs, 10 * DAY, {"B": 2.0})
    theis_at_120_m = exp1(120**2 * S / (4 * T * 10 * DAY)) / (4 * math.pi * T)
    assert later.response.matrix[0, 1] == pytest.approx(theis_at_120_m)
    assert [well.lowered for well in field_of(later).wells] == [0.0, 2.0, 0.0]
    assert is_forecast(later)
    assert solve_state(initial_model(later)) == solve_state(inputs)


@pytest.mark.parametrize(("aquifer", "pumping_time"), [(STEADY, None), (AQUIFER, None), (AQUIFER, YEAR)])
def test_a_copy_with_fewer_wells_has_their_part_of_the_matrix(path, aquifer, pumping_time):
    inputs = changed(wellmath.load(path), aquifer=aquifer).inputs
    wells = [inputs.wells[2], inputs.wells[0]]
    copy = build_model(inputs, pumping_time).but(wells=wells)
    rebuilt = build_model(inputs.but(wells=wells), pumping_time)
    assert copy.coupling() == pytest.approx(rebuilt.coupling(), rel=1e-12)


def test_a_sweep_of_a_steady_aquifer_is_one_batch(path, monkeypatch):
    case = changed(wellmath.load(path), aquifer=STEADY, demand=[])
    scenario_counts = []
    response_matrix = field_model.response_matrix

    def counted_matrix(*arguments):
        matrix = response_matrix(*arguments)
        scenario_counts.append(matrix.shape[2])
        return matrix

    monkeypatch.setattr(field_model, "response_matrix", counted_matrix)
    wellmath.sweep(case, {"inputs.aquifer.transmissivity": [f"{value} m2/d" for value in range(150, 350, 10)]})
    assert [count for count in scenario_counts if count > 1] == [20]
    assert len(scenario_counts) <= 3
