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
    """Carries a block's `problems` through pydantic's validation."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("; ".join(cause for _, cause in problems))
        self.problems = problems


class DeclarationError(InputError, TypeError):
    """A key of a user's study is declared wrongly. The message names the file and the line."""


def entry(label: str, default: Any = ..., *, ru: str = "", **constraints: Any) -> Any:
    """Declare a key of a block of inputs.

    Parameters
    ----------
    label : str
        The key in words, for reports, forms and the headings of tables.
    default : optional
        The value if the file leaves the key out, in SI units. Without a default the key is required.
    ru : str, optional
        The Russian label. By default it is the catalogue's translation, or else the English.
    **constraints
        Passed to `pydantic.Field`, such as `max_length` or `alias`.

    Returns
    -------
    pydantic.fields.FieldInfo
        The field, to assign in the body of a `Model`.

    Examples
    --------
    >>> from typing import Annotated
    >>> class Main(Model):
    ...     length: Annotated[float, Measure("m", 1, 1e5)] = entry("Length")
    ...     bore: Annotated[float, Measure("mm", 10, 2000)] = entry("Bore", 0.1)
    >>> Main(length="1.2 km")
    Main(length=1200.0, bore=0.1)
    """
    return pydantic.Field(default, title=label, json_schema_extra={"x-title-ru": ru} if ru else None, **constraints)


@dataclass(frozen=True, eq=False)
class Key:
    """The description of one key of a block.

    Attributes
    ----------
    name, attribute : str
        Its name in a file, and its attribute in Python.
    label : Text
        The key in words.
    columns : tuple of str
        Other headings that it may have in a table.
    required, default
        Whether a file must give it, and otherwise its value.
    is_list : bool
        Whether it holds a list.
    block, kind
        The `Model` of its value or of its items, if they are blocks; otherwise their `Kind`.
    """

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
    home = next(base for base in block.__mro__ if attribute in inspect.get_annotations(base))
    if not home.__module__.startswith("wellmath."):  # a user's block may have the same name as one of ours
        return ()
    return tuple(spellings("columns").get(f"{home.__name__}.{attribute}", ()))


def _describe(block: type, attribute: str, info: FieldInfo) -> Key:
    # Unwrap `list[…]`, `… | None` and `Annotated[…]` down to the type of one value.
    inner = info.annotation
    marks = list(info.metadata)
    is_list = False
    while typing.get_origin(inner):
        origin = typing.get_origin(inner)
        inner, *others = typing.get_args(inner)
        if origin is list:
            is_list = True
        if origin not in (typing.Union, types.UnionType):
            marks += others
    russian_label = None
    if isinstance(info.json_schema_extra, dict) and "x-title-ru" in info.json_schema_extra:
        russian_label = str(info.json_schema_extra["x-title-ru"])
    return Key(
        name=info.alias or attribute,
        attribute=attribute,
        label=Text(info.title or attribute, russian_label),
        columns=_columns(block, attribute),
        required=info.is_required(),
        default=None if info.is_required() else info.default,
        is_list=is_list,
        block=inner if isinstance(inner, type) and issubclass(inner, Model) else None,
        kind=next((mark for mark in marks if isinstance(mark, Kind)), None),
    )


@cache
def keys(block: "type[Model]") -> dict[str, Key]:
    """Return the keys of a block, by their names in a file."""
    described = [_describe(block, attribute, info) for attribute, info in block.model_fields.items()]
    # A name reads best first, wherever inheritance has put it.
    return {key.name: key for key in sorted(described, key=lambda key: key.name != "name")}


def is_blank(value: Any) -> bool:
    """Return whether a value is None or an empty list."""
    return value is None or (isinstance(value, list) and not value)


