"""Tables and workbooks as engineers keep them. Each must give what its plain twin gives."""

import csv
import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wellmath
from tests.cases import (
    DESIGNS,
    HOUR,
    NAMES,
    PAPERS,
    ROOT,
    THREE_WELLS,
    changed,
    design,
    failed,
    intake,
    refusal,
    said,
    saved,
    three_wells,
)
from tests.files.test_tables import CLEAN, with_csv, with_workbook
from tests.reports.reading import text_of
from wellmath import units
from wellmath.files import forms, template
from wellmath.files.decoding import read_text
from wellmath.schema.values import Measure
from wellmath.study import finding

FILES = ROOT / "tests" / "data" / "files"


def solved(name, **changes):
    return wellmath.load(FILES / f"{name}.yaml", changes).solve()


def test_merged_cells_fill_their_range():
    merged, plain = (wellmath.load(FILES / f"merged-cells-down-wells{end}.yaml") for end in ("", "-unmerged"))
    assert merged.digest == plain.digest and failed(merged.solve()) == {"drawdown[W2]", "drawdown[W3]"}


@pytest.mark.parametrize("name", ["totals-row", "dash-empty", "merged-two-row-header", "old-xls", "cp1252"])
def test_one_800_m_main_however_it_is_kept(name):
    plain = [{"name": "M", "from": "A", "to": "T", "length": "800 m", "diameter": "150 mm", "hazen_williams": 130}]
    assert solved(name).results.total_flow == pytest.approx(solved(name, **{"inputs.pipes": plain}).results.total_flow)


def test_a_filled_totals_row_is_no_well():
    by_hand = sum(
        9.81 * flow / HOUR * flow * (1 / old - 1 / new) / 0.7 for flow, old, new in ((58, 2.1, 3.6), (41, 1.8, 2.6))
    )
    outcome = solved("audit-totals-row")
    assert outcome.results.electric_power == pytest.approx(1000 * by_hand) and "'Total' is taken for a total" in said(
        outcome
    )


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_table_with_everything_as_libreoffice_saves_it(suffix):
    case = changed(design("energy-audit"), pipes=[], tolerances=[], wells=str(FILES / f"kept.{suffix}"))
    read = [
        (one.name, one.flow * HOUR, one.hours / HOUR, one.capacity_after * HOUR, one.efficiency, one.cost)
        for one in case.inputs.wells
    ]
    assert read == [pytest.approx(("010", 58, 6000, 3.6, 0.7, 4800)), pytest.approx(("2", 41, 6000, 2.6, 0.66, None))]
    assert "Итого" in said(case.solve()) and "Примечание" in said(case.solve()) and str(FILES) not in said(case.solve())
    assert "E2: inputs.wells[0].cost: holds the error" in refusal(
        case, wells={"file": str(FILES / f"kept.{suffix}"), "sheet": "ошибка"}
    )


@pytest.mark.parametrize(
    "content",
    [
        "name,Node,,length,diameter,material,hazen_williams\n,from,to,m,mm,,\n" + CLEAN.partition("\n")[2],
        CLEAN.replace("p1,", "-,-,-,m,mm,-,-\n1,2,3,4,5,6,7\np1,"),
        CLEAN.replace("cast-iron,", "cast-iron,–").replace(",,120", ",—,120"),
        CLEAN + "Всего по водоводу,,,1350,,,\n\n* lengths are from the drawing\nChecked by the chief engineer\n",
    ],
    ids=["two rows", "numbers", "dashes", "below"],
)
def test_csv_layouts(content, tmp_path):
    assert with_csv(content, tmp_path).digest == three_wells().digest


def test_an_unfinished_last_row_is_an_error_and_no_remark(tmp_path):
    for row in ("p5\n", "new main,n3,,100,,,\n"):
        with pytest.raises(wellmath.InputError, match=r"csv:6.*missing"):
            with_csv(CLEAN + row, tmp_path)


