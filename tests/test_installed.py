"""The wheel, in a new environment and an empty folder."""

import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import venv
from functools import partial
from pathlib import Path

import nbformat
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.cases import DESIGNS, ROOT, command
from tests.lessons.test_two_column_wells import by_hand
from wellmath.build.selection import summary

ELSEWHERE = {
    "TZ": "Asia/Vladivostok",
    "LC_ALL": "C",
    "PYTHONUTF8": "0",
    "PYTHONCOERCECLOCALE": "0",
    "PYTHONHASHSEED": "7",
}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs a program of the new environment, and gives what it printed."""
    tmp_path = tmp_path_factory.mktemp("wheel")
    assert command("--no-isolation", "--outdir", tmp_path, ROOT, module="build").returncode == 0
    environment = tmp_path / "env"
    venv.create(environment)
    places = sysconfig.get_paths("venv", {"base": str(environment), "platbase": str(environment)})
    python = Path(places["scripts"]) / Path(sys.executable).name
    done = command("--python", python, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"), module="pip")
    assert done.returncode == 0, done.stderr
    # The dependencies are borrowed, to spare a download; a path added this way does not bring the checkout with it.
    (Path(places["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    settings = os.environ | {"JUPYTER_PATH": str(Path(sys.prefix) / "share" / "jupyter")}

    def run(program, *arguments, cwd, status=0, **more):
        arguments = [python if program == "python" else python.with_name(program), *arguments]
        done = subprocess.run(arguments, cwd=cwd, env=settings | more, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    where = run("python", "-c", "from wellmath.files import shipped; print(shipped.ROOT)", cwd=tmp_path)
    assert str(environment) in where
    return run


def test_another_installation_folder_time_zone_and_locale_give_the_same_bytes(installed, shipped_reports, tmp_path):
    installed("wellmath", "reproduce", "--lang", "ru", "--jobs", "2", cwd=tmp_path, **ELSEWHERE)
    first = [
        file
        for file in (shipped_reports / "papers" / "ru").glob("*.*")
        if file.suffix in (".html", ".pdf", ".json", ".md") and file.stem != "prose"
    ]
    assert len(first) == 14 and "reproduction.md" in [file.name for file in first]
    assert [file.name for file in first if file.read_bytes() != (tmp_path / "reports" / file.name).read_bytes()] == []
    solve = ["solve", DESIGNS / "well-field.yaml", "--json"]
    assert command(*solve).stdout == installed("wellmath", *solve, cwd=tmp_path, **ELSEWHERE) != ""


def test_the_wheel_works_away_from_the_checkout(installed, tmp_path):
    work = tmp_path / "моя папка"
    work.mkdir()
    run = partial(installed, "wellmath", cwd=work)
    run("copy", ".")
    run("run", "params/designs/well-field.yaml", "--notebook", "notebooks/well-field.ipynb", "--out", "mine")
    assert (work / "mine" / "well-field.pdf").read_bytes().startswith(b"%PDF")
    run("scaffold", "эрлифт", "--lang", "ru")
    run("run", "эрлифт/example.yaml", "--study", "эрлифт", "--format", "html")
    assert "нужен напор" in (work / "reports" / "example.html").read_text("utf-8")


def test_a_copys_notebooks_read_the_copys_files(installed, tmp_path):
    """Papermill is started outside the copy, so only the notebook's path leads to it."""
    installed("wellmath", "copy", "mine", cwd=tmp_path)
    papermill = partial(installed, "python", "-m", "papermill", cwd=tmp_path)
    readings = tmp_path / "mine" / "params" / "designs" / "pumping-test.csv"
    lines = readings.read_text("utf-8").splitlines()
    lines[20] = re.sub(r"[\d.]+$", "3.4x5", lines[20])
    readings.write_text("\n".join(lines), "utf-8")
    errors = papermill("mine/notebooks/pumping-test.ipynb", "out.ipynb", status=1)
    assert f"{readings}:21, column 3" in errors

    site = tmp_path / "mine" / "params" / "papers" / "two-column-wells.yaml"
    site.write_text(site.read_text("utf-8").replace("lift: 10 m", "lift: 20 m"), "utf-8")
    papermill("mine/notebooks/papers/two-column-wells.ipynb", "out.ipynb", "-p", "static_depth", "20 m")
    rows = summary(nbformat.read(tmp_path / "out.ipynb", 4))["ledger"]["entries"]
    (flow,) = [row["computed"] for row in rows if row["id"] == "o1_flow"]
    assert flow == pytest.approx(by_hand(lift=30)[0])  # the static depth and the lift add up


def test_copy_never_overwrites(cli, tmp_path):
    mine = tmp_path / "notebooks" / "starter.ipynb"
    mine.parent.mkdir()
    mine.write_text("mine", "utf-8")
    assert cli("copy", tmp_path)[0] == 2
    assert [file.read_text("utf-8") for file in tmp_path.rglob("*.*")] == ["mine"]


def test_every_dependency_is_pinned_and_conda_installs_the_same_set():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = [Requirement(line) for line in (ROOT / "constraints.txt").read_text("utf-8").splitlines()]
    extras = project["optional-dependencies"]
    for wanted in map(Requirement, [*project["dependencies"], *(line for lines in extras.values() for line in lines)]):
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == canonicalize_name(wanted.name)]
        assert versions and all(version in wanted.specifier for version in versions), f"{wanted}: make lock"
    conda = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    usual = [name for name in extras if name != "timflow"]  # that one is for a benchmark alone
    assert conda[-1] == {"pip": ["-c constraints.txt", f"-e .[{','.join(usual)}]"]}
