"""Finding the wells in an EPANET model, which has no element for a well.

A well is usually modelled as a reservoir at the static level, perhaps a general-purpose valve (GPV) that loses the
drawdown, and a pump. The search tries these patterns in turn:

1. A reservoir whose link leads only to pumps. If their deliveries meet again they make one well, and otherwise each
   pump is a well of its own, with its suction side frozen.
2. Pumps that take most of what a reservoir gives to a network of suction pipes.
3. A reservoir behind a GPV alone, which is a flowing well.

If none of those is found, it takes the pumps on any fixed head that no other pump feeds, and failing those, the
negative demands.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from wellmath.epanet import curves, parts
from wellmath.epanet.listing import refusal
from wellmath.epanet.network import TRACE_FLOW, Link, Network, Node
from wellmath.language import tr

MAX_PUMPS = 8
MAX_SUCTION_LINKS = 90
# The head, in m, that the well which replaces an inflow has to spare.
SPARE_HEAD = 50.0


class Step(NamedTuple):
    """A link on the water's way, and the node from which the water enters it."""

    link: Link
    entry: str

    @property
    def exit(self) -> str:
        """The node at which the water leaves the link."""
        return self.link.other(self.entry)


Route = list[Step]


def _links(route: Route) -> list[Link]:
    return [step.link for step in route]


def _is_passable(route: Route) -> bool:
    return all(step.link.passes_from(step.entry) for step in route)


def _drawdown_valve(route: Route) -> Link | None:
    """Return the first GPV on a route, if it has one."""
    for step in route:
        if step.link.kind == "GPV":
            return step.link
    return None


def _common_steps(routes: list[Route]) -> Route:
    """Return the steps that all these routes share."""
    common = []
    for step in routes[0]:
        if all(step in route for route in routes):
            common.append(step)
    return common


@dataclass
class ImportedWell:
    """A well's block for the parameter file, with what is needed to check it against EPANET.

    `place` is its line in the model, `flow` is EPANET's in m³/s, and `pumps` are in the order of the block's.
    """

    place: str
    block: dict[str, Any]
    flow: float
    pumps: list[Link] = field(default_factory=list)


@dataclass
class _PumpBranch:
    """One pump of a well, with the routes from the reservoir to it and from it to the next fork."""

    pump: Link
    suction: Route
    delivery: Route

    @property
    def delivery_nodes(self) -> list[str]:
        return [self.pump.end] + [step.exit for step in self.delivery]


@dataclass
class _SuctionSide:
    """The routes from a reservoir to its pumps, each ending with the pump, and the names of all links on that side."""

    routes: list[Route]
    link_names: set[str]


def _meeting_node(branches: list[_PumpBranch]) -> str | None:
    """Return the first node that the deliveries of all these pumps pass."""
    for node in branches[0].delivery_nodes:
        if all(node in branch.delivery_nodes for branch in branches):
            return node
    return None


