"""The diagnosis of each well's screen and pumps: the faults, the open questions, and the well as found.

`examine` gathers the evidence on each pump, and has `explaining` fit the competing explanations to it. The adopted
explanation corrects the measurements, for instance for a meter that reads low, and its defects become faults. Where the
plausible explanations disagree on a part, a fault in that part is only possible, and a question names the measurement
that would decide. Finally the well and its pumps are adjusted to agree with the corrected measurements.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from wellmath.field.elements import Well, WellPump
from wellmath.language import phrase
from wellmath.progress import counted
from wellmath.studies.energy_audit.diagnosis import as_found
from wellmath.studies.energy_audit.diagnosis.causes import (
    Confounder,
    Defect,
    OtherPump,
    StaticBesideNeighbours,
    rated_frequency,
    ratios_in_words,
)
from wellmath.studies.energy_audit.diagnosis.explaining import (
    CompetingExplanations,
    Explanation,
    explain,
    with_prior_penalties,
)
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed, in_order, observe
from wellmath.studies.energy_audit.diagnosis.well_model import Evidence, lowering_by_neighbours
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.text import Text, first_few, joined

# A water table that has fallen by this much, in m, is a finding.
MIN_REPORTED_FALL = 1.5
# The uncertainty of a flow that was estimated, as a share of it.
ESTIMATED_FLOW_ACCURACY = 0.1


@dataclass(frozen=True)
class Examined:
    """One measurement after the diagnosis.

    Attributes
    ----------
    measurement : Measurement
        The measurement as the adopted explanation corrects it.
    corrected : Observed
        What the corrected measurement gives. The field as found rests on this.
    reported : Observed
        The same, but with the meter and the speed as they were read. The results show this.
    """

    measurement: Measurement
    corrected: Observed
    reported: Observed


@dataclass
class WellFindings:
    """The diagnosis of all the wells.

    Attributes
    ----------
    wells : dict of str to Well
        Each well as found, by name.
    examined : list of Examined
        The measurements that were used. Of those with a flow, a well's measurement in service comes last.
    faults : list of Fault
        The faults of the well screens, pumps and risers and the falls of the water table, in the order of the wells.
    questions : list of Question
        What must be measured before the possible faults are repaired.
    remarks : list of Text
        Warnings about the readings.
    flow_uncertainty : dict of str to float
        How far each well's true flow may be from the corrected flow, m³/s, beyond the meter's stated accuracy.
    """

    wells: dict[str, Well] = field(default_factory=dict)
    examined: list[Examined] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    flow_uncertainty: dict[str, float] = field(default_factory=dict)

    @property
    def pumping(self) -> dict[str, Examined]:
        """The last measurement with a flow of each well that has one, by the well's name."""
        return {item.measurement.well.name: item for item in self.examined if item.measurement.flow}


def examine(
    wells: Sequence[Well],
    measurements: Sequence[Measurement],
    accuracy: Accuracy,
    flow_ranges: Mapping[str, tuple[float, float]],
) -> WellFindings:
    """Diagnose the screen and the pumps of every well from its own measurements.

    Parameters
    ----------
    wells : sequence of Well
        The wells as built.
    measurements : sequence of Measurement
        The measurements of all the wells, without values that contradict physics.
    accuracy : Accuracy
        The accuracies of the instruments and of the data as built.
    flow_ranges : mapping of str to tuple of float
        For the wells that a station's meter checks, the lowest and highest true flow over the flow read.

    Returns
    -------
    WellFindings
        The faults, the questions and the wells as found. A well with no measurement stays as built.
    """
    by_well: dict[str, list[Measurement]] = {well.name: [] for well in wells}
    for measurement in in_order(measurements):
        by_well[measurement.well.name].append(measurement)
    pumps: list[Evidence] = []
    for name, of_well in by_well.items():
        pumps += _evidence_by_pump(_sharing_static_level(of_well), len(wells) > 1, flow_ranges.get(name))

    explained = [explain(evidence, accuracy) for evidence in counted(pumps, Text("Wells examined"))]
    explained = with_prior_penalties([evidence.last.well.name for evidence in pumps], explained)

    findings = WellFindings({well.name: well for well in wells})
    # A later pump of a well overrides an earlier one, so the pumps that were only tested go first.
    tests_first = sorted(zip(pumps, explained, strict=True), key=lambda pair: not pair[0].last.reading.test)
    for evidence, competing in tests_first:
        _add_pump(findings, evidence, competing, accuracy)
    findings.remarks += _remarks_on_static_levels(pumps, explained)
    for name, of_well in by_well.items():
        _add_water_table(findings, name, of_well, accuracy)
    _sort_by_well(findings.faults, wells)
    return findings


