"""A pipe's outer diameter and wall from its size as a drawing names it.

Three kinds of marking are read: an outer diameter and a wall (160x9.5); an outer diameter and a standard dimension
ratio, which is the diameter divided by the wall (PE100 SDR17 160); and a nominal size (DN32), which is looked up in the
table of GOST 3262-75 or, with a schedule, in ASME's. A polyethylene size that is not made is refused. Dimensions in
this module are in millimetres.
"""

import math
import re
from dataclasses import dataclass

from wellmath.language import spellings, tr

# Outer diameter and wall, in mm, of ordinary GOST 3262-75 steel pipe by its nominal size. The standard was not at
# hand: each row is one on which at least two independent public tables agree.
THREADED_STEEL = {
    15: (21.3, 2.8),
    20: (26.8, 2.8),
    25: (33.5, 3.2),
    32: (42.3, 3.2),
    40: (48.0, 3.5),
    50: (60.0, 3.5),
    65: (75.5, 4.0),
    80: (88.5, 4.0),
    100: (114.0, 4.5),
    125: (140.0, 4.5),
    150: (165.0, 4.5),
}
# ASME counts in inches; above DN100 there are 25 to the inch.
_INCHES = {15: 0.5, 20: 0.75, 25: 1.0, 32: 1.25, 40: 1.5, 50: 2.0, 65: 2.5, 80: 3.0, 90: 3.5}
# Outer diameters, in mm, of metric polyethylene pipe, and the ratios of diameter to wall in which metric and inch pipe
# is sold. The standards were not at hand: the diameters from 16 to 1600 are those of several public tables, and both
# lists err on the side of taking a size.
POLYETHYLENE = (
    *(10, 12, 16, 20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450),
    *(500, 560, 630, 710, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000, 2250, 2500, 2800, 3000),
)
RATIOS = (5, 6, 7, 7.3, 7.4, 9, 9.3, 11, 11.5, 13.5, 13.6, 15.5, 17, 17.6, 19, 21, 22, 26, 32.5, 33, 41, 51)
_WORDS = spellings("sizes")
_NUMBER = r"(\d+(?:\.\d+)?)"


_PLASTIC = f"{_WORDS['polyethylene']}|{_WORDS['other_plastic']}"
# The 63 of "PE 63 110x10" is a grade, and that of "PE 63x3.8" the diameter.
_GRADE = rf"(?:{_PLASTIC})[ -]?(?:100|80|63)\b(?! *{_WORDS['times']}|\.\d)"


def material_in(size: str) -> str | None:
    """Return "plastic" or "steel" if the size names such a material, and otherwise None."""
    if re.search(_PLASTIC, size.lower()):
        return "plastic"
    return "steel" if re.search(_WORDS["steel"], size.lower()) else None


def _scheduled(nominal: float, schedule: str) -> tuple[float, float] | None:
    """Return the outer diameter and wall of an ASME pipe, or None if the schedule has no such size."""
    from fluids.piping import nearest_pipe

    try:
        _, _, outer, wall = nearest_pipe(NPS=_INCHES.get(int(nominal), nominal / 25), schedule=schedule.upper())
    except ValueError:
        return None
    return 1000 * outer, 1000 * wall


@dataclass(frozen=True)
class _Marking:
    """What a size says; a number that it lacks is 0."""

    diameter: float
    wall: float
    ratio: float
    schedule: str
    nominal: bool


def _without_grade(words: str) -> str:
    """Where no other number is left, as in "PE 63 SDR11", the number is the diameter."""
    rest = re.sub(_GRADE, " ", words, count=1)
    return rest if re.search(r"\d", rest) else words


def _marking(size: str) -> _Marking:
    rest = size.lower().replace(",", ".")

    def extract(pattern: str) -> str:
        """Remove a pattern from the text, and return the last group of its first match, or else that match."""
        nonlocal rest
        match = re.search(pattern, rest)
        rest = re.sub(pattern, " ; ", rest)
        return match[match.lastindex or 0] if match else ""

    ratio = extract(rf"sdr[ -]?{_NUMBER}")
    schedule = extract(r"sch(?:edule)?\.? ?(\w+)")
    nominal = extract(_WORDS["nominal"])
    rest = _without_grade(rest)
    for words in (_PLASTIC, _WORDS["steel"], _WORDS["unit"], "[ø⌀∅]"):
        extract(words)
    rest = " ".join(rest.replace(";", " ").split())
    numbers = re.fullmatch(rf"[ -]*{_NUMBER} ?(?:{_WORDS['times']} ?{_NUMBER})?", rest)
    diameter = wall = 0.0
    if numbers:
        diameter = float(numbers[1])
        wall = float(numbers[2] or 0)
    return _Marking(diameter, wall, float(ratio or 0), schedule, bool(nominal))


