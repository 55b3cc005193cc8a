"""What each reading says of its well and pump, within the instruments' accuracy.

A `Reading` is a row of the operator's sheet. A `Measurement` is that row in its setting: the well as built, the pump
that ran, and the drawdown that the neighbours caused. `observe` derives from it the drawdown, specific capacity, pump
head and efficiency, and compares them with the well as built and with the pump's catalogue.

The accuracy of each result is found by first-order propagation of independent errors. Each input in turn is moved by a
hundredth of its accuracy, and the changes in the result are scaled back and added in quadrature. Throughout this
package an accuracy is two standard deviations.
"""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations import survey as eq
from wellmath.field.elements import Well, WellPump
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import Pipe
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.limits.parts import InstalledPump
from wellmath.limits.pump_checks import is_known
from wellmath.studies.energy_audit.survey.inputs import Accuracy, Reading

# Our own figure for a well whose power was not read, to put a size on a loss of head.
USUAL_EFFICIENCY = 0.6
# A finite difference moves a value by its accuracy divided by this.
STEPS_PER_ACCURACY = 100


@dataclass(frozen=True)
class Observed:
    """The quantities that follow from one reading. Those that the reading does not give are None.

    Attributes
    ----------
    well : str
        The well's name.
    pump : str or None
        The name of the pump that ran, if exactly one did.
    flow : float
        Flow, m³/s.
    accuracy : dict of str to float
        Two standard deviations of each quantity below that is not None, by its name and in its unit.
    drawdown : float or None
        Pumping depth less static depth, m.
    specific_capacity : float or None
        Flow over the drawdown that the well causes itself, m²/s.
    clogging : float or None
        Drawdown beyond that of the well as built at this flow, m.
    pump_head : float or None
        Head that the pump develops, m.
    head_ratio : float or None
        That head over the catalogue's at this flow and speed.
    power : float or None
        Electric power, W.
    overall_efficiency : float or None
        Wire-to-water efficiency.
    efficiency_ratio : float or None
        That efficiency over the catalogue's at this flow and speed.
    specific_energy : float or None
        Electric energy per volume pumped, J/m³.
    metered : bool
        False if the flow was not read, and is an estimate.
    """

    well: str
    pump: str | None
    flow: float
    accuracy: dict[str, float]
    drawdown: float | None = None
    specific_capacity: float | None = None
    clogging: float | None = None
    pump_head: float | None = None
    head_ratio: float | None = None
    power: float | None = None
    overall_efficiency: float | None = None
    efficiency_ratio: float | None = None
    specific_energy: float | None = None
    metered: bool = True

    def is_below(self, key: str, reference: float) -> bool:
        """Tell whether a quantity is below a reference value by more than its accuracy.

        Parameters
        ----------
        key : str
            The quantity's name, such as "head_ratio".
        reference : float
            The value to compare with, in the quantity's unit.

        Returns
        -------
        bool
            False also if the reading does not give the quantity.
        """
        value = getattr(self, key)
        return value is not None and reference - value > max(self.accuracy[key], 1e-6)


