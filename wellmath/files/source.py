"""Plain data together with where each value was written."""

import re
from dataclasses import dataclass, field
from typing import Any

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

    def complain(self, path: Path, cause: str) -> None:
        starts = [path[:length] for length in range(len(path), -1, -1)]
        if not self.abandoned.intersection(starts):
            place = next(self.places[start] for start in starts if start in self.places)
            problem = ": ".join(filter(None, (place, spelt(path), cause)))
            # What is quoted from the file must not break the line or steer the terminal.
            self.problems.append(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", problem))
