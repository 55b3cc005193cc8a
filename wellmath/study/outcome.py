"""What every study returns: its results, its checks against limits, and its warnings."""

import math
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, reduce
from operator import and_
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from wellmath import units
from wellmath.batch import largest, where
from wellmath.language import phrase, speaking
from wellmath.study import dataframes, display
from wellmath.study.json_types import DISPLAY_ONLY, plain
from wellmath.text import ROUND_OFF, Amount, Text

Results = TypeVar("Results")
_STATEMENTS = {
    "≥": phrase("{title}: {value}, where at least {limit} is needed"),
    "≤": phrase("{title}: {value}, where at most {limit} is allowed"),
    ">": phrase("{title}: {value}, where more than {limit} is needed"),
}
_ASCII_RELATIONS = {">=": "≥", "<=": "≤"}
# Zero stands for the usual number of significant figures.
_DIGITS_TO_TRY = (0, *range(4, 12))


@dataclass(frozen=True)
class Check:
    """A calculated value compared with its limit.

    Parameters
    ----------
    id : str
        The kind of check, such as "velocity". It does not depend on the language.
    label : Text
        What is checked, in words.
    value : float or None
        The calculated value, in SI units. A check without a value fails.
    relation : {">=", "<=", ">", "≥", "≤"}
        How the value must compare with the limit.
    limit : float
        The limit, in SI units.
    unit : str
        The unit in which to print the value and the limit.
    advice : Text
        What the reader should do if the check fails.
    subject : Text or str, optional
        The well, pump or pipe that is checked, if there are several checks with this id.

    Examples
    --------
    >>> check = Check("velocity", Text("Velocity"), 3.0, "<=", 2.5, "m/s", Text("Use a wider pipe."), "P1")
    >>> check.key, check.passed, check.margin
    ('velocity[P1]', False, -0.5)
    """

    id: str
    label: Text
    value: float | None
    relation: Literal["≥", "≤", ">", ">=", "<="]
    limit: float
    unit: str
    advice: Text
    subject: Text | str = ""

    def __post_init__(self) -> None:
        if isinstance(self.relation, str) and self.relation not in _STATEMENTS:
            if self.relation not in _ASCII_RELATIONS:
                raise TypeError(f"a check's relation is one of >=, <= and >; got {self.relation!r}")
            object.__setattr__(self, "relation", _ASCII_RELATIONS[self.relation])

    @property
    def key(self) -> str:
        """The id followed by the subject, if there is one, as in "velocity[P1]"."""
        return f"{self.id}[{self.subject}]" if self.subject else self.id

    @property
    def margin(self) -> float | None:
        """The distance from the value to the limit, in SI units. It is negative on the wrong side of the limit."""
        if self.value is None:
            return None
        # A check on a range takes its nearer end, so even the relation may differ between scenarios.
        return where(self.relation == "≤", self.limit - self.value, self.value - self.limit)

    @cached_property
    def passed(self) -> bool:
        """Whether the value satisfies the limit, apart from round-off."""
        margin = self.margin
        if margin is None:
            return False
        # A value typed equal to its limit must not fail on the last bit of a unit conversion, nor pass on it.
        passed = where(
            self.relation == ">",
            margin > units.to_si(ROUND_OFF, self.unit) - units.to_si(0.0, self.unit),
            margin >= -1e-12 * abs(self.limit),
        )
        return where(passed, True, False)

    @property
    def title(self) -> Text:
        """The label, with the subject in brackets if there is one."""
        return Text("{label} ({subject})", label=self.label, subject=self.subject) if self.subject else self.label

    @property
    def digits(self) -> int:
        """The significant figures needed to tell a failing value from its limit, or 0 if the usual ones do."""
        if self.passed or self.value is None:
            return 0
        for digits in _DIGITS_TO_TRY:
            value = Amount(self.value, self.unit, digits).bare("en")
            limit = Amount(self.limit, self.unit, digits).bare("en")
            if value.rstrip("0.") != limit.rstrip("0."):
                return digits
        return 0

    @property
    def statement(self) -> Text:
        """The title, the value and the limit in one phrase."""
        return Text(
            _STATEMENTS[self.relation],
            title=self.title,
            value=Amount(self.value, self.unit, self.digits),
            limit=Amount(self.limit, self.unit, self.digits),
        )


