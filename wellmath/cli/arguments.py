"""The commands and their flags."""

import argparse
from pathlib import Path

import wellmath
from wellmath.studies import NAMES

FORMATS = ("html", "pdf", "docx", "xlsx", "ipynb")
_EXIT_STATUS = (
    "exit status: 0 done; 1 the ledger no longer matches, or with --strict a check failed; 2 bad input; "
    "3 no solution, or the notebook failed"
)


def _formats(typed: str) -> list[str]:
    names = list(dict.fromkeys(name.strip().lower() for name in typed.split(",")))
    if unknown := [name for name in names if name not in FORMATS]:
        raise argparse.ArgumentTypeError(f"unknown format '{unknown[0]}'; choose among {', '.join(FORMATS)}")
    return names


def _assignment(typed: str) -> tuple[str, str]:
    path, equals, value = typed.partition("=")
    if not (equals and path.strip()):
        raise argparse.ArgumentTypeError(f"expected PATH=VALUE, as in 'inputs.lift=12 m'; got '{typed}'")
    return path.strip(), value.strip()


def _positive(typed: str) -> float:
    if not 0 < float(typed) < 1e6:
        raise ValueError
    return float(typed)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="wellmath", description="Calculation reports for water wells.", epilog=_EXIT_STATUS
    )
    top.add_argument("--version", action="version", version=f"wellmath {wellmath.__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(module=module)
        return added

    reproduce = command("reproduce", "reports", "build every paper's report, the index and the ledger")
    run = command("run", "reports", "build a report from each parameter file or notebook")
    solve = command("solve", "numbers", "print results and checks, with no notebook")
    sweep = command("sweep", "numbers", "solve over a grid of inputs; writes a CSV table and a plot")
    new = command("new", "files", "write a commented parameter file to edit")
    export = command("export", "files", "write a well field as an EPANET model")
    copy = command("copy", "files", "copy the notebooks and parameter files out for editing")
    schema = command("schema", "files", "print the JSON Schema of parameter files")

    run.add_argument("files", nargs="+", type=Path, metavar="FILE")
    run.add_argument(
        "--format", type=_formats, default=["html", "pdf"], help=f"any of {','.join(FORMATS)} (default: html,pdf)"
    )
    run.add_argument("--notebook", type=Path, help="run this notebook in place of the study's own")
    for each in (solve, sweep, export):
        each.add_argument("file", type=Path, metavar="FILE")
    solve.add_argument("--json", action="store_true", help="print everything as JSON, in SI")
    sweep.add_argument(
        "--vary",
        type=_assignment,
        action="append",
        required=True,
        metavar="PATH=VALUES",
        help="'inputs.lift=5 m..20 m:7' or 'inputs.lift=5 m;8 m;20 m'; repeat for a grid",
    )
    sweep.add_argument(
        "--result", action="append", default=[], metavar="PATH", help="also keep this number of solve --json"
    )
    new.add_argument("study", choices=NAMES, metavar="STUDY", help=", ".join(NAMES))
    new.add_argument("file", type=Path, metavar="FILE")
    export.add_argument("model", type=Path, metavar="OUT.inp")
    copy.add_argument("folder", type=Path, metavar="DIR")
    schema.add_argument("--markdown", action="store_true", help="print the parameter reference instead")

    for each in (reproduce, run, sweep):
        each.add_argument(
            "--out", type=Path, default=Path("reports"), metavar="DIR", help="where to write (default: reports)"
        )
    for each in (reproduce, run, solve, sweep, new):
        each.add_argument("--lang", choices=("en", "ru"), help="the language (default: the file's, or en)")
    for each in (run, solve, sweep, export):
        each.add_argument(
            "--set",
            type=_assignment,
            action="append",
            default=[],
            metavar="PATH=VALUE",
            help="replace one value, as in 'inputs.wells.North.static_depth=9 m'",
        )
    for each in (run, solve):
        each.add_argument("--strict", action="store_true", help="exit with status 1 if a check fails")
    for each in (reproduce, run):
        each.add_argument("--force", action="store_true", help="rebuild what is up to date too")
        each.add_argument("--jobs", type=int, choices=range(1, 65), metavar="N", help="reports to build at once")
        each.add_argument(
            "--timeout", type=_positive, default=600, metavar="SECONDS", help="for each notebook (default: 600)"
        )
    return top
