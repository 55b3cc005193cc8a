"""Reading and validating a parameter file, and the `Case` that results."""

import gc
import hashlib
import json
import os
import pathlib
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated, Any

import pydantic

from wellmath.equations.replacing import Replacing, in_force
from wellmath.errors import InputError, NoSolutionError
from wellmath.files import packing, unread
from wellmath.files.decoding import read_text
from wellmath.files.grids import WORKBOOKS
from wellmath.files.source import Source
from wellmath.files.tables import TableReader, read_source
from wellmath.language import SPOKEN, phrase, speaking, tr
from wellmath.schema import paths, spelling
from wellmath.schema.model import Model, Path, Problem, ProblemsFound, Row, entry, keys
from wellmath.schema.published import Published
from wellmath.schema.values import Choice, Kind, Name
from wellmath.study import display, finding, solving
from wellmath.study.declaration import Study
from wellmath.study.outcome import Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text

MAX_NOTES = 20
MAX_PROBLEMS = 200
MAX_EXPLAINED = 5000
LANGUAGES = Choice({"en": Text("English"), "ru": Text("Russian")})


@dataclass(frozen=True, eq=False)
class _StudyName(Kind):
    """The value of the key `study`, which is read as the name that the study has in parameter files."""

    given: Study | None = None

    def read(self, value: Any) -> str:
        return finding.named(value, self.given).in_files

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "description": "the study's name"}


class Envelope(Model):
    """The top level of a parameter file."""

    study: Annotated[str, _StudyName()] = entry("Study")
    title: Name = entry("Title")
    language: Annotated[str, LANGUAGES] = entry("Language of the report", "en")
    inputs: Any = entry("Inputs")
    published: Published | None = entry("What the paper prints", None)


@lru_cache(maxsize=64)
def envelope(study: Study) -> type[Envelope]:
    """Return the model of a whole parameter file of this study."""
    return pydantic.create_model(
        study.name,
        __base__=Envelope,
        __doc__=Envelope.__doc__,
        study=(Annotated[str, _StudyName(study)], entry("Study")),
        inputs=(study.inputs, entry("Inputs")),
    )


@dataclass(frozen=True, repr=False)
class Case:
    """The validated inputs of one calculation. `load` makes a case from a parameter file.

    Attributes
    ----------
    study : str
        The study's name, such as "well-field".
    title : str
        The title of the report.
    language : {"en", "ru"}
        The language of the report and of the messages.
    inputs : Inputs
        The inputs in SI units. Their attributes follow the keys of the parameter file.
    published : Published or None
        The numbers that a paper prints, if the case is a paper's example.
    data : dict
        The file as plain values, with its tables read in and a logger's rows packed.
    origin : str
        Where the inputs came from, as error messages name it.
    files : frozenset of pathlib.Path
        The files that were read.
    given_study : Study or None
        The study, if it is not one of those shipped with wellmath.
    """

    study: str
    title: str
    language: str
    inputs: Any
    published: Published | None
    data: dict[str, Any]
    origin: str
    files: frozenset[pathlib.Path] = frozenset()
    given_study: Study | None = field(default=None, repr=False, compare=False)

    def __repr__(self) -> str:
        return f"<Case of {self.study}: {self.title!r}>"

    def _repr_markdown_(self) -> str:
        rows: list[list[object]] = [[Text("Study"), self.study]]
        for key in keys(self.declared.inputs).values():
            items = getattr(self.inputs, key.attribute, None)
            if key.block and key.is_list and items:
                rows.append([key.label, len(items)])
        next_step = Text("The inputs, in SI units, are in `.inputs`. `.solve()` calculates the results and the checks.")
        return display.document(
            display.table([Text("Title"), Text("{title}", title=self.title)], rows, self.language),
            display.paragraph(next_step, self.language),
        )

    @property
    def declared(self) -> Study:
        """The `Study` that solves these inputs."""
        study = self.given_study or finding.named(self.study)
        if not (study.hand_over or study.written_as):
            return study
        return finding.for_keys(study, self.inputs.given(*type(self.inputs).model_fields))

    def solve(self, *, replacing: Replacing | None = None, scope: Scope = FULL, **equations: Any) -> Outcome[Any]:
        """Calculate the results, and check them against their limits.

        Parameters
        ----------
        replacing : mapping, optional
            Equations to use in place of the package's, as `{old: new}`. Whatever is derived from an old equation
            follows the new one.
        scope : Scope, optional
            Which parts of the outcome are needed. By default all are computed.
        **equations
            `drawdown=law` is short for replacing `basics.DRAWDOWN`, with no test of its dimensions.

        Returns
        -------
        Outcome
            The results in SI units, the checks and the warnings. A failed check raises no error.

        Raises
        ------
        NoSolutionError
            If the installation has no operating point.

        Examples
        --------
        >>> from wellmath.files import shipped
        >>> outcome = load(shipped.design("well-field")).solve()
        >>> round(3600 * outcome.results.total_flow)  # m³/h
        315
        >>> round(outcome.results.wells["W1"].drawdown, 1)  # m
        14.5
        """
        with speaking(self.language), in_force(replacing, **equations) as idle:
            try:
                outcome = solving.solved(self.declared, self.inputs, scope)
            except NoSolutionError as error:
                raise NoSolutionError(error.reason, self.origin) from error
        words = phrase("Replacing “{title}” changes nothing here: this calculation does not use it.")
        unused = [Text(words, title=old.title) for old in replacing or {} if old in idle]
        cautions = self.inputs.cautions() if scope.details else ()
        return replace(outcome, warnings=[*cautions, *outcome.warnings, *unused], language=self.language)

    def changed(self, changes: Mapping[str, Any]) -> "Case":
        """Return a copy of the case with other values, validated again.

        Parameters
        ----------
        changes : mapping
            The new values, typed as in a parameter file, by their paths: `{"inputs.wells.North.static_depth": "9 m"}`.
            A `*` in a path stands for every item of a list.

        Returns
        -------
        Case
            The changed case. This case stays as it is.

        Raises
        ------
        InputError
            If a path or a value is invalid.

        Examples
        --------
        >>> from wellmath.files import shipped
        >>> case = load(shipped.design("well-field"))
        >>> higher = case.changed({"inputs.outlet.head": "0.2 km"})
        >>> case.inputs.outlet.head, higher.inputs.outlet.head
        (196.0, 200.0)
        """
        source = Source(self.data, {(): self.origin})
        with speaking(self.language):
            source.data = packing.opened(self.data)
            _change(source, changes, "")
        return validated(source, pathlib.Path(self.origin).parent, self.given_study)

    @property
    def digest(self) -> str:
        """The SHA-256 of the inputs in SI units, which is the same however the file spells them."""
        inputs = _canonical(self.inputs.as_understood().but(warnings=[]))
        return hashlib.sha256(json.dumps(inputs, sort_keys=True, default=str).encode()).hexdigest()


