"""The commands `solve` and `sweep`, which calculate without a notebook."""

import json
from argparse import Namespace
from collections.abc import Iterator

from wellmath.cli.common import load_case
from wellmath.cli.status import say, showing_progress
from wellmath.errors import InputError, NoSolutionError
from wellmath.explore import grid
from wellmath.explore.sampling import Uncertainty, uncertainty
from wellmath.files.writing import publish
from wellmath.language import phrase, plural, tr
from wellmath.report import Report
from wellmath.report.markup import unmarked
from wellmath.study.outcome import plain
from wellmath.text import Action, Amount, Text


def _as_json(report: Report, spread: Uncertainty | None) -> str:
    printed = {"study": report.case.study} | report.outcome.as_dict()
    if spread:
        printed["results"]["uncertainty"] = plain(spread)
    # Twelve digits: beyond them the sums depend on the processor.
    rounded = json.loads(json.dumps(printed), parse_float=lambda digits: float(f"{float(digits):.12g}"))
    return json.dumps(rounded, ensure_ascii=False, indent=1)


def _answer(report: Report) -> Iterator[Text]:
    yield Text("{title}", title=report.case.title)
    answer = report.case.declared.answer
    sentences = list(answer(report)) if answer else []
    if report.paper:
        sentences.insert(0, report.standing())
    for sentence in sentences:
        yield Text("  - {action}" if isinstance(sentence, Action) else "{action}", action=unmarked(sentence))


def _headlines(report: Report, spread: Uncertainty | None) -> Iterator[Text]:
    for headline in report.outcome.headlines:
        yield Text("  {label}: {value}", label=headline.label, value=Amount(headline.value, headline.unit))
        interval = spread.intervals.get(headline.key) if spread else None
        if interval:
            yield Text(
                "    90 % interval: {low} to {high}",
                low=Amount(interval.low, headline.unit),
                high=Amount(interval.high, headline.unit),
            )
    if spread:
        words = phrase("All the checks pass together in {share} of the samples.")
        yield Text(words, share=Amount(spread.all_pass_probability, "%", 3))
        yield from spread.left_out


def _checks(report: Report, passing_too: bool) -> Iterator[Text]:
    checks = report.outcome.checks + (report.ledger.failures if report.paper else [])
    shown = [check for check in checks if passing_too or not check.passed]
    passing = len(checks) - len(shown)
    if passing:
        yield Text("Checks that pass: {count} (--checks lists them).", count=passing)
    for check in sorted(shown, key=lambda check: not check.passed):
        verdict = phrase("ok    {check}") if check.passed else phrase("FAIL  {check}. {advice}")
        if check.key in report.assumed:
            verdict = phrase("?     {check}; this depends on our assumptions")
        yield Text(verdict, check=check.statement, advice=check.advice)
    for warning in report.outcome.warnings:
        yield Text("warning: {words}", words=warning)
    for omission in report.outcome.not_checked:
        yield Text("not checked: {words}", words=omission)


def solve(options: Namespace) -> int:
    """Print a parameter file's results and checks. Return the exit status: 1 if a check fails under --strict."""
    case = load_case(options.file, options)
    with showing_progress(options.started, tr("still solving")):
        report = Report(case)
        spread = uncertainty(case) if case.inputs.tolerances else None
    if options.json:
        print(_as_json(report, spread))
    else:
        lines = [*_answer(report), *_headlines(report, spread), *_checks(report, options.checks)]
        print(*(line.render(case.language) for line in lines), sep="\n")
    return int(options.strict and bool(report.outcome.failed))


def sweep(options: Namespace) -> int:
    """Solve over the grid of --vary, write a CSV table and a plot, and return the exit status."""
    from wellmath.report.sweep_chart import sweep_chart

    case = load_case(options.file, options)
    if len(dict(options.vary)) < len(options.vary):
        raise InputError(tr("{file}: --vary names one input twice", file=options.file))
    with showing_progress(options.started, tr("still solving")):
        swept = grid.sweep(case, dict(options.vary), results=options.result)
    table = options.out / f"{options.file.stem}-sweep.csv"
    plot = options.out / f"{options.file.stem}-sweep.png"
    # The byte-order mark makes Excel read it as UTF-8.
    publish({table: swept.to_csv(case.language).encode("utf-8-sig"), plot: sweep_chart(swept, case.language, "png")})
    infeasible = [point for point in swept.points if point.status == "infeasible"]
    say(
        tr(
            plural(
                "wrote {table}, {plot}: {count} point, {lost} infeasible",
                "wrote {table}, {plot}: {count} points, {lost} infeasible",
            ),
            table=table,
            plot=plot,
            count=len(swept.points),
            lost=len(infeasible),
        )
    )
    if swept.left_out:
        say(swept.left_out)
    if len(infeasible) == len(swept.points):
        raise NoSolutionError(
            Text("no point is feasible; at the first, {why}", why=infeasible[0].reason), str(options.file)
        )
    return 0
