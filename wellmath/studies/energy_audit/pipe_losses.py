"""The head that replacing a pipe saves, as the wells that share it start and stop.

The loss in the encrusted pipe is measured with all of its wells running, and is scaled to other flows by their square.
The period is divided into spells, in each of which one set of wells runs. In each spell, the head saved is the loss in
the encrusted pipe less the loss in a new pipe at that spell's flow.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from wellmath.equations import energy_audit as eq
from wellmath.studies.energy_audit.inputs import AuditedPipe, AuditedWell


@dataclass(frozen=True)
class Spell:
    """The part of the period in which exactly these wells run.

    `hours` is its length in s, `flow` the flow in the pipe in m³/s, and `head_saved` is in m.
    """

    wells: list[str]
    hours: float
    flow: float
    head_saved: float


@dataclass(frozen=True)
class PipeLoss:
    """A pipe's head loss with all of its wells running, as measured and as it would be in a new pipe.

    `flow` is in m³/s, `velocity` in m/s, the new pipe's `specific_resistance` in s²/m⁶, and the `measured` and
    `theoretical` losses in m. `spells` covers every set of wells that runs during the period.
    """

    flow: float
    velocity: float
    specific_resistance: float
    measured: float
    theoretical: float
    spells: list[Spell]

    def mean_head_saved(self, well: str) -> float:
        """Return the head saved, in m, averaged over the time that the named well runs."""
        spells = [spell for spell in self.spells if well in spell.wells]
        running_time = sum(spell.hours for spell in spells)
        return sum(spell.head_saved * spell.hours for spell in spells) / running_time


def timetable(hours: Sequence[float], period: float, together: float | None) -> dict[tuple[int, ...], float]:
    """Return how long each set of wells runs, with each set given by the indices of its wells.

    All the wells run at once for the time `together`. Their remaining running times are laid end to end and wrapped
    around the rest of the period, so that the wells take turns as far as they can. If `together` is None, all the
    wells start at once, which gives the greatest overlap. All times are in the same unit.

    >>> timetable([8, 2], 9, None), timetable([8, 2], 9, 1)
    ({(0, 1): 2.0, (0,): 6.0}, {(0, 1): 1.0, (0,): 7.0, (1,): 1.0})
    """
    shared = together or 0.0
    remaining = [running_time - shared for running_time in hours]
    rest_of_period = max(period, *hours) - shared
    starts = [0.0] * len(hours)
    if together is not None:
        starts = list(accumulate(remaining[:-1], initial=0.0))

    switching_times = []
    if rest_of_period > 0:
        for start, length in zip(starts, remaining, strict=True):
            switching_times.append(start % rest_of_period)
            switching_times.append((start + length) % rest_of_period)
    switching_times.append(rest_of_period)

    durations = {}
    if together:
        durations[tuple(range(len(hours)))] = 1.0 * together
    for begin, end in pairwise(sorted(switching_times)):
        middle = (begin + end) / 2
        running = tuple(
            index for index, length in enumerate(remaining) if (middle - starts[index]) % rest_of_period < length
        )
        if running and end - begin > 1e-9 * rest_of_period:
            durations[running] = durations.get(running, 0.0) + end - begin
    return durations


def _measured_loss(pipe: AuditedPipe) -> float:
    """Return the head loss in m, from the two gauges or as the file states it."""
    if pipe.upstream and pipe.downstream:
        start = pipe.upstream
        end = pipe.downstream
        return eq.MEASURED_LOSS(M_1=start.pressure, z_1=start.elevation, M_2=end.pressure, z_2=end.elevation)
    return pipe.measured_loss or 0.0


def pipe_loss(pipe: AuditedPipe, wells: Sequence[AuditedWell], period: float) -> PipeLoss:
    """Return the losses in a pipe that carries these wells, and the head saved in each spell of the period (s)."""
    measured = _measured_loss(pipe)
    full_flow = sum(well.flow for well in wells)
    segment = pipe.segment()
    new_pipe = pipe.pipe()
    durations = timetable([well.hours for well in wells], period, pipe.hours_together)
    spells = []
    for running, duration in durations.items():
        flow = sum(wells[index].flow for index in running)
        encrusted_loss = eq.CLOGGED_LOSS(h_m=measured, Q_m=full_flow, Q=flow)
        head_saved = eq.REPLACEMENT(h_m=encrusted_loss, h_t=new_pipe.loss(flow))
        spells.append(Spell([wells[index].name for index in running], duration, flow, head_saved))
    return PipeLoss(
        flow=full_flow,
        velocity=segment.velocity(full_flow),
        specific_resistance=segment.specific_resistance(full_flow),
        measured=measured,
        theoretical=new_pipe.loss(full_flow),
        spells=spells,
    )
