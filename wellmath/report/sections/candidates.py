"""The ranking of candidate pumps and pipe sizes."""

import math
from collections.abc import Sequence
from contextlib import nullcontext

from wellmath.language import phrase
from wellmath.optimisation.selection import Option
from wellmath.report.page import Page
from wellmath.report.tables import Column, column
from wellmath.text import Action, Amount, Text, joined, lowered

_AS_DESIGNED = Text("as designed")


def _changes(best: Option, lines: Sequence[Text], designed: tuple[str, Sequence[float]] | None) -> list[object]:
    pump, bores = designed or ("", [0.0] * len(lines))
    changes: list[object] = []
    if best.pump and best.pump != pump:
        changes.append(Text("pump {name}", name=best.pump))
    for line, bore, designed_bore in zip(lines, best.bores, bores, strict=True):
        if bore and not math.isclose(bore, designed_bore):
            changes.append(Text("a {line} of {bore} bore", line=lowered(line), bore=Amount(bore, "mm")))
    return changes


def _why_best(options: Sequence[Option], priced: bool) -> Text:
    passing = sum(option.rank is not None for option in options)
    if passing == 1:
        return Text("It is the only one that passes of the {count} combinations tried.", count=len(options))
    if priced:
        return Text("It is the cheapest that passes of the {count} combinations tried.", count=len(options))
    return Text("It is the best of the {count} combinations tried.", count=len(options))


def recommendation(
    options: Sequence[Option],
    lines: Sequence[Text],
    designed: tuple[str, Sequence[float]] | None = None,
    where: object = "",
    sound: bool = False,
) -> list[Text]:
    """Return the sentences that recommend the best of the ranked options.

    `lines` names the pipes whose bores vary. `designed` has the pump and the bores that the report calculates, which
    pass the checks if `sound`. `where` is the well's name, if one is to be given.
    """
    if not options:
        return []
    best = options[0]
    if best.rank is None:
        return [Text("No candidate combination passes ({count} tried).", count=len(options))]
    changes = _changes(best, lines, designed)
    priced = all(option.price is not None for option in options)
    why = _why_best(options, priced)
    if not changes:
        return [Text("Keep the equipment as calculated. {why}", why=why)]
    numbers = [
        Text("{label} {value}", label=lowered(number.label), value=Amount(number.value, number.unit))
        for number in best.numbers
    ]
    words = phrase("**Fit {changes}.**")
    if where:
        words = phrase("**In well {where}, fit {changes}.**")
    elif sound:
        words = phrase("**To spend less, fit {changes}.**") if priced else phrase("**To do better, fit {changes}.**")
    action = Text(words, where=where, changes=joined(changes, Text(" and ")))
    words = phrase("{action} {why} The report calculates other equipment; this one gives: {numbers}.")
    return [Action(words, action=action, why=why, numbers=joined(list(numbers), "; ")), *best.warnings]


def ranking(report: Page, options: Sequence[Option], lines: Sequence[Text], merit: Column) -> None:
    """Show the combinations of pump and bores that pass, in their order, and those that fail, with the reasons."""
    if not options:
        return
    report.heading(Text("Choice of equipment"), 2)
    priced = all(option.price is not None for option in options)
    varied = [index for index in range(len(lines)) if options[0].bores[index]]
    passing = []
    failing = []
    for option in options:
        combination: list[object] = [option.pump or _AS_DESIGNED, *(option.bores[index] for index in varied)]
        if not option.rank:
            failing.append([*combination, joined(list(option.reasons), "; ")])
        elif priced:
            passing.append([option.rank, *combination, option.merit, option.price])
        else:
            passing.append([option.rank, *combination, option.merit])

    columns = [column("Pump"), *(Column(lines[index], "mm", 3) for index in varied)]
    ranked_columns = [column("Rank", unit=""), *columns, merit]
    order = Text("best first")
    if priced:
        ranked_columns.append(column("Price", unit=""))
        order = Text("by the price of the parts that vary")
    report.table(Text("Combinations that pass every check, {order}", order=order), ranked_columns, passing)
    with report.appendix() if options[0].rank else nullcontext():
        report.table(Text("Combinations that fail, and why"), [*columns, column("Why")], failing)
