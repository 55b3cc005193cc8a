"""The section on uncertainty, for inputs that carry tolerances."""

from wellmath import units
from wellmath.explore.sampling import Uncertainty, uncertainty
from wellmath.report.page import Page
from wellmath.report.sections.basis import label_of
from wellmath.report.tables import column
from wellmath.schema import paths
from wellmath.schema.common import DISTRIBUTIONS, Spread
from wellmath.study.outcome import Headline
from wellmath.text import Amount, Text

MAX_BARS = 5
MAX_RANKED = 3


def tolerances(report: Page) -> None:
    """Sample the inputs' tolerances, and show their effect. Nothing is shown if there are no tolerances.

    The section has the 90 % interval of each headline result, the probability that each check passes, and the inputs
    that account for most of the variance.

    Parameters
    ----------
    report : Report
        The report to write in.
    """
    spreads = report.inputs.spreads()
    if not spreads:
        return
    sampled = uncertainty(report.case, **report.equations)
    labels = {paths.spelt(spread.path): label_of(report.inputs, spread.path) for spread in spreads}
    report.heading(Text("Uncertainty"), 2)
    report.say(*sampled.summary())
    causes = [Text("{example} ({count})", example=example, count=count) for example, count in sampled.reasons.items()]
    report.bullets(Text("An example of each cause, with its count:"), causes, style="note")
    with report.appendix("inputs"):
        _table_of_tolerances(report, spreads, list(labels.values()))
        words = Text("The samples are a scrambled Sobol sequence with seed {seed}.", seed=sampled.seed)
        report.say(words, style="note")
    columns = [
        column("Result"),
        column("Nominal", unit=""),
        column("5 %", unit=""),
        column("Median", unit=""),
        column("95 %", unit=""),
    ]
    report.table(Text("Results with their 90 % intervals"), columns, sampled.interval_rows(report.outcome.headlines))
    _chances(report, sampled)
    _ranking(report, sampled, labels)


def _table_of_tolerances(report: Page, spreads: list[Spread], labels: list[Text]) -> None:
    rows = []
    for label, spread in zip(labels, spreads, strict=True):
        # The half-width is a difference, so the offset of a unit such as °C is added for `Amount` to take off.
        half_width = Amount(spread.half_width + units.to_si(0.0, spread.unit), spread.unit, 3)
        rows.append(
            [label, Amount(spread.nominal, spread.unit), half_width, DISTRIBUTIONS.options[spread.distribution]]
        )
    columns = [column("Input"), column("Value", unit=""), column("±", unit=""), column("Distribution")]
    report.table(Text("Tolerances; for a normal distribution, two standard deviations"), columns, rows)


def _ranking(report: Page, sampled: Uncertainty, labels: dict[str, Text]) -> None:
    """Chart the inputs that account for most of the variance of the first few results that vary."""
    headlines: list[Headline] = []
    intervals = []
    for headline in report.outcome.headlines:
        interval = sampled.intervals.get(headline.key)
        if interval and interval.shares and len(headlines) < MAX_RANKED:
            headlines.append(headline)
            intervals.append(interval)
    if not headlines:
        return

    def total_share(name: str) -> float:
        return round(sum(interval.shares[name] for interval in intervals), 6)

    names = sorted(labels, key=total_share, reverse=True)[:MAX_BARS]
    series = []
    for headline, interval in zip(headlines, intervals, strict=True):
        series.append((headline.label, [interval.shares[name] for name in names]))
    caption = Text(
        "The inputs that matter, by a linear fit that explains at least {share} of each result's variance",
        share=Amount(min(interval.explained for interval in intervals), "%", 3),
    )
    share = column("Share of the variance", unit="%")
    with report.chart(caption, share, column(""), 1.0 + 0.34 * len(names)) as chart:
        chart.bars([labels[name] for name in names], series)


def _chances(report: Page, sampled: Uncertainty) -> None:
    titles = {check.key: check.title for check in report.outcome.checks}
    at_risk = sampled.checks_at_risk()
    rows: list[list[object]] = [[titles.get(key, key), chance] for key, chance in at_risk.items()]
    always_passing = len(sampled.pass_probability) - len(at_risk)
    if at_risk and always_passing:
        rows.append([Text("Each of the other checks ({count})", count=always_passing), 1.0])
    columns = [column("Check"), column("Samples that pass", unit="%")]
    report.table(Text("Probability that each check passes"), columns, rows)
    report.say(*sampled.left_out, style="note")
