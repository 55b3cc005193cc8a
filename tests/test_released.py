"""Each release's parameter files, workbooks, notebooks and public names, kept as they were, still work."""

import inspect
import json
from functools import reduce
from importlib import import_module

import pytest

import wellmath
import wellmath.released
from tests.cases import ROOT
from tests.notebooks import shown
from wellmath.report import Report
from wellmath.schema.model import keys
from wellmath.schema.published import Published
from wellmath.study import finding

RELEASED = ROOT / "tests" / "data" / "released"
RELEASES = ("6143ccc", "b0b5e7a", "b2970eb")


def kept(release, name):
    return json.loads((RELEASED / release / name).read_bytes())


# The hash of every input in SI, as that release computed it.
DIGESTS = {f"{one}/{name}": digest for one in RELEASES for name, digest in kept(one, "digests.json").items()}
EXAMPLES = [name for name in DIGESTS if name.endswith(".yaml")]


@pytest.mark.parametrize("name", DIGESTS)
def test_a_file_opens_whole(name):
    case = wellmath.load(RELEASED / name)
    assert case.digest == DIGESTS[name]
    assert not case.published or Report(case).ledger.holds


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_notebook_runs(name, monkeypatch):
    file = RELEASED / name
    case = wellmath.load(file, {"inputs.tolerances": [], "language": "ru"})
    notebook = file.parents[2] / "notebooks" / f"{file.stem}.ipynb"
    markdown = shown(case, monkeypatch, drawn=False, notebook=notebook, paper=file.parent.name == "papers")
    assert "Проверки" in markdown and markdown.count("$$") > 20


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.usefixtures("warm_kernels")
def test_the_starter_renders(release, cli, tmp_path):
    assert cli("run", RELEASED / release / "notebooks" / "starter.ipynb", "--format", "html", "--out", tmp_path)[0] == 0
    assert "With no well loss the saving is 33.6" in " ".join((tmp_path / "starter.html").read_text("utf-8").split())


@pytest.mark.usefixtures("warm_kernels")
def test_a_study_of_ones_own_renders(cli, tmp_path):
    """The head, by hand, is in the scaffold's own test: 33 m."""
    study = RELEASED / "b2970eb" / "own-study"
    assert cli("run", study / "example.yaml", "--study", study, "--format", "html", "--out", tmp_path)[0] == 0
    assert "33\xa0m" in (tmp_path / "example.html").read_text("utf-8")


def key_at(path):
    root, *names = path.split(".")
    block = Published if root == "published" else finding.named(root).inputs
    for name in names[:-1]:
        block = keys(block)[name].block
    return keys(block)[names[-1]]


@pytest.mark.parametrize("release", RELEASES)
def test_a_reworded_label_is_still_a_heading_and_a_choice(release):
    spelt = kept(release, "spellings.json")
    lost = []
    for path, spellings in spelt["headings"].items():
        key = key_at(path)
        known = {one.lower() for one in (key.label.en, key.label.ru, *key.columns)}
        lost += [(path, one) for one in spellings if one.lower() not in known]
    assert lost == []
    for path, meanings in spelt["choices"].items():
        assert {word: key_at(path).kind.read(word) for word in meanings} == meanings


@pytest.mark.parametrize("release", RELEASES)
def test_every_public_name_is_still_there(release):
    names = kept(release, "public.json")["names"]
    wanted = [(module, name) for module, listed in names.items() for name in listed.split()]
    assert [(module, name) for module, name in wanted if not hasattr(import_module(module), name)] == []


@pytest.mark.parametrize("release", RELEASES)
def test_every_argument_is_still_taken(release):
    lost = []
    for place, arguments in kept(release, "public.json")["arguments"].items():
        module, _, name = place.partition(":")
        taken = inspect.signature(reduce(getattr, name.split("."), import_module(module))).parameters
        if [one for one in taken if one in arguments.split()] != arguments.split():
            lost.append(place)
    assert lost == []


def test_every_old_path_gives_the_module_that_it_names():
    for old, new in wellmath.released.MOVED.items():
        assert import_module(f"wellmath.{old}") is import_module(f"wellmath.{new}")
