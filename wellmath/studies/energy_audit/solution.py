from collections import defaultdict
from dataclasses import dataclass, replace
from math import inf

from wellmath.equations import energy_audit as eq
from wellmath.hydraulics import water
from wellmath.studies import pump_checks
from wellmath.studies.energy_audit.fixed_speed import FixedSpeed, respond
from wellmath.studies.energy_audit.inputs import AuditedPipe, AuditedWell, EnergyAudit
from wellmath.studies.outcome import Check, Headline, Outcome
from wellmath.text import Text


@dataclass(frozen=True)
class PipeLoss:
    flow: float
    velocity: float
    specific_resistance: float
    measured: float
    theoretical: float


@dataclass(frozen=True)
class Saving:
    """What one pump saves at constant flow."""

    hydraulic_power: float
    electric_power: float
    energy: float


@dataclass(frozen=True)
class Remedy:
    """One regeneration or replacement, taken alone. Energy and money are for the period."""

    kind: str
    name: str
    head_saved: float
    wells: dict[str, Saving]
    electric_power: float
    energy: float
    money: float | None
    cost: float | None
    payback: float | None
    fixed_speed_energy: float | None
    fixed_speed_payback: float | None
    rank_by_saving: int = 0
    rank_by_payback: int | None = None

    @property
    def title(self) -> Text:
        if self.kind == "regeneration":
            return Text("regenerate well {name}", "регенерация скважины {name}", name=self.name)
        return Text("replace pipe {name}", "замена трубы {name}", name=self.name)


@dataclass(frozen=True)
class Results:
    """`measures` are in order of saving. `fixed_speed` has each well with all of its measures carried out."""

    electric_power: float
    energy: float
    money: float | None
    measures: list[Remedy]
    pipes: dict[str, PipeLoss]
    fixed_speed: dict[str, FixedSpeed]


def _pipe_loss(pipe: AuditedPipe, flow: float) -> PipeLoss:
    measured = pipe.measured_loss or 0.0
    if pipe.upstream and pipe.downstream:
        start, end = pipe.upstream, pipe.downstream
        measured = eq.MEASURED_LOSS(M_1=start.pressure, z_1=start.elevation, M_2=end.pressure, z_2=end.elevation)
    segment = pipe.segment()
    return PipeLoss(flow, segment.velocity(flow), segment.specific_resistance(flow), measured, pipe.pipe().loss(flow))


def _saving(well: AuditedWell, head: float) -> Saving:
    hydraulic = eq.HYDRAULIC_SAVING(rho=water.DENSITY, Q=well.flow, dH=head)
    electric = eq.ELECTRIC_SAVING(dP_w=hydraulic, eta_p=well.efficiency_at(well.flow), eta_m=well.motor_efficiency)
    return Saving(hydraulic, electric, eq.ENERGY_SAVING(dP_e=electric, t=well.hours))


def _remedy(
    audit: EnergyAudit, kind: str, name: str, head: float, wells: list[AuditedWell], cost: float | None
) -> Remedy:
    def payback(energy: float | None) -> float | None:
        if cost is None or not audit.economics or energy is None or energy <= 0:
            return None
        return cost / audit.economics.cost_of(energy) * audit.period

    savings = {well.name: _saving(well, head) for well in wells}
    power, energy = (sum(getattr(one, part) for one in savings.values()) for part in ("electric_power", "energy"))
    regenerated = kind == "regeneration"
    at_fixed_speed = [
        respond(well, well.curve.curve(), regenerated, 0.0 if regenerated else head, 0.0).energy_saved
        for well in wells
        if well.curve
    ]
    fixed = sum(at_fixed_speed) if len(at_fixed_speed) == len(wells) else None
    money = audit.economics.cost_of(energy) if audit.economics else None
    return Remedy(kind, name, head, savings, power, energy, money, cost, payback(energy), fixed, payback(fixed))


def _ranked(remedies: list[Remedy]) -> list[Remedy]:
    remedies = sorted(remedies, key=lambda remedy: -remedy.energy)
    paybacks = [inf if remedy.payback is None else remedy.payback for remedy in remedies]
    order = sorted((index for index, payback in enumerate(paybacks) if payback < inf), key=paybacks.__getitem__)
    places = {index: place for place, index in enumerate(order, start=1)}
    return [
        replace(one, rank_by_saving=index + 1, rank_by_payback=places.get(index)) for index, one in enumerate(remedies)
    ]


