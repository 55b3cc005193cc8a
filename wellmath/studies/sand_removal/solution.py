from dataclasses import dataclass

from fluids.drag import v_terminal
from scipy.optimize import brentq

from wellmath.equations import basics
from wellmath.equations import sand_removal as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.studies import pump_checks, selection
from wellmath.studies.outcome import Check, Headline, Outcome
from wellmath.studies.sand_removal.circuit import Circuit, OperatingPoint
from wellmath.studies.sand_removal.inputs import LINES, CandidatePump, LineSize, Rig, SandRemoval
from wellmath.studies.sand_removal.jet_pump import JetPumpDesign, SecondOpinion, design, second_opinion
from wellmath.text import Amount, Text

PRESSURES = {
    "supply": Text("Pressure in the supply line", "Давление в подводящей линии"),
    "supply_valve_shut": Text("The same with the jetting valve shut", "То же при закрытом кране гидромонитора"),
    "jetting": Text("Pressure in the jetting line", "Давление в гидромониторной линии"),
    "slurry": Text("Pressure in the slurry line", "Давление в пульповоде"),
}


@dataclass(frozen=True)
class RigState:
    """`peak_pressure` is across the pipe's wall. `greatest_depth` is where the useful lift equals the depth, with the
    lines lengthened to match; it is None if the lift falls short even at the water level."""

    point: OperatingPoint
    valve_shut: OperatingPoint
    supply_fittings: float
    jetting_fittings: float
    jet_pump: JetPumpDesign
    second_opinion: SecondOpinion
    peak_pressure: dict[str, float]
    greatest_depth: float | None


@dataclass(frozen=True)
class Results:
    settling_velocity: float
    rigs: dict[str, RigState]
    candidates: list[selection.Option]


def settling_velocity(site: SandRemoval) -> float:
    """Of a sphere in still water; an angular grain of the same size settles more slowly."""
    return float(v_terminal(site.sand.grain, site.sand.grain_density, water.DENSITY, water.VISCOSITY * water.DENSITY))


def deepened(rig: Rig, depth: float) -> Rig:
    lines = {name: getattr(rig, name).but(length=getattr(rig, name).length + depth - rig.well_depth) for name in LINES}
    return rig.but(well_depth=depth, **lines)


def useful_lift(site: SandRemoval, rig: Rig) -> float:
    return design(site, rig, Circuit(site, rig).operate(site.jetting.valve_open).supply_flow).useful_lift


def _greatest_depth(site: SandRemoval, rig: Rig) -> float | None:
    def spare(depth: float) -> float:
        return useful_lift(site, deepened(rig, depth)) - depth

    shallowest = site.static_depth + 0.01
    if (at_the_water := spare(shallowest)) <= 0:
        return None
    deepest = shallowest + 1.5 * at_the_water
    while spare(deepest) > 0:
        deepest *= 2
    return float(brentq(spare, shallowest, deepest, xtol=1e-5))


def _state(site: SandRemoval, rig: Rig, find_depth: bool) -> RigState:
    circuit = Circuit(site, rig)
    point, shut = circuit.operate(site.jetting.valve_open), circuit.operate(valve_open=False)
    pump = design(site, rig, point.supply_flow)
    if not site.jet_pump.nozzle < pump.chamber_bore < (rig.slurry.diameter or 0.0):
        raise NoSolutionError(
            Text(
                "in rig '{name}' the mixing chamber comes out at {bore}, not between the nozzle and the slurry line",
                "в установке «{name}» диаметр камеры смешения {bore} не лежит между диаметрами сопла и пульповода",
                name=rig.name,
                bore=Amount(pump.chamber_bore, "mm"),
            )
        )
    jetting = circuit.jetting.wall_pressure(point.head, point.jetting_flow, circuit.bottom)[1]
    peaks = {
        "supply": circuit.supply.wall_pressure(point.head, point.supply_flow, circuit.bottom)[1].max(),
        "supply_valve_shut": circuit.supply.wall_pressure(shut.head, shut.supply_flow, circuit.bottom)[1].max(),
        "jetting": jetting.max() if site.jetting.valve_open else jetting[0],
        # An upper bound: the jet pump's whole head, at the foot of the line.
        "slurry": eq.WALL_PRESSURE(rho=water.DENSITY, H_A=pump.head, x=0, y=0, h=0),
    }
    return RigState(
        point=point,
        valve_shut=shut,
        supply_fittings=circuit.supply.fittings,
        jetting_fittings=circuit.jetting.fittings,
        jet_pump=pump,
        second_opinion=second_opinion(site, rig, point.supply_flow, pump),
        peak_pressure={name: float(peak) for name, peak in peaks.items()},
        greatest_depth=_greatest_depth(site, rig) if find_depth else None,
    )


