"""The figures of a pumping test: the fit, the diagnostic plot and the forecast."""

from dataclasses import replace

import numpy as np

from wellmath.aquifer_tests import forecast, thinning
from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.readings import MIN_READINGS, Record, Series
from wellmath.equations import aquifer as eq
from wellmath.report import Amount, Report, Text, column
from wellmath.studies.pumping_test.long_term import well_function
from wellmath.studies.pumping_test.report.findings import name_of

# How many series the plot of the fit shows, and how many the diagnostic plot.
MAX_SERIES = 6
MAX_DERIVATIVES = 2
# The drawdown derivative is taken over this much of the natural logarithm of time on either side.
WINDOW = 0.7
_DOTS = {"markersize": 3.5, "markeredgewidth": 0.6, "zorder": 1.9}


def _fitted_curve(fit: Fit, record: Record, series: Series, time: np.ndarray) -> np.ndarray:
    """Return the fitted values in one well at these times, without wellbore storage, which is fitted only late."""
    blank = replace(series, time=time, value=np.zeros(len(time)))
    return replace(fit, wellbore_storage=None).at(replace(record, series=[blank]))


def _series_to_show(record: Record, max_count: int) -> list[Series]:
    """Return series that are evenly spread from the nearest well to the farthest."""
    indices = np.unique(np.linspace(0, len(record.series) - 1, max_count).round().astype(int))
    return [record.series[index] for index in indices]


