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
    if file.suffix.lower() not in SUFFIXES:
        raise InputError(tr("{file}: a parameter file's name must end in .yaml or .xlsx", file=file))


def _table(rows: list[dict[str, str]]) -> bytes:
    """Units go into the headings."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    unit = {key: "" if key in _NAMES else row[key].partition(" ")[2] for row in rows for key in row}
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(f"{key} [{unit[key]}]" if unit[key] else key for key in keys)
    writer.writerows([row.get(key, "").removesuffix(f" {unit[key]}") for key in keys] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _fits_a_table(rows: Any) -> bool:
    """A spreadsheet would run a name that starts like a formula, so such a list stays in the YAML."""
    if not isinstance(rows, list) or len(rows) <= MAX_LISTED or not all(isinstance(row, dict) for row in rows):
        return False
    cells = [(name, value) for row in rows for name, value in row.items()]
    return all(
        isinstance(value, str)
        and name not in ("size", "note")
        and (not value.startswith(tuple("=+-@")) if name in _NAMES else value.count(" ") < 2)
        for name, value in cells
    )


def files(data: dict[str, Any], target: Path) -> dict[Path, bytes]:
    """In the form that its name asks for."""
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


def _reads_back(made: dict[Path, bytes], target: Path, digest: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for path, content in made.items():
            Path(folder, path.name).write_bytes(content)
        try:
            return load(Path(folder, target.name)).digest == digest
        except InputError:
            return False


def faithful_files(data: dict[str, Any], target: Path) -> dict[Path, bytes]:
    """Files that read back as `data`. A table takes a row named Total for a sum; then the lists stay in the YAML."""
    digest = validated(Source(data, {(): str(target)}), target.parent).digest
    if _reads_back(made := files(data, target), target, digest):
        return made
    if made.keys() != {target} and _reads_back(made := {target: _yaml(data)}, target, digest):
        return made
    words = tr(
        "{file}: would not read back as it was made, so nothing is written. A workbook cannot hold a name such as "
        "Total; rename it, or write .yaml",
        file=target,
    )
    raise InputError(words)
