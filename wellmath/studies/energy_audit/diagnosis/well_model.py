"""What the instruments on one well and its pump should show, given the hidden quantities of their condition.

The hidden quantities are what no instrument reads directly, such as the share of its head that a pump has kept. `SOUND`
lists them. `residuals` compares up to four things in each measurement with the well as built, changed by those
quantities: the static level, the drawdown, the pump's head and its wire-to-water efficiency. In a sound well that was
read exactly, every residual is zero.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from wellmath.equations import survey as eq
from wellmath.hydraulics import water
from wellmath.studies.energy_audit.diagnosis.readings import (
    Measurement,
    Uncertain,
    as_built_factors,
    measured_values,
    power_of,
)
from wellmath.studies.energy_audit.survey.inputs import Accuracy

# The hidden quantities, at their values in a sound well with true instruments.
SOUND = {
    "flow": 1.0,  # the true flow over the flow read or estimated
    "speed": 1.0,  # the true speed over the stated speed
    "level": 0.0,  # the fall of the water table since the well was built, m
    "neighbours": 0.0,  # the share of the neighbours' drawdown that was in the static level when it was read
    "drawdown": 1.0,  # the well's own drawdown over that as built
    "head": 1.0,  # the pump's head over the catalogue's
    "efficiency": 1.0,  # the wire-to-water efficiency over the catalogue's
    "riser": 0.0,  # the excess loss in the riser at the flow in service, m
    "slip": 1.0,  # the flow through the impellers over the flow delivered; the rest leaks back inside the pump
}
# Two standard deviations of the static level from season to season, m.
SEASONAL_ACCURACY = 1.0
# Two standard deviations of the drawdown that the neighbours cause, as a share of it.
INTERFERENCE_ACCURACY = 0.1


@dataclass(frozen=True)
class Evidence:
    """All that is known about one pump in one well.

    Attributes
    ----------
    measurements : list of Measurement
        The pump's measurements. The last one has a flow, and is the latest in normal service if there is any.
    has_neighbours : bool
        Whether the field has other wells.
    flow_range : tuple of float
        The lowest and highest true flow that a station's meter leaves possible, over the flow read.
    """

    measurements: list[Measurement]
    has_neighbours: bool = False
    flow_range: tuple[float, float] = (0.0, math.inf)

    @property
    def last(self) -> Measurement:
        """The measurement that stands for the pump in service."""
        return self.measurements[-1]

    @property
    def can_judge_well(self) -> bool:
        """Whether a drawdown was measured, and the drawdown as built is known to compare it with."""
        if not self.last.well.given("specific_capacity", "step_test"):
            return False
        return any(_gives_drawdown(measurement) for measurement in self.measurements)

    @property
    def can_judge_head(self) -> bool:
        """Whether a head that was measured with water flowing can be compared with the catalogue's."""
        return any(measurement.head_is_comparable and measurement.flow for measurement in self.measurements)

    @property
    def can_judge_efficiency(self) -> bool:
        """Whether a measured efficiency can be compared with the catalogue's."""
        return any(
            measurement.head_is_comparable and measurement.efficiency_is_listed and power_of(measurement.reading)
            for measurement in self.measurements
        )


def _gives_drawdown(measurement: Measurement) -> bool:
    return bool(measurement.flow) and measurement.static_depth is not None and measurement.dynamic_depth is not None


def uncertain_inputs(evidence: Evidence, accuracy: Accuracy) -> dict[Any, Uncertain]:
    """Return every input of `residuals` that has a random error.

    An error that all the measurements share is keyed by a name. A value of one measurement is keyed by that
    measurement's index and a name, such as `(0, "flow")`.
    """
    inputs: dict[Any, Uncertain] = {}
    inputs.update(as_built_factors(accuracy))
    inputs["interference"] = Uncertain(1.0, INTERFERENCE_ACCURACY)
    inputs["season"] = Uncertain(0.0, SEASONAL_ACCURACY)
    for index, measurement in enumerate(evidence.measurements):
        for name, uncertain in measured_values(measurement, accuracy).items():
            inputs[index, name] = uncertain
    return inputs


