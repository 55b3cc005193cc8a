"""Choosing the readings that are fitted: a logger's are averaged, and those that wellbore storage affects are left out.

A logger reads at equal intervals, so its late readings would outweigh the early ones. They are averaged in equal steps
of the logarithm of time.

Just after a change of rate, part of the flow comes from the water in the casing, and the level in the pumped well lags
behind the aquifer's. This wellbore storage is detected without an aquifer model: the readings are fitted with a
parabola in log time, once as it is and once behind a first-order lag. If the lag fits clearly better, the readings
within several of its time constants are left out.
"""

from dataclasses import replace

import numpy as np

from wellmath.aquifer_tests.readings import MIN_READINGS, Rates, Record, Series

# Nobody reads more by hand in one well at one rate, or in a whole test.
MAX_BY_HAND_PER_RATE = 200
MAX_BY_HAND_IN_ALL = 1500
MAX_BINS_PER_DECADE = 20
# After so many time constants, the share of the flow from wellbore storage fades as 1/t, which the fit can allow for.
TIME_CONSTANTS_SKIPPED = 12
# Wellbore storage is believed if the lag takes away this share of the misfit.
MIN_IMPROVEMENT = 1 / 3
# In s: a time constant so short that there is no lag.
NO_LAG = 1e-9


def _averaged_series(series: Series, rates: Rates, max_per_rate: int, bins_per_decade: float) -> Series:
    """Average the readings at each rate that has over `max_per_rate`, in bins of log time since the change of rate."""
    period = rates.period(series.time)
    log_time = np.log10(rates.since_change(series.time))
    is_dense = np.bincount(period)[period] > max_per_rate
    joins_previous = (np.diff(period) == 0) & (np.diff(np.floor(log_time * bins_per_decade)) == 0) & is_dense[1:]
    bin_starts = np.flatnonzero(np.append(True, ~joins_previous))
    counts = np.diff(bin_starts, append=len(period))

    mean_time = rates.time[period[bin_starts]] + 10 ** (np.add.reduceat(log_time, bin_starts) / counts)
    # Rounding must not carry a bin's time past its last reading, and so into the next rate.
    time = np.minimum(mean_time, series.time[bin_starts + counts - 1])
    return replace(series, time=time, value=np.add.reduceat(series.value, bin_starts) / counts)


def averaged(record: Record) -> Record:
    """Return the record with a logger's readings averaged. Readings few enough to be taken by hand are all kept."""
    max_per_rate = MAX_BY_HAND_PER_RATE if record.count <= MAX_BY_HAND_IN_ALL else 0
    bins_per_decade = np.clip(200 / len(record.rates.time), 2, MAX_BINS_PER_DECADE)
    all_series = [_averaged_series(series, record.rates, max_per_rate, bins_per_decade) for series in record.series]
    return replace(record, series=all_series)


def _misfit_with_lag(series: Series, rates: Rates, time_constant: float) -> float:
    """Return the sum of squares left by a parabola in log time and a well loss, both behind a first-order lag."""
    since_changes = series.time[:, None] - rates.time
    has_started = since_changes > 0
    since_changes = np.maximum(since_changes, 1e-3)
    share_from_aquifer = has_started * -np.expm1(-since_changes / time_constant)

    flow_steps = np.diff(rates.flow, prepend=0.0) / rates.flow.max()
    squared_flow_steps = np.diff((rates.flow / rates.flow.max()) ** 2, prepend=0.0)
    columns = [(share_from_aquifer * np.log(since_changes) ** power) @ flow_steps for power in range(3)]
    columns.append(share_from_aquifer @ squared_flow_steps)
    if series.is_rise:
        columns.append(np.ones(len(series.time)))  # the unknown drawdown at the stop

    design_matrix = np.column_stack(columns)
    coefficients = np.linalg.lstsq(design_matrix, series.value)[0]
    return float(np.sum((design_matrix @ coefficients - series.value) ** 2))


def wellbore_storage_time(record: Record) -> float:
    """Return for how many seconds after a change of rate the pumped well shows wellbore storage; 0 if it shows none."""
    longest = 0.0
    for series in record.series:
        if series.distance is not None or len(series.time) <= 2 * MIN_READINGS:
            continue
        since_change = record.rates.since_change(series.time)
        earliest, latest = since_change.min(), since_change.max()
        if latest < 30 * earliest:  # too short a range of time to tell a lag from the aquifer's own curve
            continue
        time_constants = np.geomspace(earliest / 5, latest / 30, 25)
        misfits = [_misfit_with_lag(series, record.rates, constant) for constant in time_constants]
        if min(misfits) < (1 - MIN_IMPROVEMENT) * _misfit_with_lag(series, record.rates, NO_LAG):
            best_constant = time_constants[np.argmin(misfits)]
            longest = max(longest, min(TIME_CONSTANTS_SKIPPED * best_constant, latest / 5))
    return float(longest)


def without_first(record: Record, seconds: float) -> Record:
    """Return the record without the readings of the first `seconds` after each change of rate, in any well."""
    kept = []
    for series in record.series:
        is_late = record.rates.since_change(series.time) >= seconds
        if is_late.any():
            kept.append(series.only(is_late))
    return replace(record, series=kept)
