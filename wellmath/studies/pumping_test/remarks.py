"""What a reader must know of a test: what is doubtful in it, and what it cannot tell."""

from collections.abc import Iterator

import numpy as np

from wellmath.aquifer_tests.fitting import MIN_FLOW_RATIO
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.interpretation import Interpretation
from wellmath.aquifer_tests.models import AQUIFER_MODELS
from wellmath.studies.pumping_test.long_term import LongTerm
from wellmath.study import Amount, Text

# As shares of the largest drawdown: the fit's error, one reading's residual, and the drawdown before the start.
MAX_ERROR = 0.07
MAX_RESIDUAL = 0.1
MAX_INITIAL_OFFSET = 0.1
# At this share of the saturated thickness, Jacob's correction s²/2b is 5 % of the drawdown.
SMALL_DRAWDOWN = 0.1
# The ratio of an interval's ends from which a value is only an order of magnitude.
ROUGH_INTERVAL_RATIO = 4
MIN_STORATIVITY = 1e-7
MAX_STORATIVITY = 0.4


def _reading_warnings(interpretation: Interpretation) -> Iterator[Text]:
    readings = interpretation.terms
    residuals = np.abs(interpretation.chosen.residuals)
    largest = readings.largest_value
    if interpretation.chosen.error > MAX_ERROR * largest:
        yield Text(
            "The model fits poorly: it is off by {error} on average. Check the rates and the times before using it.",
            error=Amount(interpretation.chosen.error, "m"),
        )
    elif residuals.max() > max(MAX_RESIDUAL * largest, 10 * np.median(residuals)):
        yield Text(
            "The reading {time} after the start is {error} off the fitted curve. It is used; check it.",
            time=Amount(float(readings.time[residuals.argmax()]), "min", 4),
            error=Amount(float(residuals.max()), "m"),
        )
    if interpretation.record.initial_offset > MAX_INITIAL_OFFSET * largest:
        yield Text(
            "Before the start the readings already show {offset}. Check the static level, and that the clocks agree.",
            offset=Amount(interpretation.record.initial_offset, "m"),
        )


def _model_warnings(test: PumpingTest, interpretation: Interpretation) -> Iterator[Text]:
    fit = interpretation.chosen
    if test.model and interpretation.rejects(test.model):
        preferred = AQUIFER_MODELS[interpretation.preferred]
        yield Text("The readings reject the stated model for another: {model}.", model=preferred.label)
    elif not interpretation.shows(fit.model):
        yield Text("The readings do not show the stated leakage or boundary, so its value means nothing.")
    if interpretation.skipped and not interpretation.terms.record.has_piezometers:
        yield Text(
            "The casing's own water hides the first {time}. Leakage or a boundary that acted by then is taken for "
            "transmissivity, which may so lie far outside its interval. A piezometer would tell.",
            time=Amount(interpretation.skipped, "min", 2),
        )
    low, high = interpretation.intervals["transmissivity"]
    if high > ROUGH_INTERVAL_RATIO * low:
        yield Text("The readings fix the transmissivity only roughly, and the forecast is no better.")
    if interpretation.is_undetermined("storativity"):
        yield Text("The readings fix the storativity only roughly; see its interval.")
    if not MIN_STORATIVITY <= fit.aquifer.storativity <= MAX_STORATIVITY:
        yield Text(
            "No aquifer has a storativity of {value}. Check the distances and the units.",
            value=Amount(fit.aquifer.storativity, "", 2),
        )


def _forecast_warnings(test: PumpingTest, interpretation: Interpretation, long_term: LongTerm) -> Iterator[Text]:
    flow = max(long_term.flow or 0.0, test.flow or 0.0)
    tested = float(interpretation.record.rates.flow.max())
    if flow > MIN_FLOW_RATIO * tested:
        yield Text(
            "The well was tested at no more than {tested}. At {flow} its losses may be greater than is reckoned here.",
            tested=Amount(tested, "m3/h", 3),
            flow=Amount(flow, "m3/h"),
        )
    deepest = max(float(interpretation.terms.value.max()), test.max_drawdown or 0.0, long_term.drawdown or 0.0)
    if test.saturated_thickness and deepest > SMALL_DRAWDOWN * test.saturated_thickness:
        yield Text(
            "A drawdown of {drawdown} is not small against the saturated thickness of {thickness}. The aquifer thins "
            "as the water falls, so the well will give less than is reckoned here.",
            drawdown=Amount(deepest, "m"),
            thickness=Amount(test.saturated_thickness, "m"),
        )
    if flow and interpretation.chosen.skin is None:
        yield Text(
            "The pumped well was not read while it ran, so the forecast is for a well with no losses, of radius "
            "{radius}. A real one gives less.",
            radius=Amount(interpretation.record.radius, "m"),
        )


def warnings(test: PumpingTest, interpretation: Interpretation, long_term: LongTerm) -> list[Text]:
    """Return the warnings about the readings, the fitted model and the forecast, in that order."""
    return [
        *_reading_warnings(interpretation),
        *_model_warnings(test, interpretation),
        *_forecast_warnings(test, interpretation, long_term),
    ]


def limitations(test: PumpingTest, interpretation: Interpretation, long_term: LongTerm) -> Iterator[Text]:
    """Yield what the test cannot tell, such as a boundary beyond its radius of investigation."""
    radius_of_investigation = Amount(long_term.reach, "m", 2)
    if interpretation.storativity_assumed:
        yield Text(
            "A boundary farther than the test reached: about {reach}. This, the skin, and any leakage or image well "
            "rest on the assumed storativity.",
            reach=radius_of_investigation,
        )
    else:
        yield Text("A boundary farther than the test reached: about {reach}.", reach=radius_of_investigation)
    alternatives = []
    for name, model in AQUIFER_MODELS.items():
        if name != interpretation.chosen.model and interpretation.allows(name):
            alternatives.append(model.label)
    if alternatives:
        yield Text("Other models that the readings allow: {models}.", models=alternatives)
    if interpretation.chosen.skin is not None and interpretation.chosen.well_loss is None:
        yield Text("The well loss apart from the skin: that takes steps of flow.")
    if interpretation.chosen.skin is not None and interpretation.record.radius_assumed:
        yield Text(
            "The skin is for an assumed radius of {radius}: give `radius`.",
            radius=Amount(interpretation.record.radius, "m"),
        )
    if not test.max_drawdown:
        yield Text("The flow that the well can keep up: give `max_drawdown`.")
