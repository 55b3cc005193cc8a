"""The conservative model: the aquifer that a long-term forecast may rely on.

A test of hours or days is extrapolated over decades, and models that fit it about equally well then differ widely. So
the forecast uses the model with the largest long-term drawdown among those that the test cannot reject. Recharge, by
leakage or from a constant-head boundary, is credited only if the readings select it and the pump ran for about a day or
more. A model that the file states is always used.
"""

from dataclasses import dataclass, replace

from wellmath.aquifer_tests.clock import HOUR
from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.interpretation import WEAK_EVIDENCE, Interpretation, interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS, CONFINED
from wellmath.hydraulics.aquifer import Aquifer
from wellmath.study import Amount, Text, phrase

# A day's pumping, with some slack. Less shows too little of the aquifer for its recharge to be relied on.
MIN_DURATION = 23 * HOUR


@dataclass(frozen=True)
class ForecastAquifer:
    """What a well field's forecast takes from a pumping test.

    Attributes
    ----------
    aquifer : Aquifer
        The conservative model's aquifer, in SI.
    image_distance : float or None
        From the pumped well to its image in m, if the aquifer has a boundary.
    duration : float
        For how long the test pumped, in s.
    remarks : list of Text
        First which model is used and why, and then what is doubtful in the test.
    """

    aquifer: Aquifer
    image_distance: float | None
    duration: float
    remarks: list[Text]


def _without_recharge(fit: Fit) -> Fit:
    """Return a confined aquifer with the fit's own T and S.

    A confined model fitted to readings that level off would overrate the aquifer.
    """
    aquifer = Aquifer(fit.aquifer.transmissivity, fit.aquifer.storativity)
    return replace(fit, model=CONFINED.name, aquifer=aquifer, image_distance=None, shape=())


def _is_plausible(interpretation: Interpretation, name: str) -> bool:
    """Return whether a forecast must reckon with the named model."""
    if name == interpretation.preferred:
        return True
    if not interpretation.allows(name):
        return False
    if AQUIFER_MODELS[name].restricted:
        # Weak evidence is enough here, though it takes decisive evidence to select the model.
        return interpretation.scores[name] < interpretation.scores[CONFINED.name] - WEAK_EVIDENCE
    return True


def _candidate_fits(interpretation: Interpretation) -> list[Fit]:
    """Return the fits among which the conservative one is chosen."""
    fits = interpretation.fits
    plausible = [fits[name] for name in sorted(fits) if _is_plausible(interpretation, name)]
    if not AQUIFER_MODELS[interpretation.preferred].recharged:
        return [fit for fit in plausible if not AQUIFER_MODELS[fit.model].recharged]
    if interpretation.record.duration < MIN_DURATION:
        return [_without_recharge(interpretation.chosen), fits[CONFINED.name]]
    return plausible


def conservative_fit(test: PumpingTest, design_life: float) -> Fit:
    """Return the fit that a forecast uses: the one with the largest drawdown that the test cannot reject.

    The fits are compared by the drawdown in the pumped well at the end of the design life, at the test's largest flow.
    `cautious` is another name for this function.

    Parameters
    ----------
    test : PumpingTest
        The test. If it states a `model`, that model's fit is returned.
    design_life : float
        The length of the forecast, in s.

    Returns
    -------
    Fit
        The aquifer, with the skin and the well loss, in SI.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> test = wellmath.load(shipped.design("pumping-test")).inputs
    >>> conservative_fit(test, test.design_life).model
    'barrier'
    """
    interpretation = interpreted(test)
    if test.model:
        return interpretation.chosen
    record = interpretation.record

    def specific_drawdown(fit: Fit) -> float:
        in_the_well = fit.skin_resistance + (fit.well_loss or 0.0) * record.rates.flow.max()
        return float(fit.aquifer.response(record.radius, design_life, fit.image_distance) + in_the_well)

    return max(_candidate_fits(interpretation), key=specific_drawdown)


cautious = conservative_fit


def basis(test: PumpingTest, leaned_on: Fit) -> list[Text]:
    """Say which model the forecast uses, and why.

    Parameters
    ----------
    test : PumpingTest
        The test.
    leaned_on : Fit
        The fit that the forecast uses, from `conservative_fit`.

    Returns
    -------
    list of Text
        One sentence, and a second if the test was too short for the recharge that it shows to be credited.
    """
    interpretation = interpreted(test)
    model = AQUIFER_MODELS[leaned_on.model]
    if test.model:
        words = phrase("The forecast uses the model that the test's file states ({model}), cautious or not.")
        return [Text(words, model=model.label)]
    words = phrase("The forecast uses the cautious model ({model}), the worst that the test cannot reject.")
    sentences = [Text(words, model=model.label)]
    if AQUIFER_MODELS[interpretation.preferred].recharged and not model.recharged:
        sentences.append(Text("The readings level off, but so short a test earns no credit for leakage or a river."))
    return sentences


def caveats(test: PumpingTest, design_life: float) -> list[Text]:
    """Warn of an assumed storativity, and of a test that is too short for a forecast.

    Parameters
    ----------
    test : PumpingTest
        The test.
    design_life : float
        The length of the forecast, in s.

    Returns
    -------
    list of Text
        A warning for each of the two that applies.
    """
    interpretation = interpreted(test)
    warnings = []
    if interpretation.storativity_assumed:
        words = phrase(
            "The test cannot tell the storativity, which takes a piezometer read during pumping; {value} is assumed."
        )
        warnings.append(Text(words, value=Amount(interpretation.chosen.aquifer.storativity)))
    duration = interpretation.record.duration
    if duration < MIN_DURATION:
        words = phrase("The test is short: {duration} of pumping is carried on to {life}. Pump for a day or more.")
        warnings.append(Text(words, duration=Amount(duration, "h", 2), life=Amount(design_life, "yr")))
    return warnings


def forecast_aquifer(test: PumpingTest, design_life: float) -> ForecastAquifer:
    """Interpret a pumping test, and return the aquifer that a well field's forecast should use.

    Parameters
    ----------
    test : PumpingTest
        The test.
    design_life : float
        The length of the forecast, in s.

    Returns
    -------
    ForecastAquifer
        The conservative model's aquifer, with the remarks that a report must pass on.

    Raises
    ------
    NoSolutionError
        If the test cannot be interpreted.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> test = wellmath.load(shipped.design("pumping-test")).inputs
    >>> tested = forecast_aquifer(test, design_life=25 * 365.25 * 86_400)
    >>> tested.aquifer.boundary, round(tested.image_distance, -2)
    ('barrier', 1400.0)
    """
    design_life = float(design_life)
    fit = conservative_fit(test, design_life)
    remarks = basis(test, fit) + caveats(test, design_life)
    return ForecastAquifer(fit.aquifer, fit.image_distance, interpreted(test).record.duration, remarks)
