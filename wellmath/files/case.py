"""A parameter file, validated."""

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
from wellmath.schema.model import Model, Path, ProblemsFound, Row, entry, keys
from wellmath.schema.published import Published
from wellmath.schema.values import Choice, Kind, Name
from wellmath.study import finding, solving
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
    """Gives what the study's files say."""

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
    return pydantic.create_model(
        study.name,
        __base__=Envelope,
        __doc__=Envelope.__doc__,
        study=(Annotated[str, _StudyName(study)], entry("Study")),
        inputs=(study.inputs, entry("Inputs")),
    )


@dataclass(frozen=True)
class Case:
    """One study's validated inputs, in SI. `data` is the file as plain values, with its tables read in
    and a logger's rows packed."""

    study: str
    title: str
    language: str
    inputs: Any
    published: Published | None
    data: dict[str, Any]
    origin: str
    files: frozenset[pathlib.Path] = frozenset()
    given_study: Study | None = field(default=None, repr=False, compare=False)

    @property
    def declared(self) -> Study:
        """The study that works these inputs."""
        study = self.given_study or finding.named(self.study)
        if not (study.hand_over or study.written_as):
            return study
        return finding.for_keys(study, self.inputs.given(*type(self.inputs).model_fields))

    def solve(self, *, replacing: Replacing | None = None, scope: Scope = FULL, **equations: Any) -> Outcome[Any]:
        """Results and checks, with each equation in `replacing` giving way to its value there.

        `drawdown=law` is short for replacing `basics.DRAWDOWN`, with no test of its dimensions.
        """
        with speaking(self.language), in_force(replacing, **equations) as idle:
            try:
                outcome = solving.solved(self.declared, self.inputs, scope)
            except NoSolutionError as error:
                raise NoSolutionError(error.reason, self.origin) from error
        words = phrase("Replacing “{title}” changes nothing here: this calculation does not use it.")
        unused = [Text(words, title=old.title) for old in replacing or {} if old in idle]
        cautions = self.inputs.cautions() if scope.details else ()
        return replace(outcome, warnings=[*cautions, *outcome.warnings, *unused])

    def changed(self, changes: Mapping[str, Any]) -> "Case":
        """The case with other values, typed as in a file: {"inputs.wells.North.static_depth": "9 m"}."""
        source = Source(self.data, {(): self.origin})
        with speaking(self.language):
            source.data = packing.opened(self.data)
            _change(source, changes, "")
        return validated(source, pathlib.Path(self.origin).parent, self.given_study)

    @property
    def digest(self) -> str:
        """A hash of the inputs in SI, the same however the file spells them."""
        return hashlib.sha256(
            json.dumps(_canonical(self.inputs.as_understood().but(warnings=[])), sort_keys=True, default=str).encode()
        ).hexdigest()


def _canonical(value: Any) -> Any:
    if isinstance(value, Row):
        return {name: _canonical(found) for name, found in vars(value).items() if found is not None}
    if isinstance(value, Model):
        given = {key.name: (getattr(value, key.attribute), key.default) for key in keys(type(value)).values()}
        return {name: _canonical(found) for name, (found, default) in given.items() if found != default}
    if isinstance(value, list):
        return [_canonical(item) for item in value]
    return f"{value:.12g}" if isinstance(value, float) else value


def load(
    path: str | os.PathLike[str],
    changes: Mapping[str, Any] | None = None,
    *,
    study: Study | str | os.PathLike[str] | None = None,
) -> Case:
    """Read and validate a parameter file; `changes` are as for `Case.changed`. Raises InputError.

    `study` is one of your own: a `Study`, its folder or its .py file. The parameter file alone never loads Python.
    """
    file = pathlib.Path(path)
    own = finding.given(study)
    language = (changes or {}).get("language")
    first_language = SPOKEN.get()
    # A workbook states its language in a cell, so it is read again if that is another one.
    first = read_source(file, own) if not language and file.suffix.lower() in WORKBOOKS else None
    language = _language(language or (first.data.get("language") if first else _stated_language(file)))
    with speaking(language), spelling.few_searches():
        source = first if first and language == first_language else read_source(file, own)
        if not isinstance(source.data, dict):
            raise InputError(tr("{file}: expected the keys study, title and inputs", file=file))
        if changes:
            _read_tables(source, file, own)
            _change(source, changes, f"{file}, --set")
        return _validated(source, file, own)


