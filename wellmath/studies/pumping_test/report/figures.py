"""The fit, its derivative, and the forecast."""

from dataclasses import replace

import numpy as np

from wellmath.aquifer_tests import forecast, thinning
from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.readings import FEWEST, Record, Series
from wellmath.equations import aquifer as eq
from wellmath.report import Amount, Report, Text, column
from wellmath.studies.pumping_test.lasting import well_function
from wellmath.studies.pumping_test.report.findings import name_of

MAX_SHOWN, MAX_DERIVATIVES = 6, 2
# A slope is taken over this much of the natural logarithm of time on either side.
WINDOW = 0.7
_DOTS = {"markersize": 3.5, "markeredgewidth": 0.6, "zorder": 1.9}


def _curve(fit: Fit, record: Record, series: Series, time: np.ndarray) -> np.ndarray:
    """Without the casing, which the fit follows only once it fades."""
    blank = replace(series, time=time, value=np.zeros(len(time)))
    return replace(fit, casing=None).at(replace(record, series=[blank]))


def _shown(record: Record, most: int) -> list[Series]:
    """From the nearest to the farthest."""
    places = np.unique(np.linspace(0, len(record.series) - 1, most).round().astype(int))
    return [record.series[at] for at in places]


def fit(report: Report) -> None:
    found = interpreted(report.inputs)
    record = thinning.averaged(found.whole)
    x, y = column("Time since the start", unit="min"), column("Drawdown", unit="m")
    with report.chart(Text("The readings, and the fitted model as lines"), x, y, 3.1) as chart:
        for series in _shown(record, MAX_SHOWN):
            lags = np.geomspace(
                record.rates.since_change(series.time).min(), record.span, max(5, 150 // len(record.rates.time))
            )
            time = np.unique([*series.time, *(record.rates.time[:, None] + np.append(0, lags)).ravel()])
            time = time[(time >= series.time[0]) & (time <= series.time[-1])]
            chart.point(series.time, series.value, name_of(series), **_DOTS)
            chart.line(time, _curve(found.chosen, record, series, time), linewidth=1.1, linestyle="-")
        if record.span > 100 * min(series.time[0] for series in record.series):
            chart.logarithmic()


def slopes(time: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Against the logarithm of time: of a straight line through each reading's neighbours."""
    logarithm, places = np.log(time), np.arange(len(time))
    near = (np.abs(logarithm[:, None] - logarithm) <= WINDOW) | (np.abs(places[:, None] - places) <= 1)
    apart = near * (logarithm - (near @ logarithm / near.sum(axis=1))[:, None])
    return np.asarray(apart @ values / np.maximum(np.sum(apart**2, axis=1), 1e-12))


def _longest_period(record: Record, series: Series) -> tuple[Series, float]:
    """The readings at the rate that has the longest run of them, pumping if any is; and when that began."""
    period = record.rates.period(series.time)

    def worth(one: int) -> tuple[bool, bool, float]:
        length = series.time[period == one][-1] - record.rates.time[one]
        return np.sum(period == one) >= FEWEST, record.rates.flow[one] > 0, length

    best = max(np.unique(period), key=worth)
    return series.only(period == best), float(record.rates.time[best])


def derivative(report: Report) -> None:
    found = interpreted(report.inputs)
    record = thinning.averaged(found.whole)
    x, y = column("Time since the change of rate", unit="min"), column("Change of level, and its slope", unit="m")
    caption = Text("The longest rate on logarithmic axes, with the slope against the logarithm of time")
    with report.chart(caption, x, y, 3.5) as chart:
        largest = 1e-3
        for whole in _shown(record, MAX_DERIVATIVES):
            series, began = _longest_period(record, whole)
            from_rest = series.is_rise or not began
            before = 0.0 if from_rest else _curve(found.chosen, record, series, np.array([began]))[0]
            fitted = _curve(found.chosen, record, series, series.time) - before
            sign, since = np.sign(fitted[-1]), series.time - began
            read, fitted = sign * (series.value - before), sign * fitted
            chart.point(since, read, name_of(series), **_DOTS)
            chart.point(since, slopes(since, read), Text("{name}: slope", name=name_of(series)), **_DOTS)
            chart.line(since, fitted, color="black", linewidth=0.9)
            chart.line(since, slopes(since, fitted), color="black", linewidth=0.9, linestyle="--")
            largest = max(largest, read.max())
        chart.logarithmic(y=True)
        chart.frame(y=(max(chart.axes.get_ylim()[0], largest / 3000), 1.5 * largest))


def future(report: Report) -> None:
    test, lasting = report.inputs, report.results.long_term
    found, leaned_on = interpreted(test), forecast.cautious(test, test.design_life)
    flow = test.flow or lasting.flow or float(found.whole.rates.flow.max())
    time = np.geomspace(min(found.whole.duration, test.design_life) / 30, test.design_life, 80)
    curves = {Text("Forecast"): leaned_on}
    if leaned_on is not found.chosen:
        curves[Text("By the model that fits best")] = found.chosen
    caption = Text(
        "The drawdown in the well at {flow}; the dot marks the length of the test", flow=Amount(flow, "m3/h")
    )

    def drawdown(one: Fit, when: np.ndarray) -> np.ndarray:
        function = well_function(one, found.whole.radius, when)
        resistance = eq.RESISTANCE(W_u=function, xi=one.skin or 0.0, T=one.aquifer.transmissivity)
        return np.asarray(eq.IN_THE_WELL(B=resistance, C_w=one.well_loss or 0.0, Q=flow))

    with report.chart(caption, column("Time since the start", unit="d"), column("Drawdown", unit="m")) as chart:
        for label, one in curves.items():
            chart.line(time, drawdown(one, time), label)
        chart.point(found.whole.duration, drawdown(leaned_on, np.array([found.whole.duration]))[0])
        if test.max_drawdown:
            chart.limit(test.max_drawdown, Text("Drawdown allowed"))
        chart.logarithmic()
