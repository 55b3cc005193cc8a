"""The section on uncertainty, for inputs that carry tolerances."""

from wellmath import units
from wellmath.explore.sampling import Interval, Uncertainty, uncertainty
from wellmath.report.page import Page
from wellmath.report.sections.basis import label_of
from wellmath.report.tables import column
from wellmath.schema import paths
from wellmath.schema.common import DISTRIBUTIONS
from wellmath.study.outcome import Headline
from wellmath.text import Amount, Text

MAX_BARS = 5
MAX_RANKED = 3


def tolerances(report: Page) -> None:
    """Shows nothing if the inputs have no tolerances."""
    spreads = report.inputs.spreads()
    if not spreads:
        return
    found = uncertainty(report.case, **report.equations)
    labels = {paths.spelt(spread.path): label_of(report.inputs, spread.path) for spread in spreads}
    report.heading(Text("Uncertainty"), 2)
    sentences = [
        Text(
            "The inputs with tolerances were varied independently over {count} samples. **All the checks sampled pass "
            "together in {share} of them.** The error of the method itself is not included.",
            count=found.samples,
            share=Amount(found.all_pass_probability, "%", 3),
        )
    ]
    if found.infeasible:
        sentences.append(
            Text("Samples with impossible inputs or no solution fail every check: {lost}.", lost=found.infeasible)
        )
    report.say(*sentences)
    causes = (Text("{example} ({count})", example=example, count=count) for example, count in found.reasons.items())
    report.bullets(Text("An example of each cause, with its count:"), causes, style="note")
    with report.appendix("inputs"):
        report.table(
            Text("Tolerances; for a normal distribution, two standard deviations"),
            [column("Input"), column("Value", unit=""), column("±", unit=""), column("Distribution")],
            [
                [
                    label,
                    Amount(one.nominal, one.unit),
                    Amount(one.half_width + units.to_si(0.0, one.unit), one.unit, 3),
                    DISTRIBUTIONS.options[one.distribution],
                ]
                for label, one in zip(labels.values(), spreads, strict=True)
            ],
        )
        report.say(Text("The samples are a scrambled Sobol sequence with seed {seed}.", seed=found.seed), style="note")
    followed = [
        (headline, found.intervals[headline.key])
        for headline in report.outcome.headlines
        if headline.key in found.intervals
    ]
    report.table(
        Text("Results with their 90 % intervals"),
        [
            column("Result"),
            column("Nominal", unit=""),
            column("5 %", unit=""),
            column("Median", unit=""),
            column("95 %", unit=""),
        ],
        [
            [one.label, *(Amount(value, one.unit, 3) for value in (span.nominal, span.low, span.median, span.high))]
            for one, span in followed
        ],
    )
    _chances(report, found)
    _ranking(report, [(one, span) for one, span in followed if span.shares][:MAX_RANKED], labels)


def _ranking(report: Page, followed: list[tuple[Headline, Interval]], labels: dict[str, Text]) -> None:
    if not followed:
        return
    caption = Text(
        "The inputs that matter, by a linear fit that explains at least {share} of each result's variance",
        share=Amount(min(span.explained for _, span in followed), "%", 3),
    )
    names = sorted(labels, key=lambda name: -round(sum(span.shares[name] for _, span in followed), 6))[:MAX_BARS]
    share = column("Share of the variance", unit="%")
    with report.chart(caption, share, column(""), 1.0 + 0.34 * len(names)) as chart:
        series = [(one.label, [span.shares[name] for name in names]) for one, span in followed]
        chart.bars([labels[name] for name in names], series)


def _chances(report: Page, found: Uncertainty) -> None:
    titles = {check.key: check.title for check in report.outcome.checks}
    doubtful = sorted(
        ((key, chance) for key, chance in found.pass_probability.items() if chance < 1), key=lambda pair: pair[1]
    )
    rows: list[list[object]] = [[titles.get(key, key), chance] for key, chance in doubtful]
    if sure := len(found.pass_probability) - len(doubtful):
        rows.append([Text("Each of the other checks ({count})", count=sure), 1.0])
    columns = [column("Check"), column("Samples that pass", unit="%")]
    report.table(Text("Probability that each check passes"), columns, rows if doubtful else [])
    report.say(*found.left_out, style="note")
