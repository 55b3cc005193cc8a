"""A user's study gets all that ours get."""

import csv
import json
import math
import sys

import pytest

import wellmath
from tests.cases import THREE_WELLS
from wellmath.study import finding

PLAIN = """
import math
from typing import Annotated

import numpy as np
from helper import STEPS

from wellmath.study import Check, Headline, Inputs, Measure, Model, Outcome, Study, Text, entry


class Layer(Model):
    thickness: Annotated[float, Measure("m", 0, 100)] = entry("Thickness", ru="Мощность")


class Site(Inputs):
    depth: Annotated[float, Measure("m", 0, 100)] = entry("Depth")
    level: Annotated[float, Measure("m", 0, 100)] = entry("Level")
    layers: list[Layer] = entry("Layers", [])


def solve(site):
    speed = math.sqrt(site.depth - site.level)
    if speed > 3:
        speed = 3
    mean = np.linspace(0, site.depth, STEPS).mean() + sum(one.thickness for one in site.layers)
    checks = [Check("speed", Text("Speed"), speed, ">=", 2.0, "m/s", Text("Go deeper."))]
    lines = [Headline("speed", Text("Speed"), speed, "m/s"), Headline("mean", Text("Mean"), mean, "m")]
    return Outcome({}, checks, headlines=lines)


STUDY = Study("plain", Site, solve, "report.ipynb", "example.yaml")
"""


@pytest.fixture
def scaffold(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("scaffold", "lift")[0] == 0
    return tmp_path / "lift"


@pytest.fixture
def plain(tmp_path):
    (tmp_path / "mine.py").write_text(PLAIN, "utf-8")
    (tmp_path / "helper.py").write_text("STEPS = 5", "utf-8")
    (tmp_path / "example.yaml").write_text("study: plain\ntitle: T\ninputs:\n  depth: 10 m\n  level: 1 m\n", "utf-8")
    return tmp_path / "example.yaml", tmp_path / "mine.py"


def test_units_errors_and_flags(scaffold, cli):
    own = ("lift/example.yaml", "--study", "lift")
    assert json.loads(cli("solve", *own, "--json", "--set", "inputs.flow=10 L/s")[1])["results"]["head"] == 33
    assert cli("solve", *own, "--strict", "--set", "inputs.max_drawdown=20 ft")[0] == 1
    example = scaffold / "example.yaml"
    example.write_text(example.read_text("utf-8").replace("lift: 9 m", "lift: 9 kg"), "utf-8")
    status, _, errors = cli("solve", *own)
    assert status == 2 and "example.yaml:10: inputs.lift: 'kg' is the wrong kind of unit" in errors
    assert "max_drawdown" in cli("schema", "--study", "lift", "--markdown")[1]
    assert json.loads(cli("schema", "--study", "lift/study.py")[1])["properties"]["study"] == {"enum": ["lift"]}
    assert cli("solve", THREE_WELLS, "--study", "lift")[0] == 0


def test_a_parameter_file_alone_loads_no_python(scaffold, cli, monkeypatch):
    assert cli("solve", "lift/example.yaml", "--study", "lift")[0] == 0
    (scaffold / "study.py").write_text("open('ran', 'w')", "utf-8")
    for name in ("lift", "lift/study.py", "lift.study", "../lift"):
        status, _, errors = cli("solve", "lift/example.yaml", "--set", f"study={name}")
        assert status == 2 and "--study" in errors
    assert not (scaffold.parent / "ran").exists()


@pytest.mark.usefixtures("warm_kernels")
def test_every_format_and_a_rebuild_after_a_change_of_code(scaffold, cli):
    run = ("run", "lift/example.yaml", "--study", "lift", "--format", "html,pdf,docx,xlsx,ipynb")
    assert cli(*run)[0] == 0 and "up to date" in cli(*run)[2]
    page, code = scaffold.parent / "reports" / "example.html", scaffold / "study.py"
    assert "33\xa0m" in page.read_text("utf-8") and "Uncertainty" in page.read_text("utf-8")
    code.write_text(code.read_text("utf-8").replace('lift", 0.1)', 'lift", 0.2)'), "utf-8")
    assert cli(*run[:-1], "html")[0] == 0 and "36\xa0m" in page.read_text("utf-8")


def test_scaffold_overwrites_nothing_and_takes_no_name_of_ours(scaffold, cli):
    assert [cli("scaffold", name)[0] for name in ("lift", "well-field", 'a"b')] == [2, 2, 2]


def test_plain_python_gives_right_sweeps_and_samples(plain):
    case = wellmath.load(plain[0], study=plain[1])
    rows = wellmath.sweep(case, {"inputs.depth": "2 m;7 m;20 m", "inputs.level": "1 m;3 m"}).rows()
    assert [row["speed [m/s]"] for row in rows] == pytest.approx([1, None, math.sqrt(6), 2, 3, 3])
    assert [row["mean [m]"] for row in rows] == [1, None, 3.5, 3.5, 10, 10]
    assert [row["status"] for row in rows] == ["check failed", "infeasible", "ok", "ok", "ok", "ok"]
    assert "mine.py:22: ValueError" in rows[1]["reason"]
    uncertain = case.changed({"inputs.tolerances": [{"input": "depth", "plus_minus": "10 m"}], "inputs.samples": 256})
    assert wellmath.uncertainty(uncertain).all_pass_probability == pytest.approx(0.75, abs=0.01)


def test_a_list_may_be_a_table_with_russian_headings(plain, tmp_path):
    with (tmp_path / "layers.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["Мощность, см"], [150], [250]])
    case = wellmath.load(plain[0], {"inputs.layers": "layers.csv"}, study=plain[1])
    assert case.solve().headlines[1].value == pytest.approx(9)


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ("import math", "import mth", 2, "mine.py:2: ModuleNotFoundError"),
        ("def solve(site):", "def solve(site)", 2, "mine.py:21: SyntaxError"),
        ("STUDY = Study", "print", 2, "declares no study"),
        ("speed = 3", "speed = tree", 3, "mine.py:24: NameError"),
        ("return Outcome", "Outcome", 3, "must return an Outcome"),
        ('">="', '"=>"', 3, "mine.py:26: TypeError"),
        ('Measure("m", 0, 100)] = entry("Depth")', 'Measure("parsec", 0, 100)] = entry("Depth")', 2, "parsec"),
    ],
)
def test_a_fault_in_the_code_is_told_by_its_line(plain, cli, old, new, status, words):
    plain[1].write_text(PLAIN.replace(old, new), "utf-8")
    found, _, errors = cli("solve", plain[0], "--study", plain[1], "--set", "inputs.depth=20 m")
    assert found == status and words in errors and "Traceback" not in errors


def test_a_neighbouring_module_is_read_afresh(plain, tmp_path):
    assert tmp_path / "helper.py" in finding.given(plain[1]).code
    (tmp_path / "helper.py").write_text("STEPS = 1", "utf-8")
    assert wellmath.load(plain[0], study=plain[1]).solve().headlines[1].value == 0


def test_an_installed_package_offers_its_study(scaffold, cli, tmp_path, monkeypatch):
    (about := tmp_path / "lift-1.dist-info").mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: lift\nVersion: 1\n", "utf-8")
    (about / "entry_points.txt").write_text("[wellmath.studies]\nlift = lift.study:STUDY\n", "utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    try:
        assert cli("new", "lift", "mine.yaml")[0] == 0 and "33" in cli("solve", "mine.yaml")[1]
    finally:
        del sys.modules["lift.study"], sys.modules["lift"]
