"""One pumping test as drillers and loggers write it down. Its drawdowns are Theis's, from scipy's E1."""

import datetime

import numpy as np
import openpyxl
import pytest
from scipy.optimize import curve_fit
from scipy.special import exp1

import wellmath
from tests.cases import saved
from tests.notebooks import shown
from wellmath.files.spreadsheets import limits, opendocument
from wellmath.schema.times import Moment

T, S, START = 3e-3, 2e-4, datetime.datetime(2026, 5, 12, 22, 30)
MINUTES = [-10, 0, 1, 2, 5, 10, 20, 45, 90, 150, 240, 360, 361, 365, 380, 420, 600]


def drawdown(seconds, transmissivity=T, storativity=S):
    def cone(time):
        u = 30**2 * storativity / (4 * transmissivity * np.maximum(time, 1e-3))
        return (time > 0) * exp1(u) * 0.01 / (4 * np.pi * transmissivity)

    return cone(seconds) - cone(seconds - 6 * 3600)


def at(minutes):
    return START + datetime.timedelta(minutes=minutes)


def load(folder, table, times, **more):
    if "\n" in table:
        (folder / "a.csv").write_text(table, "utf-8")
    rates = [{"time": time, "flow": flow} for time, flow in zip(times, ("36 m3/h", "0 m3/h"), strict=True)]
    inputs = {
        "rates": rates,
        "piezometers": [{"distance": "30 m", "observations": "a.csv" if "\n" in table else table}],
    }
    return wellmath.load(saved({"study": "pumping-test", "title": "A", "inputs": inputs | more}, folder / "a.yaml"))


def assert_right(case):
    found = case.solve().results.aquifer
    assert found.model == "confined"
    assert (found.transmissivity, found.storativity) == pytest.approx((T, S), rel=0.002)


DATED, BY_THE_CLOCK = ("2026-05-12 22:30", "13.05.2026 4:30"), ("22:30", "4:30")


@pytest.mark.parametrize(
    ("headings", "form", "times", "more"),
    [
        ("time;level, m", "%Y-%m-%dT%H:%M:%S", DATED, {}),
        ("Дата и время;Уровень, м", "%d.%m.%y %H:%M", DATED, {}),
        ("Дата;Время;Уровень, м", "%d.%m.%Y;%H:%M:%S", DATED, {}),
        ("time;level, m", "%H:%M", BY_THE_CLOCK, {}),
        ("time;level, m", "%I:%M %p", DATED, {}),
        ("time;level, m", "%Y-%m-%d %H:%M+03:00", ("2026-05-12T19:30Z", "2026-05-13T01:30Z"), {}),
        ("time;level, m", "%d %b %Y %H:%M", ("0 h", "6 h"), {"start": DATED[0]}),
    ],
)
def test_clock_times_and_levels(headings, form, times, more, tmp_path):
    lines = [f"{at(one):{form}};" + f"{12 + drawdown(60 * one):.4f}".replace(".", ",") for one in MINUTES]
    assert_right(load(tmp_path, "\n".join([headings, *lines]), times, **more))


@pytest.mark.parametrize(
    ("cell", "times"),
    [
        (at, DATED),
        (lambda minutes: at(minutes).time(), BY_THE_CLOCK),
        (lambda minutes: datetime.timedelta(hours=22.5, minutes=minutes), BY_THE_CLOCK),
    ],
)
def test_a_spreadsheets_own_times(cell, times, tmp_path):
    book = openpyxl.Workbook()
    for row in [["time", "head, m"], *([cell(one), 20 - float(drawdown(60 * one))] for one in MINUTES)]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert_right(load(tmp_path, "a.xlsx", times))


def test_libreoffice_keeps_the_hours():
    assert Moment("min", 0, 1).read(opendocument._duration("PT26H05M30S", None).text) == 26 * 3600 + 330


@pytest.mark.parametrize(
    ("table", "times", "cause"),
    [
        ("time,drawdown [m]\n22:40,1\n22:35,1", BY_THE_CLOCK, r"a.csv:3.*out of order"),
        ("time,drawdown [m]\n08:00,1\n22:00,1\n22:00,1", BY_THE_CLOCK, "on a later day"),
        ("time,drawdown [m]\n22:40,1", ("0 h", "6 h"), "give start"),
        ("time,drawdown [m]\n22:40,1\n20 min,1", BY_THE_CLOCK, "are mixed"),
        ("time,drawdown [m]\n05/12/2026 22:40,1", DATED, "day or the month first"),
        ("time,drawdown [m]\n2026-05-12T22:40Z,1", DATED, "time zone"),
        ("time [min],drawdown [m]\n1:30,1", BY_THE_CLOCK, "delete the unit"),
        ("time [min],level [m]\n5,12", BY_THE_CLOCK, "static level is unknown"),
        ("time [min],drawdown [m]\n5,1", ("6 h", "0 h"), "must be later"),
    ],
)
def test_a_doubtful_time_is_refused(table, times, cause, tmp_path):
    with pytest.raises(wellmath.InputError, match=cause):
        load(tmp_path, table, times)


def test_a_dense_logger_does_not_outweigh_the_early_readings(tmp_path, monkeypatch):
    """A step of 3 cm in the last hours is in half of the rows, but in few of the steps of log time."""
    seconds = np.arange(-600, 6 * 3600, 10)
    values = drawdown(seconds) + 0.03 * (seconds > 3 * 3600) + np.random.default_rng(1).normal(0, 0.003, len(seconds))
    lines = [f"{at(second / 60)},{value:.3f},9.5" for second, value in zip(seconds.tolist(), values, strict=True)]
    case = load(tmp_path, "\n".join(["time,drawdown [m],Temperature (°C)", *lines]), DATED, model="confined")
    (unweighted, _), _ = curve_fit(drawdown, seconds, values, (T, S))
    assert abs(case.solve().results.aquifer.transmissivity - T) < abs(unweighted - T) / 2
    assert case.solve().results.points < 80 and values.min() < 0
    assert "packed_rows" in case.data["inputs"]["piezometers"][0]["observations"]
    assert case.changed({"title": "B"}).digest == case.digest
    moved = case.changed({"inputs.piezometers[0].observations[5].drawdown": "1 m"})
    assert moved.inputs.piezometers[0].observations[5].drawdown == 1
    page = shown(case, monkeypatch)
    assert "not listed here: 2212" in page and "2026-05-12 22:20:10" in page


def test_the_headings_do_not_count_towards_the_rows():
    limits.check_size(limits.MAX_ROWS + 2, 0)
    with pytest.raises(limits.TooLarge):
        limits.check_size(2 * limits.MAX_ROWS, 0)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("name", ["a.xlsx", "a.yaml"])
def test_a_new_file_solves(name, language, cli, tmp_path):
    assert cli("new", "pumping-test", tmp_path / name, "--lang", language)[0] == 0
    assert wellmath.load(tmp_path / name).solve().results.aquifer.transmissivity * 86_400 == pytest.approx(
        300, rel=0.02
    )
