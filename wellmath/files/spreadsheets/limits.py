"""How much a table or a workbook may hold. Everything is counted before it is built."""

import io
import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

from wellmath.language import tr

MAX_ROWS = 100_000
# Titles and headings do not count towards the rows.
ROWS_ABOVE = 100
MAX_COLUMNS = 200
MAX_CELLS = 500_000
MAX_CHARACTERS = 20_000_000
MAX_SHEETS = 20_000
MAX_ELEMENTS = 1_500_000
MAX_ATTRIBUTES = 4_000_000
LARGEST_UNPACKED = 100 * 2**20


class TooLarge(Exception):
    """Its message is the cause."""


def check_size(row: int, column: int) -> None:
    """Raise TooLarge if a cell's row or column, counted from 0, is beyond the limits."""
    if row >= MAX_ROWS + ROWS_ABOVE or column >= MAX_COLUMNS:
        words = tr("is larger than the limit of {limit} rows and {limit2} columns", limit=MAX_ROWS, limit2=MAX_COLUMNS)
        raise TooLarge(words)


@dataclass
class Allowance:
    """A running count of `what`, such as cells, that raises TooLarge rather than pass its `limit`."""

    limit: int
    what: str
    spent: int = 0

    def check(self, count: int) -> None:
        if self.spent + count > self.limit:
            raise TooLarge(tr("has more than the limit of {limit} {what}", limit=self.limit, what=self.what))

    def spend(self, count: int) -> None:
        self.check(count)
        self.spent += count


def cells() -> Allowance:
    """Return a new allowance of cells."""
    return Allowance(MAX_CELLS, tr("cells, counting those that are merged or repeated"))


def characters() -> Allowance:
    """Return a new allowance of characters."""
    return Allowance(MAX_CHARACTERS, tr("characters, counting those that are repeated"))


class Archive:
    """The XML parts of an XLSX or an ODS."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self.names = {name.lower(): name for name in self._zip.namelist()}
        self._elements = Allowance(MAX_ELEMENTS, tr("XML elements"))
        self._attributes = Allowance(MAX_ATTRIBUTES, tr("XML attributes"))
        self._unpacked = 0
        self._check_unpacked(sum(entry.file_size for entry in self._zip.infolist()))

    @staticmethod
    def _check_unpacked(size: int) -> None:
        if size > LARGEST_UNPACKED:
            raise TooLarge(tr("unpacks to more than the limit of {limit} MB", limit=LARGEST_UNPACKED // 2**20))

    def xml(self, name: str) -> ElementTree.Element:
        """Return the root element of a part, which is counted against the limits before it is parsed."""
        from defusedxml.ElementTree import iterparse

        entry = self._zip.getinfo(self.names.get(name.lower(), name))
        self._unpacked += entry.file_size  # many sheets may name one part
        self._check_unpacked(self._unpacked)
        with self._zip.open(entry) as part:
            content = part.read(entry.file_size)
        self._elements.spend(content.count(b"<") - content.count(b"</"))
        self._attributes.spend(content.count(b"="))
        # Entities are declared before the first element. Once defusedxml has passed that, the fast parser is safe.
        next(iterparse(io.BytesIO(content), ("start",)))
        return ElementTree.fromstring(content)
