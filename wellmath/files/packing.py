"""A long list of `Row`s as one string, which reaches a notebook many times faster than its items do as code."""

import json
from typing import Any

from wellmath.schema.model import MAX_UNPACKED, Model, Row, keys

MARK = "packed_rows"


def _columns(rows: list[dict[str, Any]]) -> dict[str, str]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {MARK: json.dumps({name: [row.get(name) for row in rows] for name in names}, default=str)}


def packed(node: Any, block: type[Model]) -> Any:
    """Return plain data, which has passed validation as this block, with each long list of `Row`s packed."""
    if isinstance(node, list):
        if issubclass(block, Row):
            is_long = len(node) > MAX_UNPACKED and all(isinstance(row, dict) for row in node)
            return _columns(node) if is_long else node
        return [packed(item, block) for item in node]
    if not isinstance(node, dict):
        return node
    copy = dict(node)
    for name, key in keys(block).items():
        if key.block and name in node:
            copy[name] = packed(node[name], key.block)
    return copy


def unpacked(node: dict[str, Any]) -> list[dict[str, Any]] | None:
    """Return the rows of a packed list, or None if `node` is not one."""
    if MARK not in node:
        return None
    try:
        columns = json.loads(node[MARK])
        return [
            {name: value for name, value in zip(columns, row, strict=True) if value is not None}
            for row in zip(*columns.values(), strict=True)
        ]
    except (AttributeError, RecursionError, TypeError, ValueError):
        return None


def opened(node: Any) -> Any:
    """Plain data with every packed list in it unpacked."""
    if isinstance(node, list):
        return [opened(item) for item in node]
    if isinstance(node, dict):
        return unpacked(node) or {name: opened(value) for name, value in node.items()}
    return node
