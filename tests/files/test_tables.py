"""Lists given as CSV or XLSX must give what the same values give in YAML."""

import datetime
import zipfile

import openpyxl
import pytest

import wellmath
from tests.cases import DESIGNS, NAMES, changed, saved, three_wells
from wellmath.files.case import envelope
from wellmath.language import spellings
from wellmath.schema.model import Model
from wellmath.study import finding

CLEAN = """name,from,to,length [m],diameter [mm],material,hazen_williams
p1,n1,plant,600,150,cast-iron,
p2,n1,n2,300,150,plastic,
p3,n2,n3,250,150,,120
p4,n3,plant,200,200,new-steel,
"""
RUSSIAN = """Таблица 3. Участки водовода;;;;;;;

№;УЧАСТОК;Начало;Конец;L, км;Диаметр (мм);Материал;C;Примечание
1;p1;n1;plant;0,6;150,0;ЧУГУН;;старый
;;;;;;;
2; p2 ;n1;n2;3e-1;150;полиэтилен;;
3;p3;n2;n3;250 м;150;;120;"в футляре; см. план"
4;p4;n3;plant;200 000 мм;200;новая сталь;;

"""


def with_table(folder, key="pipes", reference="мои таблицы/трубы 1.csv"):
    data = three_wells().data
    return wellmath.load(saved(data | {"inputs": data["inputs"] | {key: reference}}, folder / "field.yaml"))


def with_csv(content, folder, key="pipes", encoding="utf-8"):
    (folder / "мои таблицы").mkdir(exist_ok=True)
    (folder / "мои таблицы" / "трубы 1.csv").write_bytes(content.encode(encoding))
    return with_table(folder, key, "мои таблицы\\трубы 1.csv")


def with_workbook(folder, edit=lambda sheet: None, reference="pipes.xlsx"):
    book = openpyxl.Workbook()
    book.active.append(["Pipes"])
    for line in CLEAN.splitlines():
        book.active.append([float(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
    edit(book.active)
    book.save(folder / "pipes.xlsx")
    return with_table(folder, reference=reference)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize(
    "content",
    [CLEAN, CLEAN.replace(",", "\t"), "sep=;\n" + CLEAN.replace(",", ";").replace("\n", "\r\n"), RUSSIAN],
    ids=["clean", "tabs", "semicolons", "russian"],
)
def test_csv_as_people_save_it(content, encoding, tmp_path):
    assert with_csv(content, tmp_path, encoding=encoding).digest == three_wells().digest


def test_a_second_pump_is_a_row_with_only_pump_columns_and_points_may_be_a_file(tmp_path):
    wells = """Скважина;Узел;Отметка устья, м;Hст, м;q, м²/ч;\
Линия: L, м;Линия: D, мм;Линия: материал;pump.curve.points;pump.riser.L, м;pump.riser.D, мм;pump.riser.material
010;n1;212;7;2,18;30;150;чугун;насос.csv;38;110;ПЭ
;;;;;;;;насос.csv;35;83;сталь
no;n2;214;10;3;100;114;чугун;насос.csv;35;83;сталь
"""
    (tmp_path / "мои таблицы").mkdir()
    (tmp_path / "мои таблицы" / "насос.csv").write_text('"Q, м³/ч","H, м"\n0,70\n30,"64,5"\n60,40\n', "utf-8")
    first, second = with_csv(wells, tmp_path, "wells").inputs.wells
    assert (first.name, second.name, len(first.pumps), first.pumps[1].riser.length) == ("010", "no", 2, 35)
    assert (first.specific_capacity * 3600, second.pumps[0].curve.points[1].head) == pytest.approx((2.18, 64.5))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace("600", '"1,200"'), r"трубы 1.csv:2, column 4: inputs.pipes\[0\].length: '1,200' could be 1200"),
        (RUSSIAN.replace("0,6", "1.200"), "'1.200' could be 1200"),
        (CLEAN.replace("250,150,,120", "250,5,150,,120"), "csv:4, column 8: '120' has no heading"),
        (CLEAN.replace("length [m]", "length"), "needs a unit"),
        (CLEAN.replace("length [m]", "lenght [m]"), "unknown column 'lenght .m.'; did you mean 'length'"),
        (CLEAN.replace("hazen_williams", "L [km]"), "duplicate column"),
        (CLEAN.replace("p2", "p1"), "csv:3, column 1: .*'p1' is given twice"),
        (CLEAN.replace("[mm]", "[m]"), r"(?s)(outside the plausible range.*){4}"),
        (CLEAN.replace("p2,n1", "p2,"), r"csv:3: inputs.pipes\[1\].from: missing"),
        (CLEAN.replace("p2,", '"p2,'), "csv:3"),
        (CLEAN.splitlines()[0], "has headings but no rows"),
        ("1,2,3\n", "no row of headings"),
    ],
    ids=lambda value: value[:25],
)
def test_csv_refusals(content, words, tmp_path):
    with pytest.raises(wellmath.InputError, match=words):
        with_csv(content, tmp_path)


