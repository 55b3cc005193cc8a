"""What happens to files and kernels when a run goes wrong, and what is rebuilt."""

import json
import os
import signal
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.cases import DESIGNS, PAPERS, ROOT, THREE_WELLS, command, design
from tests.reports.reading import text_of
from wellmath.build import kernel

WAITING = """import os, pathlib, time
pathlib.Path('pid.tmp').write_text(str(os.getpid()))
os.rename('pid.tmp', 'pid')
time.sleep(300)"""


def notebook(folder, *cells):
    nbformat.write(
        new_notebook(cells=[new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]),
        folder / "mine.ipynb",
    )
    return folder / "mine.ipynb"


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "mine.html").write_text("earlier", "utf-8")
    return tmp_path / "out"


def assert_untouched(out):
    assert {file.name: file.read_text("utf-8") for file in out.iterdir()} == {"mine.html": "earlier"}


def eventually(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("cell", "words"),
    [("1 / 0", "failed in code cell 1: ZeroDivisionError"), ("import os; os._exit(1)", "lost its kernel")],
)
def test_a_failing_notebook(cell, words, out, tmp_path):
    done = command("run", notebook(tmp_path, cell), "--out", out)
    assert done.returncode == 3 and words in done.stderr and "Traceback" not in done.stderr
    assert_untouched(out)


def test_a_timeout(out, tmp_path, cli):
    status, _, errors = cli("run", notebook(tmp_path, WAITING), "--out", out, "--timeout", "3")
    assert status == 3 and "timed out after 3 s" in errors
    assert not [child for child in psutil.Process().children() if "ipykernel_launcher" in child.cmdline()]
    assert_untouched(out)


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_an_interrupted_or_killed_run(name, out, tmp_path):
    arguments = [sys.executable, "-m", "wellmath", "run", notebook(tmp_path, WAITING), "--out", out]
    # A shell starts background jobs with SIGINT ignored, and children inherit that.
    process = subprocess.Popen(
        arguments, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    eventually((tmp_path / "pid").exists)
    process.send_signal(getattr(signal, name))
    assert b"Traceback" not in process.communicate(timeout=90)[1]
    assert process.returncode == (-9 if name == "SIGKILL" else 130)
    eventually(lambda: gone(int((tmp_path / "pid").read_text("utf-8"))))
    assert_untouched(out)


def test_a_report_that_cannot_be_typeset_writes_no_format(out, tmp_path, cli):
    broken = new_code_cell("display({'image/svg+xml': '<svg'}, raw=True)")
    status, _, errors = cli("run", notebook(tmp_path, broken), "--out", out)
    assert status == 3 and "could not typeset" in errors
    assert_untouched(out)


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ("inputs.lfit=1 m", 2, "did you mean 'lift'"),
        ("inputs.lift=-1 m", 2, "must not be negative"),
        ("inputs.lift=99 m", 3, "cannot lift the water"),
    ],
)
def test_bad_input_starts_no_kernel(change, status, words, out, cli, monkeypatch):
    monkeypatch.delattr(kernel.Run, "execute")
    found = cli("run", PAPERS / "two-column-wells.yaml", "--set", change, "--out", out)
    assert (
        found[0] == status and words in found[2] and "two-column-wells.yaml" in found[2] and found[2].count("\n") == 1
    )
    assert_untouched(out)


def test_outputs_that_would_collide_or_overwrite_their_source(cli, tmp_path):
    assert (
        "would overwrite"
        in cli("run", PAPERS / "energy-audit.yaml", DESIGNS / "energy-audit.yaml", "--out", tmp_path)[2]
    )
    assert "its own output" in cli("run", notebook(tmp_path, "1"), "--format", "ipynb", "--out", tmp_path)[2]
    assert (
        "no cell tagged 'parameters'"
        in cli("run", THREE_WELLS, "--notebook", tmp_path / "mine.ipynb", "--out", tmp_path)[2]
    )


