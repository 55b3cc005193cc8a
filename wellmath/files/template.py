"""A parameter file to start from: the study's example cut down to what it needs, with every key explained."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from wellmath import units
from wellmath.errors import InputError
from wellmath.files.case import envelope, load
from wellmath.language import phrase, tr
from wellmath.schema import paths
from wellmath.schema.model import Key, Model, keys
from wellmath.schema.pipes import Pipe, Segment
from wellmath.schema.values import Measure, Typed
from wellmath.study.declaration import Starter, Study
from wellmath.text import Text

_HEADER = phrase(
    "Every value below is invented. Put in your own, with their units, and delete the assumption that says so.\n"
    "More blocks: wellmath new --with {blocks}. All keys: wellmath schema --markdown"
)
_OPTIONAL = ("document", "candidates", "tolerances")
_ONE_LINE = 90
Extras = Mapping[str, Callable[[dict[str, Any]], dict[str, Any]]]


@dataclass(frozen=True)
class StarterWithExtras(Starter):
    """`extras` are blocks for `--with` that the example lacks, each with the function that adds it to the inputs."""

    extras: Extras = field(default_factory=dict)


def _extras(study: Study) -> Extras:
    return study.starter.extras if isinstance(study.starter, StarterWithExtras) else {}


def _scalar(value: Any, key: Key, language: str) -> str:
    """Return a value as YAML. Text goes in quotes, so that editors and papermill read 03 and no as wellmath does."""
    value = value[language] if isinstance(value, dict) else value
    if isinstance(value, list):
        return f"[{', '.join(_scalar(item, key, language) for item in value)}]"
    return json.dumps(value, ensure_ascii=False) if isinstance(key.kind, Typed) else str(value)


def _inline(data: Any, key: Key, language: str) -> str:
    """Return a value, a list or a block as YAML on one line."""
    if key.block is None:
        return _scalar(data, key, language)
    if isinstance(data, list):
        return f"[{', '.join(_inline(item, key, language) for item in data)}]"
    entries = [f"{name}: {_inline(value, keys(key.block)[name], language)}" for name, value in data.items()]
    return "{" + ", ".join(entries) + "}"


def _lines(data: dict[str, Any], block: type[Model], language: str, explain: bool) -> list[str]:
    """Return a block as lines of YAML, with each key's label as a comment if `explain` is set.

    Only the first item of a list is explained; the others go on one line where they fit.
    """
    lines = []
    for name, value in data.items():
        key = keys(block)[name]
        comment = f"  # {key.label.render(language)}" if explain else ""
        is_pipe = isinstance(value, dict) and issubclass(key.block or Model, Pipe | Segment)
        if key.block is None or ((is_pipe or not explain) and len(_inline(value, key, language)) < _ONE_LINE):
            lines.append(f"{name}: {_inline(value, key, language)}{comment}")
            continue
        lines.append(f"{name}:{comment}")
        if not key.is_list:
            lines += [f"  {line}" for line in _lines(value, key.block, language, explain)]
            continue
        for index, item in enumerate(value):
            short = _inline(item, key, language)
            if (index or name in ("points", "efficiency_curve")) and len(short) < _ONE_LINE + 20:
                lines.append(f"  - {short}")
            else:
                first, *rest = _lines(item, key.block, language, explain and not index)
                lines += [f"  - {first}", *(f"    {line}" for line in rest)]
    return lines


def _parts(study: Study) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the example's inputs, and the keys that the smallest file keeps, with the positions kept in a list."""
    example = load(study.example, study=study).data["inputs"]
    smallest = study.starter.smallest or {key: None for key in example if key not in _OPTIONAL}
    return example, {"assumptions": None, **smallest}


def blocks(study: Study) -> list[str]:
    """Return the names of the optional blocks that `wellmath new --with` offers for a study."""
    example, kept = _parts(study)
    return [key for key in (*example, *_extras(study)) if key not in kept]


