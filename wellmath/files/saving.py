"""Plain values as a parameter file: a workbook, or YAML with its long lists as tables beside it."""

import csv
import io
import tempfile
from pathlib import Path
from typing import Any

import yaml

from wellmath.errors import InputError
from wellmath.files.case import load, validated
from wellmath.files.source import Source
from wellmath.language import tr

SUFFIXES = (".yaml", ".yml", ".xlsx")
MAX_LISTED = 20
_NAMES = ("name", "node", "from", "to")


def require_name(file: Path) -> None:
    """Raise InputError unless the file's suffix is one that a parameter file can be written with."""
    if file.suffix.lower() not in SUFFIXES:
        raise InputError(tr("{file}: a parameter file's name must end in .yaml or .xlsx", file=file))


def _table(rows: list[dict[str, str]]) -> bytes:
    """Return the rows as a CSV file, with the units moved from the values into the headings."""
    unit_by_key = {}
    for row in rows:
        for key, value in row.items():
            unit_by_key[key] = "" if key in _NAMES else value.partition(" ")[2]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(f"{key} [{unit}]" if unit else key for key, unit in unit_by_key.items())
    for row in rows:
        writer.writerow(row.get(key, "").removesuffix(f" {unit}") for key, unit in unit_by_key.items())
    return text.getvalue().encode("utf-8-sig")


def _fits_a_cell(key: str, value: Any) -> bool:
    if not isinstance(value, str) or key in ("size", "note"):
        return False
    if key in _NAMES:
        # A spreadsheet would run a name that starts like a formula.
        return not value.startswith(("=", "+", "-", "@"))
    return value.count(" ") < 2


def _fits_a_table(rows: Any) -> bool:
    """Return whether a value is a list that is long and plain enough to be written as a CSV file."""
    if not isinstance(rows, list) or len(rows) <= MAX_LISTED:
        return False
    for row in rows:
        if not isinstance(row, dict) or not all(_fits_a_cell(key, value) for key, value in row.items()):
            return False
    return True


def files(data: dict[str, Any], target: Path) -> dict[Path, bytes]:
    """Return the contents of the files that hold `data`: a workbook, or YAML and its tables, as `target` asks."""
    if target.suffix.lower() == ".xlsx":
        from wellmath.files import forms

        return {target: forms.workbook(data)}
    inputs = dict(data["inputs"])
    tables = {}
    for key, rows in data["inputs"].items():
        if _fits_a_table(rows):
            inputs[key] = f"{target.stem}-{key.replace('_', '-')}.csv"
            tables[target.with_name(inputs[key])] = _table(rows)
    return {target: _yaml(data | {"inputs": inputs})} | tables


def _yaml(data: dict[str, Any]) -> bytes:
    return yaml.safe_dump(data, allow_unicode=True, sort_keys=False, default_flow_style=None, width=160).encode()


def _reads_back(contents: dict[Path, bytes], target: Path, digest: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for path, content in contents.items():
            Path(folder, path.name).write_bytes(content)
        try:
            return load(Path(folder, target.name)).digest == digest
        except InputError:
            return False


def faithful_files(data: dict[str, Any], target: Path) -> dict[Path, bytes]:
    """Return the contents of files that have been checked to read back as `data`, or raise InputError.

    A table may fail that check, since a row named Total is taken for a sum. The lists then stay in the YAML.
    """
    digest = validated(Source(data, {(): str(target)}), target.parent).digest
    contents = files(data, target)
    if _reads_back(contents, target, digest):
        return contents
    if contents.keys() != {target}:
        without_tables = {target: _yaml(data)}
        if _reads_back(without_tables, target, digest):
            return without_tables
    words = tr(
        "{file}: would not read back as it was made, so nothing is written. A workbook cannot hold a name such as "
        "Total; rename it, or write .yaml",
        file=target,
    )
    raise InputError(words)
