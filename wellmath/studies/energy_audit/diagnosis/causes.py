"""Everything that can make a well's readings differ from those of the well as built.

A cause lets some of the hidden quantities in `well_model.SOUND` leave their sound values, each within a range.
`explaining` then finds which causes the readings need. A cause's penalty is the misfit, in χ², that it must remove to
be believed, so a rarer cause has a higher penalty. The ranges and the penalties are our own.

There are two kinds of cause. A `Defect` is damage to a part, which costs money to repair. A `Confounder` needs no
repair, but can be mistaken for a defect: a wrong instrument, an unstated speed, or a gap in the data as built.

How to add a cause
------------------
1. Subclass `Confounder` or `Defect`, and give it a `name`, a `penalty` and its `ranges`. A confounder also needs a
   `description` (or `describe`, if the words quote a fitted value) and a `deciding_measurement`. A defect needs its
   `part`, `fault` and `wasted_power`; and `pump_as_found`, if the loss is not in the pump's own curves.
2. Put an instance into `CAUSES`.
3. Run `make catalogue` and translate the new wording. Then run `python -m benchmarks.degraded`, which shows whether
   the known faults are still found: every new cause competes with them.

>>> class ReverseRotation(Confounder):
...     name = "rotation"
...     penalty = 7
...     description = Text("a pump that runs backwards")
...     deciding_measurement = Text("Swap two phases, and read the pressure again.")
...
...     def ranges(self, evidence):
...         return {"head": (0.4, 0.7), "efficiency": (0.3, 0.7)} if evidence.can_judge_head else {}

The fit, the questions and the report need no other change, and a confounder needs none at all unless it is a new
physical effect. Two things lie outside a cause:

- An effect that no hidden quantity describes, such as water lost between the pump and the meter, needs an entry in
  `well_model.SOUND` and a term in `well_model.residuals`.
- The repair of a defect is in `planning.repairs`, and is chosen by the part. It puts that part back as built, so it
  saves energy only if the field as found has the loss in the same part. A part other than the well screen, the pump or
  the riser needs a repair there, and a label in `findings.PARTS`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from wellmath.field.elements import WellPump
from wellmath.hydraulics.pipes import resistance_of
from wellmath.language import phrase
from wellmath.limits.parts import InstalledPump
from wellmath.studies.energy_audit.diagnosis import as_found
from wellmath.studies.energy_audit.diagnosis.findings import Fault, plus_minus
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed, power_for, power_of
from wellmath.studies.energy_audit.diagnosis.well_model import Evidence
from wellmath.text import Amount, Text

# The lowest and the highest value of some hidden quantities, by their names in `well_model.SOUND`.
Ranges = dict[str, tuple[float, float]]
# At the flow in service, no less of a sound well's drawdown than this share is linear.
MIN_WELL_EFFICIENCY = 0.4
# The largest factor that well loss may put on the drawdown, where the flow of the well's test is not given.
MAX_WELL_LOSS = 1.6


class Cause(ABC):
    """A reason why a pump's readings may differ from those of the well as built.

    Attributes
    ----------
    name : str
        Identifies the cause. A confounder's name appears in the results, in `Question.causes`.
    penalty : float
        What the cause adds to the score of an explanation, in χ².
    distrusts_instrument : bool
        The cause says that the flow or the speed is not what the file states. A measurement is then asked for even if
        the cause is by far the best explanation.
    field_wide : bool
        The cause should show in the other wells too, and gets a prior penalty if it does not.
    compounds : bool
        The cause may share a hidden quantity with another cause that compounds, and their ranges then multiply. Any
        other two causes that share a quantity are never fitted together.
    """

    name: str
    penalty: float
    distrusts_instrument = False
    field_wide = False
    compounds = False

    @abstractmethod
    def ranges(self, evidence: Evidence) -> Ranges:
        """Return the range of each hidden quantity that the cause frees, or nothing if the cause cannot apply."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"


