"""Measures as the items of a recommendation."""

from collections.abc import Sequence
from typing import Any

from wellmath.language import phrase
from wellmath.report import phrases
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.text import Action, Amount, Text, capitalised, joined

MAX_ACTIONS = 10
BORROWED = Text("Forecasts of clogging and regeneration are estimates that lean on another utility's wells.")


def _action(one: Remedy, prices: Any) -> Action:
    words = phrase("saves {energy}") if one.energy > 0 else phrase("saves no energy")
    parts: list[object] = [Text(words, energy=Amount(one.energy, "kWh", 3))]
    if prices and one.cost:
        parts.append(Text("costs {sum}", sum=phrases.money(one.cost, prices)))
    if one.payback:
        parts.append(Text("pays back in {time}", time=Amount(one.payback, "yr", 2)))
    elif one.cost and one.money:
        parts.append(Text("does not pay back, but is needed for the limits"))
    if one.duty:
        parts.append(
            Text("assumes an efficiency of {share} from wire to water", share=Amount(one.duty.efficiency, "%", 2))
        )
    if one.frequencies:
        parts.append(Text("runs at {frequencies}", frequencies=[Amount(own, "Hz", 3) for own in one.frequencies[:4]]))
    if one.lasts:
        parts.append(Text("the gain lasts {time}", time=Amount(one.lasts, "yr", 2)))
    return Action(
        "**{title}**: {effect}. {doubt}",
        title=capitalised(one.title),
        effect=joined(parts, "; "),
        doubt=one.doubt or "",
    )


def actions(measures: Sequence[Remedy], prices: Any, most: int = MAX_ACTIONS) -> list[Text]:
    listed: list[Text] = [_action(one, prices) for one in measures[:most]]
    if len(measures) > most:
        listed.append(Action("and {count} more", count=len(measures) - most))
    return listed
