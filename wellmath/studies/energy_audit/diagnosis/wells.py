"""One well's filter and pumps: what their readings prove, what they leave open, and the well as found."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from wellmath.equations import basics
from wellmath.field.elements import Well, WellPump
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import resistance_of
from wellmath.language import phrase
from wellmath.progress import counted
from wellmath.studies.energy_audit.diagnosis import as_found
from wellmath.studies.energy_audit.diagnosis.causes import CAUSES, Cause, Evidence
from wellmath.studies.energy_audit.diagnosis.explaining import (
    CompetingExplanations,
    Explanation,
    explain,
    in_the_static_level,
    side_by_side,
)
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed, day_of, observe
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.text import Amount, Text, first_few, joined

# Our own figure for a well whose power was not read, to put a size on a loss of head.
USUAL_EFFICIENCY = 0.6
# A water table that has fallen by more than this, in m, is a finding.
FALL = 1.5
_METER_IT = Text("Measure the flow.")


@dataclass
class Findings:
    """`taken` has the readings as the best explanation corrects them, `seen` what they then give, and `shown` what they
    give with the meter and the speed as read. `unsure` is how far each well's flow may be from that in `taken`."""

    wells: dict[str, Well] = field(default_factory=dict)
    taken: list[Measurement] = field(default_factory=list)
    seen: list[Observed] = field(default_factory=list)
    shown: list[Observed] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    unsure: dict[str, float] = field(default_factory=dict)


def power_for(head: float, seen: Observed) -> float:
    """The electric power that this much of the head takes."""
    useful = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=seen.flow, H=max(head, 0.0))
    return float(useful / (seen.overall_efficiency or USUAL_EFFICIENCY))


def in_order(taken: Sequence[Measurement]) -> list[Measurement]:
    """The latest one in service comes last."""
    return sorted(taken, key=lambda one: (bool(one.flow), not one.reading.test, day_of(one.reading), one.flow))


def _evidence(
    own: Sequence[Measurement], neighbours: bool, flow_range: tuple[float, float] | None
) -> Iterator[Evidence]:
    """For each pump that was read. A reading with no flow counts only where there is no other."""
    for place in dict.fromkeys(one.place for one in own if one.flow):
        readings = [one for one in own if one.place == place and (one.flow or one.on_its_curve)]
        if any(one.flow and one.metered for one in readings):
            readings = [one for one in readings if one.metered]
        else:
            readings = readings[-1:]
        seen = Evidence(readings, neighbours)
        yield replace(seen, flow_range=flow_range) if flow_range else seen


def _corrected(taken: Measurement, by: Explanation, instruments: bool = True) -> Measurement:
    hidden = by.hidden
    if instruments or not taken.metered:
        taken = replace(taken, flow=taken.flow * hidden["flow"])
    if instruments and taken.pump and hidden["speed"] != 1:
        taken = taken.but(frequency=taken.speed * hidden["speed"] * (taken.pump.rated_frequency or 50.0))
    if taken.reading.static_depth is not None and hidden["neighbours"]:
        lowered = hidden["neighbours"] * float(in_the_static_level(taken, taken.flow))
        return taken.but(static_depth=taken.reading.static_depth - lowered)
    if taken.reading.static_depth is None and taken.static is not None and hidden["level"]:
        return taken.but(static_depth=taken.static + hidden["level"])
    return taken


def _in_words(causes: Sequence[Cause], by: Explanation, last: Measurement) -> Text:
    hidden = by.hidden
    error = Amount(abs(1 / hidden["flow"] - 1), "%", 2)
    rated = (last.pump.rated_frequency if last.pump else None) or 50.0
    values = {
        "meter": Text(phrase("{share} low") if hidden["flow"] > 1 else phrase("{share} high"), share=error),
        "frequency": Amount(last.speed * hidden["speed"] * rated, "Hz", 2),
        "fall": Amount(hidden["level"], "m", 2),
    }
    return joined([Text(cause.words, **values) for cause in causes], Text(" and "))


