"""The files that cover several reports: the index, the comparison with the papers, and a run's summary."""

import html
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from wellmath.build.typesetting import Manuscript
from wellmath.report.ledger.rows import RULE
from wellmath.report.markup import escape
from wellmath.text import Text

_INTRODUCTION = Text(
    "The tables below list every number that is printed in the worked examples of the papers. Beside each number is "
    "the value that we calculate from the inputs stated in the same paper."
)
_AUTHORSHIP = Text(
    "The causes given for the differences are model-labelled: a language model identified them. "
    "The command `wellmath reproduce` writes this page."
)
_FRONT = Text(
    "Each report below follows one published paper on the hydraulics of water wells. It derives the paper's method "
    "from Bernoulli's equation, calculates the worked example again, and compares the results with the printed "
    "numbers. Open the HTML version to read the calculation together with its code, or the Jupyter notebook to "
    "change the inputs."
)
_ALL_NUMBERS = Text(
    "The [comparison with the papers](reproduction.html) lists all the printed numbers beside our values on one page. "
    "The same data is available for other programs as [ledger.json](ledger.json)."
)


def _readable(markdown: str) -> str:
    """Character references back to characters, with a backslash where Markdown would read them."""
    return re.sub(r"&#\d+;", lambda match: re.sub(r"[\\`*_<>\[\]|$&#~]", r"\\\g<0>", html.unescape(match[0])), markdown)


def _comparison(summaries: Mapping[str, dict[str, Any]], language: str) -> str:
    parts = ["# " + Text("Comparison with the papers").render(language)]
    parts += [paragraph.render(language) for paragraph in (_INTRODUCTION, RULE, _AUTHORSHIP)]
    for study, summary in summaries.items():
        ledger = summary["ledger"]
        source = Text("Source: {source}", source=summary["source"])
        parts += [
            f"## {study}: {summary['title']}",
            source.render(language),
            f"{ledger['verdict']} {ledger['tally']}",
            ledger["table"],
        ]
    return "\n\n".join(parts)


def reproduction(summaries: Mapping[str, dict[str, Any]], language: str) -> str:
    """Return the comparison with the papers as Markdown, from the summary of each study's report."""
    return _readable(_comparison(summaries, language)) + "\n"


def _links(name: str, formats: Sequence[str]) -> str:
    links = []
    for suffix in formats:
        label = "Jupyter" if suffix == "ipynb" else suffix.upper()
        target = quote(f"{name}.{suffix}", safe="")
        links.append(f"[{label}]({target})")
    return " · ".join(links)


def _index(summaries: Mapping[str, dict[str, Any]], language: str, folder: Path) -> bytes:
    parts = ["# " + Text("wellmath: five papers on water wells, recomputed").render(language), _FRONT.render(language)]
    if (folder / "ru" / "index.html").exists():
        parts.append(Text("[In Russian](ru/index.html)").render("ru"))
    pictures = {f"figures/{study}.svg": summary["picture"].encode() for study, summary in summaries.items()}
    for study, summary in summaries.items():
        parts += [f"## {summary['title']}", f"**{summary['verdict'].replace('**', '')}**", f"![](figures/{study}.svg)"]
        parts += [
            f"{summary['ledger']['tally']} {Text('Source: {source}', source=summary['source']).render(language)}",
            _links(study, ("html", "pdf", "ipynb")),
        ]
    parts += ["---", _ALL_NUMBERS.render(language)]
    return Manuscript("\n\n".join(parts), language, figures=pictures).html(contents=False)


def overview(summaries: Mapping[str, dict[str, Any]], language: str, folder: Path) -> dict[Path, bytes]:
    """Return the content of index.html, reproduction.html, reproduction.md and ledger.json, by path in `folder`."""
    entries = [entry for summary in summaries.values() for entry in summary["ledger"]["entries"]]
    comparison = Manuscript(_comparison(summaries, language), language)
    return {
        folder / "index.html": _index(summaries, language, folder),
        folder / "reproduction.html": comparison.html(index="index.html"),
        folder / "reproduction.md": reproduction(summaries, language).encode(),
        folder / "ledger.json": (json.dumps(entries, ensure_ascii=False, indent=1) + "\n").encode(),
    }


def of_a_run(summaries: Mapping[str, dict[str, Any] | None], formats: Sequence[str], language: str) -> bytes:
    """Return an HTML page with a row for each report of a run. A summary of None is a report that was not built."""
    heads = (Text("Report"), Text("Verdict"), Text("Main results"), Text("Files"))
    lines = [[head.render(language) for head in heads], [":--"] * len(heads)]
    for name, summary in summaries.items():
        if summary is None:
            lines.append([escape(name), Text("**✗ not built**").render(language), "", ""])
            continue
        failures = "; ".join(map(escape, summary.get("failed", [])[:3] if summary.get("kind") == "memo" else []))
        numbers = " ".join(f"{label}: {value}." for label, value in summary.get("numbers", []))
        lines.append(
            [
                summary.get("title", escape(name)),
                f"{summary.get('verdict', '')} {failures}",
                numbers,
                f"{escape(name)}: {_links(name, formats)}",
            ]
        )
    table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return Manuscript(f"# {Text('Summary of the reports').render(language)}\n\n{table}", language).html(contents=False)