def _sort_by_well(faults: list[Fault], wells: Sequence[Well]) -> None:
    position = {}
    for index, well in enumerate(wells):
        for name in (well.name, *well.pump_names):
            position[name] = index
    faults.sort(key=lambda fault: position[fault.name])


def _add_pump(findings: WellFindings, evidence: Evidence, competing: CompetingExplanations, accuracy: Accuracy) -> None:
    """Add all that follows from one pump's explanations to `findings`."""
    adopted = competing.adopted
    name = evidence.last.well.name
    examined = [_examined(measurement, adopted, accuracy) for measurement in evidence.measurements]
    observations = [item.corrected for item in examined]
    findings.examined += examined
    findings.remarks += _remarks_on_pump(adopted, examined[-1].measurement, observations)

    question = _question(competing, evidence.last, examined[-1].reported)
    if question:
        findings.questions.append(question)
    if observations[-1].clogging is not None:
        # Of a well with several pumps, the last one read speaks for the well screen.
        findings.faults = [fault for fault in findings.faults if (fault.part, fault.name) != ("filter", name)]
    findings.faults += _faults(competing, observations, question)

    findings.flow_uncertainty[name] = _flow_uncertainty(evidence.last, competing)
    findings.wells[name] = _well_as_found(findings.wells[name], examined, _defects(adopted, competing))


# The evidence, and its correction


def _last_static_depth(measurements: Sequence[Measurement]) -> float | None:
    """Return the last static depth that was read in these measurements, m."""
    for measurement in reversed(measurements):
        if measurement.reading.static_depth is not None:
            return measurement.reading.static_depth
    return None


def _sharing_static_level(measurements: Sequence[Measurement]) -> list[Measurement]:
    """Copy a well's last static level into those of its measurements that have none."""
    static_depth = _last_static_depth(measurements)
    completed = []
    for measurement in measurements:
        if measurement.reading.static_depth is None and static_depth is not None:
            measurement = measurement.but(static_depth=static_depth)
        completed.append(measurement)
    return completed


def _evidence_by_pump(
    measurements: Sequence[Measurement], has_neighbours: bool, flow_range: tuple[float, float] | None
) -> Iterator[Evidence]:
    """Group one well's measurements by pump, for each pump that was read with water flowing."""
    pump_indices = dict.fromkeys(measurement.pump_index for measurement in measurements if measurement.flow)
    for pump_index in pump_indices:
        usable = [
            measurement
            for measurement in measurements
            if measurement.pump_index == pump_index and (measurement.flow or measurement.head_is_comparable)
        ]
        metered = [measurement for measurement in usable if measurement.metered]
        # A measurement whose flow is an estimate counts only if no flow was metered, and then alone.
        if any(measurement.flow for measurement in metered):
            evidence = Evidence(metered, has_neighbours)
        else:
            evidence = Evidence(usable[-1:], has_neighbours)
        yield replace(evidence, flow_range=flow_range) if flow_range else evidence


def _corrected(measurement: Measurement, hidden: Mapping[str, float], correct_instruments: bool) -> Measurement:
    """Correct a measurement's static level and estimated flow, and if so asked its metered flow and its speed."""
    if correct_instruments or not measurement.metered:
        measurement = replace(measurement, flow=measurement.flow * hidden["flow"])
    if correct_instruments and measurement.pump and hidden["speed"] != 1:
        measurement = measurement.but(frequency=measurement.speed * hidden["speed"] * rated_frequency(measurement))

    depth_read = measurement.reading.static_depth
    if depth_read is not None and hidden["neighbours"]:
        lowering = hidden["neighbours"] * float(lowering_by_neighbours(measurement, measurement.flow))
        return measurement.but(static_depth=depth_read - lowering)
    if depth_read is None and measurement.static_depth is not None and hidden["level"]:
        return measurement.but(static_depth=measurement.static_depth + hidden["level"])
    return measurement


def _examined(measurement: Measurement, adopted: Explanation, accuracy: Accuracy) -> Examined:
    corrected = _corrected(measurement, adopted.hidden, correct_instruments=True)
    observed = observe(corrected, accuracy)
    if not adopted.distrusts_instrument:
        return Examined(corrected, observed, reported=observed)
    as_read = _corrected(measurement, adopted.hidden, correct_instruments=False)
    return Examined(corrected, observed, reported=observe(as_read, accuracy))


