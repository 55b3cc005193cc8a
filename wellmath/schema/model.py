"""The base of every block of a parameter file, and what tools can learn about its keys."""

import inspect
import linecache
import pathlib
import re
import traceback
import types
import typing
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Self

import pydantic
from pydantic.fields import FieldInfo

from wellmath.batch import Batch, Diverged
from wellmath.errors import InputError
from wellmath.language import spellings, tr
from wellmath.schema.spelling import suggestion
from wellmath.schema.values import Choice, Count, Kind, Measure
from wellmath.text import Text

Path = tuple[str | int, ...]
Problem = tuple[Path, str]
# More of a `Row` than this are a long list.
MAX_UNPACKED = 1000


class ProblemsFound(ValueError):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("; ".join(cause for _, cause in problems))
        self.problems = problems


class DeclarationError(InputError, TypeError):
    """A key of a user's study is declared wrongly. The message names the file and the line."""


def entry(label: str, default: Any = ..., *, ru: str = "", **constraints: Any) -> Any:
    """A key with its label, and its default in SI. Without `ru` the Russian label is the catalogue's.
    locale/spellings.toml lists other headings that a key of ours may have in a table."""
    return pydantic.Field(default, title=label, json_schema_extra={"x-title-ru": ru} if ru else None, **constraints)


@dataclass(frozen=True, eq=False)
class Key:
    name: str
    attribute: str
    label: Text
    columns: tuple[str, ...]
    required: bool
    default: Any
    is_list: bool
    block: "type[Model] | None"
    kind: Kind | None


def _columns(block: type, attribute: str) -> tuple[str, ...]:
    home = next(one for one in block.__mro__ if attribute in inspect.get_annotations(one))
    if not home.__module__.startswith("wellmath."):  # a user's block may have the same name as one of ours
        return ()
    return tuple(spellings("columns").get(f"{home.__name__}.{attribute}", ()))


def _describe(block: type, attribute: str, info: FieldInfo) -> Key:
    inner = info.annotation
    marks = list(info.metadata)
    is_list = False
    extra = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    while origin := typing.get_origin(inner):
        is_list |= origin is list
        inner, *others = typing.get_args(inner)
        marks += others if origin not in (typing.Union, types.UnionType) else []
    return Key(
        name=info.alias or attribute,
        attribute=attribute,
        label=Text(info.title or attribute, str(extra["x-title-ru"]) if "x-title-ru" in extra else None),
        columns=_columns(block, attribute),
        required=info.is_required(),
        default=None if info.is_required() else info.default,
        is_list=is_list,
        block=inner if isinstance(inner, type) and issubclass(inner, Model) else None,
        kind=next((mark for mark in marks if isinstance(mark, Kind)), None),
    )


@cache
def keys(block: "type[Model]") -> dict[str, Key]:
    described = [_describe(block, attribute, info) for attribute, info in block.model_fields.items()]
    # A name reads best first, wherever inheritance has put it.
    return {key.name: key for key in sorted(described, key=lambda key: key.name != "name")}


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, list) and not value)


def _labelled(schema: dict[str, Any], block: Any) -> None:
    for name, key in keys(block).items():
        schema["properties"][name] |= {"x-title-ru": key.label.ru} | (
            {"x-columns": ", ".join(key.columns)} if key.columns else {}
        )


def _kind_without_arguments(annotation: Any) -> type[Kind] | None:
    """The class of a kind, such as `Count`, that stands in the annotation where `Count(1, 100)` is needed."""
    if isinstance(annotation, type) and issubclass(annotation, Kind):
        return annotation
    parts = typing.get_args(annotation)
    if any(isinstance(part, Kind) for part in parts):
        return None
    return next(filter(None, map(_kind_without_arguments, parts)), None)


def _example_of(kind: type[Kind]) -> str:
    if issubclass(kind, Count):
        return "Annotated[int, Count(1, 100)]"
    if issubclass(kind, Measure):
        return f'Annotated[float, {kind.__name__}("m", 0, 100)]'
    if issubclass(kind, Choice):
        return 'Annotated[str, Choice({"steel": Text("steel"), "plastic": Text("plastic")})]'
    return f"Annotated[…, {kind.__name__}(…)]"


