"""A new workbook, edited in ways that a reader could miss.

Run as a module after a change to the edits, it has LibreOffice save each as XLS and ODS into SAVED. The tests read
those from there, and so need no LibreOffice.
"""

import io
import tarfile
import tempfile
from pathlib import Path

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.cases import ROOT
from tests.files.office import save_as
from wellmath.files import forms, template
from wellmath.study import finding

SAVED = ROOT / "tests" / "data" / "files" / "edited-workbooks.tar.xz"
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
EDITS = {name: edits for name, (edits, _) in CASES.items()}
EDITS |= {"formula": [cell("=350*2")], "empty-formula": [cell('=IF(1>0,"",1)', "F3", "Wells")]}


def new_book():
    return openpyxl.load_workbook(io.BytesIO(forms.workbook(template.starting_data(finding.named("well-field"), "en"))))


def write(folder):
    book, content = new_book(), io.BytesIO()
    book["More keys"].delete_rows(12, 1000)  # they would be most of each file
    book.save(content)
    for name, edits in EDITS.items():
        book = openpyxl.load_workbook(content)
        for edit in edits:
            edit(book)
        book.save(folder / f"{name}.xlsx")


def keep():
    with tempfile.TemporaryDirectory() as name, tarfile.open(SAVED, "w:xz") as archive:
        write(folder := Path(name))
        for suffix in ("xls", "ods"):
            save_as(sorted(folder.glob("*.xlsx")), suffix, folder, folder / "profile")
            for file in sorted(folder.glob(f"*.{suffix}")):
                entry = tarfile.TarInfo(file.name)  # with no owner and no date
                entry.size = file.stat().st_size
                archive.addfile(entry, io.BytesIO(file.read_bytes()))


if __name__ == "__main__":
    keep()
