"""Markdown, and the marks by which the exporters recognise a report's outputs."""

import re

from wellmath import text

# The key of an output's metadata, and the media type of a table's values for the spreadsheet.
METADATA = "wellmath"
TABLE_DATA = "application/vnd.wellmath.table+json"
# What an exporter moves to the end, in this order. The first must stay so: its equations are numbered A.1 and on.
APPENDICES = {
    "derivations": text.Text("Derivation of the equations"),
    "checks": text.Text("Checks"),
    "inputs": text.Text("Inputs and assumptions"),
    "details": text.Text("Further calculations and tables"),
    "ledger": text.Text("The paper's other numbers"),
    "source": text.Text("Source and provenance"),
}

SEPARATORS = text.SEPARATORS
escape = text.escape_markdown


def markdown(value: object, language: str) -> str:
    """Return any value as Markdown, with the user's text escaped."""
    return text.render(value, language, escape)


def unmarked(phrase: text.Text) -> text.Text:
    """Return the phrase without its bold marks and its trailing symbol in TeX, for a terminal or a spreadsheet."""
    return text.Reworded(phrase, lambda words: re.sub(r"\*\*| \$[^$]+\$$", "", words))
