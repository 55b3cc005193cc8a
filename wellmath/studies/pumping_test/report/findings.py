"""The memorandum's answer and its tables."""

from collections.abc import Iterator

from wellmath.aquifer_tests import forecast
from wellmath.aquifer_tests.interpretation import Interpretation, interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS, TRANSMISSIVITY, Parameter
from wellmath.aquifer_tests.readings import Series
from wellmath.report import Amount, Report, Text, column
from wellmath.study import phrase

SKIN = Parameter("skin", Text("Skin factor"), "")
WELL_LOSS = Parameter("well_loss", Text("Coefficient of well loss"), "s2/m5")


def name_of(series: Series) -> Text:
    """Return the name of a series of readings, for a legend or a table."""
    name = Text("Pumped well")
    if series.distance is not None:
        name = Text("Piezometer at {distance}", distance=Amount(series.distance, "m"))
    return Text("{name}, rise since the stop", name=name) if series.is_rise else name


def _value_and_interval(value: float, interval: tuple[float, float] | None, unit: str) -> list[Amount]:
    """Return a value and the two ends of its interval, with enough figures to tell the ends apart."""
    if interval is None:
        return [Amount(value, unit, 3), Amount(None, unit, 3), Amount(None, unit, 3)]
    low, high = interval
    digits = 4 if high - low < 0.01 * abs(value) else 3
    return [Amount(value, unit, digits), Amount(low, unit, digits), Amount(high, unit, digits)]


def _forecast_sentences(report: Report) -> Iterator[Text]:
    test = report.inputs
    long_term = report.results.long_term
    life = Amount(test.design_life, "yr")
    if long_term.flow:
        yield Text(
            "The well can keep up **{flow}** for {life} within a drawdown of {drawdown}.",
            flow=Amount(long_term.flow, "m3/h"),
            life=life,
            drawdown=Amount(test.max_drawdown, "m"),
        )
    if long_term.drawdown:
        yield Text(
            "At {flow} the drawdown after {life} is {drawdown}.",
            flow=Amount(test.flow, "m3/h"),
            life=life,
            drawdown=Amount(long_term.drawdown, "m"),
        )
    if long_term.flow or long_term.drawdown:
        yield from forecast.basis(test, forecast.conservative_fit(test, test.design_life))
    if long_term.flow_with_barrier:
        words = phrase("An unseen barrier just beyond the test's reach would leave {flow}.")
        yield Text(words, flow=Amount(long_term.flow_with_barrier, "m3/h"))
    elif long_term.drawdown_with_barrier:
        words = phrase("An unseen barrier just beyond the test's reach would make it {drawdown}.")
        yield Text(words, drawdown=Amount(long_term.drawdown_with_barrier, "m"))


def answer(report: Report) -> Iterator[Text]:
    """Yield the memorandum's answer: the model, the transmissivity, any boundary, and the forecast.

    Parameters
    ----------
    report : Report
        The report of a pumping test.

    Yields
    ------
    Text
        One sentence at a time.
    """
    aquifer = report.results.aquifer
    model = AQUIFER_MODELS[aquifer.model].label
    if report.inputs.model:
        yield Text("The stated model is fitted: **{model}**.", model=model)
    else:
        yield Text("The simplest model that fits the readings: **{model}**.", model=model)
    interval = report.results.intervals["transmissivity"]
    value, low, high = _value_and_interval(aquifer.transmissivity, interval, "m2/d")
    yield Text("The transmissivity is **{value}** (95 % interval: {low} to {high}).", value=value, low=low, high=high)
    if aquifer.image_distance and interpreted(report.inputs).shows(aquifer.model):
        yield Text("The boundary is about {distance} away.", distance=Amount(aquifer.image_distance / 2, "m", 2))
    yield from _forecast_sentences(report)


def readings(report: Report) -> None:
    """Say how many readings were fitted, and how they were averaged or left out.

    The table of the fitted points goes only to the workbook.

    Parameters
    ----------
    report : Report
        The report of a pumping test.
    """
    interpretation = interpreted(report.inputs)
    words = phrase("Readings after the start: {read}; before it: {before}. Points fitted: {fitted}.")
    sentences = [
        Text(
            words,
            read=interpretation.record.count,
            before=interpretation.record.count_before_start,
            fitted=report.results.points,
        )
    ]
    if interpretation.was_averaged:
        sentences.append(Text("Dense readings are averaged in equal steps of log time after each change of rate."))
    if interpretation.skipped:
        words = phrase("The first {time} after each change of rate are left out, while the casing gives up its water.")
        sentences.append(Text(words, time=Amount(interpretation.skipped, "min", 2)))
    report.say(*sentences)

    points = interpretation.terms
    fitted_by_series = points.by_series(points.value - interpretation.chosen.residuals)
    rows = []
    for series, fitted_values in zip(points.record.series, fitted_by_series, strict=True):
        for time, value, fitted in zip(series.time, series.value, fitted_values, strict=True):
            rows.append([name_of(series), float(time), float(value), float(fitted)])
    columns = [column("Well"), column("Time", unit="min"), column("Reading", unit="m"), column("Fitted", unit="m")]
    report.table(Text("The points fitted"), columns, rows, most_rows=0)


def _verdict(interpretation: Interpretation, model: str) -> Text:
    if model == interpretation.preferred:
        return Text("the readings' choice")
    if not interpretation.shows(model):
        return Text("not seen in the readings")
    if interpretation.rejects(model):
        return Text("rejected")
    return Text("possible")


def models(report: Report) -> None:
    """Show a table of every aquifer model at its best fit, with what the readings say of it.

    Parameters
    ----------
    report : Report
        The report of a pumping test.
    """
    interpretation = interpreted(report.inputs)
    rows = []
    for name, fit in interpretation.fits.items():
        rows.append([AQUIFER_MODELS[name].label, fit.aquifer.transmissivity, fit.error, _verdict(interpretation, name)])
    columns = [
        column("Model of the aquifer"),
        column("Transmissivity", unit="m2/d"),
        column("Root-mean-square error", unit="mm"),
        column("Verdict"),
    ]
    report.table(Text("Each model at its best fit"), columns, rows)


def parameters(report: Report) -> None:
    """Show a table of the chosen model's parameters and the well's, with their 95 % intervals.

    Parameters
    ----------
    report : Report
        The report of a pumping test.
    """
    interpretation = interpreted(report.inputs)
    fit = interpretation.chosen
    rows = []
    for parameter in (*AQUIFER_MODELS[fit.model].parameters, SKIN, WELL_LOSS):
        value = fit.value_of(parameter.name)
        if value is None:
            continue
        label = parameter.label
        if interpretation.storativity_assumed and parameter not in (TRANSMISSIVITY, WELL_LOSS):
            label = Text("{label}, with the storativity assumed", label=label)
        interval = interpretation.intervals.get(parameter.name)
        rows.append([label, *_value_and_interval(value, interval, parameter.unit)])
    columns = [
        column("Parameter"),
        column("Value", unit=""),
        column("Lower end", unit=""),
        column("Upper end", unit=""),
    ]
    report.table(Text("The parameters, with their 95 % intervals"), columns, rows)