def _flow_uncertainty(measurement: Measurement, competing: CompetingExplanations) -> float:
    """Return the spread of the flow among the plausible explanations, m³/s, or a fixed share of an estimated flow."""
    if not measurement.metered:
        return measurement.flow * ESTIMATED_FLOW_ACCURACY
    factors = [explanation.hidden["flow"] for explanation in competing.plausible]
    return measurement.flow * (max(factors) - min(factors))


# Faults, questions and remarks


def _defects(explanation: Explanation, competing: CompetingExplanations) -> list[Defect]:
    """Return an explanation's defects, in the order of `CAUSES`."""
    return [cause for cause in competing.applicable if cause in explanation.causes and isinstance(cause, Defect)]


def _defect_of(part: str, explanation: Explanation, competing: CompetingExplanations) -> Defect:
    """Return the first defect for which an explanation blames a part."""
    return next(defect for defect in _defects(explanation, competing) if defect.part == part)


def _faults(
    competing: CompetingExplanations, observations: Sequence[Observed], question: Question | None
) -> Iterator[Fault]:
    """Yield a fault for each part that the adopted explanation blames, marked as confirmed or as possible."""
    for part in sorted(competing.adopted.parts):
        fault = _defect_of(part, competing.adopted, competing).fault(observations)
        if question and part not in competing.confirmed_parts:
            fault = replace(fault, firm=False, doubt=question.doubt)
        yield fault


def _question(competing: CompetingExplanations, measurement: Measurement, observed: Observed) -> Question | None:
    """Ask for a measurement if the plausible explanations disagree on a part, or the best distrusts an instrument."""
    distrusts_instrument = competing.adopted.distrusts_instrument
    contenders = list(competing.plausible)
    if distrusts_instrument:
        contenders.append(competing.at_face_value)
    blamed_parts = set[str]().union(*(explanation.parts for explanation in contenders))
    disputed_parts = blamed_parts - competing.confirmed_parts
    if not (disputed_parts or distrusts_instrument):
        return None

    # The alternative is the best explanation that clears at least one of the disputed parts.
    if distrusts_instrument:
        alternative = competing.adopted
    else:
        alternative = next(explanation for explanation in contenders if disputed_parts - explanation.parts)
    confounders = _deciding_confounders(competing, alternative, contenders, disputed_parts - alternative.parts)
    stakes = [_stake(part, competing, contenders, measurement, observed) for part in sorted(disputed_parts)]

    if confounders:
        descriptions: list[object] = [cause.describe(alternative.hidden, measurement) for cause in confounders]
        in_words = joined(descriptions, Text(" and "))
        to_check_first = max(confounders, key=lambda cause: (cause.distrusts_instrument, cause.penalty))
        to_measure = to_check_first.deciding_measurement
    elif measurement.metered:
        in_words = Text("a fault in the other part")
        to_measure = Text("Read the head against a shut valve again.")
    else:
        in_words = Text("another flow than the one estimated")
        to_measure = Text("Measure the flow.")
    return Question(measurement.well.name, [cause.name for cause in confounders], in_words, to_measure, stakes)


def _deciding_confounders(
    competing: CompetingExplanations,
    alternative: Explanation,
    contenders: Sequence[Explanation],
    cleared_parts: set[str],
) -> list[Confounder]:
    """Return the confounders by which the alternative differs from the best contender that blames a cleared part.

    A confounder that both explanations need decides nothing, and is returned only if there is no other.
    """
    confounders = [
        cause for cause in competing.applicable if cause in alternative.causes and isinstance(cause, Confounder)
    ]
    for contender in contenders:
        if contender.parts & cleared_parts:
            distinguishing = [cause for cause in confounders if cause not in contender.causes]
            return distinguishing or confounders
    return confounders


def _stake(
    part: str,
    competing: CompetingExplanations,
    contenders: Sequence[Explanation],
    measurement: Measurement,
    observed: Observed,
) -> Stake:
    """Return what a disputed part would waste, according to the first contender that blames it."""
    blaming = next(explanation for explanation in contenders if part in explanation.parts)
    power = _defect_of(part, blaming, competing).wasted_power(blaming.hidden, measurement, observed)
    well_name = measurement.well.name
    if part == "filter":
        return Stake(part, well_name, power, well_name)
    return Stake(part, measurement.pump_name or well_name, power, well_name)


