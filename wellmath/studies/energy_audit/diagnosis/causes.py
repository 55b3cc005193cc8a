"""Everything that can make a well's readings differ from those of the well as built.

A cause frees some hidden quantities, each within a range; `explaining` finds which causes the readings need. Its
`price` is the misfit, in χ², that it must remove to be believed, so a rarer cause has a higher one. Ranges and prices
are our own.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from wellmath.language import phrase
from wellmath.limits.protection import Installed
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, power_of
from wellmath.text import Text

# The hidden quantities, as they are in a sound well. `level` is the fall of the water table and `riser` an extra loss,
# in metres. `neighbours` is the share of their drawdown that was in the static level; the rest are factors.
SOUND = {
    "flow": 1.0,
    "speed": 1.0,
    "level": 0.0,
    "neighbours": 0.0,
    "drawdown": 1.0,
    "head": 1.0,
    "efficiency": 1.0,
    "riser": 0.0,
    "slip": 1.0,
}
Ranges = dict[str, tuple[float, float]]
# At the flow in service, no less of a sound well's drawdown than this share is linear.
MIN_WELL_EFFICIENCY = 0.4
# The same where the flow of the test is not given, as the factor that it may put on the drawdown.
MAX_WELL_LOSS = 1.6


@dataclass(frozen=True)
class Evidence:
    """The readings of one pump in one well, with the one in service last. `flow_range` is what a station's meter leaves
    possible of the true flow, over the flow read."""

    readings: list[Measurement]
    has_neighbours: bool = False
    flow_range: tuple[float, float] = (0.0, math.inf)

    @property
    def last(self) -> Measurement:
        return self.readings[-1]

    @property
    def judges_the_well(self) -> bool:
        known = self.last.well.given("specific_capacity", "step_test")
        return bool(known) and any(
            one.flow and one.static is not None and one.dynamic is not None for one in self.readings
        )

    @property
    def judges_the_pump(self) -> bool:
        return any(one.on_its_curve and one.flow for one in self.readings)

    @property
    def has_power(self) -> bool:
        return any(one.on_its_curve and one.efficiency_is_listed and power_of(one.reading) for one in self.readings)


@dataclass(frozen=True, eq=False)
class Cause:
    """`frees` gives nothing where the cause cannot apply. One with a `part` costs money to mend; one without has the
    `measurement` that would prove it. A cause that `stays_open` is asked about even where it is the best by far.
    One that is `field_wide` is disbelieved if most other wells do without it. Causes that `add_up` may free one
    quantity together."""

    name: str
    price: float
    frees: Callable[[Evidence], Ranges | None] = field(repr=False)
    words: str = ""
    measurement: Text | None = None
    part: str = ""
    stays_open: bool = False
    field_wide: bool = False
    add_up: bool = False


def _clogging(seen: Evidence) -> Ranges | None:
    return {"drawdown": (1.0, 50.0)} if seen.judges_the_well else None


def _wear(seen: Evidence) -> Ranges | None:
    """Tests at several flows also show the water that slips back inside the pump."""
    if not seen.judges_the_pump:
        return None
    return {"head": (0.1, 1.0), "efficiency": (0.1, 1.0)} | ({"slip": (1.0, 2.5)} if len(seen.readings) > 2 else {})


def _furred_riser(seen: Evidence) -> Ranges | None:
    """Only the head against a shut valve tells it from wear."""
    at_rest = any(one.on_its_curve and not one.flow for one in seen.readings)
    return {"riser": (0.0, 500.0)} if at_rest and seen.judges_the_pump and seen.last.riser.segments else None


def _meter(seen: Evidence) -> Ranges | None:
    low, high = max(0.7, seen.flow_range[0]), min(1.55, seen.flow_range[1])
    return {"flow": (low, high)} if seen.last.metered and low < high else None


def _reduced_speed(seen: Evidence) -> Ranges | None:
    unread = all(one.reading.frequency is None for one in seen.readings)
    return {"speed": (0.5, 1.0)} if unread and seen.judges_the_pump else None


def _water_table(seen: Evidence) -> Ranges | None:
    read = any(one.reading.static_depth is not None for one in seen.readings)
    if seen.last.well.depth_to_water is None or not (read or seen.judges_the_well):
        return None
    return {"level": (-500.0, 500.0) if read else (-30.0, 30.0)}


def _static_beside_neighbours(seen: Evidence) -> Ranges | None:
    """They give a little more while this well stands."""
    lowered = seen.last.by_others > 0 or (seen.has_neighbours and seen.last.well.interference < 1)
    return {"neighbours": (0.85, 1.3)} if lowered and seen.last.reading.static_depth is not None else None


def _well_loss(seen: Evidence) -> Ranges | None:
    well, most = seen.last.well, MAX_WELL_LOSS
    if not seen.judges_the_well or well.step_test or well.given("well_loss_exponent") or well.well_loss:
        return None
    if well.test_flow is not None:
        most = 1 / (MIN_WELL_EFFICIENCY + (1 - MIN_WELL_EFFICIENCY) * well.test_flow / seen.last.flow)
    return {"drawdown": (1.0, most)} if most > 1.02 else None


def _no_interference(seen: Evidence) -> Ranges | None:
    well = seen.last.well
    unstated = seen.has_neighbours and not seen.last.by_others and "interference" not in well.model_fields_set
    return {"drawdown": (1.0, 1.35)} if unstated and seen.judges_the_well else None


def _no_motor_efficiency(seen: Evidence) -> Ranges | None:
    pump = seen.last.pump
    if not (pump and seen.has_power) or "motor_efficiency" in pump.model_fields_set:
        return None
    small = (power_of(seen.last.reading) or math.inf) < 5000
    return {"efficiency": (0.65 if small else 0.75, 1.0)}


def _one_efficiency(seen: Evidence) -> Ranges | None:
    """A pump's efficiency falls about as a parabola either side of its duty."""
    last = seen.last
    if not (last.pump and seen.has_power and (span := Installed(last.pump, last.rated_curve).efficiency_span)):
        return None
    off_duty = last.flow / last.speed / (sum(span) / 2) - 1
    return {"efficiency": (max(1 - off_duty**2, 0.3), 1.0)} if abs(off_duty) > 0.2 else None


