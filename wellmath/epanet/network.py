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
TRACE = 1e-6

Curve = list[tuple[float, float]]


class State(IntEnum):
    """EPANET's own, of a link. Those after ACTIVE are open, and short of what was asked of them."""

    LACKS_HEAD = 0
    SHUT_FOR_NOW = 1
    CLOSED = 2
    OPEN = 3
    ACTIVE = 4


@dataclass
class Node:
    """`place` is its line in the model. `demand` includes emitters and leaks."""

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
        return self.kind != "JUNCTIONS"


@dataclass(eq=False)
class Link:
    """`kind` is PIPE, PUMP or a valve's type. `setting` is a pump's speed, or a valve's, in the model's units; it is 0
    for a valve that is fixed open or closed. `curve` is a pump's or a GPV's."""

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
        return self.end if node == self.start else self.start

    def passes_from(self, node: str) -> bool:
        return not self.closed and (node == self.start or not self.one_way)

    def flow_from(self, node: str) -> float:
        return self.flow if node == self.start else -self.flow

    @property
    def regulates(self) -> bool:
        """Whether it holds a pressure or a flow at time zero."""
        return self.kind in ("PRV", "PSV", "FCV") and self.state == State.ACTIVE


class Network:
    """`notes` lists what was approximated, and `frozen` those of them that hold only near time zero."""

    def __init__(self, listing: Listing) -> None:
        self.listing, self.path = listing, listing.path
        self.found = found = engine.time_zero(listing)
        self.notes: dict[str, None] = {}
        self.frozen: dict[str, None] = {}
        self.flow = units.to_si(list(FLOW_UNITS.values())[found["unit"]], "m3/d")
        self.length, self.bore = (FOOT, 0.0254) if found["unit"] < 5 else (1.0, 0.001)
        self.law = LAWS[int(found["law"])]
        # EPANET has a global efficiency even where the model states none.
        energy = (" ".join(words).upper() for words in listing.under("ENERGY"))
        self.states_efficiency = any(re.match(r"GLOB\S* EFF", line) for line in energy)
        self._head_curves = self._curves(self.length)
        self._efficiency_curves = self._curves(0.01)
        self.nodes = {one["name"]: self._node(one) for one in found["nodes"]}
        self.links = {one["name"]: self._link(one) for one in found["links"]}
        self.touching = defaultdict[str, list[Link]](list)
        for link in self.links.values():
            self.touching[link.start].append(link)
            self.touching[link.end].append(link)

    def note(self, words: str) -> None:
        self.notes[words] = None

    def freeze(self, words: str) -> None:
        self.notes[words] = self.frozen[words] = None

    def _curves(self, scale: float) -> list[Curve]:
        """The toolkit counts from one, and 0 is none."""
        return [[], *([(x * self.flow, y * scale) for x, y in curve] for curve in self.found["curves"])]

    def _place(self, sections: tuple[str, ...], one: dict[str, Any]) -> str:
        place = self.listing.place(sections, one["name"])
        if not all(math.isfinite(value) for value in one.values() if isinstance(value, float)):
            raise refusal(place, tr("EPANET finds no finite value here"))
        return place

    def _node(self, one: dict[str, Any]) -> Node:
        kind = NODES[one["kind"]]
        position = (one["place"][0] * self.length, one["place"][1] * self.length) if one["place"] else None
        demand = one["demand"] * self.flow if kind == "JUNCTIONS" else 0.0
        elevation, head = one["elevation"] * self.length, one["head"] * self.length
        return Node(one["name"], self._place(NODES, one), kind, elevation, head, demand, position, one["tag"])

    def _link(self, one: dict[str, Any]) -> Link:
        place = self._place(LINKS, one)
        kind, state, checked = KINDS[one["kind"]], int(one["state"]), one["kind"] == 0
        start, end = (self.found["nodes"][at - 1]["name"] for at in one["ends"])
        # A check valve, or a pump that lacks head, may open when other pumps run.
        closed = state == State.CLOSED and not checked
        if kind == "PUMP":
            closed |= not one["setting"]
        return Link(
            name=one["name"],
            place=place,
            kind=kind,
            start=start,
            end=end,
            flow=one["flow"] * self.flow,
            state=state,
            closed=closed,
            one_way=checked or (kind in ("PRV", "PSV") and bool(one["setting"])),
            setting=one["setting"],
            length=one["length"] * self.length if kind == "PIPE" else 0.0,
            bore=one["bore"] * self.bore,
            roughness=one["roughness"],
            minor=one["minor"],
            power=one["power"],
            curve=self._head_curves[int(one["pump_curve"] or one["valve_curve"])],
            efficiencies=self._efficiency_curves[int(one["efficiency_curve"])],
        )

    def loss(self, link: Link) -> float:
        return self.nodes[link.start].head - self.nodes[link.end].head

    def zones(self, joins: Callable[[Link], bool], nodes: Iterable[str] | None = None) -> list[list[str]]:
        """The groups of nodes that such links join; only those with one of `nodes`, if given."""
        seen, found = set[str](), []
        for first in self.nodes if nodes is None else nodes:
            if first in seen:
                continue
            seen.add(first)
            zone = [first]
            for node in zone:
                for link in self.touching[node]:
                    if link.other(node) not in seen and joins(link):
                        seen.add(link.other(node))
                        zone.append(link.other(node))
            found.append(zone)
        return found

    def shut_full_and_empty_tanks(self) -> None:
        """EPANET lets no water into a full tank, and none out of an empty one."""
        for tank in (one for one in self.found["nodes"] if NODES[one["kind"]] == "TANKS"):
            name, level = tank["name"], tank["head"] - tank["elevation"]
            for link in self.touching[name]:
                if level > tank["highest"] - 1e-9 and not tank["overflows"]:
                    self._only_from(name, link, name)
                if level < tank["lowest"] + 1e-9:
                    self._only_from(link.other(name), link, name)

    def _only_from(self, source: str, link: Link, tank: str) -> None:
        self.note(tr("Tank {name} is full or empty, so its pipes are given check valves.", name=tank))
        if link.start != source and (link.one_way or link.kind in ("PUMP", "FCV")):
            link.closed = True
        else:
            link.flow = link.flow_from(source)
            link.start, link.end, link.one_way = source, link.other(source), True
