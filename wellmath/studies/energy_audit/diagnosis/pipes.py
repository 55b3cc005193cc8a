"""The faults in lines and mains, each beside the causes that need no repair and would read the same.

The calibration gives a pipe an excess loss. The loss is a confirmed fault unless one of `CONFOUNDERS` applies. Unlike
the causes of a well, these are not fitted: each is a rule, and the first rule that applies is the one to ask about.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wellmath.equations import basics
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.calibration import Excess
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.mains import WELLHEAD, Mains, PipeName
from wellmath.studies.energy_audit.diagnosis.readings import Observed, power_for
from wellmath.text import Text, first_few

MAX_NAMED_ALTERNATIVES = 6
# Among many pipes one will stray by chance, so a loss is confirmed only from this many times its accuracy.
MIN_CONFIRMED_RATIO = 1.8
# Our own loss coefficient for the check valve, the meter and the bends that a file tends to leave out.
USUAL_FITTINGS = 10.0
_NOTE_THE_PUMPS = Text("Read the pressures on one day, and give each idle well a flow of 0.")


@dataclass(frozen=True)
class SuspectPipe:
    """A line or a main with an excess loss, and what is known around it.

    Attributes
    ----------
    part, name : str
        As in `PipeName`.
    excess : Excess
        The loss that the calibration found.
    pipe : Main, Pipe or None
        The pipe as built. None for a well whose line is not given.
    flow : float
        The flow at which the loss is stated, m³/s.
    mains : Mains
        The whole calibration.
    days : sequence of Day
        The days of the survey.
    """

    part: str
    name: str
    excess: Excess
    pipe: Any
    flow: float
    mains: Mains
    days: Sequence[Day]


@dataclass(frozen=True)
class PipeConfounder:
    """A cause that needs no repair, and would look like an excess loss in a pipe.

    Attributes
    ----------
    name : str
        Appears in the results, in `Question.causes`.
    applies : callable
        Tells whether the cause could explain the loss in a `SuspectPipe`.
    description : str
        A `phrase` that completes "The same readings would come from …". Its slot `{rivals}`, if it has one, lists the
        other pipes in which the loss could be.
    deciding_measurement : Text
        Tells the operator how to confirm the cause or rule it out.
    """

    name: str
    applies: Callable[[SuspectPipe], bool]
    description: str
    deciding_measurement: Text


def _running_pumps_unknown(suspect: SuspectPipe) -> bool:
    days = zip(suspect.days, suspect.mains.measured, strict=True)
    return any(measured.gauges and not day.pumps_known for day, measured in days)


def _some_gauge_reads_low(suspect: SuspectPipe) -> bool:
    """Some gauge shows less than even sound pipes would give, so less water passes than the wells send."""
    return any((day.residuals < -1.5 * day.accuracies).any() for day in suspect.mains.calibration.days)


def _not_located(suspect: SuspectPipe) -> bool:
    return bool(suspect.excess.alternatives)


def _pressure_after_valve_unread(suspect: SuspectPipe) -> bool:
    if suspect.part != "line":
        return False
    return all(
        day.wells[suspect.name].reading.line_pressure is None for day in suspect.days if suspect.name in day.wells
    )


def _next_to_ungauged_outlet(suspect: SuspectPipe) -> bool:
    """A higher level at the outlet raises all the gauges alike, just as a loss in the last main does."""
    if suspect.part != "main":
        return False
    ungauged = {outlet.node for outlet in suspect.mains.fields[0].all_outlets}
    for day in suspect.days:
        ungauged -= {gauge.node for gauge in day.gauges}
    return suspect.pipe.start in ungauged or suspect.pipe.end in ungauged


def _within_usual_fittings(suspect: SuspectPipe) -> bool:
    if suspect.pipe is None:
        return True
    pipe = suspect.pipe.pipe()
    if any(segment.local_loss for segment in pipe.segments):
        return False
    return bool(suspect.excess.head < basics.LOCAL_LOSS(zeta=USUAL_FITTINGS, v=pipe.peak_velocity(suspect.flow)))


def _barely_significant(suspect: SuspectPipe) -> bool:
    return suspect.excess.head < MIN_CONFIRMED_RATIO * suspect.excess.accuracy


CONFOUNDERS = (
    PipeConfounder(
        name="other pumps ran",
        applies=_running_pumps_unknown,
        description=phrase("other pumps running on those days"),
        deciding_measurement=_NOTE_THE_PUMPS,
    ),
    PipeConfounder(
        name="leak",
        applies=_some_gauge_reads_low,
        description=phrase("a leak, or a consumer that the file leaves out"),
        deciding_measurement=Text("Read the station's meter."),
    ),
    PipeConfounder(
        name="elsewhere",
        applies=_not_located,
        description=phrase("a loss in {rivals}"),
        deciding_measurement=Text("Read a gauge on the mains between them."),
    ),
    PipeConfounder(
        name="valve",
        applies=_pressure_after_valve_unread,
        description=phrase("a valve left partly shut"),
        deciding_measurement=Text("Read the pressure after the valve."),
    ),
    PipeConfounder(
        name="outlet level",
        applies=_next_to_ungauged_outlet,
        description=phrase("a higher level at the outlet"),
        deciding_measurement=Text("Read a gauge at the outlet."),
    ),
    PipeConfounder(
        name="default fittings",
        applies=_within_usual_fittings,
        description=phrase("fittings that the file leaves out"),
        deciding_measurement=Text("Give the pipe's `local_loss`."),
    ),
    PipeConfounder(
        name="gauge",
        applies=_barely_significant,
        description=phrase("a gauge a little outside its accuracy"),
        deciding_measurement=Text("Read it with another gauge."),
    ),
)


def _in_words(pipe: PipeName) -> Text:
    if pipe.part == "main":
        return Text("main {name}", name=pipe.name)
    return Text("the line of well {name}", name=pipe.name)


def question_on(suspect: SuspectPipe, mean_efficiency: float | None) -> Question | None:
    """Return the question raised by the first confounder that applies to a loss, or None if the loss is confirmed.

    `mean_efficiency`, the pumps' wire-to-water efficiency, turns the loss into an electric power.
    """
    confounder = next((confounder for confounder in CONFOUNDERS if confounder.applies(suspect)), None)
    if confounder is None:
        return None
    alternatives = [suspect.mains.pipe_names[link] for link in suspect.excess.alternatives]
    named = first_few([_in_words(pipe) for pipe in alternatives], MAX_NAMED_ALTERNATIVES)
    explanation = Text(confounder.description, rivals=named)

    through_pipe = Observed(suspect.name, None, suspect.flow, {}, overall_efficiency=mean_efficiency)
    well = suspect.name if suspect.part == "line" else None
    stakes = [Stake(suspect.part, suspect.name, power_for(suspect.excess.head, through_pipe), well)]
    stakes += [Stake(pipe.part, pipe.name, None, instead=True) for pipe in alternatives]
    return Question(suspect.name, [confounder.name], explanation, confounder.deciding_measurement, stakes)


def fault_of(suspect: SuspectPipe, question: Question | None) -> Fault:
    """Return a loss as a fault, which is confirmed unless there is a question on it."""
    excess = suspect.excess
    evidence = Text("loses {head} more than as built", head=plus_minus(excess.head, excess.accuracy, "m"))
    fault = Fault(suspect.part, suspect.name, excess.head, excess.accuracy, evidence, located=not excess.alternatives)
    return replace(fault, doubt=question.doubt, firm=False) if question else fault


def questions_on_unknown_days(mains: Mains, days: Sequence[Day], wells: Mapping[str, Observed]) -> Iterator[Question]:
    """Ask which pumps ran, if that is not known and the calibration has found no loss.

    The calibration assumed that all the pumps marked as running did run. If fewer ran, all the head that the wellheads
    show above the outlet may be a fault. `wells` has each well's observation in service.
    """
    if mains.calibration.excess:
        return
    for day, field, measured in zip(days, mains.fields, mains.measured, strict=True):
        if day.pumps_known or not measured.gauges:
            continue
        outlet_level = min(outlet.level for outlet in field.all_outlets)
        stakes = []
        for gauge in measured.gauges:
            if gauge.node.startswith(WELLHEAD):
                name = gauge.node.removeprefix(WELLHEAD)
                stakes.append(Stake("mains", "", power_for(gauge.head - outlet_level, wells[name]), name))
        yield Question("", ["other pumps ran"], Text("sound mains with all the pumps running"), _NOTE_THE_PUMPS, stakes)
