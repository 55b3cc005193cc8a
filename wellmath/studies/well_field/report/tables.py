"""Flows and heads, the pumps to run, the layouts and the candidates."""

from wellmath.field.state import PumpState, specific_energy, static_share
from wellmath.language import sense
from wellmath.report import Report, phrases
from wellmath.report.field import drives
from wellmath.report.sections import candidates
from wellmath.report.sections.verdict import PASSES
from wellmath.report.tables import column
from wellmath.report.writer import MAX_ROWS
from wellmath.schema.searches import MAX_PUMPS
from wellmath.studies.well_field.choices import LayoutCost, Running
from wellmath.studies.well_field.report.recommendation import RISER, in_words, layout_name
from wellmath.text import Text, joined


def _intake(report: Report) -> None:
    """Outlets, well losses and throttles, where there are any to tell of."""
    state = report.results
    field = report.inputs
    flow = column("Flow", unit="m3/h")
    if field.outlets or field.draw_offs:
        caption = Text("Outlets. A negative flow comes back into the field")
        head = column(sense("as an elevation", "Head"), unit="m")
        report.listing(
            caption, state.outlets, column("Node"), flow=column(sense("in a pipe", "Flow"), unit="m3/h"), head=head
        )
    report.listing(
        Text("Wells with a known well loss"),
        {name: well for name, well in state.wells.items() if well.efficiency is not None},
        column("Well"),
        drawdown=column("Drawdown", unit="m"),
        efficiency=column("Efficiency of the well", unit="%", digits=2),
    )
    throttled = {well.name: state.wells[well.name] for well in field.wells if well.max_flow}
    report.table(
        Text("What the throttles burn"),
        [
            column("Well"),
            flow,
            column("Head lost", unit="m", digits=3),
            column("Power", unit="kW", digits=3),
            column("Specific energy", unit="kWh/m3", digits=3),
        ],
        [
            [name, one.flow, one.valve_head, one.valve_power, specific_energy(one.valve_power, one.flow)]
            for name, one in throttled.items()
        ],
    )


def _condition(pump: PumpState) -> Text:
    if not pump.running:
        return Text("off")
    if pump.head is None:
        return Text("**✗ off its known curve**")
    if not pump.flow:
        return Text("**✗ valve shut**")
    return Text("delivers") if pump.starts_from_rest else Text("delivers, but cannot start")


def _operating_points(report: Report, powered: bool) -> None:
    columns = [
        column("Pump"),
        column("State"),
        column("Flow", unit="m3/h"),
        column("Head", unit="m"),
        column("Submergence", unit="m", digits=3),
    ]
    if powered:
        columns.append(column("Efficiency", unit="%", digits=3))
    rows = []
    for name, pump in report.results.pumps.items():
        row = [name, _condition(pump), pump.flow, pump.head, pump.submergence]
        if powered:
            row.append(pump.efficiency)
        rows.append(row)
    report.table(Text("Operating points of the pumps"), columns, rows)


def flows_and_heads(report: Report) -> None:
    state = report.results
    field = report.inputs
    powered = any(well.power for well in state.wells.values())
    energy = {}
    if powered:
        energy["power"] = column("Power", unit="kW", digits=3)
        energy["specific_energy"] = column("Specific energy", unit="kWh/m3", digits=3)
    report.listing(
        Text("Results by well"),
        state.wells,
        column("Well"),
        flow=column("Flow", unit="m3/h"),
        drawdown=column("Drawdown", unit="m"),
        dynamic_depth=column("Depth to water", unit="m") if any(w.wellhead is not None for w in field.wells) else None,
        dynamic_level=column("Dynamic level", unit="m"),
        **energy,
    )
    _intake(report)
    if not all(pump.has_efficiency for _, pump in field.pumps.values()) and not powered:
        report.say(Text("Power needs each pump's efficiency, which is not given."), style="note")

    with report.appendix():
        _operating_points(report, powered)
        pipes = list(zip(field.pipes, state.pipes.values(), strict=True))
        if len(pipes) > MAX_ROWS:
            pipes.sort(key=lambda pair: -round(abs(pair[1].flow), 9))
        report.table(
            Text("Pipes. A negative flow runs against the direction shown"),
            [
                column(sense("of a network", "Pipe")),
                column("Direction"),
                column(sense("in a pipe", "Flow"), unit="m3/h"),
                column("Velocity", unit="m/s", digits=3),
                column("Head lost", unit="m"),
                column("Head at the start", unit="m"),
            ],
            [
                [
                    pipe.name,
                    Text("closed") if pipe.closed else Text("{start} → {end}", start=pipe.start, end=pipe.end),
                    one.flow,
                    one.velocity,
                    one.head_loss,
                    state.heads.get(pipe.start),
                ]
                for pipe, one in pipes
            ],
        )


