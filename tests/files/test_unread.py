"""What a workbook shows or holds and we do not read gets a warning or a refusal, in XLSX, XLS and ODS alike.
Expected values are what the cell shows, in SI by the definitions of the units."""

import re
import struct
import tarfile
import zipfile

import openpyxl
import pytest

import wellmath
from tests.cases import HOUR, ROOT, changed, three_wells
from tests.files.edited_workbooks import CASES, EDITS, SAVED, write
from tests.files.test_tables import CLEAN, with_csv

FILES = ROOT / "tests" / "data" / "files"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    write(folder := tmp_path_factory.mktemp("written"))
    with tarfile.open(SAVED) as archive:
        assert {name.rpartition(".")[0] for name in archive.getnames()} == set(EDITS), "make workbooks"
        for entry in archive:
            (folder / entry.name).write_bytes(archive.extractfile(entry).read())
    return folder


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def kept(request, written):
    return lambda name: written / f"{name}.{request.param}"


@pytest.mark.parametrize("name", CASES)
def test_a_cell_is_read_as_shown_or_not_in_silence(name, kept):
    expected = CASES[name][1]
    if str(expected).startswith("!"):
        with pytest.raises(wellmath.InputError, match=re.escape(expected[1:])):
            wellmath.load(kept(name))
        return
    inputs = wellmath.load(kept(name)).inputs
    if isinstance(expected, str):
        (warning,) = inputs.warnings
        assert expected in warning
    else:
        assert (inputs.pipes[0].length, inputs.warnings) == (pytest.approx(expected), [])


def repacked(file, target, part, change):
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if part in name else old.read(name))
    return target


def test_a_formula_counts_only_with_its_result(kept, tmp_path):
    file = kept("formula")
    lacking = tmp_path / file.name
    if file.suffix == ".xlsx":  # as XlsxWriter leaves it
        repacked(file, lacking, "sheets/", lambda xml: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>0</v>", xml))
    else:
        assert wellmath.load(file).inputs.pipes[0].length == 700
        assert wellmath.load(kept("empty-formula")).inputs.warnings == []
    if file.suffix == ".xls":  # as xlwt leaves it
        lacking.write_bytes(file.read_bytes().replace(struct.pack("<d", 700), b"\3\0\0\0\0\0\xff\xff"))
    if file.suffix == ".ods":
        repacked(file, lacking, "content", lambda xml: re.sub(rb'(formula="[^"]*").*?</text:p>', rb"\1>", xml))
    with pytest.raises(wellmath.InputError, match=r"Pipes!D3.*no saved result"):
        wellmath.load(lacking)


@pytest.mark.parametrize(
    ("name", "words"),
    [("error-as-zero.ods", "#DIV/0!"), ("formula-no-result.ods", "no saved result"), ("unitfmt.xlsx", "1378 ft")],
)
def test_refused(name, words):
    with pytest.raises(wellmath.InputError, match=words):
        wellmath.load(FILES / name)


def test_the_visible_values_a_raised_power_and_a_sheet_that_nothing_names():
    visible = wellmath.load(FILES / "hidden-values.xlsx")
    assert visible.solve().results.total_flow * HOUR == pytest.approx(74.3, abs=0.05)
    assert wellmath.load(FILES / "superscript.xlsx").data["inputs"]["outlet"]["resistance"].startswith("1000 ")
    assert "'Draw-offs' is not read" in wellmath.load(FILES / "sheet-not-linked.xlsx").inputs.warnings[0]


def test_a_table_named_from_yaml(tmp_path):
    book = openpyxl.Workbook()
    for one in (book.active, book.create_sheet("New")):
        for line in CLEAN.splitlines():
            one.append([float(text) if text.isdigit() else text or None for text in line.split(",")])
    book.active = 1
    book["Sheet"].sheet_state, book["New"]["D2"].number_format = "hidden", '0" ft"'
    book.save(file := tmp_path / "pipes.xlsx")
    with pytest.raises(wellmath.InputError, match="600 ft"):
        changed(three_wells(), pipes=str(file))
    (warning,) = changed(three_wells(), pipes={"file": str(file), "sheet": "Sheet"}).inputs.warnings
    assert "'New' is not read" in warning


@pytest.mark.parametrize("words", ["n/a", "N/A", "n.a.", "no data", "н/д", "Нет данных", "NA"])
def test_no_data_is_empty_only_where_a_value_may_be_left_out(words, tmp_path):
    assert with_csv(CLEAN.replace("cast-iron,", f"cast-iron,{words}"), tmp_path).digest == three_wells().digest
    with pytest.raises(wellmath.InputError, match="length"):
        with_csv(CLEAN.replace("600", words), tmp_path)


def test_na_is_a_name_and_an_error_value_is_not(tmp_path):
    assert with_csv(CLEAN.replace("p1", "NA"), tmp_path).inputs.pipes[0].name == "NA"
    with pytest.raises(wellmath.InputError, match="holds the error #REF!"):
        with_csv(CLEAN.replace("p1", "#REF!"), tmp_path)
