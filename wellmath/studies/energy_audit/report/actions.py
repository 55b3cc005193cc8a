"""Words the recommended measures as the numbered actions on a memorandum's first page."""

from collections.abc import Sequence
from typing import Any

from wellmath.report import phrases
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.text import Action, Amount, Text, capitalised, joined

MAX_ACTIONS = 10
BORROWED = Text("Forecasts of clogging and regeneration are estimates that lean on another utility's wells.")


def _action(measure: Remedy, prices: Any) -> Action:
    """Word one measure with what it saves, what it costs and what it assumes."""
    effects: list[object] = []
    if measure.energy > 0:
        effects.append(Text("saves {energy}", energy=Amount(measure.energy, "kWh", 3)))
    else:
        effects.append(Text("saves no energy"))
    if prices and measure.cost:
        effects.append(Text("costs {sum}", sum=phrases.money(measure.cost, prices)))
    if measure.payback:
        effects.append(Text("pays back in {time}", time=Amount(measure.payback, "yr", 2)))
    elif measure.cost and measure.money:
        effects.append(Text("does not pay back, but is needed for the limits"))
    if measure.duty:
        efficiency = Amount(measure.duty.efficiency, "%", 2)
        effects.append(Text("assumes an efficiency of {share} from wire to water", share=efficiency))
    if measure.frequencies:
        frequencies = [Amount(frequency, "Hz", 3) for frequency in measure.frequencies[:4]]
        effects.append(Text("runs at {frequencies}", frequencies=frequencies))
    if measure.lasts:
        effects.append(Text("the gain lasts {time}", time=Amount(measure.lasts, "yr", 2)))
    return Action(
        "**{title}**: {effect}. {doubt}",
        title=capitalised(measure.title),
        effect=joined(effects, "; "),
        doubt=measure.doubt or "",
    )


def actions(measures: Sequence[Remedy], prices: Any, most: int = MAX_ACTIONS) -> list[Text]:
    """Return an action for each of the first `most` measures, and a last one that counts any others.

    `prices` is the tariff. If it is None, costs are not stated.
    """
    listed: list[Text] = [_action(measure, prices) for measure in measures[:most]]
    if len(measures) > most:
        listed.append(Action("and {count} more", count=len(measures) - most))
    return listed
