"""The keys of a well-field file.

The blocks are plain validated data. What is calculated from them is in `wellmath.field.model`.
"""

from collections.abc import Iterator
from typing import Annotated, Any, Self

import pydantic

from wellmath.field import topology, typed_pumps, validation
from wellmath.field.aquifer import Aquifer
from wellmath.field.elements import DrawOff, Interference, Limits, Main, Node, Outlet, Well, WellPump
from wellmath.hydraulics import pipes as hydraulic
from wellmath.hydraulics import water
from wellmath.language import sense, tr
from wellmath.schema.catalogue import Catalogued
from wellmath.schema.model import Model, Problem, ProblemsFound, entry, repeated
from wellmath.schema.operation import Demand, Economics
from wellmath.schema.pipes import Pipe, PipeSize, Section
from wellmath.schema.pumps import PumpType
from wellmath.schema.values import (
    Count,
    Depth,
    Elevation,
    Height,
    Length,
    Measure,
    Money,
    Name,
    Names,
    PumpFlow,
    SpecificCapacity,
)

MAX_WELLS = 10_000


class FieldDemand(Demand):
    """One level of demand. Without `running`, today's operation is the pumps marked as running."""

    running: Names = entry("Wells or pumps run today", [])


class CandidatePump(PumpType):
    """A pump that could be fitted."""

    def problems(self) -> Iterator[Problem]:
        """Require an efficiency, since candidates are ranked by energy."""
        yield from super().problems()
        if not self.has_efficiency:
            yield ("efficiency",), tr("missing; give efficiency or efficiency_curve")


class Candidates(Model):
    """Pumps and risers to try in one well, in place of its first pump.

    Without `well`, a pump is chosen for every well, for the field's `demand` or else for a `least_flow` of the whole
    field. Without `pumps`, the `pump_types` are tried.
    """

    well: Name | None = entry("Well", None)
    least_flow: PumpFlow | None = entry("Least flow of the well", None)
    pumps: list[CandidatePump] = entry("Candidate pumps", [])
    risers: list[PipeSize] = entry("Candidate risers", [])

    def problems(self) -> Iterator[Problem]:
        """Require distinct names, and the keys that a choice for one well needs."""
        yield from repeated("pumps", (pump.name for pump in self.pumps))
        if self.well is not None:
            yield from self.needs("least_flow", because=tr("a pump for one well is chosen by it"))
        elif self.risers:
            yield from self.needs("well", because=tr("risers are tried in one well"))


class Connection(Model):
    """A well that joins another node in this layout."""

    well: Name = entry("Well")
    node: Name = entry("Node")


class Layout(Model):
    """Another network for the same wells and outlet. Its capital is `capital` plus the price of its pipes."""

    name: Name = entry("Layout")
    capital: Money = entry("Other capital", 0.0)
    connections: list[Connection] = entry("Wells moved", [])
    pipes: list[Main] = entry(sense("of a layout", "Pipes"), max_length=2 * MAX_WELLS)


class Circle(Model):
    """Equal wells on a circle, to compare the linear, radial and ring layouts."""

    wells: Annotated[int, Count(4, 40)] = entry(sense("how many", "Wells"))
    radius: Length = entry("Radius of the circle")
    lift: Height = entry("Outlet head above the wellheads")
    static_depth: Depth = entry("Static depth")
    specific_capacity: SpecificCapacity = entry("Specific capacity")
    interference: Interference = entry("Interference η", 1.0)
    pump: WellPump = entry("Pump")
    line: Section = entry("Line of one well")
    main: Section = entry("Shared main")

    def problems(self) -> Iterator[Problem]:
        """Require the pump's efficiency and its riser."""
        if not (self.pump.has_efficiency or self.pump.awaits_type):
            yield ("pump", "efficiency"), tr("missing; the layouts are compared by energy")
        if not self.pump.riser:
            yield ("pump", "riser"), tr("missing")


class Mappings(Model):
    """On a single ring: try every placing of the wells on its nodes that keeps their order, at each of these heads."""

    outlet_heads: list[Elevation] = entry("Outlet heads", min_length=1, max_length=12)


