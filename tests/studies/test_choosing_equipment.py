"""The interface for choosing equipment. Expected values come from trying every combination by plain solves."""

import math
import subprocess
import sys
from functools import partial
from itertools import product

import numpy as np
import pytest

import wellmath
from tests.cases import HOUR, KWH, saved
from tests.studies.surveys import PIPE, PUMP, WELL
from wellmath import optimisation
from wellmath.field.checks import checks
from wellmath.field.state import solve_state
from wellmath.optimisation import NO_CHANGES, Change, FieldProblem, Problem, Score, Trials, choose, least_energy
from wellmath.optimisation.field_sets import switched
from wellmath.optimisation.upgrades import choosing
from wellmath.optimisation.upgrades.changes import MAIN, applied, changed, keys_of, loads_of_the_demand, with_pump

NARROW = PIPE | {"specific_resistance": "900 s2/m6"}
# Ten years of energy at 0.2 a kWh, for each joule of one year.
ENERGY_PRICE = 2 / KWH


def pump_type(name, shut_off_head, efficiency):
    curve = {"a": 0.005, "b": 0, "c": shut_off_head, "flow_unit": "m3/h"}
    return {"name": name, "curve": curve, "efficiency": efficiency, "motor_efficiency": "85 %"}


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    """Two wells with poor pumps on narrow risers, a long main, and another layout with a shorter main."""
    pump = PUMP | {"efficiency": "62 %", "riser": NARROW | {"length": "50 m"}}
    well = WELL | {"line": PIPE | {"length": "20 m"}, "pumps": [pump], "max_drawdown": "16 m"}
    main = {"name": "P", "from": "K", "to": "T", "diameter": "160 mm", "specific_resistance": "40 s2/m6"}
    inputs = {
        "outlet": {"node": "T", "head": "130 m"},
        "wells": [well, well | {"name": "B", "specific_capacity": "3.6 m2/h"}],
        "pipes": [main | {"length": "300 m"}],
        "layouts": [{"name": "direct", "pipes": [main | {"length": "120 m"}]}],
        "pump_types": [pump_type("low", 68, "78 %"), pump_type("high", 100, "84 %")],
        "demand": [
            {"name": "day", "flow": "75 m3/h", "hours": "3000 h"},
            {"name": "night", "flow": "35 m3/h", "hours": "4000 h"},
        ],
    }
    file = tmp_path_factory.mktemp("field") / "field.yaml"
    return wellmath.load(saved({"study": "well-field", "title": "T", "inputs": inputs}, file)).inputs


def widened_riser(well):
    return with_pump(0, {"riser": well.pumps[0].riser.but(specific_resistance=200.0)}, well)


def regenerated(well):
    return well.but(specific_capacity=6 / HOUR)


def cleaned(main):
    return main.but(specific_resistance=25.0)


def changes_of_four_kinds(field):
    """Pump types, risers, a regeneration and the cleaning of a main: 144 sets in all."""
    changes = []
    for well in "AB":
        for listed, price in zip(field.pump_types, (4000, 4500), strict=True):
            changes.append(Change(well, "pump", (partial(with_pump, 0, keys_of(listed)),), price))
        changes.append(Change(well, "riser", (widened_riser,), 2500))
    changes.append(Change("B", "screen", (regenerated,), 3000))
    changes.append(Change("P", MAIN, (cleaned,), 1800))
    return changes


def every_combination(changes):
    by_slot = {}
    for index, change in enumerate(changes):
        by_slot.setdefault((change.target, change.slot), [None]).append(index)
    return [frozenset(picks) - {None} for picks in product(*by_slot.values())]


def energy_by_plain_solves(field):
    """A year's energy with the best set of pumps at each demand, or infinity if a demand cannot be met."""
    states = []
    for switches in ([1, 0], [0, 1], [1, 1]):
        running = switched(field, switches)
        state = solve_state(running, detailed=False)
        if all(check.passed for check in checks(running, state)):
            states.append(state)
    energy = 0.0
    for demand in field.demand:
        enough = [state.specific_energy for state in states if state.total_flow >= demand.flow]
        energy += min(enough, default=math.inf) * demand.yearly_volume
    return energy


def capital(changes, chosen):
    return sum(changes[index].cost for index in chosen)


@pytest.fixture(scope="module")
def total_costs(field):
    changes = changes_of_four_kinds(field)
    costs = {}
    for chosen in every_combination(changes):
        energy = energy_by_plain_solves(applied(field, [changes[index] for index in chosen]))
        costs[chosen] = capital(changes, chosen) + ENERGY_PRICE * energy
    return costs


@pytest.mark.parametrize("max_enumerated", [0, 1000], ids=["local search", "enumeration"])
@pytest.mark.parametrize("budget", [None, 9000, 4000, 0])
def test_one_call_chooses_among_pumps_risers_and_repairs(field, total_costs, budget, max_enumerated, monkeypatch):
    monkeypatch.setattr(choosing, "MAX_ENUMERATED", max_enumerated)
    changes = changes_of_four_kinds(field)

    def total_cost(chosen, energy):
        return capital(changes, chosen) + ENERGY_PRICE * energy

    problem = FieldProblem(Trials(field, loads_of_the_demand(field)), changes, total_cost, budget)
    choice = choose(problem)

    affordable = [chosen for chosen in total_costs if budget is None or capital(changes, chosen) <= budget]
    best = min(affordable, key=total_costs.get)
    assert choice.best == best and choice.exact == bool(max_enumerated)
    assert problem.score(best).value == pytest.approx(total_costs[best], rel=1e-4)
    if budget is None:
        assert len({changes[index].slot for index in best}) >= 3
        assert math.inf in total_costs.values()


