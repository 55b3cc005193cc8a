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
    """The published example that a study recalculates.

    Parameters
    ----------
    file : pathlib.Path
        The example's parameter file, with the printed numbers under `published`.
    recompute : callable
        `recompute(inputs, results, printed)` returns our value of each printed number, by its id, in SI units.
    place : int, optional
        The paper's position in the index of reports.
    notebook : pathlib.Path, optional
        A notebook that works through the example step by step.
    parameters : mapping, optional
        For each name in that notebook's `parameters` cell: the path of the input that it sets, and the value that the
        cell has until someone edits it.
    """

    file: pathlib.Path
    recompute: Callable[..., Mapping[str, Any]]
    place: int = 0
    notebook: pathlib.Path | None = None
    parameters: Mapping[str, tuple[str, Any]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Starter:
    """How `wellmath new` cuts a study's example down. By default it drops only what is optional in every study.

    Parameters
    ----------
    smallest : mapping, optional
        The keys to keep. Each has the positions to keep of its list, or None to keep its whole value.
    plainer : mapping, optional
        Simpler values to put in afterwards, by their paths.
    needs : mapping, optional
        For a block that `--with` may ask for, the other blocks that it brings along.
    whole : collection of str, optional
        The blocks that, if `--with` asks for one, need the example's lists uncut.
    """

    smallest: Mapping[str, Sequence[int] | None] | None = None
    plainer: Mapping[Path, Any] = field(default_factory=dict)
    needs: Mapping[str, Sequence[str]] = field(default_factory=dict)
    whole: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Study:
    """The declaration of a calculation, from which all the commands work.

    Parameters
    ----------
    name : str
        What a parameter file says under `study`.
    inputs : type
        A subclass of `Inputs`, which declares the keys of the file.
    solve : callable
        Takes the validated inputs, in SI units, and returns an `Outcome`. It is also given a `Scope` if it has a
        parameter named `scope`.
    notebook : path
        The notebook that writes the report.
    example : path
        An example of a parameter file.
    source : Text or str, optional
        Where the method comes from.
    answer : callable, optional
        `answer(report)` gives the sentences of the recommendation, which `wellmath solve` prints.
    symbols : mapping, optional
        The symbol that an input has in the equations, by the last one or two parts of the input's path.
    batches : bool, optional
        Whether `solve` may be given a `Batch` in place of a number. If not, sweeps go point by point.
    paper : Paper, optional
        The published example that the study recalculates.
    starter : Starter, optional
        How `wellmath new` cuts the example down.
    export : callable, optional
        `export(case, file)` serves `wellmath export`, and returns remarks for the user.
    importer : callable, optional
        `importer(file)` serves `wellmath import`, and returns a parameter file as plain values, with remarks.
    blank : callable, optional
        `blank(language, field)` gives `wellmath new` an empty form as plain values.
    hand_over : callable, optional
        `hand_over(keys)` names another study that solves a file with these keys of the inputs, or returns None.
    written_as : str, optional
        For a study that is handed files in that way, the name that those files say under `study`.
    loaded_from, code
        Set when a user's study is loaded: the file that declares it, and all the files that it is made of.

    Examples
    --------
    >>> from typing import Annotated
    >>> from wellmath.study import Headline, Measure, entry
    >>> class Tank(Inputs):
    ...     volume: Annotated[float, Measure("m3", 1, 1e5)] = entry("Volume")
    ...     flow: Annotated[float, Measure("m3/h", 0.1, 1e4)] = entry("Flow")
    >>> def solve(tank):
    ...     time = tank.volume / tank.flow
    ...     return Outcome({"time": time}, headlines=[Headline("time", Text("Time to fill"), time, "h")])
    >>> STUDY = Study("tank", Tank, solve, notebook="tank.ipynb", example="tank.yaml")
    >>> STUDY.solve(Tank(volume="90 m3", flow="10 L/s"))
    <Outcome: time = 2.5 h; failed checks: 0 of 0; warnings: 0>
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
    """Return a reference followed by a link to its DOI."""
    return Text("{reference} {link}", reference=reference, link=Text(f"[doi:{doi}](https://doi.org/{doi})"))
