import gc

import pytest
from hypothesis import settings

from tests.cases import DESIGNS, LANGUAGES
from tests.kernels.forked import forked_kernels
from wellmath.cli import main
from wellmath.equations.equation import FOLLOWED

collect_ignore = ["kernels/warm.py", "data"]  # the search for doctests would run them

# sympy and matplotlib keep many objects, and searching them for garbage would be a tenth of the run.
gc.set_threshold(200_000, 20, 100)
settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


# These read `shipped_reports`.
SHIPPED = ("test_documents", "test_pages", "test_installed")
# These build whole reports, start other programs or solve thousands of fields. They go first, so that no core waits at
# the end. The shipped reports can fill every core, so beside them go the tests that mostly wait for other processes.
SLOW = (
    *SHIPPED,
    "test_running",
    "test_manual",
    "test_every_lesson",
    "test_parameters",
    "test_own_notebooks",
    "test_own_study",
    "test_random_fields",
    "test_released",
    "test_batches",
    "test_spreadsheets",
    "test_sections",
    "test_limits",
    "test_users_text",
    "test_properties",
    "test_replacing",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.stem in SLOW:
            item.add_marker(pytest.mark.slow)
        # A fixture is made once in each process, so the tests that share one stay together.
        item.add_marker(pytest.mark.xdist_group("shipped" if item.path.stem in SHIPPED else item.path.stem))
    items.sort(key=lambda item: SLOW.index(item.path.stem) if item.path.stem in SLOW else len(SLOW))


@pytest.fixture(scope="session")
def shipped_reports(tmp_path_factory):
    """The papers and the memoranda, built for real, in a folder for each kind and language."""
    folder = tmp_path_factory.mktemp("отчёты и записки")
    for language in LANGUAGES:
        memos = ["run", *DESIGNS.glob("*.yaml"), "--format", "html,pdf,docx,xlsx,ipynb"]
        for kind, arguments in (("papers", ["reproduce"]), ("memos", memos)):
            with forked_kernels():
                assert main([*map(str, arguments), "--lang", language, "--out", str(folder / kind / language)]) == 0
    return folder


@pytest.fixture
def warm_kernels():
    """For a test of what a report says. One of how a kernel starts or stops must do without."""
    with forked_kernels():
        yield


@pytest.fixture
def cli(capsys):
    """Run a command in this process: its exit status, stdout and stderr."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(autouse=True)
def no_replacements_left():
    """A report's replacements hold for as long as it lives, which may be past its test."""
    yield
    if FOLLOWED[-1]:
        FOLLOWED.append(None)
