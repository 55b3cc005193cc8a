"""What the forecast means: the field at the end of its life, the depth of each pump, and when a limit is passed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath.errors import NoSolutionError
from wellmath.field import checks, forecast
from wellmath.field.aquifer import Aquifer
from wellmath.field.cones import TESTED_FOR, Cones, length_of_test
from wellmath.field.forecast import Forecast, History
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, WellState, solve_state, water_over
from wellmath.language import phrase
from wellmath.optimisation.field_sets import pump_sets
from wellmath.schema.model import alone_if_it_varies
from wellmath.studies.well_field import choices
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, first_few

# Our own: the share of a water-table aquifer's thickness beyond which its thinning matters, and a storativity that
# suggests a water table.
SMALL_DRAWDOWN, WATER_TABLE = 0.1, 0.01
MAX_CHOICES = 4
# One for each load.
Settings = Sequence[Sequence[float]]


@dataclass(frozen=True)
class Passed:
    """A limit, as the id of its check, and the time after which it is first broken."""

    id: str
    name: str
    time: float


@dataclass(frozen=True)
class LongTerm:
    """`wells` and the totals are for the pumps marked as running, at the `design_life`; `flows` and `drawdowns` have
    the same by well at each of the `times`. `pump_depths` keep the least submergence to the end, under today's pumps
    and the chosen ones. `passed` is for today's."""

    design_life: float
    wells: dict[str, WellState]
    total_flow: float
    specific_energy: float | None
    pump_depths: dict[str, float]
    passed: list[Passed]
    times: list[float]
    flows: dict[str, list[float]]
    drawdowns: dict[str, list[float]]


@dataclass(frozen=True)
class _Choice:
    best: dict[str, choices.Running | None]
    field: WellField
    histories: list[tuple[Sequence[float], History]]


def _when(times: np.ndarray, margins: np.ndarray) -> float | None:
    if not (margins < 0).any():
        return None
    at = int((margins < 0).argmax())
    return float(np.exp(np.interp(0.0, margins[[at, at - 1]], np.log(times[[at, at - 1]])))) if at else float(times[0])


