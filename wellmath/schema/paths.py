"""Paths to values, such as wells.North.line.length, in a validated block or in the plain data behind it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from wellmath.language import tr
from wellmath.schema.model import Key, Model, Path, keys
from wellmath.schema.spelling import suggestion

Block = TypeVar("Block", bound=Model)


def spelt(path: Path) -> str:
    """Return a path as messages show it, such as wells[0].line.length."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def child(node: Any, part: str | int) -> Any:
    """Return the value under one key or position of a block, a dict or a list."""
    if isinstance(node, Model):
        return getattr(node, keys(type(node))[str(part)].attribute)
    if isinstance(node, dict):
        return node.get(part)
    return node[part] if isinstance(node, list) and isinstance(part, int) else None


def value_at(node: Any, path: Path) -> Any:
    """Return the value at the end of a path."""
    for part in path:
        node = child(node, part)
    return node


def key_at(block: type[Model], path: Path) -> Key | None:
    """The description of the last key on the path, or None if the path leaves the schema."""
    key: Key | None = None
    inside: type[Model] | None = block
    for part in path:
        if isinstance(part, str):
            key = keys(inside).get(part) if inside else None
            inside = key.block if key else None
    return key


def name_of(item: Any) -> str | None:
    """Return the name of a list's item, in English if it has two, or None if it has none."""
    name = item.get("name") if isinstance(item, dict) else getattr(item, "name", None)
    return name.get("en") if isinstance(name, dict) else name


def _positions(items: list[Any], part: str) -> list[int]:
    """Return the positions in a list that one part of a typed path selects."""
    unbracketed = part.strip("[]")
    if unbracketed == "*":
        return list(range(len(items)))

    by_number = None
    if unbracketed.isascii() and unbracketed.isdigit() and int(unbracketed) < len(items):
        by_number = int(unbracketed)
    names = [str(name_of(item)) for item in items]
    name = part.removeprefix("@")
    by_name = names.index(name) if name in names else None

    if by_number is not None and by_name is not None and by_number != by_name:
        raise ValueError(
            tr(
                "'{part}' is both a name and a position; write @{part} for the name or [{part}] for the position",
                part=part,
            )
        )
    if by_number is not None:
        return [by_number]
    if by_name is not None:
        return [by_name]
    raise ValueError(tr("the list has no item '{part}'{hint}", part=part, hint=suggestion(part, names)))


def expand(node: Any, typed: str) -> list[Path]:
    """Every path that `typed` means. In a list, a part is a name, a position counted from 0, or * for all."""
    paths: list[Path] = [()]
    for part in re.findall(r"\[[^]]*\]|[^.[]+", typed):
        longer: list[Path] = []
        for path in paths:
            here = value_at(node, path)
            if isinstance(here, list):
                longer += [(*path, position) for position in _positions(here, part)]
            elif isinstance(here, Model) and part not in keys(type(here)):
                raise ValueError(tr("unknown key '{part}'{hint}", part=part, hint=suggestion(part, keys(type(here)))))
            elif isinstance(here, Model | dict) or (here is None and isinstance(node, dict)):
                longer.append((*path, part))
            elif here is not None:
                raise ValueError(tr("{spelt} is a single value, with no '{part}' in it", spelt=spelt(path), part=part))
        paths = longer
    if not paths or paths == [()]:
        raise ValueError(tr("'{typed}' matches nothing", typed=typed))
    return paths


def assigned(node: Any, path: Path, value: Any) -> Any:
    """A copy of plain data with one value replaced; only the containers on the path are copied."""
    if not path:
        return value
    copy: Any = list(node) if isinstance(node, list) else dict(node or {})
    copy[path[0]] = assigned(child(node, path[0]), path[1:], value)
    return copy


def rewritten(node: Any, rewrite: Callable[[Path, Any], Any], path: Path = ()) -> Any:
    """A copy of a validated block with every value, and then every block, passed through `rewrite`."""
    if isinstance(node, list):
        node = [rewritten(item, rewrite, (*path, index)) for index, item in enumerate(node)]
    elif isinstance(node, Model):
        changes = {}
        for key in keys(type(node)).values():
            changes[key.attribute] = rewritten(getattr(node, key.attribute), rewrite, (*path, key.name))
        node = node.but(**changes)
    return rewrite(path, node)


def blocks(node: Any, kind: type[Block]) -> Iterator[Block]:
    """Every block of one kind inside a validated one."""
    if isinstance(node, kind):
        yield node
    elif isinstance(node, list | Model):
        items = node if isinstance(node, list) else vars(node).values()
        for item in items:
            if isinstance(item, list | Model):
                yield from blocks(item, kind)


def with_values(node: Any, values: Mapping[Path, Any], changed: list[Model]) -> Any:
    """A copy of a validated block with these SI values, unchecked. `changed` collects the blocks that hold them."""
    if () in values:
        return values[()]
    inner: dict[Any, dict[Path, Any]] = defaultdict(dict)
    for path, value in values.items():
        inner[path[0]][path[1:]] = value
    new = {part: with_values(child(node, part), below, changed) for part, below in inner.items()}
    if isinstance(node, list):
        return [new.get(index, item) for index, item in enumerate(node)]
    model: type = type(node)
    block = node.varied({keys(model)[name].attribute: value for name, value in new.items()}, changed)
    changed.append(block)
    return block
