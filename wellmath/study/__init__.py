"""The parts from which a study is written, whether it is shipped with wellmath or is your own.

A `Study` names its inputs, its `solve` function and its notebook. The inputs are a subclass of `Inputs`, with a key
declared by `entry` and a kind such as `Measure`. `solve` returns an `Outcome` with its results, `Check`s and
`Headline`s. docs/extending.md has a tutorial.
"""

from wellmath.errors import NoSolutionError
from wellmath.language import phrase, tr
from wellmath.schema.common import Inputs
from wellmath.schema.model import Model, Problem, Row, entry
from wellmath.schema.times import Clock, Dated, Time
from wellmath.schema.values import Choice, Count, Date, Flag, Measure, Name
from wellmath.study.declaration import Paper, Starter, Study
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import Scope
from wellmath.text import Action, Amount, Text

__all__ = [
    "Action",
    "Amount",
    "Check",
    "Choice",
    "Clock",
    "Count",
    "Date",
    "Dated",
    "Flag",
    "Headline",
    "Inputs",
    "Measure",
    "Model",
    "Name",
    "NoSolutionError",
    "Outcome",
    "Paper",
    "Problem",
    "Row",
    "Scope",
    "Starter",
    "Study",
    "Text",
    "Time",
    "entry",
    "phrase",
    "tr",
]
