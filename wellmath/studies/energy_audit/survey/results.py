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
    """`wells` has each well's reading in service, and `readings` all of them. The rest from `flows` on needs a field:
    `energy` splits each well's specific energy by where it goes, `heads` are by node, and `wellheads` by well."""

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
    """The totals are those of the plan, solved as a whole. There is none without a field, or if a running pump's
    efficiency is unknown."""

    survey: Survey
    plan: "Plan | None"
