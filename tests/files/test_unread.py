"""What a workbook shows or holds and we do not read gets a warning or a refusal, in XLSX, XLS and ODS alike.
Expected values are what the cell shows, in SI by the definitions of the units."""

import io
import re
import struct
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import wellmath
from tests.cases import HOUR, ROOT, changed, three_wells
from tests.files.test_tables import CLEAN, with_csv
from wellmath.files import forms, template
from wellmath.study import finding

FILES = ROOT / "tests" / "data" / "files"
UP, DOWN, STRUCK = InlineFont(vertAlign="superscript"), InlineFont(vertAlign="subscript"), InlineFont(strike=True)
LENGTH = "D3"


def rich(*parts):
    return CellRichText([part if isinstance(part, str) else TextBlock(*part) for part in parts])


def cell(value, place=LENGTH, sheet="Pipes", **style):
    def edit(book):
        book[sheet][place] = value
        for name, given in style.items():
            setattr(book[sheet][place], name, given)

    return edit


def shown(value, code):
    return cell(value, number_format=code)


def sheet(name, *rows):
    def edit(book):
        added = book.create_sheet(name)
        for row in rows:
            added.append(row)

    return edit


def second_values(state):
    def edit(book):
        book.copy_worksheet(book["Values"])
        book["Values"].sheet_state, book.active = state, len(book.sheetnames) - 1

    return edit


def row_above(book):
    book["Pipes"].insert_rows(1)
    book["Pipes"]["D1"], book["Pipes"]["E1"] = 300, 150


def hide(sheet, *lines):
    def edit(book):
        for line in lines:
            (book[sheet].row_dimensions if isinstance(line, int) else book[sheet].column_dimensions)[line].hidden = True

    return edit


# The edits; then the pipe's length in metres, or words of a warning, or words of a refusal after "!".
CASES = {
    "rounded": ([shown(1378.4, "0")], 1378.4),
    "grouped": ([shown(1378, "#,##0.00;[Red]\\-#,##0.00")], 1378),
    "accounting": ([shown(1378, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)')], 1378),
    "scientific": ([shown(1378, "0.00E+00")], 1378),
    "fraction": ([shown(1378.5, "# ?/4")], 1378.5),
    "same-unit": ([shown(1378, '0" м"')], 1378),
    "only-unit": ([shown(1000, '0" ft"'), cell(None, "D2")], 304.8),
    "other-unit": ([shown(1378, '0" ft"')], "!shows '1378 ft'"),
    "escaped-unit": ([shown(1378, "0\\ \\k\\m")], "!shows '1378 km'"),
    "conditional-unit": ([shown(1378, '[>1000]0" ft";0" m"')], "!shows '1378 ft'"),
    "words": ([shown(2, '0" тыс."')], "without the 'тыс.'"),
    "scaled": ([shown(1378, "0.0,")], "!shows something else"),
    "hidden": ([shown(1378, ";;;")], "!shows something else"),
    "replaced": ([shown(1378, '"500"')], "!shows something else"),
    "more-digits": ([shown(13, '0"00"')], "!shows something else"),
    "negated": ([shown(1378, '"-"0')], "!shows something else"),
    "power": ([cell(rich("1.5·10", (UP, "3")))], 1500),
    "footnote": ([cell(rich("150", (UP, "1")))], "!cannot read the unit"),
    "subscript": ([cell(rich("150", (DOWN, "2")))], "!Pipes!D3"),
    "raised-unit": ([cell(rich("m", (UP, "3"), "/h"), "B2", "Catalogue points (W1)")], "!wrong kind"),
    "cubic": ([cell(rich("m", (UP, "3"), "/h"), "A2", "Catalogue points (W1)"), cell(700)], 700),
    "struck": ([cell(700, font=Font(strike=True))], "struck through"),
    "struck-text": ([cell("700 m", font=Font(strike=True))], "struck through"),
    "part-struck": ([cell(rich((STRUCK, "1"), "200"))], "!part of '1200'"),
    "error": ([cell("#N/A")], "!holds the error"),
    "unlinked": ([sheet("Extra", ["node", "flow, m3/h"], ["K0", 30])], "'Extra' is not read"),
    "notes": ([sheet("Notes", ["Checked on site"], ["pi", 3.14]), cell(700)], 700),
    "two-values": ([second_values("visible")], "!'Values' and 'Values Copy'"),
    "hidden-values": ([second_values("hidden")], "not from the hidden 'Values'"),
    "hidden-row": ([hide("Pipes", 3)], "Pipes: hidden rows are read like any others: 3;"),
    "hidden-column": ([hide("Pipes", "D")], "Pipes: hidden columns are read like any others: D;"),
    "hidden-value": ([hide("Values", 3, 4)], "Values: hidden rows are read like any others: 3, 4;"),
    "hidden-and-empty": ([hide("Pipes", 9, 40, "Z"), hide("More keys", 3), cell(700)], 700),
    "beside-values": ([cell(210, "F14", "Values")], "Values!F14: '210' is outside"),
    "in-explanation": ([cell("210 m", "D14", "Values")], "Values!D14: '210 m' is outside"),
    "more-keys": ([cell(0.9, "F5", "More keys")], "More keys!F5"),
    "more-keys-unit": ([cell("20 m", "C5", "More keys")], "More keys!C5"),
    "above": ([row_above], "above the headings"),
    "beside-table": ([cell(5, "K3")], "!has no heading"),
    "no-data": ([cell("н/д", "B15", "Values"), cell("n/a", "F3", "Wells"), cell(700)], 700),
    "no-length": ([cell("n/a")], "!length: missing"),
}


def new_book():
    return openpyxl.load_workbook(io.BytesIO(forms.workbook(template.starting_data(finding.named("well-field"), "en"))))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder, content = tmp_path_factory.mktemp("written"), io.BytesIO()
    book = new_book()
    book["More keys"].delete_rows(12, 1000)  # they would be most of the time of a conversion
    book.save(content)
    extra = {"formula": [cell("=350*2")], "empty-formula": [cell('=IF(1>0,"",1)', "F3", "Wells")]}
    for name, edits in ({name: edits for name, (edits, _) in CASES.items()} | extra).items():
        book = openpyxl.load_workbook(content)
        for edit in edits:
            edit(book)
        book.save(folder / f"{name}.xlsx")
    return folder


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def kept(request, written, libreoffice):
    if request.param != "xlsx":
        libreoffice(sorted(written.glob("*.xlsx")), request.param, written)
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
