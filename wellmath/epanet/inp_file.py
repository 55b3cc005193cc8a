"""The format of an EPANET 2.2 input file: its sections, its rules for IDs, and its limit on curves."""

import re
import unicodedata
from collections import defaultdict

import numpy as np

from wellmath import units
from wellmath.language import filled, phrase, spellings, tr

# EPANET's editor keeps no more of a curve.
MAX_POINTS = 50
SECTIONS = (
    "JUNCTIONS",
    "RESERVOIRS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "STATUS",
    "CURVES",
    "COORDINATES",
    "TAGS",
    "TIMES",
    "OPTIONS",
)
# The roles of elements that are nodes. Nodes share one set of IDs, and links and curves another.
NODE_ROLES = ("node", "aquifer", "level", "head", "out", "joint", "throttled", "reservoir")

# What an export may have to approximate.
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


def _one_line(words: str) -> str:
    return " ".join(words.split())[:69]  # a title line holds 79 characters


def _transliterated(name: str) -> str:
    """Return a name with its Cyrillic letters in Latin, and its other letters without their accents."""
    cyrillic = [chr(code) for code in range(0x430, 0x450)]
    latin = dict(zip(cyrillic, spellings("words")["latin"].split(), strict=True))
    spelt = []
    for letter in name:
        if letter.lower() not in latin:
            letter = unicodedata.normalize("NFKD", letter)[0]
        if letter.lower() not in latin:
            spelt.append(letter)
        elif letter.isupper():
            spelt.append(latin[letter.lower()].capitalize().strip("_"))
        else:
            spelt.append(latin[letter].strip("_"))
    return "".join(spelt)


class InpFile:
    """An .inp file while it is being written, in L/s and metres, with notes on what it approximates."""

    def __init__(self) -> None:
        self._lines: dict[str, list[str]] = defaultdict(list)
        self._notes: dict[tuple[str, str], None] = {}  # an ordered set
        self._ids: dict[tuple[str, str], str] = {}
        self._used_node_ids: set[str] = set()
        self._used_link_ids: set[str] = set()

    def note(self, key: str, name: str = "") -> None:
        """Record one of `NOTES`, once. `name` is the pump's, where the note has one."""
        self._notes[key, _one_line(name)] = None

    def approximations(self) -> list[str]:
        """Return the notes, in the user's language."""
        return [tr(NOTES[key], name=name) for key, name in self._notes]

    def id(self, role: str, name: str) -> str:
        """Return the ID of the element that plays a role, such as "pump" or "riser", for one of our names.

        A node or a pipe keeps its name, and any other element is role_name. An ID has at most 31 characters, with no
        space, semicolon or quote. It is ASCII and unique in any case of letters, as EPANET's editor needs.
        """
        if (role, name) not in self._ids:
            self._ids[role, name] = self._new_id(role, name)
        return self._ids[role, name]

    def _new_id(self, role: str, name: str) -> str:
        if role in ("node", "pipe"):
            wanted = name
            max_length = 31
        else:
            wanted = f"{role}_{name}"
            max_length = 30  # EPANET 2.3 overruns a curve's ID of the full 31
        legal = re.sub(r"[^\w./+-]+", "_", _transliterated(wanted), flags=re.ASCII)[:max_length] or "_"

        used = self._used_node_ids if role in NODE_ROLES else self._used_link_ids
        unique = legal
        number = 1
        while unique.lower() in used:
            number += 1
            unique = f"{legal[: 29 - len(str(number))]}~{number}"
        used.add(unique.lower())
        if unique != wanted:
            self.note("renamed")
        return unique

    def add(self, section: str, *values: str | float, comment: str = "") -> None:
        """Add a line to a section. Its numbers must already be in the file's units."""
        line = "\t".join(value if isinstance(value, str) else f"{value:.10g}" for value in values)
        if comment:
            line += f"\t;{_one_line(comment)}"
        self._lines[section].append(line)

    def add_curve(self, role: str, name: str, flows: np.ndarray, heads: np.ndarray, working_flow: float = 0.0) -> str:
        """Add a curve, with flows in m³/s, and return its ID. A long one is thinned, but not near the working flow."""
        if len(flows) > MAX_POINTS:
            self.note("thinned")
            nearest = np.argsort(np.abs(flows - working_flow))[:4]
            evenly_spread = np.linspace(0, len(flows) - 1, MAX_POINTS - 4).round().astype(int)
            kept = np.union1d(evenly_spread, nearest)
            flows = flows[kept]
            heads = heads[kept]
        # EPANET's Windows editor takes the curve's type from this comment.
        curve_type = "HEADLOSS" if role == "drawdown" else "PUMP"
        self._lines["CURVES"].append(f";{curve_type}: {_one_line(name)}")
        curve_id = self.id(role, name)
        for flow, head in zip(units.from_si(flows, "L/s"), heads, strict=True):
            self.add("CURVES", curve_id, flow, head)
        return curve_id

    def text(self, title: str) -> str:
        """Return the whole file. The notes follow the title as comments, in English."""
        lines = ["[TITLE]", f"wellmath: {_one_line(title).replace(';', ',')}"]
        for key, name in self._notes:
            lines.append(";" + filled(NOTES[key], {"name": name}))
        lines.append("")
        for section in SECTIONS:
            if self._lines[section]:
                lines += [f"[{section}]", *self._lines[section], ""]
        lines.append("[END]")
        return "\n".join(lines) + "\n"