def _stakes(parts: set[str], guilty: Sequence[Explanation], last: Measurement, seen: Observed) -> Iterator[Stake]:
    well = last.well
    for part in sorted(parts):
        hidden = next(one for one in guilty if part in one.parts).hidden
        if part == "filter":
            head = (hidden["drawdown"] - 1) * float(well.own_drawdown(last.flow, well.interference))
            yield Stake(part, well.name, power_for(head, seen), well.name)
        elif part == "riser":
            yield Stake(part, last.name or well.name, power_for(hidden["riser"], seen), well.name)
        else:
            wasted = seen.power * (1 - hidden["efficiency"]) if seen.power and seen.efficiency_ratio else None
            yield Stake(part, last.name or well.name, wasted, well.name)


def _question(rivals: CompetingExplanations, last: Measurement, seen: Observed) -> Question | None:
    """Where the explanations that fit disagree on a part, or the best one distrusts the meter or the speed."""
    distrusts = any(cause.stays_open for cause in rivals.adopted.causes)
    guilty = [*rivals.near, rivals.at_face_value] if distrusts else rivals.near
    parts = {part for one in guilty for part in one.parts} - rivals.firm
    if not (parts or distrusts):
        return None
    innocent = rivals.adopted if distrusts else next(one for one in rivals.near if not parts <= one.parts)
    blaming = next((one for one in guilty if one.parts & parts - innocent.parts), None)
    free = [cause for cause in CAUSES if cause in innocent.causes and not cause.part]
    # Those that both sides need decide nothing.
    causes = [cause for cause in free if not blaming or cause not in blaming.causes] or free
    stakes = list(_stakes(parts, guilty, last, seen))
    if not causes:
        others = Text("another flow than the one estimated") if not last.metered else Text("a fault in the other part")
        measurement = _METER_IT if not last.metered else Text("Read the head against a shut valve again.")
        return Question(last.well.name, [], others, measurement, stakes)
    decisive = max(causes, key=lambda cause: (cause.stays_open, cause.price)).measurement
    assert decisive
    names = [cause.name for cause in causes]
    return Question(last.well.name, names, _in_words(causes, innocent, last), decisive, stakes)


def _ratios(seen: Observed) -> list[Text]:
    ratios = {"head_ratio": phrase("a head of {ratio}"), "efficiency_ratio": phrase("an efficiency of {ratio}")}
    known = {key: words for key, words in ratios.items() if getattr(seen, key) is not None}
    return [Text(words, ratio=plus_minus(getattr(seen, key), seen.accuracy[key], "%")) for key, words in known.items()]


def _clogged(seen: Observed) -> Fault:
    head, accuracy = seen.clogging or 0.0, seen.accuracy["clogging"]
    evidence = Text("draws down {head} more than as built", head=plus_minus(head, accuracy, "m"))
    return Fault("filter", seen.well, head, accuracy, evidence)


def _head_lacking(seen: Observed) -> tuple[float, float]:
    """And its accuracy."""
    new = (seen.pump_head or 0.0) / (seen.head_ratio or 1.0)
    return new - (seen.pump_head or 0.0), seen.accuracy["head_ratio"] * new


def _worn(seen: Observed, shut_off_read: bool) -> Fault:
    evidence = Text("has {ratios} of a new one's", ratios=_ratios(seen))
    if not seen.exceeds("head_ratio", 1.0, -1):
        return Fault("pump", seen.pump or seen.well, None, None, evidence)
    # A riser takes head and leaves the power as it was, so the efficiency falls no more than the head.
    fell_more = (seen.head_ratio or 0.0) - (seen.efficiency_ratio or 1.0) > seen.accuracy.get("efficiency_ratio", 0.0)
    words = phrase("A furred or leaking riser would read the same; the head against a shut valve would tell.")
    doubt = None if shut_off_read or fell_more else Text(words)
    return Fault("pump", seen.pump or seen.well, *_head_lacking(seen), evidence, doubt)


