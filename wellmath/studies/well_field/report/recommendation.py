"""What the field delivers and what to change, in a few sentences."""

from wellmath.field.inputs import WellField
from wellmath.language import phrase, plural
from wellmath.optimisation.upgrades.fleet import Fleet
from wellmath.report import Report, phrases
from wellmath.report.field.running_pumps import MAX_NAMED, in_words
from wellmath.report.sections import candidates
from wellmath.studies.well_field.choices import LayoutCost, Schedule
from wellmath.studies.well_field.design_life import end_of_life_model
from wellmath.studies.well_field.outages import outages
from wellmath.studies.well_field.report import long_term
from wellmath.studies.well_field.report.outages import in_brief
from wellmath.text import Action, Amount, Text, first_few, joined

RISER = [Text("Riser")]


def layout_name(layout: LayoutCost) -> object:
    return layout.name or Text("as given")


def _fleet(fleet: Fleet, field: WellField) -> list[Text]:
    if not fleet.meets_demand:
        return [Text("**No choice among these pumps was found that meets the demand within the limits.**")]
    if not fleet.types:
        return [Text("No other choice among these pumps does better than that given.")]
    wells = {one: [name for name, own in fleet.types.items() if own == one] for one in fleet.types.values()}
    fits: list[object] = [
        Text("{type} in {names}", type=one, names=first_few(names, MAX_NAMED)) for one, names in wells.items()
    ]
    energies = {"energy": Amount(fleet.energy, "kWh"), "before": Amount(fleet.energy_as_given, "kWh")}
    effects = [Text("The year then takes {energy}, against {before}.", **energies)]
    if fleet.capital is not None:
        effects.append(Text("The capital changes by {sum}.", sum=phrases.money(fleet.capital, field.economics)))
    if fleet.failed:
        effects.append(Text("**✗** {why}", why=joined(list(fleet.failed[:2]), "; ")))
    return [Action("**Fit {pumps}.** {effect}", pumps=joined(fits, "; "), effect=joined(list(effects), " "))]


def _schedule(plan: Schedule, field: WellField) -> list[Text]:
    if None in plan.best.values():
        return [Text("**At some load no set of pumps meets the demand within the limits.**")]
    if plan.energy is None:
        return [Text("The year's energy is unknown: at some load a pump works too far from its one efficiency.")]
    changes: list[object] = [
        Text("{pumps} at the load “{load}”", pumps=in_words(field, best.speeds), load=load)
        for load, best in plan.best.items()
        if best and best.speeds != plan.today[load].speeds
    ]
    energy = Amount(plan.energy, "kWh")
    if not changes:
        return [Text("Today's pumps are the best at every load, and take {energy} a year.", energy=energy)]
    effect = Text("The year then takes {energy}.", energy=energy)
    if plan.saving is not None:
        words = phrase("The year then takes {energy}, which is {saving} less than today.")
        if not plan.saving:
            words = phrase("The year then takes {energy}, as it does today.")
        if plan.saving < 0:
            words = phrase(
                "The year then takes {energy}. That is {saving} more than today's operation, which misses a limit or "
                "the demand."
            )
        effect = Text(words, energy=energy, saving=Amount(abs(plan.saving), "kWh", 3))
    if len(changes) > MAX_NAMED:
        changes[MAX_NAMED:] = [Text("and {count} more", count=len(changes) - MAX_NAMED)]
    return [Action("**Run {changes}.** {effect}", changes=joined(changes, "; "), effect=effect)]


def _layout(layouts: list[LayoutCost], field: WellField) -> list[Text]:
    sound = [one for one in layouts if one.energy is not None and not one.failed]
    if not sound:
        return []
    priced = all(one.total_cost is not None for one in sound)
    given = layouts[0]
    prices = field.economics
    best = min(sound, key=lambda one: (one.total_cost if priced else one.energy) or 0.0)
    laid = next((field.laid_out(one) for one in field.layouts if one.name == best.name), field)
    reserve = in_brief(outages(end_of_life_model(laid)))
    if best is given:
        return [Text("The layout as calculated is the best of those compared."), reserve]
    words = phrase(
        "**Lay the mains as “{name}”.** This is not the layout that the report calculates: it takes {energy} a year, "
        "against {before}."
    )
    action = Text(words, name=best.name, energy=Amount(best.energy, "kWh"), before=Amount(given.energy, "kWh"))
    cost = Text(
        "Its capital and energy cost {cost}, against {before}.",
        cost=phrases.money(best.total_cost, prices),
        before=phrases.money(given.total_cost, prices),
    )
    return [Action("{words}", words=joined([action, cost, reserve] if priced else [action, reserve], " "))]


def _choices(report: Report) -> list[Text]:
    results = report.results
    field = report.inputs
    found: list[Text] = []
    if results.schedule:
        found += _schedule(results.schedule, field)
    if results.fleet:
        found += _fleet(results.fleet, field)
    found += _layout(results.layouts, field)
    found += candidates.recommendation(
        results.candidates, RISER, where=field.candidates.well if field.candidates else ""
    )
    actions: list[Text] = [one for one in found if isinstance(one, Action)]
    remarks = [one for one in found if not isinstance(one, Action)]
    if len(actions) > 1:
        remarks.insert(0, Text("Each change is worked out alone; all that follows is for the field as given."))
    return actions + remarks


def answer(report: Report) -> list[Text]:
    state = report.results
    sentences = [
        Text(
            plural(
                "The field delivers **{flow}** from its {count} well.",
                "The field delivers **{flow}** with {working} of its {count} wells working.",
            ),
            flow=Amount(state.total_flow, "m3/h"),
            working=sum(well.flow > 0 for well in state.wells.values()),
            count=len(state.wells),
        )
    ]
    if state.power:
        words = phrase("It draws {power}, or **{energy}**.")
        sentences.append(
            Text(words, power=Amount(state.power, "kW", 3), energy=Amount(state.specific_energy, "kWh/m3", 3))
        )
    elif (
        state.total_flow
        and all(pump.has_efficiency for _, pump in report.inputs.pumps.values())
        and state.power is None
    ):
        sentences.append(Text("Its power is unknown; the warnings say why."))
    if drawn := sum(one.flow for one in report.inputs.draw_offs):
        sentences.append(Text("The draw-offs take {flow}.", flow=Amount(drawn, "m3/h")))
    if burnt := sum(well.valve_power or 0.0 for well in state.wells.values()):
        sentences.append(Text("The throttles burn {power}.", power=Amount(burnt, "kW", 2)))
    if 0 < len(state.dividing_nodes) <= 6:
        sentences.append(Text("The flow divides at node {nodes}.", nodes=state.dividing_nodes))
    return sentences + list(long_term.answer(report)) + _choices(report)
