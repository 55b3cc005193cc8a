"""The diagnosis of a whole field: what its readings confirm or leave open, and the field as found.

The wells and the pipes are diagnosed one after the other. A well's own readings judge its screen and its pump without
the network. With the wells' flows then known, the gauges judge the pipes without the pumps' curves.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.field.elements import Well, WellPump
from wellmath.field.inputs import WellField
from wellmath.field.model import build_model
from wellmath.field.state import field_of, solver_pump
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.pipes import resistance_of
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis import as_found, days, mains, meters, pipes, preparing, readings, wells
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.mains import PipeName
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.text import Amount, Text


class Diagnosis:
    """The faults of a field and the field as found, worked out from a survey on construction.

    Parameters
    ----------
    audit : EnergyAudit
        The inputs, with the readings, gauges and meters.
    field : WellField
        The field as built.

    Attributes
    ----------
    built : WellField
        The field as built, with the test flows that the audit's history adds.
    found : WellField
        The field as found, with the pumps that ran on the last day.
    unswitched : WellField
        The field as found, with the pumps marked as running that the field as built marks.
    faults : list of Fault
        The confirmed and the possible faults.
    questions : list of Question
        What must be measured before the possible faults are repaired.
    left_out : list of Text
        The readings that were not used, and why.
    remarks : list of Text
        Other warnings about the readings.
    observed : list of Observed
        What each reading that was used gives, with the meter and the speed as read.
    wells : dict of str to Observed
        Of those, the one that stands for each pumping well.
    corrected : dict of str to Observed
        The same, but corrected for a wrong meter or speed if the adopted explanation has one.
    in_service : dict of str to Measurement
        Each well's latest measurement in normal service, corrected likewise.
    calibrated : list of str
        The wells whose pump was fitted to the flow, or whose flow was estimated. Their flows agree by construction.
    days : list of Day
        The days of the survey.
    mains : Mains
        The calibration of the lines and mains.
    """

    def __init__(self, audit: EnergyAudit, field: WellField) -> None:
        self.audit = audit
        self.accuracy = audit.accuracy
        self.built = field.but(wells=[preparing.with_test_flow(well, audit.history) for well in field.wells])
        self.left_out: list[Text] = []
        self.calibrated: list[str] = []
        self._gauges = days.of_last_survey(audit.gauges)
        self._meters = days.of_last_survey(audit.meters)

        # The readings.
        measurements = preparing.measurements_of(audit, self.built.wells, self.left_out)
        measurements = self._with_neighbours(measurements)
        measurements = self._without_contradictions(measurements)

        # The wells and their pumps.
        flow_ranges = meters.flow_ranges(self.built, self._split_into_days(measurements), self.accuracy)
        findings = wells.examine(self.built.wells, measurements, self.accuracy, flow_ranges)
        self.faults = findings.faults
        self.questions = findings.questions
        self.remarks = findings.remarks
        self.observed = [item.reported for item in findings.examined]
        self.wells = {name: item.reported for name, item in findings.pumping.items()}
        self.corrected = {name: item.corrected for name, item in findings.pumping.items()}
        idle = [measurement for measurement in measurements if not measurement.flow]
        pumping = [item.measurement for item in findings.examined if item.measurement.flow]
        self.in_service = _latest_in_service(pumping)

        # The lines and mains.
        self.days = self._split_into_days([*idle, *pumping])
        field = self.built.but(wells=list(findings.wells.values()))
        flow_uncertainty = self._widened_by_leak(findings.flow_uncertainty)
        self.mains = mains.calibrate_mains(field, self.days, flow_uncertainty, self.accuracy)
        self._link_of = {pipe_name: link for link, pipe_name in self.mains.pipe_names.items()}
        self._judge_station_meters()
        self.questions += pipes.questions_on_unknown_days(self.mains, self.days, self.corrected)

        self.unswitched = self._assemble(field)
        self.found = self.days[-1].state_of(self.unswitched)

    def flow_in(self, part: str, name: str) -> float:
        """Return the flow, m³/s, at which the excess loss of a "line" or a "main" is stated: its greatest."""
        return float(self.mains.calibration.flows[self._link_of[PipeName(part, name)]])

    def _split_into_days(self, measurements: Sequence[Measurement]) -> list[Day]:
        same_pumps = bool(self.audit.same_pumps)
        return days.split_into_days(measurements, self._gauges, self._meters, len(self.built.wells), same_pumps)

    def _well_flows(self, day: Day) -> np.ndarray:
        """Return every well's flow on a day, m³/s: as metered, or else as the field as built would give."""
        flows = Network(field_of(day.state_of(self.built))).solve().well_flow[:, 0].tolist()
        for index, well in enumerate(self.built.wells):
            measurement = day.wells.get(well.name)
            if measurement and measurement.metered:
                flows[index] = measurement.flow
        return np.array(flows)

    def _with_neighbours(self, measurements: list[Measurement]) -> list[Measurement]:
        """Fill in the neighbours' drawdown on each measurement's day, and estimate unread flows from the network."""
        coupling = build_model(self.built).coupling()
        if coupling is None and all(measurement.metered for measurement in measurements):
            return measurements
        names = [well.name for well in self.built.wells]
        survey_days = self._split_into_days(measurements)
        flows_by_day = [self._well_flows(day) for day in survey_days]

        completed = []
        for measurement in measurements:
            index = names.index(measurement.well.name)
            flows = flows_by_day[days.index_of_day(survey_days, measurement.reading.date)]
            if coupling is not None:
                drawdown = float(coupling.reshape(len(names), -1)[index] @ flows)
                measurement = replace(measurement, neighbour_drawdown=drawdown)
            if not measurement.metered and flows[index]:
                measurement = replace(measurement, flow=float(flows[index]))
            completed.append(measurement)
        return completed

    def _without_contradictions(self, measurements: list[Measurement]) -> list[Measurement]:
        """Leave out what contradicts physics, within one reading or between the gauges of a day."""
        measurements = [
            preparing.without_contradictions(measurement, self.accuracy, self.left_out) for measurement in measurements
        ]
        for day in self._split_into_days(measurements):
            impossible = mains.impossible_gauges(self.built, day, self.accuracy)
            self.left_out += impossible.values()
            for index, measurement in enumerate(measurements):
                name = measurement.well.name
                if mains.WELLHEAD + name in impossible and day.wells[name] is measurement:
                    measurements[index] = measurement.but(pressure=None, line_pressure=None)
            self._gauges = [gauge for gauge in self._gauges if not (gauge.node in impossible and gauge in day.gauges)]
        return measurements

    def _widened_by_leak(self, flow_uncertainty: Mapping[str, float]) -> dict[str, float]:
        """Spread a leak over the uncertainties of all the wells' flows, since nobody knows where the leak is."""
        leak = 0.0
        for day in self.days:
            balance = meters.balance(self.built, day, self.accuracy)
            if balance and -balance.surplus > balance.accuracy:
                leak = max(leak, -balance.surplus)
        widened = {}
        for name, uncertainty in flow_uncertainty.items():
            widened[name] = math.hypot(uncertainty, leak / math.sqrt(len(flow_uncertainty)))
        return widened

    def _mean(self, key: str) -> float | None:
        """Return the mean of a field of `Observed` over the wells that have it."""
        values = [getattr(observed, key) for observed in self.corrected.values()]
        known = [value for value in values if value is not None]
        return sum(known) / len(known) if known else None

    def _judge_station_meters(self) -> None:
        """Record the latest discrepancy of each station's meter."""
        specific_energy = self._mean("specific_energy")
        latest: dict[str, meters.Discrepancy] = {}
        for day, measured, solved in zip(self.days, self.mains.measured, self.mains.calibration.days, strict=True):
            for discrepancy in meters.discrepancies(day, measured.field, solved, self.accuracy, specific_energy):
                latest[discrepancy.question.place] = discrepancy
        for discrepancy in latest.values():
            self.questions.append(discrepancy.question)
            if discrepancy.leak:
                self.faults.append(discrepancy.leak)

    def _assemble(self, field: WellField) -> WellField:
        """Put the pipes, valves and outlets as found into a field that has the wells as found, recording faults."""
        wells_as_found = []
        for well in field.wells:
            well = well.but(line=self._pipe_as_found("line", well.name, well.line))
            well = self._with_valve_as_found(well)
            wells_as_found.append(self._with_pump_fitted_to_flow(well))
        mains_as_found = [self._pipe_as_found("main", main.name, main) for main in field.pipes]
        # The outlets have their levels of the last day on which any outlet was gauged.
        with_levels = next((of_day for of_day in reversed(self.mains.fields) if of_day is not field), field)
        return with_levels.but(wells=wells_as_found, pipes=mains_as_found)

    def _pipe_as_found(self, part: str, name: str, pipe: Any) -> Any:
        """Add its excess loss to a line or a main, if it has one, and record the fault."""
        link = self._link_of.get(PipeName(part, name))
        if link is None or link not in self.mains.calibration.excess:
            return pipe
        excess = self.mains.calibration.excess[link]
        flow = self.flow_in(part, name)
        suspect = pipes.SuspectPipe(part, name, excess, pipe, flow, self.mains, self.days)
        question = pipes.question_on(suspect, self._mean("overall_efficiency"))
        self.faults.append(pipes.fault_of(suspect, question))
        if question:
            self.questions.append(question)
        return as_found.with_resistance(pipe, excess.resistance, flow)

    def _with_valve_as_found(self, well: Well) -> Well:
        """Add the loss across a well's valve to its line, and record the fault. A throttle by design is no fault."""
        measurement = self.in_service.get(well.name)
        if measurement is None:
            return well
        if mains.is_throttled(measurement, self.accuracy):
            return well.but(max_flow=measurement.flow)
        reading = measurement.reading
        if reading.pressure is None or reading.line_pressure is None:
            return well
        loss = reading.pressure - reading.line_pressure
        accuracy = math.sqrt(2) * self.accuracy.pressure
        if loss <= max(accuracy, 1e-3):
            return well
        evidence = Text("burns {head}", head=plus_minus(loss, accuracy, "m"))
        self.faults.append(Fault("valve", well.name, loss, accuracy, evidence))
        resistance = resistance_of(loss, measurement.flow)
        return well.but(line=as_found.with_resistance(well.line, resistance, measurement.flow))

    def _with_pump_fitted_to_flow(self, well: Well) -> Well:
        """Where a pump's head was not measured, scale its curve so that the well gives the metered flow."""
        measurement = self.in_service.get(well.name)
        if measurement is None:
            return well
        if not measurement.metered:
            self.calibrated.append(well.name)
            return well
        observed = self.corrected[well.name]
        if measurement.pump_index is None or observed.pump_head is not None:
            return well

        pump = well.pumps[measurement.pump_index]
        if mains.is_throttled(measurement, self.accuracy):
            head = real(solver_pump(pump).curve.head(measurement.flow))
        else:
            head = self._required_head(well, measurement)
            self._ask_if_head_is_missing(pump, measurement, head)
            pump = as_found.with_heads(pump, [(measurement.flow, head)])
            self.calibrated.append(well.name)
        pump = self._with_efficiency_from_power(pump, measurement, head)
        return as_found.with_pump(well, measurement.pump_index, pump)

    def _required_head(self, well: Well, measurement: Measurement) -> float:
        """Return the head, m, that lifts the measured flow from the well as found into the calibrated mains."""
        flow = measurement.flow
        pumping_level = well.level - well.own_drawdown(flow, well.interference) - measurement.neighbour_drawdown
        losses = measurement.riser.loss(flow) + self.built.conduit(well.line).loss(flow)
        solved = self.mains.calibration.days[days.index_of_day(self.days, measurement.reading.date)]
        return real(solved.heads[well.node] + losses - pumping_level)

    def _ask_if_head_is_missing(self, pump: WellPump, measurement: Measurement, required_head: float) -> None:
        """Record a question if the pump's curve exceeds the required head by over three standard deviations."""
        curve = solver_pump(pump).curve
        head = real(curve.head(measurement.flow))
        from_flow_error = real(curve.head(measurement.flow * (1 + self.accuracy.flow))) - head
        accuracy = math.hypot(self.accuracy.catalogue * head, self.accuracy.pressure, from_flow_error)
        if head - required_head > 1.5 * accuracy:
            observed = self.corrected[measurement.well.name]
            self.questions.append(_question_on_missing_head(measurement, observed, head - required_head))

    def _with_efficiency_from_power(self, pump: WellPump, measurement: Measurement, head: float) -> WellPump:
        """Fit a pump's efficiency to the power read at this head, or leave out a power that is too low for it."""
        name = measurement.well.name
        observed = self.corrected[name]
        if not observed.power:
            return pump
        hydraulic_power = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=measurement.flow, H=head)
        if 0 < hydraulic_power < observed.power:
            return as_found.with_efficiencies(pump, [(measurement.flow, hydraulic_power / observed.power)])
        why = Text("the power could not lift this flow, and is left out")
        self.left_out.append(preparing.note_on(measurement.reading, why))
        self.wells[name] = self.corrected[name] = replace(observed, power=None, specific_energy=None)
        return pump


