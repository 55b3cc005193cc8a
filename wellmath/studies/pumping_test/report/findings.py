"""The memorandum's answer and its tables."""

from collections.abc import Iterator

from wellmath.aquifer_tests import forecast
from wellmath.aquifer_tests.inputs import MODELS
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.readings import Series
from wellmath.report import Amount, Report, Text, column
from wellmath.study import phrase

PARAMETERS = {
    "transmissivity": (Text("Transmissivity"), "m2/d"),
    "storativity": (Text("Storativity"), ""),
    "leakage_resistance": (Text("Resistance of the leaky layer"), "d"),
    "image_distance": (Text("Distance to the image well"), "m"),
    "skin": (Text("Skin factor"), ""),
    "well_loss": (Text("Coefficient of well loss"), "s2/m5"),
}


def name_of(series: Series) -> Text:
    name = Text("Pumped well")
    if series.distance is not None:
        name = Text("Piezometer at {distance}", distance=Amount(series.distance, "m"))
    return Text("{name}, rise since the stop", name=name) if series.is_rise else name


def _with_ends(value: float, ends: tuple[float, float] | None, unit: str) -> list[Amount]:
    """With enough figures to tell the ends apart."""
    digits = 4 if ends and ends[1] - ends[0] < 0.01 * abs(value) else 3
    return [Amount(one, unit, digits) for one in (value, *(ends or (None, None)))]


def _of_the_future(report: Report) -> Iterator[Text]:
    test, lasting = report.inputs, report.results.long_term
    life = Amount(test.design_life, "yr")
    if lasting.flow:
        yield Text(
            "The well can keep up **{flow}** for {life} within a drawdown of {drawdown}.",
            flow=Amount(lasting.flow, "m3/h"),
            life=life,
            drawdown=Amount(test.max_drawdown, "m"),
        )
    if lasting.drawdown:
        yield Text(
            "At {flow} the drawdown after {life} is {drawdown}.",
            flow=Amount(test.flow, "m3/h"),
            life=life,
            drawdown=Amount(lasting.drawdown, "m"),
        )
    if lasting.flow or lasting.drawdown:
        yield from forecast.basis(test, forecast.cautious(test, test.design_life))
    if lasting.flow_with_barrier:
        words = phrase("An unseen barrier just beyond the test's reach would leave {flow}.")
        yield Text(words, flow=Amount(lasting.flow_with_barrier, "m3/h"))
    elif lasting.drawdown_with_barrier:
        words = phrase("An unseen barrier just beyond the test's reach would make it {drawdown}.")
        yield Text(words, drawdown=Amount(lasting.drawdown_with_barrier, "m"))


def answer(report: Report) -> Iterator[Text]:
    aquifer = report.results.aquifer
    model = MODELS.options[aquifer.model]
    if report.inputs.model:
        yield Text("The stated model is fitted: **{model}**.", model=model)
    else:
        yield Text("The simplest model that fits the readings: **{model}**.", model=model)
    value, low, high = _with_ends(aquifer.transmissivity, report.results.intervals["transmissivity"], "m2/d")
    yield Text("The transmissivity is **{value}** (95 % interval: {low} to {high}).", value=value, low=low, high=high)
    if aquifer.image_distance and interpreted(report.inputs).sees(aquifer.model):
        yield Text("The boundary is about {distance} away.", distance=Amount(aquifer.image_distance / 2, "m", 2))
    yield from _of_the_future(report)


def readings(report: Report) -> None:
    """What was done to them before the fit. The XLSX gets the points."""
    found = interpreted(report.inputs)
    words = phrase("Readings after the start: {read}; before it: {before}. Points fitted: {fitted}.")
    said = [Text(words, read=found.whole.count, before=found.whole.before, fitted=report.results.points)]
    if found.averaged:
        said.append(Text("Dense readings are averaged in equal steps of log time after each change of rate."))
    if found.skipped:
        words = phrase("The first {time} after each change of rate are left out, while the casing gives up its water.")
        said.append(Text(words, time=Amount(found.skipped, "min", 2)))
    report.say(*said)
    fitted = found.terms.by_series(found.terms.value - found.chosen.residuals)
    rows = [
        [name_of(series), *map(float, point)]
        for series, values in zip(found.terms.record.series, fitted, strict=True)
        for point in zip(series.time, series.value, values, strict=True)
    ]
    columns = [column("Well"), column("Time", unit="min"), column("Reading", unit="m"), column("Fitted", unit="m")]
    report.table(Text("The points fitted"), columns, rows, most_rows=0)


def models(report: Report) -> None:
    found = interpreted(report.inputs)

    def standing(name: str) -> Text:
        if name == found.preferred:
            return Text("the readings' choice")
        if not found.sees(name):
            return Text("not seen in the readings")
        return Text("rejected") if found.rejects(name) else Text("possible")

    rows = [
        [MODELS.options[name], one.aquifer.transmissivity, one.error, standing(name)]
        for name, one in found.fits.items()
    ]
    columns = [
        column("Model of the aquifer"),
        column("Transmissivity", unit="m2/d"),
        column("Root-mean-square error", unit="mm"),
        column("Verdict"),
    ]
    report.table(Text("Each model at its best fit"), columns, rows)


def parameters(report: Report) -> None:
    found = interpreted(report.inputs)
    values = vars(found.chosen.aquifer) | vars(found.chosen)
    rows = []
    for name, (label, unit) in PARAMETERS.items():
        if values[name] is None:
            continue
        if found.storativity_assumed and name not in ("transmissivity", "well_loss"):
            label = Text("{label}, with the storativity assumed", label=label)
        rows.append([label, *_with_ends(values[name], found.intervals.get(name), unit)])
    columns = [
        column("Parameter"),
        column("Value", unit=""),
        column("Lower end", unit=""),
        column("Upper end", unit=""),
    ]
    report.table(Text("The parameters, with their 95 % intervals"), columns, rows)
