"""The reagent-circulation study: its results, checks and warnings."""

from dataclasses import dataclass

from wellmath import batch
from wellmath.hydraulics.roots import root
from wellmath.limits import pump_checks
from wellmath.optimisation import rank_candidates
from wellmath.optimisation.selection import Assessment, Option, PipeCandidates
from wellmath.schema.pipes import PipeSize
from wellmath.studies.reagent_circulation.checks import not_checked, rig_checks, rig_warnings
from wellmath.studies.reagent_circulation.inputs import CandidatePump, ReagentCirculation
from wellmath.studies.reagent_circulation.rig import MODES, Gap, Mode, Rig
from wellmath.study.outcome import Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text

# The range in which the smallest suction bore is sought, m.
SUCTION_BORES = (0.002, 0.2)


@dataclass(frozen=True)
class Results:
    """The results of the reagent-circulation study.

    Attributes
    ----------
    circulation, pump_out : Mode
        The operating point while the reagent circulates, and while it is pumped out.
    gap : Gap
        The flow between the element and the well screen during circulation.
    air_pressure, vapour_pressure : float
        The pressure of the atmosphere, and the vapour pressure of the reagent, Pa.
    smallest_suction_bore : float or None
        The smallest bore of the intake ring and the suction line with which the pump does not cavitate, m. It is None
        if no bore cures the cavitation, or if the scope leaves out the searches.
    candidates : list of Option
        The ranked combinations of candidate pumps and pipe sizes. It is empty if the inputs give no candidates.
    """

    circulation: Mode
    pump_out: Mode
    gap: Gap
    air_pressure: float
    vapour_pressure: float
    smallest_suction_bore: float | None
    candidates: list[Option]


def _smallest_suction_bore(inputs: ReagentCirculation) -> float | None:
    """Find the suction bore, m, at which the available NPSH just equals the required NPSH in the worse mode.

    A wider pipe also raises the flow, so both operating points are found again at each bore.
    """

    def npsh_margin(bore: float) -> float:
        rig = Rig(inputs.with_bores(intake=bore, suction=bore))
        return min(rig.operate(mode).npsh_available for mode in MODES) - inputs.pump.npsh_required

    narrow, wide = SUCTION_BORES
    if npsh_margin(wide) < 0:
        return None
    if npsh_margin(narrow) >= 0:
        return narrow
    return root(npsh_margin, narrow, wide, 1e-8)


def _headlines(gap: Gap, modes: dict[str, Mode]) -> list[Headline]:
    npsh = batch.smallest(*(mode.npsh_available for mode in modes.values()))
    return [
        Headline("flushing_velocity", Text("Flushing velocity"), gap.velocity, "m/s"),
        Headline("npsh_available", Text("Least NPSH available"), npsh, "m"),
        Headline("circulation_flow", Text("Circulation flow"), modes["circulation"].flow, "L/min"),
    ]


def _candidates(inputs: ReagentCirculation) -> list[Option]:
    """Rank the candidate pumps and pipe sizes, with the flushing velocity as the figure of merit."""
    if not inputs.candidates:
        return []

    def assess(pump: CandidatePump | None, suction: PipeSize | None, delivery: PipeSize | None) -> Assessment:
        sizes = {"intake": suction, "suction": suction, "injection": delivery, "discharge": delivery}
        lines = {line: size.in_place_of(getattr(inputs, line)) for line, size in sizes.items() if size}
        rig = Rig(inputs.but(pump=pump or inputs.pump, **lines))
        modes = {mode: rig.operate(mode) for mode in MODES}
        return Assessment(
            numbers=_headlines(rig.gap(modes["circulation"].flow), modes),
            checks=rig_checks(rig, modes),
            warnings=pump_checks.doubts(rig.inputs.pump.curve, rig.inputs.pump.name),
        )

    pipes = [
        PipeCandidates(inputs.candidates.suction, inputs.intake.length + inputs.suction.length),
        PipeCandidates(inputs.candidates.delivery, inputs.injection.length + inputs.discharge.length),
    ]
    return rank_candidates(inputs.candidates.pumps, pipes, assess, more_is_better=True)


def _warnings_at_bore(inputs: ReagentCirculation, rig: Rig, bore: float) -> list[Text]:
    """Warn if the smallest suction bore rests on an extrapolated part of the pump curve."""
    resized = Rig(inputs.with_bores(intake=bore, suction=bore))
    governing = min(map(resized.operate, MODES), key=lambda mode: mode.npsh_available)
    return pump_checks.extrapolated(rig.curve, governing.flow, Text("The smallest suction bore"))


@pump_checks.with_effect_of_fits
def solve(inputs: ReagentCirculation, scope: Scope = FULL) -> Outcome[Results]:
    """Solve and check a rig that circulates reagent through a well screen, and rank any candidate equipment.

    Parameters
    ----------
    inputs : ReagentCirculation
        The well, the reagent and the rig, in SI units.
    scope : Scope, optional
        How much to calculate. Without `searches` the smallest suction bore is not sought, and without `details` the
        rig's warnings are not made.

    Returns
    -------
    Outcome
        The `Results`, with the checks, warnings and headlines.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> outcome = solve(wellmath.load(shipped.design("reagent-circulation")).inputs)
    >>> [headline.key for headline in outcome.headlines]
    ['flushing_velocity', 'npsh_available', 'circulation_flow']
    """
    rig = Rig(inputs)
    modes = {mode: rig.operate(mode) for mode in MODES}
    circulation, pump_out = modes.values()
    gap = rig.gap(circulation.flow)
    smallest_bore = _smallest_suction_bore(inputs) if scope.searches else None
    candidates = _candidates(inputs)
    results = Results(circulation, pump_out, gap, rig.air_pressure, rig.vapour_pressure, smallest_bore, candidates)
    warnings = rig_warnings(rig, modes, gap) if scope.details else []
    if smallest_bore:
        warnings += _warnings_at_bore(inputs, rig, smallest_bore)
    return Outcome(results, rig_checks(rig, modes), warnings, _headlines(gap, modes), not_checked(rig))
