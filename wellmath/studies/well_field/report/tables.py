"""The tables of a well field's report: flows and heads, the pumps to run, the layouts and the candidates."""

from wellmath.field.state import PumpState, specific_energy, static_share
from wellmath.language import sense
from wellmath.report import Report, phrases
from wellmath.report.field import drives
from wellmath.report.field.running_pumps import in_words
from wellmath.report.sections import candidates
from wellmath.report.sections.verdict import PASSES
from wellmath.report.tables import column
from wellmath.report.writer import MAX_ROWS
from wellmath.schema.searches import MAX_PUMPS
from wellmath.studies.well_field.choices import LayoutCost, Running
from wellmath.studies.well_field.report.recommendation import RISER
from wellmath.text import Text, joined


def _wells(report: Report, with_power: bool) -> None:
    has_wellheads = any(well.wellhead is not None for well in report.inputs.wells)
    power_columns = {}
    if with_power:
        power_columns["power"] = column("Power", unit="kW", digits=3)
        power_columns["specific_energy"] = column("Specific energy", unit="kWh/m3", digits=3)
    report.listing(
        Text("Results by well"),
        report.results.wells,
        column("Well"),
        flow=column("Flow", unit="m3/h"),
        drawdown=column("Drawdown", unit="m"),
        dynamic_depth=column("Depth to water", unit="m") if has_wellheads else None,
        dynamic_level=column("Dynamic level", unit="m"),
        **power_columns,
    )


def _outlets(report: Report) -> None:
    report.listing(
        Text("Outlets. A negative flow comes back into the field"),
        report.results.outlets,
        column("Node"),
        flow=column(sense("in a pipe", "Flow"), unit="m3/h"),
        head=column(sense("as an elevation", "Head"), unit="m"),
    )


def _well_losses(report: Report) -> None:
    report.listing(
        Text("Wells with a known well loss"),
        {name: well for name, well in report.results.wells.items() if well.efficiency is not None},
        column("Well"),
        drawdown=column("Drawdown", unit="m"),
        efficiency=column("Efficiency of the well", unit="%", digits=2),
    )


def _throttles(report: Report) -> None:
    rows = []
    for well in report.inputs.wells:
        if well.max_flow:
            state = report.results.wells[well.name]
            energy = specific_energy(state.valve_power, state.flow)
            rows.append([well.name, state.flow, state.valve_head, state.valve_power, energy])
    columns = [
        column("Well"),
        column("Flow", unit="m3/h"),
        column("Head lost", unit="m", digits=3),
        column("Power", unit="kW", digits=3),
        column("Specific energy", unit="kWh/m3", digits=3),
    ]
    report.table(Text("What the throttles burn"), columns, rows)


def _condition(pump: PumpState) -> Text:
    if not pump.running:
        return Text("off")
    if pump.head is None:
        return Text("**✗ off its known curve**")
    if not pump.flow:
        return Text("**✗ valve shut**")
    return Text("delivers") if pump.starts_from_rest else Text("delivers, but cannot start")


def _operating_points(report: Report, with_power: bool) -> None:
    columns = [
        column("Pump"),
        column("State"),
        column("Flow", unit="m3/h"),
        column("Head", unit="m"),
        column("Submergence", unit="m", digits=3),
    ]
    if with_power:
        columns.append(column("Efficiency", unit="%", digits=3))
    rows = []
    for name, pump in report.results.pumps.items():
        row = [name, _condition(pump), pump.flow, pump.head, pump.submergence]
        if with_power:
            row.append(pump.efficiency)
        rows.append(row)
    report.table(Text("Operating points of the pumps"), columns, rows)


def _pipes(report: Report) -> None:
    state = report.results
    pipes = list(report.inputs.pipes)
    if len(pipes) > MAX_ROWS:
        # The table will be cut short, so the busiest pipes come first.
        pipes.sort(key=lambda pipe: -round(abs(state.pipes[pipe.name].flow), 9))
    rows = []
    for pipe in pipes:
        result = state.pipes[pipe.name]
        direction = Text("closed") if pipe.closed else Text("{start} → {end}", start=pipe.start, end=pipe.end)
        rows.append([pipe.name, direction, result.flow, result.velocity, result.head_loss, state.heads.get(pipe.start)])
    columns = [
        column(sense("of a network", "Pipe")),
        column("Direction"),
        column(sense("in a pipe", "Flow"), unit="m3/h"),
        column("Velocity", unit="m/s", digits=3),
        column("Head lost", unit="m"),
        column("Head at the start", unit="m"),
    ]
    report.table(Text("Pipes. A negative flow runs against the direction shown"), columns, rows)