@dataclass(frozen=True)
class Measurement:
    """A reading in its setting.

    Attributes
    ----------
    reading : Reading
        The operator's values.
    well : Well
        The well as built.
    flow : float
        The flow, m³/s: as read, estimated, or corrected for an error of the meter.
    neighbour_drawdown : float
        The drawdown that the other wells caused in this well at the time, m.
    metered : bool
        False if the flow was not read.
    viscosity : float
        Kinematic viscosity of the water, m²/s.
    """

    reading: Reading
    well: Well
    flow: float
    neighbour_drawdown: float = 0.0
    metered: bool = True
    viscosity: float = water.VISCOSITY

    @cached_property
    def pump_index(self) -> int | None:
        """The index in `well.pumps` of the pump that ran. None if no pump ran, or several did."""
        indices = pumps_read(self.well, self.reading)
        return indices[0] if len(indices) == 1 else None

    @property
    def pump(self) -> WellPump | None:
        """The pump that ran, as built. None if no pump ran, or several did."""
        return None if self.pump_index is None else self.well.pumps[self.pump_index]

    @property
    def pump_name(self) -> str | None:
        """The name that the pump has in results, such as "W1" or "W1/2"."""
        return None if self.pump_index is None else self.well.pump_names[self.pump_index]

    @cached_property
    def speed(self) -> float:
        """The pump's speed over its rated speed: from the frequency read, or else as built."""
        if self.pump is None:
            return 1.0
        if self.reading.frequency is None:
            return self.pump.relative_speed
        return self.pump.but(frequency=self.reading.frequency).relative_speed

    @cached_property
    def rated_curve(self) -> AnyCurve | None:
        """The catalogue's head curve at the rated speed, if it is known."""
        return self.pump.curve.curve() if self.pump and self.pump.curve else None

    @cached_property
    def riser(self) -> Pipe:
        """The pump's riser as built. It has no segments, and no loss, if it is not given."""
        return self.pump.riser.pipe(self.viscosity) if self.pump and self.pump.riser else Pipe()

    @property
    def static_depth(self) -> float | None:
        """The depth of the static level below the wellhead, m: as read, or else as built."""
        if self.reading.static_depth is None:
            return self.well.depth_to_water
        return self.reading.static_depth

    @property
    def dynamic_depth(self) -> float | None:
        """The depth of the pumping level, m. With no flow it is the static depth, unless it was read."""
        if self.reading.dynamic_depth is None and not self.flow:
            return self.static_depth
        return self.reading.dynamic_depth

    @property
    def gives_pump_head(self) -> bool:
        """Whether one pump ran, perhaps against a shut valve, and the level and the pressure are both known."""
        pump_ran = self.pump is not None and (bool(self.flow) or self.reading.test)
        return pump_ran and self.dynamic_depth is not None and self.reading.pressure is not None

    @cached_property
    def head_is_comparable(self) -> bool:
        """Whether the pump's head was measured, at a flow for which the catalogue gives a head too."""
        curve = self.rated_curve
        if not (self.gives_pump_head and curve):
            return False
        rated_flow = self.flow / self.speed
        return bool(is_known(curve, rated_flow) and curve.head(rated_flow) > 0)

    @cached_property
    def efficiency_is_listed(self) -> bool:
        """Whether the catalogue gives the pump's efficiency at this flow and speed."""
        pump = self.pump
        if not (pump and pump.has_efficiency and self.flow and self.rated_curve):
            return False
        low, high = pump.efficiency_range(self.speed) or (0.0, math.inf)
        installed = InstalledPump(pump, self.rated_curve)
        return bool(low <= self.flow <= high and installed.power_is_known(self.flow / self.speed))

    def pump_head(self, flow: Any, dynamic_depth: Any, pressure: Any, riser_loss: Any) -> Any:
        """Compute the pump's head by Bernoulli's equation between the pumping level and the wellhead's gauge.

        Parameters
        ----------
        flow : float or ndarray
            Flow, m³/s.
        dynamic_depth : float or ndarray
            Depth of the pumping level below the wellhead, m.
        pressure : float or ndarray
            Gauge pressure at the wellhead, m of water.
        riser_loss : float or ndarray
            Head lost in the riser, m.

        Returns
        -------
        float or ndarray
            Head, m.
        """
        velocity = gauge_velocity(self.well, self.pump, flow)
        return eq.PUMP_HEAD(H_d=dynamic_depth, M=pressure, v=velocity, h_r=riser_loss)

    def catalogue_head(self, flow: Any, speed: Any) -> Any:
        """Compute the head of a new pump from its catalogue curve and the affinity laws.

        Parameters
        ----------
        flow : float or ndarray
            Flow, m³/s.
        speed : float or ndarray
            Speed over the rated speed.

        Returns
        -------
        float or ndarray
            Head, m.
        """
        assert self.rated_curve
        return basics.SIMILAR_HEAD(H_r=self.rated_curve.head(flow / speed), n=speed)

    def but(self, **changes: Any) -> "Measurement":
        """Return a copy in which these values of the reading are replaced."""
        return replace(self, reading=self.reading.but(**changes))