def schedule(report: Report) -> None:
    """Shows nothing without a demand schedule."""
    plan = report.results.schedule
    if not plan:
        return
    report.heading(Text("Which pumps to run"), 2)
    report.say(phrases.search_method(plan.exact))

    def row(running: Running | None) -> list[object]:
        if running is None:
            return [Text("**✗ no set fits**"), None, None, None, None]
        return [
            in_words(report.inputs, running.speeds, MAX_PUMPS) or None,
            running.flow,
            running.hours,
            running.specific_energy,
            running.energy,
        ]

    cases = ((Text("today"), plan.today), (Text("**best**"), plan.best))
    report.table(
        Text("Today's operation against the pumps that need least energy"),
        [
            column("Load"),
            column("Set"),
            column("Pumps"),
            column("Flow", unit="m3/h"),
            column("Time", unit="h"),
            column("Specific energy", unit="kWh/m3", digits=3),
            column("Energy", unit="kWh"),
        ],
        [[load, words, *row(sets[load])] for load in plan.today for words, sets in cases],
    )
    if any(pump.drive for _, pump in report.inputs.pumps.values()):
        report.heading(Text("What a drive can save"), 3)
        drives.explain(report, static_share(report.inputs, [report.results]))


def layouts(report: Report) -> None:
    """Shows nothing without other layouts."""
    found = report.results.layouts
    if not found:
        return
    prices = report.inputs.economics
    report.heading(Text("Layouts compared"), 2)

    def verdict(layout: LayoutCost) -> Text:
        if not layout.meets_demand:
            return Text("**✗ cannot meet the demand**")
        return Text("**✗** {why}", why=joined(list(layout.failed[:2]), "; ")) if layout.failed else PASSES

    columns = [column("Layout"), column("Pipes", unit="m"), column("Energy a year", unit="kWh")]
    if prices:
        columns += phrases.cost_columns(prices)
    columns.append(column("Checks"))
    rows = []
    for one in found:
        row = [layout_name(one), one.length, one.energy]
        if prices:
            row += [one.capital, one.energy_cost, one.total_cost]
        row.append(verdict(one))
        rows.append(row)
    report.table(Text("Each layout run at its least energy"), columns, rows)


def pump_for_well(report: Report) -> None:
    """Shows nothing without candidates."""
    if fleet := report.results.fleet:
        report.heading(Text("A pump for every well"), 2)
        field = report.inputs
        rows = [[name, pump.type, fleet.types.get(name, Text("as given"))] for name, (_, pump) in field.pumps.items()]
        report.table(Text("The types chosen"), [column("Pump"), column("Type given"), column("Type chosen")], rows)
        rows = [[load, in_words(field, speeds, MAX_PUMPS)] for load, speeds in fleet.running.items() if field.demand]
        report.table(Text("The pumps that then run"), [column("Load"), column("Pumps")], rows)
        report.say(phrases.search_method(fleet.exact))
    candidates.ranking(report, report.results.candidates, RISER, column("Specific energy", unit="kWh/m3", digits=3))