@dataclass(frozen=True)
class Headline:
    """One of a study's few main results, which open its report and which sweeps and uncertainty runs follow.

    Parameters
    ----------
    key : str
        The result's name, which heads its column in a sweep.
    label : Text
        What the result is, in words.
    value : float or None
        The result in SI units, or None if it cannot be calculated.
    unit : str
        The unit in which to print it.
    """

    key: str
    label: Text
    value: float | None
    unit: str


@dataclass(frozen=True, repr=False)
class Outcome(Generic[Results]):
    """A solved case. Jupyter shows its headline results, checks and warnings in engineering units.

    Parameters
    ----------
    results : object
        The study's full results in SI units, usually as a dataclass.
    checks : list of Check, optional
        Every comparison of a value with its limit.
    warnings : list of Text, optional
        What the reader should know, although no check fails because of it.
    headlines : list of Headline, optional
        The main results.
    not_checked : list of Text, optional
        What could not be checked with these inputs, and why.
    language : {"en", "ru"}, optional
        The language of the display. `Case.solve` sets it to the case's language.
    """

    results: Results
    checks: list[Check] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    headlines: list[Headline] = field(default_factory=list)
    not_checked: list[Text] = field(default_factory=list)
    language: str = field(default="en", kw_only=True, compare=False, metadata=DISPLAY_ONLY)

    def __repr__(self) -> str:
        return display.outcome_in_a_line(self)

    def _repr_markdown_(self) -> str | None:
        return display.outcome_as_markdown(self)

    @property
    def failed(self) -> list[Check]:
        """The checks that do not pass."""
        return [check for check in self.checks if not check.passed]

    def as_dict(self) -> dict[str, Any]:
        """Return the results and the checks as `wellmath solve --json` prints them.

        Returns
        -------
        dict
            "results", which includes "warnings" and "not_checked", and "checks". Numbers are in SI units, and
            wording is in English.
        """
        checks = []
        for check in self.checks:
            entry = plain(check) | plain({"margin": check.margin, "passed": check.passed})
            entry["display_unit"] = entry.pop("unit")
            checks.append(entry)
        results = plain(self.results)
        if not isinstance(results, dict):
            results = {"value": results}
        remarks = {"warnings": plain(self.warnings), "not_checked": plain(self.not_checked)}
        return {"results": results | remarks, "checks": checks}

    def to_dataframe(self, name: str = "headlines") -> Any:
        """Return the headline results, the checks or a table of results as a pandas DataFrame.

        Parameters
        ----------
        name : str, optional
            "headlines", "checks", or the path of a list or a mapping in `results`, such as "wells", "measures" or
            "survey.faults".

        Returns
        -------
        pandas.DataFrame
            Headline results and checks are in the engineering unit that each row gives in its column `unit`.
            A table of results is in SI units, with a row for each item, and a mapping's keys as its index. A column
            of quantities names its unit, as in "flow [m3/s]". It is headed "[SI]" if the unit's name is not known,
            as in a study of your own. A list or a mapping inside an item stays in one cell.

        Raises
        ------
        ImportError
            If pandas is not installed.
        InputError
            If there is no such table. The message lists the tables.
        """
        with speaking(self.language):
            return dataframes.outcome_table(self, name)


def total(parts: Iterable[float | None]) -> float | None:
    """Return the sum, or None if any part is unknown."""
    listed = list(parts)
    if any(part is None for part in listed):
        return None
    return sum(listed, 0.0)  # type: ignore[type-var]


def difference(first: Any, second: Any) -> Any:
    """Return `first - second`, or zero where the two agree as closely as the solvers compute them."""
    return where(abs(first - second) > 1e-7 * largest(abs(first), abs(second)), first - second, 0.0)


def all_pass(checks: Iterable[Check]) -> Any:
    """Return whether every check passes; for a batch, an array with the answer for each scenario."""
    return reduce(and_, (check.passed for check in checks), True)


def picked(value: Any, index: int) -> Any:
    """Return a check, a phrase or a number as it is in one scenario of a batch. NaN becomes None."""
    if isinstance(value, Check | Amount):
        return replace(value, **{part.name: picked(getattr(value, part.name), index) for part in fields(value)})
    if isinstance(value, Text):
        text = copy(value)
        text.values = {name: picked(part, index) for name, part in value.values.items()}
        return text
    if isinstance(value, np.ndarray):
        value = value[index].item()
    if isinstance(value, float) and math.isnan(value):
        return None
    return value
