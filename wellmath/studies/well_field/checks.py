"""Checks and warnings on a solved field."""

from collections.abc import Iterator

from wellmath.studies import pump_checks, pump_sets
from wellmath.studies.outcome import Check
from wellmath.studies.well_field import topology
from wellmath.studies.well_field.inputs import WellField
from wellmath.studies.well_field.state import FieldState
from wellmath.text import Amount, Text

_DELIVERS = Text("Pump delivers", "Насос подаёт воду")
_STRONGER = Text(
    "Fit a pump with more head, or switch this one off.", "Установите более напорный насос или отключите этот."
)
_SUBMERGENCE = Text("Submergence of the pump", "Заглубление насоса")
_LOWER = Text("Hang the pump deeper, or take less from the well.", "Опустите насос глубже или уменьшите отбор.")
_WIDER = Text("Use a larger bore.", "Увеличьте диаметр.")
_RAISE = Text(
    "Raise the outlet head: with air in the main at this node, the flows above do not hold.",
    "Повысьте напор в сборном узле: при воздухе в водоводе рассчитанные расходы не выдерживаются.",
)


def checks(inputs: WellField, state: FieldState) -> Iterator[Check]:
    limits = inputs.limits

    def velocity(id: str, label: Text, value: float, subject: str) -> Check:
        return Check(id, label, value, "≤", limits.max_velocity, "m/s", _WIDER, subject)

    for name, (_, pump) in inputs.pumps.items():
        if not pump.running:
            continue
        found = state.pumps[name]
        yield Check("delivers", _DELIVERS, found.flow, ">", 0.0, "m3/h", _STRONGER, name)
        yield Check("submergence", _SUBMERGENCE, found.submergence, "≥", limits.min_submergence, "m", _LOWER, name)
        label = Text("Velocity in the riser", "Скорость в подъёмной трубе")
        yield velocity("riser-velocity", label, pump.riser.pipe().peak_velocity(found.flow), name)
        yield pump_checks.on_curve(pump.curve.curve().at_speed(pump.speed), found.flow, "m3/h", name)
        yield from pump_checks.on_efficiency_curve(pump, found.flow, name, pump.speed)
        yield from pump_checks.fit(pump.curve, name)
    for well in inputs.wells:
        yield from pump_sets.within_drawdown(state.wells[well.name].drawdown, well.max_drawdown, well.name)
        label = Text("Velocity in the line", "Скорость в линии подключения")
        yield velocity("line-velocity", label, well.line.pipe().peak_velocity(state.wells[well.name].flow), well.name)
    for name, pipe in state.pipes.items():
        yield velocity("velocity", Text("Velocity in the main", "Скорость в водоводе"), pipe.velocity, name)
    for node in inputs.nodes:
        if node.elevation is not None and node.name in state.heads:
            label = Text("Pressure head at the node", "Свободный напор в узле")
            yield Check("pressure", label, state.heads[node.name] - node.elevation, "≥", 0.0, "m", _RAISE, node.name)


def warnings(inputs: WellField, state: FieldState) -> Iterator[Text]:
    for name, (_, pump) in inputs.pumps.items():
        found = state.pumps[name]
        yield from pump_checks.stand_in(pump.curve, name)
        if found.shortfall is not None:
            yield Text(
                "Pump {name} cannot open its check valve and delivers nothing: it lacks {head} of head.",
                "Насос {name} не открывает обратный клапан и не подаёт воду: не хватает {head} напора.",
                name=name,
                head=Amount(found.shortfall, "m"),
            )
        if not found.starts_from_rest:
            yield Text(
                "Pump {name} holds its operating point once running, but could not start from rest against the others.",
                "Насос {name} устойчиво работает в своей точке, но из покоя при работе остальных не запустится.",
                name=name,
            )
    siphons = [
        well.name
        for well in inputs.wells
        if (flow := state.wells[well.name].flow)
        and state.heads[well.node] < well.wellhead
        and state.heads[well.node] + well.line.pipe().loss(flow) < well.wellhead
    ]
    if siphons:
        yield Text(
            "The pressure is below atmospheric at the wellhead of {names}; the flows hold only while the pipe stays "
            "full.",
            "На устье скважин {names} давление ниже атмосферного; расходы верны, только пока труба заполнена.",
            names=siphons,
        )
    if ends := topology.dead_ends(inputs.outlet.node, inputs.wells, inputs.pipes):
        yield Text(
            "Dead ends with no well: {nodes}. If that is not meant, a node's name is misspelt.",
            "Тупики без скважин: {nodes}. Если их быть не должно, в имени узла опечатка.",
            nodes=ends,
        )
