"""The commands and their flags."""

import argparse
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import wellmath
from wellmath.folders import studies_of_ours
from wellmath.language import phrase, tr

FORMATS = ("html", "pdf", "docx", "xlsx", "ipynb")
# What argparse itself says. Python ships no translation of it.
_STOCK = (
    phrase("usage: "),
    phrase("positional arguments"),
    phrase("options"),
    phrase("show this help message and exit"),
    phrase("%(prog)s: error: %(message)s\n"),
    phrase("the following arguments are required: %s"),
    phrase("unrecognized arguments: %s"),
    phrase("argument %(argument_name)s: %(message)s"),
    phrase("invalid choice: %(value)r (choose from %(choices)s)"),
    phrase("invalid %(type)s value: %(value)r"),
    phrase("expected one argument"),
)
_EXIT_STATUS = phrase(
    "exit status: 0 done; 1 the ledger no longer matches, or with --strict a check failed; 2 bad input; "
    "3 no solution, or the notebook failed"
)


def _formats(typed: str) -> list[str]:
    names = list(dict.fromkeys(name.strip().lower() for name in typed.split(",")))
    unknown = [name for name in names if name not in FORMATS]
    if unknown:
        raise argparse.ArgumentTypeError(
            tr("unknown format '{unknown}'; choose among {names}", unknown=unknown[0], names=", ".join(FORMATS))
        )
    return names


def _assignment(typed: str) -> tuple[str, str]:
    path, equals, value = typed.partition("=")
    if not (equals and path.strip()):
        raise argparse.ArgumentTypeError(
            tr("expected PATH=VALUE, as in \"inputs.lift=12 m\"; got '{typed}'", typed=typed)
        )
    return path.strip(), value.strip()


def _positive(typed: str) -> float:
    if not 0 < float(typed) < 1e6:
        raise ValueError
    return float(typed)


def parser() -> argparse.ArgumentParser:
    """Build the parser. Each command sets `module` and `command`, which name the function that runs it."""
    top = argparse.ArgumentParser(
        prog="wellmath", description=tr("Calculation reports for water wells."), epilog=tr(_EXIT_STATUS)
    )
    top.add_argument(
        "--version", action="version", version=f"wellmath {wellmath.__version__}", help=tr("show the version and exit")
    )
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(module=module)
        return added

    reproduce = command("reproduce", "reports", tr("build every paper's report, the index and the ledger"))
    run = command("run", "reports", tr("build a report from each parameter file or notebook"))
    solve = command("solve", "numbers", tr("print results and checks, with no notebook"))
    sweep = command("sweep", "numbers", tr("solve over a grid of inputs; writes a CSV table and a plot"))
    new = command("new", "files", tr("write a parameter file to edit: a workbook (.xlsx) or YAML"))
    scaffold = command("scaffold", "files", tr("write a working study of your own to start from"))
    scaffold.add_argument("folder", type=Path, metavar="NAME")
    imported = command("import", "files", tr("write an EPANET model as a well field's parameter file"))
    imported.set_defaults(command="import_model")
    imported.add_argument("model", type=Path, metavar="MODEL.inp")
    imported.add_argument("file", type=Path, metavar="OUT.yaml")
    export = command(
        "export", "files", tr("write a well field as an EPANET model, or an audit's field as found as .yaml")
    )
    copy = command("copy", "files", tr("copy the notebooks and parameter files out for editing"))
    schema = command("schema", "files", tr("print the JSON Schema of parameter files"))

    run.add_argument("files", nargs="+", type=Path, metavar="FILE")
    run.add_argument(
        "--format",
        type=_formats,
        default=["html", "pdf"],
        help=tr("any of {names} (default: html,pdf)", names=",".join(FORMATS)),
    )
    run.add_argument("--notebook", type=Path, help=tr("run this notebook in place of the study's own"))
    for command_parser in (solve, sweep, export):
        command_parser.add_argument("file", type=Path, metavar="FILE")
    solve.add_argument("--json", action="store_true", help=tr("print everything as JSON, in SI"))
    solve.add_argument("--checks", action="store_true", help=tr("list the checks that pass too"))
    sweep.add_argument(
        "--vary",
        type=_assignment,
        action="append",
        required=True,
        metavar="PATH=VALUES",
        help=tr('"inputs.lift=5 m..20 m:7" or "inputs.lift=5 m;8 m;20 m"; repeat for a grid'),
    )
    sweep.add_argument(
        "--result", action="append", default=[], metavar="PATH", help=tr("also keep this number of solve --json")
    )
    new.add_argument("name", metavar="STUDY", help=", ".join(studies_of_ours()))
    new.add_argument("file", type=Path, metavar="FILE")
    new.add_argument(
        "--with",
        dest="blocks",
        type=lambda typed: [name.strip().lower() for name in typed.split(",")],
        action="extend",
        default=[],
        metavar="BLOCKS",
        help=tr("optional blocks, as in economics,demand; or all"),
    )
    new.add_argument("--field", type=Path, metavar="FILE", help=tr("write a blank survey of this well field"))
    export.add_argument("model", type=Path, metavar="OUT.inp")
    copy.add_argument("folder", type=Path, metavar="DIR")
    schema.add_argument("--markdown", action="store_true", help=tr("print the parameter reference instead"))

    for command_parser in (reproduce, run, sweep):
        command_parser.add_argument(
            "--out", type=Path, default=Path("reports"), metavar="DIR", help=tr("where to write (default: reports)")
        )
    for command_parser in (top, *commands.choices.values()):
        default = None if command_parser is top else argparse.SUPPRESS
        command_parser.add_argument(
            "--lang", choices=("en", "ru"), default=default, help=tr("the language (default: the file's, or en)")
        )
    for command_parser in (run, solve, sweep, export):
        command_parser.add_argument(
            "--set",
            type=_assignment,
            action="append",
            default=[],
            metavar="PATH=VALUE",
            help=tr('replace one value, as in "inputs.wells.North.static_depth=9 m"'),
        )
    for command_parser in (run, solve, sweep, new, export, schema):
        command_parser.add_argument(
            "--study", metavar="PATH", help=tr("a study of your own: its folder or its .py file")
        )
    for command_parser in (run, solve):
        command_parser.add_argument("--strict", action="store_true", help=tr("exit with status 1 if a check fails"))
    for command_parser in (reproduce, run):
        command_parser.add_argument("--force", action="store_true", help=tr("rebuild what is up to date too"))
        command_parser.add_argument(
            "--jobs", type=int, choices=range(1, 65), metavar="N", help=tr("reports to build at once")
        )
        command_parser.add_argument(
            "--timeout", type=_positive, default=600, metavar="SECONDS", help=tr("for each notebook (default: 600)")
        )
    return top


def language_in(arguments: Sequence[str]) -> str:
    """Return the language of --lang, read ahead of the other flags so that their help and errors are in it."""
    return "ru" if "--lang=ru" in arguments or ("--lang", "ru") in pairwise(arguments) else "en"


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Parse the command line, with argparse's own messages translated while it runs."""
    names = vars(argparse)
    stock = names["_"]
    names["_"] = lambda words: tr(words) if words in _STOCK else words
    try:
        return parser().parse_args(arguments)
    finally:
        names["_"] = stock
