"""The field as found, solved afresh for each day and set beside the readings; and where its energy goes.

The diagnosis adjusts each part to its own readings. Solving the whole field, with no flow imposed, tests whether those
parts together give the flows that were measured.
"""

from dataclasses import dataclass, field
from typing import Any

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, solve_state
from wellmath.hydraulics import water
from wellmath.studies.energy_audit.diagnosis import mains
from wellmath.studies.energy_audit.diagnosis.calibration import MeasuredDay, SolvedDay
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.study.outcome import Check
from wellmath.text import Text

# Our own limit: on a flat curve, a head that is right within a gauge's accuracy leaves the flow this far out.
MAX_FLOW_GAP = 0.1
_ADVICE = Text("The field as built does not explain this reading: check the instrument, the elevations and the bores.")


@dataclass(frozen=True)
class Compared:
    """A measured value beside the one computed for the field as found. If `calibrated`, they were made to agree."""

    measured: float
    computed: float | None
    calibrated: bool = False


@dataclass
class Fit:
    """How well the field as found gives the readings. Each comparison is of the last day on which it was read.

    Attributes
    ----------
    flows, powers, wellheads : dict of str to Compared
        By well: the flow, m³/s, the electric power, W, and the head at the wellhead, m.
    heads : dict of str to Compared
        By node: the head on the mains, m.
    checks : dict of str to Check
        By key: the checks on the flows and the heads, each on its worst day.
    """

    flows: dict[str, Compared] = field(default_factory=dict)
    powers: dict[str, Compared] = field(default_factory=dict)
    heads: dict[str, Compared] = field(default_factory=dict)
    wellheads: dict[str, Compared] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)

    def keep_worst(self, check: Check) -> None:
        """Record a check, unless the same check has less margin on an earlier day."""
        earlier = self.checks.get(check.key, check)
        self.checks[check.key] = min(check, earlier, key=lambda candidate: candidate.margin or 0.0)


def _compare_wells(fit: Fit, diagnosis: Diagnosis, day: Day, field_of_day: WellField, state: FieldState) -> None:
    max_gap = max(MAX_FLOW_GAP, 2 * diagnosis.accuracy.flow)
    for well in field_of_day.wells:
        measurement = day.wells.get(well.name)
        if measurement is None or not measurement.flow:
            continue
        computed = state.wells[well.name]
        calibrated = well.name in diagnosis.calibrated or mains.is_throttled(measurement, diagnosis.accuracy)
        fit.flows[well.name] = Compared(measurement.flow, computed.flow, calibrated)
        power = diagnosis.wells[well.name].power
        if power:
            fit.powers[well.name] = Compared(power, computed.power, calibrated)
        pressure = measurement.reading.pressure
        if pressure is not None and well.wellhead is not None:
            line_loss = real(field_of_day.conduit(well.line).loss(computed.flow))
            head = state.heads[well.node] + line_loss + computed.valve_head
            fit.wellheads[well.name] = Compared(mains.wellhead_head(measurement, pressure), head)
        if day.pumps_known and not calibrated:
            label = Text("Computed flow against the reading")
            gap = abs(computed.flow / measurement.flow - 1)
            fit.keep_worst(Check("fit-flow", label, gap, "≤", max_gap, "%", _ADVICE, well.name))


def _compare_gauges(fit: Fit, day: Day, measured: MeasuredDay, solved: SolvedDay, state: FieldState) -> None:
    gauges = zip(measured.gauges, solved.residuals.tolist(), solved.accuracies.tolist(), strict=True)
    for gauge, residual, accuracy in gauges:
        if gauge.node in state.heads:
            fit.heads[gauge.node] = Compared(gauge.head, state.heads[gauge.node])
        # Where it is not known which pumps ran, a gauge may well show less than is computed.
        if day.pumps_known or residual > 0:
            label = Text("Computed head against the gauge")
            place = mains.place_in_words(gauge.node)
            fit.keep_worst(Check("fit-head", label, abs(residual), "≤", 2 * accuracy, "m", _ADVICE, place))


def compare_with_readings(diagnosis: Diagnosis, last_state: FieldState) -> Fit:
    """Solve the field as found for each day, and compare it with that day's readings.

    Parameters
    ----------
    diagnosis : Diagnosis
        The field as found, and the days.
    last_state : FieldState
        The solution of `diagnosis.found`, which is that of the last day.

    Returns
    -------
    Fit
        The comparisons and the checks.
    """
    fit = Fit()
    for index, day in enumerate(diagnosis.days):
        if day is diagnosis.days[-1]:
            field_of_day, state = diagnosis.found, last_state
        elif any(measurement.flow for measurement in day.wells.values()):
            with_levels = diagnosis.mains.fields[index]
            field_of_day = day.state_of(diagnosis.unswitched)
            field_of_day = field_of_day.but(outlet=with_levels.outlet, outlets=with_levels.outlets)
            state = solve_state(field_of_day, detailed=False)
        else:
            continue
        _compare_wells(fit, diagnosis, day, field_of_day, state)
        _compare_gauges(fit, day, diagnosis.mains.measured[index], diagnosis.mains.calibration.days[index], state)
    return fit


def _heads_by_use(field_as_built: WellField, built: Well, well: Well, state: FieldState) -> dict[str, float]:
    """Split the head of a running well's pumps, m, by what it is spent on. `well` is as found, and `built` as built."""

    def loss(pipe: Any, flow: float) -> float:
        return real(field_as_built.conduit(pipe).loss(flow))

    computed = state.wells[well.name]
    flow = computed.flow
    node_head = state.heads[well.node]
    receiving = [outlet for outlet in state.outlets.values() if outlet.flow > 0]
    delivery_head = min(outlet.head for outlet in receiving or state.outlets.values())
    lift = min(delivery_head, node_head) - well.level
    excess_drawdown = real(well.own_drawdown(flow, well.interference) - built.own_drawdown(flow, built.interference))
    clogging = max(excess_drawdown, 0.0)
    weighted_riser_losses = []
    for name, pump in zip(well.pump_names, well.pumps, strict=True):
        pump_flow = state.pumps[name].flow
        weighted_riser_losses.append(loss(pump.riser, pump_flow) * pump_flow)
    return {
        "lift": lift,
        "aquifer": computed.drawdown - clogging,
        "clogging": clogging,
        "riser": sum(weighted_riser_losses) / flow,
        "valve": computed.valve_head + loss(well.line, flow) - loss(built.line, flow),
        "pipes": node_head - well.level - lift + loss(built.line, flow),
    }


def where_energy_goes(diagnosis: Diagnosis, state: FieldState) -> dict[str, dict[str, float]]:
    """Split each pumped well's specific energy by where it goes.

    Parameters
    ----------
    diagnosis : Diagnosis
        The field as built and as found.
    state : FieldState
        The solution of the field as found.

    Returns
    -------
    dict of str to dict of str to float
        By well, the energy in J/m³ for the static "lift", the drawdown in the "aquifer", "clogging", the "riser", the
        "valve" with any excess loss in the line, and the other "pipes". If the power is known, "pump" is the rest.
    """
    by_well = {}
    for built, well in zip(diagnosis.built.wells, diagnosis.found.wells, strict=True):
        computed = state.wells[well.name]
        if not (computed.flow and well.pumps):
            continue
        energies = {}
        for use, head in _heads_by_use(diagnosis.built, built, well, state).items():
            energies[use] = real(basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=computed.flow, H=head) / computed.flow)
        if computed.specific_energy:
            energies["pump"] = computed.specific_energy - sum(energies.values())
        by_well[well.name] = energies
    return by_well
