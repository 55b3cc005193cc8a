"""The sand-removal study: its results, checks and warnings."""

from dataclasses import dataclass, replace

from wellmath.batch import largest
from wellmath.limits import pump_checks
from wellmath.optimisation import rank_candidates
from wellmath.optimisation.selection import Assessment, Option, PipeCandidates
from wellmath.schema.pipes import PipeSize
from wellmath.studies.sand_removal.checks import not_checked, rig_checks, rig_warnings
from wellmath.studies.sand_removal.inputs import LINES, CandidatePump, SandRemoval
from wellmath.studies.sand_removal.state import RigState, settling_velocity, solve_rig
from wellmath.study.outcome import Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text


@dataclass(frozen=True)
class Results:
    """The results of the sand-removal study.

    Attributes
    ----------
    settling_velocity : float
        The settling velocity of the sand, m/s.
    rigs : dict of str to RigState
        The solved state of each rig, by its name.
    candidates : list of Option
        The ranked combinations of candidate pumps and pipe sizes. It is empty if the inputs give no candidates.
    """

    settling_velocity: float
    rigs: dict[str, RigState]
    candidates: list[Option]


def _headlines(state: RigState) -> list[Headline]:
    return [
        Headline("useful_lift", Text("Useful lift"), state.jet_pump.useful_lift, "m"),
        Headline("greatest_depth", Text("Greatest depth"), state.greatest_depth, "m"),
        Headline("peak_pressure", Text("Peak pressure"), largest(*state.peak_pressure.values()), "MPa"),
    ]


def _with_name(headline: Headline, name: str) -> Headline:
    """Return the headline marked with the name of its rig."""
    label = Text("{label}, {name}", label=headline.label, name=name)
    return replace(headline, key=f"{headline.key}[{name}]", label=label)


def _candidates(site: SandRemoval) -> list[Option]:
    """Rank the candidate pumps and pipe sizes for one rig, with the useful lift as the figure of merit."""
    wanted = site.candidates
    if not wanted:
        return []
    rig = next(rig for rig in site.rigs if wanted.rig in (None, rig.name))

    def assess(pump: CandidatePump | None, *sizes: PipeSize | None) -> Assessment:
        lines = {name: size.in_place_of(getattr(rig, name)) for name, size in zip(LINES, sizes, strict=True) if size}
        trial = rig.but(pump=pump or rig.pump, **lines)
        state = solve_rig(site, trial, find_depth=False)
        warnings = rig_warnings(site, trial, state, trial.pump.name or trial.name)
        useful_lift, _, peak_pressure = _headlines(state)
        return Assessment([useful_lift, peak_pressure], rig_checks(site, trial, state, ""), warnings)

    pipes = [PipeCandidates(getattr(wanted, name), getattr(rig, name).length) for name in LINES]
    return rank_candidates(wanted.pumps, pipes, assess, more_is_better=True)


@pump_checks.with_effect_of_fits
def solve(site: SandRemoval, scope: Scope = FULL) -> Outcome[Results]:
    """Solve and check each jet-pump rig for removing sand from a well, and rank any candidate equipment.

    Parameters
    ----------
    site : SandRemoval
        The well, the sand and the rigs, in SI units.
    scope : Scope, optional
        How much to calculate. Without `headlines` the greatest depth is not sought, and without `details` no warnings
        are made.

    Returns
    -------
    Outcome
        The `Results`, with the checks, warnings and headlines of every rig.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> outcome = solve(wellmath.load(shipped.design("sand-removal")).inputs)
    >>> [headline.key for headline in outcome.headlines]
    ['useful_lift', 'greatest_depth', 'peak_pressure']
    """
    several_rigs = len(site.rigs) > 1
    states = {}
    checks = []
    warnings = []
    headlines = []
    unchecked = []
    for rig in site.rigs:
        state = solve_rig(site, rig, find_depth=scope.headlines)
        states[rig.name] = state
        checks_of_rig = rig_checks(site, rig, state, rig.name if several_rigs else "")
        checks += checks_of_rig
        if scope.details:
            warnings += rig_warnings(site, rig, state, rig.name)
        unchecked += not_checked(rig, state, checks_of_rig)
        for headline in _headlines(state):
            headlines.append(_with_name(headline, rig.name) if several_rigs else headline)
    results = Results(settling_velocity(site), states, _candidates(site))
    return Outcome(results, checks, warnings, headlines, unchecked)
