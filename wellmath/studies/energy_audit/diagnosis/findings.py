"""What a diagnosis reports: faults, and the questions that a further measurement must settle first.

The fields of these classes are keys of a survey's results.
"""

from dataclasses import dataclass
from functools import partial

from wellmath import text, units
from wellmath.language import phrase
from wellmath.text import Text

# The parts that can be at fault, each with its label in a report. "filter" is the well screen.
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
    """A part that performs worse than it did as built.

    Attributes
    ----------
    part : str
        A key of `PARTS`.
    name : str
        The name of the well, pump, main or node.
    head : float or None
        The head that the fault costs at the measured flow, m. None if the fault is not a loss of head.
    accuracy : float or None
        Two standard deviations of `head`, m.
    evidence : Text
        What the readings show, as the end of a sentence about the part.
    doubt : Text or None
        What else would give the same readings, and how to tell the two apart.
    located : bool
        False if the loss could as well be in another pipe.
    firm : bool
        True if the fault is confirmed, False if it is only possible. No money is spent on a possible fault.
    """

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
    """A part that may be at fault, depending on the answer to a `Question`.

    Attributes
    ----------
    part, name : str
        As in a `Fault`.
    power : float or None
        The electric power that the fault would waste, W, if that can be estimated.
    well : str or None
        The well whose running hours turn that power into energy.
    instead : bool
        True if this part could be at fault in place of the question's first part. Its repair is then not counted too.
    """

    part: str
    name: str
    power: float | None
    well: str | None = None
    instead: bool = False


@dataclass(frozen=True)
class Question:
    """Readings that a cause needing no repair explains as well as a fault does, and the measurement that would decide.

    Attributes
    ----------
    place : str
        The name of the well, main or node. It is empty if the question concerns all the mains.
    causes : list of str
        The names of the causes that need no repair.
    rival : Text
        That competing explanation in words.
    measurement : Text
        What to measure in order to decide.
    stakes : list of Stake
        The parts that may be at fault.
    cost : float or None
        The price of repairing those parts. The planning fills in this field and the next two.
    energy, money : float or None
        The energy, J, and the money that the faults would waste in the audit's period.
    """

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
        """The competing explanation and the deciding measurement, worded for the `doubt` of a possible fault."""
        return Text(
            "The same readings would come from {rival}. {measurement}", rival=self.rival, measurement=self.measurement
        )


def plus_minus(value: float, accuracy: float, unit: str) -> Text:
    """Format an SI value and its accuracy in `unit`, with no more decimals than the accuracy justifies."""
    shown_value = units.from_si(value, unit)
    shown_accuracy = units.from_si(accuracy, unit)
    decimals = min(text.decimals_for(shown_accuracy, 2), text.decimals_for(shown_value, 3))
    number = text.in_each_language(partial(text.fixed, shown_value, decimals))
    spread = text.in_each_language(partial(text.fixed, shown_accuracy, decimals))
    label = text.in_each_language(partial(units.label, unit))
    return Text("{number}\xa0±\xa0{spread}\xa0{label}", number=number, spread=spread, label=label)
