"""A cause of a fault is one class: once it is in `CAUSES`, the fit, the plan and the report use it."""

import pytest

from tests.studies.surveys import bought, by_hand, faults, questions
from wellmath.report import Report
from wellmath.studies.energy_audit.diagnosis import explaining
from wellmath.studies.energy_audit.diagnosis.causes import CAUSES, Confounder, Defect
from wellmath.studies.energy_audit.diagnosis.findings import PARTS, Fault
from wellmath.studies.energy_audit.diagnosis.well_model import SOUND
from wellmath.text import Amount, Text

PRICES = [{"measure": measure, "cost": 100} for measure in ("pump", "riser")]


class ReverseRotation(Confounder):
    name = "rotation"
    penalty = 7
    deciding_measurement = Text("Swap two phases.")

    def ranges(self, evidence):
        return {"head": (0.4, 0.7), "efficiency": (0.3, 0.7)} if evidence.can_judge_head else {}

    def describe(self, hidden, measurement):
        return Text("a pump that runs backwards at {share} of its head", share=Amount(hidden["head"], "%", 2))


class LeakingRiser(Defect):
    """The pump moves more water than the meter sees, so only a part of its work is useful."""

    name = "riser-leak"
    penalty = 5
    part = "riser"

    def ranges(self, evidence):
        return {"slip": (1.0, 2.5), "efficiency": (0.4, 1.0)} if evidence.can_judge_head else {}

    def fault(self, observations):
        return Fault(self.part, observations[-1].pump, None, None, Text("leaks"))

    def wasted_power(self, hidden, measurement, observed):
        return observed.power * (1 - 1 / hidden["slip"])


@pytest.fixture
def add_cause(monkeypatch):
    return lambda cause: monkeypatch.setattr(explaining, "CAUSES", (*CAUSES, cause))


def page_one(case):
    return " ".join(map(str, case.declared.answer(Report(case))))


def test_a_new_confounder_stops_a_purchase_and_is_asked_about(audit, add_cause):
    case = audit(by_hand(head=0.65, efficiency=0.3)[0], repairs=PRICES)
    assert ("pump", "A") in bought(case.solve())

    add_cause(ReverseRotation())
    outcome = case.solve()
    assert questions(outcome)["A"].causes == ["rotation"]
    assert not faults(outcome)["pump", "A"].firm
    assert not bought(outcome)
    assert "runs backwards at 65" in page_one(case)
    assert "Swap two phases." in page_one(case)


def test_a_new_confounder_leaves_other_readings_alone(audit, add_cause):
    add_cause(ReverseRotation())
    outcome = audit(by_hand(head=0.85, efficiency=0.35)[0] | {"frequency": "50 Hz"}).solve()
    assert faults(outcome)["pump", "A"].firm
    assert not questions(outcome)


def test_a_new_defect_competes_with_wear_and_is_reported_in_its_own_words(audit, add_cause):
    add_cause(LeakingRiser())
    outcome = audit(by_hand(head=0.8, efficiency=0.35)[0] | {"frequency": "50 Hz"}, repairs=PRICES).solve()
    fault = faults(outcome)["riser", "A"]
    assert str(fault.evidence) == "leaks"
    assert not fault.firm
    stakes = questions(outcome)["A"].stakes
    assert [stake.part for stake in stakes] == ["pump", "riser"]
    assert all(stake.power > 0 for stake in stakes)
    assert not bought(outcome)


def test_causes_have_distinct_names():
    assert len({cause.name for cause in CAUSES}) == len(CAUSES)


@pytest.mark.parametrize("cause", CAUSES, ids=lambda cause: cause.name)
def test_each_cause_is_complete(cause):
    assert type(cause).__doc__
    assert cause.penalty > 0
    if isinstance(cause, Defect):
        assert cause.part in PARTS
    else:
        assert isinstance(cause.deciding_measurement, Text)
        assert "describe" in vars(type(cause)) or isinstance(cause.describe(SOUND, None), Text)