def _canonical(value: Any) -> Any:
    """Return inputs as plain values, without the defaults and with numbers rounded to twelve digits."""
    if isinstance(value, Row):
        return {name: _canonical(cell) for name, cell in vars(value).items() if cell is not None}
    if isinstance(value, Model):
        block = {}
        for key in keys(type(value)).values():
            given = getattr(value, key.attribute)
            if given != key.default:
                block[key.name] = _canonical(given)
        return block
    if isinstance(value, list):
        return [_canonical(item) for item in value]
    if isinstance(value, float):
        return f"{value:.12g}"
    return value


def load(
    path: str | os.PathLike[str],
    changes: Mapping[str, Any] | None = None,
    *,
    study: Study | str | os.PathLike[str] | None = None,
) -> Case:
    """Read and validate a parameter file, with the tables that it names.

    Parameters
    ----------
    path : str or path
        A YAML file or a workbook.
    changes : mapping, optional
        Values to use in place of the file's, as for `Case.changed`.
    study : Study, str or path, optional
        A study of your own: a `Study`, its folder or its .py file. The parameter file alone never loads Python.

    Returns
    -------
    Case
        The inputs, converted to SI units.

    Raises
    ------
    InputError
        If the file cannot be read or is invalid. Each line of the message names a place and a cause.

    Examples
    --------
    >>> from wellmath.files import shipped
    >>> case = load(shipped.design("well-field"))
    >>> case.study, len(case.inputs.wells)
    ('well-field', 6)
    """
    file = pathlib.Path(path)
    given_study = finding.given(study)
    stated = (changes or {}).get("language")
    language_before = SPOKEN.get()
    source = None
    if not stated and file.suffix.lower() in WORKBOOKS:
        # A workbook states its language in a cell, so it is read again if that is another one.
        source = read_source(file, given_study)
        stated = source.data.get("language")
    elif not stated:
        stated = _stated_language(file)
    language = _language(stated)
    with speaking(language), spelling.few_searches():
        if source is None or language != language_before:
            source = read_source(file, given_study)
        if not isinstance(source.data, dict):
            raise InputError(tr("{file}: expected the keys study, title and inputs", file=file))
        if changes:
            _read_tables(source, file, given_study)
            _change(source, changes, f"{file}, --set")
        return _validated(source, file, given_study)


def _stated_language(file: pathlib.Path) -> str | None:
    """Return a YAML file's language without parsing the file, so that errors of syntax are in that language."""
    stated = re.search(r"""(?mi)^language:\s*["']?(\w+)""", read_text(file))
    return stated[1] if stated else None


def _language(typed: Any) -> str:
    try:
        return str(LANGUAGES.read(typed))
    except ValueError:
        return "en"


