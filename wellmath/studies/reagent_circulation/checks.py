"""Checks and warnings on a solved rig."""

from collections.abc import Iterator

from wellmath.batch import smallest
from wellmath.equations import friction
from wellmath.equations import reagent_circulation as eq
from wellmath.hydraulics import water
from wellmath.language import phrase
from wellmath.limits import protection, pump_checks
from wellmath.limits.well_loss import growth_not_checked
from wellmath.schema.model import keys
from wellmath.schema.paths import blocks
from wellmath.schema.pumps import Pumped
from wellmath.studies.reagent_circulation.rig import MODES, PARTS, Gap, Mode, Rig
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, lowered


def _pressure_checks(rig: Rig) -> Iterator[Check]:
    """Check the rated lines at the pump's shut-off head.

    The injection line runs down to the water, which adds to the pressure. The discharge line only rises from the pump.
    """
    inputs = rig.inputs
    for key, fall in (("injection", inputs.pump_height), ("discharge", 0.0)):
        line = getattr(inputs, key)
        if line.pressure_rating is not None:
            head = protection.shut_off_head(rig.curve) + fall
            subject = keys(type(inputs))[key].label
            known = not rig.curve.first_flow
            yield from protection.holds_pressure(line.ratings, head, known, lowered(subject), inputs.reagent.density)


def rig_checks(rig: Rig, modes: dict[str, Mode]) -> list[Check]:
    """Return the checks of the rig at its operating points, which `modes` has by name."""
    inputs = rig.inputs
    pump = rig.inputs.pump
    advice = Text("Widen or shorten the suction line, hang the pump lower, or throttle its air supply.")
    label = Text("NPSH available")
    checks = [
        Check("npsh", label, mode.npsh_available, ">", pump.npsh_required, "m", advice, MODES[name])
        for name, mode in modes.items()
    ]
    for name, mode in modes.items():
        if mode.flow:
            checks.append(pump_checks.on_curve(rig.curve, mode.flow, "L/min", MODES[name]))
        else:
            words = phrase("Raise the air pressure or choose another pump: {why}.")
            checks.append(pump_checks.delivers(mode.flow, "L/min", Text(words, why=rig.lacking(name)), MODES[name]))
    if inputs.well.specific_capacity:
        label = Text("Water over the intake in pumping out")
        advice = Text("Lengthen the suction line, or pump out more slowly.")
        checks.append(Check("submergence", label, rig.values["y"] - modes["pump_out"].drawdown, ">", 0.0, "m", advice))
    checks += pump_checks.fit(pump.curve, "")
    checks += _pressure_checks(rig)

    # The pump pulls a fixed share of the air pressure, so thinner air or a heavier liquid lowers the column it lifts.
    dry_lift = pump.dry_lift * smallest(
        1, rig.air_pressure / water.SEA_LEVEL_PRESSURE * water.DENSITY / inputs.reagent.density
    )
    label = Text("Dry suction lift")
    advice = Text("Hang the pump lower.")
    checks.append(Check("dry-lift", label, inputs.pump_height, "≤", dry_lift, "m", advice))
    label = Text("Bore of the casing")
    advice = Text("This pump does not fit the well: choose a slimmer one.")
    checks.append(Check("casing", label, inputs.well.casing_bore, "≥", pump.least_casing_bore, "mm", advice))
    min_velocity = inputs.least_flushing_velocity
    if min_velocity:
        label = Text("Flushing velocity")
        advice = Text("Narrow the gap with a wider element, or use a larger pump.")
        checks.append(
            Check("flushing", label, rig.gap(modes["circulation"].flow).velocity, "≥", min_velocity, "m/s", advice)
        )
    return checks


def _density_warnings(rig: Rig) -> Iterator[Text]:
    """Warn if the reagent is heavier than water, and the pump's curve may be in metres of water."""
    curve = rig.inputs.pump.curve
    excess_density = rig.inputs.reagent.density / water.DENSITY - 1
    given_as_pressures = curve.c is None and all(point.by_pressure for point in blocks(curve, Pumped))
    if excess_density > 0.01 and not given_as_pressures:
        yield Text(
            "The pump's curve is in metres, and is taken as metres of the reagent. If the catalogue means water, "
            "write its heads in bar or m H2O: an air-driven pump lifts this reagent {share} less high.",
            share=Amount(excess_density / (1 + excess_density), "%", 2),
        )


def _gap_warnings(rig: Rig, gap: Gap) -> Iterator[Text]:
    """Warn if the flow in the gap is not turbulent."""
    if gap.reynolds < eq.TURBULENT_ABOVE:
        law = Text("the laminar law") if gap.reynolds <= eq.LAMINAR_BELOW else Text("a blend with the laminar law")
        ribbed = eq.RIBBED_FRICTION(Re=gap.reynolds, **rig.values)
        yield Text(
            "In the gap Re = {reynolds}, below the range of the turbulent correlation, so {law} is used and gives "
            "a loss of {loss}. Ribs can trip the flow early; the correlation would give {upper}.",
            reynolds=Amount(gap.reynolds, digits=3),
            law=law,
            loss=Amount(gap.loss, "m", 2),
            upper=Amount(eq.ELEMENT_LOSS(f=ribbed, v=gap.velocity, **rig.values), "m", 2),
        )


def _pipe_warnings(rig: Rig, modes: dict[str, Mode]) -> Iterator[Text]:
    """Warn if the flow is not turbulent in a pipe whose friction law needs it to be."""
    reynolds_numbers = []
    for name, mode in modes.items():
        for part in PARTS[name]:
            if not mode.flow or part == "element":
                continue
            segment = rig.lines[part].segments[0]
            if segment.law != "roughness":
                velocity = segment.velocity(mode.flow)
                reynolds_numbers.append(friction.REYNOLDS(v=velocity, d=segment.diameter, nu=segment.viscosity))
    lowest = min(reynolds_numbers, default=eq.TURBULENT_ABOVE)
    if lowest < eq.TURBULENT_ABOVE:
        yield Text(
            "In a pipe Re falls to {reynolds}, where its friction law does not hold. Describe the pipes by roughness.",
            reynolds=Amount(lowest, digits=3),
        )


def rig_warnings(rig: Rig, modes: dict[str, Mode], gap: Gap) -> list[Text]:
    """Return the warnings about the pump's curve, and about friction laws that are used outside their range."""
    warnings = pump_checks.doubts(rig.inputs.pump.curve, Text("Pump"))
    warnings += _density_warnings(rig)
    warnings += _gap_warnings(rig, gap)
    warnings += _pipe_warnings(rig, modes)
    return warnings


def not_checked(rig: Rig) -> list[Text]:
    """Say what the inputs give too little to check: the drawdown, and the pressure in the lines."""
    inputs = rig.inputs
    remarks = []
    if not inputs.well.specific_capacity:
        words = phrase(
            "The drawdown in pumping out: it lowers the NPSH metre for metre. Give the well's `specific_capacity`."
        )
        remarks.append(Text(words))
    else:
        remarks.append(growth_not_checked())
    ratings = [inputs.injection.pressure_rating, inputs.discharge.pressure_rating]
    if any(rating is not None for rating in ratings):
        remarks += protection.not_checked({}, {"": ratings}, not rig.curve.first_flow)
    return remarks