class Defect(Cause):
    """Damage to a part, which costs money to repair.

    Attributes
    ----------
    part : str
        A key of `findings.PARTS`.
    """

    part: str

    @abstractmethod
    def fault(self, observations: Sequence[Observed]) -> Fault:
        """Return the fault to report, from what each of the pump's measurements gives."""

    @abstractmethod
    def wasted_power(self, hidden: Mapping[str, float], measurement: Measurement, observed: Observed) -> float | None:
        """Return the electric power, W, that the defect would waste in service, given the fitted hidden quantities."""

    def pump_as_found(self, pump: WellPump, observations: Sequence[Observed]) -> WellPump | None:
        """Return the pump with this defect built in, or None to have its curves scaled to the measurements."""
        return None


class Confounder(Cause):
    """A cause that needs no repair, but can be mistaken for a defect.

    Attributes
    ----------
    description : Text
        Completes the sentence "The same readings would come from …".
    deciding_measurement : Text
        Tells the operator how to confirm the cause or rule it out.
    """

    description: Text
    deciding_measurement: Text

    def describe(self, hidden: Mapping[str, float], measurement: Measurement) -> Text:
        """Return the description. Override this to quote the fitted hidden quantities in it."""
        return self.description


def rated_frequency(measurement: Measurement) -> float:
    """Return the rated frequency of the pump that was read, Hz, or 50 Hz if it is not given."""
    if measurement.pump and measurement.pump.rated_frequency:
        return measurement.pump.rated_frequency
    return 50.0


def ratios_in_words(observed: Observed) -> list[Text]:
    """Word the pump's head and efficiency as shares of the catalogue's, as far as they are known."""
    wordings = {"head_ratio": phrase("a head of {ratio}"), "efficiency_ratio": phrase("an efficiency of {ratio}")}
    ratios = []
    for key, words in wordings.items():
        ratio = getattr(observed, key)
        if ratio is not None:
            ratios.append(Text(words, ratio=plus_minus(ratio, observed.accuracy[key], "%")))
    return ratios


def _head_deficit(observed: Observed) -> tuple[float, float]:
    """Return the catalogue's head less the measured head, and the accuracy of that difference, both in m."""
    head = observed.pump_head or 0.0
    catalogue_head = head / (observed.head_ratio or 1.0)
    return catalogue_head - head, observed.accuracy["head_ratio"] * catalogue_head


def _last_with(key: str, observations: Sequence[Observed]) -> Observed:
    """Find the last observation with a flow that gives this quantity.

    It need not be the last of all: a pump tested at several flows may be outside its catalogue at some of them.
    """
    return next(observed for observed in reversed(observations) if observed.flow and getattr(observed, key) is not None)


# Defects


class Clogging(Defect):
    """A clogged well screen: the well draws down more than as built."""

    name = "clogging"
    penalty = 4
    part = "filter"

    def ranges(self, evidence: Evidence) -> Ranges:
        return {"drawdown": (1.0, 50.0)} if evidence.can_judge_well else {}

    def fault(self, observations: Sequence[Observed]) -> Fault:
        observed = _last_with("clogging", observations)
        head, accuracy = observed.clogging or 0.0, observed.accuracy["clogging"]
        finding = Text("draws down {head} more than as built", head=plus_minus(head, accuracy, "m"))
        return Fault(self.part, observed.well, head, accuracy, finding)

    def wasted_power(self, hidden: Mapping[str, float], measurement: Measurement, observed: Observed) -> float:
        well = measurement.well
        drawdown_as_built = float(well.own_drawdown(measurement.flow, well.interference))
        return power_for((hidden["drawdown"] - 1) * drawdown_as_built, observed)


