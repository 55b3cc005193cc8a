"""Calling a study's `solve`. A fault in a user's own code is told by its line, and not by a traceback."""

import inspect
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from wellmath.errors import NoSolutionError, WellmathError
from wellmath.language import tr
from wellmath.study.declaration import Study
from wellmath.study.loading import where_it_failed
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text


@lru_cache(maxsize=64)
def _takes_scope(study: Study) -> bool:
    return "scope" in inspect.signature(study.solve).parameters


def solved(study: Study, inputs: Any, scope: Scope = FULL) -> Outcome[Any]:
    """The study's outcome for these validated inputs, with at least the parts that `scope` asks for."""
    if not scope.searches:
        inputs = inputs.without_searches()
    keywords = {"scope": scope} if _takes_scope(study) else {}
    if not study.code:
        return study.solve(inputs, **keywords)
    try:
        outcome = study.solve(inputs, **keywords)
    except WellmathError:
        raise
    except (ArithmeticError, ValueError) as error:
        # The root of a negative number, or no root in a bracket: this point has no answer, and others may.
        raise NoSolutionError(Text("{error}", error=where_it_failed(error, study.code))) from error
    except Exception as error:
        cause = where_it_failed(error, study.code)
        raise WellmathError(tr("the study {name} failed: {cause}", name=study.name, cause=cause)) from error
    if not isinstance(outcome, Outcome):
        cause = tr("its solve must return an Outcome")
        raise WellmathError(tr("the study {name} failed: {cause}", name=study.name, cause=cause))
    numbers: list[Headline | Check] = [*outcome.headlines, *outcome.checks]
    for number in numbers:
        if number.value is not None and not isinstance(number.value, Real | np.ndarray):
            raise NoSolutionError(Text("“{label}” is not a real number", label=number.label))
    return outcome