def lowering_by_neighbours(measurement: Measurement, flow: Any) -> Any:
    """Return how far running neighbours would lower the static level, m, for a well that pumps `flow`, m³/s.

    That is their drawdown in the aquifer, plus the part of the well's drawdown that its `interference` factor adds.
    """
    well = measurement.well
    return measurement.neighbour_drawdown + well.own_drawdown(flow, well.interference) - well.own_drawdown(flow)


def residuals(evidence: Evidence, inputs: Mapping[Any, Any], hidden: Mapping[str, Any]) -> Iterator[Any]:
    """Yield each measured level, drawdown, head and efficiency less the value that the model gives it.

    Parameters
    ----------
    evidence : Evidence
        The measurements. They decide which residuals there are.
    inputs : mapping
        A value for each key of `uncertain_inputs`.
    hidden : mapping
        A value for each key of `SOUND`. In both mappings a value may be an array, with an element for each trial.

    Yields
    ------
    float or ndarray
        A residual: in metres for a level, drawdown or head, and as a fraction for an efficiency.
    """
    for index in range(len(evidence.measurements)):
        flow = inputs[index, "flow"] * hidden["flow"]
        yield from _well_residuals(evidence, index, flow, inputs, hidden)
        yield from _pump_residuals(evidence, index, flow, inputs, hidden)


def _well_residuals(
    evidence: Evidence, index: int, flow: Any, inputs: Mapping[Any, Any], hidden: Mapping[str, Any]
) -> Iterator[Any]:
    """Yield the residuals of the static level and of the drawdown in one measurement."""
    measurement = evidence.measurements[index]
    well = measurement.well
    if measurement.static_depth is None:
        return
    depth_as_built = measurement.static_depth if well.depth_to_water is None else well.depth_to_water
    static_depth = depth_as_built + hidden["level"] + inputs["season"]
    # One static level serves all the measurements of a well, so it is counted once.
    if measurement.reading.static_depth is not None and measurement is evidence.last:
        lowering = hidden["neighbours"] * inputs["interference"] * lowering_by_neighbours(measurement, flow)
        yield inputs[index, "static"] - static_depth - lowering
    if _gives_drawdown(measurement) and evidence.can_judge_well:
        drawdown = eq.MEASURED_DRAWDOWN(H_d=inputs[index, "dynamic"], H_st=static_depth)
        own_drawdown = hidden["drawdown"] * inputs["capacity"] * well.own_drawdown(flow, well.interference)
        yield drawdown - own_drawdown - inputs["interference"] * measurement.neighbour_drawdown


def _pump_residuals(
    evidence: Evidence, index: int, flow: Any, inputs: Mapping[Any, Any], hidden: Mapping[str, Any]
) -> Iterator[Any]:
    """Yield the residuals of the pump's head and of its efficiency in one measurement."""
    measurement = evidence.measurements[index]
    if not (measurement.head_is_comparable and measurement.pump):
        return
    speed = measurement.speed * hidden["speed"]
    impeller_flow = flow * hidden["slip"]
    excess_loss = hidden["riser"] * (measurement.flow / evidence.last.flow) ** 2
    riser_loss = inputs["friction"] * measurement.riser.loss(flow) + excess_loss
    head = measurement.pump_head(flow, inputs[index, "dynamic"], inputs[index, "pressure"], riser_loss)
    yield head - hidden["head"] * inputs["catalogue head"] * measurement.catalogue_head(impeller_flow, speed)
    if (index, "power") in inputs and measurement.efficiency_is_listed:
        efficiency = eq.OVERALL_EFFICIENCY(rho=water.DENSITY, Q=flow, H=head, P_e=inputs[index, "power"])
        listed = measurement.pump.overall_efficiency(impeller_flow, speed)
        yield efficiency - hidden["efficiency"] * inputs["catalogue efficiency"] * listed