class Wear(Defect):
    """A worn pump: less head and efficiency than the catalogue's.

    Three or more measurements also show the water that slips back inside the pump, which steepens its curve.
    """

    name = "wear"
    penalty = 6
    part = "pump"

    def ranges(self, evidence: Evidence) -> Ranges:
        if not evidence.can_judge_head:
            return {}
        ranges = {"head": (0.1, 1.0), "efficiency": (0.1, 1.0)}
        if len(evidence.measurements) > 2:
            ranges["slip"] = (1.0, 2.5)
        return ranges

    def fault(self, observations: Sequence[Observed]) -> Fault:
        observed = _last_with("head_ratio", observations)
        name = observed.pump or observed.well
        finding = Text("has {ratios} of a new one's", ratios=ratios_in_words(observed))
        if not observed.is_below("head_ratio", 1.0):
            return Fault(self.part, name, None, None, finding)

        shut_off_head_read = any(not other.flow for other in observations)
        # A riser takes head and leaves the power as it was, so the efficiency falls no more than the head.
        further_fall = (observed.head_ratio or 0.0) - (observed.efficiency_ratio or 1.0)
        efficiency_fell_more = further_fall > observed.accuracy.get("efficiency_ratio", 0.0)
        doubt = None
        if not (shut_off_head_read or efficiency_fell_more):
            doubt = Text("A furred or leaking riser would read the same; the head against a shut valve would tell.")
        head, accuracy = _head_deficit(observed)
        return Fault(self.part, name, head, accuracy, finding, doubt)

    def wasted_power(self, hidden: Mapping[str, float], measurement: Measurement, observed: Observed) -> float | None:
        if not (observed.power and observed.efficiency_ratio):
            return None
        return observed.power * (1 - hidden["efficiency"])


class FurredRiser(Defect):
    """An encrusted riser: a loss that grows as the square of the flow. Only the shut-off head tells it from wear."""

    name = "furred riser"
    penalty = 5
    part = "riser"

    def ranges(self, evidence: Evidence) -> Ranges:
        shut_off_head_read = any(
            measurement.head_is_comparable and not measurement.flow for measurement in evidence.measurements
        )
        if shut_off_head_read and evidence.can_judge_head and evidence.last.riser.segments:
            return {"riser": (0.0, 500.0)}
        return {}

    def fault(self, observations: Sequence[Observed]) -> Fault:
        observed = _last_with("head_ratio", observations)
        head, accuracy = _head_deficit(observed)
        words = phrase("loses {head} more than as built, and the shut-off head is sound")
        finding = Text(words, head=plus_minus(head, accuracy, "m"))
        doubt = Text("A clogged intake of the pump would read the same; both show when the pump is pulled.")
        return Fault(self.part, observed.pump or observed.well, head, accuracy, finding, doubt)

    def wasted_power(self, hidden: Mapping[str, float], measurement: Measurement, observed: Observed) -> float:
        return power_for(hidden["riser"], observed)

    def pump_as_found(self, pump: WellPump, observations: Sequence[Observed]) -> WellPump:
        """Put the head that the pump lacks into its riser, and leave the pump its catalogue curve."""
        observed = next(observed for observed in reversed(observations) if observed.head_ratio)
        deficit, _ = _head_deficit(observed)
        riser = as_found.with_resistance(pump.riser, resistance_of(deficit, observed.flow), observed.flow)
        pump = pump.but(riser=riser)
        if not observed.overall_efficiency:
            return pump
        efficiency = observed.overall_efficiency / (observed.head_ratio or 1.0)
        return as_found.with_efficiencies(pump, [(observed.flow, efficiency)])


# Confounders: the instruments and the conditions of the survey


class MeterError(Confounder):
    """The well's flow meter reads high or low, by no more than a station's meter leaves possible."""

    name = "meter"
    penalty = 6
    distrusts_instrument = True
    deciding_measurement = Text("Check the meter against another, or by filling a tank.")

    def ranges(self, evidence: Evidence) -> Ranges:
        low = max(0.7, evidence.flow_range[0])
        high = min(1.55, evidence.flow_range[1])
        return {"flow": (low, high)} if evidence.last.metered and low < high else {}

    def describe(self, hidden: Mapping[str, float], measurement: Measurement) -> Text:
        share = Amount(abs(1 / hidden["flow"] - 1), "%", 2)
        direction = phrase("{share} low") if hidden["flow"] > 1 else phrase("{share} high")
        return Text("a flow meter that reads {meter}", meter=Text(direction, share=share))


