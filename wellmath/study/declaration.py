"""All that the commands know of a study."""

import pathlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from wellmath.schema.common import Inputs
from wellmath.schema.model import Path
from wellmath.study.outcome import Outcome
from wellmath.text import Text

# A parameter file as plain values, with remarks on how it was made.
Made = tuple[dict[str, Any], list[str]]


@dataclass(frozen=True)
class Paper:
    """A published example. `recompute(inputs, results, printed)` gives our value of each number under its file's
    `published`, and `place` orders the papers in the index.

    `notebook` works the example step by step. `parameters` describes that notebook's `parameters` cell: for each name,
    the path of the input that it sets and the value that the cell has until someone edits it.
    """

    file: pathlib.Path
    recompute: Callable[..., Mapping[str, Any]]
    place: int = 0
    notebook: pathlib.Path | None = None
    parameters: Mapping[str, tuple[str, Any]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Starter:
    """How `wellmath new` cuts the example down. By default it leaves out only what is optional in every study.

    `smallest` has the keys to keep, each with the positions to keep of its list, or None; `plainer` then changes some
    values. A block asked for by `--with` brings those that it `needs`, and one of `whole` the example's lists uncut.
    """

    smallest: Mapping[str, Sequence[int] | None] | None = None
    plainer: Mapping[Path, Any] = field(default_factory=dict)
    needs: Mapping[str, Sequence[str]] = field(default_factory=dict)
    whole: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Study:
    """`solve` takes validated `inputs`, in SI, and gives an `Outcome`. `example` is a parameter file, `notebook` writes
    the report, and `source` says where the method comes from. The rest is optional:

    - `answer(report)` gives the recommendation's sentences, which `wellmath solve` prints;
    - `symbols` has the symbol of an input, by the last one or two parts of its path;
    - `batches` says that `solve` may be given a `Batch` for a number. Without it, sweeps go point by point;
    - `export(case, file)` and `importer(file)` serve those commands, and `blank(language, field)` serves `new`;
    - `hand_over(keys)` names another study that takes a file with these keys, and that one is `written_as` this.
    """

    name: str
    inputs: type[Inputs]
    solve: Callable[..., Outcome[Any]]
    notebook: pathlib.Path
    example: pathlib.Path
    source: Text | str = ""
    answer: Callable[[Any], Iterable[Text]] | None = None
    symbols: Mapping[str, Any] = field(default_factory=dict)
    batches: bool = False
    paper: Paper | None = None
    starter: Starter = field(default_factory=Starter)
    export: Callable[[Any, pathlib.Path], list[str]] | None = None
    importer: Callable[[pathlib.Path], Made] | None = None
    blank: Callable[[str, tuple[Any, str] | None], dict[str, Any]] | None = None
    hand_over: Callable[[Collection[str]], str | None] | None = None
    written_as: str = ""
    # Filled in when a user's study is loaded: the file or folder that was named, and the files that it is made of.
    loaded_from: pathlib.Path | None = field(default=None, repr=False)
    code: tuple[pathlib.Path, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if not (isinstance(self.inputs, type) and issubclass(self.inputs, Inputs)):
            raise TypeError("a study's inputs are a subclass of wellmath.study.Inputs")
        for name in ("notebook", "example"):
            object.__setattr__(self, name, pathlib.Path(getattr(self, name)))

    @property
    def in_files(self) -> str:
        """What a parameter file says under `study`."""
        return self.written_as or self.name


def cited(reference: Text, doi: str) -> Text:
    return Text("{reference} {link}", reference=reference, link=Text(f"[doi:{doi}](https://doi.org/{doi})"))
