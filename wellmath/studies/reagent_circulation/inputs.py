"""The keys of a reagent-circulation file."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from wellmath.language import tr
from wellmath.schema.common import Inputs
from wellmath.schema.model import Model, Problem, entry, repeated
from wellmath.schema.paths import rewritten
from wellmath.schema.pipes import PipeSize, Segment
from wellmath.schema.pumps import Curve, Pumped
from wellmath.schema.searches import too_many
from wellmath.schema.values import (
    Altitude,
    Bore,
    Density,
    Height,
    Length,
    LossCoefficient,
    Measure,
    Money,
    Name,
    Note,
    SpecificCapacity,
    Velocity,
)

SuctionHead = Annotated[float, Measure("m", 0, 30)]


class TreatedWell(Model):
    """The air pressure comes from `altitude` by the standard atmosphere, unless it is given.

    Without `specific_capacity` the level is taken not to fall in pumping out.
    """

    static_depth: Height = entry("Depth of the static level")
    casing_bore: Bore = entry("Bore of the casing")
    filter_bore: Bore = entry("Bore of the filter")
    filter_length: Length = entry("Length of the filter")
    specific_capacity: SpecificCapacity | None = entry("Specific capacity", None)
    altitude: Altitude | None = entry("Altitude of the site", None)
    air_pressure: Annotated[float, Measure("kPa", 30, 200, usual=(45, 110))] | None = entry("Air pressure", None)

    def problems(self) -> Iterator[Problem]:
        """Yield a problem unless exactly one of `altitude` and `air_pressure` is given."""
        yield from self.one_of("altitude", "air_pressure")


class Reagent(Model):
    """Without `vapour_pressure`, that of water at this temperature is used."""

    density: Density = entry("Density")
    viscosity: Annotated[float, Measure("mm2/s", 0.1, 1e5, usual=(0.2, 1000))] = entry("Kinematic viscosity")
    temperature: Annotated[float, Measure("°C", -20, 100, usual=(0, 95))] = entry("Temperature")
    vapour_pressure: Annotated[float, Measure("kPa", 0, 110)] | None = entry("Vapour pressure", None)


class Element(Model):
    """The corrugated pipe that hangs inside the filter, along its whole length."""

    diameter: Bore = entry("Diameter over the ribs")
    rib_height: Annotated[float, Measure("mm", 0, 100)] = entry("Height of the ribs")
    local_loss: LossCoefficient = entry("Local losses Σζ")


class DiaphragmPump(Model):
    """`dry_lift` is for water at sea level. It and `least_casing_bore` default to the paper's limits.

    Heads written as pressures (bar, m H2O) are converted with the reagent's density; plain metres are of reagent.
    """

    name: Note = entry("Pump", "")
    curve: Curve = entry("Pump curve")
    npsh_required: SuctionHead = entry("NPSH required")
    dry_lift: Annotated[float, Measure("m", 0, 10)] = entry("Dry suction lift", 7.6)
    least_casing_bore: Bore = entry("Least casing bore", 0.2)


class CandidatePump(DiaphragmPump):
    """A pump that could be used."""

    name: Name = entry("Pump")
    price: Money | None = entry("Price", None)


class Candidates(Model):
    """A suction size is for the intake ring and the suction line; a delivery size for the other two lines."""

    pumps: list[CandidatePump] = entry("Candidate pumps", [])
    suction: list[PipeSize] = entry("Candidate suction pipes", [])
    delivery: list[PipeSize] = entry("Candidate delivery pipes", [])

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the cause of each fault: a repeated name, or too many combinations."""
        yield from repeated("pumps", (pump.name for pump in self.pumps))
        yield from too_many(self.pumps, self.suction, self.delivery)


class ReagentCirculation(Inputs):
    """A diaphragm pump hung in the well above the water."""

    well: TreatedWell = entry("Well")
    reagent: Reagent = entry("Reagent")
    element: Element = entry("Corrugated element")
    pump: DiaphragmPump = entry("Pump")
    pump_height: SuctionHead = entry("Height of the pump above the water")
    tank_height: Height = entry("Height of the tank")
    intake: Segment = entry("Intake ring")
    suction: Segment = entry("Suction line")
    injection: Segment = entry("Injection line")
    discharge: Segment = entry("Discharge line")
    least_flushing_velocity: Velocity | None = entry("Least flushing velocity", None)
    candidates: Candidates | None = entry("Candidates", None)

    SEARCHES = ("candidates",)

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the cause of each contradiction between the inputs."""
        yield from super().problems()
        if self.element.diameter >= min(self.well.filter_bore, self.well.casing_bore):
            yield (
                ("element", "diameter"),
                tr("the element is as wide as the filter or the casing, or wider, and would not go in"),
            )
        if 2 * self.element.rib_height >= self.element.diameter:
            yield ("element", "rib_height"), tr("is more than the element's radius")
        if self.suction.length < self.pump_height:
            yield ("suction", "length"), tr("is too short to reach the water from the pump")
        if self.injection.length < self.pump_height + self.well.filter_length:
            yield ("injection", "length"), tr("is too short to reach the bottom of the filter from the pump")
        if self.discharge.length < self.well.static_depth + self.tank_height - self.pump_height - 1e-9:
            yield ("discharge", "length"), tr("is too short to reach the tank from the pump")

    def as_understood(self) -> Self:
        """Return a copy with the heads of the pump curves in metres of the reagent."""

        def in_reagent(_: object, block: Any) -> Any:
            if isinstance(block, Pumped):
                return block.but(head=block.head_of(self.reagent.density))
            return block

        return rewritten(self, in_reagent)

    def with_bores(self, **bores: float) -> "ReagentCirculation":
        """Return a copy in which some lines have other bores.

        Parameters
        ----------
        **bores : float
            The new bores in m, by the lines' keys: `intake`, `suction`, `injection` or `discharge`.

        Returns
        -------
        ReagentCirculation
            The changed inputs.
        """
        return self.but(**{line: getattr(self, line).with_bore(bore) for line, bore in bores.items()})