class ReducedSpeed(Confounder):
    """The pump runs slower than stated, and no reading gives the frequency."""

    name = "speed"
    penalty = 7
    distrusts_instrument = True
    deciding_measurement = Text("Read the drive's frequency, or the pump's speed.")

    def ranges(self, evidence: Evidence) -> Ranges:
        frequency_read = any(measurement.reading.frequency is not None for measurement in evidence.measurements)
        return {"speed": (0.5, 1.0)} if evidence.can_judge_head and not frequency_read else {}

    def describe(self, hidden: Mapping[str, float], measurement: Measurement) -> Text:
        frequency = measurement.speed * hidden["speed"] * rated_frequency(measurement)
        return Text("a sound pump running at {frequency}", frequency=Amount(frequency, "Hz", 2))


_READ_THE_STATIC_LEVEL = Text("Read the static level after all the wells have stood.")


class WaterTableChange(Confounder):
    """The water table is not where it was when the well was built. Unless it was read, it moved by 30 m at most."""

    name = "water table"
    penalty = 4.5
    field_wide = True
    deciding_measurement = _READ_THE_STATIC_LEVEL

    def ranges(self, evidence: Evidence) -> Ranges:
        if evidence.last.well.depth_to_water is None:
            return {}
        if any(measurement.reading.static_depth is not None for measurement in evidence.measurements):
            return {"level": (-500.0, 500.0)}
        return {"level": (-30.0, 30.0)} if evidence.can_judge_well else {}

    def describe(self, hidden: Mapping[str, float], measurement: Measurement) -> Text:
        return Text("a water table {fall} lower", fall=Amount(hidden["level"], "m", 2))


class StaticBesideNeighbours(Confounder):
    """The static level was read while the neighbours ran. They give a little more while this well stands."""

    name = "static beside neighbours"
    penalty = 3
    field_wide = True
    description = Text("a static level read while the neighbours ran")
    deciding_measurement = _READ_THE_STATIC_LEVEL

    def ranges(self, evidence: Evidence) -> Ranges:
        last = evidence.last
        wells_interfere = last.neighbour_drawdown > 0 or (evidence.has_neighbours and last.well.interference < 1)
        return {"neighbours": (0.85, 1.3)} if wells_interfere and last.reading.static_depth is not None else {}


# Confounders: gaps and errors in the data as built


class WellLoss(Confounder):
    """The specific capacity as built comes from a test at a lower flow, where the turbulent well loss was smaller."""

    name = "well loss"
    penalty = 4.5
    field_wide = True
    description = Text("well loss, if the specific capacity as built was measured at a lower flow")
    deciding_measurement = Text("Run a step test, or give that `test_flow`.")

    def ranges(self, evidence: Evidence) -> Ranges:
        well = evidence.last.well
        well_loss_is_known = well.step_test or well.given("well_loss_exponent") or well.well_loss
        if well_loss_is_known or not evidence.can_judge_well:
            return {}
        max_factor = MAX_WELL_LOSS
        if well.test_flow is not None:
            max_factor = 1 / (MIN_WELL_EFFICIENCY + (1 - MIN_WELL_EFFICIENCY) * well.test_flow / evidence.last.flow)
        return {"drawdown": (1.0, max_factor)} if max_factor > 1.02 else {}


class UnstatedInterference(Confounder):
    """The neighbours add to the drawdown, and the file describes no interference."""

    name = "default interference"
    penalty = 5
    field_wide = True
    description = Text("interference between the wells, which is not given")
    deciding_measurement = Text("Read the pumping level with the other wells stopped.")

    def ranges(self, evidence: Evidence) -> Ranges:
        stated = evidence.last.neighbour_drawdown or "interference" in evidence.last.well.model_fields_set
        if evidence.has_neighbours and not stated and evidence.can_judge_well:
            return {"drawdown": (1.0, 1.35)}
        return {}


