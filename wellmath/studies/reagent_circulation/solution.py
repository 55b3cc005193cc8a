from dataclasses import dataclass

from fluids.atmosphere import ATMOSPHERE_1976
from scipy.optimize import brentq

from wellmath.equations import friction
from wellmath.equations import reagent_circulation as eq
from wellmath.hydraulics import water
from wellmath.schema.pipes import PipeSize
from wellmath.studies import pump_checks, selection
from wellmath.studies.outcome import Check, Headline, Outcome
from wellmath.studies.reagent_circulation.inputs import CandidatePump, ReagentCirculation
from wellmath.studies.reagent_circulation.rig import MODES, PARTS, Gap, Mode, Rig
from wellmath.text import Amount, Text

SUCTION_BORES = (0.002, 0.2)


@dataclass(frozen=True)
class Results:
    """`smallest_suction_bore`, of the intake ring and the suction line, is None if no bore cures cavitation."""

    circulation: Mode
    pump_out: Mode
    gap: Gap
    air_pressure: float
    vapour_pressure: float
    smallest_suction_bore: float | None
    candidates: list[selection.Option]


def _smallest_suction_bore(inputs: ReagentCirculation) -> float | None:
    """A wider pipe also raises the flow, so both operating points are found again at each bore."""

    def spare(bore: float) -> float:
        rig = Rig(inputs.with_bores(intake=bore, suction=bore))
        return min(rig.operate(mode).npsh_available for mode in MODES) - inputs.pump.npsh_required

    narrow, wide = SUCTION_BORES
    if spare(wide) < 0:
        return None
    return narrow if spare(narrow) >= 0 else float(brentq(spare, narrow, wide, xtol=1e-8))


def _checks(rig: Rig, modes: dict[str, Mode]) -> list[Check]:
    inputs, pump = rig.inputs, rig.inputs.pump
    advice = Text(
        "Widen or shorten the suction line, hang the pump lower, or throttle its air supply.",
        "Увеличьте диаметр или укоротите всасывающую линию, опустите насос либо уменьшите подачу воздуха.",
    )
    label = Text("NPSH available", "Доступный кавитационный запас")
    checks = [
        Check("npsh", label, mode.npsh_available, ">", pump.npsh_required, "m", advice, MODES[name])
        for name, mode in modes.items()
    ]
    checks += [pump_checks.on_curve(rig.curve, mode.flow, "L/min", MODES[name]) for name, mode in modes.items()]
    checks += pump_checks.fit(pump.curve, "")

    # The pump pulls a fixed share of the air pressure, so thinner air or a heavier liquid lowers the column it lifts.
    dry_lift = pump.dry_lift * min(1, rig.air_pressure / ATMOSPHERE_1976(0).P * water.DENSITY / inputs.reagent.density)
    label, advice = (
        Text("Dry suction lift", "Высота сухого всасывания"),
        Text("Hang the pump lower.", "Опустите насос ниже."),
    )
    checks.append(Check("dry-lift", label, inputs.pump_height, "≤", dry_lift, "m", advice))
    label = Text("Bore of the casing", "Диаметр обсадной колонны")
    advice = Text(
        "This pump does not fit the well: choose a slimmer one.", "Насос не проходит в скважину: выберите меньший."
    )
    checks.append(Check("casing", label, inputs.well.casing_bore, "≥", pump.least_casing_bore, "mm", advice))
    if least := inputs.least_flushing_velocity:
        label = Text("Flushing velocity", "Скорость промывки")
        advice = Text(
            "Narrow the gap with a wider element, or use a larger pump.",
            "Уменьшите зазор или возьмите насос большей подачи.",
        )
        checks.append(Check("flushing", label, rig.gap(modes["circulation"].flow).velocity, "≥", least, "m/s", advice))
    return checks


