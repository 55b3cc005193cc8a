"""An EPANET model's nodes and links as EPANET finds them at time zero, in SI."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from wellmath import units
from wellmath.epanet import engine
from wellmath.epanet.listing import LINKS, NODES, Listing, refusal
from wellmath.language import tr

FOOT = 0.3048
# Each unit of flow in m³/d, in the toolkit's order. The first five go with feet and inches.
_GALLON = 0.003785411784
FLOW_UNITS = {
    "CFS": 86_400 * FOOT**3,
    "GPM": 1440 * _GALLON,
    "MGD": 1e6 * _GALLON,
    "IMGD": 1e6 * 0.00454609,
    "AFD": 43_560 * FOOT**3,
    "LPS": 86.4,
    "LPM": 1.44,
    "MLD": 1000.0,
    "CMH": 24.0,
    "CMD": 1.0,
    "CMS": 86_400.0,
}
KINDS = ("PIPE", "PIPE", "PUMP", "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")  # the first has a check valve
LAWS = ("H-W", "D-W", "C-M")
# A flow under this, in m³/s, is what EPANET leaks through closed links.
TRACE_FLOW = 1e-6

Curve = list[tuple[float, float]]


class State(IntEnum):
    """A link's status, by EPANET's own codes. A code after ACTIVE is an open link that falls short of its setting."""

    LACKS_HEAD = 0
    SHUT_FOR_NOW = 1
    CLOSED = 2
    OPEN = 3
    ACTIVE = 4


@dataclass
class Node:
    """A junction, a reservoir or a tank.

    Attributes
    ----------
    place : str
        Its file and line, for an error message.
    kind : str
        The section that lists it: JUNCTIONS, RESERVOIRS or TANKS.
    elevation, head : float
        In m.
    demand : float
        In m³/s, with emitters and leaks. It is 0 at a fixed head.
    """

    name: str
    place: str
    kind: str
    elevation: float
    head: float
    demand: float
    position: tuple[float, float] | None
    tag: str

    @property
    def fixed(self) -> bool:
        """Whether its head is fixed: it is a reservoir or a tank."""
        return self.kind != "JUNCTIONS"


@dataclass(eq=False)
class Link:
    """A pipe, a pump or a valve.

    Attributes
    ----------
    place : str
        Its file and line, for an error message.
    kind : str
        PIPE, PUMP or a valve's type.
    flow : float
        From `start` to `end`, in m³/s.
    state : int
        EPANET's status at time zero; see `State`.
    closed : bool
        Whether it stays closed whichever pumps run.
    one_way : bool
        Whether it acts as a check valve.
    setting : float
        A pump's relative speed, or a valve's setting in the model's units. It is 0 for a valve fixed open or closed.
    length, bore : float
        In m.
    roughness, power : float
        In the model's units.
    minor : float
        The minor loss coefficient.
    curve, efficiencies : Curve
        The heads of a pump or a GPV in m, and a pump's efficiencies as shares, against the flow in m³/s.
    """

    name: str
    place: str
    kind: str
    start: str
    end: str
    flow: float
    state: int
    closed: bool
    one_way: bool
    setting: float
    length: float
    bore: float
    roughness: float
    minor: float
    power: float
    curve: Curve
    efficiencies: Curve

    def other(self, node: str) -> str:
        """Return the node at the other end from this one."""
        return self.end if node == self.start else self.start

    def passes_from(self, node: str) -> bool:
        """Return whether water can enter from this end."""
        return not self.closed and (node == self.start or not self.one_way)

    def flow_from(self, node: str) -> float:
        """Return the flow away from this end, in m³/s."""
        return self.flow if node == self.start else -self.flow

    @property
    def regulates(self) -> bool:
        """Whether it holds a pressure or a flow at time zero."""
        return self.kind in ("PRV", "PSV", "FCV") and self.state == State.ACTIVE


class Network:
    """A model, solved by EPANET at time zero.

    Attributes
    ----------
    raw : dict
        EPANET's solution as `engine.time_zero` gives it, in the model's own units.
    flow_unit, length_unit, bore_unit : float
        The model's units, in SI.
    law : str
        The model's friction law, one of `LAWS`.
    nodes, links : dict
        By name.
    links_at : dict
        The links that end at each node, by the node's name.
    notes, frozen : dict
        Ordered sets of sentences: all that the import approximates, and those that hold only near time zero.
    """

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.path = listing.path
        self.raw = engine.time_zero(listing)
        self.notes: dict[str, None] = {}
        self.frozen: dict[str, None] = {}
        self.flow_unit = units.to_si(list(FLOW_UNITS.values())[self.raw["unit"]], "m3/d")
        is_in_feet = self.raw["unit"] < 5
        self.length_unit = FOOT if is_in_feet else 1.0
        self.bore_unit = 0.0254 if is_in_feet else 0.001
        self.law = LAWS[int(self.raw["law"])]
        # EPANET has a global efficiency even where the model states none.
        energy = (" ".join(words).upper() for words in listing.under("ENERGY"))
        self.states_efficiency = any(re.match(r"GLOB\S* EFF", line) for line in energy)
        self._head_curves = self._curves(self.length_unit)
        self._efficiency_curves = self._curves(0.01)
        self.nodes = {values["name"]: self._node(values) for values in self.raw["nodes"]}
        self.links = {values["name"]: self._link(values) for values in self.raw["links"]}
        self.links_at = defaultdict[str, list[Link]](list)
        for link in self.links.values():
            self.links_at[link.start].append(link)
            self.links_at[link.end].append(link)

    def note(self, words: str) -> None:
        """Record an approximation, once."""
        self.notes[words] = None

    def note_frozen(self, words: str) -> None:
        """Record an approximation that holds only near the state at time zero."""
        self.notes[words] = None
        self.frozen[words] = None

    def _curves(self, scale: float) -> list[Curve]:
        """Return the model's curves in SI, by the toolkit's index. That counts from 1, and 0 means no curve."""
        curves: list[Curve] = [[]]
        for points in self.raw["curves"]:
            curves.append([(x * self.flow_unit, y * scale) for x, y in points])
        return curves

    def _place(self, sections: tuple[str, ...], values: dict[str, Any]) -> str:
        """Return an element's file and line, or refuse the element if any of its values is not finite."""
        place = self.listing.place(sections, values["name"])
        if not all(math.isfinite(value) for value in values.values() if isinstance(value, float)):
            raise refusal(place, tr("EPANET finds no finite value here"))
        return place

    def _node(self, values: dict[str, Any]) -> Node:
        kind = NODES[values["kind"]]
        position = None
        if values["place"]:
            x, y = values["place"]
            position = (x * self.length_unit, y * self.length_unit)
        return Node(
            name=values["name"],
            place=self._place(NODES, values),
            kind=kind,
            elevation=values["elevation"] * self.length_unit,
            head=values["head"] * self.length_unit,
            demand=values["demand"] * self.flow_unit if kind == "JUNCTIONS" else 0.0,
            position=position,
            tag=values["tag"],
        )

    def _link(self, values: dict[str, Any]) -> Link:
        place = self._place(LINKS, values)
        kind = KINDS[values["kind"]]
        state = int(values["state"])
        has_check_valve = values["kind"] == 0
        start, end = (self.raw["nodes"][index - 1]["name"] for index in values["ends"])
        # A check valve, or a pump that lacks head, may open when other pumps run.
        closed = state == State.CLOSED and not has_check_valve
        if kind == "PUMP" and not values["setting"]:
            closed = True
        return Link(
            name=values["name"],
            place=place,
            kind=kind,
            start=start,
            end=end,
            flow=values["flow"] * self.flow_unit,
            state=state,
            closed=closed,
            one_way=has_check_valve or (kind in ("PRV", "PSV") and bool(values["setting"])),
            setting=values["setting"],
            length=values["length"] * self.length_unit if kind == "PIPE" else 0.0,
            bore=values["bore"] * self.bore_unit,
            roughness=values["roughness"],
            minor=values["minor"],
            power=values["power"],
            curve=self._head_curves[int(values["pump_curve"] or values["valve_curve"])],
            efficiencies=self._efficiency_curves[int(values["efficiency_curve"])],
        )

    def loss(self, link: Link) -> float:
        """Return the fall of head from a link's start to its end, in m."""
        return self.nodes[link.start].head - self.nodes[link.end].head

    def links_in(self, nodes: Iterable[str]) -> list[Link]:
        """Return the links that end at any of these nodes, each once."""
        links: dict[str, Link] = {}
        for node in nodes:
            for link in self.links_at[node]:
                links[link.name] = link
        return list(links.values())

    def zones(self, joins: Callable[[Link], bool], nodes: Iterable[str] | None = None) -> list[list[str]]:
        """Return the connected components over the links for which `joins` is true, each in breadth-first order.

        If `nodes` is given, only the components that contain one of them are returned.
        """
        visited = set()
        zones = []
        for first in self.nodes if nodes is None else nodes:
            if first in visited:
                continue
            visited.add(first)
            zone = [first]
            for node in zone:
                for link in self.links_at[node]:
                    neighbour = link.other(node)
                    if neighbour not in visited and joins(link):
                        visited.add(neighbour)
                        zone.append(neighbour)
            zones.append(zone)
        return zones

    def shut_full_and_empty_tanks(self) -> None:
        """Make the links of full and empty tanks one-way: EPANET lets no water into the first, or out of the second."""
        for tank in self.raw["nodes"]:
            if NODES[tank["kind"]] != "TANKS":
                continue
            name = tank["name"]
            level = tank["head"] - tank["elevation"]
            for link in self.links_at[name]:
                if level > tank["highest"] - 1e-9 and not tank["overflows"]:
                    self._only_from(name, link, name)
                if level < tank["lowest"] + 1e-9:
                    self._only_from(link.other(name), link, name)

    def _only_from(self, source: str, link: Link, tank: str) -> None:
        """Let a link of this tank pass water only away from `source`, by turning it round or by closing it."""
        self.note(tr("Tank {name} is full or empty, so its pipes are given check valves.", name=tank))
        if link.start != source and (link.one_way or link.kind in ("PUMP", "FCV")):
            link.closed = True
        else:
            link.flow = link.flow_from(source)
            link.end = link.other(source)
            link.start = source
            link.one_way = True
