"""A model's text made fit for EPANET's C code, and the way back from its messages to the user's names and lines."""

import codecs
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from wellmath.errors import InputError
from wellmath.files.decoding import decoded, read_bytes
from wellmath.language import tr

LONGEST_LINE, LONGEST_ID = 1000, 30
MAX_ERRORS = 10
NODES, LINKS = ("JUNCTIONS", "RESERVOIRS", "TANKS"), ("PIPES", "PUMPS", "VALVES")
# These have no bearing on the flows. The options could make EPANET open other files.
_UNUSED = {"", "TITLE", "QUALITY", "REACTIONS", "SOURCES", "MIXING", "REPORT", "LABELS", "BACKDROP", "VERTICES"}
_UNUSED_OPTIONS = ("HYDR", "MAP", "QUAL")
# Where to look for the element that an error names, by the error's code.
_SUBJECTS = {"225": NODES, "234": NODES, "226": LINKS, "227": LINKS, "230": ("CURVES",), "231": ("CURVES",)}
_NUMBER = re.compile(r"[-+]?[\d.]++(?:[eE][-+]?\d++)?", re.ASCII)
_ALIAS = re.compile(r"~~\d+")


def refusal(place: str, cause: str) -> InputError:
    return InputError(re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", f"{place}: {cause}"))


def _without_prose(content: bytes) -> bytes:
    """Comments and unused sections left blank, line for line, so that their encoding does not matter."""
    lines, section = [], ""
    for line in content.splitlines():
        words = line.partition(b";")[0].strip()
        if heading := re.match(rb"\[(\w*)\]?", words.removeprefix(codecs.BOM_UTF8)):
            section, words = heading[1].decode().upper(), heading[0]
        lines.append(words if heading or section not in (*_UNUSED, "END") else b"")
    return b"\n".join(lines)


class Listing:
    """`text` is ASCII: any other word, and any too long for an ID, has an alias. A line's comment is its number."""

    def __init__(self, path: Path, text: str, remarks: Sequence[str] = ()) -> None:
        self.path, self.remarks = path, remarks
        self.aliases: dict[str, str] = {}
        self.lines: dict[int, tuple[str, list[str]]] = {}
        self.first: dict[tuple[str, str], int] = {}
        section = ""
        for number, line in enumerate(text.split("\n"), start=1):
            words = [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|(\S+)', line.partition(";")[0])]
            if words and words[0].startswith("["):
                section = words[0].strip("[]").upper()
            if section == "END":
                break
            if words:
                self.lines[number] = section, words
                self.first.setdefault((section, words[0]), number)
        self.text = "".join(self._line(number) for number, line in self.lines.items() if self._is_used(*line))
        self.originals = {alias: word for word, alias in self.aliases.items()}

    @classmethod
    def of(cls, path: Path) -> "Listing":
        content = read_bytes(path)
        unpadded = content.rstrip(b"\0")
        remarks: list[str] = []
        read = partial(decoded, path=path, note=lambda _, words: remarks.append(words))
        try:
            text = read(content if b"\0" in unpadded else unpadded)
        except InputError:
            if b"\0" in unpadded:
                raise
            remarks[:] = [tr("the model's title and comments are in an unknown encoding, and are left out")]
            text = read(_without_prose(unpadded))
        return cls(path, text, remarks)

    def _is_used(self, section: str, words: list[str]) -> bool:
        if words[0].startswith("["):
            return section not in _UNUSED
        if section == "COORDINATES":
            return bool(self._number(NODES, words[0]))
        if section == "TAGS":
            return words[0].upper() == "NODE" and len(words) > 2 and bool(self._number(NODES, words[1]))
        if section == "OPTIONS":
            return not words[0].upper().startswith(_UNUSED_OPTIONS)
        return section not in _UNUSED

    def _word(self, word: str) -> str:
        plain = word.isascii() and word.isprintable() and not re.search(r'[ "]|~~', word)
        if plain and (len(word) <= LONGEST_ID or _NUMBER.fullmatch(word)):
            return word
        return self.aliases.setdefault(word, f"~~{len(self.aliases)}")

    def _line(self, number: int) -> str:
        words = self.lines[number][1]
        line = " ".join(map(self._word, words))
        if len(line) > LONGEST_LINE or max(map(len, words)) > 200:  # EPANET overruns its buffers on these
            raise refusal(self._at(number), tr("the line is too long for EPANET"))
        return f"{line} ;{number}\n"

    def _number(self, sections: tuple[str, ...], name: str) -> int:
        return next((self.first[one, name] for one in sections if (one, name) in self.first), 0)

    def _at(self, number: int) -> str:
        return f"{self.path}:{number}: {self.lines[number][1][0][:40]}" if number in self.lines else str(self.path)

    def place(self, sections: tuple[str, ...], name: str) -> str:
        return self._at(self._number(sections, name))

    def restored(self, words: str) -> str:
        return _ALIAS.sub(lambda alias: self.originals.get(alias[0], alias[0]), words)

    def under(self, section: str) -> list[list[str]]:
        return [words for where, words in self.lines.values() if where == section and not words[0].startswith("[")]

    def errors(self, report: str, summary: str) -> InputError:
        """EPANET's report repeats a line that it refuses, or else ends its message with the element's ID."""
        found = []
        for code, message, number in re.findall(r"(?m)^ *Error (\d+): (.*)(?:\n.* ;(\d+)$)?", report):
            words = self.restored(" ".join(message.split())).rstrip(":")
            if number or code in _SUBJECTS:
                at = int(number) if number else self._number(_SUBJECTS[code], self.restored(message.split()[-1]))
                found.append((self._at(at), f"{words} ({code})"))
        causes = list(dict.fromkeys(found))[:MAX_ERRORS] or [(str(self.path), summary)]
        return InputError(
            *(str(refusal(place, tr("EPANET refuses this: {cause}", cause=cause))) for place, cause in causes)
        )
