"""An aquifer model is one object: listing it is enough for the fit, the selection, the forecast and the report."""

from dataclasses import dataclass, fields

import numpy as np
import pytest
from scipy.special import exp1

from benchmarks.synthetic_tests import DURATION, FLOW, rows
from tests.cases import changed, design
from tests.notebooks import shown
from wellmath.aquifer_tests.inputs import YEAR, PumpingTest
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS, AquiferModel, Parameter, SearchRange
from wellmath.hydraulics.aquifer import Aquifer
from wellmath.studies.pumping_test import solution
from wellmath.studies.pumping_test.solution import FittedAquifer
from wellmath.study import Text

T, S, DISTANCE, STRENGTH = 3e-3, 2e-4, 900.0, 3.0
TIMES = np.geomspace(30, DURATION, 30)


@dataclass(frozen=True)
class Ringed(Aquifer):
    """An invented aquifer, with `strength` image wells at `ring_radius`."""

    ring_radius: float = 1.0
    strength: float = 1.0

    def well_function(self, distance, time):
        return super().well_function(distance, time) + self.strength * super().well_function(self.ring_radius, time)


class RingedModel(AquiferModel):
    name = "ringed"
    label = Text("ringed aquifer")
    parameters = (
        *AquiferModel.parameters,
        Parameter("ring_radius", Text("Radius of the ring"), "m"),
        Parameter("strength", Text("Strength of the ring"), ""),
    )
    restricted = True

    def search_ranges(self, readings):
        return [SearchRange(np.geomspace(100, 1e4, 7), 10, 1e5), SearchRange(np.array([2.0, 5.0]), 0.1, 10)]

    def aquifer(self, transmissivity, diffusivity, shape):
        return Ringed(transmissivity, transmissivity / diffusivity, ring_radius=shape[0], strength=shape[1])

    def is_visible(self, readings, shape):
        return True


@dataclass(frozen=True)
class FittedRingedAquifer(FittedAquifer):
    ring_radius: float | None = None
    strength: float | None = None


def true_drawdown(distance, time):
    function = exp1(distance**2 * S / (4 * T * time)) + STRENGTH * exp1(DISTANCE**2 * S / (4 * T * time))
    return FLOW * function / (4 * np.pi * T)


def test_a_listed_model_is_fitted_selected_forecast_and_reported(monkeypatch):
    monkeypatch.setitem(AQUIFER_MODELS, "ringed", RingedModel())
    monkeypatch.setattr(solution, "FittedAquifer", FittedRingedAquifer)
    observations = rows(30, TIMES, true_drawdown(30, TIMES)) + rows(90, TIMES, true_drawdown(90, TIMES))
    rates = [{"time": "0 s", "flow": f"{FLOW} m3/s"}]
    case = changed(design("pumping-test"), rates=rates, observations=observations, flow=f"{FLOW} m3/s")
    results = case.solve().results

    assert results.aquifer.model == results.long_term.model == "ringed"
    for name, true in {"transmissivity": T, "storativity": S, "ring_radius": DISTANCE, "strength": STRENGTH}.items():
        assert getattr(results.aquifer, name) == pytest.approx(true, rel=0.005)
        assert results.intervals[name][0] < true < results.intervals[name][1]
    assert results.long_term.drawdown == pytest.approx(true_drawdown(results.well.radius, 25 * YEAR), rel=0.005)
    assert "Radius of the ring" in shown(case, monkeypatch, drawn=False)


@pytest.mark.parametrize("model", AQUIFER_MODELS.values(), ids=AQUIFER_MODELS)
def test_every_parameter_has_a_field_in_the_results(model):
    assert {parameter.name for parameter in model.parameters} <= {field.name for field in fields(FittedAquifer)}


@pytest.mark.parametrize("model", AQUIFER_MODELS.values(), ids=AQUIFER_MODELS)
def test_a_file_may_state_a_model_by_its_name_or_a_synonym(model):
    data = {"rates": [{"time": "0 s", "flow": "1 L/s"}], "observations": rows(30, TIMES, true_drawdown(30, TIMES))}
    for word in (model.name, *model.synonyms):
        assert PumpingTest.model_validate(data | {"model": word}).model == model.name


@pytest.mark.parametrize("model", AQUIFER_MODELS.values(), ids=AQUIFER_MODELS)
def test_the_response_is_inversely_proportional_to_the_transmissivity(model):
    """The fit finds the transmissivity by linear algebra, and so depends on this."""
    readings = interpreted(design("pumping-test").inputs).terms
    shape = [np.median(search_range.grid) for search_range in model.search_ranges(readings)]
    image_distance = model.image_distance(readings, T / S, shape)
    at_unit = readings.drawdowns(model.aquifer(1.0, T / S, shape), image_distance)
    assert readings.drawdowns(model.aquifer(T, T / S, shape), image_distance) == pytest.approx(at_unit / T)
