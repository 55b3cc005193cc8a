"""Pumps, pipes and aquifer solved together through time. All the times are one batch, repeated until the history
fits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath import units
from wellmath.errors import NotConvergedError
from wellmath.field.aquifer import PEAK
from wellmath.field.cones import Cones
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.trimming import trimmed
from wellmath.text import Text

TIMES_A_DECADE = 4
# A change of flow between two times is spread over so many small steps.
SUBSTEPS = 8
# In m: the history is settled once it moves no level by more.
SETTLED = 0.003
MAX_PASSES = 40


@dataclass(frozen=True)
class History:
    """One set of pumps. The tables have a row for each well and a column for each time."""

    flows: np.ndarray
    drawdowns: np.ndarray


@dataclass(frozen=True)
class Forecast:
    """`histories` are those of the sets that were asked for. At the end, the cones of the present flows have been
    growing for `lasting`, on top of what is `lowered`."""

    times: np.ndarray
    histories: list[History]
    lasting: float
    lowered: np.ndarray


def _times(first: float, life: float) -> np.ndarray:
    return np.geomspace(first, life, max(2, 1 + round(TIMES_A_DECADE * np.log10(life / first))))


def _network(inputs: WellField, coupling: np.ndarray) -> Network:
    field = field_of(inputs.but(aquifer=None))
    return Network(trimmed(replace(field, coupling=coupling), {})[0])


def _ages(times: np.ndarray) -> np.ndarray:
    """[k, m, j]: of the change of flow that ends at time m, the share that at time k is as old as time j."""
    logs, count = np.log(times), len(times)
    starts = np.exp(logs[:-1, None] + np.diff(logs)[:, None] * (np.arange(SUBSTEPS) + 0.5) / SUBSTEPS)
    now, change = np.nonzero(np.tri(count, count - 1, -1))
    place = np.interp(np.log(times[now, None] - starts[change]), logs, np.arange(count))
    below = np.minimum(place.astype(int), count - 2)
    shares = np.zeros((count, count - 1, count))
    np.add.at(shares, (now[:, None], change[:, None], below), (1 + below - place) / SUBSTEPS)
    np.add.at(shares, (now[:, None], change[:, None], below + 1), (place - below) / SUBSTEPS)
    return shares


def _unsettled() -> NotConvergedError:
    return NotConvergedError(
        Text("the forecast of the levels did not settle; check the aquifer against the wells' specific capacities")
    )


def without_a_stop(inputs: WellField, cones: Cones, life: float) -> Forecast:
    """The pumps that are marked run all the time. Each time is solved as if its flows had held from the start, and then
    corrected for how they have changed."""
    times = _times(min(PEAK, life) / 100, life)
    coupling, ages = cones.beyond_the_tests(times), _ages(times)
    network, static = _network(inputs, coupling), np.array([[well.level] for well in inputs.wells])
    lowered = np.zeros((len(static), len(times)))
    for _ in range(MAX_PASSES):
        solution = network.solve(static_levels=static - lowered)
        flows = solution.well_flow
        # What the changes have really done, less what they would have if made at the start.
        by_age = np.einsum("kmj,wm->wjk", ages, np.diff(flows))
        done = coupling.reshape(len(static), -1) @ by_age.reshape(-1, len(times))
        more = done - np.einsum("ijk,jk->ik", coupling, flows - flows[:, :1]) - lowered
        if np.abs(more).max() < SETTLED:
            shown = times >= min(PEAK, life) * 0.999
            history = History(flows[:, shown], (solution.drawdown + lowered)[:, shown])
            return Forecast(times[shown], [history], life, lowered[:, -1])
        lowered += more
    raise _unsettled()


def mean_flows(inputs: WellField, flows: np.ndarray) -> np.ndarray:
    """Of each well over a year, from its flows at each load (the first axis). A flowing well never stops."""
    volumes = np.array([load.yearly_volume for load in inputs.demand])[:, None]
    shares = volumes / np.maximum(flows.sum(axis=1), 1e-9) / units.to_si(1.0, "yr")
    means = (flows * (shares / np.maximum(shares.sum(axis=0), 1.0))[:, None]).sum(axis=0)
    return np.where([[not well.pumps] for well in inputs.wells], flows.max(axis=0), means)


def on_the_mean(
    inputs: WellField, cones: Cones, life: float, peak: float, settings: Sequence[Sequence[float]]
) -> Forecast:
    """The slow part follows the mean abstraction, and each setting lasts for `peak` on top of it. The first settings
    are those of the demand's loads."""
    times = _times(peak, life)
    coupling = cones.beyond_the_tests(times)
    network, static = _network(inputs, coupling[..., 0]), np.array([[well.level] for well in inputs.wells])
    every = np.repeat(np.array(settings, dtype=float).T, len(times), axis=1)
    factors = np.where(every > 0, every, 1.0)
    lowered = np.zeros((len(static), len(times)))
    for passes in range(MAX_PASSES):
        levels = np.tile(static - lowered, len(settings))
        solution: Solution = network.solve(
            static_levels=levels, running=every > 0, speeds=factors if (factors != 1).any() else None
        )
        flows, drawdowns = (
            np.array(np.hsplit(table, len(settings))) for table in (solution.well_flow, solution.drawdown)
        )
        slow = np.einsum("ijk,jk->ik", coupling - coupling[..., :1], mean_flows(inputs, flows[: len(inputs.demand)]))
        if np.abs(slow - lowered).max() < SETTLED:
            return Forecast(
                times, [History(*one) for one in zip(flows, drawdowns + lowered, strict=True)], peak, lowered[:, -1]
            )
        # Where the wells cannot give the volume, a lower level lessens the abstraction, and whole steps would
        # overshoot.
        lowered += (slow - lowered) / (1 + passes / 2)
    raise _unsettled()