class LayoutProblem(Problem):
    """A change of layout alters the network, so each set is solved as a field of its own."""

    def __init__(self, field, changes):
        super().__init__(changes)
        self.field = field

    def changed_field(self, chosen):
        changes = self.changes_in(chosen)
        field = changed(self.field, [change for change in changes if change.slot == "layout"])
        return applied(field, [change for change in changes if change.slot != "layout"])

    def evaluate(self, chosen):
        field = self.changed_field(chosen)
        energy = 0.0
        for demand, setting in zip(
            field.demand, least_energy(field, [load.flow for load in field.demand]), strict=True
        ):
            if setting is None:
                return math.inf
            energy += solve_state(switched(field, setting.tolist())).specific_energy * demand.yearly_volume
        return energy

    def objective(self, chosen):
        return Score(0, self.cost(chosen) + ENERGY_PRICE * self.results[chosen])


@pytest.mark.parametrize("max_enumerated", [0, 1000], ids=["local search", "enumeration"])
def test_a_layout_is_chosen_together_with_pumps_and_risers(field, max_enumerated, monkeypatch):
    monkeypatch.setattr(choosing, "MAX_ENUMERATED", max_enumerated)
    changes = [change for change in changes_of_four_kinds(field) if change.target == "A"]
    changes.append(Change("field", "layout", (lambda given: given.laid_out(given.layouts[0]),), 2000))
    problem = LayoutProblem(field, changes)

    def total_cost(chosen):
        return capital(changes, chosen) + ENERGY_PRICE * energy_by_plain_solves(problem.changed_field(chosen))

    low_pump, high_pump, riser, layout = range(4)
    costs = {chosen: total_cost(chosen) for chosen in every_combination(changes)}
    # On the shorter main, the high pump would draw its well down too far to run alone.
    assert choose(problem).best == min(costs, key=costs.get) == {high_pump, riser}
    without_high_pump = [chosen for chosen in costs if high_pump not in chosen]
    best = choose(LayoutProblem(field, changes), eligible=[low_pump, riser, layout]).best
    assert best == min(without_high_pump, key=costs.get) == {low_pump, riser, layout}


class NetCost(Problem):
    """Each change has a saving of its own, and the savings add up."""

    def __init__(self, costs, savings, slots, budget=None):
        changes = [Change(f"part {slot}", "type", (), cost) for slot, cost in zip(slots, costs, strict=True)]
        super().__init__(changes, budget)
        self.savings = savings

    def evaluate(self, chosen):
        return sum(self.savings[index] for index in chosen)

    def objective(self, chosen):
        return Score(0, self.cost(chosen) - self.results[chosen])


def test_local_search_takes_over_when_the_sets_are_many():
    random = np.random.default_rng(0)
    costs, savings = random.uniform(1, 10, (2, 40)).tolist()
    problem = NetCost(costs, savings, slots=[index // 2 for index in range(40)])
    choice = choose(problem)
    gains = np.subtract(savings, costs).reshape(20, 2).max(axis=1)
    assert not choice.exact and problem.score(choice.best).value == pytest.approx(-gains[gains > 0].sum())
    assert len(problem.results) < 1000


def test_only_eligible_changes_are_chosen():
    problem = NetCost([1, 1, 1], [9, 5, 3], slots=[0, 0, 1])
    assert choose(problem).best == {0, 2}
    assert choose(problem, eligible=[1]).ranked == [{1}, NO_CHANGES]
    assert choose(problem, eligible=[]).best == NO_CHANGES


def test_the_final_test_has_the_last_word():
    problem = NetCost([1, 1, 1], [9, 0, 3], slots=[0, 1, 2])
    assert choose(problem, accept=lambda chosen: 0 not in chosen).best == {2}
    assert choose(problem, accept=lambda chosen: chosen == {1}).best == NO_CHANGES


def test_every_slot_is_filled_even_at_a_loss():
    problem = NetCost([5, 4, 3], [0, 0, 0], slots=[0, 0, 1])
    problem.fills_every_slot = True
    assert choose(problem).ranked == [{1, 2}, {0, 2}]
    problem.budget = 6
    with pytest.raises(ValueError, match="budget"):
        choose(problem)


def test_least_energy_among_given_sets(field):
    only_second_or_both = np.array([[False, True], [True, True]])
    demands = [35 / HOUR, 75 / HOUR, 500 / HOUR]
    assert least_energy(field, demands)[0].tolist() == [True, False]
    night, day, too_much = least_energy(field, demands, among=only_second_or_both)
    assert (night.tolist(), day.tolist(), too_much) == ([False, True], [True, True], None)


def test_every_exported_name_exists():
    assert all(hasattr(optimisation, name) for name in optimisation.__all__)
    assert not hasattr(optimisation, "no_such_name")


def test_ranking_candidates_does_not_load_the_model_of_a_field():
    code = "import sys; from wellmath.optimisation import rank_candidates; print('wellmath.field' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "False\n"
