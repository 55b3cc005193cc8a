"""The faults in lines and mains, each beside the causes that cost nothing and would read the same."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from wellmath.equations import basics
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.calibration import Excess
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.mains import WELLHEAD, Mains
from wellmath.studies.energy_audit.diagnosis.readings import Observed
from wellmath.studies.energy_audit.diagnosis.wells import power_for
from wellmath.text import Text, first_few

MAX_RIVALS = 6
# Among many pipes one will stray by chance, so a loss is firm from this many times its accuracy.
FIRM = 1.8
# Our own figure for the check valve, the meter and the bends that a file tends to leave out.
USUAL_FITTINGS = 10.0
_NOTE_THE_PUMPS = Text("Read the pressures on one day, and give each idle well a flow of 0.")


@dataclass(frozen=True)
class Loss:
    """An excess loss in a line or a main, with what is known around it."""

    part: str
    name: str
    excess: Excess
    pipe: object
    flow: float
    mains: Mains
    days: Sequence[Day]


def _pumps_unknown(loss: Loss) -> bool:
    return any(measured.gauges and not day.known for day, measured in zip(loss.days, loss.mains.measured, strict=True))


def _leak(loss: Loss) -> bool:
    """Some gauge shows less than even sound pipes would give, so less water passes than the wells send."""
    return any((day.misses < -1.5 * day.allowed).any() for day in loss.mains.fit.days)


def _elsewhere(loss: Loss) -> bool:
    return bool(loss.excess.rivals)


def _within_the_accuracy(loss: Loss) -> bool:
    return loss.excess.head < FIRM * loss.excess.accuracy


def _valve(loss: Loss) -> bool:
    read = [day.wells[loss.name].reading for day in loss.days if loss.name in day.wells]
    return loss.part == "line" and all(one.line_pressure is None for one in read)


def _fittings(loss: Loss) -> bool:
    if loss.pipe is None:
        return True
    pipe = loss.pipe.pipe()  # type: ignore[attr-defined]
    most = basics.LOCAL_LOSS(zeta=USUAL_FITTINGS, v=pipe.peak_velocity(loss.flow))
    return not any(one.local_loss for one in pipe.segments) and bool(loss.excess.head < most)


def _outlet(loss: Loss) -> bool:
    """A loss that all the gauges see alike."""
    read = {one.node for day in loss.days for one in day.gauges}
    exits = {one.node for one in loss.mains.fields[0].exits} - read
    return loss.part == "main" and bool(exits & {getattr(loss.pipe, "start", None), getattr(loss.pipe, "end", None)})


# The first that applies is the one to ask about: its name, when it does, how it is said, and what would tell.
CAUSES: tuple[tuple[str, Callable[[Loss], bool], str, Text], ...] = (
    ("other pumps ran", _pumps_unknown, phrase("other pumps running on those days"), _NOTE_THE_PUMPS),
    ("leak", _leak, phrase("a leak, or a consumer that the file leaves out"), Text("Read the station's meter.")),
    ("elsewhere", _elsewhere, phrase("a loss in {rivals}"), Text("Read a gauge on the mains between them.")),
    ("valve", _valve, phrase("a valve left partly shut"), Text("Read the pressure after the valve.")),
    ("outlet level", _outlet, phrase("a higher level at the outlet"), Text("Read a gauge at the outlet.")),
    ("default fittings", _fittings, phrase("fittings that the file leaves out"), Text("Give the pipe's `local_loss`.")),
    (
        "gauge",
        _within_the_accuracy,
        phrase("a gauge a little outside its accuracy"),
        Text("Read it with another gauge."),
    ),
)


def _in_words(part: str, name: str) -> Text:
    return Text("main {name}", name=name) if part == "main" else Text("the line of well {name}", name=name)


def judged(loss: Loss, usual_efficiency: float | None) -> tuple[Fault, Question | None]:
    excess, question = loss.excess, None
    if cause := next((one for one in CAUSES if one[1](loss)), None):
        name, _, words, measurement = cause
        rivals = [loss.mains.parts[at] for at in excess.rivals]
        rival = Text(words, rivals=first_few([_in_words(*one) for one in rivals], MAX_RIVALS))
        through = Observed(loss.name, None, loss.flow, {}, overall_efficiency=usual_efficiency)
        stakes = [
            Stake(loss.part, loss.name, power_for(excess.head, through), loss.name if loss.part == "line" else None)
        ]
        question = Question(
            loss.name, [name], rival, measurement, stakes + [Stake(*one, None, instead=True) for one in rivals]
        )
    evidence = Text("loses {head} more than as built", head=plus_minus(excess.head, excess.accuracy, "m"))
    doubt = question.doubt if question else None
    return Fault(
        loss.part, loss.name, excess.head, excess.accuracy, evidence, doubt, not excess.rivals, not question
    ), question


def unjudged(mains: Mains, days: Sequence[Day], seen: dict[str, Observed]) -> Iterator[Question]:
    """Where it is not known what ran, all that the wellheads show above the outlet may be a fault."""
    for day, field, measured in zip(days, mains.fields, mains.measured, strict=True):
        if day.known or not measured.gauges or mains.fit.excess:
            continue
        level = min(one.level for one in field.exits)
        heads = {one.node.removeprefix(WELLHEAD): one.head for one in measured.gauges if one.node.startswith(WELLHEAD)}
        stakes = [Stake("mains", "", power_for(head - level, seen[name]), name) for name, head in heads.items()]
        yield Question("", ["other pumps ran"], Text("sound mains with all the pumps running"), _NOTE_THE_PUMPS, stakes)
