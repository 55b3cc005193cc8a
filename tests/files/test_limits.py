"""Small files that would expand beyond the limits in docs/files.md are refused with that limit as the cause."""

import re
import zipfile

import pytest

import wellmath
from tests.cases import THREE_WELLS, changed, three_wells
from tests.files.edited_workbooks import new_book
from tests.files.test_tables import CLEAN
from tests.files.test_unread import FILES, repacked
from wellmath.files import case
from wellmath.schema import spelling


def cause(file, **inputs):
    with pytest.raises(wellmath.InputError) as caught:
        changed(three_wells(), **inputs) if inputs else wellmath.load(file)
    assert len(caught.value.problems) <= case.MAX_PROBLEMS + 1 and max(map(len, caught.value.problems)) < 1000
    return str(caught.value)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    new_book().save(file := tmp_path_factory.mktemp("plain") / "plain.xlsx")
    return file


def text(place, words):
    return f'<c r="{place}" t="inlineStr"><is><t>{words}</t></is></c>'


def rows(count, cells):
    return "".join(f'<row r="{row}">{cells(row)}</row>' for row in range(20, 20 + count)) + "</sheetData>"


VALUES, PIPES = "sheet1.xml", "sheet5.xml"
MERGE = '<mergeCell ref="A20:GR99999"/>'
CORNERS = f'<row r="20">{text("A20", "x")}</row><row r="99999">{text("GR99999", "x")}</row></sheetData>'
XLSX = {
    "merge": (PIPES, lambda: f"{CORNERS}<mergeCells>{MERGE}</mergeCells>", "500000 cells"),
    "merges": (
        PIPES,
        lambda: f"{CORNERS}<mergeCells>{MERGE.replace('99999', '99') * 9000}</mergeCells>",
        "500000 cells",
    ),
    "far row": (PIPES, lambda: f'<row r="2000000000">{text("A2000000000", "x")}</row></sheetData>', "100000 rows"),
    "far column": (PIPES, lambda: rows(3000, lambda row: text(f"GR{row}", "x")), "500000 cells"),
    "elements": (PIPES, lambda: "<a/>" * 2_000_000 + "</sheetData>", "XML elements"),
    "keys": (VALUES, lambda: rows(1100, lambda row: text(f"E{row}", f"k{row}")), "1000 keys"),
    "numeral": (PIPES, lambda: rows(1, lambda row: text(f"D{row}", "1" * 10**6)), "longer than"),
}


@pytest.mark.parametrize("name", XLSX)
def test_xlsx(name, plain, tmp_path):
    part, ending, words = XLSX[name]
    file = repacked(plain, tmp_path / "a.xlsx", part, lambda xml: xml.replace(b"</sheetData>", ending().encode()))
    assert words in cause(file)


def test_many_sheets_and_an_entity(plain, tmp_path):
    def more(xml):
        return re.sub(rb"<sheet [^>]*>", lambda one: one[0] * 20_001, xml, count=1)

    assert "20000 sheets" in cause(repacked(plain, tmp_path / "a.xlsx", "xl/workbook.xml", more))
    entity = repacked(plain, tmp_path / "b.xlsx", VALUES, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml)
    assert "EntitiesForbidden" in cause(entity)


def test_one_shared_string_in_many_cells(tmp_path):
    def many(xml):
        xml = xml.replace(b"<t>", b"<t>" + b"x" * 30_000, 1) if b"<sst" in xml else xml
        xml = re.sub(rb"(<t [^>]*>)", rb"\1" + b"x" * 30_000, xml, count=1) if b"<sst" in xml else xml
        return xml.replace(b"</sheetData>", rows(1000, lambda row: '<c t="s"><v>0</v></c>').encode())

    assert "20000000 characters" in cause(repacked(FILES / "kept.xlsx", tmp_path / "a.xlsx", "xl/", many))


