"""What a reader must know of a test: what is doubtful in it, and what it cannot tell."""

from collections.abc import Iterator

import numpy as np

from wellmath.aquifer_tests.fitting import STEP
from wellmath.aquifer_tests.inputs import MODELS, PumpingTest
from wellmath.aquifer_tests.interpretation import Interpretation
from wellmath.studies.pumping_test.lasting import Lasting
from wellmath.study import Amount, Text

# As shares of the largest drawdown.
POOR_FIT, STRAY, UNSETTLED = 0.07, 0.1, 0.1
# At this share of the saturated thickness, Jacob's correction s²/2b is 5 % of the drawdown.
SMALL_DRAWDOWN = 0.1
# The ratio of an interval's ends from which a value is only an order of magnitude.
VAGUE = 4
POSSIBLE_STORATIVITY = (1e-7, 0.4)


def _of_the_readings(found: Interpretation) -> Iterator[Text]:
    terms, residuals = found.terms, np.abs(found.chosen.residuals)
    largest = np.abs(terms.value).max()
    if found.chosen.error > POOR_FIT * largest:
        yield Text(
            "The model fits poorly: it is off by {error} on average. Check the rates and the times before using it.",
            error=Amount(found.chosen.error, "m"),
        )
    elif residuals.max() > max(STRAY * largest, 10 * np.median(residuals)):
        yield Text(
            "The reading {time} after the start is {error} off the fitted curve. It is used; check it.",
            time=Amount(float(terms.time[residuals.argmax()]), "min", 4),
            error=Amount(float(residuals.max()), "m"),
        )
    if found.whole.offset > UNSETTLED * largest:
        yield Text(
            "Before the start the readings already show {offset}. Check the static level, and that the clocks agree.",
            offset=Amount(found.whole.offset, "m"),
        )


def _of_the_model(test: PumpingTest, found: Interpretation) -> Iterator[Text]:
    fit = found.chosen
    if test.model and found.rejects(test.model):
        yield Text("The readings reject the stated model for another: {model}.", model=MODELS.options[found.preferred])
    elif not found.sees(fit.model):
        yield Text("The readings do not show the stated leakage or boundary, so its value means nothing.")
    if found.skipped and all(one.distance is None for one in found.terms.record.series):
        yield Text(
            "The casing's own water hides the first {time}. Leakage or a boundary that acted by then is taken for "
            "transmissivity, which may so lie far outside its interval. A piezometer would tell.",
            time=Amount(found.skipped, "min", 2),
        )
    low, high = found.intervals["transmissivity"]
    if high > VAGUE * low:
        yield Text("The readings fix the transmissivity only roughly, and the forecast is no better.")
    if found.cannot_tell("storativity"):
        yield Text("The readings fix the storativity only roughly; see its interval.")
    if not POSSIBLE_STORATIVITY[0] <= fit.aquifer.storativity <= POSSIBLE_STORATIVITY[1]:
        yield Text(
            "No aquifer has a storativity of {value}. Check the distances and the units.",
            value=Amount(fit.aquifer.storativity, "", 2),
        )


def _of_the_forecast(test: PumpingTest, found: Interpretation, lasting: Lasting) -> Iterator[Text]:
    flow, tested = max(lasting.flow or 0.0, test.flow or 0.0), float(found.whole.rates.flow.max())
    if flow > STEP * tested:
        yield Text(
            "The well was tested at no more than {tested}. At {flow} its losses may be greater than is reckoned here.",
            tested=Amount(tested, "m3/h", 3),
            flow=Amount(flow, "m3/h"),
        )
    deepest = max(float(found.terms.value.max()), test.max_drawdown or 0.0, lasting.drawdown or 0.0)
    if test.saturated_thickness and deepest > SMALL_DRAWDOWN * test.saturated_thickness:
        yield Text(
            "A drawdown of {drawdown} is not small against the saturated thickness of {thickness}. The aquifer thins "
            "as the water falls, so the well will give less than is reckoned here.",
            drawdown=Amount(deepest, "m"),
            thickness=Amount(test.saturated_thickness, "m"),
        )
    if flow and found.chosen.skin is None:
        yield Text(
            "The pumped well was not read while it ran, so the forecast is for a well with no losses, of radius "
            "{radius}. A real one gives less.",
            radius=Amount(found.whole.radius, "m"),
        )


def warnings(test: PumpingTest, found: Interpretation, lasting: Lasting) -> list[Text]:
    return [*_of_the_readings(found), *_of_the_model(test, found), *_of_the_forecast(test, found, lasting)]


def untold(test: PumpingTest, found: Interpretation, lasting: Lasting) -> Iterator[Text]:
    reach = Amount(lasting.reach, "m", 2)
    if found.storativity_assumed:
        yield Text(
            "A boundary farther than the test reached: about {reach}. This, the skin, and any leakage or image well "
            "rest on the assumed storativity.",
            reach=reach,
        )
    else:
        yield Text("A boundary farther than the test reached: about {reach}.", reach=reach)
    rivals = [
        name for name in found.fits if name != found.chosen.model and found.sees(name) and not found.rejects(name)
    ]
    if rivals:
        yield Text("Other models that the readings allow: {models}.", models=[MODELS.options[name] for name in rivals])
    if found.chosen.skin is not None and found.chosen.well_loss is None:
        yield Text("The well loss apart from the skin: that takes steps of flow.")
    if found.chosen.skin is not None and found.whole.radius_assumed:
        yield Text(
            "The skin is for an assumed radius of {radius}: give `radius`.", radius=Amount(found.whole.radius, "m")
        )
    if not test.max_drawdown:
        yield Text("The flow that the well can keep up: give `max_drawdown`.")