def _checks(site: SandRemoval, rig: Rig, state: RigState, subject: str) -> list[Check]:
    advice = Text(
        "Throttle the jetting valve, widen the supply or slurry line, or use a pump with more head.",
        "Прикройте кран гидромонитора, увеличьте диаметр подводящей линии или пульповода либо напор насоса.",
    )
    label = Text("Useful lift against the well's depth", "Полезная высота подъёма и глубина скважины")
    checks = [Check("lift", label, state.jet_pump.useful_lift, ">", rig.well_depth, "m", advice, subject)]
    for name, peak in state.peak_pressure.items():
        if rating := getattr(rig, name.partition("_")[0]).pressure_rating:
            advice = Text(
                "Use pipe of a higher rating, or a pump with less head.",
                "Возьмите трубу на большее давление или менее напорный насос.",
            )
            checks.append(
                Check(f"{name.replace('_', '-')}-pressure", PRESSURES[name], peak, "≤", rating, "MPa", advice, subject)
            )
    label = Text("Slurry velocity against settling", "Скорость пульпы и осаждение песка")
    advice = Text("Use a narrower slurry line, or more flow.", "Уменьшите диаметр пульповода или увеличьте расход.")
    least = site.sand.settling_margin * settling_velocity(site)
    checks.append(Check("settling", label, state.jet_pump.slurry_velocity, "≥", least, "m/s", advice, subject))
    checks.append(pump_checks.on_curve(rig.pump.curve.curve(), state.point.flow, "L/s", subject))
    return checks + pump_checks.fit(rig.pump.curve, subject)


def _warnings(site: SandRemoval, rig: Rig, state: RigState) -> list[Text]:
    opinion, warnings = state.second_opinion, pump_checks.stand_in(rig.pump.curve, rig.name)
    if opinion.head < opinion.head_needed:
        warnings.append(
            Text(
                "{name}: by the momentum model the jet pump gives {head}, short of the {needed} that lifting the slurry takes.",
                "{name}: по модели количества движения гидроэлеватор даёт {head}, а для подъёма пульпы нужно {needed}.",
                name=rig.name, head=Amount(opinion.head, "m", 3), needed=Amount(opinion.head_needed, "m", 3),
            )
        )  # fmt: skip
    drop = eq.CHAMBER_DROP(zeta_2=site.jet_pump.suction_loss, v_2=opinion.annulus_velocity)
    available = basics.PRESSURE_HEAD(p=101_325, rho=water.DENSITY) + rig.well_depth - site.static_depth
    if drop > available:
        warnings.append(
            Text(
                "{name}: drawing the slurry past the jet takes a pressure drop of {drop}, and only {available} of absolute "
                "head is there. Expect cavitation and less entrainment than assumed.",
                "{name}: чтобы провести гидросмесь мимо струи, нужно понижение давления {drop} при абсолютном напоре "
                "{available}. Вероятны кавитация и меньшая инжекция, чем принято.",
                name=rig.name, drop=Amount(drop, "m", 3), available=Amount(available, "m", 3),
            )
        )  # fmt: skip
    low, high = pump_checks.known_flows(rig.pump.curve.curve())
    if not low <= state.valve_shut.flow <= high:
        warnings.append(
            Text(
                "{name}: with the jetting valve shut the flow of {flow} is outside the pump's known curve, so the pressure "
                "for that case is extrapolated.",
                "{name}: при закрытом кране подача {flow} лежит вне известной части характеристики, поэтому давление для "
                "этого случая экстраполировано.",
                name=rig.name, flow=Amount(state.valve_shut.flow, "L/s", 3),
            )
        )  # fmt: skip
    if not rig.supply.pressure_rating or not rig.jetting.pressure_rating:
        warnings.append(
            Text(
                "{name}: a line has no pressure rating, so it is not checked; the peak is {peak}.",
                "{name}: допустимое давление линии не задано и не проверяется; наибольшее равно {peak}.",
                name=rig.name, peak=Amount(max(state.peak_pressure.values()), "MPa", 3),
            )
        )  # fmt: skip
    return warnings


def _candidates(site: SandRemoval) -> list[selection.Option]:
    if not (wanted := site.candidates):
        return []
    rig = next(rig for rig in site.rigs if wanted.rig in (None, rig.name))

    def attempt(pump: CandidatePump | None, *sizes: LineSize | None) -> tuple[float, list[Check]]:
        lines = {}
        for name, size in zip(LINES, sizes, strict=True):
            if size:
                line = getattr(rig, name).with_bore(size.diameter)
                lines[name] = line.but(pressure_rating=size.pressure_rating or line.pressure_rating)
        trial = rig.but(pump=pump or rig.pump, **lines)
        state = _state(site, trial, find_depth=False)
        return state.jet_pump.useful_lift, [check for check in _checks(site, trial, state, "") if not check.passed]

    sizes = [(getattr(wanted, name), getattr(rig, name).length) for name in LINES]
    return selection.rank(wanted.pumps, sizes, attempt, more_is_better=True)


def solve(site: SandRemoval) -> Outcome[Results]:
    states, checks, warnings, headlines = {}, [], [], []
    for rig in site.rigs:
        states[rig.name] = state = _state(site, rig, find_depth=True)
        checks += _checks(site, rig, state, rig.name if len(site.rigs) > 1 else "")
        warnings += _warnings(site, rig, state)
        for key, label, value, unit in (
            ("useful_lift", Text("Useful lift", "Полезная высота подъёма"), state.jet_pump.useful_lift, "m"),
            ("greatest_depth", Text("Greatest depth", "Предельная глубина"), state.greatest_depth, "m"),
            ("peak_pressure", Text("Peak pressure", "Наибольшее давление"), max(state.peak_pressure.values()), "MPa"),
        ):
            if len(site.rigs) > 1:
                key, label = f"{key}[{rig.name}]", Text("{label}, {name}", label=label, name=rig.name)
            headlines.append(Headline(key, label, value, unit))
    return Outcome(Results(settling_velocity(site), states, _candidates(site)), checks, warnings, headlines)