class UnstatedMotorEfficiency(Confounder):
    """The file gives no motor efficiency, so the motor's losses look like the pump's. A motor under 5 kW loses more."""

    name = "default motor efficiency"
    penalty = 0.5
    compounds = True
    description = Text("the losses of a sound motor, whose efficiency is not given")
    deciding_measurement = Text("Take `motor_efficiency` from the motor's plate.")

    def ranges(self, evidence: Evidence) -> Ranges:
        pump = evidence.last.pump
        if not (pump and evidence.can_judge_efficiency) or "motor_efficiency" in pump.model_fields_set:
            return {}
        power = power_of(evidence.last.reading) or math.inf
        min_efficiency = 0.65 if power < 5000 else 0.75
        return {"efficiency": (min_efficiency, 1.0)}


class SingleEfficiency(Confounder):
    """The file gives one efficiency, and the pump runs far from that duty, where it falls about as a parabola."""

    name = "one efficiency"
    penalty = 4.5
    compounds = True
    description = Text("a sound pump away from the duty for which its one efficiency holds")
    deciding_measurement = Text("Give the catalogue's `efficiency_curve`.")

    def ranges(self, evidence: Evidence) -> Ranges:
        last = evidence.last
        if not (last.pump and evidence.can_judge_efficiency):
            return {}
        span = InstalledPump(last.pump, last.rated_curve).efficiency_span
        if not span:
            return {}
        off_duty = last.flow / last.speed / (sum(span) / 2) - 1
        return {"efficiency": (max(1 - off_duty**2, 0.3), 1.0)} if abs(off_duty) > 0.2 else {}


class AssumedCurve(Confounder):
    """The file gives only a duty point. The curve assumed through it is less certain the farther from that point."""

    name = "stand-in curve"
    penalty = 1
    description = Text("a sound pump whose curve is not our stand-in")
    deciding_measurement = Text("Give the catalogue's curve.")

    def ranges(self, evidence: Evidence) -> Ranges:
        last = evidence.last
        if not (last.pump and evidence.can_judge_head and last.pump.curve.duty):
            return {}
        off_duty = last.flow / last.speed / last.pump.curve.duty.flow - 1
        spread = min(0.5 * abs(off_duty), 0.5)
        return {"head": (1 - spread, 1 + spread)}


class UnstatedRiser(Confounder):
    """The file gives no riser, so its friction looks like a lack of head: up to 15 % of the pumping depth plus 1 m."""

    name = "default riser"
    penalty = 1
    description = Text("the loss in a sound riser, which is not given")
    deciding_measurement = Text("Give the riser's length and bore.")

    def ranges(self, evidence: Evidence) -> Ranges:
        last = evidence.last
        if last.riser.segments or not evidence.can_judge_head:
            return {}
        return {"riser": (0.0, 0.15 * (last.dynamic_depth or 0.0) + 1.0)}


class BetterWell(Confounder):
    """The well draws down less than its specific capacity as built would have it."""

    name = "better well"
    penalty = 8
    description = Text("a well that gives more than as built")
    deciding_measurement = Text("Repeat its test.")

    def ranges(self, evidence: Evidence) -> Ranges:
        return {"drawdown": (0.02, 1.0)} if evidence.can_judge_well else {}


class OtherPump(Confounder):
    """The pump gives more head than the catalogue's, so it is not the pump that the file describes."""

    name = "other pump"
    penalty = 10
    description = Text("another pump than the one described")
    deciding_measurement = Text("Check which pump is fitted.")

    def ranges(self, evidence: Evidence) -> Ranges:
        return {"head": (1.0, 5.0), "efficiency": (0.8, 1.5)} if evidence.can_judge_head else {}


# The order is that in which a question names its causes, and it breaks ties between equally good explanations.
CAUSES: tuple[Cause, ...] = (
    Clogging(),
    Wear(),
    FurredRiser(),
    MeterError(),
    ReducedSpeed(),
    WaterTableChange(),
    StaticBesideNeighbours(),
    WellLoss(),
    UnstatedInterference(),
    UnstatedMotorEfficiency(),
    SingleEfficiency(),
    AssumedCurve(),
    UnstatedRiser(),
    BetterWell(),
    OtherPump(),
)
