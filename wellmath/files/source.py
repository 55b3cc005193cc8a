"""Plain data together with where each value was written."""

import pathlib
import re
from dataclasses import dataclass, field
from typing import Any

from wellmath.files.grids import Workbook
from wellmath.schema.model import Path
from wellmath.schema.paths import spelt


@dataclass
class Source:
    """`places` maps a path in `data` to its file and line or cell; the empty path to the file itself."""

    data: Any
    places: dict[Path, str]
    problems: list[str] = field(default_factory=list)
    # Paths whose failure is already among the problems, so that nothing more is said of them.
    abandoned: set[Path] = field(default_factory=set)
    # What a reader should know of how the files were read, and those files.
    notes: list[str] = field(default_factory=list)
    files: set[pathlib.Path] = field(default_factory=set)
    workbooks: dict[pathlib.Path, Workbook] = field(default_factory=dict)

    def workbook(self, file: pathlib.Path) -> Workbook:
        """Return the workbook in a file, which is opened only once."""
        if file not in self.workbooks:
            self.workbooks[file] = Workbook(file)
        return self.workbooks[file]

    def note(self, place: str, words: str) -> None:
        """Record a warning. The place loses its folder, which no report shows."""
        self.notes.append(_one_line(re.split(r"[\\/]", place)[-1] + ": " + words))

    def complain_at(self, place: str, cause: str) -> None:
        """Record a problem at a place, such as a file or a cell."""
        self.problems.append(_one_line(f"{place}: {cause}"))

    def complain(self, path: Path, cause: str) -> None:
        """Record a problem with the value at a path, unless it or a block around it has been abandoned."""
        enclosing_paths = [path[:length] for length in range(len(path), -1, -1)]
        if not self.abandoned.intersection(enclosing_paths):
            place = next(self.places[enclosing] for enclosing in enclosing_paths if enclosing in self.places)
            self.problems.append(_one_line(": ".join(filter(None, (place, spelt(path)[:300], cause)))))


def _one_line(words: str) -> str:
    """Replace control characters, so that a quotation from a file cannot break the line or steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", words)
