"""The keys of a well-field file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

import numpy as np
import pydantic

from wellmath.batch import real, stacked
from wellmath.field import topology, typed_pumps
from wellmath.field.aquifer import PEAK, Aquifer
from wellmath.field.cones import Cones
from wellmath.field.elements import DrawOff, Interference, Limits, Main, Node, Outlet, Well, WellPump
from wellmath.hydraulics import pipes as hydraulic
from wellmath.hydraulics import water
from wellmath.hydraulics.network.field import thiem_coupling
from wellmath.language import sense, tr
from wellmath.schema.catalogue import Catalogued
from wellmath.schema.model import Model, Path, Problem, ProblemsFound, alone_if_it_varies, entry, repeated
from wellmath.schema.operation import Demand, Economics
from wellmath.schema.pipes import Pipe, PipeSize, Section
from wellmath.schema.pumps import PumpType
from wellmath.schema.searches import MAX_PUMPS, too_many
from wellmath.schema.spelling import suggestion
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
MAX_LOOPS = 5000
MAX_COUPLED_WELLS = 1000
MAX_IN_TIME = 300


class FieldDemand(Demand):
    """One level of demand. Without `running`, today's operation is the pumps marked as running."""

    running: Names = entry("Wells or pumps run today", [])


class CandidatePump(PumpType):
    """A pump that could be fitted."""

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if not self.has_efficiency:
            yield ("efficiency",), tr("missing; give efficiency or efficiency_curve")