def _latest_in_service(measurements: Sequence[Measurement]) -> dict[str, Measurement]:
    """Return each well's latest measurement that is not a test."""
    in_order = readings.in_order(measurements)
    return {measurement.well.name: measurement for measurement in in_order if not measurement.reading.test}


def _question_on_missing_head(measurement: Measurement, observed: Observed, head: float) -> Question:
    """Ask for the readings that would say why a well gives too little. `head` is what is unaccounted for, m."""
    name = measurement.well.name
    lacks_level = measurement.reading.dynamic_depth is None
    lacks_pressure = measurement.reading.pressure is None
    stakes = [Stake("pump", measurement.pump_name or name, readings.power_for(head, observed), name)]
    if lacks_level:
        stakes.append(Stake("filter", name, None, instead=True))
    if lacks_pressure:
        stakes.append(Stake("line", name, None, instead=True))

    if lacks_level and not lacks_pressure:
        to_measure = Text("Read the pumping level.")
    elif lacks_pressure and not lacks_level:
        to_measure = Text("Read the pressure at the wellhead.")
    else:
        to_measure = Text("Read the pumping level and the pressure at the wellhead.")
    words = phrase("{head} lost anywhere else in this well, a low meter or a reduced speed")
    return Question(name, ["not read"], Text(words, head=Amount(head, "m", 2)), to_measure, stakes)
