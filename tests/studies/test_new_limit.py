"""A limit that is only written and listed is checked by the studies and kept by every search.

Each test first shows that the answer breaks the limit while it is not listed. The flows and heads are read from the
results, so they do not depend on the limit's own check.
"""

import numpy as np
import pytest

import wellmath
from tests.cases import HOUR, changed, design, failed, saved
from tests.studies.surveys import FIELD, PIPE, PUMP, WELL, bought, by_hand
from wellmath.field.state import solve_state
from wellmath.limits import operating
from wellmath.limits.limit import Group, MainLimit, NodeLimit, PumpLimit, WellLimit
from wellmath.optimisation.field_sets import pump_sets, switched
from wellmath.studies.two_column_wells.speed_control import compare
from wellmath.text import Text


class Greatest:
    label = Text("A new limit")
    advice = Text("Run other pumps.")
    relation = "<="
    unit = "m3/h"

    def __init__(self, greatest):
        super().__init__()
        self.greatest = greatest

    def value(self, point):
        return point.flow

    def bound(self, part):
        return self.greatest


class MaxPumpFlow(Greatest, PumpLimit):
    id = "max-pump-flow"


class MaxWellFlow(Greatest, WellLimit):
    id = "max-well-flow"


class MaxMainFlow(Greatest, MainLimit):
    id = "max-main-flow"


class MaxNodeHead(Greatest, NodeLimit):
    id = "max-head"
    unit = "m"

    def __init__(self, node, greatest):
        super().__init__(greatest)
        self.node = node

    def value(self, point):
        return point.head

    def bound(self, node):
        return self.greatest if node.name == self.node else None


class MaxWellheadPressure(Greatest, WellLimit):
    id = "max-wellhead-pressure"
    unit = "m"

    def value(self, point):
        return point.wellhead_pressure


@pytest.fixture
def listing():
    """Adds a limit to the list for the length of a test."""
    before = list(operating.LIMITS)
    yield operating.LIMITS.append
    operating.LIMITS[:] = before


def pump_type(name, flow, head, efficiency):
    curve = {"a": head / 3 / flow**2, "b": 0, "c": 4 * head / 3, "flow_unit": "m3/h"}
    return {"name": name, "curve": curve, "efficiency": efficiency, "motor_efficiency": "84 %", "price": 4000}


# The large pump gives about 70 m³/h and is the more efficient; the small one gives about 40.
LARGE = pump_type("L", 70, 60, "80 %")
SMALL = pump_type("S", 40, 52, "50 %")
DEMAND = [{"name": "day", "flow": "30 m3/h", "hours": "6000 h"}]
GREATEST = 50 / HOUR


def well(name, kind, **more):
    return WELL | {"name": name, "pumps": [{"type": kind, "riser": PUMP["riser"]} | more]}


@pytest.fixture
def field(tmp_path):
    def made(**inputs):
        inputs = FIELD | {"pump_types": [LARGE, SMALL], "demand": DEMAND} | inputs
        return wellmath.load(saved({"study": "well-field", "title": "T", "inputs": inputs}, tmp_path / "f.yaml"))

    return made


def best_state(case):
    """The field as the schedule would run it."""
    speeds = case.solve().results.schedule.best["day"].speeds
    return solve_state(switched(case.inputs, [speeds.get(name, 0.0) for name in case.inputs.pumps]))


def greatest_pump_flow(state):
    return max(pump.flow for pump in state.pumps.values())


def test_it_is_among_the_checks_of_a_field(field, listing):
    case = field(wells=[well("A", "L"), well("B", "S")])
    before = case.solve()
    listing(MaxPumpFlow(GREATEST))
    after = case.solve()
    added = {check.key: check for check in after.checks if check.key not in {old.key for old in before.checks}}
    assert added.keys() == {"max-pump-flow[A]", "max-pump-flow[B]"}
    assert added["max-pump-flow[A]"].value == after.results.pumps["A"].flow
    assert failed(after) - failed(before) == {"max-pump-flow[A]"}


def test_it_is_among_the_checks_of_an_audit(listing):
    case = design("energy-audit")
    listing(MaxPumpFlow(1 / HOUR))
    assert "max-pump-flow" in {check.id for check in case.solve().failed}


@pytest.mark.parametrize(
    "limit",
    [
        MaxPumpFlow(GREATEST),
        MaxWellFlow(GREATEST),
        MaxMainFlow(GREATEST),
        MaxNodeHead("K", 132.5),
        MaxWellheadPressure(32.5),
    ],
    ids=lambda limit: limit.id,
)
def test_the_schedule_by_enumeration_keeps_it(field, listing, limit):
    case = field(wells=[well("A", "L"), well("B", "S")])
    assert case.solve().results.schedule.best["day"].pumps == ["A"]
    assert greatest_pump_flow(best_state(case)) > GREATEST and best_state(case).heads["K"] > 132.5
    listing(limit)
    outcome = case.solve()
    assert outcome.results.schedule.exact and outcome.results.schedule.best["day"].pumps == ["B"]
    assert greatest_pump_flow(best_state(case)) <= GREATEST and best_state(case).heads["K"] <= 132.5
    assert limit.id in {check.id for check in outcome.failed}, "with both pumps running, as the file has it"