def _checks(audit: EnergyAudit, remedy: Remedy) -> list[Check]:
    drop = Text("Leave this measure out, or check its measurements.", "Исключите мероприятие или проверьте замеры.")
    label = Text("Head saved", "Снижение напора")
    checks = [Check("saving", label, remedy.head_saved, ">", 0.0, "m", drop, remedy.title)]
    if audit.longest_payback and remedy.cost is not None:
        defer = Text(
            "Defer this measure, or find a lower price for it.", "Отложите мероприятие или найдите более низкую цену."
        )
        label = Text("Payback at constant flow", "Окупаемость при постоянной подаче")
        checks.append(Check("payback", label, remedy.payback, "≤", audit.longest_payback, "yr", defer, remedy.title))
        if remedy.fixed_speed_energy is not None:
            label = Text("Payback at fixed speed", "Окупаемость при постоянной частоте")
            advice = Text(
                "Fit speed control or a smaller pump with this measure, or defer it.",
                "Совместите мероприятие с частотным регулированием или заменой насоса на меньший либо отложите его.",
            )
            value = remedy.fixed_speed_payback
            checks.append(
                Check("fixed-speed-payback", label, value, "≤", audit.longest_payback, "yr", advice, remedy.title)
            )
    return checks


def solve(audit: EnergyAudit) -> Outcome[Results]:
    wells = {well.name: well for well in audit.wells}
    pipes = {pipe.name: _pipe_loss(pipe, sum(wells[name].flow for name in pipe.wells)) for pipe in audit.pipes}
    on_the_way: dict[str, list[PipeLoss]] = defaultdict(list)
    for pipe in audit.pipes:
        for name in pipe.wells:
            on_the_way[name].append(pipes[pipe.name])

    checks, warnings, fixed_speed = [], [], {}
    for well in audit.wells:
        if well.curve:
            curve, losses = well.curve.curve(), on_the_way[well.name]
            removed = sum(eq.REPLACEMENT(h_m=loss.measured, h_t=loss.theoretical) for loss in losses)
            measured = sum(loss.measured for loss in losses)
            fixed_speed[well.name] = response = respond(well, curve, bool(well.capacity_after), removed, measured)
            after = Text("{name}, after", "{name}, после", name=well.name)
            checks += [
                pump_checks.on_curve(curve, well.flow, "m3/h", well.name),
                *pump_checks.fit(well.curve, well.name),
            ]
            checks.append(pump_checks.on_curve(curve, response.after.flow, "m3/h", after))
            checks += pump_checks.on_efficiency_curve(well, response.after.flow, after)
            warnings += pump_checks.stand_in(well.curve, well.name)
        checks += pump_checks.on_efficiency_curve(well, well.flow, well.name)

    remedies = []
    for well in audit.wells:
        if well.capacity_after:
            head = eq.REGENERATION(Q=well.flow, q_1=well.capacity_before, q_2=well.capacity_after)
            remedies.append(_remedy(audit, "regeneration", well.name, head, [well], well.cost))
    for pipe in audit.pipes:
        head = eq.REPLACEMENT(h_m=pipes[pipe.name].measured, h_t=pipes[pipe.name].theoretical)
        remedies.append(_remedy(audit, "replacement", pipe.name, head, [wells[name] for name in pipe.wells], pipe.cost))
    remedies = _ranked(remedies)

    power, energy = sum(one.electric_power for one in remedies), sum(one.energy for one in remedies)
    money = audit.economics.cost_of(energy) if audit.economics else None
    headlines = [
        Headline("energy", Text("Energy saved", "Экономия электроэнергии"), energy, "kWh"),
        Headline("electric_power", Text("Power saved", "Снижение мощности"), power, "kW"),
        *([Headline("money", Text("Money saved", "Экономический эффект"), money, "")] if audit.economics else []),
    ]
    checks = [check for remedy in remedies for check in _checks(audit, remedy)] + checks
    return Outcome(Results(power, energy, money, remedies, pipes, fixed_speed), checks, warnings, headlines)
