"""Checks on a measure, and on a well before and after its measures."""

from wellmath.equations import basics
from wellmath.limits import pump_checks
from wellmath.limits.protection import Installed
from wellmath.studies.energy_audit.inputs import AuditedWell, EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.study.outcome import Check
from wellmath.text import Text

_REGULATE = Text("Fit speed control or a smaller pump with this measure, or defer it.")


def of_measure(audit: EnergyAudit, remedy: Remedy, added_at_fixed_speed: float | None) -> list[Check]:
    """`added_at_fixed_speed` is what it saves on top of the larger measures, if a pump's curve tells."""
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


def installed(well: AuditedWell) -> Installed:
    """Its one efficiency is that of today's flow."""
    drive = well if well.efficiency_flow is not None else well.but(efficiency_flow=well.flow)
    return Installed(drive, well.curve.curve() if well.curve else None, casing_bore=well.casing_bore)


def of_well(audit: EnergyAudit, well: AuditedWell, flow: float, regenerated: bool, subject: Text | str) -> list[Check]:
    checks = [pump_checks.on_curve(well.curve.curve(), flow, "m3/h", subject)] if well.curve else []
    if well.pump_depth is not None:
        drawdown = basics.DRAWDOWN(Q=flow, eta=1, q=well.capacity_after if regenerated else well.capacity_before)
        over = well.pump_depth - (well.static_depth or 0.0) - drawdown
        checks.append(pump_checks.submerged(over, audit.min_submergence, subject))
    pump = installed(well)
    checks += pump.checks(flow, pump.curve.head(flow) if pump.curve else None, subject)
    if flow is not well.flow:
        checks += pump.efficiency_holds(flow, subject)
    return checks + pump_checks.on_efficiency_curve(well, flow, subject)
