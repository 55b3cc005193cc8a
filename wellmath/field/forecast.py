"""The forecast of a field's flows and levels, with the pumps, the pipes and the aquifer solved together.

The drawdown at any time depends on all the earlier flows, and the flows depend on the drawdown. The forecast resolves
this by fixed-point iteration. It assumes the drawdown that earlier pumping has left at each time, solves the network
for all the times as one batch, and calculates that drawdown again from the flows, until the levels stop changing.

`continuous_pumping` superposes every change of flow in time. `scheduled_pumping` is for a field with demand cases: the
long-term drawdown follows each well's mean abstraction, and each case is a short peak on top of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath import units
from wellmath.errors import NotConvergedError
from wellmath.field.aquifer import DEFAULT_PEAK_DURATION
from wellmath.field.inputs import WellField
from wellmath.field.model import FieldModel
from wellmath.field.response import TransientResponse
from wellmath.field.state import field_of
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.trimming import without_dead_ends
from wellmath.text import Text

TIMES_PER_DECADE = 4
# A change of flow between two times is spread over this many small steps.
SUBSTEPS = 8
# In m. The iteration ends when no level changes by more.
LEVEL_TOLERANCE = 0.003
MAX_ITERATIONS = 40

# For each pump of a field: 0 if it is off, and otherwise the multiple of the speed that the file gives it.
Setting = Sequence[float]


@dataclass(frozen=True)
class History:
    """The flows (m³/s) and drawdowns (m) under one setting of the pumps, as [well, time]."""

    setting: Setting
    flows: np.ndarray
    drawdowns: np.ndarray


@dataclass(frozen=True)
class Forecast:
    """A field through its design life.

    Attributes
    ----------
    times : numpy.ndarray
        The times since the start of operation, s. The last is the design life.
    histories : list of History
        One history for each setting of the pumps.
    pumping_time : float
        How long the final flows are taken to have lasted, s.
    earlier_drawdown : numpy.ndarray
        The rest of each well's final drawdown, m. With `pumping_time` it gives the model of the end of the life.
    """

    times: np.ndarray
    histories: list[History]
    pumping_time: float
    earlier_drawdown: np.ndarray


def _log_spaced_times(first: float, last: float) -> np.ndarray:
    count = 1 + round(TIMES_PER_DECADE * np.log10(last / first))
    return np.geomspace(first, last, max(2, count))


def _network(model: FieldModel, response_matrix: np.ndarray) -> Network:
    field = replace(field_of(model), coupling=response_matrix)
    core = without_dead_ends(field)
    return Network(core)


def _static_levels(field: WellField) -> np.ndarray:
    return np.array([[well.level] for well in field.wells])


def _age_weights(times: np.ndarray) -> np.ndarray:
    """Return [k, m, j]: the share of the change of flow from time m to time m + 1 that at time k has the age times[j].

    The response matrix is known only at `times`, so an age between two of them is shared between both, linearly in
    the logarithm of time.
    """
    count = len(times)
    log_times = np.log(times)
    substep_times = np.exp(log_times[:-1, None] + np.diff(log_times)[:, None] * (np.arange(SUBSTEPS) + 0.5) / SUBSTEPS)
    # Every pair of a time and a change that came before it.
    now, change = np.nonzero(np.tri(count, count - 1, -1))
    ages = times[now, None] - substep_times[change]
    fractional_index = np.interp(np.log(ages), log_times, np.arange(count))
    below = np.minimum(fractional_index.astype(int), count - 2)
    weights = np.zeros((count, count - 1, count))
    np.add.at(weights, (now[:, None], change[:, None], below), (1 + below - fractional_index) / SUBSTEPS)
    np.add.at(weights, (now[:, None], change[:, None], below + 1), (fractional_index - below) / SUBSTEPS)
    return weights


def _drawdowns(matrices: np.ndarray, flows: np.ndarray) -> np.ndarray:
    """Return [well, time]: the response matrix of each time, multiplied by the flows of that time."""
    return np.einsum("ijk,jk->ik", matrices, flows)


def _not_converged() -> NotConvergedError:
    return NotConvergedError(
        Text("the forecast of the levels did not settle; check the aquifer against the wells' specific capacities")
    )


def continuous_pumping(model: FieldModel, response: TransientResponse, life: float) -> Forecast:
    """Forecast a field whose running pumps never stop.

    Each time is solved as if its flows had held from the start, and is then corrected for how they have changed.

    Parameters
    ----------
    model : FieldModel
        The field at the start of operation.
    response : TransientResponse
        The aquifer's response to the field's wells.
    life : float
        The design life, s.

    Returns
    -------
    Forecast
        The forecast from the first day on, with one history.
    """
    first_reported = min(DEFAULT_PEAK_DURATION, life)
    times = _log_spaced_times(first_reported / 100, life)
    matrices = response.matrices(times)
    age_weights = _age_weights(times)
    network = _network(model, matrices)
    static_levels = _static_levels(model)
    well_count = len(model.wells)
    earlier_drawdown = np.zeros((well_count, len(times)))
    for _ in range(MAX_ITERATIONS):
        solution = network.solve(static_levels=static_levels - earlier_drawdown)
        flows = solution.well_flow
        changes_by_age = np.einsum("kmj,wm->wjk", age_weights, np.diff(flows))
        effect_of_changes = matrices.reshape(well_count, -1) @ changes_by_age.reshape(-1, len(times))
        effect_if_made_at_start = _drawdowns(matrices, flows - flows[:, :1])
        correction = effect_of_changes - effect_if_made_at_start - earlier_drawdown
        if np.abs(correction).max() < LEVEL_TOLERANCE:
            reported = times >= first_reported * 0.999
            drawdowns = solution.drawdown + earlier_drawdown
            setting = [pump.running for _, pump in model.pumps.values()]
            history = History(setting, flows[:, reported], drawdowns[:, reported])
            return Forecast(times[reported], [history], life, earlier_drawdown[:, -1])
        earlier_drawdown += correction
    raise _not_converged()


def _mean_flows(field: WellField, flows: np.ndarray) -> np.ndarray:
    """Return each well's mean flow over a year as [well, time], from its flows as [demand case, well, time]."""
    volumes = np.array([demand.yearly_volume for demand in field.demand])[:, None]
    shares_of_year = volumes / np.maximum(flows.sum(axis=1), 1e-9) / units.to_si(1.0, "yr")
    # If the cases would take more than the whole year, all are shortened in proportion.
    shares_of_year = shares_of_year / np.maximum(shares_of_year.sum(axis=0), 1.0)
    means = (flows * shares_of_year[:, None]).sum(axis=0)
    # A flowing well never stops.
    is_flowing_well = [[not well.pumps] for well in field.wells]
    return np.where(is_flowing_well, flows.max(axis=0), means)


