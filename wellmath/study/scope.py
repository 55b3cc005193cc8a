"""How much of a study's answer the caller needs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Scope:
    """The parts of an outcome that a study's `solve` has to compute. The checks are always made.

    A sweep solves thousands of scenarios and reads little of each, so it asks for less than a report does. A study's
    `solve` is given this if it has a parameter named `scope`; otherwise it always computes everything.

    Attributes
    ----------
    searches : bool
        Whether to search among alternatives, such as candidate pumps or sets of running pumps.
    details : bool
        Whether to give the warnings, and the results that only a report shows.
    headlines : bool
        Whether to compute headline results that no check needs.
    """

    searches: bool = True
    details: bool = True
    headlines: bool = True


FULL = Scope()
WITHOUT_SEARCHES = Scope(searches=False)
CHECKS_AND_HEADLINES = Scope(searches=False, details=False)
CHECKS_ONLY = Scope(searches=False, details=False, headlines=False)
