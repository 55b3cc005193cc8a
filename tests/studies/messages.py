"""The keys, names and numbers in warnings and errors, for assertions that do not depend on the wording."""

import re

import pytest

from tests.cases import changed
from wellmath import InputError, NoSolutionError
from wellmath.text import Amount, Text


def slots(text):
    """Return the values in a phrase and in the phrases inside it, by slot name. Amounts become numbers in SI units."""
    inner, own = {}, {}
    for name, value in text.values.items():
        if isinstance(value, Text):
            inner |= slots(value)
        own[name] = value.value if isinstance(value, Amount) else value
    return inner | own


def warned(outcome, *names):
    """Return the values of the named slots, as a tuple for each warning that has all of those slots."""
    warnings = map(slots, outcome.warnings)
    return [tuple(values[name] for name in names) for values in warnings if values.keys() >= set(names)]


def unsolved(case):
    """Return the slots of the reason why a case has no solution."""
    with pytest.raises(NoSolutionError) as caught:
        case.solve()
    return slots(caught.value.reason)


def refused(case, **changes):
    """Return the cause for each key under `inputs` that is refused once the changes are made."""
    with pytest.raises(InputError) as caught:
        changed(case, **changes)
    return dict(re.findall(r"\binputs\.(\S+): (.*)", str(caught.value)))