def ods(file, row="", cell="", inside="<x:p>1</x:p>"):
    spaces = {"o": "office", "t": "table", "x": "text"}
    names = " ".join(f'xmlns:{one}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for one, name in spaces.items())
    last = '<t:table-row t:number-rows-repeated="90000"/><t:table-row><t:table-cell t:number-columns-repeated="99"/>'
    table = f"<t:table-row {row}><t:table-cell {cell}>{inside}</t:table-cell></t:table-row>"
    if "spanned" in cell:
        table += f"{last}<t:table-cell><x:p>1</x:p></t:table-cell></t:table-row>"
    body = f'<o:body><o:spreadsheet><t:table t:name="Big">{table}</t:table></o:spreadsheet></o:body>'
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f"<o:document-content {names}>{body}</o:document-content>")
    return file


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"row": 't:number-rows-repeated="100000"', "cell": 't:number-columns-repeated="200"'}, "500000 cells"),
        ({"row": f't:number-rows-repeated="{10**30}"'}, "100000 rows"),
        ({"cell": 't:number-rows-spanned="99999" t:number-columns-spanned="200"'}, "500000 cells"),
        ({"row": 't:number-rows-repeated="1000"', "inside": f"<x:p>{'1' * 30_000}</x:p>"}, "20000000 characters"),
        ({"inside": "<a/>" * 1_500_000}, "XML elements"),
    ],
    ids=["repeat", "far", "merge", "characters", "elements"],
)
def test_ods(parts, words, tmp_path):
    assert words in cause(ods(tmp_path / "a.ods", **parts))


def test_a_merge_in_xls(plain, libreoffice, tmp_path):
    ending = f"{CORNERS}<mergeCells>{MERGE}</mergeCells>".replace("99999", "9999").encode()
    libreoffice(
        [repacked(plain, tmp_path / "a.xlsx", PIPES, lambda xml: xml.replace(b"</sheetData>", ending))], "xls", tmp_path
    )
    assert "500000 cells" in cause(tmp_path / "a.xls")


CSV = {
    "cells": (lambda: CLEAN + ("1," * 199 + "\n") * 3000, "500000 cells"),
    "columns": (lambda: CLEAN + "," * 10**6, "200 columns"),
    "items": (lambda: CLEAN + "p,a,b,1,100,,120\n" * 23_000, "20000 items"),
    "numeral": (lambda: CLEAN + f"p,a,b,{'1' * 30_000} a b,100,,120\n", "longer than"),
    "heading": (lambda: CLEAN.replace("material", "([" * 15_000), "unknown column"),
}


@pytest.mark.parametrize("name", CSV)
def test_csv(name, tmp_path):
    (tmp_path / "a.csv").write_text(CSV[name][0]())
    assert CSV[name][1] in cause(None, pipes=str(tmp_path / "a.csv"))


YAML = {
    "keys": (lambda: "".join(f"  k{at}: 1\n" for at in range(1001)), "1000 keys in one block"),
    "items": (lambda: f"  warnings: [{'a,' * 100_001}]\n", "100000 items in one list"),
    "aliases": (lambda: f"  warnings: [&a {'x' * 2000}{', *a' * 10_001}]\n", "20000000 characters"),
    "numeral": (lambda: f"  samples: {'1' * 5000}/2 in\n", "longer than"),
}


@pytest.mark.parametrize("name", YAML)
def test_yaml(name, tmp_path):
    (tmp_path / "a.yaml").write_text(THREE_WELLS.read_text("utf-8") + YAML[name][0](), "utf-8")
    assert YAML[name][1] in cause(tmp_path / "a.yaml")


def test_thousands_of_slips_get_a_few_hints_and_a_count():
    said = cause(None, pipes=[{"name": "p", "from": "a", "to": "b", f"lenght{at}": "1 m"} for at in range(3000)])
    assert said.count("did you mean") == spelling.MAX_SEARCHES and said.endswith("and 2800 more")
