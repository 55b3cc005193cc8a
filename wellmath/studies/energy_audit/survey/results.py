"""What a survey gives."""

import datetime
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from wellmath.studies.energy_audit.ageing import Outlook
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question
from wellmath.studies.energy_audit.diagnosis.fit import Compared
from wellmath.studies.energy_audit.diagnosis.readings import Observed
from wellmath.studies.energy_audit.measures import Results
from wellmath.studies.energy_audit.planning.ranking import Standing, Wanted
from wellmath.text import Text

if TYPE_CHECKING:
    from wellmath.studies.energy_audit.planning.plan import Plan


@dataclass(frozen=True)
class Survey:
    """What the readings show, in SI units. The attributes from `flows` on need a field, and are empty without one.

    Attributes
    ----------
    date : datetime.date or None
        The date of the last reading.
    wells : dict of str to Observed
        What the reading in service of each pumping well gives.
    readings : list of Observed
        What each reading that was used gives, tests included.
    faults : list of Fault
        The confirmed and the possible faults.
    measure_first : list of Question
        The measurements that must precede a repair, the one with most energy at stake first.
    ranking : list of Standing
        The wells in order of the energy that they lose.
    further_data : list of Wanted
        The further data that would tell most.
    left_out : list of Text
        The readings that were not used, and why.
    flows, powers, wellheads : dict of str to Compared
        By well, measured against computed: the flow, m³/s, the electric power, W, and the head at the wellhead, m.
    heads : dict of str to Compared
        By node, measured against computed: the head on the mains, m.
    energy : dict of str to dict of str to float
        Each well's specific energy, J/m³, split by where it goes.
    demand_met : Outlook or None
        How long the field will meet its demand if it is not repaired.
    static_share : float or None
        The share of the pumps' head that is static lift.
    """

    date: datetime.date | None
    wells: dict[str, Observed]
    readings: list[Observed]
    faults: list[Fault]
    measure_first: list[Question]
    ranking: list[Standing]
    further_data: list[Wanted]
    left_out: list[Text]
    flows: dict[str, Compared] = field(default_factory=dict)
    powers: dict[str, Compared] = field(default_factory=dict)
    heads: dict[str, Compared] = field(default_factory=dict)
    wellheads: dict[str, Compared] = field(default_factory=dict)
    energy: dict[str, dict[str, float]] = field(default_factory=dict)
    demand_met: Outlook | None = None
    static_share: float | None = None


@dataclass(frozen=True)
class SurveyResults(Results):
    """The results of an audit from readings. The totals are those of the plan, solved as a whole.

    Attributes
    ----------
    survey : Survey
        What the readings show.
    plan : Plan or None
        The recommended measures. There is no plan without a field, or if a running pump's efficiency is unknown.
    """

    survey: Survey
    plan: "Plan | None"