def _change(source: Source, changes: Mapping[str, Any], place: str) -> None:
    for typed, value in changes.items():
        try:
            targets = paths.expand(source.data, typed)
            replaced = set(targets)
            depth = len(targets[0])
            source.places = {inner: origin for inner, origin in source.places.items() if inner[:depth] not in replaced}
            for path in targets:
                source.data = paths.assigned(source.data, path, value)
                source.places[path] = place or source.places[()]
        except ValueError as error:
            source.complain((), tr("cannot set {typed}: {error}", typed=typed, error=error))


def _read_tables(source: Source, file: pathlib.Path, given_study: Study | None) -> type[Envelope]:
    """Read into the source the tables that it names, and return the model that it must fit."""
    try:
        block = envelope(finding.named(source.data.get("study"), given_study))
    except ValueError as error:
        if source.data.get("study") is not None:
            source.complain(("study",), str(error))
            source.abandoned.add(("study",))
        return Envelope
    source.data = TableReader(source).expand(source.data, block, (), file)
    return block


def _first(lines: list[str], limit: int, unlisted: int = 0) -> list[str]:
    """Return the first distinct lines, and a count of the rest together with `unlisted` others."""
    lines = list(dict.fromkeys(lines))
    more = len(lines[limit:]) + unlisted
    if not more:
        return lines
    return [*lines[:limit], tr("and {count} more", count=more)]


def _with_notes(data: dict[str, Any], notes: list[str]) -> dict[str, Any]:
    """Add the notes made on reading to the inputs' warnings, since a notebook gets the tables already read."""
    inputs = data.get("inputs")
    if not notes or not isinstance(inputs, dict):
        return data
    notes = _first(notes, MAX_NOTES)
    given = inputs.get("warnings") or []
    if not isinstance(given, list):
        given = [given]
    return data | {"inputs": inputs | {"warnings": [*given, *notes]}}


def validated(source: Source, folder: pathlib.Path, given_study: Study | None = None) -> Case:
    """Return the case that the source describes, or raise InputError. `folder` holds the tables that it names."""
    return _validated(source, folder / "parameters", given_study)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python would search a long table's objects for cycles again and again as they are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _validated(source: Source, holder: pathlib.Path, given_study: Study | None) -> Case:
    # What a file may hold does not depend on the replacements of a report that happens to be open.
    with speaking(_language(source.data.get("language"))), spelling.few_searches(), in_force(), _collector_paused():
        block = _read_tables(source, holder, given_study)
        if not source.abandoned:  # a table that failed may have named other sheets
            unread.check(source, block)
        data = _with_notes(source.data, source.notes)
        unexplained = 0
        try:
            file = block.model_validate(data)
        except pydantic.ValidationError as error:
            unexplained = max(0, error.error_count() - MAX_EXPLAINED)
            for path, cause in _explained(block, error):
                source.complain(path, cause)
        if source.problems or unexplained:
            raise InputError(*_first(source.problems, MAX_PROBLEMS, unexplained))
    study = finding.named(file.study, given_study)
    files_read = frozenset(source.files)
    data = packing.packed(data, block)
    # Ours are found again by name, so that a case of theirs can be pickled.
    kept = None if finding.is_ours(study) else study
    return Case(
        file.study, file.title, file.language, file.inputs, file.published, data, source.places[()], files_read, kept
    )


def _explained(block: type[Model], failure: pydantic.ValidationError) -> list[Problem]:
    """Return pydantic's errors in our own words, each with the path of its key."""
    problems: list[Problem] = []
    misspelt: set[Path] = set()
    errors = failure.errors(include_url=False, include_input=False)[:MAX_EXPLAINED]
    # Unknown keys go first, so that a misspelt key is not reported again as a missing one.
    for error in sorted(errors, key=lambda error: error["type"] != "extra_forbidden"):
        path = tuple(error["loc"])
        context = error.get("ctx", {})
        if isinstance(context.get("error"), ProblemsFound):
            problems += [((*path, *inner), cause) for inner, cause in context["error"].problems]
        elif error["type"] == "extra_forbidden":
            holder = paths.key_at(block, path[:-1])
            known = keys(holder.block if holder and holder.block else block)
            close = spelling.closest(str(path[-1]), known)
            if close:
                advice = tr("; did you mean '{close}'?", close=close)
            else:
                advice = tr("; the keys here are {names}", names=", ".join(known))
            misspelt.add((*path[:-1], close))
            problems.append((path, tr("unknown key") + advice))
        elif path not in misspelt:
            causes = {
                "missing": tr("missing"),
                "value_error": str(context.get("error")),
                "model_type": tr("expected a block of keys"),
                "list_type": tr("expected a list"),
                "too_short": tr("must not be empty"),
                "too_long": tr("has more than the limit of {limit} items", limit=context.get("max_length")),
            }
            problems.append((path, causes.get(error["type"], error["msg"])))
    return problems