class Candidates(Model):
    """Pumps and risers to try in one well, in place of its first pump. Without `well`, a pump is chosen for every
    well, for the field's `demand` or else for a `least_flow` of the whole field. Without `pumps`, the `pump_types` are
    tried."""

    well: Name | None = entry("Well", None)
    least_flow: PumpFlow | None = entry("Least flow of the well", None)
    pumps: list[CandidatePump] = entry("Candidate pumps", [])
    risers: list[PipeSize] = entry("Candidate risers", [])

    def problems(self) -> Iterator[Problem]:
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
    _later: tuple[float, Mapping[str, float]] | None = None

    @pydantic.field_validator("wells")
    @classmethod
    def _wells_with_types(cls, wells: list[Well], info: pydantic.ValidationInfo) -> list[Well]:
        types = typed_pumps.on_offer(info.data.get("pump_types"))
        if types is None:
            return wells
        wells = [typed_pumps.looked_up(well, types) for well in wells]
        found: list[Problem] = []
        for index, well in enumerate(wells):
            for place, pump in enumerate(well.pumps):
                found += typed_pumps.problems(pump, types, (index, "pumps", place))
                found += [((index, *inner), cause) for inner, cause in pump.casing_problems(well.casing_bore)]
        if found:
            raise ProblemsFound(found)
        return wells

    @pydantic.field_validator("circle")
    @classmethod
    def _circle_with_type(cls, circle: Circle | None, info: pydantic.ValidationInfo) -> Circle | None:
        types = typed_pumps.on_offer(info.data.get("pump_types"))
        if circle is None or types is None:
            return circle
        circle = circle.but(pump=circle.pump.looked_up(types))
        if found := [*typed_pumps.problems(circle.pump, types, ("pump",)), *circle.problems()]:
            raise ProblemsFound(found)
        return circle

    def following(self, types: list[PumpType], changed: list[Model]) -> Self:
        """With the pumps of these types looked up anew. `changed` collects the blocks that this alters."""
        named = typed_pumps.by_name(types)
        wells = [typed_pumps.looked_up(well, named) for well in self.wells]
        for old, new in zip(self.wells, wells, strict=True):
            if new is not old:
                changed += [new, *new.pumps]
        circle = self.circle.but(pump=self.circle.pump.looked_up(named)) if self.circle else None
        return self.but(wells=wells, circle=circle)

    def varied(self, changes: dict[str, Any], changed: list[Model]) -> Self:
        field = self.but(**changes)
        return field.following(field.pump_types, changed) if "pump_types" in changes else field

    @property
    def pumps(self) -> dict[str, tuple[Well, WellPump]]:
        return {
            name: (well, pump) for well in self.wells for name, pump in zip(well.pump_names, well.pumps, strict=True)
        }

    @property
    def exits(self) -> list[Outlet]:
        return [self.outlet] if self.outlet else self.outlets

    @property
    def opened(self) -> set[str]:
        """The nodes that closed pipes do not cut off."""
        return topology.open_to_outlet(self.exits, self.pipes)

    def numbers_in_a_scenario(self) -> int:
        return super().numbers_in_a_scenario() + (len(self.wells) ** 2 // 4 if self.aquifer else 0)

    def conduit(self, pipe: Pipe | None) -> hydraulic.Pipe:
        """One that is not given loses nothing."""
        viscosity = water.VISCOSITY if self.viscosity is None else self.viscosity
        return pipe.pipe(viscosity) if pipe else hydraulic.Pipe()

    def _topology_problems(self) -> Iterator[Problem]:
        places: list[Path] = [("outlet",)] if self.outlet else [("outlets", at) for at in range(len(self.outlets))]
        return topology.problems(dict(zip(places, self.exits, strict=True)), self.wells, self.draw_offs, self.pipes)

    def laid_out(self, layout: Layout) -> "WellField":
        moved = {connection.well: connection.node for connection in layout.connections}
        wells = [well.but(node=moved.get(well.name, well.node)) for well in self.wells]
        return self.but(wells=wells, pipes=layout.pipes, layouts=[])

    @property
    def in_time(self) -> bool:
        return bool(self.aquifer and self.aquifer.in_time)

    def later(self, lasting: float, lowered: Mapping[str, float]) -> "WellField":
        """With cones that have grown for this long, on top of what earlier pumping has left in each well."""
        copy = self.but()
        copy._later = lasting, lowered
        return copy

    def lowered(self, well: Well) -> float:
        return self._later[1][well.name] if self._later else 0.0

    def at_first(self) -> "WellField | None":
        """Of a field that is `later`."""
        if not self._later:
            return None
        copy = self.but()
        copy._later = None
        return copy

    def coupling(self) -> np.ndarray | None:
        """At first, each well has the drawdown of its test and its neighbours' cones of one day."""
        aquifer = self.aquifer
        if not aquifer:
            return None
        if self._later:
            return Cones(aquifer, self.wells).beyond_the_tests([self._later[0]])[..., 0]
        if aquifer.radius_of_influence is None:
            alone_if_it_varies([aquifer, *([well.x, well.y, well.radius] for well in self.wells)])
            return Cones(aquifer, self.wells).of_the_neighbours(PEAK)
        transmissivity = (
            aquifer.transmissivity if aquifer.test is None else Cones(aquifer, self.wells).aquifer.transmissivity
        )
        places = stacked([0.0 if place is None else place for well in self.wells for place in (well.x, well.y)])
        return thiem_coupling(places.reshape(len(self.wells), 2, -1), transmissivity, aquifer.radius_of_influence)  # type: ignore[arg-type]

    def _least_stiffness(self) -> float:
        own = stacked([1 / well.capacity for well in self.wells]).T[..., None] * np.eye(len(self.wells))
        return real(np.linalg.eigvalsh(own + np.moveaxis(np.atleast_3d(np.asarray(self.coupling())), 2, 0))[:, 0])

    def problems(self) -> Iterator[Problem]:
        if any(pump.awaits_type for well in self.wells for pump in well.pumps):
            return  # the audit's catalogue has an error, which is reported there
        yield from super().problems()
        if len(self.given("outlet", "outlets")) != 1:
            yield from self.one_of("outlet", "outlets")
            return
        yield from repeated("outlets", (outlet.node for outlet in self.outlets), by="node")
        for key in ("wells", "nodes", "demand", "layouts", "pump_types"):
            yield from repeated(key, (item.name for item in getattr(self, key)))
        names = Counter(name for well in {w.name: w for w in self.wells}.values() for name in well.pump_names)
        yield from (
            (("wells",), tr("two pumps are called '{name}'", name=name)) for name, count in names.items() if count > 1
        )
        yield from self._topology_problems()
        if len(self.pipes) - len({node for pipe in self.pipes for node in (pipe.start, pipe.end)}) >= MAX_LOOPS:
            yield ("pipes",), tr("the network has more than {limit} loops", limit=MAX_LOOPS)
        if listed := {node.name for node in self.nodes}:
            for index, pipe in enumerate(self.pipes):
                for key, node in (("from", pipe.start), ("to", pipe.end)):
                    if node not in listed:
                        yield (
                            ("pipes", index, key),
                            tr(
                                "unknown node '{node}': not among nodes{hint}", node=node, hint=suggestion(node, listed)
                            ),
                        )
        if self.aquifer:
            yield from self._aquifer_problems(self.aquifer)
        yield from self._search_problems()

    def _aquifer_problems(self, aquifer: Aquifer) -> Iterator[Problem]:
        if aquifer.in_time:
            alone_if_it_varies(self)
        placed = self.wells[1:] or aquifer.boundary or not aquifer.in_time
        unplaced = [index for index, well in enumerate(self.wells) if well.x is None and placed]
        yield from ((("wells", index, "x"), tr("missing; aquifer needs each well's x and y")) for index in unplaced)
        for index, well in enumerate(self.wells):
            if well.interference != 1:
                yield ("wells", index, "interference"), tr("would count interference twice; use it or aquifer")
        if not unplaced:
            yield from self._problems_of_places(aquifer)

    def _problems_of_places(self, aquifer: Aquifer) -> Iterator[Problem]:
        places = [(float(well.x or 0), float(well.y or 0)) for well in self.wells]
        offsets = aquifer.boundary.offsets(np.array(places)) if aquifer.boundary else np.ones(1)
        most = MAX_IN_TIME if aquifer.in_time else MAX_COUPLED_WELLS
        if len(self.wells) > most:
            yield ("aquifer",), tr("handles at most {limit} wells; use interference", limit=most)
        elif len(set(places)) < len(self.wells):
            yield ("wells",), tr("two wells have the same x and y")
        elif offsets.min() < 0.5 and offsets.max() > -0.5:
            yield ("aquifer", "boundary"), tr("must have all the wells on one side, and none on the line")
        elif aquifer.test is None and not self.cones_agree():
            yield (
                ("aquifer",),
                tr("wells would draw their neighbours down more than themselves; check the transmissivity"),
            )

    def cones_agree(self) -> bool:
        """Whether no well lowers its neighbours more than itself, at first or at last."""
        last = [self.later(self.aquifer.life, {})] if self.aquifer and self.in_time else []
        lone = self.in_time and not self.wells[1:]
        return lone or all(field._least_stiffness() > 0 for field in (self, *last))

    def _search_problems(self) -> Iterator[Problem]:
        yield from self._demand_problems()
        yield from self._candidate_problems()
        yield from self._layout_problems()

    def _demand_problems(self) -> Iterator[Problem]:
        pumps = self.pumps
        wells = [well.name for well in self.wells]
        lacking = [name for name, (_, pump) in pumps.items() if pump.available and not pump.has_efficiency]
        if self.demand and lacking:
            yield ("demand",), tr("choosing pumps needs their efficiency, and '{lacking}' has none", lacking=lacking[0])
        if self.demand and len(pumps) > MAX_PUMPS:
            yield ("demand",), tr("pumps are chosen among at most {limit}", limit=MAX_PUMPS)
        opened = self.opened
        for index, demand in enumerate(self.demand):
            for name in demand.running:
                meant = [(well, pump) for key, (well, pump) in pumps.items() if name in (key, well.name)]
                if not meant and name not in wells:
                    yield (
                        ("demand", index, "running"),
                        tr("unknown well or pump '{name}'{hint}", name=name, hint=suggestion(name, [*wells, *pumps])),
                    )
                elif not all(pump.available and well.node in opened for well, pump in meant):
                    yield (
                        ("demand", index, "running"),
                        tr("'{name}' is not available, or is cut off by closed pipes", name=name),
                    )

    @property
    def candidate_pumps(self) -> list[PumpType]:
        given = self.candidates.pumps if self.candidates else []
        return [*given] or [one for one in self.pump_types if one.has_efficiency]

    def _problems_of_choosing_for_all(self, chosen: Candidates) -> Iterator[Problem]:
        if not self.candidate_pumps:
            yield ("candidates", "pumps"), tr("missing; give pumps, or pump_types with their efficiencies")
        if not self.demand and chosen.least_flow is None:
            yield ("candidates", "least_flow"), tr("missing; give it for the whole field, or give a demand")
        if lacking := [name for name, (_, pump) in self.pumps.items() if pump.available and not pump.has_efficiency]:
            yield (
                ("candidates",),
                tr("choosing pumps needs their efficiency, and '{lacking}' has none", lacking=lacking[0]),
            )

    def _candidate_problems(self) -> Iterator[Problem]:
        chosen = self.candidates
        if not chosen:
            return
        if chosen.well is None:
            yield from self._problems_of_choosing_for_all(chosen)
            return
        yield from ((("candidates",), why) for _, why in too_many(self.candidate_pumps, chosen.risers))
        well = next((well for well in self.wells if well.name == chosen.well), None)
        if well is None:
            hint = suggestion(chosen.well, [one.name for one in self.wells])
            yield ("candidates", "well"), tr("unknown well '{well}'{hint}", well=chosen.well, hint=hint)
        elif well.node not in self.opened:
            yield ("candidates", "well"), tr("'{well}' is cut off by closed pipes", well=chosen.well)
        elif not well.pumps or (chosen.risers and not well.pumps[0].riser):
            yield ("candidates", "well"), tr("'{well}' has no pump or riser to replace", well=chosen.well)
        elif not self.candidate_pumps and not well.pumps[0].has_efficiency:
            yield ("candidates",), tr("ranking risers needs the efficiency of the well's pump")

    def _layout_problems(self) -> Iterator[Problem]:
        wells = [well.name for well in self.wells]
        if self.layouts:
            yield from self.needs("demand", because=tr("layouts are compared over a year's demand"))
        for index, layout in enumerate(self.layouts):
            for place, connection in enumerate(layout.connections):
                if connection.well not in wells:
                    yield (
                        ("layouts", index, "connections", place, "well"),
                        tr("unknown well '{well}'", well=connection.well),
                    )
            for _, cause in self.laid_out(layout)._topology_problems():
                yield ("layouts", index), cause
