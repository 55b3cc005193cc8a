"""The sand-removal study: its results, checks and warnings."""

from dataclasses import dataclass, replace

from wellmath.batch import largest
from wellmath.limits import pump_checks
from wellmath.optimisation import selection
from wellmath.schema.pipes import PipeSize
from wellmath.studies.sand_removal.checks import not_checked, rig_checks, rig_warnings
from wellmath.studies.sand_removal.inputs import LINES, CandidatePump, SandRemoval
from wellmath.studies.sand_removal.state import RigState, settling_velocity, solve_rig
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text


@dataclass(frozen=True)
class Results:
    settling_velocity: float
    rigs: dict[str, RigState]
    candidates: list[selection.Option]


def _headlines(state: RigState) -> list[Headline]:
    return [
        Headline("useful_lift", Text("Useful lift"), state.jet_pump.useful_lift, "m"),
        Headline("greatest_depth", Text("Greatest depth"), state.greatest_depth, "m"),
        Headline("peak_pressure", Text("Peak pressure"), largest(*state.peak_pressure.values()), "MPa"),
    ]


def _candidates(site: SandRemoval) -> list[selection.Option]:
    wanted = site.candidates
    if not wanted:
        return []
    rig = next(rig for rig in site.rigs if wanted.rig in (None, rig.name))

    def attempt(pump: CandidatePump | None, *sizes: PipeSize | None) -> tuple[list[Headline], list[Check], list[Text]]:
        lines = {name: size.in_place_of(getattr(rig, name)) for name, size in zip(LINES, sizes, strict=True) if size}
        trial = rig.but(pump=pump or rig.pump, **lines)
        state = solve_rig(site, trial, find_depth=False)
        warnings = rig_warnings(site, trial, state, trial.pump.name or trial.name)
        return _headlines(state)[::2], rig_checks(site, trial, state, ""), warnings

    sizes = [(getattr(wanted, name), getattr(rig, name).length) for name in LINES]
    return selection.rank(wanted.pumps, sizes, attempt, more_is_better=True)


@pump_checks.with_effect_of_fits
def solve(site: SandRemoval, scope: Scope = FULL) -> Outcome[Results]:
    states = {}
    checks = []
    warnings = []
    headlines = []
    unknown = []
    for rig in site.rigs:
        states[rig.name] = state = solve_rig(site, rig, find_depth=scope.headlines)
        own = rig_checks(site, rig, state, rig.name if len(site.rigs) > 1 else "")
        checks += own
        warnings += rig_warnings(site, rig, state, rig.name) if scope.details else []
        unknown += not_checked(rig, state, own)
        for one in _headlines(state):
            named = replace(
                one, key=f"{one.key}[{rig.name}]", label=Text("{label}, {name}", label=one.label, name=rig.name)
            )
            headlines.append(named if len(site.rigs) > 1 else one)
    return Outcome(Results(settling_velocity(site), states, _candidates(site)), checks, warnings, headlines, unknown)
