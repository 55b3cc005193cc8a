"""The inputs that give a well's drawdown at any flow: a specific capacity and a well loss, or a step-drawdown test.

The drawdown follows Jacob's equation, s = Q/q + C Q², in which Q/q is the aquifer loss and C Q² is the well loss.
Rorabaugh's form has another exponent than 2. A file gives either q and C, or the steps of a test, to which
`hydraulics.step_test` fits them. In both cases `Productivity.law` is the resulting equation.

Once a block is read its values are in SI: flows in m³/s, and levels and drawdowns in m.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated, Any

from wellmath.batch import Batch, largest, smallest, where
from wellmath.hydraulics.step_test import WellLaw, fitted, require_fitted_form
from wellmath.language import sense, tr
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.values import Depth, Measure, Note, PumpFlow, Resistance, SpecificCapacity

# A step's drawdown and its water level may differ by this much, in m, as two readings of one tape.
LEVELS_AGREE = 0.06
# A pumped step with less drawdown than this, in m, is taken for a mistake.
MIN_DRAWDOWN = 0.001

_fitted_once = lru_cache(maxsize=20_000)(fitted)


class Step(Model):
    """One step of a step-drawdown test. Give its `drawdown`, or the depth to water as `level`. A first row with no
    flow has the static level; without one, levels count from the well's own.
    """

    step: Note = entry("Step", "")
    duration: Annotated[float, Measure("min", 0, 1e6)] | None = entry("Duration", None)
    flow: Annotated[float, Measure("m3/h", 0, 20_000, usual=(0, 5000))] = entry(sense("of a well", "Flow"), 0.0)
    level: Depth | None = entry("Water level", None)
    drawdown: Annotated[float, Measure("m", 0, 2000)] | None = entry("Drawdown", None)

    def problems(self) -> Iterator[Problem]:
        if self.flow > 0 and self.level is None:
            yield from self.needs("drawdown", because=tr("give it, or the water level"))


class Productivity(Model):
    specific_capacity: SpecificCapacity | None = entry("Specific capacity", None)
    well_loss: Resistance = entry("Coefficient of well loss", 0.0)
    well_loss_exponent: Annotated[float, Measure("", 1.5, 4)] | None = entry("Exponent of the well loss", None)
    well_loss_flow: PumpFlow | None = entry("Flow at which that coefficient holds", None)
    step_test: list[Step] = entry("Step test", [], max_length=50)

    QUIET = ("well_loss",)

    def problems(self) -> Iterator[Problem]:
        if not self.step_test:
            yield from self.needs("specific_capacity", because=tr("give it, or a step_test"))
            yield from self.exponent_problems()
        elif self.given("specific_capacity", "well_loss_exponent", "well_loss_flow") or self.well_loss:
            yield ("step_test",), tr("takes the place of specific_capacity and well_loss; give one or the other")
        else:
            yield from self._step_test_problems()

    def _step_test_problems(self) -> Iterator[Problem]:
        """Yield the faults of single rows or, if there are none, the reason why the test cannot be fitted."""
        row_problems = list(self._row_problems())
        if row_problems:
            yield from row_problems
        elif len(self.steps) < 2 or self.tested_flows[0] > 0.99 * self.tested_flows[1]:
            yield ("step_test",), tr("needs two or more steps at different flows")
        elif self.law.capacity <= 0:
            yield ("step_test",), tr("the drawdown grows faster than the square of the flow; check the readings")

    def exponent_problems(self) -> Iterator[Problem]:
        """Yield a problem if only one of `well_loss_exponent` and `well_loss_flow` is given."""
        if self.given("well_loss_exponent", "well_loss_flow"):
            because = tr("with another exponent than 2, well_loss holds at one flow")
            yield from self.needs("well_loss_exponent", "well_loss_flow", because=because)

    def _row_problems(self) -> Iterator[Problem]:
        static_level = self._static_in_test
        for index, row in enumerate(self.step_test):
            place = ("step_test", index)
            if not row.flow > 0:
                if self._lacks_its_flow(index):
                    yield (*place, "flow"), tr("missing; only a static row, or a last one of recovery, has no flow")
            elif row.drawdown is None and static_level is None:
                yield (*place, "level"), tr("needs the static level: add a first row with no flow")
            elif self._drawdown_of(row) < MIN_DRAWDOWN:
                yield place, tr("shows no drawdown; a water level is the depth to water")
            elif self._disagrees(row):
                yield (*place, "drawdown"), tr("is not this row's water level less the static row's")

    def _lacks_its_flow(self, index: int) -> bool:
        """Return whether a row with no flow looks like a pumped step whose flow was left out.

        Before pumping starts, that is a row with a drawdown. Between pumped steps, it is a row whose flow is blank
        rather than 0. A row after the last pumped step is a reading of recovery.
        """
        row = self.step_test[index]
        pumped = [bool(step.flow > 0) for step in self.step_test]
        if not any(pumped[:index]):
            return bool(row.drawdown)
        return any(pumped[index:]) and "flow" not in row.model_fields_set

    def _disagrees(self, row: Step) -> bool:
        """Return whether a row's drawdown contradicts its water level and that of the static row."""
        first = self.step_test[0]
        if row.drawdown is None or row.level is None or first.level is None or first.flow > 0:
            return False
        return abs(row.level - first.level - row.drawdown) > LEVELS_AGREE

    @property
    def depth_to_water(self) -> float | None:
        """The depth to the static water level, m. It is None unless a subclass knows it."""
        return None

    @property
    def _static_in_test(self) -> float | None:
        """The static level that the test's drawdowns count from: that of its static row, or else the well's."""
        first = self.step_test[0]
        if first.flow > 0 or first.level is None:
            return self.depth_to_water
        return first.level

    def _drawdown_of(self, row: Step) -> float:
        if row.drawdown is not None:
            return row.drawdown
        return row.level - self._static_in_test  # type: ignore[operator]

    @property
    def steps(self) -> list[tuple[float, float]]:
        """The flow (m³/s) and the drawdown (m) of each step that was pumped."""
        return [(row.flow, self._drawdown_of(row)) for row in self.step_test if row.flow > 0]

    @property
    def tested_flows(self) -> tuple[float, float]:
        """The lowest and the highest flow of the step test, m³/s."""
        flows = [flow for flow, _ in self.steps]
        return smallest(*flows), largest(*flows)

    @property
    def law(self) -> WellLaw:
        """The well's equation of drawdown, as given or as fitted to the step test."""
        if self.step_test:
            return self._fitted_law()
        capacity = math.inf if self.specific_capacity is None else self.specific_capacity
        if self.well_loss_exponent is None or self.well_loss_flow is None:
            return WellLaw(capacity, self.well_loss)
        return WellLaw(capacity, self.well_loss, self.well_loss_exponent, self.well_loss_flow)

    def _fitted_law(self) -> WellLaw:
        require_fitted_form()  # a cached fit may date from before an equation was replaced
        flows, drawdowns = zip(*self.steps, strict=True)
        if any(isinstance(reading, Batch) for reading in flows + drawdowns):
            return fitted(flows, drawdowns)
        return _fitted_once(flows, drawdowns)

    def following(self, law: WellLaw) -> Any:
        """Return a copy of the well that has the coefficients of `law` and no step test."""
        return self.but(
            specific_capacity=law.capacity,
            well_loss=law.loss,
            well_loss_exponent=None if law.is_jacobs else law.exponent,
            well_loss_flow=None if law.is_jacobs else law.loss_flow,
            step_test=[],
        )

    @property
    def capacity(self) -> float:
        """The specific capacity q in the aquifer loss Q/q, m²/s. It is infinite if none is given."""
        return self.law.capacity

    @property
    def loss(self) -> float:
        """The coefficient of well loss C, s²/m⁵."""
        return self.law.loss

    def own_drawdown(self, flow: Any, interference: float = 1.0) -> Any:
        """Return the drawdown in the well that its own pumping causes: the aquifer loss plus the well loss.

        Parameters
        ----------
        flow : float or array
            Flow from the well, m³/s.
        interference : float
            The coefficient η of `basics.DRAWDOWN`, which applies to the aquifer loss only. It is 1 for a single well.

        Returns
        -------
        float or array
            Drawdown, m.

        Examples
        --------
        >>> well = Productivity.model_validate({"specific_capacity": "0.002 m2/s", "well_loss": "10000 s2/m5"})
        >>> round(float(well.own_drawdown(0.01)), 3)
        6.0
        """
        return self.law.drawdown(flow, interference)

    def capacity_at(self, flow: float) -> float:
        """Return the flow divided by the whole drawdown, well loss included, in m²/s at a flow in m³/s."""
        if not self.loss:
            return self.capacity
        flow = where(flow > 0, flow, 1e-9)
        return self.law.capacity_at(flow)