def test_a_missing_table_is_one_error_at_the_line_that_names_it(tmp_path):
    with pytest.raises(
        wellmath.InputError, match=r"field.yaml:1: inputs.pipes: .*трубы 1.csv: cannot be read"
    ) as caught:
        with_table(tmp_path)
    assert len(caught.value.problems) == 1


def test_xlsx(tmp_path):
    assert with_workbook(tmp_path).digest == three_wells().digest


def test_xlsx_numbers_are_read_as_they_show(tmp_path):
    def edit(sheet):
        sheet["A3"], sheet["A3"].number_format, sheet["D3"], sheet["D4"] = 10, "000", 1.234, "300,5"

    expected = changed(three_wells(), pipes__0__name="010", pipes__0__length="1.234 m", pipes__1__length="300.5 m")
    assert with_workbook(tmp_path, edit).digest == expected.digest


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (datetime.date(2026, 2, 1), "turned this into a date"),
        ("=1+1", "formula with no saved result"),
        ("#DIV/0!", "holds the error"),
    ],
)
def test_xlsx_cells_that_have_lost_their_value(value, words, tmp_path):
    with pytest.raises(wellmath.InputError, match=f"pipes.xlsx, Sheet!A4: .*{words}"):
        with_workbook(tmp_path, lambda sheet: sheet.__setitem__("A4", value))


def test_the_sheet_with_the_right_headings_is_found_and_two_such_need_one_named(tmp_path):
    def add_notes(sheet):
        sheet.parent.create_sheet("Notes", 0).append(["name", "of the surveyor"])

    def add_twin(sheet):
        sheet.parent.copy_worksheet(sheet)["D3"] = 1

    assert with_workbook(tmp_path, add_notes).digest == three_wells().digest
    with pytest.raises(wellmath.InputError, match="needs a sheet named"):
        with_workbook(tmp_path, add_twin)
    assert with_workbook(tmp_path, add_twin, {"file": "pipes.xlsx", "sheet": "sheet"}).digest == three_wells().digest


def test_units_in_a_row_of_their_own(tmp_path):
    content = CLEAN.replace(" [m]", "").replace(" [mm]", "").replace("p1,", ",,,м,мм,,\np1,")
    assert with_csv(content, tmp_path).digest == three_wells().digest


def test_a_table_set_over_another_is_the_one_named_in_errors(tmp_path):
    (tmp_path / "other.csv").write_text("name,from,to\np1,K1,K0\n", "utf-8")
    with pytest.raises(wellmath.InputError, match=r"^\S*other.csv:2: inputs.pipes\[0\].length: missing"):
        wellmath.load(DESIGNS / "well-field.yaml", {"inputs.pipes": str(tmp_path / "other.csv")})


def test_a_damaged_or_swollen_workbook(tmp_path):
    (tmp_path / "a.xlsx").write_text(CLEAN, "utf-8")
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", bytes(101 * 2**20))
    for name, words in (("a.xlsx", "not a readable XLSX"), ("b.xlsx", "unpacks to more than")):
        with pytest.raises(wellmath.InputError, match=words):
            with_table(tmp_path, reference=name)


def test_every_listed_heading_still_belongs_to_a_key():
    """A key that moves to another block would silently lose its other headings."""

    def blocks(block):
        return [block, *(inner for child in block.__subclasses__() for inner in blocks(child))]

    for study in NAMES:
        envelope(finding.named(study))
    declared = {
        f"{block.__name__}.{name}"
        for block in blocks(Model)
        for name in vars(block).get("__annotations__", {})
        if block.__module__.count(".") > 1
    }
    assert spellings("columns").keys() - declared == set()
