"""Page one of a well field's report: what the field delivers and what to change, in a few sentences."""

from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState
from wellmath.language import phrase, plural
from wellmath.report import Report, phrases
from wellmath.report.field.running_pumps import MAX_NAMED, in_words
from wellmath.report.sections import candidates
from wellmath.studies.well_field.choices import LayoutCost, Schedule
from wellmath.studies.well_field.design_life import end_of_life_model
from wellmath.studies.well_field.outages import outages
from wellmath.studies.well_field.pump_choice import Fleet
from wellmath.studies.well_field.report import long_term
from wellmath.studies.well_field.report.outages import in_brief
from wellmath.text import Action, Amount, Text, first_few, joined

RISER = [Text("Riser")]
MAX_DIVIDING_NODES_NAMED = 6


def _fleet(fleet: Fleet, field: WellField) -> list[Text]:
    if not fleet.meets_demand:
        return [Text("**No choice among these pumps was found that meets the demand within the limits.**")]
    if not fleet.types:
        return [Text("No other choice among these pumps does better than that given.")]
    pumps_by_type: dict[str, list[str]] = {}
    for pump_name, type_name in fleet.types.items():
        pumps_by_type.setdefault(type_name, []).append(pump_name)
    fits: list[object] = []
    for type_name, pump_names in pumps_by_type.items():
        fits.append(Text("{type} in {names}", type=type_name, names=first_few(pump_names, MAX_NAMED)))
    energy = Amount(fleet.energy, "kWh")
    before = Amount(fleet.energy_as_given, "kWh")
    effects = [Text("The year then takes {energy}, against {before}.", energy=energy, before=before)]
    if fleet.capital is not None:
        effects.append(Text("The capital changes by {sum}.", sum=phrases.money(fleet.capital, field.economics)))
    if fleet.failed:
        effects.append(Text("**✗** {why}", why=joined(list(fleet.failed[:2]), "; ")))
    return [Action("**Fit {pumps}.** {effect}", pumps=joined(fits, "; "), effect=joined(list(effects), " "))]


def _effect_of_schedule(schedule: Schedule) -> Text:
    energy = Amount(schedule.energy, "kWh")
    if schedule.saving is None:
        return Text("The year then takes {energy}.", energy=energy)
    if schedule.saving == 0:
        words = phrase("The year then takes {energy}, as it does today.")
    elif schedule.saving < 0:
        words = phrase(
            "The year then takes {energy}. That is {saving} more than today's operation, which misses a limit or "
            "the demand."
        )
    else:
        words = phrase("The year then takes {energy}, which is {saving} less than today.")
    return Text(words, energy=energy, saving=Amount(abs(schedule.saving), "kWh", 3))


def _schedule(schedule: Schedule, field: WellField) -> Text:
    if None in schedule.best.values():
        return Text("**At some load no set of pumps meets the demand within the limits.**")
    if schedule.energy is None:
        return Text("The year's energy is unknown: at some load a pump works too far from its one efficiency.")
    changes: list[object] = []
    for load, best in schedule.best.items():
        if best and best.speeds != schedule.today[load].speeds:
            changes.append(Text("{pumps} at the load “{load}”", pumps=in_words(field, best.speeds), load=load))
    if not changes:
        energy = Amount(schedule.energy, "kWh")
        return Text("Today's pumps are the best at every load, and take {energy} a year.", energy=energy)
    if len(changes) > MAX_NAMED:
        changes[MAX_NAMED:] = [Text("and {count} more", count=len(changes) - MAX_NAMED)]
    return Action("**Run {changes}.** {effect}", changes=joined(changes, "; "), effect=_effect_of_schedule(schedule))


def _worst_outage(field: WellField, layout_name: str | None) -> Text:
    """Say how the field fares with one well or main out of service, in the layout of this name or else as given."""
    for layout in field.layouts:
        if layout.name == layout_name:
            return in_brief(outages(end_of_life_model(field.laid_out(layout))))
    return in_brief(outages(end_of_life_model(field)))


