"""Protection of the equipment: pressure ratings against the shut-off head, and what the inputs leave unchecked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from wellmath.batch import largest, real, smallest
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase
from wellmath.limits.operating import MIN_SHARE_OF_DUTY_FLOW, DefaultMinFlow, MinFlow
from wellmath.limits.parts import InstalledPump
from wellmath.study.outcome import Check
from wellmath.text import Text, first_few, joined

MAX_NAMED = 6


def least_flow(
    flow: float, given: float | None, duty: float | None, subject: Text | str, unit: str = "m3/h"
) -> list[Check]:
    """Check the minimum flow of a pump that is not installed in a well, such as that of a rig.

    The minimum is the maker's, if `given`, and otherwise the default share of the `duty` flow. Flows are in m³/s, and
    are printed in `unit`.
    """
    check = None
    if given is not None:
        check = MinFlow().if_delivering(flow, given, subject)
    elif duty is not None:
        check = DefaultMinFlow().if_delivering(flow, MIN_SHARE_OF_DUTY_FLOW * duty, subject)
    return [replace(check, unit=unit)] if check else []


def shut_off_head(curve: AnyCurve) -> float:
    """Return the greatest head, in m, that a pump can put on a pipe whose valve is being shut.

    It is extrapolated unless the curve's `first_flow` is 0.
    """
    return largest(curve.peak_head, real(curve.head(0.0)))


def holds_pressure(
    ratings: Sequence[float | None], head: float, known: bool, subject: Text | str, density: float = water.DENSITY
) -> list[Check]:
    """Check the lowest pressure rating of a pipe's segments against the head that can be shut into it.

    Parameters
    ----------
    ratings : sequence of float or None
        The rating of each segment, in Pa; None if it is not given.
    head : float
        The pressure head in the pipe, in m of the liquid.
    known : bool
        False if the head is extrapolated. A pipe rated below such a head fails, and any other pipe is not checked.
    subject : Text or str
        The pipe's name in the check.
    density : float
        Of the liquid, in kg/m³.

    Returns
    -------
    list of Check
        One check, or none.
    """
    given = [rating for rating in ratings if rating is not None]
    if not given:
        return []
    pressure = head / basics.PRESSURE_HEAD(p=1.0, rho=density)
    rating = smallest(*given)
    if not (known or np.any(pressure > rating)):
        return []
    label = Text("Pressure against a shut valve")
    advice = Text("Use pipe of a higher rating, or a pump with less head.")
    return [Check("pressure-rating", label, pressure, "≤", rating, "MPa", advice, subject)]


def _omission(words: str, names: list[str], count: int) -> list[Text]:
    """Name the parts that were not checked, unless that is all `count` of them."""
    if not names:
        return []
    if len(names) == count:
        return [Text(words)]
    return [Text("{what}: {names}", what=Text(words), names=first_few(names, MAX_NAMED))]


def not_checked(
    pumps: Mapping[str, InstalledPump], ratings: Mapping[str, Sequence[float | None]], shut_off_known: bool = True
) -> list[Text]:
    """Return one remark on the motor loads, cooling and pressure ratings that the inputs leave unchecked.

    `pumps` and the `ratings` of each pipe's segments are by name. The list is empty if everything was checked.
    """
    without_load = []
    without_cooling = []
    for name, pump in pumps.items():
        if not (pump.drive.rated_power and pump.drive.has_efficiency and pump.curve):
            without_load.append(name)
        if not (pump.drive.motor_diameter and pump.casing_bore):
            without_cooling.append(name)
    unrated = [name for name, segments in ratings.items() if None in segments or not shut_off_known]

    load = phrase("the load on the motors (`rated_power`, with an efficiency)")
    cooling = phrase("the cooling of the motors (`motor_diameter` and `casing_bore`)")
    pressure = phrase("the pipes against the shut-off head (`pressure_rating`, and curves known down to zero flow)")
    parts: list[object] = []
    parts += _omission(load, without_load, len(pumps))
    parts += _omission(cooling, without_cooling, len(pumps))
    parts += _omission(pressure, unrated, len(ratings))
    if not parts:
        return []
    return [Text("Protection of the equipment: {parts}.", parts=joined(parts, "; "))]
