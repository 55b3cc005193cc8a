"""The commands that write or describe files: `new`, `scaffold`, `import`, `export`, `copy` and `schema`."""

import json
import os
import re
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

from wellmath.cli.common import load_case, own_study
from wellmath.cli.status import say, showing_progress
from wellmath.errors import InputError
from wellmath.files import reference, saving, scaffolding, shipped, translating
from wellmath.files.template import blank_template, blocks, starting_data, template
from wellmath.files.writing import create, written
from wellmath.language import tr
from wellmath.study import Study, finding


def _field_case(options: Namespace) -> tuple[Any, str] | None:
    """The case that --field names, and the way to its file from the new one."""
    if not options.field:
        return None
    name = options.field.resolve()
    with suppress(ValueError):  # on another drive
        name = Path(os.path.relpath(name, options.file.resolve().parent))
    return load_case(options.field, options), name.as_posix()


def _starting(study: Study, options: Namespace) -> dict[str, Any]:
    """Return the plain values of a new file: the study's blank form if it has one, or else its cut-down example."""
    if not (study.blank or options.field):
        return starting_data(study, options.lang or "en", options.blocks)
    if not study.blank:
        raise InputError(tr("{file}: --field: the study {name} has no blank form", file=options.file, name=study.name))
    field = _field_case(options)
    default_language = field[0].language if field else "en"
    return study.blank(options.lang or default_language, field)


def new(options: Namespace) -> int:
    """Write a parameter file for the user to edit, as a workbook or as YAML."""
    if options.file.suffix.lower() in (".xls", ".xlsm", ".ods"):
        saving.require_name(options.file)
    try:
        study = finding.named(options.name, own_study(options))
    except ValueError as error:
        raise InputError(f"STUDY: {error}") from None
    if not study.written_as:
        study = finding.for_keys(study, ["field", *options.blocks] if options.field else options.blocks)
    data = _starting(study, options)
    if options.file.suffix.lower() == ".xlsx":
        from wellmath.files import forms

        create({options.file: forms.workbook(data, study)})
    elif study.blank:
        create({options.file: blank_template(data, study).encode()})
    else:
        create({options.file: template(data, study).encode()})
    run = f"{options.file} --study {options.study}" if study.loaded_from else options.file
    say(tr("wrote {file}; edit it, then: wellmath run {run}", file=options.file, run=run))
    if not (options.blocks or study.blank):
        say(tr("more blocks, with --with: {names}", names=",".join([*blocks(study), "all"])))
    return 0


def scaffold(options: Namespace) -> int:
    """Write a folder with a working study for the user to start from."""
    create(scaffolding.files(options.folder, options.lang or "en"))
    example = (options.folder / "example.yaml").as_posix()
    say(
        tr(
            "wrote {file}; edit it, then: wellmath run {run}",
            file=options.folder,
            run=f"{example} --study {options.folder}",
        )
    )
    return 0


def import_model(options: Namespace) -> int:
    """Write an EPANET model as a parameter file, and print what had to be approximated."""
    saving.require_name(options.file)
    importer = next(study.importer for study in finding.ours() if study.importer)
    data, approximations = importer(options.model)
    files = saving.faithful_files(data, options.file)
    create(files)
    print(*written(files, approximations), sep="\n")
    return 0


def export(options: Namespace) -> int:
    """Export a parameter file in the way that its study declares, such as an EPANET model."""
    case = load_case(options.file, options)
    if not case.declared.export:
        able = " ".join(study.name for study in finding.ours() if study.export and not study.written_as)
        words = tr(
            "{file}: study: only a {able} can be exported; this is {study}",
            file=options.file,
            able=able,
            study=case.study,
        )
        raise InputError(words)
    with showing_progress(options.started, tr("still solving")):
        lines = list(case.declared.export(case, options.model))
    print(*lines, sep="\n")
    return 0


def copy(options: Namespace) -> int:
    """Copy the shipped notebooks and parameter files to a folder, in the language of --lang."""
    notebooks = [*shipped.ROOT.glob("notebooks/*.ipynb"), *shipped.ROOT.glob("notebooks/papers/*.ipynb")]
    files = {file: translating.notebook(file.read_bytes(), options.lang or "en") for file in notebooks}
    for file in shipped.ROOT.glob("params/*/*.*"):
        files[file] = file.read_bytes()
        if options.lang == "ru" and file.suffix == ".yaml":
            files[file] = re.sub(rb"(?m)^inputs:", b"language: ru\ninputs:", files[file])
    create({options.folder / file.relative_to(shipped.ROOT): files[file] for file in sorted(files)})
    say(tr("wrote {folder} and {folder2}", folder=options.folder / "notebooks", folder2=options.folder / "params"))
    return 0


def schema(options: Namespace) -> int:
    """Print the JSON Schema of parameter files or, with --markdown, the parameter reference."""
    study = own_study(options)
    if options.markdown:
        print(reference.markdown(study).rstrip())
    else:
        print(json.dumps(reference.json_schema(study), ensure_ascii=False, indent=1))
    return 0