def test_a_lost_race_for_ports_is_retried(tmp_path, monkeypatch, cli):
    attempt, failures = kernel.Run._attempt, ["Kernel died before replying to kernel_info"]

    def flaky(run):
        if failures:
            raise RuntimeError(failures.pop())
        return attempt(run)

    monkeypatch.setattr(kernel.Run, "_attempt", flaky)
    assert cli("run", notebook(tmp_path, "1"), "--out", tmp_path / "out")[0] == 0 and not failures


@pytest.mark.usefixtures("warm_kernels")
def test_only_what_changed_is_rebuilt_and_the_status_is_remembered(cli, tmp_path):
    def run(*more):
        status, _, said = cli("run", THREE_WELLS, "--out", tmp_path, "--format", "html", *more)
        return status, "up to date" not in said

    assert run() == (0, True)
    assert run("--strict") == (1, False)
    (tmp_path / "three-wells.html").write_text("edited", "utf-8")
    assert run() == (0, True)
    assert run("--set", "inputs.wells.Weak.pumps.0.running=no", "--strict") == (0, True)


@pytest.mark.usefixtures("warm_kernels")
def test_a_changed_paper_exits_with_1_and_its_report_says_so(cli, tmp_path):
    status, _, errors = cli(
        "run", PAPERS / "energy-audit.yaml", "--set", "inputs.wells.0.flow=70 m3/h", "--out", tmp_path
    )
    assert status == 1 and "no longer those recorded for the paper: head_saved" in errors
    words = text_of(tmp_path / "energy-audit.html")
    assert "no verdict on the paper" in words and "conclusion stands" not in words


def test_a_students_own_notebook_runs_in_this_interpreter_whatever_kernels_are_registered(tmp_path):
    decoy = tmp_path / "jupyter" / "kernels" / "python3"
    decoy.mkdir(parents=True)
    (decoy / "kernel.json").write_text(
        json.dumps({"argv": ["no-such-python"], "language": "python", "display_name": "x"}), "utf-8"
    )
    (tmp_path / "helper.py").write_text("ANSWER = 'from a module beside it'", "utf-8")
    file = notebook(
        tmp_path,
        new_markdown_cell("# Mine\n\nText with $x^2$ and ![a picture](elsewhere.png)."),
        "import sys, helper; print(sys.executable, helper.ANSWER)",
        "import sympy; sympy.sqrt(sympy.Symbol('y'))",
        "import matplotlib.pyplot as plt; plt.plot([1, 2]);",
    )
    done = command(
        "run",
        file,
        "--out",
        tmp_path / "out",
        "--format",
        "html,pdf,docx",
        env=os.environ | {"JUPYTER_PATH": str(tmp_path / "jupyter")},
    )
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "out" / "mine.html").read_text("utf-8")
    assert f"{sys.executable} from a module beside it" in page and "<msqrt>" in page and "data:image/png" in page
    assert "import sympy" not in page and 'src="elsewhere' not in page


@pytest.mark.usefixtures("warm_kernels")
def test_the_starter_notebook(cli, tmp_path):
    starter = ROOT / "notebooks" / "starter.ipynb"
    assert cli("run", starter, "--out", tmp_path)[0] == 0
    assert "With no well loss the saving is 33.6\xa0%" in text_of(tmp_path / "starter.html")
    assert (
        cli("run", DESIGNS / "two-column-wells.yaml", "--notebook", starter, "--out", tmp_path, "--lang", "ru")[0] == 0
    )
    assert "Без потерь в скважине экономия равна 29,4\xa0%" in text_of(tmp_path / "two-column-wells.html")


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "wellmath", "--help"], capture_output=True, encoding="utf-8"
    )
    assert "reproduce" in done.stdout and "wellmath.cli" in done.stderr
    assert not [name for name in ("sympy", "matplotlib", "numpy", "pint", "pydantic") if name in done.stderr]


def test_solve_lists_the_passing_checks_only_on_request(cli):
    file = DESIGNS / "reagent-circulation.yaml"
    short, full = cli("solve", file)[1], cli("solve", file, "--checks")[1]
    assert short.count("FAIL ") == full.count("FAIL ") == 1 and "should not be built" in short
    assert (short.count("\nok "), full.count("\nok ")) == (0, len(design("reagent-circulation").solve().checks) - 1)
