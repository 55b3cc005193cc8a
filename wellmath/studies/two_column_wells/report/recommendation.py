"""The recommendation on the first page of the memorandum: which scheme to choose."""

from wellmath.language import phrase
from wellmath.report import Report, phrases
from wellmath.studies.two_column_wells.solution import Year
from wellmath.text import Action, Amount, Text, joined


def answer(report: Report) -> list[Text]:
    """Return the recommendation: the best scheme against the first, and any saving from running other pumps.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.

    Returns
    -------
    list of Text
        The numbered actions, or one sentence if no scheme passes its checks, for `sections.verdict`.
    """
    results = report.results
    if results.best is None:
        return [Text("**No scheme passes all its checks.**")]
    best = results.schemes[results.best]
    sentences: list[object] = [
        Text(
            "**Choose the scheme “{name}”.** It takes {energy} a year, or {specific}.",
            name=results.best,
            energy=Amount(best.energy, "kWh"),
            specific=Amount(best.specific_energy, "kWh/m3", 3),
        )
    ]
    if results.best != report.inputs.schemes[0].name:
        sentences.append(_against_first_scheme(report))
    if all(year.total_cost is not None for year in results.schemes.values()):
        cost = phrases.money(best.total_cost, report.inputs.economics)
        sentences.append(Text("Of the schemes that pass it has the least capital plus energy cost, {cost}.", cost=cost))
    actions: list[Text] = [Action("{words}", words=joined(sentences, " "))]

    further_saving = _saving_by_other_pumps(best)
    if further_saving > 1e-4 * best.energy:
        words = phrase(
            "**Run the pumps that need least energy at each load**, as listed below: that saves a further {energy}."
        )
        actions.append(Action(words, energy=Amount(further_saving, "kWh", 3)))
    return actions


def _against_first_scheme(report: Report) -> Text:
    """Compare the best scheme's energy and greatest drawdown with those of the first scheme in the file."""
    results = report.results
    first = report.inputs.schemes[0].name
    if results.saving >= 0:
        words = phrase("That is **{saving} ({share}) less** than “{first}”")
    else:
        words = phrase("That is {saving} ({share}) more than “{first}”")
    comparison = Text(
        words, saving=Amount(abs(results.saving), "kWh"), share=Amount(abs(results.saving_share), "%", 3), first=first
    )
    return Text(
        "{comparison}, and the greatest drawdown is {now} against {before}.",
        comparison=comparison,
        now=Amount(_greatest_drawdown(results.schemes[results.best]), "m", 3),
        before=Amount(_greatest_drawdown(results.schemes[first]), "m", 3),
    )


def _greatest_drawdown(year: Year) -> float:
    return max(regime.drawdown for regime in year.regimes.values())


def _saving_by_other_pumps(year: Year) -> float:
    """Return the energy, in J a year, that running the least-energy pumps in each demand case would save."""
    return sum(year.regimes[load].energy - least.energy for load, least in year.least_energy.items() if least)