def flows_and_heads(report: Report) -> None:
    """Show the results by well, any outlets, well losses and throttles, and in an appendix the pumps and the pipes.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    field = report.inputs
    with_power = any(well.power for well in report.results.wells.values())
    _wells(report, with_power)
    if field.outlets or field.draw_offs:
        _outlets(report)
    _well_losses(report)
    _throttles(report)
    if not with_power and not all(pump.has_efficiency for _, pump in field.pumps.values()):
        report.say(Text("Power needs each pump's efficiency, which is not given."), style="note")
    with report.appendix():
        _operating_points(report, with_power)
        _pipes(report)


def _schedule_cells(report: Report, running: Running | None) -> list[object]:
    if running is None:
        return [Text("**✗ no set fits**"), None, None, None, None]
    pumps = in_words(report.inputs, running.speeds, MAX_PUMPS) or None
    return [pumps, running.flow, running.hours, running.specific_energy, running.energy]


def schedule(report: Report) -> None:
    """Show today's pumps beside the best pumps for each demand case, or nothing if the field has no `demand`.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    plan = report.results.schedule
    if not plan:
        return
    report.heading(Text("Which pumps to run"), 2)
    report.say(phrases.search_method(plan.exact))
    rows = []
    for load in plan.today:
        rows.append([load, Text("today"), *_schedule_cells(report, plan.today[load])])
        rows.append([load, Text("**best**"), *_schedule_cells(report, plan.best[load])])
    columns = [
        column("Load"),
        column("Set"),
        column("Pumps"),
        column("Flow", unit="m3/h"),
        column("Time", unit="h"),
        column("Specific energy", unit="kWh/m3", digits=3),
        column("Energy", unit="kWh"),
    ]
    report.table(Text("Today's operation against the pumps that need least energy"), columns, rows)
    if any(pump.drive for _, pump in report.inputs.pumps.values()):
        report.heading(Text("What a drive can save"), 3)
        drives.explain(report, static_share(report.inputs, [report.results]))


def _layout_verdict(layout: LayoutCost) -> Text:
    if not layout.meets_demand:
        return Text("**✗ cannot meet the demand**")
    if layout.failed:
        return Text("**✗** {why}", why=joined(list(layout.failed[:2]), "; "))
    return PASSES


def layouts(report: Report) -> None:
    """Show the length, the energy and the costs of each layout, or nothing if the field has no other `layouts`.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    if not report.results.layouts:
        return
    prices = report.inputs.economics
    report.heading(Text("Layouts compared"), 2)
    columns = [column("Layout"), column("Pipes", unit="m"), column("Energy a year", unit="kWh")]
    if prices:
        columns += phrases.cost_columns(prices)
    columns.append(column("Checks"))
    rows = []
    for layout in report.results.layouts:
        row = [layout.name or Text("as given"), layout.length, layout.energy]
        if prices:
            row += [layout.capital, layout.energy_cost, layout.total_cost]
        row.append(_layout_verdict(layout))
        rows.append(row)
    report.table(Text("Each layout run at its least energy"), columns, rows)


def _pump_for_every_well(report: Report) -> None:
    field = report.inputs
    fleet = report.results.fleet
    report.heading(Text("A pump for every well"), 2)
    rows = [[name, pump.type, fleet.types.get(name, Text("as given"))] for name, (_, pump) in field.pumps.items()]
    report.table(Text("The types chosen"), [column("Pump"), column("Type given"), column("Type chosen")], rows)
    if field.demand:
        rows = [[load, in_words(field, speeds, MAX_PUMPS)] for load, speeds in fleet.running.items()]
        report.table(Text("The pumps that then run"), [column("Load"), column("Pumps")], rows)
    report.say(phrases.search_method(fleet.exact))


def pump_for_well(report: Report) -> None:
    """Show the pumps chosen for all the wells, or the ranking for one well, or nothing without `candidates`.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    if report.results.fleet:
        _pump_for_every_well(report)
    candidates.ranking(report, report.results.candidates, RISER, column("Specific energy", unit="kWh/m3", digits=3))
