"""A set of running pumps in words."""

from collections.abc import Mapping

from wellmath.field.inputs import WellField
from wellmath.text import Amount, Text

MAX_NAMED = 8


def in_words(field: WellField, speeds: Mapping[str, float], most: int = MAX_NAMED) -> object:
    """The running pumps, with the frequency of each that has a drive."""
    if len(speeds) > most:
        return Text("{count} pumps", count=len(speeds))
    pumps = {name: pump for name, (_, pump) in field.pumps.items()}
    return [
        Text("{name} ({frequency})", name=name, frequency=Amount(speed * pumps[name].curve_frequency, "Hz", 3))
        if pumps[name].drive or speed != pumps[name].relative_speed
        else name
        for name, speed in speeds.items()
    ]
