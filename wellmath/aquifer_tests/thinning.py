"""The readings that are fitted: a logger's averaged, and those that the casing's own water spoils left out."""

from dataclasses import replace

import numpy as np

from wellmath.aquifer_tests.readings import FEWEST, Rates, Record, Series

# Nobody reads more by hand in one well at one rate, or in a whole test.
MAX_BY_HAND, MAX_IN_ALL = 200, 1500
BINS_A_DECADE = 20
# After so many of the casing's time constants its share of the flow fades as 1/t, which the fit can allow for.
TIME_CONSTANTS = 12
# The lag is believed if it takes away this share of the misfit.
CLEARLY = 1 / 3


def _averaged(series: Series, rates: Rates, most: int, bins_a_decade: float) -> Series:
    """In equal steps of the logarithm of the time since each change of rate."""
    period, logarithm = rates.period(series.time), np.log10(rates.since_change(series.time))
    dense = np.bincount(period)[period] > most
    same_bin = (np.diff(period) == 0) & (np.diff(np.floor(logarithm * bins_a_decade)) == 0) & dense[1:]
    firsts = np.flatnonzero(np.append(True, ~same_bin))
    counts = np.diff(firsts, append=len(period))
    middle = rates.time[period[firsts]] + 10 ** (np.add.reduceat(logarithm, firsts) / counts)
    # Rounding must not carry a bin's time past its last reading, and so into the next rate.
    time = np.minimum(middle, series.time[firsts + counts - 1])
    return replace(series, time=time, value=np.add.reduceat(series.value, firsts) / counts)


def averaged(record: Record) -> Record:
    most = MAX_BY_HAND if record.count <= MAX_IN_ALL else 0
    bins_a_decade = np.clip(200 / len(record.rates.time), 2, BINS_A_DECADE)
    return replace(record, series=[_averaged(one, record.rates, most, bins_a_decade) for one in record.series])


def _misfit_with_lag(series: Series, rates: Rates, constant: float) -> float:
    """Of a smooth curve in log time, whatever the aquifer, which the well follows with this time constant."""
    lags = series.time[:, None] - rates.time
    started, lags = lags > 0, np.maximum(lags, 1e-3)
    follows = started * -np.expm1(-lags / constant)
    steps = np.diff(rates.flow, prepend=0.0) / rates.flow.max()
    columns = [(follows * np.log(lags) ** power) @ steps for power in range(3)]
    columns.append(follows @ np.diff((rates.flow / rates.flow.max()) ** 2, prepend=0.0))
    design = np.column_stack([*columns, np.ones(len(lags))] if series.is_rise else columns)
    return float(np.sum((design @ np.linalg.lstsq(design, series.value)[0] - series.value) ** 2))


def casing_time(record: Record) -> float:
    """For how long after a change of rate the pumped well is seen to draw on its casing; 0 if it is not."""
    found = 0.0
    for series in (one for one in record.series if one.distance is None and len(one.time) > 2 * FEWEST):
        since = record.rates.since_change(series.time)
        if since.max() < 30 * since.min():
            continue
        constants = np.geomspace(since.min() / 5, since.max() / 30, 25)
        misfits = [_misfit_with_lag(series, record.rates, constant) for constant in constants]
        if min(misfits) < (1 - CLEARLY) * _misfit_with_lag(series, record.rates, 1e-9):
            found = max(found, min(TIME_CONSTANTS * constants[np.argmin(misfits)], since.max() / 5))
    return float(found)


def without_first(record: Record, seconds: float) -> Record:
    kept = (one.only(record.rates.since_change(one.time) >= seconds) for one in record.series)
    return replace(record, series=[one for one in kept if len(one.time)])
