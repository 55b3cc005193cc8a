"""Checks and warnings on a solved rig."""

from wellmath.equations import basics
from wellmath.equations import sand_removal as eq
from wellmath.hydraulics import water
from wellmath.studies import pump_checks
from wellmath.studies.outcome import Check
from wellmath.studies.sand_removal.circuit import Circuit
from wellmath.studies.sand_removal.inputs import Rig, SandRemoval
from wellmath.studies.sand_removal.state import RigState, deepened, settling_velocity
from wellmath.text import Amount, Text

PRESSURES = {
    "supply": Text("Pressure in the supply line", "Давление в подводящей линии"),
    "supply_valve_shut": Text("Supply pressure, jetting valve shut", "Давление при закрытом кране гидромонитора"),
    "jetting": Text("Pressure in the jetting line", "Давление в гидромониторной линии"),
    "slurry": Text("Pressure in the slurry line", "Давление в пульповоде"),
}


def rig_checks(site: SandRemoval, rig: Rig, state: RigState, subject: str) -> list[Check]:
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


def rig_warnings(site: SandRemoval, rig: Rig, state: RigState) -> list[Text]:
    opinion, warnings = state.second_opinion, pump_checks.stand_in(rig.pump.curve, rig.name)
    if opinion.head < opinion.head_needed:
        warnings.append(
            Text(
                "{name}: by the momentum model the jet pump gives {head}, short of the {needed} that lifting the "
                "slurry takes.",
                "{name}: по модели количества движения гидроэлеватор даёт {head}, а для подъёма пульпы нужно {needed}.",
                name=rig.name,
                head=Amount(opinion.head, "m", 3),
                needed=Amount(opinion.head_needed, "m", 3),
            )
        )
    drop = eq.CHAMBER_DROP(zeta_2=site.jet_pump.suction_loss, v_2=opinion.annulus_velocity)
    available = basics.PRESSURE_HEAD(p=101_325, rho=water.DENSITY) + rig.well_depth - site.static_depth
    if drop > available:
        warnings.append(
            Text(
                "{name}: drawing the slurry past the jet takes a pressure drop of {drop}, and only {available} of "
                "absolute "
                "head is there. Expect cavitation and less entrainment than assumed.",
                "{name}: чтобы провести гидросмесь мимо струи, нужно понижение давления {drop} при абсолютном напоре "
                "{available}. Вероятны кавитация и меньшая инжекция, чем принято.",
                name=rig.name,
                drop=Amount(drop, "m", 3),
                available=Amount(available, "m", 3),
            )
        )
    curve = rig.pump.curve.curve()
    shut = Text("{name}: the pressure with the valve shut", "{name}: давление при закрытом кране", name=rig.name)
    warnings += pump_checks.extrapolated(curve, [state.valve_shut.flow], shut)
    if state.greatest_depth:
        flow = Circuit(site, deepened(rig, state.greatest_depth)).operate(site.jetting.valve_open).flow
        deepest = Text("{name}: the greatest depth", "{name}: предельная глубина", name=rig.name)
        warnings += pump_checks.extrapolated(curve, [flow], deepest)
    if not rig.supply.pressure_rating or not rig.jetting.pressure_rating:
        warnings.append(
            Text(
                "{name}: a line has no pressure rating, so it is not checked; the peak is {peak}.",
                "{name}: допустимое давление линии не задано и не проверяется; наибольшее равно {peak}.",
                name=rig.name,
                peak=Amount(max(state.peak_pressure.values()), "MPa", 3),
            )
        )
    return warnings
