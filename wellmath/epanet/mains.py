"""The network that the wells deliver into, with what we do not model frozen as EPANET finds it."""

from collections import defaultdict
from collections.abc import Iterable

from wellmath.epanet.network import TRACE, Link, Network
from wellmath.epanet.parts import typed
from wellmath.epanet.wells import Found, Wells
from wellmath.language import tr

MAX_NAMED = 8


def first_few(names: Iterable[str]) -> str:
    listed = list(names)
    return ", ".join(listed[:MAX_NAMED]) + (f", … ({len(listed)})" if listed[MAX_NAMED:] else "")


class Mains:
    """`pipes` are live, `outlets` have EPANET's heads, and `drawn` has the demands and the frozen flows."""

    def __init__(self, network: Network, finder: Wells, wells: list[Found]) -> None:
        self.network = network
        self.wells = defaultdict[str, list[Found]](list)
        for well in wells:
            self.wells[well.block["node"]].append(well)
        rest = [link for link in network.links.values() if link.name not in finder.taken]
        self.pipes = {link.name: link for link in rest if not self._is_cut(link)}
        self.outlets = {name for name, node in network.nodes.items() if node.fixed}
        self.drawn = defaultdict[str, float](float, {name: node.demand for name, node in network.nodes.items()})
        self._keep_ways_out()
        cut = [link for link in rest if link.name not in self.pipes]
        self.nodes = self._reached({end for link in (*cut, *finder.apart) for end in (link.start, link.end)})
        self.pipes = {name: link for name, link in self.pipes.items() if link.start in self.nodes}
        for link in cut:
            self._freeze(link)
        for pump in finder.apart:
            self.drawn[pump.start] += pump.flow
        self._hold_pockets(link.end for link in cut if link.flow > TRACE and link.end in self.nodes)
        self._give_outlets()

    def _is_cut(self, link: Link) -> bool:
        """Whether no pipe could stand for it: it holds a flow or a pressure, or adds head."""
        if link.kind == "PBV" and link.setting and not link.closed:
            return abs(link.flow) <= TRACE or link.flow * self.network.loss(link) < 0
        return link.kind == "PUMP" or link.regulates

    def _is_open(self, link: Link) -> bool:
        return link.name in self.pipes and not link.closed

    def _keep_ways_out(self) -> None:
        """To freeze the flow in the wells' only way out would freeze the wells. Such a valve keeps its opening."""
        while valves := [
            link
            for zone in self.network.zones(self._is_open, self.wells)
            if self.outlets.isdisjoint(zone)
            for node in zone
            for link in self.network.touching[node]
            if link.regulates and link.start == node and link.flow > TRACE and link.name not in self.pipes
        ]:
            self.pipes |= {link.name: link for link in valves}

    def _reached(self, cuts: set[str]) -> set[str]:
        """A part that stands by itself, with its own tank and nothing frozen, stays."""
        kept, left = set[str](), list[str]()
        for zone in self.network.zones(lambda link: link.name in self.pipes):
            whole = len(zone) > 1 and cuts.isdisjoint(zone) and not self.outlets.isdisjoint(zone)
            if whole or any(node in self.wells for node in zone):
                kept.update(zone)
            elif zone[1:] or self.drawn[zone[0]]:
                left += zone
        if left:
            self.network.note(tr("No well reaches these nodes, and they are left out: {names}.", names=first_few(left)))
        return kept

    def _freeze(self, link: Link) -> None:
        carried = link.flow if abs(link.flow) > TRACE else 0.0
        self.drawn[link.start] += carried
        self.drawn[link.end] -= carried
        flow = typed(carried, "m3/h", 4)
        if link.kind == "PUMP" and link.closed:
            self.network.note(tr("Pump {name} is closed and in no well, and is left out.", name=link.name))
        elif self.nodes.isdisjoint((link.start, link.end)):
            return
        elif link.kind == "PUMP":
            self.network.freeze(tr("Booster {name} is frozen at its flow of {flow}.", name=link.name, flow=flow))
        else:
            self.network.freeze(tr("Valve {name} is frozen at its flow of {flow}.", name=link.name, flow=flow))

    def _hold(self, node: str) -> None:
        """The outlet takes the place of the node's draw-off, so that the wells' flow is still theirs to find."""
        self.outlets.add(node)
        self.drawn[node] = 0.0
        words = tr(
            "No tank holds the head at {name}, so it is an outlet, frozen at {head}.",
            name=node,
            head=typed(self.network.nodes[node].head, "m", 5),
        )
        self.network.freeze(words)

    def _shut_off(self, zone: list[str]) -> None:
        if starved := [node for node in zone if self.drawn.pop(node, 0.0)]:
            self.network.note(tr("Closed links cut off these demands: {names}.", names=first_few(starved)))
        pumps = [pump for node in zone for well in self.wells.get(node, []) for pump in well.block["pumps"]]
        for pump in (pump for pump in pumps if "running" not in pump):
            pump["running"] = "no"
            self.network.note(tr("Pump {name} works against closed links, and is stopped.", name=pump["name"]))

    def _hold_pockets(self, inlets: Iterable[str]) -> None:
        """Behind shut check valves, a frozen inflow would have to match the demands to the last digit."""

        def carries(link: Link) -> bool:
            return self._is_open(link) and (link.flow > TRACE or not link.one_way)

        for zone in self.network.zones(carries, inlets):
            if self.outlets.isdisjoint(zone) and self.wells.keys().isdisjoint(zone):
                self._hold(zone[0])

    def _give_outlets(self) -> None:
        kept = [name for name in self.network.nodes if name in self.nodes]
        for zone in self.network.zones(self._is_open, kept):
            if not self.outlets.isdisjoint(zone):
                continue
            wells = [well for node in zone for well in self.wells.get(node, [])]
            has_water = any(well.flow > TRACE or not well.pumps for well in wells)
            if has_water or any(self.drawn[node] < -TRACE for node in zone):
                self._hold(max(zone, key=self.drawn.__getitem__))
            else:
                self._shut_off(zone)
        for zone in self.network.zones(lambda link: link.name in self.pipes, self.wells):
            if self.outlets.isdisjoint(zone):
                self._hold(zone[0])