def _is_inch_size(outer: float) -> bool:
    """Return whether this could be the outer diameter of iron, copper or ductile iron pipe in an inch series.

    Any diameter that is not a whole number passes, since pipe that is sized by its bore has no round outer diameter.
    """
    from fluids.piping import schedule_lookup

    if not outer.is_integer():
        return True
    for series in ("40", "DR11F2619IPS", "DR11D2241CTS", "DR18C900", "CIDR25C905"):
        outer_diameters = schedule_lookup[series][2]
        if any(abs(outer - listed) <= 0.5 for listed in outer_diameters):
            return True
    return False


def _check_diameter(size: str, marking: _Marking) -> None:
    outer = marking.diameter
    if outer in POLYETHYLENE or (not marking.nominal and _is_inch_size(outer)):
        return
    larger = next((listed for listed in POLYETHYLENE if listed > outer), POLYETHYLENE[-1])
    words = tr(
        "no such pipe is made: '{size}' would be {outer} mm outside. Give the outer diameter, such as {larger}, or "
        "the bore as diameter",
        size=size[:40],
        outer=f"{outer:g}",
        larger=str(larger),
    )
    raise ValueError(words)


def _check_ratio(size: str, marking: _Marking) -> None:
    if marking.ratio not in RATIOS:
        nearest = min(RATIOS, key=lambda ratio: abs(ratio - marking.ratio))
        words = tr("no such pipe is made: the SDR nearest to that of '{size}' is {sdr}", size=size[:40], sdr=nearest)
        raise ValueError(words)
    # Small pipes have a least wall of 1.6 to 2.3 mm, whatever their SDR.
    wall_by_ratio = marking.diameter / marking.ratio
    if not marking.wall and wall_by_ratio <= 1.5:
        raise ValueError(tr("no such pipe is made: the wall of '{size}' would be too thin; give it", size=size[:40]))
    if marking.wall and not 0.93 * wall_by_ratio <= marking.wall <= max(1.2 * wall_by_ratio, 2.4):
        raise ValueError(tr("the wall in '{size}' does not agree with its SDR", size=size[:40]))


def _check_made(size: str, marking: _Marking, material: str) -> None:
    """Raise ValueError for a size that is not made. An SDR with no other material named means polyethylene."""
    other = re.search(_WORDS["other_plastic"], size.lower()) or material not in ("", "plastic")
    polyethylene = re.search(_WORDS["polyethylene"], size.lower()) or (marking.ratio and not other)
    if polyethylene or marking.nominal:
        _check_diameter(size, marking)
    if polyethylene and marking.ratio:
        _check_ratio(size, marking)


def _dimensions(size: str, marking: _Marking, material: str) -> tuple[float, float] | None:
    """Return the outer diameter and the wall, or None if the marking does not determine them."""
    if not 0 < marking.diameter < 1e5:
        return None
    if marking.nominal and marking.schedule:
        return _scheduled(marking.diameter, marking.schedule)
    if marking.nominal and not marking.ratio and not re.search(_WORDS["polyethylene"], size.lower()):
        listed = THREADED_STEEL.get(marking.diameter) if material.endswith("steel") else None  # type: ignore[call-overload]
        return (listed[0], marking.wall or listed[1]) if listed else None
    _check_made(size, marking, material)
    if marking.wall:
        return marking.diameter, marking.wall
    if marking.ratio:
        return marking.diameter, math.ceil(round(10 * marking.diameter / marking.ratio, 6)) / 10
    return None


def outer_and_wall(size: str, material: str | None = None) -> tuple[float, float]:
    """Return the outer diameter and the wall thickness of a pipe.

    Parameters
    ----------
    size : str
        The size as a drawing names it.
    material : str, optional
        The pipe's material. By default it is the one that `size` names, if any.

    Returns
    -------
    outer, wall : float
        Both in mm.

    Raises
    ------
    ValueError
        If the size cannot be read, or no such pipe is made.

    Examples
    --------
    >>> outer_and_wall("160x9,5"), outer_and_wall("PE100 SDR17 160"), outer_and_wall("DN32", "steel")
    ((160.0, 9.5), (160.0, 9.5), (42.3, 3.2))
    """
    marking = _marking(size if len(size) <= 200 else "")
    dimensions = _dimensions(size, marking, material or material_in(size[:200]) or "")
    if marking.nominal and not dimensions:
        raise ValueError(
            tr(
                "the bore of '{size}' is not known: nominal sizes are listed for steel from DN15 to DN150, and by ASME "
                "schedule. Give the material, or the outer diameter and wall, as in 170x8.3",
                size=size[:40],
            )
        )
    if not dimensions or not 0 < 3 * dimensions[1] < dimensions[0]:
        raise ValueError(
            tr("cannot read the size '{size}'; write it as 160x9.5, PE100 SDR17 160 or DN32", size=size[:40])
        )
    return dimensions