def _stand_in_curve(seen: Evidence) -> Ranges | None:
    last = seen.last
    if not (last.pump and seen.judges_the_pump and last.pump.curve.duty):
        return None
    doubt = min(0.5 * abs(last.flow / last.speed / last.pump.curve.duty.flow - 1), 0.5)
    return {"head": (1 - doubt, 1 + doubt)}


def _no_riser(seen: Evidence) -> Ranges | None:
    last = seen.last
    return (
        {"riser": (0.0, 0.15 * (last.dynamic or 0.0) + 1.0)}
        if seen.judges_the_pump and not last.riser.segments
        else None
    )


def _better_well(seen: Evidence) -> Ranges | None:
    return {"drawdown": (0.02, 1.0)} if seen.judges_the_well else None


def _other_pump(seen: Evidence) -> Ranges | None:
    return {"head": (1.0, 5.0), "efficiency": (0.8, 1.5)} if seen.judges_the_pump else None


_STATIC = Text("Read the static level after all the wells have stood.")
CAUSES = (
    Cause("clogging", 4, _clogging, part="filter"),
    Cause("wear", 6, _wear, part="pump"),
    Cause("furred riser", 5, _furred_riser, part="riser"),
    Cause(
        "meter",
        6,
        _meter,
        phrase("a flow meter that reads {meter}"),
        Text("Check the meter against another, or by filling a tank."),
        stays_open=True,
    ),
    Cause(
        "speed",
        7,
        _reduced_speed,
        phrase("a sound pump running at {frequency}"),
        Text("Read the drive's frequency, or the pump's speed."),
        stays_open=True,
    ),
    Cause("water table", 4.5, _water_table, phrase("a water table {fall} lower"), _STATIC, field_wide=True),
    Cause(
        "static beside neighbours",
        3,
        _static_beside_neighbours,
        phrase("a static level read while the neighbours ran"),
        _STATIC,
        field_wide=True,
    ),
    Cause(
        "well loss",
        4.5,
        _well_loss,
        phrase("well loss, if the specific capacity as built was measured at a lower flow"),
        Text("Run a step test, or give that `test_flow`."),
        field_wide=True,
    ),
    Cause(
        "default interference",
        5,
        _no_interference,
        phrase("interference between the wells, which is not given"),
        Text("Read the pumping level with the other wells stopped."),
        field_wide=True,
    ),
    Cause(
        "default motor efficiency",
        0.5,
        _no_motor_efficiency,
        phrase("the losses of a sound motor, whose efficiency is not given"),
        Text("Take `motor_efficiency` from the motor's plate."),
        add_up=True,
    ),
    Cause(
        "one efficiency",
        4.5,
        _one_efficiency,
        phrase("a sound pump away from the duty for which its one efficiency holds"),
        Text("Give the catalogue's `efficiency_curve`."),
        add_up=True,
    ),
    Cause(
        "stand-in curve",
        1,
        _stand_in_curve,
        phrase("a sound pump whose curve is not our stand-in"),
        Text("Give the catalogue's curve."),
    ),
    Cause(
        "default riser",
        1,
        _no_riser,
        phrase("the loss in a sound riser, which is not given"),
        Text("Give the riser's length and bore."),
    ),
    Cause("better well", 8, _better_well, phrase("a well that gives more than as built"), Text("Repeat its test.")),
    Cause(
        "other pump",
        10,
        _other_pump,
        phrase("another pump than the one described"),
        Text("Check which pump is fitted."),
    ),
)