def test_a_line_break_in_a_heading_and_a_subheading(tmp_path):
    def edit(sheet):
        sheet["D2"] = "length_x000D_\n[m]"
        sheet.insert_rows(5)
        sheet["A5"] = "Southern branch"
        sheet.merge_cells("A5:G5")

    assert with_workbook(tmp_path, edit).digest == three_wells().digest


def test_a_well_merged_down_over_its_two_pumps(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["name", "node", "static_level, m", "q, m2/h", "pumps", None, None],
        [None, None, None, None, "curve.duty.flow, m3/h", "curve.duty.head, m", "efficiency, %"],
        ["A", "n1", 205, 5, 30, 50, 60],
        [None, None, None, None, 20, 55, None],
    ):
        book.active.append(row)
    for cells in ("A3:A4", "B3:B4", "C3:C4", "D3:D4", "G3:G4", "E1:G1"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "wells.xlsx")
    (well,) = changed(three_wells(), wells=str(tmp_path / "wells.xlsx")).inputs.wells
    assert [(pump.curve.duty.head, pump.efficiency) for pump in well.pumps] == [(50, 0.6), (55, 0.6)]


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        *((words, "cp1252") for words in ("Süd", "Ø150", "Größe", "40 m³/h", "Château d'eau", "160×9.5", "Poço 2")),
        *((words, "cp1251") for words in ("Южная", "10б", "150 мм", "44 м", "Hст, м", "Cкважина", "5 л/c")),
    ],
)
def test_windows_code_pages(words, encoding, tmp_path):
    (tmp_path / "a.csv").write_bytes(f"name;x\n{words};1\n".encode(encoding))
    assert words in read_text(tmp_path / "a.csv")


def test_a_third_code_page_is_refused(tmp_path):
    (tmp_path / "a.csv").write_bytes("name;x\nUjęcie Główne;1\n".encode("cp1250"))
    with pytest.raises(wellmath.InputError, match="UTF-8"):
        read_text(tmp_path / "a.csv")


@pytest.mark.usefixtures("warm_kernels")
def test_an_ambiguous_number_reads_as_before_and_the_report_warns(cli, tmp_path):
    assert wellmath.load(FILES / "thousands-dot.yaml").inputs.pipes[1].length == 2.5
    assert cli("run", FILES / "thousands-dot.yaml", "--out", tmp_path, "--format", "html")[0] == 0
    words = text_of(tmp_path / "thousands-dot.html")
    assert (
        words.count("thousands-dot.csv:3, column 4: '2.500' is read as 2.5, not as 2500") == 1
        and str(FILES) not in words
    )
    typed = changed(changed(three_wells(), pipes__0__length="1.200 m"), outlet__head="231 m")
    assert said(typed.solve()).count("not as 1200") == 1


@pytest.mark.parametrize(
    ("typed", "unit", "si"),
    [
        *((f"2 {unit}", "m2/h", 0.002) for unit in ("л/с·м", "л/с*м", "л/(с·м)", "л/с на 1 м", "L/s/m", "lps/m")),
        *((f"3.6 {unit}", "m2/h", 0.001) for unit in ("м³/(ч·м)", "м3/ч·м")),
        *((f"10 {unit}", "m", 10) for unit in ("м вод. ст.", "м.в.ст.", "м вод.ст", "mH2O", "m WC")),
        ("2 ат", "Pa", 196_133),
        ("250 mbar", "Pa", 25_000),
        ("30 lpm", "m3/h", 0.0005),
        ("60 gal/min", "m3/h", 0.003785411784),
        ("86400 gpd/ft", "m2/d", 0.003785411784 / 0.3048),
        ("0.0864 MGD", "m3/h", 0.003785411784),
        ("1 cfs", "m3/h", 0.3048**3),
        ("8.64 ML/d", "m3/h", 0.1),
        *((typed, "mm", 0.03175) for typed in ("1 1/4 in", "1-1/4 in", '1¼"', "5/4 дюйма")),
        ("100'", "m", 30.48),
    ],
)
def test_units_by_their_definitions(typed, unit, si):
    assert Measure(unit, -1e12, 1e12).read(typed) == pytest.approx(si)


