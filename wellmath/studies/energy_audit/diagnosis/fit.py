"""The field as found, solved afresh for each day and set beside the readings."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, solve_state
from wellmath.hydraulics import water
from wellmath.studies.energy_audit.diagnosis import mains
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.study.outcome import Check
from wellmath.text import Text

# Our own limit: on a flat curve, a head that is right within a gauge's accuracy leaves the flow this far out.
LARGEST_FLOW_GAP = 0.1
_ADVICE = Text("The field as built does not explain this reading: check the instrument, the elevations and the bores.")


@dataclass(frozen=True)
class Compared:
    """A reading beside the field as found. A `calibrated` one was made to agree."""

    measured: float
    computed: float | None
    calibrated: bool = False


@dataclass
class Fit:
    """`heads` are by node and the rest by well, each on the last day that it was read."""

    flows: dict[str, Compared] = field(default_factory=dict)
    powers: dict[str, Compared] = field(default_factory=dict)
    heads: dict[str, Compared] = field(default_factory=dict)
    wellheads: dict[str, Compared] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)

    def note(self, check: Check) -> None:
        """Of several days, the worst."""
        self.checks[check.key] = min(check, self.checks.get(check.key, check), key=lambda one: one.margin or 0.0)


def _of_wells(fit: Fit, diagnosis: Diagnosis, day: Day, then: WellField, state: FieldState) -> None:
    limit = max(LARGEST_FLOW_GAP, 2 * diagnosis.accuracy.flow)
    for well in then.wells:
        name, found = well.name, state.wells[well.name]
        if not ((taken := day.wells.get(name)) and taken.flow):
            continue
        made = name in diagnosis.calibrated or mains.is_throttled(taken, diagnosis.accuracy)
        fit.flows[name] = Compared(taken.flow, found.flow, made)
        if power := diagnosis.wells[name].power:
            fit.powers[name] = Compared(power, found.power, made)
        if taken.reading.pressure is not None and well.wellhead is not None:
            head = state.heads[well.node] + real(then.conduit(well.line).loss(found.flow)) + found.valve_head
            fit.wellheads[name] = Compared(mains.wellhead_head(taken, taken.reading.pressure), head)
        if day.known and not made:
            label, gap = Text("Computed flow against the reading"), abs(found.flow / taken.flow - 1)
            fit.note(Check("fit-flow", label, gap, "≤", limit, "%", _ADVICE, name))


def fitted(diagnosis: Diagnosis, last: FieldState) -> Fit:
    """`last` is the state on the last day. Where it is not known what ran, a gauge may well show less than is
    computed."""
    fit, gauged = Fit(), diagnosis.mains
    for day, levels, measured, solved in zip(
        diagnosis.days, gauged.fields, gauged.measured, gauged.fit.days, strict=True
    ):
        then, state = diagnosis.found, last
        if day is not diagnosis.days[-1]:
            if not any(one.flow for one in day.wells.values()):
                continue
            then = day.state_of(diagnosis.unswitched).but(outlet=levels.outlet, outlets=levels.outlets)
            state = solve_state(then, detailed=False)
        _of_wells(fit, diagnosis, day, then, state)
        for gauge, miss, allowed in zip(measured.gauges, solved.misses.tolist(), solved.allowed.tolist(), strict=True):
            if gauge.node in state.heads:
                fit.heads[gauge.node] = Compared(gauge.head, state.heads[gauge.node])
            if day.known or miss > 0:
                label, place = Text("Computed head against the gauge"), mains.place_in_words(gauge.node)
                fit.note(Check("fit-head", label, abs(miss), "≤", 2 * allowed, "m", _ADVICE, place))
    return fit


def where_energy_goes(diagnosis: Diagnosis, state: FieldState) -> Iterator[tuple[str, dict[str, float]]]:
    receiving = [one for one in state.outlets.values() if one.flow > 0] or list(state.outlets.values())
    delivery = min(one.head for one in receiving)
    for built, well in zip(diagnosis.built.wells, diagnosis.found.wells, strict=True):
        found, loss = state.wells[well.name], lambda pipe, flow: real(diagnosis.built.conduit(pipe).loss(flow))
        if not (flow := found.flow) or not well.pumps:
            continue
        pumps = [(pump, state.pumps[name].flow) for name, pump in zip(well.pump_names, well.pumps, strict=True)]
        clogging = max(
            real(well.own_drawdown(flow, well.interference) - built.own_drawdown(flow, built.interference)), 0.0
        )
        lift = min(delivery, state.heads[well.node]) - well.level
        heads = {
            "lift": lift,
            "aquifer": found.drawdown - clogging,
            "clogging": clogging,
            "riser": sum(loss(pump.riser, own) * own for pump, own in pumps) / flow,
            "valve": found.valve_head + loss(well.line, flow) - loss(built.line, flow),
            "pipes": state.heads[well.node] - well.level - lift + loss(built.line, flow),
        }
        parts = {
            key: real(basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=head) / flow) for key, head in heads.items()
        }
        yield (
            well.name,
            parts | ({"pump": found.specific_energy - sum(parts.values())} if found.specific_energy else {}),
        )