def scheduled_pumping(
    model: FieldModel, response: TransientResponse, life: float, peak_duration: float, settings: Sequence[Setting]
) -> Forecast:
    """Forecast a field whose pumps are switched to meet its demand cases.

    Parameters
    ----------
    model : FieldModel
        The field at the start of operation.
    response : TransientResponse
        The aquifer's response to the field's wells.
    life : float
        The design life, s.
    peak_duration : float
        How long each setting lasts on top of the mean abstraction, s.
    settings : sequence of Setting
        The settings of the pumps, beginning with one for each demand case. Any further settings are solved too, but
        do not count towards the mean abstraction.

    Returns
    -------
    Forecast
        The forecast, with a history for each setting.
    """
    times = _log_spaced_times(peak_duration, life)
    matrices = response.matrices(times)
    growth_after_peak = matrices - matrices[..., :1]
    network = _network(model, matrices[..., 0])
    static_levels = _static_levels(model)

    # The batch has a scenario for each setting at each time.
    scenarios = np.repeat(np.array(settings, dtype=float).T, len(times), axis=1)
    running = scenarios > 0
    speed_factors = np.where(running, scenarios, 1.0)
    speeds = speed_factors if (speed_factors != 1).any() else None

    earlier_drawdown = np.zeros((len(model.wells), len(times)))
    for iteration in range(MAX_ITERATIONS):
        levels = np.tile(static_levels - earlier_drawdown, len(settings))
        solution = network.solve(static_levels=levels, running=running, speeds=speeds)
        flows = np.array(np.hsplit(solution.well_flow, len(settings)))
        mean_flows = _mean_flows(model, flows[: len(model.demand)])
        correction = _drawdowns(growth_after_peak, mean_flows) - earlier_drawdown
        if np.abs(correction).max() < LEVEL_TOLERANCE:
            drawdowns = np.array(np.hsplit(solution.drawdown, len(settings))) + earlier_drawdown
            histories = [History(setting, flows[index], drawdowns[index]) for index, setting in enumerate(settings)]
            return Forecast(times, histories, peak_duration, earlier_drawdown[:, -1])
        # Where the wells cannot give the volume, a lower level lessens the abstraction, and whole steps would
        # overshoot.
        earlier_drawdown += correction / (1 + iteration / 2)
    raise _not_converged()