def pumps_read(well: Well, reading: Reading) -> list[int]:
    """Find which of a well's pumps a reading belongs to.

    Parameters
    ----------
    well : Well
        The well as built.
    reading : Reading
        A reading of that well. Its `pump` is a pump's name or, for a pump with no name, its number counted from 1.

    Returns
    -------
    list of int
        Indices in `well.pumps`: of the well's only pump, or else of the pump that the reading names, or else of all the
        pumps that are marked as running.

    Examples
    --------
    >>> pumps = [WellPump.model_construct(name="duty"), WellPump.model_construct(name="standby")]
    >>> pumps_read(Well.model_construct(name="W1", pumps=pumps), Reading(well="W1", pump="standby"))
    [1]
    """
    if len(well.pumps) == 1:
        return [0]
    if reading.pump:
        return [index for index, pump in enumerate(well.pumps) if reading.pump == (pump.name or str(index + 1))]
    return [index for index, pump in enumerate(well.pumps) if pump.running]


def gauge_velocity(well: Well, pump: WellPump | None, flow: Any) -> Any:
    """Compute the mean velocity of the water at the wellhead's pressure gauge.

    Parameters
    ----------
    well : Well
        The well.
    pump : WellPump or None
        The pump that ran.
    flow : float or ndarray
        Flow, m³/s.

    Returns
    -------
    float or ndarray
        Velocity, m/s, in the top segment of the riser, or else in the first segment of the well's line. It is 0 if
        neither pipe is given.
    """
    if pump and pump.riser:
        return pump.riser.pipe().segments[-1].velocity(flow)
    if well.line:
        return well.line.pipe().segments[0].velocity(flow)
    return 0.0


def power_of(reading: Reading) -> float | None:
    """Return the electric power of a reading, W: as read, from the energy meter or from the current; or None."""
    if reading.energy is not None:
        return real(eq.METERED_POWER(E=reading.energy, t=reading.hours))
    if reading.current is not None:
        equation = eq.THREE_PHASE_POWER if reading.phases == 3 else eq.SINGLE_PHASE_POWER
        return real(equation(U=reading.voltage, I=reading.current, k_p=reading.power_factor))
    return reading.power


def power_for(head: float, observed: Observed) -> float:
    """Return the electric power, W, that `head` metres take at the observed flow and efficiency.

    If the efficiency was not measured, `USUAL_EFFICIENCY` is assumed. A negative head takes no power.
    """
    hydraulic_power = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=observed.flow, H=max(head, 0.0))
    return float(hydraulic_power / (observed.overall_efficiency or USUAL_EFFICIENCY))


def day_of(dated: Any) -> int:
    """Return the ordinal of the date of a reading, gauge or meter. One without a date counts as the latest."""
    return (dated.date or datetime.date.max).toordinal()


def in_order(measurements: Sequence[Measurement]) -> list[Measurement]:
    """Sort measurements so that those with no flow come first, and the latest one in normal service comes last."""

    def rank(measurement: Measurement) -> tuple[bool, bool, int, float]:
        reading = measurement.reading
        return bool(measurement.flow), not reading.test, day_of(reading), measurement.flow

    return sorted(measurements, key=rank)


# Propagation of errors


@dataclass(frozen=True)
class Uncertain:
    """A value and its accuracy, which is two standard deviations in the same unit."""

    value: float
    accuracy: float


def measured_values(measurement: Measurement, accuracy: Accuracy) -> dict[str, Uncertain]:
    """Return those of "flow", "static", "dynamic", "pressure" and "power" that a measurement has."""
    reading = measurement.reading
    values = {"flow": Uncertain(measurement.flow, accuracy.flow * measurement.flow)}
    if measurement.static_depth is not None:
        values["static"] = Uncertain(measurement.static_depth, accuracy.level)
    if measurement.dynamic_depth is not None:
        values["dynamic"] = Uncertain(measurement.dynamic_depth, accuracy.level)
    if reading.pressure is not None:
        values["pressure"] = Uncertain(reading.pressure, accuracy.pressure)
    power = power_of(reading)
    if power is not None:
        relative_accuracy = accuracy.power if reading.current is None else accuracy.current
        values["power"] = Uncertain(power, relative_accuracy * power)
    return values


def as_built_factors(accuracy: Accuracy) -> dict[str, Uncertain]:
    """Return factors of 1 that carry the uncertainty of the well's, the riser's and the pump's data as built."""
    return {
        "capacity": Uncertain(1.0, accuracy.capacity),
        "friction": Uncertain(1.0, accuracy.friction),
        "catalogue head": Uncertain(1.0, accuracy.catalogue),
        "catalogue efficiency": Uncertain(1.0, accuracy.catalogue),
    }