class WellFinder:
    """The search for the wells of a network.

    Attributes
    ----------
    used_links : set of str
        The names of the links that became parts of wells.
    detached_pumps : list of Link
        The pumps that became wells of their own, with their suction sides frozen.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.links_at = network.links_at
        self.used_links: set[str] = set()
        self.detached_pumps: list[Link] = []

    def find(self) -> list[ImportedWell]:
        """Return the wells, with unique names. Those placed at a reservoir come first, in the model's order."""
        reservoirs = [node for node in self.network.nodes.values() if node.kind == "RESERVOIRS"]
        wells: list[ImportedWell] = []
        for reservoir in reservoirs:
            wells += self._wells_on_reservoir(reservoir)
        wells += self._intake_wells(any_source=False)
        wells += self._flowing_wells()
        if not wells:
            wells += self._intake_wells(any_source=True)
        if not wells:
            wells += self._inflow_wells()

        order = {node.place: index for index, node in enumerate(reservoirs)}
        wells.sort(key=lambda well: order.get(well.place, len(order)))
        names: set[str] = set()
        for well in wells:
            while well.block["name"] in names:
                well.block["name"] += "'"
            names.add(well.block["name"])
        return wells

    def _is_plain_junction(self, name: str) -> bool:
        """Return whether a node has neither a fixed head nor a demand."""
        node = self.network.nodes[name]
        return not (node.fixed or node.demand)

    def _suction_side(self, reservoir: str, first: Link, through_closed: bool) -> _SuctionSide | None:
        """Search breadth first from one of a reservoir's links for pumps. None if the water can go anywhere else."""
        routes = []
        link_names: set[str] = set()
        visited = {reservoir}
        queue: list[tuple[str, Route]] = [(reservoir, [])]
        for node, route in queue:
            links = [first]
            if route:
                links = [link for link in self.links_at[node] if link is not route[-1].link]
            for link in links:
                step = Step(link, node)
                if link.kind == "PUMP" and link.start == node:
                    routes.append([*route, step])
                    continue
                if link.closed and not through_closed:
                    continue
                leads_elsewhere = link.kind == "PUMP" or step.exit in visited or not self._is_plain_junction(step.exit)
                if leads_elsewhere or len(route) > MAX_SUCTION_LINKS:
                    return None
                visited.add(step.exit)
                link_names.update(neighbour.name for neighbour in self.links_at[step.exit])
                queue.append((step.exit, [*route, step]))
        return _SuctionSide(routes, link_names) if routes else None

    def _onward_route(self, node: str, behind: list[Link]) -> Route:
        """Follow the links from a node, away from those `behind`, up to a fork, a pump, a GPV or a demand."""
        route = []
        passed = {link.name for link in behind}
        while self._is_plain_junction(node):
            ahead = [link for link in self.links_at[node] if link.name not in passed]
            if len(ahead) != 1 or ahead[0].kind in ("PUMP", "GPV"):
                break
            step = Step(ahead[0], node)
            route.append(step)
            passed.add(step.link.name)
            node = step.exit
        return route

    def _delivery_keys(self, node: str, line: list[Link], behind: list[Link]) -> dict[str, Any]:
        """Return a well's `node` and `line`. A flow-control valve (FCV) just after `node` becomes its `max_flow`."""
        keys: dict[str, Any] = {"node": node}
        onward = self._onward_route(node, behind)
        for index, (link, entry) in enumerate(onward):
            if link.kind == "FCV" and link.setting and _is_passable(onward[: index + 1]):
                if entry == link.start:
                    keys = {
                        "node": link.end,
                        "max_flow": parts.with_unit(link.setting * self.network.flow_unit, "m3/h"),
                    }
                    wide_open = replace(link, setting=0.0)
                    line = [*line, *_links(onward[:index]), wide_open]
                break
        self.used_links.update(link.name for link in line + behind)
        pipe = parts.in_series([parts.segment(self.network, link) for link in line])
        if pipe:
            keys["line"] = pipe
        return keys

    def _well_block(self, name: str, source: Node, trunk: Route, node: str, behind: list[Link]) -> dict[str, Any]:
        """Return a well's block without its pumps.

        `trunk` carries the whole flow from the reservoir to the pumps, and `behind` carries it on to `node`.
        """
        valve = _drawdown_valve(trunk)
        block = {"name": name, "node": node, "static_level": parts.with_unit(source.head, "m")}
        if valve:
            block["name"] = valve.name.removeprefix("well_") or valve.name
            block |= curves.drawdown(self.network, valve, source.head, flowing=behind == [valve])
        else:
            block |= curves.drawdown_law(0.0, 0.0)
        self.used_links.update(step.link.name for step in trunk)
        line = [link for link in _links(trunk) if link is not valve]
        return block | parts.position(source) | self._delivery_keys(node, line, behind)

    def _pump_block(self, branch: _PumpBranch, trunk: Route) -> dict[str, Any]:
        """Return a pump's block. Its riser has its pipes on both sides, apart from the well's `trunk`."""
        pump = branch.pump
        own_suction = _links(branch.suction[len(trunk) :])
        segments = [parts.suction_segment(self.network, link, pump) for link in own_suction]
        segments += [parts.segment(self.network, link) for link in _links(branch.delivery)]
        can_deliver = _is_passable([*branch.suction, Step(pump, pump.start), *branch.delivery])
        # Its riser cannot hold the loss that its neighbours make in a shared pipe, and that may be what shuts it.
        may_be_starved = any(abs(link.flow) > TRACE_FLOW for link in own_suction)
        block = curves.pump(self.network, pump, can_deliver, may_be_starved)
        riser = parts.in_series(segments)
        if riser:
            block["riser"] = riser
        return block

    def _pumped_well(self, name: str, source: Node, routes: list[Route]) -> ImportedWell | None:
        """Return the one well that the pumps at the ends of these routes make, or None if they make no single well."""
        trunk = _common_steps([route[:-1] for route in routes])
        if len(routes) > MAX_PUMPS:
            valve = _drawdown_valve(trunk)
            if valve:
                raise refusal(valve.place, tr("a well has at most {limit} pumps", limit=MAX_PUMPS))
            return None

        branches = []
        for route in routes:
            if _drawdown_valve(route[len(trunk) :]):
                return None
            pump = route[-1].link
            branches.append(_PumpBranch(pump, route[:-1], self._onward_route(pump.end, [pump])))
        wellhead = _meeting_node(branches)
        if wellhead is None:
            return None

        pump_blocks = []
        branch_links: list[Link] = []
        for branch in branches:
            branch.delivery = branch.delivery[: branch.delivery_nodes.index(wellhead)]
            pump_blocks.append(self._pump_block(branch, trunk))
            branch_links += [*_links(branch.suction[len(trunk) :]), branch.pump, *_links(branch.delivery)]
        block = self._well_block(name, source, trunk, wellhead, branch_links)
        block["pumps"] = pump_blocks
        pumps = [branch.pump for branch in branches]
        return ImportedWell(source.place, block, sum(pump.flow for pump in pumps), pumps)

    def _wells_on_reservoir(self, source: Node) -> Iterator[ImportedWell]:
        """Yield the wells behind each of a reservoir's links. Pumps that share only its level are separate wells."""
        links = self.links_at[source.name]
        for link in links:
            side = self._suction_side(source.name, link, through_closed=True)
            if side is None:
                side = self._suction_side(source.name, link, through_closed=False)
            if side is None:
                continue
            first_pump = side.routes[0][-1].link
            name = source.name if len(links) == 1 else first_pump.name
            well = self._pumped_well(name, source, side.routes)
            if well:
                self.used_links |= side.link_names
                yield well
            else:
                for route in side.routes:
                    yield self._detached_well(route[-1].link, source, _links(route))

    def _detached_well(self, pump: Link, source: Node, suction: list[Link]) -> ImportedWell:
        """Return a pump as a well of its own, whose drawdown gives the suction head that it has at time zero."""
        network = self.network
        suction_head = network.nodes[pump.start].head
        drawdown = source.head - suction_head
        static_level = source.head
        if pump.flow < TRACE_FLOW or drawdown < 1e-3:
            static_level = suction_head
            law = curves.drawdown_law(0.0, 0.0)
        elif any(link.kind == "GPV" for link in suction) and pump.flow / drawdown < curves.MAX_CAPACITY:
            law = curves.drawdown_law(drawdown / pump.flow, 0.0)
        else:
            law = curves.drawdown_law(0.0, drawdown / pump.flow**2)
        words = tr(
            "Pump {name} is taken as a well of its own, with a drawdown that gives its suction head of {head}.",
            name=pump.name,
            head=parts.with_unit(suction_head, "m", 5),
        )
        network.note_frozen(words)
        self.detached_pumps.append(pump)

        block: dict[str, Any] = {
            "name": pump.name,
            "node": pump.end,
            "static_level": parts.with_unit(static_level, "m"),
        }
        block |= law
        block |= parts.position(network.nodes[pump.start])
        block |= self._delivery_keys(pump.end, [], [pump])
        block["pumps"] = [curves.pump(network, pump)]
        return ImportedWell(pump.place, block, pump.flow, [pump])

    def _flowing_valve(self, source: Node) -> Link | None:
        """Return the GPV that is a reservoir's only link, if it is open, in no well yet, and takes no water in."""
        links = self.links_at[source.name]
        if source.kind != "RESERVOIRS" or len(links) != 1:
            return None
        (link,) = links
        if link.kind != "GPV" or link.closed or link.name in self.used_links:
            return None
        return None if link.flow_from(source.name) < -TRACE_FLOW else link

    def _is_free_pump(self, link: Link) -> bool:
        return link.kind == "PUMP" and link.name not in self.used_links

    def _pumps_out_of(self, zone: list[str]) -> list[Link]:
        """Return the pumps that draw from a zone and are in no well yet."""
        members = set(zone)
        pumps = []
        for link in self.network.links_in(zone):
            if self._is_free_pump(link) and link.start in members:
                pumps.append(link)
        return pumps

    def _is_fed_by_pump(self, zone: list[str], only_from_outside: bool) -> bool:
        members = set(zone)
        for link in self.network.links_in(zone):
            if link.kind == "PUMP" and link.end in members and not (only_from_outside and link.start in members):
                return True
        return False

    def _is_intake(self, zone: list[str], sources: list[Node], pumps: list[Link]) -> bool:
        """Return whether a zone has a reservoir, sends most of its water to pumps, and collects no flowing wells."""
        has_reservoir = any(source.kind == "RESERVOIRS" for source in sources)
        pumped = sum(pump.flow for pump in pumps)
        demanded = sum(abs(self.network.nodes[name].demand) for name in zone)
        collects_wells = len(sources) > 1 and any(self._flowing_valve(source) for source in sources)
        return has_reservoir and pumped > demanded and not collects_wells

    def _intake_wells(self, any_source: bool) -> Iterator[ImportedWell]:
        """Yield a well for each pump that draws from an intake; with `any_source`, from any zone with a fixed head.

        A zone that a pump feeds is never a source.
        """
        network = self.network

        def is_open_pipe(link: Link) -> bool:
            return not (link.closed or link.kind == "PUMP" or link.name in self.used_links)

        suction_nodes = [link.start for link in network.links.values() if self._is_free_pump(link)]
        for zone in network.zones(is_open_pipe, suction_nodes):
            sources = [network.nodes[name] for name in zone if network.nodes[name].fixed]
            if not sources or self._is_fed_by_pump(zone, only_from_outside=any_source):
                continue
            pumps = self._pumps_out_of(zone)
            if not (any_source or self._is_intake(zone, sources, pumps)):
                continue
            reservoirs = [source for source in sources if source.kind == "RESERVOIRS"]
            highest = max(reservoirs or sources, key=lambda source: source.head)
            for pump in pumps:
                yield self._detached_well(pump, highest, self.links_at[highest.name])
            valves = [self._flowing_valve(source) for source in sources]
            self.used_links.update(valve.name for valve in valves if valve)

    def _frozen_suction_nodes(self) -> set[str]:
        """Return the nodes on the suction sides of the detached pumps."""
        suction_nodes = [pump.start for pump in self.detached_pumps]
        nodes: set[str] = set()
        for zone in self.network.zones(lambda link: not link.closed and link.kind != "PUMP", suction_nodes):
            nodes.update(zone)
        return nodes

    def _flowing_wells(self) -> Iterator[ImportedWell]:
        """Yield a well with no pump for each reservoir behind a GPV alone."""
        frozen = self._frozen_suction_nodes()
        for name, source in self.network.nodes.items():
            valve = self._flowing_valve(source)
            if valve is None or name in frozen:
                continue
            self.network.note(tr("{name} is taken as a flowing well, which takes no water back.", name=name))
            block = self._well_block(name, source, [Step(valve, name)], valve.other(name), [valve])
            block["pumps"] = []
            yield ImportedWell(source.place, block, valve.flow_from(name))

    def _inflow_wells(self) -> Iterator[ImportedWell]:
        """Replace each negative demand by a flowing well that is throttled to that flow."""
        for node in self.network.nodes.values():
            flow = -node.demand
            if flow <= TRACE_FLOW:
                continue
            words = tr(
                "The inflow at {name} is a well throttled to {flow}. Its level and capacity are invented.",
                name=node.name,
                flow=parts.with_unit(flow, "m3/h", 4),
            )
            self.network.note_frozen(words)
            static_level = parts.with_unit(node.head + SPARE_HEAD, "m")
            block: dict[str, Any] = {"name": node.name, "node": node.name, "static_level": static_level}
            block |= curves.drawdown_law(SPARE_HEAD / 5 / flow, 0.0)
            block |= parts.position(node)
            block |= {"max_flow": parts.with_unit(flow, "m3/h"), "pumps": []}
            node.demand = 0.0
            yield ImportedWell(node.place, block, flow)
