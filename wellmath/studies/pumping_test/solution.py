"""A pumping test, solved."""

from dataclasses import dataclass

from wellmath.aquifer_tests import forecast
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.interpretation import Interpretation, interpreted
from wellmath.aquifer_tests.scatter import Interval
from wellmath.studies.pumping_test import remarks
from wellmath.studies.pumping_test.lasting import Lasting, lasting
from wellmath.study import Check, Headline, Outcome, Text


@dataclass(frozen=True)
class FoundAquifer:
    """None where the model has no such number, or the test cannot tell it. The image's distance is from where the
    level was read."""

    model: str
    transmissivity: float
    storativity: float | None
    leakage_resistance: float | None
    image_distance: float | None


@dataclass(frozen=True)
class FoundWell:
    radius: float
    skin: float | None
    well_loss: float | None


@dataclass(frozen=True)
class Results:
    """`error` is the root mean square over the `points` that were fitted, and `intervals` are of 95 %.
    The pump ran for `duration`, and the level was read for `span`."""

    aquifer: FoundAquifer
    well: FoundWell
    intervals: dict[str, Interval]
    assumed_storativity: float | None
    error: float
    points: int
    duration: float
    span: float
    long_term: Lasting


def _results(found: Interpretation, long_term: Lasting) -> Results:
    fit, aquifer = found.chosen, found.chosen.aquifer
    scaled = {
        "storativity": aquifer.storativity,
        "leakage_resistance": aquifer.leakage_resistance,
        "image_distance": fit.image_distance,
    }
    unknown = [name for name in scaled if found.storativity_assumed]
    unknown += [name for name in scaled if found.cannot_tell(name) and not found.sees(fit.model)]
    return Results(
        FoundAquifer(
            fit.model, aquifer.transmissivity, *(None if name in unknown else scaled[name] for name in scaled)
        ),
        FoundWell(found.whole.radius, fit.skin, fit.well_loss),
        {name: one for name, one in found.intervals.items() if name not in unknown},
        aquifer.storativity if found.storativity_assumed else None,
        fit.error,
        len(fit.residuals),
        found.whole.duration,
        found.whole.span,
        long_term,
    )


def solve(test: PumpingTest) -> Outcome[Results]:
    found = interpreted(test)
    long_term = lasting(test, found.whole, forecast.cautious(test, test.design_life))
    results = _results(found, long_term)
    headlines = [
        Headline("transmissivity", Text("Transmissivity"), results.aquifer.transmissivity, "m2/d"),
        Headline("storativity", Text("Storativity"), results.aquifer.storativity, ""),
        Headline("flow", Text("Flow that the well can keep up"), long_term.flow, "m3/h"),
        Headline("drawdown", Text("Drawdown at the end of the design life"), long_term.drawdown, "m"),
    ]
    checks = []
    if test.flow and test.max_drawdown:
        advice = Text("Take less from this well.")
        checks.append(Check("drawdown", headlines[-1].label, long_term.drawdown, "<=", test.max_drawdown, "m", advice))
    return Outcome(
        results,
        checks,
        [*forecast.doubts(test, test.design_life), *remarks.warnings(test, found, long_term)],
        [one for one in headlines if one.value is not None],
        list(remarks.untold(test, found, long_term)),
    )