def _furred(seen: Observed) -> Fault:
    head, accuracy = _head_lacking(seen)
    words = phrase("loses {head} more than as built, and the shut-off head is sound")
    doubt = Text("A clogged intake of the pump would read the same; both show when the pump is pulled.")
    return Fault(
        "riser", seen.pump or seen.well, head, accuracy, Text(words, head=plus_minus(head, accuracy, "m")), doubt
    )


def _faults(rivals: CompetingExplanations, seen: Sequence[Observed], question: Question | None) -> Iterator[Fault]:
    pumping = [one for one in seen if one.flow]
    for part in sorted(rivals.adopted.parts):
        # A pump tested at several flows may be outside its catalogue at the last of them.
        judged = next(
            one for one in reversed(pumping) if (one.clogging if part == "filter" else one.head_ratio) is not None
        )
        if part == "filter":
            fault = _clogged(judged)
        else:
            fault = _furred(judged) if part == "riser" else _worn(judged, len(pumping) < len(seen))
        yield fault if part in rivals.firm or not question else replace(fault, firm=False, doubt=question.doubt)


def _remarks(rivals: CompetingExplanations, last: Measurement, seen: Sequence[Observed]) -> Iterator[Text]:
    if "other pump" in rivals.adopted.names:
        words = phrase("Pump {name} has {ratios} of a new one's: check its readings, its speed and which pump it is.")
        yield Text(words, name=last.name, ratios=next(filter(None, map(_ratios, reversed(seen)))))
    if last.rated_curve and last.tells_head and not any(one.head_ratio for one in seen):
        words = phrase("Pump {name} was read outside the known part of its curve, so its wear is not judged.")
        yield Text(words, name=last.name)


def _beside_neighbours(evidence: Sequence[Evidence], each: Sequence[CompetingExplanations]) -> Iterator[Text]:
    pairs = zip(evidence, each, strict=True)
    if names := [one.last.well.name for one, rivals in pairs if "static beside neighbours" in rivals.adopted.names]:
        words = phrase(
            "The static level of {names} was evidently read while the neighbours ran. Their drawdown is taken off it, "
            "and counted once."
        )
        yield Text(words, names=first_few(list(dict.fromkeys(names)), 12))


def _pump_as_found(taken: Sequence[Measurement], seen: Sequence[Observed], furred: bool) -> WellPump:
    """At the speed of the reading in service. Readings at other speeds are brought to it by the affinity laws."""
    last = taken[-1]
    assert last.pump
    pump = last.pump if last.reading.frequency is None else last.pump.but(frequency=None, speed=last.speed)
    measured = [
        (last.speed / one.speed, own) for one, own in zip(taken, seen, strict=True) if own.pump_head is not None
    ]
    if not pump.curve or not any(own.flow for _, own in measured):
        return pump
    if furred:
        own = next(own for _, own in reversed(measured) if own.head_ratio)
        lacks = _head_lacking(own)[0]
        pump = pump.but(riser=as_found.with_resistance(pump.riser, resistance_of(lacks, own.flow), own.flow))
        efficiency = (own.overall_efficiency or 0.0) / (own.head_ratio or 1.0)
        return as_found.with_efficiencies(pump, [(own.flow, efficiency)] if efficiency else [])
    pump = as_found.with_heads(pump, [(n * own.flow, n**2 * (own.pump_head or 0.0)) for n, own in measured])
    efficiencies = [(n * own.flow, own.overall_efficiency) for n, own in measured if own.overall_efficiency]
    return as_found.with_efficiencies(pump, efficiencies)


