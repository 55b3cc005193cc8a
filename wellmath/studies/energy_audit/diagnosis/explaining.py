"""Every set of causes fitted to one pump's readings, so that rival explanations stand side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from wellmath.equations import survey as eq
from wellmath.hydraulics import water
from wellmath.studies.energy_audit.diagnosis.causes import CAUSES, SOUND, Cause, Evidence, Ranges
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, errors_as_built, errors_of, nudged
from wellmath.studies.energy_audit.survey.inputs import Accuracy

# In χ², and our own. An explanation fits as well as the best if it costs less than this much more: odds of 1 to 12.
AS_WELL = 5.0
# What is added to the price of a cause that should show in the whole field and does not.
DISBELIEF = 10.0
MAX_CAUSES = 4
MAX_STEPS = 10
# Two standard deviations: of the static level from season to season, in m, and of the drawdown that neighbours cause.
SEASONAL, INTERFERENCE = 1.0, 0.1
_UNMETERED = {"flow": (0.1, 3.0)}


@dataclass(frozen=True)
class Explanation:
    """`hidden` has the values that fit best, and `misfit` the χ² that is left."""

    causes: frozenset[Cause]
    hidden: dict[str, float]
    misfit: float

    @property
    def parts(self) -> set[str]:
        return {cause.part for cause in self.causes if cause.part}

    @property
    def names(self) -> set[str]:
        return {cause.name for cause in self.causes}


def in_the_static_level(taken: Measurement, flow: Any) -> Any:
    """What the neighbours would take off it: their cones, or the share of the drawdown that η stands for."""
    well = taken.well
    return taken.by_others + well.own_drawdown(flow, well.interference) - well.own_drawdown(flow)


def _misses(seen: Evidence, given: Mapping[Any, Any]) -> Iterator[Any]:
    """Each value read, less what the hidden quantities would make it."""
    for at, taken in enumerate(seen.readings):
        well, flow = taken.well, given[at, "flow"] * given["flow"]
        if taken.static is not None:
            built = taken.static if well.depth_to_water is None else well.depth_to_water
            static = built + given["level"] + given["season"]
            if taken.reading.static_depth is not None and taken is seen.last:
                lowered = given["neighbours"] * given["cones"] * in_the_static_level(taken, flow)
                yield given[at, "static"] - static - lowered
            if taken.flow and taken.dynamic is not None and seen.judges_the_well:
                own = given["drawdown"] * given["capacity"] * well.own_drawdown(flow, well.interference)
                drawdown = eq.MEASURED_DRAWDOWN(H_d=given[at, "dynamic"], H_st=static)
                yield drawdown - own - given["cones"] * taken.by_others
        if taken.on_its_curve and taken.pump:
            speed = taken.speed * given["speed"]
            in_riser = given["friction"] * taken.riser.loss(flow) + given["riser"] * (taken.flow / seen.last.flow) ** 2
            head = taken.head(flow, given[at, "dynamic"], given[at, "pressure"], in_riser)
            yield head - given["head"] * given["new head"] * taken.new_head(flow * given["slip"], speed)
            if (at, "power") in given and taken.efficiency_is_listed:
                overall = eq.OVERALL_EFFICIENCY(rho=water.DENSITY, Q=flow, H=head, P_e=given[at, "power"])
                as_new = taken.pump.overall_efficiency(flow * given["slip"], speed)
                yield overall - given["efficiency"] * given["new efficiency"] * as_new


class _Fit:
    """Gauss and Newton's method within bounds, for all the sets of causes at once."""

    def __init__(self, seen: Evidence, accuracy: Accuracy) -> None:
        errors: dict[Any, float] = errors_as_built(accuracy) | {"cones": INTERFERENCE}
        self.seen = seen
        self.values: dict[Any, float] = dict.fromkeys(errors, 1.0) | {"season": 0.0}
        errors["season"] = SEASONAL
        for at, taken in enumerate(seen.readings):
            read, own = errors_of(taken, accuracy)
            self.values |= {(at, name): value for name, value in read.items()}
            errors |= {(at, name): error for name, error in own.items()}
        table = self._table(nudged(self.values | SOUND, errors), len(errors) + 1)
        spread = 50 * (table[:, 1:] - table[:, :1])  # one standard deviation
        self.whiten = np.linalg.inv(np.linalg.cholesky(spread @ spread.T + 1e-10 * np.eye(len(table))))
        self.sound_misfit = float(np.sum((self.whiten @ table[:, 0]) ** 2))

    def _table(self, given: Mapping[Any, Any], count: int) -> np.ndarray:
        return np.array([np.broadcast_to(row, count) for row in _misses(self.seen, given)]).reshape(-1, count)

    def best(self, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The bounds have a row for each set and a column for each hidden quantity. Gives its values and χ²."""
        sets, sound = len(low), np.array([*SOUND.values()])
        moving = np.flatnonzero((low < high).any(axis=0))
        nudges = np.vstack([np.zeros(len(SOUND)), 1e-6 * np.eye(len(SOUND))[moving]])
        hidden = np.where((low <= sound) & (sound <= high), sound, (low + high) / 2)
        found, least = hidden.copy(), np.full(sets, np.inf)
        for _ in range(MAX_STEPS):
            trials = (hidden + nudges[:, None]).reshape(-1, len(SOUND))
            table = self.whiten @ self._table(self.values | dict(zip(SOUND, trials.T, strict=True)), len(trials))
            table = np.nan_to_num(table, nan=1e6).reshape(-1, len(nudges), sets).transpose(2, 0, 1)
            misses, slopes = table[:, :, 0], (table[:, :, 1:] - table[:, :, :1]) / 1e-6
            misfit = (misses**2).sum(axis=1)
            gain, better = (least - misfit)[misfit < 50], misfit < least
            found[better], least[better] = hidden[better], misfit[better]
            if gain.size and gain.max() < 1e-4:
                break
            hidden[:, moving] = _stepped(hidden[:, moving], low[:, moving], high[:, moving], misses, slopes)
        return found, least


def _stepped(at: np.ndarray, low: np.ndarray, high: np.ndarray, misses: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """A quantity that presses against its bound stays there."""
    gradient = np.einsum("sm,smq->sq", misses, slopes)
    free = ((at > low) | (gradient < 0)) & ((at < high) | (gradient > 0)) & (low < high)
    slopes = slopes * free[:, None]
    normal = slopes.transpose(0, 2, 1) @ slopes
    normal += (1e-9 * normal + 1e-6) * np.eye(at.shape[1])
    return np.clip(at - np.linalg.solve(normal, (gradient * free)[..., None])[..., 0], low, high)


def _together(causes: Sequence[Cause], frees: Mapping[Cause, Ranges]) -> Ranges | None:
    """None if two of them would only stand in for each other."""
    ranges: Ranges = {}
    freed_by: dict[str, Cause] = {}
    for cause in causes:
        for name, (low, high) in frees[cause].items():
            if name in ranges:
                if not (cause.add_up and freed_by[name].add_up):
                    return None
                low, high = low * ranges[name][0], high * ranges[name][1]
            ranges[name], freed_by[name] = (low, high), cause
    return ranges


@dataclass(frozen=True)
class CompetingExplanations:
    """All the explanations of one pump's readings. `disbelieved` are causes that the other wells speak against."""

    explanations: list[Explanation]
    applicable: Mapping[Cause, Ranges]
    disbelieved: frozenset[Cause] = frozenset()

    def cost(self, one: Explanation) -> float:
        return one.misfit + sum(cause.price for cause in one.causes) + DISBELIEF * len(one.causes & self.disbelieved)

    def best(self, among: Sequence[Explanation]) -> list[Explanation]:
        """Those that fit as well as the best of them, and have no cause to spare; the best comes first."""
        costs = {id(one): round(self.cost(one), 3) for one in among}
        least = min(costs.values())
        near = sorted((one for one in among if costs[id(one)] < least + AS_WELL), key=lambda one: costs[id(one)])
        return [one for one in near if not any(other.causes < one.causes for other in near)]

    @cached_property
    def near(self) -> list[Explanation]:
        return self.best(self.explanations)

    @property
    def adopted(self) -> Explanation:
        return self.near[0]

    @property
    def firm(self) -> set[str]:
        """The parts that every one of them blames."""
        return set.intersection(*(one.parts for one in self.near))

    def size_of(self, cause: Cause) -> float:
        """How far it moves its hidden quantity in the best explanation that has it."""
        best = min((one for one in self.explanations if cause in one.causes), key=self.cost, default=self.adopted)
        return max(abs(best.hidden[name] - SOUND[name]) for name in self.applicable[cause])

    @cached_property
    def at_face_value(self) -> Explanation:
        """If the meter and the speed are what the file says."""
        return self.best([one for one in self.explanations if not any(cause.stays_open for cause in one.causes)])[0]


def explain(seen: Evidence, accuracy: Accuracy) -> CompetingExplanations:
    frees = {cause: ranges for cause in CAUSES if (ranges := cause.frees(seen))}
    fit, always = _Fit(seen, accuracy), {} if seen.last.metered else _UNMETERED
    if not len(fit.whiten):
        return CompetingExplanations([Explanation(frozenset(), dict(SOUND), fit.sound_misfit)], frees)
    most = 1 if fit.sound_misfit < AS_WELL and not always else MAX_CAUSES
    every = (some for size in range(most + 1) for some in combinations(frees, size))
    sets = {some: always | ranges for some in every if (ranges := _together(some, frees)) is not None}
    bounds = np.array([[one.get(name, (value, value)) for name, value in SOUND.items()] for one in sets.values()])
    with np.errstate(all="ignore"):
        hidden, misfits = fit.best(bounds[..., 0], bounds[..., 1])
    # A worn curve has a shape of its own. What our simple laws leave of that must not pass for a wrong instrument.
    distrusts = np.array([any(cause.stays_open for cause in some) for some in sets])
    only_bends = distrusts & (misfits > max(AS_WELL, len(fit.whiten) / 2))
    misfits = np.where(only_bends, np.maximum(misfits, misfits[~distrusts].min()), misfits)
    found = zip(sets, hidden.tolist(), misfits.tolist(), strict=True)
    explanations = [
        Explanation(frozenset(some), dict(zip(SOUND, row, strict=True)), misfit) for some, row, misfit in found
    ]
    return CompetingExplanations(explanations, frees)


def side_by_side(wells: Sequence[str], each: Sequence[CompetingExplanations]) -> list[CompetingExplanations]:
    """A cause that should show in the whole field is disbelieved in a well if half of the others do without it, and
    show less than a third of as much."""
    needed = [{cause for one in rivals.near for cause in one.causes if cause.field_wide} for rivals in each]
    wanted = set[Cause]().union(*needed)
    sizes = [{cause: rivals.size_of(cause) for cause in wanted if cause in rivals.applicable} for rivals in each]

    def against(cause: Cause, own: int) -> bool:
        others = [at for at, well in enumerate(wells) if well != wells[own] and cause in sizes[at]]
        votes = sum(cause not in needed[at] and sizes[at][cause] < sizes[own][cause] / 3 for at in others)
        return bool(others) and 2 * votes >= len(others)

    return [
        replace(rivals, disbelieved=frozenset(cause for cause in needed[at] if against(cause, at)))
        for at, rivals in enumerate(each)
    ]
