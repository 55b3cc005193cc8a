"""Checks on a measure, and on a well before and after its measures."""

from dataclasses import replace

from wellmath.equations import basics
from wellmath.limits.evaluation import checks_at, in_order
from wellmath.limits.operating import Delivers
from wellmath.limits.parts import InstalledPump
from wellmath.limits.points import PumpPoint
from wellmath.studies.energy_audit.inputs import AuditedWell, EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.study.outcome import Check
from wellmath.text import Text

_REGULATE = Text("Fit speed control or a smaller pump with this measure, or defer it.")
_ORDER = ("pump-range", "submergence", "min-flow", "motor-load", "cooling", "one-efficiency", "efficiency-range")


def of_measure(audit: EnergyAudit, remedy: Remedy, added_at_fixed_speed: float | None) -> list[Check]:
    """Check that a measure saves head and energy, and that it pays back in time.

    `added_at_fixed_speed` is the energy, in J, that it saves on top of the larger measures while the pump keeps its
    speed; None if no pump curve tells.
    """
    drop = Text("Leave this measure out, or check its measurements.")
    label = Text("Head saved")
    checks = [Check("saving", label, remedy.head_saved, ">", 0.0, "m", drop, remedy.title)]
    if (remedy.head_saved > 0) & (remedy.energy <= 0):
        label = Text("Energy saved")
        checks.append(Check("energy-saving", label, remedy.energy, ">", 0.0, "kWh", drop, remedy.title))
    if added_at_fixed_speed is not None:
        label = Text("Energy saved at fixed speed")
        checks.append(
            Check("fixed-speed-saving", label, added_at_fixed_speed, ">", 0.0, "kWh", _REGULATE, remedy.title)
        )
    return checks + _payback_checks(audit, remedy)


def _payback_checks(audit: EnergyAudit, remedy: Remedy) -> list[Check]:
    checks = []
    if remedy.lasts and remedy.cost and remedy.money and remedy.payback is None and not audit.longest_payback:
        label = Text("Payback at constant flow")
        defer = Text("The well clogs again before this has paid; defer it.")
        checks.append(Check("payback", label, None, "≤", remedy.lasts, "yr", defer, remedy.title))
    longest = audit.longest_payback
    if longest and remedy.cost is not None:
        defer = Text("Defer this measure, or find a lower price for it.")
        label = Text("Payback at constant flow")
        checks.append(Check("payback", label, remedy.payback, "≤", longest, "yr", defer, remedy.title))
        if remedy.fixed_speed_energy is not None:
            label = Text("Payback at fixed speed")
            value = remedy.fixed_speed_payback
            checks.append(Check("fixed-speed-payback", label, value, "≤", longest, "yr", _REGULATE, remedy.title))
    return checks


def installed(well: AuditedWell) -> InstalledPump:
    """Return the well's pump. Unless the inputs say otherwise, its single efficiency is that at today's flow."""
    drive = well if well.efficiency_flow is not None else well.but(efficiency_flow=well.flow)
    return InstalledPump(drive, well.curve.curve() if well.curve else None, casing_bore=well.casing_bore)


def of_well(audit: EnergyAudit, well: AuditedWell, flow: float, regenerated: bool, subject: Text | str) -> list[Check]:
    """Check a well's pump against the operating limits at a flow in m³/s, before or after the well's regeneration."""
    pump = replace(installed(well), min_submergence=audit.min_submergence)
    head = pump.curve.head(flow) if pump.curve else None
    submergence = None
    if well.pump_depth is not None:
        capacity = well.capacity_after if regenerated else well.capacity_before
        drawdown = basics.DRAWDOWN(Q=flow, eta=1, q=capacity)
        submergence = well.pump_depth - (well.static_depth or 0.0) - drawdown
    checks = checks_at(PumpPoint(pump, flow, head, submergence), subject)
    # An audit starts from a measured flow, so it does not ask whether the pump delivers.
    checks = [check for check in checks if check.id != Delivers.id]
    if flow is not well.flow:
        checks += pump.efficiency_holds(flow, subject)
    return in_order(checks, _ORDER)
