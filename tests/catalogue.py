"""Finds our wording in the package and the notebooks. `make catalogue` runs this to bring ru.po up to date."""

import ast
import json
import re
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from wellmath.files.translating import COMMENT

ROOT = Path(__file__).parent.parent
PO = ROOT / "wellmath" / "locale" / "ru.po"
# The place of the wording among each function's arguments.
MARKED = {"Text": 0, "Action": 0, "column": 0, "entry": 0, "titled": 0, "phrase": 0, "tr": 0, "quantity": 2}
MARKED_KEYWORDS = ("why", "valid", "source")


def is_wording(words):
    return bool(re.search(r"[a-z]|[A-Z]{2}", re.sub(r"\{\w+\}|\$.*?\$", "", words)))


def literal(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def in_code(source):
    """Each context and message id. An id is a pair where it has a plural."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name, given = getattr(call.func, "id", getattr(call.func, "attr", "")), [literal(one) for one in call.args]
        keywords = {keyword.arg: literal(keyword.value) for keyword in call.keywords}
        if name in ("sense", "plural") and all(given):
            yield (given[0], given[1]) if name == "sense" else (None, tuple(given))
        found = [*given[MARKED[name] :][:1]] if name in MARKED else []
        yield from ((None, one) for one in (*found, *map(keywords.get, MARKED_KEYWORDS)) if one and is_wording(one))
        if name == "quantity" and keywords.get("tex") and given[2]:
            yield f"symbol for {given[2]}", keywords["tex"]


def in_notebook(path):
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            yield from ((None, part) for part in source.split("\n\n") if is_wording(part))
        else:
            yield from in_code(source)
            yield from ((None, comment) for comment in re.findall(COMMENT, source))


def wanted():
    catalog = Catalog("ru", fuzzy=False)
    for path in [
        *sorted(ROOT.glob("notebooks/*.ipynb")),
        *sorted(ROOT.glob("notebooks/papers/*.ipynb")),
        *ROOT.glob("wellmath/scaffold/*.ipynb"),
        *sorted(ROOT.glob("wellmath/**/*.py")),
    ]:
        for context, id in in_notebook(path) if path.suffix == ".ipynb" else in_code(path.read_text("utf-8")):
            catalog.add(id, context=context, locations=[(path.relative_to(ROOT).as_posix(), None)])
    return catalog


def stored():
    with PO.open("rb") as file:
        return read_po(file)


def save(catalog):
    for message in catalog:
        message.flags -= {"python-format", "python-brace-format"}
    with PO.open("wb") as file:
        write_po(file, catalog, width=120, ignore_obsolete=True, include_lineno=False)


if __name__ == "__main__":
    updated = stored()
    updated.update(wanted(), no_fuzzy_matching=True, update_creation_date=False)
    save(updated)
