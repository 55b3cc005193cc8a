"""Finding the wells: pumps that draw from a reservoir, and reservoirs behind a GPV alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from wellmath.epanet import curves, parts
from wellmath.epanet.listing import refusal
from wellmath.epanet.network import TRACE, Link, Network, Node
from wellmath.language import tr

MAX_PUMPS, LONGEST_SUCTION = 8, 90  # the second in links
# The head, in m, that an inflow's stand-in has to spare.
SPARE_HEAD = 50.0

# Links in order, each with the node that the water enters it from.
Route = list[tuple[Link, str]]


@dataclass
class Found:
    """A well's block, with EPANET's flow and the model's pumps to check it by."""

    place: str
    block: dict[str, Any]
    flow: float
    pumps: list[Link] = field(default_factory=list)


class Wells:
    """`taken` has the links that became parts of wells. `apart` has the pumps whose suction side is frozen."""

    def __init__(self, network: Network) -> None:
        self.network, self.touching = network, network.touching
        self.taken, self.apart = set[str](), list[Link]()

    def _is_joint(self, name: str) -> bool:
        return not (self.network.nodes[name].fixed or self.network.nodes[name].demand)

    def _suctions(self, reservoir: str, first: Link, past_closed: bool) -> tuple[list[Route], set[str]]:
        """The way up to and with each pump, and all the pipes on that side; nothing if water can go elsewhere."""
        routes, seen, waiting = list[Route](), {reservoir}, [(reservoir, Route())]
        for node, route in waiting:
            for link in [one for one in self.touching[node] if one is not route[-1][0]] if route else [first]:
                longer, after = [*route, (link, node)], link.other(node)
                if link.kind == "PUMP" and link.start == node:
                    routes.append(longer)
                elif link.closed and not past_closed:
                    continue
                elif link.kind == "PUMP" or after in seen or not self._is_joint(after) or route[LONGEST_SUCTION:]:
                    return [], set()
                else:
                    seen.add(after)
                    waiting.append((after, longer))
        passed = {route[-1][0].name for _, route in waiting[1:]}
        return routes, passed | {link.name for node in seen - {reservoir} for link in self.touching[node]}

    def _onward(self, node: str, behind: list[Link]) -> Route:
        """As far as the way does not branch."""
        route, passed = Route(), {link.name for link in behind}
        while self._is_joint(node):
            ways = [link for link in self.touching[node] if link.name not in passed]
            if len(ways) != 1 or ways[0].kind in ("PUMP", "GPV"):
                break
            route.append((ways[0], node))
            passed.add(ways[0].name)
            node = ways[0].other(node)
        return route

    def _delivery(self, node: str, line: list[Link], behind: list[Link]) -> dict[str, Any]:
        """The well's node and line, which take in an FCV that follows."""
        found: dict[str, Any] = {"node": node}
        onward = self._onward(node, behind)
        for count, (link, start) in enumerate(onward, start=1):
            if link.kind == "FCV" and link.setting and all(one.passes_from(at) for one, at in onward[:count]):
                if start == link.start:
                    found = {"node": link.end, "max_flow": parts.typed(link.setting * self.network.flow, "m3/h")}
                    line = [*line, *(one for one, _ in onward[: count - 1]), replace(link, setting=0.0)]
                break
        self.taken |= {link.name for link in (*line, *behind)}
        pipe = parts.in_series([parts.segment(self.network, link) for link in line])
        return found | ({"line": pipe} if pipe else {})

    def _well(self, name: str, source: Node, trunk: Route, node: str, behind: list[Link]) -> dict[str, Any]:
        """`trunk` carries the whole flow up to the pumps, and `behind` from them to `node`."""
        valve = next((link for link, _ in trunk if link.kind == "GPV"), None)
        found = {"name": name, "node": node, "static_level": parts.typed(source.head, "m")}
        if valve:
            found["name"] = valve.name.removeprefix("well_") or valve.name
            found |= curves.drawdown(self.network, valve, source.head, flowing=behind == [valve])
        else:
            found |= curves.law(0.0, 0.0)
        self.taken |= {link.name for link, _ in trunk}
        line = [link for link, _ in trunk if link is not valve]
        return found | parts.position(source) | self._delivery(node, line, behind)

    def _pumped(self, name: str, source: Node, suctions: list[Route]) -> Found | None:
        """None if these pumps make no one well."""
        trunk = [step for step in suctions[0][:-1] if all(step in route for route in suctions)]
        pumps = [route[-1][0] for route in suctions]
        if len(pumps) > MAX_PUMPS:
            if valve := next((link for link, _ in trunk if link.kind == "GPV"), None):
                raise refusal(valve.place, tr("a well has at most {limit} pumps", limit=MAX_PUMPS))
            return None
        ways = [self._onward(pump.end, [pump]) for pump in pumps]
        stops = [[pump.end, *(link.other(at) for link, at in way)] for pump, way in zip(pumps, ways, strict=True)]
        meeting = [node for node in stops[0] if all(node in one for one in stops)]
        if not meeting or any(link.kind == "GPV" for route in suctions for link, _ in route[len(trunk) :]):
            return None
        blocks, last = [], []
        for route, way, passed in zip(suctions, ways, stops, strict=True):
            pump, way = route[-1][0], way[: passed.index(meeting[0])]
            riser = [parts.shared(self.network, link, pump) for link, _ in route[len(trunk) : -1]]
            riser += [parts.segment(self.network, link) for link, _ in way]
            has_a_way = all(link.passes_from(at) for link, at in route + way)
            # Its riser cannot hold the loss that its neighbours make in a shared pipe, and that may be what shuts it.
            starved = any(abs(link.flow) > TRACE for link, _ in route[len(trunk) : -1])
            block = curves.pump(self.network, pump, has_a_way, starved)
            blocks.append(block | ({"riser": pipe} if (pipe := parts.in_series(riser)) else {}))
            last += [link for link, _ in (*route[len(trunk) :], *way)]
        block = self._well(name, source, trunk, meeting[0], last) | {"pumps": blocks}
        return Found(source.place, block, sum(pump.flow for pump in pumps), pumps)

    def _of_reservoir(self, source: Node) -> Iterator[Found]:
        """Pumps that share nothing but a level that never moves are wells of their own."""
        links = self.touching[source.name]
        for link in links:
            suctions, passed = self._suctions(source.name, link, past_closed=True)
            if not suctions:
                suctions, passed = self._suctions(source.name, link, past_closed=False)
            if not suctions:
                continue
            name = source.name if len(links) == 1 else suctions[0][-1][0].name
            if well := self._pumped(name, source, suctions):
                self.taken |= passed
                yield well
            else:
                for route in suctions:
                    yield self._apart(route[-1][0], source, [one for one, _ in route])

    def _apart(self, pump: Link, source: Node, suction: list[Link]) -> Found:
        """A live pump, whose suction side becomes the drawdown that it has at time zero."""
        network = self.network
        head = network.nodes[pump.start].head
        drop = source.head - head
        if pump.flow < TRACE or drop < 1e-3:
            level, law = head, curves.law(0.0, 0.0)
        elif any(link.kind == "GPV" for link in suction) and pump.flow / drop < curves.GREATEST_CAPACITY:
            level, law = source.head, curves.law(drop / pump.flow, 0.0)
        else:
            level, law = source.head, curves.law(0.0, drop / pump.flow**2)
        words = tr(
            "Pump {name} is taken as a well of its own, with a drawdown that gives its suction head of {head}.",
            name=pump.name,
            head=parts.typed(head, "m", 5),
        )
        network.freeze(words)
        self.apart.append(pump)
        block = {"name": pump.name, "node": pump.end, "static_level": parts.typed(level, "m")} | law
        block |= parts.position(network.nodes[pump.start]) | self._delivery(pump.end, [], [pump])
        return Found(pump.place, block | {"pumps": [curves.pump(network, pump)]}, pump.flow, [pump])

    def _flowing_valve(self, source: Node) -> Link | None:
        links = self.touching[source.name]
        if source.kind != "RESERVOIRS" or len(links) != 1 or links[0].kind != "GPV" or links[0].closed:
            return None
        takes_water = links[0].flow_from(source.name) < -TRACE
        return None if takes_water or links[0].name in self.taken else links[0]

    def _of_intakes(self, any_source: bool) -> Iterator[Found]:
        """Pumps that take most of what a reservoir gives to a network. With `any_source`, all that nothing feeds."""
        network = self.network
        free = [link.start for link in network.links.values() if link.kind == "PUMP" and link.name not in self.taken]
        for zone in network.zones(lambda one: not (one.closed or one.kind == "PUMP" or one.name in self.taken), free):
            links = [link for name in zone for link in self.touching[name] if link.name not in self.taken]
            members = set(zone)
            pumps = list(dict.fromkeys(one for one in links if one.kind == "PUMP" and one.start in members))
            sources = [network.nodes[name] for name in zone if network.nodes[name].fixed]
            reservoirs = [one for one in sources if one.kind == "RESERVOIRS"]
            fed = any(
                one.kind == "PUMP" and one.end in members and not (any_source and one.start in members)
                for name in zone
                for one in self.touching[name]
            )
            mostly = sum(one.flow for one in pumps) > sum(abs(network.nodes[name].demand) for name in zone)
            collects = len(sources) > 1 and any(map(self._flowing_valve, sources))
            if sources and not fed and (any_source or (reservoirs and mostly and not collects)):
                source = max(reservoirs or sources, key=lambda one: one.head)
                yield from (self._apart(pump, source, self.touching[source.name]) for pump in pumps)
                self.taken |= {one.name for one in map(self._flowing_valve, sources) if one}

    def _flowing(self) -> Iterator[Found]:
        shared = {name for zone in self._suction_sides() for name in zone}
        for source in self.network.nodes.values():
            if source.name not in shared and (valve := self._flowing_valve(source)):
                name = source.name
                self.network.note(tr("{name} is taken as a flowing well, which takes no water back.", name=name))
                block = self._well(name, source, [(valve, name)], valve.other(name), [valve]) | {"pumps": []}
                yield Found(source.place, block, valve.flow_from(name))

    def _suction_sides(self) -> list[list[str]]:
        return self.network.zones(lambda one: not one.closed and one.kind != "PUMP", (one.start for one in self.apart))

    def _inflows(self) -> Iterator[Found]:
        """A negative demand as a flowing well that is throttled to it."""
        for node in self.network.nodes.values():
            if (flow := -node.demand) > TRACE:
                words = tr(
                    "The inflow at {name} is a well throttled to {flow}. Its level and capacity are invented.",
                    name=node.name,
                    flow=parts.typed(flow, "m3/h", 4),
                )
                self.network.freeze(words)
                block = {"name": node.name, "node": node.name, "static_level": parts.typed(node.head + SPARE_HEAD, "m")}
                block |= curves.law(SPARE_HEAD / 5 / flow, 0.0) | parts.position(node)
                node.demand = 0.0
                yield Found(node.place, block | {"max_flow": parts.typed(flow, "m3/h"), "pumps": []}, flow)

    def find(self) -> list[Found]:
        reservoirs = [node for node in self.network.nodes.values() if node.kind == "RESERVOIRS"]
        wells = [well for source in reservoirs for well in self._of_reservoir(source)]
        wells += [*self._of_intakes(any_source=False)]
        wells += [*self._flowing()]
        wells = wells or [*self._of_intakes(any_source=True)] or [*self._inflows()]
        order = {node.place: at for at, node in enumerate(reservoirs)}
        wells.sort(key=lambda well: order.get(well.place, len(order)))
        names = set[str]()
        for well in wells:
            while well.block["name"] in names:
                well.block["name"] += "'"
            names.add(well.block["name"])
        return wells
