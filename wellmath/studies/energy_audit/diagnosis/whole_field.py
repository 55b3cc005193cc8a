"""The field as found, and what its readings prove or leave open."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, solver_pump
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.pipes import resistance_of
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis import as_found, days, mains, meters, pipes, readings, wells
from wellmath.studies.energy_audit.diagnosis.calibration import Solved
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.text import Amount, Text


class Diagnosis:
    """`built` is the field as built, and `found` as it ran on the last day. `working` has each well's latest reading in
    service and `wells` what that gives. `calibrated` names the wells whose pump was fitted to the flow, or the flow to
    it."""

    def __init__(self, audit: EnergyAudit, field: WellField) -> None:
        self.audit, self.accuracy = audit, audit.accuracy
        self.built = field.but(wells=[readings.with_test_flow(well, audit.history) for well in field.wells])
        self.left_out: list[Text] = []
        self.calibrated: list[str] = []
        self.gauges, self.meters = days.recent(audit.gauges), days.recent(audit.meters)

        taken = self._possible(self._in_their_setting(readings.taken(audit, self.built.wells, self.left_out)))
        ranges = meters.flow_ranges(self.built, self._days(taken), self.accuracy)
        found = wells.examine(self.built.wells, taken, self.accuracy, ranges)
        self.faults, self.questions, self.remarks = found.faults, found.questions, found.remarks
        self.observed = found.shown
        service = [at for at, one in enumerate(found.taken) if one.flow]
        self.wells = {found.taken[at].well.name: found.shown[at] for at in service}
        self.seen = {found.taken[at].well.name: found.seen[at] for at in service}
        self.working = {one.well.name: one for one in wells.in_order(found.taken) if one.flow and not one.reading.test}

        self.days = self._days([*(one for one in taken if not one.flow), *(one for one in found.taken if one.flow)])
        field = self.built.but(wells=list(found.wells.values()))
        self.mains = mains.fitted(field, self.days, self._with_leak(found.unsure), self.accuracy)
        self._links = {part: at for at, part in self.mains.parts.items()}
        self._stations()
        self.questions += pipes.unjudged(self.mains, self.days, self.seen)
        levelled = next((one for one in reversed(self.mains.fields) if one is not field), field)
        self.unswitched = levelled.but(
            wells=[
                self._closed(self._valve(well.but(line=self._pipe("line", well.name, well.line))))
                for well in field.wells
            ],
            pipes=[self._pipe("main", one.name, one) for one in field.pipes],
        )
        self.found = self.days[-1].state_of(self.unswitched)

    def _days(self, taken: Sequence[Measurement]) -> list[Day]:
        return days.days(taken, self.gauges, self.meters, len(self.built.wells), bool(self.audit.same_pumps))

    def _in_their_setting(self, taken: list[Measurement]) -> list[Measurement]:
        """With the neighbours' drawdown on each reading's day, and with the flow as built where none was read."""
        coupling, names = self.built.coupling(), [well.name for well in self.built.wells]
        if coupling is None and all(one.metered for one in taken):
            return taken
        every, flows = self._days(taken), {}
        for day in every:
            solved = Network(field_of(day.state_of(self.built))).solve().well_flow[:, 0].tolist()
            read = {name: one.flow for name, one in day.wells.items() if one.metered}
            flows[id(day)] = np.array([read.get(name, flow) for name, flow in zip(names, solved, strict=True)])
        placed = []
        for one in taken:
            at, then = names.index(one.well.name), flows[id(days.day_with(every, one.reading.date))]
            by_others = 0.0 if coupling is None else float(coupling.reshape(len(names), -1)[at] @ then)
            placed.append(
                replace(one, by_others=by_others, flow=one.flow if one.metered else float(then[at]) or one.flow)
            )
        return placed

    def _possible(self, taken: list[Measurement]) -> list[Measurement]:
        """Without what contradicts physics, in one reading or between the gauges of a day."""
        taken = [readings.believable(one, self.accuracy, self.left_out) for one in taken]
        for day in self._days(taken):
            wrong = mains.impossible_gauges(self.built, day, self.accuracy)
            self.left_out += wrong.values()
            unread = {id(one) for name, one in day.wells.items() if mains.WELLHEAD + name in wrong}
            taken = [one.but(pressure=None, line_pressure=None) if id(one) in unread else one for one in taken]
            self.gauges = [one for one in self.gauges if not (one.node in wrong and one in day.gauges)]
        return taken

    def _with_leak(self, unsure: dict[str, float]) -> dict[str, float]:
        """Nobody knows where a leak is, so the flow in every pipe is in doubt by as much."""
        balances = [meters.surplus(self.built, day, self.accuracy) for day in self.days]
        lost = max((-gap for gap, error in filter(None, balances) if -gap > error), default=0.0)
        return {name: math.hypot(own, lost / math.sqrt(len(unsure))) for name, own in unsure.items()}

    def _usual(self, key: str) -> float | None:
        known = [value for one in self.seen.values() if (value := getattr(one, key)) is not None]
        return sum(known) / len(known) if known else None

    def _stations(self) -> None:
        latest: dict[str, tuple[Fault | None, Question]] = {}
        for day, measured, solved in zip(self.days, self.mains.measured, self.mains.fit.days, strict=True):
            inflows = {
                mains.WELLHEAD + name: self.accuracy.flow * one.flow if one.metered else meters.UNREAD * one.flow
                for name, one in day.wells.items()
            }
            compared = meters.compared(
                day, replace(measured, inflows=inflows), solved, self.accuracy, self._usual("specific_energy")
            )
            latest |= {question.place: (fault, question) for fault, question in compared}
        self.faults += [fault for fault, _ in latest.values() if fault]
        self.questions += [question for _, question in latest.values()]

    def flow_in(self, part: str, name: str) -> float:
        """Of a line or a main: the one at which its excess loss is stated."""
        return float(self.mains.fit.flows[self._links[part, name]])

    def _pipe(self, part: str, name: str, pipe: Any) -> Any:
        if not (excess := self.mains.fit.excess.get(self._links.get((part, name), -1))):
            return pipe
        flow = self.flow_in(part, name)
        loss = pipes.Loss(part, name, excess, pipe, flow, self.mains, self.days)
        fault, question = pipes.judged(loss, self._usual("overall_efficiency"))
        self.faults.append(fault)
        self.questions += [question] if question else []
        return as_found.with_resistance(pipe, excess.resistance, flow)

    def solved_with(self, taken: Measurement) -> Solved:
        """The mains on the day of this reading."""
        day = days.day_with(self.days, taken.reading.date)
        return next(solved for one, solved in zip(self.days, self.mains.fit.days, strict=True) if one is day)

    def _valve(self, well: Well) -> Well:
        """A throttle that the design has is no fault."""
        if not (taken := self.working.get(well.name)):
            return well
        if mains.is_throttled(taken, self.accuracy):
            return well.but(max_flow=taken.flow)
        before, after = taken.reading.pressure, taken.reading.line_pressure
        error = math.sqrt(2) * self.accuracy.pressure
        if before is None or after is None or before - after <= max(error, 1e-3):
            return well
        evidence = Text("burns {head}", head=plus_minus(before - after, error, "m"))
        self.faults.append(Fault("valve", well.name, before - after, error, evidence))
        return well.but(line=as_found.with_resistance(well.line, resistance_of(before - after, taken.flow), taken.flow))

    def _closed(self, well: Well) -> Well:
        """Where the head was not measured, the pump takes up whatever else is needed to give the measured flow."""
        taken, seen = self.working.get(well.name), self.seen.get(well.name)
        if taken and not taken.metered:
            self.calibrated.append(well.name)
        if not (taken and seen and taken.metered) or taken.place is None or seen.pump_head is not None:
            return well
        flow, pump = taken.flow, well.pumps[taken.place]
        head = real(solver_pump(pump).curve.head(flow))
        if not mains.is_throttled(taken, self.accuracy):
            level = well.level - well.own_drawdown(flow, well.interference) - taken.by_others
            lost = taken.riser.loss(flow) + self.built.conduit(well.line).loss(flow)
            needed = real(self.solved_with(taken).heads[well.node] + lost - level)
            shifted = real(solver_pump(pump).curve.head(flow * (1 + self.accuracy.flow)))
            if head - needed > 1.5 * math.hypot(self.accuracy.catalogue * head, self.accuracy.pressure, shifted - head):
                self.questions.append(_unexplained(taken, seen, head - needed))
            pump, head = as_found.with_heads(pump, [(flow, needed)]), needed
            self.calibrated.append(well.name)
        useful = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=head)
        if seen.power and 0 < useful < seen.power:
            pump = as_found.with_efficiencies(pump, [(flow, useful / seen.power)])
        elif seen.power:
            why = Text("the power could not lift this flow, and is left out")
            self.left_out.append(readings.left_out(taken.reading, why))
            self.wells[well.name] = self.seen[well.name] = replace(seen, power=None, specific_energy=None)
        return well.but(pumps=[pump if at == taken.place else one for at, one in enumerate(well.pumps)])


def _unexplained(taken: Measurement, seen: Observed, head: float) -> Question:
    """A well that gives too little, and lacks the readings that would say why."""
    name, reading = taken.well.name, taken.reading
    stakes = [Stake("pump", taken.name or name, wells.power_for(head, seen), name)]
    if reading.dynamic_depth is None:
        stakes.append(Stake("filter", name, None, instead=True))
    if reading.pressure is None:
        stakes.append(Stake("line", name, None, instead=True))
    lacking = {
        (True, False): Text("Read the pumping level."),
        (False, True): Text("Read the pressure at the wellhead."),
    }.get(
        (reading.dynamic_depth is None, reading.pressure is None),
        Text("Read the pumping level and the pressure at the wellhead."),
    )
    words = phrase("{head} lost anywhere else in this well, a low meter or a reduced speed")
    return Question(name, ["not read"], Text(words, head=Amount(head, "m", 2)), lacking, stakes)
