"""Remembering what each report was built from, so that only what changed is rebuilt."""

import hashlib
import json
import os
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import wellmath

FOLDER = ".wellmath"
_LIBRARIES = (
    "fluids",
    "matplotlib",
    "nbconvert",
    "numpy",
    "openpyxl",
    "pint",
    "pypandoc-binary",
    "python-docx",
    "scipy",
    "sympy",
    "typst",
)


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def _toolchain() -> list[str]:
    package = Path(wellmath.__file__).parent
    sources = sorted([*package.rglob("*.py"), *package.glob("build/templates/*"), *package.glob("locale/*")])
    return [_hash(path.read_bytes()) for path in sources] + [metadata.version(name) for name in _LIBRARIES]


def fingerprint(notebook: Path, parameters: dict[str, Any], code: Sequence[Path] = (), index: str = "") -> str:
    """Return a hash of everything that a report is built from, including this package and its libraries' versions.

    `code` is the source of a user's study, and `index` is the page that the report links back to.
    """
    file_hashes = [_hash(file.read_bytes()) for file in (notebook, *code)]
    parts = [_toolchain(), file_hashes, parameters, index, os.environ.get("SOURCE_DATE_EPOCH")]
    return _hash(json.dumps(parts, sort_keys=True).encode())


def path(folder: Path, name: str) -> Path:
    """Return where the stamp of the report `name` is kept, under its output folder."""
    return folder / FOLDER / f"{name}.json"


def stamp(built_from: str, files: dict[Path, bytes], summary: dict[str, Any]) -> bytes:
    """Return the contents of a stamp: the fingerprint, the hash of each file written, and the report's summary."""
    hashes = {file.name: _hash(content) for file, content in files.items()}
    return json.dumps({"fingerprint": built_from, "files": hashes, "summary": summary}).encode()


def current_summary(stamp_file: Path, built_from: str, files: list[Path]) -> dict[str, Any] | None:
    """The summary of the last build, if its files are all there, untouched, and built from the same things."""
    try:
        last = json.loads(stamp_file.read_bytes())
        if last["fingerprint"] == built_from and all(
            last["files"][file.name] == _hash(file.read_bytes()) for file in files
        ):
            return dict(last["summary"])
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return None