def _stated_language(file: pathlib.Path) -> str | None:
    """Found before the file is read in earnest, since that may go wrong."""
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
            found = paths.expand(source.data, typed)
            replaced = set(found)
            depth = len(found[0])
            source.places = {at: where for at, where in source.places.items() if at[:depth] not in replaced}
            for path in found:
                source.data = paths.assigned(source.data, path, value)
                source.places[path] = place or source.places[()]
        except ValueError as error:
            source.complain((), tr("cannot set {typed}: {error}", typed=typed, error=error))


def _read_tables(source: Source, file: pathlib.Path, own: Study | None) -> type[Envelope]:
    try:
        block = envelope(finding.named(source.data.get("study"), own))
    except ValueError as error:
        if source.data.get("study") is not None:
            source.complain(("study",), str(error))
            source.abandoned.add(("study",))
        return Envelope
    source.data = TableReader(source).expand(source.data, block, (), file)
    return block


def _first(lines: list[str], most: int, unlisted: int = 0) -> list[str]:
    lines = list(dict.fromkeys(lines))
    more = len(lines[most:]) + unlisted
    return [*lines[:most], tr("and {count} more", count=more)] if more else lines


def _with_notes(data: dict[str, Any], notes: list[str]) -> dict[str, Any]:
    """They travel with the inputs, since a notebook gets the tables already read."""
    inputs = data.get("inputs")
    if not notes or not isinstance(inputs, dict):
        return data
    notes = _first(notes, MAX_NOTES)
    given = inputs.get("warnings") or []
    if not isinstance(given, list):
        given = [given]
    return data | {"inputs": inputs | {"warnings": [*given, *notes]}}


def validated(source: Source, folder: pathlib.Path, own: Study | None = None) -> Case:
    """`folder` is where the tables are that it names."""
    return _validated(source, folder / "parameters", own)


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


def _validated(source: Source, holder: pathlib.Path, own: Study | None) -> Case:
    # What a file may hold does not depend on the replacements of a report that happens to be open.
    with speaking(_language(source.data.get("language"))), spelling.few_searches(), in_force(), _collector_paused():
        block = _read_tables(source, holder, own)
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
    study = finding.named(file.study, own)
    read = frozenset(source.files)
    data = packing.packed(data, block)
    # Ours are found again by name, so that a case of theirs can be pickled.
    kept = None if finding.is_ours(study) else study
    return Case(file.study, file.title, file.language, file.inputs, file.published, data, source.places[()], read, kept)


def _explained(block: type[Model], failure: pydantic.ValidationError) -> list[tuple[Path, str]]:
    found: list[tuple[Path, str]] = []
    meant: set[Path] = set()
    errors = failure.errors(include_url=False, include_input=False)[:MAX_EXPLAINED]
    # Unknown keys go first, so that a misspelt key is not reported again as a missing one.
    for error in sorted(errors, key=lambda error: error["type"] != "extra_forbidden"):
        path = tuple(error["loc"])
        context = error.get("ctx", {})
        if isinstance(context.get("error"), ProblemsFound):
            found += [((*path, *inner), cause) for inner, cause in context["error"].problems]
        elif error["type"] == "extra_forbidden":
            holder = paths.key_at(block, path[:-1])
            known = keys(holder.block if holder and holder.block else block)
            close = spelling.closest(str(path[-1]), known)
            advice = tr("; did you mean '{close}'?", close=close) if close else ""
            meant.add((*path[:-1], close))
            found.append(
                (path, tr("unknown key") + (advice or tr("; the keys here are {names}", names=", ".join(known))))
            )
        elif path not in meant:
            causes = {
                "missing": tr("missing"),
                "value_error": str(context.get("error")),
                "model_type": tr("expected a block of keys"),
                "list_type": tr("expected a list"),
                "too_short": tr("must not be empty"),
                "too_long": tr("has more than the limit of {limit} items", limit=context.get("max_length")),
            }
            found.append((path, causes.get(error["type"], error["msg"])))
    return found