def _layout(layouts: list[LayoutCost], field: WellField) -> list[Text]:
    """Recommend the cheapest layout that passes its checks or, if a price is missing, that of least energy."""
    feasible = [layout for layout in layouts if layout.energy is not None and not layout.failed]
    if not feasible:
        return []
    all_priced = all(layout.total_cost is not None for layout in feasible)
    if all_priced:
        best = min(feasible, key=lambda layout: layout.total_cost or 0.0)
    else:
        best = min(feasible, key=lambda layout: layout.energy or 0.0)
    given = layouts[0]
    worst_outage = _worst_outage(field, best.name)
    if best is given:
        return [Text("The layout as calculated is the best of those compared."), worst_outage]
    words = phrase(
        "**Lay the mains as “{name}”.** This is not the layout that the report calculates: it takes {energy} a year, "
        "against {before}."
    )
    sentences: list[object] = [
        Text(words, name=best.name, energy=Amount(best.energy, "kWh"), before=Amount(given.energy, "kWh"))
    ]
    if all_priced:
        cost = phrases.money(best.total_cost, field.economics)
        before = phrases.money(given.total_cost, field.economics)
        sentences.append(Text("Its capital and energy cost {cost}, against {before}.", cost=cost, before=before))
    sentences.append(worst_outage)
    return [Action("{words}", words=joined(sentences, " "))]


def _choices(report: Report) -> list[Text]:
    """Return what the searches have found, with the actions first."""
    results = report.results
    field = report.inputs
    sentences: list[Text] = []
    if results.schedule:
        sentences.append(_schedule(results.schedule, field))
    if results.fleet:
        sentences += _fleet(results.fleet, field)
    sentences += _layout(results.layouts, field)
    well_name = field.candidates.well if field.candidates else ""
    sentences += candidates.recommendation(results.candidates, RISER, where=well_name)
    actions: list[Text] = [sentence for sentence in sentences if isinstance(sentence, Action)]
    remarks = [sentence for sentence in sentences if not isinstance(sentence, Action)]
    if len(actions) > 1:
        remarks.insert(0, Text("Each change is worked out alone; all that follows is for the field as given."))
    return actions + remarks


def _delivery(state: FieldState, field: WellField) -> list[Text]:
    """Return the sentences about the field as given: its flow, its power, and where the water goes."""
    words = plural(
        "The field delivers **{flow}** from its {count} well.",
        "The field delivers **{flow}** with {working} of its {count} wells working.",
    )
    working = [well for well in state.wells.values() if well.flow > 0]
    sentences = [Text(words, flow=Amount(state.total_flow, "m3/h"), working=len(working), count=len(state.wells))]
    if state.power:
        power = Amount(state.power, "kW", 3)
        energy = Amount(state.specific_energy, "kWh/m3", 3)
        sentences.append(Text("It draws {power}, or **{energy}**.", power=power, energy=energy))
    elif state.power is None and state.total_flow and all(pump.has_efficiency for _, pump in field.pumps.values()):
        sentences.append(Text("Its power is unknown; the warnings say why."))
    drawn_off = sum(draw_off.flow for draw_off in field.draw_offs)
    if drawn_off:
        sentences.append(Text("The draw-offs take {flow}.", flow=Amount(drawn_off, "m3/h")))
    throttled_power = sum(well.valve_power or 0.0 for well in state.wells.values())
    if throttled_power:
        sentences.append(Text("The throttles burn {power}.", power=Amount(throttled_power, "kW", 2)))
    if 0 < len(state.dividing_nodes) <= MAX_DIVIDING_NODES_NAMED:
        sentences.append(Text("The flow divides at node {nodes}.", nodes=state.dividing_nodes))
    return sentences


def answer(report: Report) -> list[Text]:
    """Return the sentences for page one.

    Parameters
    ----------
    report : Report
        The report of a well field.

    Returns
    -------
    list of Text
        What the field delivers, then its forecast, and then the recommended changes.
    """
    return _delivery(report.results, report.inputs) + list(long_term.answer(report)) + _choices(report)
