"""YAML with every value left as typed, so that 010, 1-2 and no stay what they are."""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from wellmath.errors import InputError
from wellmath.files.source import Source
from wellmath.files.spreadsheets.limits import MAX_CHARACTERS
from wellmath.language import tr
from wellmath.schema.model import Path

DEEPEST_NESTING = 30
MAX_ALIASES = 20_000
MAX_VALUES = 1_000_000
MAX_KEYS = 1000
MAX_ITEMS = 100_000

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@dataclass
class _Open:
    """A list or a mapping that has not ended yet, and the counts at its start."""

    anchor: str | None
    is_mapping: bool
    values: int
    characters: int
    children: int = 0


class _Tally:
    """Counts on the stream of events, before anything is built or any alias is followed."""

    def __init__(self) -> None:
        self.open = [_Open(None, False, 0, 0)]
        self.anchors: dict[str | None, tuple[int, int]] = {}
        self.values = self.characters = self.aliases = 0

    def add(self, event: yaml.Event) -> None:
        if isinstance(event, yaml.NodeEvent):
            self.open[-1].children += 1
        if isinstance(event, yaml.ScalarEvent):
            self.anchors[event.anchor] = (1, len(event.value))
            self.values += 1
            self.characters += len(event.value)
        elif isinstance(event, yaml.CollectionStartEvent):
            self.open.append(
                _Open(event.anchor, isinstance(event, yaml.MappingStartEvent), self.values, self.characters)
            )
            self.anchors[event.anchor] = (MAX_VALUES, 0)  # an alias inside its own anchor never ends
            self.values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            ended = self.open.pop()
            self.anchors[ended.anchor] = (self.values - ended.values, self.characters - ended.characters)
        elif isinstance(event, yaml.AliasEvent):
            values, characters = self.anchors.get(event.anchor, (1, 0))
            self.aliases += 1
            self.values += values
            self.characters += characters

    def exceeded_limit(self) -> tuple[int, str] | None:
        """The limit that has been passed, and of what."""
        innermost = self.open[-1]
        if len(self.open) > DEEPEST_NESTING + 1:
            return DEEPEST_NESTING, tr("levels of nesting")
        if self.aliases > MAX_ALIASES:
            return MAX_ALIASES, tr("aliases")
        if self.values > MAX_VALUES:
            return MAX_VALUES, tr("values, counting those repeated by aliases")
        if self.characters > MAX_CHARACTERS:
            return MAX_CHARACTERS, tr("characters, counting those that are repeated")
        if innermost.is_mapping and innermost.children > 2 * MAX_KEYS:
            return MAX_KEYS, tr("keys in one block")
        return (MAX_ITEMS, tr("items in one list")) if innermost.children > MAX_ITEMS else None


def _check_size(text: str, name: str) -> None:
    tally = _Tally()
    for event in yaml.parse(text, _Loader):
        tally.add(event)
        exceeded = tally.exceeded_limit()
        if exceeded:
            line = event.start_mark.line + 1 if event.start_mark else 1
            limit, what = exceeded
            raise InputError(
                tr("{name}:{line}: has more than {limit} {what}", name=name, line=line, limit=limit, what=what)
            )


def _is_decimal_tail(value: yaml.Node, key: yaml.Node, after: yaml.Node) -> bool:
    """In {q: 2,18 m2/h} YAML sees the value 2 and then a key '18 m2/h' with no value."""
    scalars = all(isinstance(node, yaml.ScalarNode) for node in (value, key, after))
    touching = scalars and key.start_mark.index == value.end_mark.index + 1
    return touching and not after.value and value.value[-1:].isdigit() and key.value[:1].isdigit()


class _Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.source = Source(None, {(): name})

    def read(self, node: yaml.Node, path: Path) -> Any:
        if len(path) > DEEPEST_NESTING:
            raise InputError(
                tr(
                    "{name}:{line}: has more than {limit} levels of nesting",
                    name=self.name,
                    line=node.start_mark.line + 1,
                    limit=DEEPEST_NESTING,
                )
            )
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            return [self._child(item, item, (*path, index)) for index, item in enumerate(node.value)]
        return node.value

    def _child(self, written_at: yaml.Node, node: yaml.Node, path: Path) -> Any:
        self.source.places[path] = f"{self.name}:{written_at.start_mark.line + 1}"
        return self.read(node, path)

    def _mapping(self, node: yaml.MappingNode, path: Path) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        written: dict[str, Any] = {}
        previous = None
        for key_node, value in node.value:
            if previous and node.flow_style and _is_decimal_tail(previous[1], key_node, value):
                written[previous[0]] += f",{key_node.value}"
                continue
            key = key_node.value.strip().lower() if isinstance(key_node, yaml.ScalarNode) else "?"
            if key == "<<":
                for part in reversed(value.value if isinstance(value, yaml.SequenceNode) else [value]):
                    merged |= self._mapping(part, path) if isinstance(part, yaml.MappingNode) else {"<<": ""}
                previous = None
                continue
            first = self.source.places.get((*path, key))
            repeated = key in written
            written[key] = self._child(key_node, value, (*path, key))
            previous = (key, value)
            if repeated:
                self.source.complain((*path, key), tr("duplicate key; it is first given at {first}", first=first))
        return merged | written


def read_yaml(text: str, name: str) -> Source:
    """Parse YAML into plain data whose values are all text, with the line of each. `name` is the file's."""
    reader = _Reader(name)
    # Text pasted from Word or a web page has no-break spaces where YAML needs plain ones.
    text = re.sub(r"(?m)^[ \xa0-]+|:\xa0", lambda match: match[0].replace("\xa0", " "), text)
    try:
        _check_size(text, name)
        root = yaml.compose(text, _Loader)
        reader.source.data = "" if root is None else reader.read(root, ())
    except yaml.MarkedYAMLError as error:
        line = f":{error.problem_mark.line + 1}" if error.problem_mark else ""
        if "nesting depth" in str(error.problem):  # libyaml's own limit, met while it reads ahead
            raise InputError(
                tr("{name}{line}: has more than {limit} levels of nesting", name=name, line=line, limit=DEEPEST_NESTING)
            ) from None
        advice = tr("indent with spaces, and put text that holds : # * & @ % or brackets in quotes")
        raise InputError(
            tr(
                "{name}{line}: is not valid YAML: {problem}; {advice}",
                name=name,
                line=line,
                problem=error.problem,
                advice=advice,
            )
        ) from None
    except yaml.YAMLError as error:
        raise InputError(
            tr("{name}: is not valid YAML: {error}", name=name, error=str(error).splitlines()[0])
        ) from None
    except RecursionError:
        raise InputError(
            tr("{name}: has more than {limit} levels of nesting", name=name, limit=DEEPEST_NESTING)
        ) from None
    return reader.source
