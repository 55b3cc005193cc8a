"""A well field as an EPANET 2.2 input file, in L/s and metres."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from itertools import chain, count
from pathlib import Path
from typing import Any

import numpy as np

from wellmath import units
from wellmath.epanet.agreement import Pair, largest_gap
from wellmath.epanet.listing import Listing
from wellmath.epanet.network import Network
from wellmath.equations import basics, friction
from wellmath.equations.equation import CONSTANTS
from wellmath.equations.replacing import require_unchanged
from wellmath.errors import InputError, NoSolutionError
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, PumpState, solve_state
from wellmath.files.case import Case
from wellmath.files.writing import publish, written
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import Pipe, Segment, fixed_resistance
from wellmath.hydraulics.pumps import AnyCurve, PumpCurve, TabulatedCurve
from wellmath.language import filled, phrase, spellings, tr

# EPANET's editor keeps no more of a curve.
MAX_POINTS = 50
TABLE_POINTS = MAX_POINTS - 1
# A drawdown's curve is written up to this well loss, in m.
GREATEST_WELL_LOSS = 150
# Marks a node whose elevation we had to choose, so that importing the model does not take it for the ground.
ASSUMED = "assumed-elevation"
# EPANET computes in feet: its viscosity is relative to 1.1e-5 ft²/s, and its g is 32.2 ft/s².
EPANET_VISCOSITY = 1.1e-5 * 0.3048**2
EPANET_GRAVITY = 32.2 * 0.3048
SECTIONS = ("JUNCTIONS", "RESERVOIRS", "PIPES", "PUMPS", "VALVES", "STATUS", "CURVES", "COORDINATES", "TAGS")
# EPANET has these laws of its own, or the curves are sampled by their form.
BUILT_IN = (
    basics.DRAWDOWN,
    basics.RORABAUGH_LOSS,
    basics.PIPE_RESISTANCE,
    basics.PUMP_CURVE,
    basics.PUMP_PIECE,
    friction.HAZEN_WILLIAMS,
    friction.DARCY_WEISBACH,
    friction.CHURCHILL,
    friction.REYNOLDS,
    friction.SPECIFIC_RESISTANCE,
)

NOTES = {
    "well": phrase(
        "EPANET has no well: each is a reservoir at the static level and a valve (GPV) that loses the drawdown."
    ),
    "well-loss": phrase("A drawdown with a well loss is given as many straight pieces."),
    "sampled": phrase("A pump curve with a linear term is given as many straight pieces."),
    "table": phrase(
        "EPANET joins a curve's points with straight lines, so more points are taken along each tabulated curve."
    ),
    "hump": phrase(
        "EPANET refuses a curve that does not fall, so whatever of a pump's curve is flat or rises is left out."
    ),
    "rising": phrase(
        "Pump {name} works on the rising part of its curve; a falling curve through its operating point stands in."
    ),
    "shut": phrase(
        "Pump {name} cannot open its check valve; it is set closed, since the cut curve would let it deliver."
    ),
    "equivalent": phrase(
        "Pipes under a law that the model lacks have the Hazen-Williams C that loses as much at the solved "
        "flow; it is inexact at other flows."
    ),
    "fixed": phrase("A fixed resistance is a 1 mm pipe with the same loss as a minor loss."),
    "thiem": phrase("Interference is frozen at its solved value, as a lower reservoir."),
    "darcy": phrase(
        "EPANET's Darcy-Weisbach friction factor is Swamee and Jain's, and differs most from ours below Re = 4000."
    ),
    "renamed": phrase("Names that EPANET cannot take are spelt in Latin letters; the original follows as a comment."),
    "thinned": phrase("EPANET's editor keeps 50 points of a curve, so a longer one is thinned."),
    "elevation": phrase(
        "A node of unknown elevation is put at the lowest wellhead, or at its own head if that is lower, and is tagged "
        "assumed-elevation. Its pressure is only a guide."
    ),
    "no-power": phrase(
        "Efficiencies and design limits are left out, and only nodes with x and y have a place on the map."
    ),
}


def _plain(words: str) -> str:
    return " ".join(words.split())[:69]  # a title line holds 79 characters


def _latin(name: str) -> str:
    letters = dict(zip(map(chr, range(0x430, 0x450)), spellings("words")["latin"].split(), strict=True))
    bare = (one if one.lower() in letters else unicodedata.normalize("NFKD", one)[0] for one in name)
    return "".join(
        (letters[one.lower()].capitalize() if one.isupper() else letters[one]).strip("_")
        if one.lower() in letters
        else one
        for one in bare
    )


def _straight_flows(curve: TabulatedCurve, working: float) -> np.ndarray:
    """EPANET shuts a pump left of its first point, and runs on from the last in its own way."""
    flows = np.unique(curve.flows)
    if 0 < working < flows[0]:
        flows = np.append(0.0, flows)
    if working > flows[-1]:
        flows = np.append(flows, 1.1 * working)
    if len(flows) == 3:  # a point halfway keeps EPANET from fitting its power law to three
        flows = np.union1d(flows, [flows[:2].mean()])
    return flows


class _Writer:
    def __init__(self, field: WellField, state: FieldState) -> None:
        self.field = field
        self.state = state
        self.lines: dict[str, list[str]] = defaultdict(list)
        self.notes = dict.fromkeys([("well", ""), ("no-power", "")])
        self.ids: dict[tuple[str, str], str] = {}
        self.taken: set[str] = set()
        # Where the nodes being written are put if their elevation is unknown.
        self.ground = self.lowest = min(well.level if well.wellhead is None else well.wellhead for well in field.wells)
        pipes = [*field.pipes, *(well.line for well in field.wells), *(pump.riser for _, pump in field.pumps.values())]
        laws = {segment.law for pipe in pipes for segment in field.conduit(pipe).segments} - {"specific_resistance"}
        self.darcy = laws == {"roughness"}
        if self.darcy:
            self.note("darcy")

    def note(self, key: str, name: str = "") -> None:
        self.notes[key, _plain(name)] = None

    def approximations(self) -> list[str]:
        return [tr(NOTES[key], name=name) for key, name in self.notes]

    def id(self, kind: str, name: str) -> str:
        """At most 31 characters, with no space, semicolon or quote. The editor reads ANSI, and ignores case."""
        if (kind, name) not in self.ids:
            wanted = name if kind in ("node", "pipe") else f"{kind}_{name}"
            space = (
                "node:"
                if kind in ("node", "aquifer", "level", "head", "out", "joint", "throttled", "reservoir")
                else "link:"
            )
            # EPANET 2.3 overruns a curve's ID of the full 31.
            most = 31 if kind in ("node", "pipe") else 30
            plain = re.sub(r"[^\w./+-]+", "_", _latin(wanted), flags=re.ASCII)[:most] or "_"
            numbered = (f"{plain[: 29 - len(str(number))]}~{number}" for number in count(2))
            free = next(one for one in chain([plain], numbered) if space + one.lower() not in self.taken)
            if free != wanted:
                self.note("renamed")
            wanted = free
            self.ids[kind, name] = wanted
            self.taken.add(space + wanted.lower())
        return self.ids[kind, name]

    def add(self, section: str, *values: str | float, comment: str = "") -> None:
        line = "\t".join(value if isinstance(value, str) else f"{value:.10g}" for value in values)
        self.lines[section].append(line + (f"\t;{_plain(comment)}" if comment else ""))

    def junction(self, kind: str, name: str, elevation: float | None = None, demand: float = 0.0) -> str:
        if elevation is None:
            self.note("elevation")
            self.add("TAGS", "NODE", self.id(kind, name), ASSUMED)
        values = np.floor(self.ground) if elevation is None else elevation, units.from_si(demand, "L/s")
        self.add("JUNCTIONS", self.id(kind, name), *values, comment=name)
        return self.id(kind, name)

    def _segment(self, segment: Segment, flow: float) -> tuple[float, float, float]:
        """Length, roughness and minor loss."""
        minor = segment.local_loss
        if segment.law in ("specific_resistance", "resistance"):
            self.note("fixed")
            minor += segment.coefficient * segment.length / basics.PIPE_RESISTANCE(A=0, l=0, zeta=1, d=segment.diameter)
            length = 0.001
            roughness = 0.001 if self.darcy else 150
        elif self.darcy or segment.law == "hazen_williams":
            length = segment.length
            roughness = max(units.from_si(segment.coefficient, "mm"), 1e-9) if self.darcy else segment.coefficient
        else:
            self.note("equivalent")
            flow = max(abs(flow), 1e-5)
            gradient = segment.specific_resistance(flow) * flow**2
            at_one = friction.HAZEN_WILLIAMS(Q=flow, C_hw=1.0, d=segment.diameter)
            length = segment.length
            roughness = float((at_one / gradient) ** (1 / friction.HAZEN_WILLIAMS_POWER))
        return length, roughness, minor * EPANET_GRAVITY / CONSTANTS["g"]

    def pipe(self, kind: str, name: str, start: str, end: str, pipe: Pipe, flow: float, status: str = "Open") -> None:
        """One that is not given is a pipe that loses nothing."""
        segments = pipe.segments or fixed_resistance(0.0).segments
        for place, segment in enumerate(segments, start=1):
            part = f"{kind}{place}" if place > 1 else kind
            stop = end if place == len(segments) else self.junction("joint", f"{kind}{place}_{name}")
            length, roughness, minor = self._segment(segment, flow)
            self.add(
                "PIPES",
                self.id(part, name),
                start,
                stop,
                length,
                units.from_si(segment.diameter, "mm"),
                roughness,
                minor,
                status if place == 1 else "Open",
                comment=name,
            )
            start = stop

    def curve(self, kind: str, name: str, flows: np.ndarray, heads: np.ndarray, working: float = 0.0) -> str:
        if len(flows) > MAX_POINTS:
            self.note("thinned")
            near = np.argsort(np.abs(flows - working))[:4]
            kept = np.union1d(np.linspace(0, len(flows) - 1, MAX_POINTS - 4).round().astype(int), near)
            flows, heads = flows[kept], heads[kept]
        # EPANET's Windows editor takes the curve's type from this comment.
        self.lines["CURVES"].append(f";{'HEADLOSS' if kind == 'drawdown' else 'PUMP'}: {_plain(name)}")
        for flow, head in zip(units.from_si(flows, "L/s"), heads, strict=True):
            self.add("CURVES", self.id(kind, name), flow, head)
        return self.id(kind, name)

    def _table_points(self, curve: TabulatedCurve, flow: float) -> tuple[np.ndarray, np.ndarray]:
        """The given points and others between them, each higher than all that follow."""
        self.note("table")
        knots = np.array(curve.flows)
        if 0 < flow < curve.flows[0]:
            knots = np.append(0.0, knots)
        if flow > curve.flows[-1]:
            knots = np.append(knots, 1.1 * flow)
        parts = max(1, (TABLE_POINTS - 1) // (len(knots) - 1))
        flows = np.interp(np.arange((len(knots) - 1) * parts + 1) / parts, np.arange(len(knots)), knots)
        heads = curve.head(flows).round(6)
        falling = heads > np.append(np.maximum.accumulate(heads[:0:-1])[::-1], -np.inf)
        if not falling.all():
            self.note("hump")
        return flows[falling], heads[falling]

    def _pump_points(self, name: str, curve: AnyCurve, state: PumpState) -> tuple[np.ndarray, np.ndarray]:
        if isinstance(curve, TabulatedCurve) and curve.straight and (np.diff(curve.heads) < 0).all():
            flows = _straight_flows(curve, state.flow)
            return flows, curve.head(flows)
        if isinstance(curve, TabulatedCurve):
            flows, heads = self._table_points(curve, state.flow)
            missed = abs(np.interp(state.flow, flows, heads) - curve.head(state.flow))
            on_it = state.flow >= flows[0] and missed < 2e-3 * curve.peak_head
            if len(flows) > 3 and (on_it or not state.flow):
                return flows, heads
        if isinstance(curve, TabulatedCurve) or 0 < state.flow <= curve.peak_flow:
            self.note("rising", name)
            flow = state.flow or curve.peak_flow or curve.flow_at(0.0) / 2
            curve = PumpCurve.from_duty(flow, float(curve.head(flow)))
        # Three points from zero flow make EPANET fit H = A − B·Q^C, which is then this very parabola.
        flows = np.linspace(curve.peak_flow, curve.flow_at(0.0), MAX_POINTS if curve.b else 3)
        if curve.b:
            self.note("sampled")
        if curve.b > 0:
            self.note("hump")
        return flows, np.maximum(curve.head(flows), 0.0)

    def well(self, well: Well) -> None:
        found = self.state.wells[well.name]
        name = well.name
        if self.field.aquifer:
            self.note("thiem")
        self.ground = min(found.dynamic_level, self.lowest)
        aquifer = self.id("aquifer", name)
        level = self.junction("level", name)
        self.ground = min(self.state.heads.get(well.node, found.dynamic_level), self.lowest)
        head = self.junction("head", name, well.wellhead) if well.pumps else level
        by_others = found.drawdown - well.own_drawdown(found.flow, well.interference)
        self.add("RESERVOIRS", aquifer, well.level - by_others, comment=name)
        flows = np.array([0.0, 10.0])
        law = well.law
        if law.loss:
            self.note("well-loss")
            greatest = law.loss_flow * (GREATEST_WELL_LOSS / law.well_loss(law.loss_flow)) ** (1 / law.exponent)
            flows = np.append(0.0, np.linspace(0.14, 1, MAX_POINTS - 1) ** 2) * min(greatest, 1.0)
        drawdown = self.curve("drawdown", name, flows, well.own_drawdown(flows, well.interference))
        self.add("VALVES", self.id("well", name), aquifer, level, 300, "GPV", drawdown, 0, comment=name)
        line = self.field.conduit(well.line)
        node = self.id("node", well.node)
        if well.max_flow:
            throttled = self.junction("throttled", name)
            most = units.from_si(well.max_flow, "L/s")
            self.pipe("line", name, head, throttled, line, found.flow, "Open" if well.pumps else "CV")
            joint = self.junction("joint", f"throttle_{name}")
            self.add("VALVES", self.id("throttle", name), throttled, joint, 300, "FCV", most, 0, comment=name)
            # EPANET allows no such valve straight into a reservoir.
            self.pipe("tail", name, joint, node, Pipe(), found.flow)
        else:
            self.pipe("line", name, head, node, line, found.flow, "Open" if well.pumps else "CV")
        for pump_name, pump in zip(well.pump_names, well.pumps, strict=True):
            self.ground = min(self.ground, found.dynamic_level)
            state = self.state.pumps[pump_name]
            out = self.junction("out", pump_name)
            curve = pump.curve.curve().at_speed(pump.relative_speed)
            points = self.curve("curve", pump_name, *self._pump_points(pump_name, curve, state), state.flow)
            self.add("PUMPS", self.id("pump", pump_name), level, out, "HEAD", points, comment=pump_name)
            self.pipe("riser", pump_name, out, head, self.field.conduit(pump.riser), state.flow)
            held_by_hump = state.shortfall is not None and curve.peak_flow > 0
            if held_by_hump:
                self.note("shut", pump_name)
            if held_by_hump or not pump.running:
                self.add("STATUS", self.id("pump", pump_name), "Closed")

    def network(self) -> None:
        field = self.field
        outlets = {outlet.node: outlet for outlet in self.field.exits}
        listed = {node.name: node for node in field.nodes}
        drawn = defaultdict[str, float](float)
        for one in field.draw_offs:
            drawn[one.node] += one.flow
        for name in dict.fromkeys([*outlets, *(node for pipe in field.pipes for node in (pipe.start, pipe.end))]):
            node = listed.get(name)
            outlet = outlets.get(name)
            self.ground = min(self.state.heads.get(name, self.lowest), self.lowest)
            if outlet and not outlet.resistance and name not in drawn:
                self.add("RESERVOIRS", self.id("node", name), outlet.level, comment=name)
            else:
                self.junction("node", name, node.elevation if node else None, drawn.get(name, 0.0))
                if outlet:
                    self.add("RESERVOIRS", self.id("reservoir", name), outlet.level)
                    ends = self.id("node", name), self.id("reservoir", name)
                    self.pipe("outlet", name, *ends, fixed_resistance(outlet.resistance), 0.0)
            if node and node.x is not None and node.y is not None:
                self.add("COORDINATES", self.id("node", name), node.x, node.y)
        self.ground = min(self.lowest, *self.state.heads.values())
        for pipe in field.pipes:
            ends = self.id("node", pipe.start), self.id("node", pipe.end)
            status = "CV" if pipe.check_valve else "Open"
            if pipe.closed:
                status = "Closed"
            self.pipe("pipe", pipe.name, *ends, field.conduit(pipe), self.state.pipes[pipe.name].flow, status)
        for well in field.wells:
            self.well(well)


def _model(field: WellField, title: str) -> tuple[str, _Writer]:
    for law in BUILT_IN:
        require_unchanged(law)
    writer = _Writer(field, solve_state(field))
    writer.network()
    options = [
        "Units\tLPS",
        f"Headloss\t{'D-W' if writer.darcy else 'H-W'}",
        f"Viscosity\t{(field.viscosity or water.VISCOSITY) / EPANET_VISCOSITY:.6g}",
    ]
    options += ["Trials\t200", "Accuracy\t0.00001"]
    parts = {
        "TITLE": [
            f"wellmath: {_plain(title).replace(';', ',')}",
            *(";" + filled(NOTES[key], {"name": name}) for key, name in writer.notes),
        ]
    }
    parts |= {section: writer.lines[section] for section in SECTIONS} | {"TIMES": ["Duration\t0"], "OPTIONS": options}
    text = "".join(
        f"[{section}]\n" + "".join(f"{line}\n" for line in lines) + "\n" for section, lines in parts.items() if lines
    )
    return text + "[END]\n", writer


def export(field: WellField, title: str) -> tuple[str, list[str]]:
    """The text of the .inp file, and what had to be approximated. A well's flow is that of its valve, well_NAME."""
    text, writer = _model(field, title)
    return text, writer.approximations()


def _checked(writer: _Writer, listing: Listing, origin: str) -> str:
    """The largest gap between our flows and those that EPANET finds in this text."""
    links, state = Network(listing).links, writer.state
    ours: dict[str, Mapping[str, Any]] = {"well": state.wells, "pump": state.pumps, "pipe": state.pipes}
    pairs = [
        Pair(f"{origin}: {name}", name, one.flow, links[writer.id(kind, name)].flow)
        for kind, named in ours.items()
        for name, one in named.items()
    ]
    return largest_gap(pairs)[1]


def write(case: Case, model: Path) -> list[str]:
    """Gives the lines to tell the user."""
    if model.suffix.lower() != ".inp":
        raise InputError(tr("{model}: an EPANET model's name must end in .inp", model=model))
    try:
        text, writer = _model(case.inputs, case.title)
    except NoSolutionError as error:
        raise NoSolutionError(error.reason, case.origin) from None
    checked = _checked(writer, Listing(model, text), case.origin)
    publish({model: text.encode()})
    return written([model], [*writer.approximations(), checked])
