"""A well field through its design life: its final state, the pump setting depths, and when each limit is passed.

The forecast gives the drawdown that the years of pumping leave. From it the model of the end of the design life is
built, and the checks and searches are made on that model.

Choosing the pumps is circular, because other pumps leave other levels. So a choice is made on assumed levels, is
forecast, and is judged only on the levels that it leaves itself. See `DesignLife.schedule`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath.errors import NoSolutionError
from wellmath.field import checks, forecast
from wellmath.field.forecast import Forecast, History, Setting
from wellmath.field.inputs import WellField
from wellmath.field.model import FieldModel, build_model
from wellmath.field.response import DEFAULT_TEST_DURATION, TransientResponse, interference_is_plausible, length_of_test
from wellmath.field.state import WellState, solve_state, static_submergence
from wellmath.language import phrase
from wellmath.optimisation.field_sets import pump_sets
from wellmath.schema.model import alone_if_it_varies
from wellmath.studies.well_field import choices
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, first_few

# Our own thresholds. A water-table aquifer thins noticeably once the drawdown exceeds this share of its thickness.
MAX_DRAWDOWN_SHARE = 0.1
# A storativity from this value up suggests a water table.
WATER_TABLE_STORATIVITY = 0.01
# The pumps are chosen again at most so many times, until their levels are within the tolerance (m) of those assumed.
MAX_CHOICES = 4
CHOICE_TOLERANCE = 0.01


@dataclass(frozen=True)
class LimitCrossing:
    """The time at which a limit is first broken.

    Attributes
    ----------
    id : str
        The id of the limit's check: "demand", "drawdown" or "submergence".
    name : str
        The demand case, the well or the pump.
    time : float
        The time since the start of operation, s.
    """

    id: str
    name: str
    time: float


@dataclass(frozen=True)
class LongTerm:
    """The results of the forecast. The flows and levels are those of the pumps that are marked as running.

    Attributes
    ----------
    design_life : float
        The design life, s.
    wells : dict of str to WellState
        Each well at the end of the design life.
    total_flow : float
        The flow of the field at that time, m³/s.
    specific_energy : float or None
        The energy per volume at that time, J/m³.
    pump_depths : dict of str to float
        The setting depth, m, that keeps each pump's minimum submergence to the end, both under today's operation and
        under the chosen pumps.
    passed : list of LimitCrossing
        The limits that today's operation breaks, the soonest first.
    times : list of float
        The times of the forecast, s.
    flows, drawdowns : dict of str to list of float
        Each well's flow, m³/s, and drawdown, m, at those times.
    """

    design_life: float
    wells: dict[str, WellState]
    total_flow: float
    specific_energy: float | None
    pump_depths: dict[str, float]
    passed: list[LimitCrossing]
    times: list[float]
    flows: dict[str, list[float]]
    drawdowns: dict[str, list[float]]


@dataclass(frozen=True)
class PumpChoice:
    """The pumps chosen for each demand case, with what they do to the levels.

    Attributes
    ----------
    best : dict of str to Running or None
        The pumps for each demand case, or None where they do not meet the demand within the limits.
    final_model : FieldModel
        The field as these pumps leave it at the end of the design life.
    histories : list of History
        The forecast for each demand case.
    """

    best: dict[str, choices.Running | None]
    final_model: FieldModel
    histories: list[History]

    @property
    def demands_met(self) -> int:
        """The number of demand cases that the pumps meet."""
        return len([running for running in self.best.values() if running])


@dataclass(frozen=True)
class _Margins:
    """The margin to one limit at each time of the forecast. It is negative where the limit is broken."""

    check_id: str
    name: str
    values: np.ndarray


def _crossing_time(times: np.ndarray, margins: np.ndarray) -> float | None:
    """Return when the margin first falls below zero, interpolated in log time, or None if it never does."""
    broken = margins < 0
    if not broken.any():
        return None
    first = int(broken.argmax())
    if first == 0:
        return float(times[0])
    bracket = [first, first - 1]  # np.interp needs the margins in rising order
    return float(np.exp(np.interp(0.0, margins[bracket], np.log(times[bracket]))))


class DesignLife:
    """The forecast of today's operation, and what follows from it.

    Parameters
    ----------
    model : FieldModel
        The field at the start of operation. Its aquifer must have a storativity or a pumping test.

    Attributes
    ----------
    final_model : FieldModel
        The field as today's operation leaves it at the end of the design life.
    final_state : FieldState
        The solution of that model, with the pumps that are marked as running.
    """

    def __init__(self, model: FieldModel) -> None:
        assert model.aquifer and model.response
        alone_if_it_varies(model)
        self._model = model
        self._aquifer = model.aquifer
        self._properties = model.response.properties
        # A stated transmissivity has had this check when the file was validated.
        if model.aquifer.test is not None and not interference_is_plausible(
            model.aquifer, self._properties, model.wells
        ):
            raise NoSolutionError(
                Text("with the test's transmissivity, wells would draw their neighbours down more than themselves")
            )
        self._response = TransientResponse(self._properties, model.aquifer.boundary, model.wells)
        self._well_index = {well.name: index for index, well in enumerate(model.wells)}
        self._todays_settings: list[Setting] = [choices.todays_switches(model, demand) for demand in model.demand]

        # Either way, the last history is that of the pumps marked as running.
        if model.demand:
            marked_as_running = [pump.running for _, pump in model.pumps.values()]
            self._today = self._forecast([*self._todays_settings, marked_as_running])
        else:
            self._today = forecast.continuous_pumping(model, self._response, model.aquifer.life)
        self.final_model = self._model_at_end(self._today.earlier_drawdown)
        self.final_state = solve_state(self.final_model, even_if_dry=True, detailed=False)

    def _forecast(self, settings: Sequence[Setting]) -> Forecast:
        return forecast.scheduled_pumping(self._model, self._response, self._aquifer.life, self._aquifer.peak, settings)

    def _by_well(self, values: np.ndarray) -> dict:
        return {well.name: value for well, value in zip(self._model.wells, values.tolist(), strict=True)}

    def _model_at_end(self, earlier_drawdown: np.ndarray) -> FieldModel:
        return build_model(self._model, self._today.pumping_time, self._by_well(earlier_drawdown))

    def _setting_of(self, running: choices.Running) -> Setting:
        pumps = self._model.pumps
        return [running.speeds.get(name, 0.0) / pump.relative_speed for name, (_, pump) in pumps.items()]

    def _choose_pumps(self, earlier_drawdown: np.ndarray, fallbacks: Sequence[Setting]) -> list[Setting]:
        """Return a setting for each demand case, or its fallback where no set of pumps meets the demand.

        The pumps are chosen again on the deepest levels that any choice has left, until their own are no deeper.
        """
        for _ in range(MAX_CHOICES):
            schedule = choices.schedule(self._model_at_end(earlier_drawdown))
            settings = []
            for best, fallback in zip(schedule.best.values(), fallbacks, strict=True):
                settings.append(self._setting_of(best) if best else fallback)
            resulting_drawdown = self._forecast(settings).earlier_drawdown
            if (resulting_drawdown <= earlier_drawdown + CHOICE_TOLERANCE).all():
                break
            earlier_drawdown = np.maximum(earlier_drawdown, resulting_drawdown)
        return settings

    def _proposals(self) -> Iterator[list[Setting]]:
        """Yield settings for the demand cases to try in turn. Each is calculated only when it is asked for."""
        yield self._choose_pumps(self._today.earlier_drawdown, self._todays_settings)
        # Today's levels may rule out what the same volume allows if it is spread over all the wells.
        pumps = pump_sets(self._model).switchable
        all_at_full_speed = [(pumps.available * pumps.fastest).tolist() for _ in self._model.demand]
        yield self._choose_pumps(self._forecast(all_at_full_speed).earlier_drawdown, all_at_full_speed)
        yield all_at_full_speed

    def _evaluate(self, settings: Sequence[Setting]) -> PumpChoice:
        """Judge a setting for each demand case on the levels that these settings leave."""
        own_forecast = self._forecast(settings)
        final_model = self._model_at_end(own_forecast.earlier_drawdown)
        flows, energies = pump_sets(final_model).assess(np.array(settings, dtype=float).T)
        best: dict[str, choices.Running | None] = {}
        for demand, setting, flow, energy in zip(self._model.demand, settings, flows, energies, strict=True):
            within_limits = np.isfinite(energy)
            if within_limits and flow >= demand.flow:
                best[demand.name] = choices.run(final_model, demand, setting)
            else:
                best[demand.name] = None
        return PumpChoice(best, final_model, own_forecast.histories)

    def schedule(self) -> tuple[choices.Schedule, PumpChoice]:
        """Choose the pumps for each demand case at the end of the design life.

        Up to three proposals are tried: the best pumps on today's levels, the best pumps on the levels that running
        every pump would leave, and every pump running. The first that meets every demand is taken, or else the one
        that meets the most.

        Returns
        -------
        schedule : Schedule
            Today's pumps beside the chosen ones.
        choice : PumpChoice
            The chosen pumps with the levels that they leave.
        """
        tried = []
        for settings in self._proposals():
            choice = self._evaluate(settings)
            tried.append(choice)
            if all(choice.best.values()):
                break
        choice = max(tried, key=lambda candidate: candidate.demands_met)
        today = {}
        for demand, setting in zip(self._model.demand, self._todays_settings, strict=True):
            today[demand.name] = choices.run(self.final_model, demand, setting)
        # With several wells each choice moves the levels, so trying every set on some levels proves nothing.
        exact = len(self._model.wells) == 1 and pump_sets(self.final_model).exact
        return choices.compared(today, choice.best, exact=exact), choice

    def _margins(self) -> Iterator[_Margins]:
        model = self._model
        for demand, history in zip(model.demand, self._today.histories, strict=False):
            yield _Margins("demand", demand.name, history.flows.sum(axis=0) - demand.flow)
        for history in self._today.histories:
            for well, drawdowns in zip(model.wells, history.drawdowns, strict=True):
                if well.max_drawdown is not None:
                    yield _Margins("drawdown", well.name, well.max_drawdown - drawdowns)
            for runs, (name, (well, pump)) in zip(history.setting, model.pumps.items(), strict=True):
                submergence = static_submergence(pump, well)
                if runs and submergence is not None:
                    drawdowns = history.drawdowns[self._well_index[well.name]]
                    yield _Margins("submergence", name, submergence - model.limits.min_submergence - drawdowns)

    def _limit_crossings(self) -> list[LimitCrossing]:
        """Return when each limit is first broken under any of today's settings, the soonest first."""
        earliest: dict[tuple[str, str], LimitCrossing] = {}
        for margins in self._margins():
            time = _crossing_time(self._today.times, margins.values)
            if time is None:
                continue
            key = (margins.check_id, margins.name)
            if key not in earliest or time < earliest[key].time:
                earliest[key] = LimitCrossing(margins.check_id, margins.name, time)
        return sorted(earliest.values(), key=lambda crossing: crossing.time)

    def _pump_depths(self, histories: Sequence[History]) -> dict[str, float]:
        """Return the setting depth that each pump needs in those of the histories in which it runs."""
        depths: dict[str, float] = {}
        for pump_index, (name, (well, _)) in enumerate(self._model.pumps.items()):
            if well.depth_to_water is None:
                continue
            for history in histories:
                if history.setting[pump_index]:
                    greatest_drawdown = history.drawdowns[self._well_index[well.name]].max()
                    depth = well.depth_to_water + greatest_drawdown + self._model.limits.min_submergence
                    depths[name] = max(float(depth), depths.get(name, 0.0))
        return depths

    def results(self, choice: PumpChoice | None = None) -> LongTerm:
        """Return the results of the forecast. The pump setting depths also allow for `choice`, if it is given."""
        histories = list(self._today.histories)
        if choice:
            histories += choice.histories
        marked_as_running = self._today.histories[-1]
        return LongTerm(
            design_life=self._aquifer.life,
            wells=self.final_state.wells,
            total_flow=self.final_state.total_flow,
            specific_energy=self.final_state.specific_energy,
            pump_depths=self._pump_depths(histories),
            passed=self._limit_crossings(),
            times=self._today.times.tolist(),
            flows=self._by_well(marked_as_running.flows),
            drawdowns=self._by_well(marked_as_running.drawdowns),
        )

    def changed_checks(self, initial_checks: Sequence[Check], final_checks: Sequence[Check]) -> list[Check]:
        """Return the final checks that are new or have another value, with the design life added to their subjects."""
        initial_values = {check.key: check.value for check in initial_checks}
        when = Text("after {time}", time=Amount(self._aquifer.life, "yr"))
        changed = []
        for check in final_checks:
            if check.key not in initial_values or initial_values[check.key] != check.value:
                changed.append(replace(check, subject=Text("{part}, {load}", part=check.subject, load=when)))
        return changed

    def _wells_that_thin_the_aquifer(self) -> list[str]:
        thickness = self._aquifer.saturated_thickness
        if not thickness:
            return []
        names = []
        for index, well in enumerate(self._model.wells):
            for history in self._today.histories:
                drawdown_in_aquifer = history.drawdowns[index] - well.law.well_loss(history.flows[index])
                if (drawdown_in_aquifer > MAX_DRAWDOWN_SHARE * thickness).any():
                    names.append(well.name)
                    break
        return names

    def warnings(self) -> Iterator[Text]:
        """Yield what the forecast assumes, and where it may be too favourable."""
        yield from self._properties.remarks
        untimed = [well.name for well in self._model.wells if not (well.fixed_level or length_of_test(well))]
        if untimed:
            words = phrase(
                "The test of {names} is assumed to have lasted {time}, which is cautious. Give `tested_for`."
            )
            yield Text(words, names=first_few(untimed, checks.MAX_NAMED), time=Amount(DEFAULT_TEST_DURATION, "h"))
        thinning = self._wells_that_thin_the_aquifer()
        if thinning:
            words = phrase(
                "The drawdown at {names} is over {share} of the aquifer's thickness. A water-table aquifer thins as "
                "it is drawn down, so the true levels will be lower than this forecast."
            )
            yield Text(words, names=first_few(thinning, checks.MAX_NAMED), share=Amount(MAX_DRAWDOWN_SHARE, "%"))

    def not_checked(self) -> Iterator[Text]:
        """Yield what the forecast leaves out."""
        may_have_water_table = self._properties.aquifer.storativity >= WATER_TABLE_STORATIVITY
        if may_have_water_table and self._aquifer.saturated_thickness is None:
            yield Text(
                "Whether the drawdown is small against the thickness of a water-table aquifer: give "
                "`saturated_thickness`."
            )
        yield Text("The forecast leaves out clogging, dry years and other users' wells.")


def end_of_life_model(inputs: WellField) -> FieldModel:
    """Return the model of a field at the end of its design life or, if it has no forecast, its steady model."""
    model = build_model(inputs)
    return DesignLife(model).final_model if model.has_forecast else model