def _labelled(schema: dict[str, Any], block: Any) -> None:
    for name, key in keys(block).items():
        schema["properties"][name]["x-title-ru"] = key.label.ru
        if key.columns:
            schema["properties"][name]["x-columns"] = ", ".join(key.columns)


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
    """Refuse a kind that lacks its arguments. pydantic would fail only on reading a file, without naming the key."""
    for attribute, info in block.model_fields.items():
        parts = [info.annotation, *info.metadata]
        if any(isinstance(part, Kind) for part in parts):
            continue
        kind = next(filter(None, map(_kind_without_arguments, parts)), None)
        if kind:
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
    """A block of a parameter file. A subclass declares its keys with `entry`.

    A block is immutable, refuses unknown keys, and holds its values in SI units. Override `problems` to check its keys
    against one another.
    """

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
        """Return the keys that a report lists only if the file gives them."""
        return self.QUIET

    def borrowed_keys(self) -> Collection[str]:
        """Return the keys whose values are stated elsewhere in the file, and are listed and warned of there."""
        return ()

    def problems(self) -> Iterator[Problem]:
        """Check the keys against one another, once each is valid by itself.

        Yields
        ------
        Problem
            The path of the faulty key within this block, or () for the whole block, and a message.
        """
        yield from ()

    @pydantic.model_validator(mode="after")
    def _consistent(self) -> Self:
        problems = list(self.problems())
        if problems:
            raise ProblemsFound(problems)
        return self

    def but(self, **changes: Any) -> Self:
        """Return a copy with other values, without validating it again.

        Parameters
        ----------
        **changes
            The new values by attribute, in SI units.

        Returns
        -------
        Model
            The changed copy.
        """
        return self.model_copy(update=changes)

    def varied(self, changes: dict[str, Any], changed: "list[Model]") -> Self:
        """Return a copy for a sweep or a sample. A subclass overrides this if other values follow from the changes.

        Parameters
        ----------
        changes : dict
            The new values by attribute, in SI units.
        changed : list of Model
            Receives any inner block that is altered too, so that its `problems` can be checked.

        Returns
        -------
        Model
            The changed copy.
        """
        return self.but(**changes)

    def given(self, *names: str) -> list[str]:
        """Select the keys that have a value.

        Parameters
        ----------
        *names : str
            The attributes to look at.

        Returns
        -------
        list of str
            Those that are neither None nor an empty list.
        """
        return [name for name in names if not is_blank(getattr(self, name))]

    def one_of(self, *names: str) -> Iterator[Problem]:
        """Require exactly one of several keys. For use in `problems`.

        Parameters
        ----------
        *names : str
            The alternative keys.

        Yields
        ------
        Problem
            A problem of the whole block, if none or several are given.
        """
        given = self.given(*names)
        if len(given) == 1:
            return
        message = tr("give exactly one of {names}", names=", ".join(names))
        if given:
            message += tr("; got {names}", names=tr(" and ").join(given))
        yield (), message

    def needs(self, *names: str, because: str) -> Iterator[Problem]:
        """Require keys that are otherwise optional. For use in `problems`.

        Parameters
        ----------
        *names : str
            The keys that are needed.
        because : str
            The reason, which ends the message.

        Yields
        ------
        Problem
            A problem for each key that is missing.
        """
        for name in names:
            if not self.given(name):
                yield (name,), tr("missing; {because}", because=because)


class Row(Model):
    """A block for one of very many readings, such as a logger's. It holds single values, with no blocks inside.

    A report lists only the first rows of a long list, and the notebook receives the list packed.
    """


def repeated(key: str, names: Iterable[str], by: str = "name") -> Iterator[Problem]:
    """Yield a problem for each item of the list `key` that repeats the name of an earlier item."""
    seen: Counter[str] = Counter()
    for index, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            yield (key, index, by), tr("'{name}' is given twice", name=name)


def not_among(name: str, known: Collection[str]) -> str:
    """Return the message for an unknown name, with a suggestion from the known names."""
    return tr("unknown name '{name}'{hint}", name=name, hint=suggestion(name, known))


def unknown(key: str, by: str, items: Iterable[Model], known: Collection[str]) -> Iterator[Problem]:
    """Yield a problem for each item of the list `key` whose key `by` names something that is not `known`."""
    for index, item in enumerate(items):
        if getattr(item, by) not in known:
            yield (key, index, by), not_among(getattr(item, by), known)


def alone_if_it_varies(value: Any) -> None:
    """Have the scenarios solved singly if this block holds a batch. For a calculation that cannot take a batch."""
    if isinstance(value, Batch):
        raise Diverged(None)
    parts: Iterable[Any] = ()
    if isinstance(value, Model):
        parts = vars(value).values()
    elif isinstance(value, list):
        parts = value
    for part in parts:
        if isinstance(part, Model | list | Batch):
            alone_if_it_varies(part)
