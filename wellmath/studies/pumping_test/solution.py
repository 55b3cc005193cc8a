"""The solution of a pumping test: the fitted aquifer and well, and the long-term forecast."""

from dataclasses import dataclass

from wellmath.aquifer_tests import forecast
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.interpretation import Interpretation, interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS, TRANSMISSIVITY
from wellmath.aquifer_tests.uncertainty import Interval
from wellmath.studies.pumping_test import remarks
from wellmath.studies.pumping_test.long_term import LongTerm, forecast_well
from wellmath.study import Check, Headline, Outcome, Text


@dataclass(frozen=True)
class FittedAquifer:
    """The chosen model's parameters. One is None if the model lacks it, or if the test cannot tell it.

    Attributes
    ----------
    model : str
        The model's name.
    transmissivity : float
        In m²/s.
    storativity : float or None
        Dimensionless.
    leakage_resistance : float or None
        Of the leaky layer, in s.
    image_distance : float or None
        From where the level was read to the image well, in m.
    """

    model: str
    transmissivity: float
    storativity: float | None = None
    leakage_resistance: float | None = None
    image_distance: float | None = None


@dataclass(frozen=True)
class FittedWell:
    """The pumped well's radius in m and, if the test shows them, its skin factor and its well loss in s²/m⁵."""

    radius: float
    skin: float | None
    well_loss: float | None


@dataclass(frozen=True)
class Results:
    """What a pumping test shows, in SI.

    Attributes
    ----------
    aquifer : FittedAquifer
        The stated model, or else the simplest one that fits.
    well : FittedWell
        The pumped well, by the same model.
    intervals : dict
        The 95 % interval of each parameter that the test can tell, by its name.
    assumed_storativity : float or None
        The storativity that was assumed, if the test cannot tell it.
    error : float
        The root mean square of the residuals, in m.
    points : int
        How many points were fitted.
    duration, span : float
        For how long the pump ran, and for how long the level was read, in s.
    long_term : LongTerm
        The forecast, by the conservative model.
    """

    aquifer: FittedAquifer
    well: FittedWell
    intervals: dict[str, Interval]
    assumed_storativity: float | None
    error: float
    points: int
    duration: float
    span: float
    long_term: LongTerm


def _unknown_parameters(interpretation: Interpretation) -> set[str]:
    """Return the names of the chosen model's parameters whose fitted values mean nothing."""
    model = AQUIFER_MODELS[interpretation.chosen.model]
    # All but the transmissivity scale with the storativity.
    names = {parameter.name for parameter in model.parameters if parameter is not TRANSMISSIVITY}
    if interpretation.storativity_assumed:
        return names
    if interpretation.shows(model.name):
        return set()
    return {name for name in names if interpretation.is_undetermined(name)}


def _results(interpretation: Interpretation, long_term: LongTerm) -> Results:
    fit = interpretation.chosen
    record = interpretation.record
    unknown = _unknown_parameters(interpretation)
    values = {}
    for parameter in AQUIFER_MODELS[fit.model].parameters:
        if parameter.name not in unknown:
            values[parameter.name] = fit.value_of(parameter.name)
    return Results(
        aquifer=FittedAquifer(fit.model, **values),
        well=FittedWell(record.radius, fit.skin, fit.well_loss),
        intervals={name: interval for name, interval in interpretation.intervals.items() if name not in unknown},
        assumed_storativity=fit.aquifer.storativity if interpretation.storativity_assumed else None,
        error=fit.error,
        points=len(fit.residuals),
        duration=record.duration,
        span=record.span,
        long_term=long_term,
    )


def solve(test: PumpingTest) -> Outcome[Results]:
    """Interpret a pumping test, and forecast the well's yield and drawdown over its design life.

    Parameters
    ----------
    test : PumpingTest
        The rates and the readings, with the allowed drawdown and the design flow if they are known.

    Returns
    -------
    Outcome
        Its results are `Results`, in SI. It has the check `drawdown` if both `flow` and `max_drawdown` are given.

    Raises
    ------
    NoSolutionError
        If the readings cannot be interpreted.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> results = solve(wellmath.load(shipped.design("pumping-test")).inputs).results
    >>> results.aquifer.model, round(results.long_term.flow * 3600)  # m³/h
    ('barrier', 65)
    """
    interpretation = interpreted(test)
    long_term = forecast_well(test, interpretation.record, forecast.conservative_fit(test, test.design_life))
    results = _results(interpretation, long_term)

    drawdown_label = Text("Drawdown at the end of the design life")
    headlines = [
        Headline("transmissivity", Text("Transmissivity"), results.aquifer.transmissivity, "m2/d"),
        Headline("storativity", Text("Storativity"), results.aquifer.storativity, ""),
        Headline("flow", Text("Flow that the well can keep up"), long_term.flow, "m3/h"),
        Headline("drawdown", drawdown_label, long_term.drawdown, "m"),
    ]
    checks = []
    if test.flow and test.max_drawdown:
        advice = Text("Take less from this well.")
        checks.append(Check("drawdown", drawdown_label, long_term.drawdown, "<=", test.max_drawdown, "m", advice))
    return Outcome(
        results,
        checks,
        forecast.caveats(test, test.design_life) + remarks.warnings(test, interpretation, long_term),
        [headline for headline in headlines if headline.value is not None],
        list(remarks.limitations(test, interpretation, long_term)),
    )
