"""The aquifer that a forecast may lean on: the worst that the test cannot reject."""

import math
from dataclasses import dataclass, replace

from wellmath.aquifer_tests.clock import HOUR
from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.inputs import MODELS, PumpingTest
from wellmath.aquifer_tests.interpretation import HINT, Interpretation, interpreted
from wellmath.hydraulics.aquifer import Aquifer
from wellmath.study import Amount, Text, phrase

# A day's pumping, with some slack. Less shows too little of the aquifer for its recharge to be relied on.
SHORTEST = 23 * HOUR
RECHARGED = ("leaky", "river")


@dataclass(frozen=True)
class Forecastable:
    """`image_distance` is from the pumped well to its image, and `duration` is how long the test pumped."""

    aquifer: Aquifer
    image_distance: float | None
    duration: float
    remarks: list[Text]


def _without_recharge(one: Fit) -> Fit:
    """Its own T and S: a confined fit to readings that level off would overrate the aquifer."""
    aquifer = Aquifer(one.aquifer.transmissivity, one.aquifer.storativity)
    return replace(one, model="confined", aquifer=aquifer, image_distance=None, onset=None)


def _allowed(found: Interpretation) -> list[Fit]:
    """A barrier is allowed for on weaker evidence than it takes to name it as the model."""
    names = {found.preferred}
    names |= {name for name in ("confined", *RECHARGED) if found.sees(name) and not found.rejects(name)}
    if (
        found.sees("barrier")
        and not found.rejects("barrier")
        and found.scores["barrier"] < found.scores["confined"] - HINT
    ):
        names.add("barrier")
    if found.preferred not in RECHARGED:
        return [found.fits[name] for name in sorted(names.difference(RECHARGED))]
    if found.whole.duration < SHORTEST:
        return [_without_recharge(found.chosen), found.fits["confined"]]
    return [found.fits[name] for name in sorted(names)]


def cautious(test: PumpingTest, design_life: float) -> Fit:
    """A model that the file states is obeyed."""
    found = interpreted(test)
    if test.model:
        return found.chosen

    def drawdown(one: Fit) -> float:
        skin = (one.skin or 0.0) / (2 * math.pi * one.aquifer.transmissivity)
        losses = skin + (one.well_loss or 0.0) * found.whole.rates.flow.max()
        return float(one.aquifer.response(found.whole.radius, design_life, one.image_distance) + losses)

    return max(_allowed(found), key=drawdown)


def basis(test: PumpingTest, leaned_on: Fit) -> list[Text]:
    """Which model the forecast uses, and why."""
    found, model = interpreted(test), MODELS.options[leaned_on.model]
    if test.model:
        return [
            Text("The forecast uses the model that the test's file states ({model}), cautious or not.", model=model)
        ]
    words = phrase("The forecast uses the cautious model ({model}), the worst that the test cannot reject.")
    said = [Text(words, model=model)]
    if found.preferred in RECHARGED and leaned_on.model not in RECHARGED:
        said.append(Text("The readings level off, but so short a test earns no credit for leakage or a river."))
    return said


def doubts(test: PumpingTest, design_life: float) -> list[Text]:
    found, said = interpreted(test), []
    if found.storativity_assumed:
        words = phrase(
            "The test cannot tell the storativity, which takes a piezometer read during pumping; {value} is assumed."
        )
        said.append(Text(words, value=Amount(found.chosen.aquifer.storativity)))
    if found.whole.duration < SHORTEST:
        words = phrase("The test is short: {duration} of pumping is carried on to {life}. Pump for a day or more.")
        said.append(Text(words, duration=Amount(found.whole.duration, "h", 2), life=Amount(design_life, "yr")))
    return said


def for_a_forecast(test: PumpingTest, design_life: float) -> Forecastable:
    life = float(design_life)
    one = cautious(test, life)
    remarks = [*basis(test, one), *doubts(test, life)]
    return Forecastable(one.aquifer, one.image_distance, interpreted(test).whole.duration, remarks)