def _blocks_to_add(study: Study, wanted: Sequence[str]) -> set[str]:
    """Return the optional blocks that were asked for, together with those that they need."""
    offered = blocks(study)
    for name in wanted:
        if name != "all" and name not in offered:
            names = ", ".join([*offered, "all"])
            raise InputError(tr("--with: unknown block '{name}'; choose among {names}", name=name, names=names))
    chosen = offered if "all" in wanted else wanted
    added = set(chosen)
    for name in chosen:
        added.update(study.starter.needs.get(name, ()))
    if "tolerances" in added:
        added.add("economics")
    return added


def _cut_down(example: dict[str, Any], kept: dict[str, Any], added: set[str], whole: bool) -> dict[str, Any]:
    """Return the kept and the added blocks of the example. Its lists are shortened unless `whole` is set."""
    inputs = {}
    for key, value in example.items():
        if key not in kept and key not in added:
            continue
        if whole or kept.get(key) is None:
            inputs[key] = value
        else:
            inputs[key] = [value[index] for index in kept[key]]
    return inputs


def starting_data(study: Study, language: str, wanted: Sequence[str] = ()) -> dict[str, Any]:
    """Return the plain values of a new parameter file, cut down from the study's example.

    Parameters
    ----------
    study : Study
        The study that the file is for.
    language : str
        "en" or "ru".
    wanted : sequence of str
        The optional blocks to include, from `blocks`, or "all".

    Returns
    -------
    dict
        The keys `study`, `title`, `language` and `inputs`, for `template` or `forms.workbook` to write.
    """
    example, kept = _parts(study)
    added = _blocks_to_add(study, wanted)
    whole = "all" in wanted or not added.isdisjoint(study.starter.whole)
    inputs = _cut_down(example, kept, added, whole)
    if not whole:
        for path, value in study.starter.plainer.items():
            inputs = paths.assigned(inputs, path, value)
    for name in sorted(added.intersection(_extras(study))):
        inputs = _extras(study)[name](inputs)
    if "document" in inputs:
        inputs["document"] = dict.fromkeys(inputs["document"], "")
    title = Text("My calculation").render(language)
    return {"study": study.in_files, "title": title, "language": language, "inputs": inputs}


def template(data: dict[str, Any], study: Study) -> str:
    """Return the YAML text of a new parameter file with these values, and a comment that explains each key."""
    language = data["language"]
    header = Text(_HEADER, blocks=",".join(blocks(study)) or "all").render(language)
    lines = [f"# {line}" for line in header.splitlines()] + _lines(data, envelope(study), language, explain=True)
    return "\n".join(lines) + "\n"


def _to_fill(data: dict[str, Any], block: type[Model], language: str) -> Iterator[str]:
    """Yield the lines of a blank form. A key with no value yet is a comment, since an empty key is an error."""
    for name, value in data.items():
        key = keys(block)[name]
        label = f"  # {key.label.render(language)}"
        if key.block and isinstance(value, dict | list):
            items = value if isinstance(value, list) else [value]
            yield f"# {name}:{label}"
            for item in items:
                cells = ", ".join(
                    f"{inner}: {_sample(keys(key.block)[inner], inner_value, language)}"
                    for inner, inner_value in item.items()
                )
                yield f"#   - {{{cells}}}" if key.is_list else f"#   {{{cells}}}"
        elif value is not None:
            yield f"{'' if value else '# '}{name}: {_sample(key, value, language)}{label}"


def _sample(key: Key, value: Any, language: str) -> str:
    if isinstance(key.kind, Measure):
        return f"… {units.label(value or key.kind.unit, language)}".strip()
    return json.dumps(value, ensure_ascii=False) if value else "…"


def blank_template(data: dict[str, Any], study: Study) -> str:
    """Return the YAML text of a blank form, in which the lines to fill in are commented out."""
    language = data["language"]
    header = Text("Remove the # from the lines that you fill in, and leave out what was not measured.").render(language)
    top = _lines({key: data[key] for key in ("study", "title", "language")}, envelope(study), language, explain=True)
    inputs = [f"  {line}" for line in _to_fill(data["inputs"], study.inputs, language)]
    return "\n".join([f"# {header}", *top, "inputs:", *inputs]) + "\n"