def _place_of(block: type, attribute: str) -> str:
    """The file and the line that declare a key of the class that is now being created."""
    for frame, class_line in traceback.walk_stack(inspect.currentframe()):
        if frame.f_globals.get("__name__") != block.__module__:
            continue
        file = frame.f_code.co_filename
        numbered = list(enumerate(linecache.getlines(file), start=1))[class_line:]
        line = next((number for number, text in numbered if re.match(rf"\s+{attribute}\s*:", text)), class_line)
        if pathlib.Path(file).is_file():
            return f"{pathlib.Path(file).name}:{line}"
        return tr("Line {line} of this cell", line=line)
    return block.__name__


def _require_arguments(block: "type[Model]") -> None:
    """pydantic would fail only when the first file is read, and would not say which key is wrong."""
    for attribute, info in block.model_fields.items():
        parts = [info.annotation, *info.metadata]
        if any(isinstance(part, Kind) for part in parts):
            continue
        if kind := next(filter(None, map(_kind_without_arguments, parts)), None):
            raise DeclarationError(
                tr(
                    "{place}: The key '{key}' is declared with {kind}, but {kind} needs its arguments. In its place "
                    "write, for example, {example}.",
                    place=_place_of(block, attribute),
                    key=attribute,
                    kind=kind.__name__,
                    example=_example_of(kind),
                )
            )


class Model(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(extra="forbid", frozen=True, defer_build=True, json_schema_extra=_labelled)

    # In a table, a row that fills only these keys is a blank line of a form.
    FORM: ClassVar[tuple[str, ...]] = ()
    # A report lists these keys only where the file gives them.
    QUIET: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        # The tests read our own blocks, so no command needs to spend time on checking them.
        if not cls.__module__.startswith("wellmath."):
            _require_arguments(cls)

    def quiet_keys(self) -> tuple[str, ...]:
        return self.QUIET

    def borrowed_keys(self) -> Collection[str]:
        """Those whose values are stated elsewhere in the file, and are listed and warned of there."""
        return ()

    def problems(self) -> Iterator[Problem]:
        """What is wrong between keys that are each valid."""
        yield from ()

    @pydantic.model_validator(mode="after")
    def _consistent(self) -> Self:
        if found := list(self.problems()):
            raise ProblemsFound(found)
        return self

    def but(self, **changes: Any) -> Self:
        """A copy with other SI values, not validated again."""
        return self.model_copy(update=changes)

    def varied(self, changes: dict[str, Any], changed: "list[Model]") -> Self:
        """As `but`, with whatever follows from the changes. `changed` collects the inner blocks that this alters."""
        return self.but(**changes)

    def given(self, *names: str) -> list[str]:
        return [name for name in names if not is_blank(getattr(self, name))]

    def one_of(self, *names: str) -> Iterator[Problem]:
        found = self.given(*names)
        if len(found) != 1:
            yield (
                (),
                tr("give exactly one of {names}", names=", ".join(names))
                + (tr("; got {names}", names=tr(" and ").join(found)) if found else ""),
            )

    def needs(self, *names: str, because: str) -> Iterator[Problem]:
        for name in names:
            if not self.given(name):
                yield (name,), tr("missing; {because}", because=because)


class Row(Model):
    """One of very many readings, such as a logger's: single values, with no blocks inside. A report lists only the
    first of a long list of them, and the notebook gets them packed."""


def repeated(key: str, names: Iterable[str], by: str = "name") -> Iterator[Problem]:
    seen: Counter[str] = Counter()
    for index, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            yield (key, index, by), tr("'{name}' is given twice", name=name)


def not_among(name: str, known: Collection[str]) -> str:
    return tr("unknown name '{name}'{hint}", name=name, hint=suggestion(name, known))


def unknown(key: str, by: str, items: Iterable[Model], known: Collection[str]) -> Iterator[Problem]:
    """The items of the list `key` that name, by their key `by`, something that is not there."""
    for index, item in enumerate(items):
        if getattr(item, by) not in known:
            yield (key, index, by), not_among(getattr(item, by), known)


def alone_if_it_varies(value: Any) -> None:
    """For a calculation that takes no batch: hands its scenarios back if any number in this block is one."""
    if isinstance(value, Batch):
        raise Diverged(None)
    for part in vars(value).values() if isinstance(value, Model) else value if isinstance(value, list) else ():
        if isinstance(part, Model | list | Batch):
            alone_if_it_varies(part)