class Life:
    """`last` is the field at the end, as a steady one that every check and search can take."""

    def __init__(self, inputs: WellField, aquifer: Aquifer) -> None:
        alone_if_it_varies(inputs)
        if aquifer.test is not None and not inputs.cones_agree():
            raise NoSolutionError(
                Text("with the test's transmissivity, wells would draw their neighbours down more than themselves")
            )
        self.inputs, self.aquifer, self.cones = inputs, aquifer, Cones(aquifer, inputs.wells)
        self.settings: list[Sequence[float]] = [choices.todays_switches(inputs, load) for load in inputs.demand]
        self.settings.append([pump.running for _, pump in inputs.pumps.values()])
        if inputs.demand:
            self.today = forecast.on_the_mean(inputs, self.cones, aquifer.life, aquifer.peak, self.settings)
        else:
            self.today = forecast.without_a_stop(inputs, self.cones, aquifer.life)
        self.last = self._field(self.today.lowered)
        self.state: FieldState = solve_state(self.last, even_if_dry=True, detailed=False)
        self._chosen: list[tuple[Sequence[float], History]] = []

    def _field(self, lowered: np.ndarray) -> WellField:
        names = (well.name for well in self.inputs.wells)
        return self.inputs.later(self.today.lasting, dict(zip(names, lowered.tolist(), strict=True)))

    def _forecast(self, settings: Settings) -> Forecast:
        return forecast.on_the_mean(self.inputs, self.cones, self.aquifer.life, self.aquifer.peak, settings)

    def _chosen_on(self, lowered: np.ndarray, otherwise: Settings) -> Settings:
        """Other pumps leave other cones. So they are chosen again on the deepest levels that any choice has left, until
        their own are no deeper."""
        pumps = self.inputs.pumps.items()
        for _ in range(MAX_CHOICES):
            found = choices.schedule(self._field(lowered)).best.values()
            settings = [
                [best.speeds.get(name, 0.0) / pump.relative_speed for name, (_, pump) in pumps] if best else own
                for best, own in zip(found, otherwise, strict=False)
            ]
            own_levels = self._forecast(settings).lowered
            if (own_levels <= lowered + 0.01).all():
                break
            lowered = np.maximum(lowered, own_levels)
        return settings

    def _proposals(self) -> Iterator[Settings]:
        """Today's levels may rule out what the same volume spread over all the wells allows."""
        yield self._chosen_on(self.today.lowered, self.settings)
        pumps = pump_sets(self.inputs).switchable
        spread = [(pumps.available * pumps.fastest).tolist() for _ in self.inputs.demand]
        yield self._chosen_on(self._forecast(spread).lowered, spread)
        yield spread

    def _on_their_own_levels(self, settings: Settings) -> _Choice:
        own = self._forecast(settings)
        field = self._field(own.lowered)
        flows, energies = pump_sets(field).assess(np.array(settings, dtype=float).T)
        best = {
            load.name: choices.run(field, load, setting) if np.isfinite(energy) and flow >= load.flow else None
            for load, setting, flow, energy in zip(self.inputs.demand, settings, flows, energies, strict=True)
        }
        return _Choice(best, field, list(zip(settings, own.histories, strict=True)))

    def schedule(self) -> tuple[choices.Schedule, WellField]:
        """With the field as those pumps leave it."""
        tried: list[_Choice] = []
        for settings in self._proposals():
            tried.append(self._on_their_own_levels(settings))
            if all(tried[-1].best.values()):
                break
        choice = max(tried, key=lambda one: sum(map(bool, one.best.values())))
        self._chosen = choice.histories
        loads = zip(self.inputs.demand, self.settings, strict=False)
        today = {load.name: choices.run(self.last, load, setting) for load, setting in loads}
        # Each choice moves the levels, so trying every set on some levels proves nothing.
        return choices.compared(
            today, choice.best, exact=not self.inputs.wells[1:] and pump_sets(self.last).exact
        ), choice.field

    def _margins(self) -> Iterator[tuple[str, str, np.ndarray]]:
        inputs, sites = self.inputs, {well.name: at for at, well in enumerate(self.inputs.wells)}
        for load, history in zip(inputs.demand, self.today.histories, strict=False):
            yield "demand", load.name, history.flows.sum(axis=0) - load.flow
        for setting, history in zip(self.settings, self.today.histories, strict=True):
            for well, drawdown in zip(inputs.wells, history.drawdowns, strict=True):
                if well.max_drawdown is not None:
                    yield "drawdown", well.name, well.max_drawdown - drawdown
            for on, (name, (well, pump)) in zip(setting, inputs.pumps.items(), strict=True):
                if on and (over := water_over(pump, well)) is not None:
                    yield (
                        "submergence",
                        name,
                        over - inputs.limits.min_submergence - history.drawdowns[sites[well.name]],
                    )

    def passed(self) -> list[Passed]:
        """The soonest first."""
        first: dict[tuple[str, str], float] = {}
        for kind, name, margins in self._margins():
            if (time := _when(self.today.times, margins)) is not None:
                first[kind, name] = min(time, first.get((kind, name), time))
        return sorted((Passed(*key, time) for key, time in first.items()), key=lambda one: one.time)

    def _pump_depths(self) -> dict[str, float]:
        inputs, found = self.inputs, dict[str, float]()
        sites = {well.name: at for at, well in enumerate(inputs.wells)}
        for setting, history in (*zip(self.settings, self.today.histories, strict=True), *self._chosen):
            for on, (name, (well, _)) in zip(setting, inputs.pumps.items(), strict=True):
                if on and well.depth_to_water is not None:
                    depth = (
                        well.depth_to_water + history.drawdowns[sites[well.name]].max() + inputs.limits.min_submergence
                    )
                    found[name] = max(float(depth), found.get(name, 0.0))
        return {name: found[name] for name in inputs.pumps if name in found}

    def results(self) -> LongTerm:
        names, marked = [well.name for well in self.inputs.wells], self.today.histories[-1]
        return LongTerm(
            design_life=self.aquifer.life,
            wells=self.state.wells,
            total_flow=self.state.total_flow,
            specific_energy=self.state.specific_energy,
            pump_depths=self._pump_depths(),
            passed=self.passed(),
            times=self.today.times.tolist(),
            flows=dict(zip(names, marked.flows.tolist(), strict=True)),
            drawdowns=dict(zip(names, marked.drawdowns.tolist(), strict=True)),
        )

    def changed(self, at_first: Sequence[Check], at_last: Sequence[Check]) -> Iterator[Check]:
        """The checks whose value has changed."""
        before, when = (
            {one.key: one.value for one in at_first},
            Text("after {time}", time=Amount(self.aquifer.life, "yr")),
        )
        for one in at_last:
            if one.key not in before or before[one.key] != one.value:
                yield replace(one, subject=Text("{part}, {load}", part=one.subject, load=when))

    def _thinned(self) -> list[str]:
        """By the drawdown in the aquifer beside each well, which is without its well loss."""
        thickness = self.aquifer.saturated_thickness
        return [
            well.name
            for at, well in enumerate(self.inputs.wells)
            if thickness
            and any(
                (one.drawdowns[at] - well.law.well_loss(one.flows[at]) > SMALL_DRAWDOWN * thickness).any()
                for one in self.today.histories
            )
        ]

    def warnings(self) -> Iterator[Text]:
        yield from self.cones.remarks
        if untimed := [well.name for well in self.inputs.wells if not (well.fixed_level or length_of_test(well))]:
            words = phrase(
                "The test of {names} is assumed to have lasted {time}, which is cautious. Give `tested_for`."
            )
            yield Text(words, names=first_few(untimed, checks.MAX_NAMED), time=Amount(TESTED_FOR, "h"))
        if thinned := self._thinned():
            words = phrase(
                "The drawdown at {names} is over {share} of the aquifer's thickness. A water-table aquifer thins as "
                "it is "
                "drawn down, so the true levels will be lower than this forecast."
            )
            yield Text(words, names=first_few(thinned, checks.MAX_NAMED), share=Amount(SMALL_DRAWDOWN, "%"))

    def not_checked(self) -> Iterator[Text]:
        if self.cones.aquifer.storativity >= WATER_TABLE and self.aquifer.saturated_thickness is None:
            yield Text(
                "Whether the drawdown is small against the thickness of a water-table aquifer: give "
                "`saturated_thickness`."
            )
        yield Text("The forecast leaves out clogging, dry years and other users' wells.")


def at_last(inputs: WellField) -> WellField:
    """The field itself, if it has no forecast."""
    return Life(inputs, inputs.aquifer).last if inputs.aquifer and inputs.in_time else inputs
