"""The reagent-circulation study: its results, checks and warnings."""

from dataclasses import dataclass

from wellmath import batch
from wellmath.hydraulics.roots import root
from wellmath.limits import pump_checks
from wellmath.optimisation import selection
from wellmath.schema.pipes import PipeSize
from wellmath.studies.reagent_circulation.checks import not_checked, rig_checks, rig_warnings
from wellmath.studies.reagent_circulation.inputs import CandidatePump, ReagentCirculation
from wellmath.studies.reagent_circulation.rig import MODES, Gap, Mode, Rig
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text

SUCTION_BORES = (0.002, 0.2)


@dataclass(frozen=True)
class Results:
    """`smallest_suction_bore`, of the intake ring and the suction line, is None if no bore cures cavitation."""

    circulation: Mode
    pump_out: Mode
    gap: Gap
    air_pressure: float
    vapour_pressure: float
    smallest_suction_bore: float | None
    candidates: list[selection.Option]


def _smallest_suction_bore(inputs: ReagentCirculation) -> float | None:
    """A wider pipe also raises the flow, so both operating points are found again at each bore."""

    def spare(bore: float) -> float:
        rig = Rig(inputs.with_bores(intake=bore, suction=bore))
        return min(rig.operate(mode).npsh_available for mode in MODES) - inputs.pump.npsh_required

    narrow, wide = SUCTION_BORES
    if spare(wide) < 0:
        return None
    return narrow if spare(narrow) >= 0 else root(spare, narrow, wide, 1e-8)


def _headlines(gap: Gap, modes: dict[str, Mode]) -> list[Headline]:
    npsh = batch.smallest(*(mode.npsh_available for mode in modes.values()))
    return [
        Headline("flushing_velocity", Text("Flushing velocity"), gap.velocity, "m/s"),
        Headline("npsh_available", Text("Least NPSH available"), npsh, "m"),
        Headline("circulation_flow", Text("Circulation flow"), modes["circulation"].flow, "L/min"),
    ]


def _candidates(inputs: ReagentCirculation) -> list[selection.Option]:
    if not inputs.candidates:
        return []

    def attempt(
        pump: CandidatePump | None, suction: PipeSize | None, delivery: PipeSize | None
    ) -> tuple[list[Headline], list[Check], list[Text]]:
        sizes = {"intake": suction, "suction": suction, "injection": delivery, "discharge": delivery}
        lines = {line: size.in_place_of(getattr(inputs, line)) for line, size in sizes.items() if size}
        rig = Rig(inputs.but(pump=pump or inputs.pump, **lines))
        modes = {mode: rig.operate(mode) for mode in MODES}
        return (
            _headlines(rig.gap(modes["circulation"].flow), modes),
            rig_checks(rig, modes),
            pump_checks.doubts(rig.inputs.pump.curve, rig.inputs.pump.name),
        )

    pipes = [
        (inputs.candidates.suction, inputs.intake.length + inputs.suction.length),
        (inputs.candidates.delivery, inputs.injection.length + inputs.discharge.length),
    ]
    return selection.rank(inputs.candidates.pumps, pipes, attempt, more_is_better=True)


@pump_checks.with_effect_of_fits
def solve(inputs: ReagentCirculation, scope: Scope = FULL) -> Outcome[Results]:
    rig = Rig(inputs)
    modes = {mode: rig.operate(mode) for mode in MODES}
    circulation, pump_out = modes.values()
    gap = rig.gap(circulation.flow)
    smallest = _smallest_suction_bore(inputs) if scope.searches else None
    results = Results(circulation, pump_out, gap, rig.air_pressure, rig.vapour_pressure, smallest, _candidates(inputs))
    warnings = rig_warnings(rig, modes, gap) if scope.details else []
    if smallest:
        resized = Rig(inputs.with_bores(intake=smallest, suction=smallest))
        governing = min(map(resized.operate, MODES), key=lambda mode: mode.npsh_available)
        what = Text("The smallest suction bore")
        warnings += pump_checks.extrapolated(rig.curve, governing.flow, what)
    return Outcome(results, rig_checks(rig, modes), warnings, _headlines(gap, modes), not_checked(rig))