def _remarks_on_pump(adopted: Explanation, last: Measurement, observations: Sequence[Observed]) -> Iterator[Text]:
    if adopted.has(OtherPump):
        latest_ratios = next(filter(None, map(ratios_in_words, reversed(observations))))
        words = phrase("Pump {name} has {ratios} of a new one's: check its readings, its speed and which pump it is.")
        yield Text(words, name=last.pump_name, ratios=latest_ratios)
    if last.rated_curve and last.gives_pump_head and not any(observed.head_ratio for observed in observations):
        words = phrase("Pump {name} was read outside the known part of its curve, so its wear is not judged.")
        yield Text(words, name=last.pump_name)


def _remarks_on_static_levels(pumps: Sequence[Evidence], explained: Sequence[CompetingExplanations]) -> Iterator[Text]:
    names = []
    for evidence, competing in zip(pumps, explained, strict=True):
        name = evidence.last.well.name
        if competing.adopted.has(StaticBesideNeighbours) and name not in names:
            names.append(name)
    if names:
        words = phrase(
            "The static level of {names} was evidently read while the neighbours ran. Their drawdown is taken off it, "
            "and counted once."
        )
        yield Text(words, names=first_few(names, 12))


# The well as found


def _well_as_found(well: Well, examined: Sequence[Examined], defects: Sequence[Defect]) -> Well:
    """Adjust the pump that was read, and the well's drawdown, to one pump's corrected measurements."""
    pump_index = examined[-1].measurement.pump_index
    if pump_index is not None:
        well = as_found.with_pump(well, pump_index, _pump_as_found(examined, defects))

    with_drawdown = [item for item in examined if item.corrected.clogging is not None]
    if not with_drawdown:
        return well
    measurement, observed = with_drawdown[-1].measurement, with_drawdown[-1].corrected
    own_drawdown = (observed.drawdown or 0.0) - measurement.neighbour_drawdown
    adjusted = as_found.with_drawdown(measurement.well, observed.flow, own_drawdown)
    if adjusted is measurement.well:
        return well
    return well.following(adjusted.law).but(fixed_level=None)


def _pump_as_found(examined: Sequence[Examined], defects: Sequence[Defect]) -> WellPump:
    """Adjust a pump to its measurements, at its speed in service. The affinity laws bring the others to that speed."""
    last = examined[-1].measurement
    assert last.pump
    pump = last.pump
    if last.reading.frequency is not None:
        pump = pump.but(frequency=None, speed=last.speed)
    with_head = [item for item in examined if item.corrected.pump_head is not None]
    if not pump.curve or not any(item.corrected.flow for item in with_head):
        return pump
    for defect in defects:
        adjusted = defect.pump_as_found(pump, [item.corrected for item in with_head])
        if adjusted is not None:
            return adjusted

    heads, efficiencies = [], []
    for item in with_head:
        observed = item.corrected
        speed_ratio = last.speed / item.measurement.speed
        flow = speed_ratio * observed.flow
        heads.append((flow, speed_ratio**2 * (observed.pump_head or 0.0)))
        if observed.overall_efficiency:
            efficiencies.append((flow, observed.overall_efficiency))
    return as_found.with_efficiencies(as_found.with_heads(pump, heads), efficiencies)


def _add_water_table(findings: WellFindings, name: str, as_read: Sequence[Measurement], accuracy: Accuracy) -> None:
    """Give a well as found its static level, corrected if possible, and report a fall of the water table."""
    well = findings.wells[name]
    corrected = [item.measurement for item in findings.examined if item.measurement.well.name == name]
    static_depth = _last_static_depth([*as_read, *corrected])
    if static_depth is None or well.depth_to_water is None:
        return
    fall = static_depth - well.depth_to_water
    # A limit on the drawdown counts from the level as built, so it shrinks as the water table falls.
    max_drawdown = None if well.max_drawdown is None else max(well.max_drawdown - fall, 0.0)
    findings.wells[name] = well.but(static_depth=static_depth, static_level=None, max_drawdown=max_drawdown)
    if fall >= MIN_REPORTED_FALL:
        evidence = Text("has fallen by {head}", head=plus_minus(fall, accuracy.level, "m"))
        findings.faults.append(Fault("water-table", name, fall, accuracy.level, evidence))