def _at_its_level(well: Well, static: float | None, accuracy: Accuracy) -> tuple[Well, list[Fault]]:
    """A limit on the drawdown counts from the level as built, so it shrinks as the water table falls."""
    if static is None or well.depth_to_water is None:
        return well, []
    fall = static - well.depth_to_water
    limit = None if well.max_drawdown is None else max(well.max_drawdown - fall, 0.0)
    found = well.but(static_depth=static, static_level=None, max_drawdown=limit)
    if fall < FALL:
        return found, []
    evidence = Text("has fallen by {head}", head=plus_minus(fall, accuracy.level, "m"))
    return found, [Fault("water-table", well.name, fall, accuracy.level, evidence)]


def _of_one_pump(found: Findings, evidence: Evidence, rivals: CompetingExplanations, accuracy: Accuracy) -> None:
    adopted, name = rivals.adopted, evidence.last.well.name
    taken = [_corrected(one, adopted) for one in evidence.readings]
    seen = shown = [observe(one, accuracy) for one in taken]
    if any(cause.stays_open for cause in adopted.causes):
        shown = [observe(_corrected(one, adopted, instruments=False), accuracy) for one in evidence.readings]
    question = _question(rivals, evidence.last, shown[-1])
    found.taken += taken
    found.seen += seen
    found.shown += shown
    found.questions += [question] if question else []
    found.remarks += _remarks(rivals, taken[-1], seen)
    # Of a well with several pumps, the last one read speaks for the filter.
    found.faults = [
        one for one in found.faults if (one.part, one.name) != ("filter", name) or seen[-1].clogging is None
    ]
    found.faults += _faults(rivals, seen, question)
    flows = [one.hidden["flow"] for one in rivals.near]
    found.unsure[name] = evidence.last.flow * (max(flows) - min(flows) if evidence.last.metered else 0.1)

    well = found.wells[name]
    if (place := evidence.last.place) is not None:
        pump = _pump_as_found(taken, seen, "riser" in adopted.parts)
        well = well.but(pumps=[pump if at == place else one for at, one in enumerate(well.pumps)])
    if lowered := [(one, own) for one, own in zip(taken, seen, strict=True) if own.clogging is not None]:
        one, own = lowered[-1]
        law = as_found.with_drawdown(one.well, own.flow, (own.drawdown or 0.0) - one.by_others)
        well = well if law is one.well else well.following(law.law).but(fixed_level=None)
    found.wells[name] = well


def examine(
    wells: Sequence[Well],
    taken: Sequence[Measurement],
    accuracy: Accuracy,
    flow_ranges: Mapping[str, tuple[float, float]],
) -> Findings:
    own: dict[str, list[Measurement]] = {well.name: [] for well in wells}
    for one in in_order(taken):
        own[one.well.name].append(one)
    evidence = [
        one for name, some in own.items() for one in _evidence(_levelled(some), len(wells) > 1, flow_ranges.get(name))
    ]
    rivals = side_by_side(
        [one.last.well.name for one in evidence],
        [explain(one, accuracy) for one in counted(evidence, Text("Wells examined"))],
    )
    found = Findings({well.name: well for well in wells})
    tests_first = sorted(zip(evidence, rivals, strict=True), key=lambda pair: not pair[0].last.reading.test)
    for pump, explanations in tests_first:
        _of_one_pump(found, pump, explanations, accuracy)
    found.remarks += _beside_neighbours(evidence, rivals)
    for name, well in found.wells.items():
        readings = [one.reading for one in (*own[name], *found.taken) if one.well.name == name]
        static = next((one.static_depth for one in reversed(readings) if one.static_depth is not None), None)
        found.wells[name], fallen = _at_its_level(well, static, accuracy)
        found.faults += fallen
    order = {name: at for at, well in enumerate(wells) for name in (well.name, *well.pump_names)}
    found.faults.sort(key=lambda one: order[one.name])
    return found


def _levelled(own: Sequence[Measurement]) -> list[Measurement]:
    """A static level that stands in one reading of a well serves for its others."""
    depths = [one.reading.static_depth for one in own if one.reading.static_depth is not None]
    if not depths:
        return list(own)
    return [one.but(static_depth=depths[-1]) if one.reading.static_depth is None else one for one in own]
