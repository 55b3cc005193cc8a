"""The project's own parameter files, loaded for tests."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import wellmath
from wellmath.study import finding

ROOT = Path(__file__).parent.parent
THREE_WELLS = ROOT / "tests" / "data" / "three-wells.yaml"
PAPERS, DESIGNS = ROOT / "params" / "papers", ROOT / "params" / "designs"
# The studies that have a paper.
NAMES = [study.name for study in finding.ours() if study.paper]
LANGUAGES = ("en", "ru")
HOUR, KWH = 3600, 3.6e6


@cache
def paper(study):
    return wellmath.load(PAPERS / f"{study}.yaml")


@cache
def design(study):
    return wellmath.load(DESIGNS / f"{study}.yaml")


@cache
def three_wells():
    return wellmath.load(THREE_WELLS)


@cache
def verdict(name):
    """An invented input that once got a wrong verdict."""
    return wellmath.load(ROOT / "tests" / "data" / "verdicts" / f"{name}.yaml")


def changed(case, **changes):
    """Paths under `inputs`, with __ for a dot."""
    return case.changed({"inputs." + path.replace("__", "."): value for path, value in changes.items()})


def refusal(case, **changes):
    with pytest.raises(wellmath.InputError) as caught:
        changed(case, **changes)
    return str(caught.value)


def failed(outcome):
    return {check.key for check in outcome.failed}


def said(outcome):
    return " ".join(map(str, outcome.warnings))


def saved(data, path):
    path.write_text(json.dumps(data, ensure_ascii=False), encoding="utf-8")
    return path


def command(*arguments, module="wellmath", **options):
    options.setdefault("timeout", 600)
    return subprocess.run(
        [sys.executable, "-m", module, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )


@cache
def intake():
    """The example field with every element of a real intake."""
    case = design("well-field")
    given = case.data["inputs"]
    main = {"length": "300 m", "size": "200x11.9", "material": "plastic", "price": 90}
    more = [
        main | {"name": "to T", "from": "K3", "to": "T"},
        main | {"name": "to U", "from": "K2", "to": "U", "check_valve": True},
    ]
    steps = [
        {"flow": f"{flow} m3/h", "drawdown": f"{s} m"} for flow, s in ((20, 2.6), (40, 5.5), (60, 8.9), (75, 11.5))
    ]
    flowing = {"name": "F", "node": "K4", "wellhead": "196 m", "static_depth": "-15 m", "specific_capacity": "2 m2/h"}
    outlets = [
        given["outlet"],
        {"node": "T", "head": "200 m"},
        {"node": "U", "pressure": "3 bar", "elevation": "180 m"},
    ]
    return changed(
        case,
        outlet=None,
        outlets=outlets,
        draw_offs=[{"node": "K5", "flow": "12 m3/h"}],
        pipes=given["pipes"] + more,
        layouts__0__pipes=given["layouts"][0]["pipes"] + more,
        wells=[*given["wells"], flowing | {"pumps": []}],
        tolerances=[
            {"input": "wells.*.max_flow", "plus_minus": "10 %"},
            {"input": "draw_offs.*.flow", "plus_minus": "50 %"},
        ],
        samples=64,
        wells__0__max_flow="45 m3/h",
        wells__1__well_loss="8000 s2/m5",
        wells__2__specific_capacity=None,
        wells__2__step_test=steps,
        wells__3__pumps__0__frequency="48 Hz",
        wells__4__max_flow="50 m3/h",
    )
