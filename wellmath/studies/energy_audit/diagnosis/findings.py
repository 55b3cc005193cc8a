"""What a diagnosis says: faults, and the questions that a measurement must settle first."""

from dataclasses import dataclass
from functools import partial

from wellmath import text, units
from wellmath.language import phrase
from wellmath.text import Text

PARTS = {
    "filter": phrase("Filter of well {name}"),
    "pump": phrase("Pump {name}"),
    "riser": phrase("Riser of pump {name}"),
    "valve": phrase("Valve of well {name}"),
    "line": phrase("Line of well {name}"),
    "main": phrase("Main {name}"),
    "mains": phrase("Mains"),
    "water-table": phrase("Water table at well {name}"),
    "leak": phrase("Mains before node {name}"),
}


@dataclass(frozen=True)
class Fault:
    """`part` is one of PARTS, and `head` what it costs at the measured flow. `doubt` says what else would read the same
    and what would tell. Unless `located`, it may be in another pipe; unless `firm`, no money is to be spent on it
    yet."""

    part: str
    name: str
    head: float | None
    accuracy: float | None
    evidence: Text
    doubt: Text | None = None
    located: bool = True
    firm: bool = True


@dataclass(frozen=True)
class Stake:
    """A part that may be at fault, and the electric power that it would then waste. `well` is whose hours count. One
    that is `instead` could be at fault in place of the first, so that its repair is not counted too."""

    part: str
    name: str
    power: float | None
    well: str | None = None
    instead: bool = False


@dataclass(frozen=True)
class Question:
    """The `causes` cost nothing and explain the readings at `place` as well as faults in the `stakes` do; `measurement`
    would decide. `cost` is the price of those repairs, and `money` what the faults would waste in the period."""

    place: str
    causes: list[str]
    rival: Text
    measurement: Text
    stakes: list[Stake]
    cost: float | None = None
    energy: float | None = None
    money: float | None = None

    @property
    def doubt(self) -> Text:
        return Text(
            "The same readings would come from {rival}. {measurement}", rival=self.rival, measurement=self.measurement
        )


def plus_minus(value: float, accuracy: float, unit: str) -> Text:
    """Both to the last place that the accuracy leaves."""
    shown, margin = units.from_si(value, unit), units.from_si(accuracy, unit)
    decimals = min(text.decimals_for(margin, 2), text.decimals_for(shown, 3))
    number, spread = (text.in_each_language(partial(text.fixed, one, decimals)) for one in (shown, margin))
    label = text.in_each_language(partial(units.label, unit))
    return Text("{number}\xa0±\xa0{spread}\xa0{label}", number=number, spread=spread, label=label)