def test_american_spellings_and_a_pressure_for_a_head():
    assert (
        wellmath.load(
            FILES / "us-spellings.yaml",
            dict.fromkeys((f"inputs.wells.0.{key}" for key in ("wellhead", "x", "y")), "1000 ft"),
        )
        .solve()
        .results.total_flow
        > 0
    )
    with pytest.raises(wellmath.InputError, match="pressure and elevation"):
        wellmath.load(FILES / "us-pressure-tank-psi.yaml")
    with pytest.raises(ValueError, match="unknown unit 'ml'"):
        units.parse("mL/s")


@given(st.text("abcdfglmpst", min_size=2, max_size=4))
def test_a_hint_names_only_the_kind_of_unit_that_is_wanted(unit):
    try:
        Measure("m3/h", 0, 1e30).read(f"1 {unit}")
    except ValueError as error:
        assert str(error).endswith("expected one like m3/h") and "did you mean" not in str(error)


@pytest.mark.parametrize(
    ("unit", "read"), [("$", True), ("руб./м", True), ("BYN", True), ("тыс. руб.", False), ("$/ft", False)]
)
def test_a_currency_under_a_price(unit, read, tmp_path):
    (tmp_path / "r.csv").write_text(f"diameter;price\nmm;{unit}\n66;19\n", "utf-8")
    if read:
        assert (
            changed(design("well-field"), candidates__risers=str(tmp_path / "r.csv")).inputs.candidates.risers[0].price
            == 19
        )
    else:
        assert "plain number" in refusal(design("well-field"), candidates__risers=str(tmp_path / "r.csv"))


def test_the_unusual_is_used_with_a_warning_and_a_slip_is_refused():
    outcome = changed(three_wells(), pipes__2__hazen_williams=199).solve()
    assert "199 at pipes[2].hazen_williams is unusual" in said(outcome) and "unusual" not in said(three_wells().solve())
    assert outcome.results.pipes["p3"].head_loss != three_wells().solve().results.pipes["p3"].head_loss
    assert "outside the plausible range" in refusal(three_wells(), pipes__2__hazen_williams=0.013)


