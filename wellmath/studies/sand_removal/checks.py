"""Checks and warnings on a solved rig."""

from wellmath.hydraulics.pumps import AnyCurve
from wellmath.limits import protection, pump_checks
from wellmath.studies.sand_removal.circuit import Circuit
from wellmath.studies.sand_removal.inputs import Rig, SandRemoval
from wellmath.studies.sand_removal.state import RigState, deepened, settling_velocity
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text

PRESSURES = {
    "supply": Text("Pressure in the supply line"),
    "supply_valve_shut": Text("Supply pressure, jetting valve shut"),
    "jetting": Text("Pressure in the jetting line"),
    "slurry": Text("Pressure in the slurry line"),
}


def _pressure_check_id(name: str) -> str:
    return f"{name.replace('_', '-')}-pressure"


def _pressure_checks(rig: Rig, state: RigState, curve: AnyCurve, subject: str) -> list[Check]:
    """Check each peak pressure against its line's rating. An extrapolated pressure may fail, but never passes."""
    advice = Text("Use pipe of a higher rating, or a pump with less head.")
    checks = []
    for name, peak in state.peak_pressure.items():
        is_known = name != "supply_valve_shut" or pump_checks.is_known(curve, state.valve_shut.flow)
        line = getattr(rig, name.removesuffix("_valve_shut"))
        rating = line.pressure_rating
        if rating and (is_known or peak > rating):
            checks.append(Check(_pressure_check_id(name), PRESSURES[name], peak, "≤", rating, "MPa", advice, subject))
    return checks


def rig_checks(site: SandRemoval, rig: Rig, state: RigState, subject: str) -> list[Check]:
    """Return the checks of a rig's lift, cavitation, pressures, slurry velocity and pump. `subject` names the rig."""
    advice = Text("Throttle the jetting valve, widen the supply or slurry line, or use a pump with more head.")
    label = Text("Useful lift against the well's depth")
    checks = [Check("lift", label, state.jet_pump.useful_lift, ">", rig.well_depth, "m", advice, subject)]
    by_momentum = state.second_opinion
    curve = rig.pump.curve.curve()
    label = Text("Head by momentum against the true lift")
    checks.append(Check("head", label, by_momentum.head, "≥", by_momentum.head_needed, "m", advice, subject))
    label = Text("Pressure drop at the suction, against cavitation")
    advice = Text(
        "Count on less entrainment, or slow the jet: the suction would boil and draw in less than is assumed."
    )
    checks.append(
        Check("cavitation", label, by_momentum.suction_drop, "≤", by_momentum.boiling_drop, "m", advice, subject)
    )
    checks += _pressure_checks(rig, state, curve, subject)

    label = Text("Slurry velocity against settling")
    advice = Text("Use a narrower slurry line, or more flow.")
    min_velocity = site.sand.settling_margin * settling_velocity(site)
    checks.append(Check("settling", label, state.jet_pump.slurry_velocity, "≥", min_velocity, "m/s", advice, subject))
    checks.append(pump_checks.on_curve(curve, state.point.flow, "L/s", subject))
    checks += protection.least_flow(state.point.flow, rig.pump.min_flow, curve.duty_flow, subject, "L/s")
    return checks + pump_checks.fit(rig.pump.curve, subject)


def rig_warnings(site: SandRemoval, rig: Rig, state: RigState, name: str) -> list[Text]:
    """Return the warnings about the pump's curve, and about results that lie where the curve is extrapolated."""
    warnings = pump_checks.doubts(rig.pump.curve, name)
    curve = rig.pump.curve.curve()
    shut = Text("{name}: the pressure with the valve shut", name=name)
    warnings += pump_checks.extrapolated(curve, state.valve_shut.flow, shut)
    if state.greatest_depth:
        flow = Circuit(site, deepened(rig, state.greatest_depth)).operate(site.jetting.valve_open).flow
        deepest = Text("{name}: the greatest depth", name=name)
        warnings += pump_checks.extrapolated(curve, flow, deepest)
    return warnings


def not_checked(rig: Rig, state: RigState, checks: list[Check]) -> list[Text]:
    """Say which peak pressures have no check among `checks`, and why."""
    checked = {check.id for check in checks}
    remarks = []
    for name, peak in state.peak_pressure.items():
        if _pressure_check_id(name) not in checked:
            why = Text("the line has no `pressure_rating`")
            if name == "supply_valve_shut" and rig.supply.pressure_rating:
                why = Text("the pump's curve is not known there")
            pressure = Amount(peak, "MPa", 3)
            remarks.append(
                Text("{what} ({name}), {peak}: {why}.", name=rig.name, what=PRESSURES[name], peak=pressure, why=why)
            )
    return remarks
