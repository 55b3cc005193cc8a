"""Choosing which equipment to install, which pumps to run, and at what speeds.

Two functions do the searching.

`least_energy`
    The pumps and speeds with which given equipment meets a demand at the least energy per cubic metre.
`choose`
    The best set of changes to the equipment. A `Problem` lists the possible changes (each a `Change`), evaluates a set
    of them, and has an objective (a `Score`) and a budget. `choose` returns a `Choice`.

Both enumerate every alternative while the alternatives are few, and use local search otherwise.

Two kinds of problem are ready to use. A `FieldProblem` changes the wells and mains of a field, and runs each set of
changes through the field's demand cases (each a `Load`) with its own least-energy pumps; its `Trials` solve many sets
as one batch. `rank_candidates` ranks every combination of candidate pumps and pipe sizes. For anything else, such as a
change of layout, subclass `Problem`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wellmath.optimisation.scheduling import least_energy
    from wellmath.optimisation.selection import rank_candidates
    from wellmath.optimisation.upgrades.changes import Change, Load
    from wellmath.optimisation.upgrades.choosing import Choice, choose
    from wellmath.optimisation.upgrades.field_problem import FieldProblem
    from wellmath.optimisation.upgrades.problem import NO_CHANGES, ChangeSet, Problem, Score
    from wellmath.optimisation.upgrades.trials import Trials

__all__ = [
    "NO_CHANGES",
    "Change",
    "ChangeSet",
    "Choice",
    "FieldProblem",
    "Load",
    "Problem",
    "Score",
    "Trials",
    "choose",
    "least_energy",
    "rank_candidates",
]

# Loaded on first use, so that a study of one rig does not wait for the network solver and the model of a field.
_HOMES = {
    "NO_CHANGES": "upgrades.problem",
    "Change": "upgrades.changes",
    "ChangeSet": "upgrades.problem",
    "Choice": "upgrades.choosing",
    "FieldProblem": "upgrades.field_problem",
    "Load": "upgrades.changes",
    "Problem": "upgrades.problem",
    "Score": "upgrades.problem",
    "Trials": "upgrades.trials",
    "choose": "upgrades.choosing",
    "least_energy": "scheduling",
    "rank_candidates": "selection",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
