"""The section on uncertainty, for inputs that carry tolerances."""

from wellmath import units
from wellmath.explore.sampling import Uncertainty, uncertainty
from wellmath.report.page import Report
from wellmath.report.sections.basis import label_of
from wellmath.report.tables import column
from wellmath.schema import paths
from wellmath.schema.common import DISTRIBUTIONS
from wellmath.text import Amount, Text

MOST_BARS = 8


def tolerances(report: Report) -> None:
    """Shows nothing if the inputs have no tolerances."""
    if not (spreads := report.inputs.spreads()):
        return
    found = uncertainty(report.case, **report.equations)
    labels = {paths.spelt(spread.path): label_of(report.inputs, spread.path) for spread in spreads}
    report.heading(Text("Uncertainty", "Неопределённость"), 2)
    report.say(
        Text(
            "The inputs below were varied independently over {count} samples of a scrambled Sobol sequence (seed {seed}). "
            "All the checks sampled pass together in {share} of them. Samples with impossible inputs or no solution, "
            "which fail every check: {lost}. The error of the method itself is not included.",
            "Перечисленные данные варьировались независимо по перемешанной последовательности Соболя (испытаний: {count}, "
            "зерно {seed}). Все проверки разом выполнены в {share} испытаний. Испытаний с невозможными данными или без "
            "решения, которые считаются отказом: {lost}. Погрешность самой методики не учтена.",
            count=found.samples, seed=found.seed, share=Amount(found.all_pass_probability, "%", 3), lost=found.infeasible,
        )
    )  # fmt: skip
    report.table(
        Text(
            "Tolerances; for a normal distribution, two standard deviations",
            "Допуски; для нормального распределения — два стандартных отклонения",
        ),
        [
            column("Input", "Параметр"),
            column("Value", "Значение", ""),
            column("±", "±", ""),
            column("Distribution", "Распределение"),
        ],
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
    followed = [
        (headline, found.intervals[headline.key])
        for headline in report.outcome.headlines
        if headline.key in found.intervals
    ]
    report.table(
        Text("Results with their 90 % intervals", "Результаты с 90-процентными интервалами"),
        [
            column("Result", "Результат"),
            column("Nominal", "Номинал", ""),
            column("5 %", unit=""),
            column("Median", "Медиана", ""),
            column("95 %", unit=""),
        ],
        [
            [one.label, *(Amount(value, one.unit, 3) for value in (span.nominal, span.low, span.median, span.high))]
            for one, span in followed
        ],
    )
    _chances(report, found)
    if varying := next(((one, span) for one, span in followed if span.shares), None):
        headline, span = varying
        caption = Text(
            "{result}: the inputs that matter. A linear fit explains {share} of the variance",
            "{result}: вклад исходных данных. Линейная модель объясняет {share} дисперсии",
            result=headline.label, share=Amount(span.explained, "%", 3),
        )  # fmt: skip
        names = list(span.shares)[:MOST_BARS]
        with report.chart(
            caption, column("Share of the variance", "Доля дисперсии", "%"), column(""), 0.8 + 0.36 * len(names)
        ) as chart:
            chart.bars([labels[name] for name in names], [(None, [span.shares[name] for name in names])])


def _chances(report: Report, found: Uncertainty) -> None:
    titles = {check.key: check.title for check in report.outcome.checks}
    doubtful = sorted(
        ((key, chance) for key, chance in found.pass_probability.items() if chance < 1), key=lambda pair: pair[1]
    )
    rows: list[list[object]] = [[titles.get(key, key), chance] for key, chance in doubtful]
    if sure := len(found.pass_probability) - len(doubtful):
        words = (
            ("Each of the other checks ({count})", "Каждая из остальных проверок ({count})")
            if doubtful
            else ("Each check ({count})", "Каждая проверка ({count})")
        )
        rows.append([Text(*words, count=sure), 1.0])
    columns = [column("Check", "Проверка"), column("Samples that pass", "Доля успешных испытаний", "%")]
    report.table(Text("Probability that each check passes", "Вероятность выполнения проверок"), columns, rows)
    if left_out := len(titles.keys() - found.pass_probability.keys()):
        words = (
            "Checks on the choice of pumps are not sampled: {count}.",
            "Проверки выбора насосов в испытания не входят: {count}.",
        )
        report.say(Text(*words, count=left_out), style="note")