def _curve_times(record: Record, series: Series) -> np.ndarray:
    """Return the times of a series' readings, and enough others after each change of rate for a smooth curve."""
    rates = record.rates
    points_per_rate = max(5, 150 // len(rates.time))
    lags = np.geomspace(rates.since_change(series.time).min(), record.span, points_per_rate)
    after_changes = rates.time[:, None] + np.append(0, lags)
    time = np.union1d(series.time, after_changes.ravel())
    return time[(time >= series.time[0]) & (time <= series.time[-1])]


def fit(report: Report) -> None:
    """Plot the readings against time, with the chosen model's curves.

    Parameters
    ----------
    report : Report
        The report of a pumping test.
    """
    interpretation = interpreted(report.inputs)
    record = thinning.averaged(interpretation.record)
    x = column("Time since the start", unit="min")
    y = column("Drawdown", unit="m")
    with report.chart(Text("The readings, and the fitted model as lines"), x, y, 3.1) as chart:
        for series in _series_to_show(record, MAX_SERIES):
            time = _curve_times(record, series)
            chart.point(series.time, series.value, name_of(series), **_DOTS)
            chart.line(time, _fitted_curve(interpretation.chosen, record, series, time), linewidth=1.1, linestyle="-")
        if record.span > 100 * min(series.time[0] for series in record.series):
            chart.logarithmic()


def drawdown_derivative(time: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Return ds/d(ln t) at each reading, as the slope of a least-squares line through its neighbours.

    Parameters
    ----------
    time : numpy.ndarray
        The times since the change of rate, in s and in rising order.
    values : numpy.ndarray
        The drawdowns, in m.

    Returns
    -------
    numpy.ndarray
        In m. The neighbours are the readings within `WINDOW` in ln t, and always the one on either side.
    """
    log_time = np.log(time)
    indices = np.arange(len(time))
    in_window = np.abs(log_time[:, None] - log_time) <= WINDOW
    is_adjacent = np.abs(indices[:, None] - indices) <= 1
    is_neighbour = in_window | is_adjacent
    mean_log_time = is_neighbour @ log_time / is_neighbour.sum(axis=1)
    deviations = is_neighbour * (log_time - mean_log_time[:, None])
    return np.asarray(deviations @ values / np.maximum(np.sum(deviations**2, axis=1), 1e-12))


def _longest_period(record: Record, series: Series) -> tuple[Series, float]:
    """Return the readings at the rate that was observed longest, and the time in s at which that rate began.

    A rate with enough readings is preferred, and then pumping is preferred to recovery.
    """
    periods = record.rates.period(series.time)

    def rank(period: int) -> tuple[bool, bool, float]:
        times = series.time[periods == period]
        is_pumping = record.rates.flow[period] > 0
        return len(times) >= MIN_READINGS, is_pumping, times[-1] - record.rates.time[period]

    best = max(np.unique(periods), key=rank)
    return series.only(periods == best), float(record.rates.time[best])


def derivative(report: Report) -> None:
    """Show the diagnostic plot: the change of level and its derivative against time, on logarithmic axes.

    It shows the rate that was observed longest, in the nearest well and in the farthest.

    Parameters
    ----------
    report : Report
        The report of a pumping test.
    """
    interpretation = interpreted(report.inputs)
    record = thinning.averaged(interpretation.record)
    x = column("Time since the change of rate", unit="min")
    y = column("Change of level, and its slope", unit="m")
    caption = Text("The longest rate on logarithmic axes, with the slope against the logarithm of time")
    with report.chart(caption, x, y, 3.5) as chart:
        largest = 1e-3
        for whole_series in _series_to_show(record, MAX_DERIVATIVES):
            series, began = _longest_period(record, whole_series)
            at_change = 0.0
            if began and not series.is_rise:
                at_change = _fitted_curve(interpretation.chosen, record, series, np.array([began]))[0]
            fitted = _fitted_curve(interpretation.chosen, record, series, series.time) - at_change
            # The axes are logarithmic, so a recovery is turned over.
            sign = np.sign(fitted[-1])
            fitted = sign * fitted
            observed = sign * (series.value - at_change)
            time = series.time - began

            name = name_of(series)
            chart.point(time, observed, name, **_DOTS)
            chart.point(time, drawdown_derivative(time, observed), Text("{name}: slope", name=name), **_DOTS)
            chart.line(time, fitted, color="black", linewidth=0.9)
            chart.line(time, drawdown_derivative(time, fitted), color="black", linewidth=0.9, linestyle="--")
            largest = max(largest, observed.max())
        chart.logarithmic(y=True)
        chart.frame(y=(max(chart.axes.get_ylim()[0], largest / 3000), 1.5 * largest))


def future(report: Report) -> None:
    """Plot the drawdown in the pumped well over the design life, by the conservative model and by the best fit.

    The flow is the design flow, or else the sustainable yield, or else the largest flow of the test.

    Parameters
    ----------
    report : Report
        The report of a pumping test.
    """
    test = report.inputs
    interpretation = interpreted(test)
    record = interpretation.record
    conservative = forecast.conservative_fit(test, test.design_life)
    flow = test.flow or report.results.long_term.flow or float(record.rates.flow.max())
    time = np.geomspace(min(record.duration, test.design_life) / 30, test.design_life, 80)
    curves = {Text("Forecast"): conservative}
    if conservative is not interpretation.chosen:
        curves[Text("By the model that fits best")] = interpretation.chosen
    caption = Text(
        "The drawdown in the well at {flow}; the dot marks the length of the test", flow=Amount(flow, "m3/h")
    )

    def drawdown(model_fit: Fit, times: np.ndarray) -> np.ndarray:
        function = well_function(model_fit, record.radius, times)
        resistance = eq.RESISTANCE(W_u=function, xi=model_fit.skin or 0.0, T=model_fit.aquifer.transmissivity)
        return np.asarray(eq.IN_THE_WELL(B=resistance, C_w=model_fit.well_loss or 0.0, Q=flow))

    with report.chart(caption, column("Time since the start", unit="d"), column("Drawdown", unit="m")) as chart:
        for label, model_fit in curves.items():
            chart.line(time, drawdown(model_fit, time), label)
        chart.point(record.duration, drawdown(conservative, np.array([record.duration]))[0])
        if test.max_drawdown:
            chart.limit(test.max_drawdown, Text("Drawdown allowed"))
        chart.logarithmic()