def _warnings(rig: Rig, modes: dict[str, Mode], gap: Gap) -> list[Text]:
    warnings = pump_checks.stand_in(rig.inputs.pump.curve, Text("Pump", "Насос"))
    if gap.reynolds < eq.TURBULENT_ABOVE:
        ribbed = eq.RIBBED_FRICTION(Re=gap.reynolds, **rig.values)
        warnings.append(
            Text(
                "In the gap Re = {reynolds}, below the range of the turbulent correlation, so {law} is used and gives a "
                "loss of {loss}. Ribs can trip the flow early; the correlation would give {upper}.",
                "В зазоре Re = {reynolds}, ниже области турбулентной формулы, поэтому применён {law}; потери равны "
                "{loss}. Рёбра могут турбулизировать поток раньше; по турбулентной формуле вышло бы {upper}.",
                reynolds=Amount(gap.reynolds, digits=3),
                law=Text("the laminar law", "ламинарный закон")
                if gap.reynolds <= eq.LAMINAR_BELOW
                else Text("a blend with the laminar law", "переход от ламинарного закона"),
                loss=Amount(gap.loss, "m", 2),
                upper=Amount(eq.ELEMENT_LOSS(f=ribbed, v=gap.velocity, **rig.values), "m", 2),
            )
        )
    in_pipes = [
        friction.REYNOLDS(v=segment.velocity(mode.flow), d=segment.diameter, nu=segment.viscosity)
        for name, mode in modes.items()
        for part in PARTS[name]
        if part != "element" and (segment := rig.lines[part].segments[0]).law != "roughness"
    ]
    if min(in_pipes, default=eq.TURBULENT_ABOVE) < eq.TURBULENT_ABOVE:
        warnings.append(
            Text(
                "In a pipe Re falls to {reynolds}, where its friction law does not hold. Describe the pipes by roughness.",
                "В трубе Re снижается до {reynolds}, где её закон трения не действует. Задайте трубы шероховатостью.",
                reynolds=Amount(min(in_pipes), digits=3),
            )
        )
    return warnings


def _candidates(inputs: ReagentCirculation) -> list[selection.Option]:
    if not inputs.candidates:
        return []

    def attempt(
        pump: CandidatePump | None, suction: PipeSize | None, delivery: PipeSize | None
    ) -> tuple[float, list[Check]]:
        sizes = {"intake": suction, "suction": suction, "injection": delivery, "discharge": delivery}
        rig = Rig(
            inputs.but(pump=pump or inputs.pump).with_bores(
                **{line: size.diameter for line, size in sizes.items() if size}
            )
        )
        modes = {mode: rig.operate(mode) for mode in MODES}
        return rig.gap(modes["circulation"].flow).velocity, [check for check in _checks(rig, modes) if not check.passed]

    pipes = [
        (inputs.candidates.suction, inputs.intake.length + inputs.suction.length),
        (inputs.candidates.delivery, inputs.injection.length + inputs.discharge.length),
    ]
    return selection.rank(inputs.candidates.pumps, pipes, attempt, more_is_better=True)


def solve(inputs: ReagentCirculation) -> Outcome[Results]:
    rig = Rig(inputs)
    modes = {mode: rig.operate(mode) for mode in MODES}
    circulation, pump_out = modes.values()
    gap, npsh = rig.gap(circulation.flow), min(mode.npsh_available for mode in modes.values())
    smallest = _smallest_suction_bore(inputs) if inputs.searching else None
    results = Results(circulation, pump_out, gap, rig.air_pressure, rig.vapour_pressure, smallest, _candidates(inputs))
    headlines = [
        Headline("flushing_velocity", Text("Flushing velocity", "Скорость промывки"), gap.velocity, "m/s"),
        Headline("npsh_available", Text("Least NPSH available", "Наименьший кавитационный запас"), npsh, "m"),
        Headline("circulation_flow", Text("Circulation flow", "Циркуляционный расход"), circulation.flow, "L/min"),
    ]
    return Outcome(results, _checks(rig, modes), _warnings(rig, modes, gap), headlines)
