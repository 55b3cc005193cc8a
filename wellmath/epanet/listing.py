"""A model's text made fit for EPANET's C code, and the way back from its messages to the user's names and lines."""

import codecs
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from wellmath.errors import InputError
from wellmath.files.decoding import decoded, read_bytes
from wellmath.language import tr

MAX_LINE_LENGTH = 1000
MAX_ID_LENGTH = 30
MAX_ERRORS = 10
NODES = ("JUNCTIONS", "RESERVOIRS", "TANKS")
LINKS = ("PIPES", "PUMPS", "VALVES")
# These have no bearing on the flows. The options could make EPANET open other files.
_UNUSED = {"", "TITLE", "QUALITY", "REACTIONS", "SOURCES", "MIXING", "REPORT", "LABELS", "BACKDROP", "VERTICES"}
_UNUSED_OPTIONS = ("HYDR", "MAP", "QUAL")
# Where to look for the element that an error names, by the error's code.
_SUBJECTS = {"225": NODES, "234": NODES, "226": LINKS, "227": LINKS, "230": ("CURVES",), "231": ("CURVES",)}
_NUMBER = re.compile(r"[-+]?[\d.]++(?:[eE][-+]?\d++)?", re.ASCII)
_ALIAS = re.compile(r"~~\d+")


def refusal(place: str, cause: str) -> InputError:
    """Return the error "place: cause", on one line and without the control characters that a model may hold."""
    return InputError(re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", f"{place}: {cause}"))


def _without_prose(content: bytes) -> bytes:
    """Blank out the comments and the unused sections, line for line, so that their encoding does not matter."""
    lines = []
    section = ""
    for line in content.splitlines():
        words = line.partition(b";")[0].strip()
        heading = re.match(rb"\[(\w*)\]?", words.removeprefix(codecs.BOM_UTF8))
        if heading:
            section = heading[1].decode().upper()
            lines.append(heading[0])
        elif section in _UNUSED or section == "END":
            lines.append(b"")
        else:
            lines.append(words)
    return b"\n".join(lines)


class _Line(NamedTuple):
    section: str
    words: list[str]


class Listing:
    """The lines of an .inp file.

    Attributes
    ----------
    text : str
        What EPANET is given. It is ASCII: any other word, and any word too long for an ID, is replaced by an alias.
        Each line's comment is its number in the user's file.
    lines : dict
        The section and the words of each line that has any, by its number.
    remarks : sequence of str
        What was assumed in decoding the file.
    """

    def __init__(self, path: Path, text: str, remarks: Sequence[str] = ()) -> None:
        self.path = path
        self.remarks = remarks
        self.aliases: dict[str, str] = {}
        self.lines: dict[int, _Line] = {}
        self._first_lines: dict[tuple[str, str], int] = {}
        section = ""
        for number, line in enumerate(text.split("\n"), start=1):
            words = [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|(\S+)', line.partition(";")[0])]
            if words and words[0].startswith("["):
                section = words[0].strip("[]").upper()
            if section == "END":
                break
            if words:
                self.lines[number] = _Line(section, words)
                self._first_lines.setdefault((section, words[0]), number)
        self.text = "".join(self._safe_line(number) for number, line in self.lines.items() if self._is_used(line))
        self.originals = {alias: word for word, alias in self.aliases.items()}

    @classmethod
    def of(cls, path: Path) -> "Listing":
        """Read a file, in whichever encoding it has."""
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

    def _is_used(self, line: _Line) -> bool:
        """Return whether EPANET is to be given this line."""
        section, words = line
        if words[0].startswith("["):
            return section not in _UNUSED
        if section == "COORDINATES":
            return bool(self._line_number(NODES, words[0]))
        if section == "TAGS":
            return words[0].upper() == "NODE" and len(words) > 2 and bool(self._line_number(NODES, words[1]))
        if section == "OPTIONS":
            return not words[0].upper().startswith(_UNUSED_OPTIONS)
        return section not in _UNUSED

    def _safe_word(self, word: str) -> str:
        plain = word.isascii() and word.isprintable() and not re.search(r'[ "]|~~', word)
        if plain and (len(word) <= MAX_ID_LENGTH or _NUMBER.fullmatch(word)):
            return word
        return self.aliases.setdefault(word, f"~~{len(self.aliases)}")

    def _safe_line(self, number: int) -> str:
        words = self.lines[number].words
        line = " ".join(map(self._safe_word, words))
        if len(line) > MAX_LINE_LENGTH or max(map(len, words)) > 200:  # EPANET overruns its buffers on these
            raise refusal(self._place_of_line(number), tr("the line is too long for EPANET"))
        return f"{line} ;{number}\n"

    def _line_number(self, sections: tuple[str, ...], name: str) -> int:
        """Return the number of the first line that starts with this name in these sections, or 0."""
        for section in sections:
            if (section, name) in self._first_lines:
                return self._first_lines[section, name]
        return 0

    def _place_of_line(self, number: int) -> str:
        if number not in self.lines:
            return str(self.path)
        first_word = self.lines[number].words[0]
        return f"{self.path}:{number}: {first_word[:40]}"

    def place(self, sections: tuple[str, ...], name: str) -> str:
        """Return "file:line: name" for the element of this name in these sections."""
        return self._place_of_line(self._line_number(sections, name))

    def restored(self, words: str) -> str:
        """Return a text with the user's own words in place of their aliases."""
        return _ALIAS.sub(lambda alias: self.originals.get(alias[0], alias[0]), words)

    def under(self, section: str) -> list[list[str]]:
        """Return the words of each line of a section, without its heading."""
        return [line.words for line in self.lines.values() if line.section == section and line.words[0][0] != "["]

    def errors(self, report: str, summary: str) -> InputError:
        """Return the errors in EPANET's report, each at its line in the user's file; or else EPANET's `summary`.

        The report repeats a line that EPANET refuses, or else ends the message with the element's ID.
        """
        located = []
        for code, message, quoted_number in re.findall(r"(?m)^ *Error (\d+): (.*)(?:\n.* ;(\d+)$)?", report):
            if quoted_number:
                number = int(quoted_number)
            elif code in _SUBJECTS:
                number = self._line_number(_SUBJECTS[code], self.restored(message.split()[-1]))
            else:
                continue
            words = self.restored(" ".join(message.split())).rstrip(":")
            located.append((self._place_of_line(number), f"{words} ({code})"))

        causes = list(dict.fromkeys(located))[:MAX_ERRORS] or [(str(self.path), summary)]
        messages = [str(refusal(place, tr("EPANET refuses this: {cause}", cause=cause))) for place, cause in causes]
        return InputError(*messages)
