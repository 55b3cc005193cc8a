"""A set of running pumps in words."""

from collections.abc import Mapping

from wellmath.field.inputs import WellField
from wellmath.text import Amount, Text

MAX_NAMED = 8


def in_words(field: WellField, speeds: Mapping[str, float], most: int = MAX_NAMED) -> object:
    """Return the names of the running pumps for a report, or only their number if there are more than `most`.

    `speeds` has the relative speed of each running pump, by name. A pump that has a drive, or that runs at another
    speed than the file gives it, is named with its frequency.
    """
    if len(speeds) > most:
        return Text("{count} pumps", count=len(speeds))
    pumps = field.pumps
    names: list[Text | str] = []
    for name, speed in speeds.items():
        _, pump = pumps[name]
        if pump.drive or speed != pump.relative_speed:
            frequency = Amount(speed * pump.curve_frequency, "Hz", 3)
            names.append(Text("{name} ({frequency})", name=name, frequency=frequency))
        else:
            names.append(name)
    return names