class WellField(Catalogued):
    """Wells on any network that joins them to an `outlet`, or to several `outlets`."""

    outlet: Outlet | None = entry("Outlet", None)
    outlets: list[Outlet] = entry("Outlets", [], max_length=1000)
    viscosity: Annotated[float, Measure("mm2/s", 0.1, 100, usual=(0.2, 3))] | None = entry(
        "Viscosity of the water", None
    )
    limits: Limits = entry("Limits", Limits())
    aquifer: Aquifer | None = entry("Aquifer", None)
    economics: Economics | None = entry("Prices", None)
    wells: list[Well] = entry("Wells", min_length=1, max_length=MAX_WELLS)
    pipes: list[Main] = entry(sense("of a network", "Pipes"), [], max_length=2 * MAX_WELLS)
    draw_offs: list[DrawOff] = entry("Draw-offs", [], max_length=2 * MAX_WELLS)
    nodes: list[Node] = entry("Nodes", [], max_length=2 * MAX_WELLS)
    demand: list[FieldDemand] = entry("Demand", [], max_length=100)
    candidates: Candidates | None = entry("Candidates", None)
    layouts: list[Layout] = entry("Other layouts", [], max_length=20)
    circle: Circle | None = entry("Wells on a circle", None)
    mappings: Mappings | None = entry("Placings of the wells", None)

    SEARCHES = ("demand", "candidates", "layouts", "circle", "mappings")
    CHECKED = ("demand", "circle", "mappings")

    @pydantic.field_validator("wells")
    @classmethod
    def _wells_with_types(cls, wells: list[Well], info: pydantic.ValidationInfo) -> list[Well]:
        """Give each pump the keys of its type, and check the pump with them."""
        types = typed_pumps.available_types(info.data.get("pump_types"))
        if types is None:
            return wells
        wells = [typed_pumps.looked_up(well, types) for well in wells]
        problems: list[Problem] = []
        for well_index, well in enumerate(wells):
            for pump_index, pump in enumerate(well.pumps):
                problems += typed_pumps.problems(pump, types, (well_index, "pumps", pump_index))
                for path, cause in pump.casing_problems(well.casing_bore):
                    problems.append(((well_index, *path), cause))
        if problems:
            raise ProblemsFound(problems)
        return wells

    @pydantic.field_validator("circle")
    @classmethod
    def _circle_with_type(cls, circle: Circle | None, info: pydantic.ValidationInfo) -> Circle | None:
        """Give the circle's pump the keys of its type, and check the circle with them."""
        types = typed_pumps.available_types(info.data.get("pump_types"))
        if circle is None or types is None:
            return circle
        circle = circle.but(pump=circle.pump.looked_up(types))
        problems = list(typed_pumps.problems(circle.pump, types, ("pump",)))
        problems += circle.problems()
        if problems:
            raise ProblemsFound(problems)
        return circle

    def problems(self) -> Iterator[Problem]:
        """Yield what is wrong between keys that are each valid."""
        for well in self.wells:
            for pump in well.pumps:
                if pump.awaits_type:
                    return  # the audit's catalogue has an error, which is reported there
        yield from super().problems()
        yield from validation.problems(self)

    def following(self, types: list[PumpType], changed: list[Model]) -> Self:
        """Return a copy whose pumps take their keys from these pump types.

        Parameters
        ----------
        types : list of PumpType
            The catalogue. A pump whose type is not in it stays as it is.
        changed : list of Model
            The wells and pumps that have been replaced are appended to this list.

        Returns
        -------
        WellField
            The copy, which is not validated again.
        """
        types_by_name = typed_pumps.by_name(types)
        wells = [typed_pumps.looked_up(well, types_by_name) for well in self.wells]
        for old, new in zip(self.wells, wells, strict=True):
            if new is not old:
                changed.append(new)
                changed.extend(new.pumps)
        circle = self.circle
        if circle:
            circle = circle.but(pump=circle.pump.looked_up(types_by_name))
        return self.but(wells=wells, circle=circle)

    def varied(self, changes: dict[str, Any], changed: list[Model]) -> Self:
        """Return a copy with other values, in which the pumps follow any change to their types.

        Parameters
        ----------
        changes : dict
            The new values in SI units, by key.
        changed : list of Model
            The wells and pumps that change with their types are appended to this list.

        Returns
        -------
        WellField
            The copy, which is not validated again.
        """
        field = self.but(**changes)
        if "pump_types" in changes:
            return field.following(field.pump_types, changed)
        return field

    def laid_out(self, layout: Layout) -> Self:
        """Return a copy of the field with another network.

        Parameters
        ----------
        layout : Layout
            The pipes, and the wells that join another node.

        Returns
        -------
        WellField
            The copy, which lists no further layouts.
        """
        new_nodes = {connection.well: connection.node for connection in layout.connections}
        wells = [well.but(node=new_nodes.get(well.name, well.node)) for well in self.wells]
        return self.but(wells=wells, pipes=layout.pipes, layouts=[])

    @property
    def pumps(self) -> dict[str, tuple[Well, WellPump]]:
        """Every pump with its well, by the pump's name, in the order of the file."""
        pumps = {}
        for well in self.wells:
            for name, pump in zip(well.pump_names, well.pumps, strict=True):
                pumps[name] = (well, pump)
        return pumps

    @property
    def candidate_pumps(self) -> list[PumpType]:
        """The pumps to try: those under `candidates`, or else the `pump_types` that have an efficiency."""
        if self.candidates and self.candidates.pumps:
            return list(self.candidates.pumps)
        return [pump_type for pump_type in self.pump_types if pump_type.has_efficiency]

    @property
    def all_outlets(self) -> list[Outlet]:
        """The outlets as a list, whether the file gives `outlet` or `outlets`."""
        return [self.outlet] if self.outlet else self.outlets

    @property
    def open_nodes(self) -> set[str]:
        """The nodes that open pipes connect to an outlet."""
        return topology.open_to_outlet(self.all_outlets, self.pipes)

    @property
    def has_forecast(self) -> bool:
        """Whether the aquifer is described well enough to forecast the levels through the design life."""
        return bool(self.aquifer and self.aquifer.has_forecast)

    def numbers_in_a_scenario(self) -> int:
        """Return a measure of the memory that one scenario of a batch takes, allowing for the response matrix."""
        count = super().numbers_in_a_scenario()
        if self.aquifer:
            count += len(self.wells) ** 2 // 4
        return count

    def conduit(self, pipe: Pipe | None) -> hydraulic.Pipe:
        """Return a pipe of the file as the solver takes it, with the viscosity of this field's water.

        Parameters
        ----------
        pipe : wellmath.schema.pipes.Pipe or None
            A main, a well's line or a riser.

        Returns
        -------
        wellmath.hydraulics.pipes.Pipe
            The pipe. For None it is a pipe with no head loss.
        """
        if not pipe:
            return hydraulic.Pipe()
        viscosity = water.VISCOSITY if self.viscosity is None else self.viscosity
        return pipe.pipe(viscosity)
