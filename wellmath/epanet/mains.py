"""The network that the wells deliver into, with what we do not model frozen as EPANET finds it.

A booster, or a valve that holds a flow or a pressure, is cut out, and its flow becomes a draw-off at one end and an
inflow at the other. That may leave a zone with no fixed head, whose heads would be undetermined. One node of such a
zone becomes an outlet at EPANET's head.
"""

from collections import defaultdict
from collections.abc import Iterable

from wellmath.epanet.network import TRACE_FLOW, Link, Network
from wellmath.epanet.parts import with_unit
from wellmath.epanet.wells import ImportedWell, WellFinder
from wellmath.language import tr

MAX_NAMED = 8


def first_few(names: Iterable[str]) -> str:
    """Return names as a list for a message, cut short and with their number if they are many."""
    listed = list(names)
    words = ", ".join(listed[:MAX_NAMED])
    if len(listed) > MAX_NAMED:
        words += f", … ({len(listed)})"
    return words


class Mains:
    """The part of a network that is kept beside the wells. Making it may stop pumps in the wells' blocks.

    Attributes
    ----------
    nodes : set of str
        The nodes that are kept.
    pipes : dict
        The links that are kept as pipes, by name.
    outlets : set of str
        The nodes that are held at EPANET's heads.
    draw_offs : dict
        The flow that leaves at each node, in m³/s: its demand, and the frozen flows.
    """

    def __init__(self, network: Network, finder: WellFinder, wells: list[ImportedWell]) -> None:
        self.network = network
        self.wells_at = defaultdict[str, list[ImportedWell]](list)
        for well in wells:
            self.wells_at[well.block["node"]].append(well)
        self.outlets = {name for name, node in network.nodes.items() if node.fixed}
        self.draw_offs = defaultdict[str, float](float)
        for name, node in network.nodes.items():
            self.draw_offs[name] = node.demand

        outside_wells = [link for link in network.links.values() if link.name not in finder.used_links]
        self.pipes = {link.name: link for link in outside_wells if not self._is_cut(link)}
        self._keep_ways_out()
        cut = [link for link in outside_wells if link.name not in self.pipes]
        self.nodes = self._nodes_to_keep(cut + finder.detached_pumps)
        self.pipes = {name: link for name, link in self.pipes.items() if link.start in self.nodes}

        for link in cut:
            self._freeze(link)
        for pump in finder.detached_pumps:
            self.draw_offs[pump.start] += pump.flow
        inlets = [link.end for link in cut if link.flow > TRACE_FLOW and link.end in self.nodes]
        self._hold_pockets(inlets)
        self._give_outlets()

    def _is_cut(self, link: Link) -> bool:
        """Return whether no pipe could stand for a link: it holds a flow or a pressure, or adds head."""
        if link.kind == "PBV" and link.setting and not link.closed:
            return abs(link.flow) <= TRACE_FLOW or link.flow * self.network.loss(link) < 0
        return link.kind == "PUMP" or link.regulates

    def _is_open(self, link: Link) -> bool:
        return link.name in self.pipes and not link.closed

    def _is_pipe(self, link: Link) -> bool:
        return link.name in self.pipes

    def _valves_that_enclose_wells(self) -> list[Link]:
        """Return the cut valves through which water leaves a zone that has wells but no outlet."""
        valves = []
        for zone in self.network.zones(self._is_open, self.wells_at):
            if not self.outlets.isdisjoint(zone):
                continue
            for node in zone:
                for link in self.network.links_at[node]:
                    if link.regulates and link.start == node and link.flow > TRACE_FLOW and not self._is_pipe(link):
                        valves.append(link)
        return valves

    def _keep_ways_out(self) -> None:
        """Keep the valves in the wells' only way out as pipes, since freezing their flows would freeze the wells."""
        valves = self._valves_that_enclose_wells()
        while valves:
            for valve in valves:
                self.pipes[valve.name] = valve
            valves = self._valves_that_enclose_wells()

    def _nodes_to_keep(self, cut: list[Link]) -> set[str]:
        """Return the nodes of the zones that have a well, or that have their own fixed head and touch no cut link."""
        cut_ends: set[str] = set()
        for link in cut:
            cut_ends.update((link.start, link.end))
        kept: set[str] = set()
        left_out: list[str] = []
        for zone in self.network.zones(self._is_pipe):
            stands_alone = len(zone) > 1 and cut_ends.isdisjoint(zone) and not self.outlets.isdisjoint(zone)
            if stands_alone or any(node in self.wells_at for node in zone):
                kept.update(zone)
            elif len(zone) > 1 or self.draw_offs[zone[0]]:
                left_out += zone
        if left_out:
            names = first_few(left_out)
            self.network.note(tr("No well reaches these nodes, and they are left out: {names}.", names=names))
        return kept

    def _wells_in(self, zone: list[str]) -> list[ImportedWell]:
        wells = []
        for node in zone:
            wells += self.wells_at.get(node, [])
        return wells

    def _freeze(self, link: Link) -> None:
        """Replace a cut link by a draw-off at its start and an inflow at its end."""
        carried = link.flow if abs(link.flow) > TRACE_FLOW else 0.0
        self.draw_offs[link.start] += carried
        self.draw_offs[link.end] -= carried
        flow = with_unit(carried, "m3/h", 4)
        if link.kind == "PUMP" and link.closed:
            self.network.note(tr("Pump {name} is closed and in no well, and is left out.", name=link.name))
        elif self.nodes.isdisjoint((link.start, link.end)):
            return
        elif link.kind == "PUMP":
            self.network.note_frozen(tr("Booster {name} is frozen at its flow of {flow}.", name=link.name, flow=flow))
        else:
            self.network.note_frozen(tr("Valve {name} is frozen at its flow of {flow}.", name=link.name, flow=flow))

    def _hold(self, node: str) -> None:
        """Make a node an outlet. That replaces its draw-off, so that the wells' flow is still theirs to find."""
        self.outlets.add(node)
        self.draw_offs[node] = 0.0
        words = tr(
            "No tank holds the head at {name}, so it is an outlet, frozen at {head}.",
            name=node,
            head=with_unit(self.network.nodes[node].head, "m", 5),
        )
        self.network.note_frozen(words)

    def _shut_off(self, zone: list[str]) -> None:
        """Drop the demands and stop the pumps of a zone that closed links have cut off."""
        unsupplied = []
        for node in zone:
            if self.draw_offs.pop(node, 0.0):
                unsupplied.append(node)
        if unsupplied:
            self.network.note(tr("Closed links cut off these demands: {names}.", names=first_few(unsupplied)))
        for well in self._wells_in(zone):
            for pump in well.block["pumps"]:
                if "running" not in pump:
                    pump["running"] = "no"
                    self.network.note(tr("Pump {name} works against closed links, and is stopped.", name=pump["name"]))

    def _hold_pockets(self, inlets: Iterable[str]) -> None:
        """Give an outlet to each zone that only frozen inflows feed.

        Behind shut check valves, a frozen inflow would otherwise have to match the demands to the last digit.
        """

        def carries(link: Link) -> bool:
            return self._is_open(link) and (link.flow > TRACE_FLOW or not link.one_way)

        for zone in self.network.zones(carries, inlets):
            if self.outlets.isdisjoint(zone) and self.wells_at.keys().isdisjoint(zone):
                self._hold(zone[0])

    def _give_outlets(self) -> None:
        """Give an outlet to each zone that has water but no fixed head, and shut off the zones that have neither."""
        kept = [name for name in self.network.nodes if name in self.nodes]
        for zone in self.network.zones(self._is_open, kept):
            if not self.outlets.isdisjoint(zone):
                continue
            wells = self._wells_in(zone)
            has_water = any(well.flow > TRACE_FLOW or not well.pumps for well in wells)
            if has_water or any(self.draw_offs[node] < -TRACE_FLOW for node in zone):
                self._hold(max(zone, key=lambda node: self.draw_offs[node]))
            else:
                self._shut_off(zone)
        for zone in self.network.zones(self._is_pipe, self.wells_at):
            if self.outlets.isdisjoint(zone):
                self._hold(zone[0])