def test_a_node_on_a_dead_end_branch_keeps_it(field, listing):
    """The searches leave such branches out of their network."""
    branch = [
        PIPE | {"name": "spur", "from": "K", "to": "D1", "length": "400 m"},
        PIPE | {"name": "tip", "from": "D2", "to": "D1", "length": "900 m"},
    ]
    draw_offs = [{"node": "D1", "flow": "3 m3/h"}, {"node": "D2", "flow": "5 m3/h"}]
    case = field(wells=[well("A", "L"), well("B", "S")], pipes=FIELD["pipes"] + branch, draw_offs=draw_offs)
    head = best_state(case).heads["D2"]
    limit = MaxNodeHead("D2", head + 1e-3)
    listing(limit)
    assert case.solve().results.schedule.best["day"].pumps == ["A"]
    limit.greatest = head - 1e-3
    assert case.solve().results.schedule.best["day"].pumps == ["B"]


def test_the_search_with_drives_keeps_it(field, listing):
    demand = [DEMAND[0] | {"flow": "60 m3/h"}]
    case = field(wells=[well("A", "L", drive=True), well("B", "S", drive=True)], demand=demand)
    assert greatest_pump_flow(best_state(case)) > GREATEST
    listing(MaxPumpFlow(GREATEST))
    assert not pump_sets(case.inputs).exact
    state = best_state(case)
    assert greatest_pump_flow(state) <= GREATEST and state.total_flow >= 60 / HOUR


def test_the_shortcut_for_sweeps_keeps_it(field, listing):
    inputs = field(wells=[well("A", "L"), well("B", "S")]).inputs
    assert pump_sets(inputs).enough(60 / HOUR, [True, False]) > 60 / HOUR
    listing(MaxPumpFlow(GREATEST))
    assert np.isnan(pump_sets(inputs).enough(60 / HOUR, [True, False]))


@pytest.mark.parametrize("limit", [MaxPumpFlow(GREATEST), MaxNodeHead("K", 132.5)], ids=lambda limit: limit.id)
def test_the_choice_of_types_for_all_wells_keeps_it(field, listing, limit):
    """The middle type can be chosen only if the search knows the limit: the final check would keep the small one."""
    larger = [pump_type(f"L{size}", 70 + size, 60, "80 %") for size in range(6)]
    types = [*larger, SMALL, pump_type("M", 40, 52, "60 %")]
    case = field(wells=[well("A", "S")], pump_types=types, candidates={})
    assert case.solve().results.fleet.types["A"].startswith("L")
    listing(limit)
    fleet = case.solve().results.fleet
    assert fleet.types == {"A": "M"} and not fleet.failed
    assert solve_state(changed(case, wells__0__pumps__0__type="M").inputs).total_flow <= GREATEST


def test_the_choice_of_a_type_for_one_well_keeps_it(field, listing):
    case = field(wells=[well("A", "S")], candidates={"well": "A", "least_flow": "30 m3/h"})

    def ranked():
        return [option.pump for option in case.solve().results.candidates if option.rank]

    assert ranked() == ["L", "S"]
    listing(MaxPumpFlow(GREATEST))
    assert ranked() == ["S"]


@pytest.mark.parametrize("kind", [MaxPumpFlow, MaxWellFlow])
def test_the_two_column_study_keeps_it(listing, kind):
    case = design("two-column-wells")

    def night():
        return case.solve().results.schemes["four small pumps"].regimes["night"]

    before = night()
    limit = kind(before.pump_flow[0] * 0.999)
    listing(limit)
    assert night().pumps != before.pumps and max(night().pump_flow) <= limit.greatest
    assert f"{limit.id}[one large pump, night]" in failed(case.solve())


def test_speed_control_in_the_two_column_study_keeps_it(listing):
    case = design("two-column-wells")
    results = case.solve().results
    assert compare(case.inputs, results).options[0].loads["peak"].point.flow > GREATEST
    listing(MaxPumpFlow(GREATEST))
    options = compare(case.inputs, results).options
    assert options[0].loads["peak"] is None
    assert options[-1].every_well and options[-1].loads["peak"].point.flow <= GREATEST


def test_the_surveys_plan_keeps_it(audit, listing):
    """A new pump in place of the worn one would give more water."""
    reading, worn = by_hand(head=0.8, efficiency=0.35)
    case = audit(reading, repairs=[{"measure": "pump", "cost": 2000}])
    greatest = (worn["flow"] + by_hand()[1]["flow"]) / 2 / HOUR
    assert ("pump", "A") in bought(case.solve())
    listing(MaxPumpFlow(greatest))
    outcome = case.solve()
    assert ("pump", "A") not in bought(outcome) and not failed(outcome) & {"max-pump-flow[A]"}
    # This objection comes from the search's own margins, and not from the final check of the plan.
    (refused,) = [measure for measure in outcome.results.measures if measure.kind == "pump"]
    assert refused.objection.values["check"].values["limit"].value == greatest


def test_a_limit_cannot_be_in_a_group_that_no_search_reads():
    class Misplaced(MaxMainFlow):
        group = Group.LEVEL

    with pytest.raises(TypeError, match="LEVEL"):
        Misplaced(GREATEST)
