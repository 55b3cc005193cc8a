"""The JSON Schema and the parameter reference, both generated from the models."""

import inspect
from collections.abc import Iterator
from typing import Any

from pydantic.json_schema import models_json_schema

from wellmath.files.case import Envelope, envelope
from wellmath.schema.common import Inputs
from wellmath.schema.model import Key, Model, keys
from wellmath.schema.values import Measure
from wellmath.study import finding
from wellmath.study.declaration import Study
from wellmath.text import Amount, render

_TABLE = {
    "description": "A CSV or XLSX file with a row for each item",
    "type": ["string", "object"],
    "properties": {"file": {"type": "string"}, "sheet": {"type": "string"}},
    "required": ["file"],
    "additionalProperties": False,
}


def _formats(only: Study | None) -> list[Study]:
    return [only] if only else [study for study in finding.every() if not study.written_as]


def _is_included(key: Key) -> bool:
    """Whether it is another study's inputs, which may stand in a file of their own."""
    return bool(key.block and issubclass(key.block, Inputs))


def _all_blocks(block: type[Model]) -> Iterator[type[Model]]:
    yield block
    for key in keys(block).values():
        if key.block:
            yield from _all_blocks(key.block)


def _as_files_spell_them(properties: dict[str, Any]) -> None:
    """Drop a block's defaults, which are in SI, and let a table or a single value stand for each of its lists."""
    for name, entry in properties.items():
        entry.pop("default", None)
        if entry.get("type") == "array":
            labels = {part: entry.pop(part) for part in ("title", "x-title-ru")}
            alternative = _TABLE if "$ref" in entry["items"] else entry["items"]
            properties[name] = labels | {"anyOf": [entry, alternative]}


def _allow_included_files(definitions: dict[str, Any], studies: list[Study]) -> None:
    """Let the name of a file stand wherever a block holds the inputs of another study."""
    blocks: list[type[Model]] = []
    for study in studies:
        blocks.extend(_all_blocks(study.inputs))
    for block in dict.fromkeys(blocks):
        for key in keys(block).values():
            if _is_included(key):
                entry = definitions[block.__name__]["properties"][key.name]
                entry.setdefault("anyOf", []).append({"type": "string"})


def json_schema(only: Study | None = None) -> dict[str, Any]:
    """Return the JSON Schema of the parameter files of every study, or of `only` one."""
    formats = _formats(only)
    references, schema = models_json_schema([(envelope(study), "validation") for study in formats])
    for definition in schema["$defs"].values():
        _as_files_spell_them(definition["properties"])
    _allow_included_files(schema["$defs"], formats)
    by_study = [
        {"if": {"properties": {"study": {"const": study.in_files}}}, "then": reference}
        for study, reference in zip(formats, references.values(), strict=True)
    ]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "wellmath parameter file",
        "type": "object",
        "required": ["study"],
        "properties": {"study": {"enum": [study.in_files for study in formats]}},
        "allOf": by_study,
    } | schema


def _blocks(block: type[Model]) -> Iterator[type[Model]]:
    for key in keys(block).values():
        if key.block and not issubclass(key.block, Inputs):
            yield key.block
            yield from _blocks(key.block)


def _heading(block: type[Model]) -> str:
    return f"{finding.name_of(block)} {block.__name__}".strip()


def _row(key: Key) -> str:
    """Return a key's row in the parameter reference."""
    if key.block and _is_included(key):
        name = finding.name_of(key.block)
        value = f"a [{name}](#{name}) file, or its inputs"
    elif key.block:
        value = f"[{key.block.__name__}](#{_heading(key.block).lower().replace(' ', '-')})"
    else:
        value = key.kind.json_schema()["description"] if key.kind else "as its study's section says"
    default = Amount(key.default, key.kind.unit) if isinstance(key.kind, Measure) and not key.is_list else key.default
    optional = key.default in (None, "", []) or key.block
    if key.required:
        need = "required"
    elif optional:
        need = "optional"
    else:
        need = render(default, "en")
    headings = f" ({', '.join(key.columns)})" if key.columns else ""
    value = f"list: {value}" if key.is_list else value
    return f"| `{key.name}` | {key.label.en} / {key.label.ru}{headings} | {value} | {need} |"


def _table(block: type[Model], without: Any = ()) -> str:
    rows = [_row(key) for key in keys(block).values() if key.name not in without]
    about = ""
    if block.__doc__ and block is not Inputs:  # that docstring is for the author of a study
        about = " ".join(inspect.cleandoc(block.__doc__).split()) + "\n\n"
    return about + "\n".join(["| key | label (other column headings) | value | default |", "|---|---|---|---|", *rows])


def markdown(only: Study | None = None) -> str:
    """Return the parameter reference as Markdown, for every study or for `only` one."""
    parts = [
        "# Parameter reference",
        "`make reference` generates this page from the models. A range is what is accepted as plausible; any unit of "
        "the same kind may be used. [Files and units](files.md) has the syntax.",
        "## Top level",
        _table(Envelope),
        "## Inputs of every study",
        _table(Inputs),
    ]
    shared = dict.fromkeys(_blocks(Envelope))
    for study in _formats(only):
        parts += [f"## {study.in_files}", _table(study.inputs, without=keys(Inputs))]
        for block in dict.fromkeys(_blocks(study.inputs)):
            if not block.__module__.startswith("wellmath.schema"):
                parts += [f"### {_heading(block)}", _table(block)]
            else:
                shared[block] = None
    parts.append("## Shared blocks")
    for block in sorted(shared, key=_heading):
        parts += [f"### {_heading(block)}", _table(block)]
    return "\n\n".join(parts) + "\n"
