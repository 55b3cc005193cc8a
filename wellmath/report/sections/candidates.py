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
    for line, bore, own in zip(lines, best.bores, bores, strict=True):
        if bore and not math.isclose(bore, own):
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
    """`designed` has the pump and the bores that the report calculates, which pass the checks if `sound`."""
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
        Text("{label} {value}", label=lowered(one.label), value=Amount(one.value, one.unit)) for one in best.numbers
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
    if not options:
        return
    report.heading(Text("Choice of equipment"), 2)
    priced = all(option.price is not None for option in options)
    varied = [index for index in range(len(lines)) if options[0].bores[index]]
    columns = [column("Pump"), *(Column(lines[index], "mm", 3) for index in varied)]

    def combination(option: Option) -> list[object]:
        return [option.pump or _AS_DESIGNED, *(option.bores[index] for index in varied)]

    def ranked(option: Option) -> list[object]:
        row = [option.rank, *combination(option), option.merit]
        if priced:
            row.append(option.price)
        return row

    ranked_columns = [column("Rank", unit=""), *columns, merit]
    if priced:
        ranked_columns.append(column("Price", unit=""))
    order = Text("by the price of the parts that vary") if priced else Text("best first")
    caption = Text("Combinations that pass every check, {order}", order=order)
    report.table(caption, ranked_columns, [ranked(one) for one in options if one.rank])
    with report.appendix() if options[0].rank else nullcontext():
        report.table(
            Text("Combinations that fail, and why"),
            [*columns, column("Why")],
            [[*combination(one), joined(list(one.reasons), "; ")] for one in options if not one.rank],
        )