def test_a_russian_sweep_has_semicolons_and_decimal_commas(cli, tmp_path):
    assert (
        cli("sweep", THREE_WELLS, "--vary", "inputs.outlet.head=230.5 m;231 m", "--lang", "ru", "--out", tmp_path)[0]
        == 0
    )
    rows = list(csv.reader((tmp_path / "three-wells-sweep.csv").read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert rows[1][0] == "230,5" and float(rows[1][1].replace(",", ".")) > 10


def numbers(case):
    return [one.value for one in case.solve().headlines]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("study", NAMES)
def test_a_new_workbook_is_its_yaml(study, language, cli, tmp_path):
    for blocks in ([], *(["--with", block] for block in (*template.blocks(finding.named(study)), "all"))):
        files = [tmp_path / f"{len(blocks) and blocks[1]}.{suffix}" for suffix in ("yaml", "xlsx")]
        assert [cli("new", study, file, "--lang", language, *blocks)[0] for file in files] == [0, 0]
        typed, kept = map(wellmath.load, files)
        assert (kept.digest, kept.language, kept.inputs.warnings) == (typed.digest, language, [])
        assert blocks or (not kept.solve().failed and len(files[0].read_text("utf-8").splitlines()) < 50)


def test_any_case_survives_as_a_workbook(tmp_path):
    cases = [intake(), three_wells(), design("energy-survey"), *map(wellmath.load, PAPERS.glob("*.yaml"))]
    for case in cases:
        inputs = case.data["inputs"] | (
            {"field": str(DESIGNS / "well-field.yaml")} if "field" in case.data["inputs"] else {}
        )
        (tmp_path / "a.xlsx").write_bytes(
            forms.workbook({"study": case.study, "title": "T", "language": "en", "inputs": inputs})
        )
        assert wellmath.load(tmp_path / "a.xlsx").digest == case.digest, case.origin


def test_a_workbook_survives_libreoffice(libreoffice, cli, tmp_path):
    files = [tmp_path / f"{study}-{language}.xlsx" for study in NAMES for language in ("en", "ru")]
    for file in files:
        cli("new", file.stem[:-3], file, "--lang", file.stem[-2:], "--with", "all")
    digests = [wellmath.load(file).digest for file in files]
    for suffix in ("xlsx", "ods", "xls"):
        libreoffice(files, suffix, tmp_path / "saved")
        cases = [wellmath.load(tmp_path / "saved" / f"{file.stem}.{suffix}") for file in files]
        assert [case.digest for case in cases] == digests, suffix
        assert not any(case.inputs.warnings for case in cases), suffix


@pytest.fixture
def field(cli, tmp_path):
    cli("new", "well-field", tmp_path / "поле.xlsx")
    return tmp_path / "поле.xlsx"


def edited(file, **sheets):
    book = openpyxl.load_workbook(file)
    for name, cells in sheets.items():
        for cell, value in cells.items():
            book[name.replace("_", " ")][cell] = value
    book.save(file)
    return file


@pytest.mark.usefixtures("warm_kernels")
def test_every_command_takes_a_workbook_and_none_overwrites_it(field, cli, tmp_path):
    edited(field, Values={"B9": datetime.date(2026, 3, 4)}, Assumptions={"A2": None, "B2": None})
    for arguments in (["solve"], ["sweep", "--vary", "inputs.outlet.head=195 m;196 m"], ["run", "--format", "html"]):
        assert cli(arguments[0], field, *arguments[1:], *["--out", tmp_path] * (arguments != ["solve"]))[0] == 0
    assert "2026-03-04" in text_of(tmp_path / "поле.html") and "invented" not in text_of(tmp_path / "поле.html")
    assert cli("export", field, tmp_path / "a.inp")[0] == cli("import", tmp_path / "a.inp", tmp_path / "b.xlsx")[0] == 0
    assert numbers(wellmath.load(tmp_path / "b.xlsx"))[0] == pytest.approx(numbers(wellmath.load(field))[0], rel=1e-3)
    assert "its own output" in cli("run", field, "--format", "xlsx", "--out", tmp_path)[2]
    named = saved(
        three_wells().data
        | {"inputs": {**wellmath.load(field).data["inputs"], "pipes": {"file": field.name, "sheet": "Pipes"}}},
        tmp_path / "поле.yaml",
    )
    assert "its own output" in cli("run", named, "--format", "xlsx", "--out", tmp_path)[2]


def test_errors_name_sheet_and_cell(field):
    edited(
        field, Values={"B13": None, "B14": "high", "E15": "outlet.resistence"}, Pipes={"E3": 0.2}, Wells={"B3": None}
    )
    with pytest.raises(wellmath.InputError) as caught:
        wellmath.load(field)
    assert sorted(problem.split(", ")[1].split(":")[0] for problem in caught.value.problems) == [
        "Pipes!E3",
        "Values!B13",
        "Values!B14",
        "Values!B15",
        "Wells!B3",
    ]


def test_choices_have_drop_downs_and_names_are_text(field):
    sheet = openpyxl.load_workbook(field)["Pipes"]
    (rule,) = sheet.data_validations.dataValidation
    assert "used cast iron" in rule.formula1 and "F20" in rule and sheet["A5"].number_format == "@"


def test_a_blank_survey_is_filled_in_and_solved(field, cli, tmp_path):
    assert cli("new", "energy-audit", tmp_path / "survey.xlsx", "--field", field)[0] == 0
    assert "inputs.readings: missing" in cli("solve", tmp_path / "survey.xlsx")[2]
    reading = {"B3": datetime.date(2026, 5, 12), "C3": 45, "D3": 9.5, "E3": "29,5"}
    edited(tmp_path / "survey.xlsx", Readings_at_the_wells=reading, Prices_of_repairs={"C2": 900})
    results = wellmath.load(tmp_path / "survey.xlsx").solve().results
    assert results.survey.wells["W1"].specific_capacity * HOUR == pytest.approx(45 / 20)
    assert (results.survey.date, results.measures[0].cost) == (datetime.date(2026, 5, 12), 900)
