"""The cells and sheets that the readers of every spreadsheet format return, and the functions that make a cell."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wellmath import units
from wellmath.files.spreadsheets import formats
from wellmath.language import spellings, tr

LONGEST_CELL = 32_767  # as in Excel
ERROR = re.compile(spellings("words")["spreadsheet_error"])
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Cell(NamedTuple):
    """`exact` marks a spreadsheet's own number, whose decimal mark is in no doubt, and `label` is what its format
    shows beside it. If the cell is read, its `problem` is an error and its `caution` a warning. A cell that is merged
    into one above it or to its left repeats that one, and says from where.
    """

    text: str = ""
    place: str = ""
    exact: bool = False
    is_date: bool = False
    label: str = ""
    problem: str = ""
    caution: str = ""
    from_above: bool = False
    from_left: bool = False
    is_time: bool = False

    def at(self, place: str) -> "Cell":
        """Return the same cell with its place, such as a file, a sheet and an address."""
        return Cell(self.text, place, *self[2:])

    @property
    def own(self) -> str:
        """The cell's text, or "" if it only repeats the value of a merged range."""
        return "" if self.from_above or self.from_left else self.text


class Run(NamedTuple):
    """A stretch of text in one font. `shift` is 1 for a superscript and -1 for a subscript."""

    text: str
    shift: int = 0
    struck: bool = False


def extent(cells: Mapping[tuple[int, int], Cell]) -> tuple[int, int]:
    """Return the number of rows and of columns up to the last of these cells."""
    height = 1 + max((row for row, _ in cells), default=-1)
    width = 1 + max((column for _, column in cells), default=-1)
    return height, width


class Content(NamedTuple):
    """The cells by row and column from 0; each merged range's first and last row, and first and last column; and
    what is hidden, by hand or by a filter.
    """

    cells: dict[tuple[int, int], Cell]
    merged: Iterable[tuple[int, int, int, int]]
    hidden_rows: Iterable[int]
    hidden_columns: Iterable[int]


@dataclass(frozen=True)
class Sheet:
    name: str
    visible: bool
    read: Callable[[], Content]


def error(value: object) -> Cell:
    """Return a cell that holds a spreadsheet error, such as #DIV/0!."""
    return Cell(str(value), problem=tr("holds the error {value}", value=value))


def no_result() -> Cell:
    """Return a cell whose formula was saved without its result."""
    return Cell("=", problem=tr("is a formula with no saved result; open the workbook and save it again"))


def struck(cell: Cell) -> Cell:
    """Return the cell with a warning that it is struck through."""
    return cell._replace(caution=tr("'{text}' is struck through, but is read all the same", text=cell.text[:40]))


def of_date(value: datetime.date | datetime.time | datetime.timedelta) -> Cell:
    """Return a cell for a date or a time. Its `problem` applies unless its key expects a date or a time."""
    words = tr("the spreadsheet has turned this into a date; format the cell as text and retype it")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return Cell(f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}", is_time=True, problem=words)
    is_date = isinstance(value, datetime.date)
    return Cell(str(value).removesuffix(" 00:00:00"), is_date=is_date, is_time=True, problem=words)


def of_number(value: float, code: str = "") -> Cell:
    """Return a cell for a number with all its digits, as a percentage or with a label if its format `code` says so."""
    text = f"{value:.15g}"
    if code in ("", "General"):
        return Cell(text, exact=True)
    if formats.misleads(value, code):
        words = tr("holds {value}, but its number format shows something else; set the format to General", value=text)
        return Cell(text, exact=True, problem=words)
    section = formats.section_for(value, code)
    if section.percent:
        return Cell(f"{value * 100:.15g} %", exact=True)
    if re.fullmatch("0{1,40}", code):
        text = text.zfill(len(code))
    return Cell(text, exact=True, label=section.label if section.shows_digits else "")


def of_text(text: str) -> Cell:
    """Return a cell for typed text, which may spell out a spreadsheet error."""
    if len(text) > LONGEST_CELL:
        return Cell(text[:40], problem=tr("is longer than {limit} characters", limit=LONGEST_CELL))
    if "_x000" in text:  # Excel writes a carriage return as _x000D_
        text = re.sub("_x000[9AD]_", " ", text)
    text = text.strip()
    return error(text) if ERROR.fullmatch(text) else Cell(text)


def _joined(runs: Sequence[Run]) -> str:
    """Join runs of text, keeping a digit raised or lowered where it touches another digit, as in 10³.

    In m³ and W₁ a plain digit means the same, so it is left plain.
    """
    parts = [run.text for run in runs]
    for index in range(1, len(runs)):
        before, after = runs[index - 1], runs[index]
        if before.shift != after.shift and before.text[-1] in "0123456789.," and re.match(r"[-−–+]?\d", after.text):
            moved = index if after.shift else index - 1
            text = re.sub("[−–]", "-", runs[moved].text).replace("+", "⁺")
            parts[moved] = units.superscript(text) if runs[moved].shift > 0 else text.translate(_LOWERED)
        elif before.shift == after.shift == 1 and parts[index - 1] != before.text:
            parts[index] = units.superscript(after.text)
    return "".join(parts)


def of_runs(runs: Sequence[Run]) -> Cell:
    """Return a cell for text in several fonts. Text that is struck through only in part is a problem."""
    runs = [run for run in runs if run.text]
    cell = of_text(_joined(runs))
    crossed_out = {run.struck for run in runs if run.text.strip()}
    if len(crossed_out) > 1:
        return cell._replace(problem=tr("part of '{text}' is struck through; delete that part", text=cell.text[:40]))
    return struck(cell) if True in crossed_out else cell