def perturbed(inputs: Mapping[Any, Uncertain]) -> dict[Any, np.ndarray]:
    """Lay out the inputs for forward differences, so that one vectorised evaluation gives all the sensitivities.

    Each input becomes an array. Element 0 has every input at its value. In element k, only the k-th input is moved, by
    its accuracy over `STEPS_PER_ACCURACY`.
    """
    arrays = {}
    for position, (name, uncertain) in enumerate(inputs.items(), start=1):
        arrays[name] = np.full(len(inputs) + 1, uncertain.value, dtype=float)
        arrays[name][position] += uncertain.accuracy / STEPS_PER_ACCURACY
    return arrays


def _well_quantities(measurement: Measurement, inputs: Mapping[str, np.ndarray], accuracy: Accuracy) -> dict[str, Any]:
    """Compute the fields of `Observed` that describe the well, from `perturbed` inputs."""
    if not (measurement.flow and "static" in inputs and "dynamic" in inputs):
        return {}
    well = measurement.well
    drawdown = eq.MEASURED_DRAWDOWN(H_d=inputs["dynamic"], H_st=inputs["static"])
    own_drawdown = drawdown - measurement.neighbour_drawdown
    quantities = {"drawdown": drawdown}
    if well.given("specific_capacity", "step_test", "fixed_level"):
        as_built = inputs["capacity"] * well.own_drawdown(inputs["flow"], well.interference)
        quantities["clogging"] = own_drawdown - as_built
    # A drawdown within the accuracy of the two levels is no divisor.
    if own_drawdown[0] > math.sqrt(2) * accuracy.level:
        quantities["specific_capacity"] = eq.MEASURED_CAPACITY(Q=inputs["flow"], s=own_drawdown)
    return quantities


def _pump_quantities(measurement: Measurement, inputs: Mapping[str, np.ndarray]) -> dict[str, Any]:
    """Compute the fields of `Observed` that describe the pump, from `perturbed` inputs."""
    quantities = {}
    flow = inputs["flow"]
    has_power = "power" in inputs and bool(measurement.flow)
    if has_power:
        quantities["power"] = inputs["power"]
        quantities["specific_energy"] = basics.SPECIFIC_POWER(P_e=inputs["power"], Q=flow)
    if not (measurement.gives_pump_head and measurement.pump):
        return quantities

    riser_loss = inputs["friction"] * measurement.riser.loss(flow)
    head = measurement.pump_head(flow, inputs["dynamic"], inputs["pressure"], riser_loss)
    quantities["pump_head"] = head
    if measurement.head_is_comparable:
        new_head = inputs["catalogue head"] * measurement.catalogue_head(flow, measurement.speed)
        quantities["head_ratio"] = head / new_head
    if has_power and inputs["power"][0]:
        efficiency = eq.OVERALL_EFFICIENCY(rho=water.DENSITY, Q=flow, H=head, P_e=inputs["power"])
        quantities["overall_efficiency"] = efficiency
        if measurement.efficiency_is_listed:
            listed = measurement.pump.overall_efficiency(flow, measurement.speed)
            quantities["efficiency_ratio"] = efficiency / (inputs["catalogue efficiency"] * listed)
    return quantities


def observe(measurement: Measurement, accuracy: Accuracy) -> Observed:
    """Derive the drawdown, specific capacity, head and efficiency from one measurement.

    Parameters
    ----------
    measurement : Measurement
        The reading in its setting.
    accuracy : Accuracy
        The accuracies of the instruments and of the data as built. Their errors are taken to be independent.

    Returns
    -------
    Observed
        Each quantity that the measurement gives, with its accuracy.
    """
    inputs = perturbed(measured_values(measurement, accuracy) | as_built_factors(accuracy))
    quantities = _well_quantities(measurement, inputs, accuracy) | _pump_quantities(measurement, inputs)
    values, accuracies = {}, {}
    for key, evaluated in quantities.items():
        values[key] = float(evaluated[0])
        accuracies[key] = float(STEPS_PER_ACCURACY * np.linalg.norm(evaluated[1:] - evaluated[0]))
    well_name, pump_name = measurement.well.name, measurement.pump_name
    return Observed(well_name, pump_name, measurement.flow, accuracies, metered=measurement.metered, **values)
