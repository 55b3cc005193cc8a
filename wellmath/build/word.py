"""The look of a DOCX report: A4, running title, page numbers and ruled tables."""

import io
from typing import Any

import docx
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from wellmath.text import Text

FONT = "Times New Roman"
_SIZES = {
    "Normal": 11,
    "Title": 17,
    "Heading 1": 13,
    "Heading 2": 11,
    "Compact": 9,
    "Note": 9,
    "Legend": 10,
    "Table Caption": 9.5,
    "Image Caption": 9.5,
}
# Word rejects properties that are out of the schema's order.
_AFTER_BORDERS = ("w:shd", "w:tabs", "w:spacing", "w:ind", "w:jc", "w:rPr")
_AFTER_TABLE_BORDERS = ("w:shd", "w:tblLayout", "w:tblCellMar", "w:tblLook", "w:tblCaption")


def _borders(tag: str, sides: str, size: int, colour: str, space: int = 0) -> Any:
    edges = "".join(
        f'<w:{side} w:val="single" w:sz="{size}" w:space="{space}" w:color="{colour}"/>' for side in sides.split()
    )
    return parse_xml(f"<w:{tag} {nsdecls('w')}>{edges}</w:{tag}>")


def _styles(document: Any) -> None:
    styles = {style.name: style for style in document.styles}
    for fonts in document.styles.element.iter(qn("w:rFonts")):
        if fonts.get(qn("w:asciiTheme")):
            fonts.attrib.clear()
            fonts.attrib.update({qn(f"w:{script}"): FONT for script in ("ascii", "hAnsi", "cs", "eastAsia")})
    for name in _SIZES.keys() & styles.keys():
        font = styles[name].font
        font.size = Pt(_SIZES[name])
        font.italic = False
        font.color.rgb = RGBColor(0, 0, 0)
        font.bold = True if name.startswith(("Title", "Heading")) else None
    styles["Title"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.LEFT
    styles["Table Caption"].paragraph_format.space_before = Pt(10)
    styles["Body Text"].paragraph_format.space_before = styles["Body Text"].paragraph_format.space_after = Pt(4)
    if "Failed" in styles:
        styles["Failed"].font.color.rgb = RGBColor(0xB3, 0x26, 0x1E)
    for name, sides, colour in (("Failure", "top left bottom right", "B3261E"), ("Warning", "left", "B5651D")):
        if name in styles:
            styles[name].element.get_or_add_pPr().insert_element_before(
                _borders("pBdr", sides, 16, colour, 4), *_AFTER_BORDERS
            )


def _page(document: Any, language: str) -> None:
    section = document.sections[0]
    section.page_width = Mm(210)
    section.page_height = Mm(297)
    section.left_margin = Mm(24)
    section.right_margin = Mm(18)
    section.top_margin = Mm(23)
    section.bottom_margin = Mm(20)
    section.header_distance = section.footer_distance = Mm(11)
    section.gutter = 0
    section.different_first_page_header_footer = True
    section.header.paragraphs[0].add_run(document.paragraphs[0].text[:110]).font.size = Pt(8.5)
    for footer in (section.footer, section.first_page_footer):
        line = footer.paragraphs[0]
        line.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        line.add_run(Text("Page").render(language) + " ")
        line._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))


def _tables(document: Any) -> None:
    for table in document.tables:
        headed = bool(table._tbl.xpath("./w:tr/w:trPr/w:tblHeader"))
        rules = (
            ("top bottom insideH", 4, "999999") if headed else ("top left bottom right insideH insideV", 4, "000000")
        )
        table._tbl.tblPr.insert_element_before(_borders("tblBorders", *rules), *_AFTER_TABLE_BORDERS)
        for row in table._tbl.tr_lst:
            row.get_or_add_trPr().insert(0, parse_xml(f"<w:cantSplit {nsdecls('w')}/>"))
        for cell in table.rows[0].cells if headed else ():
            cell.paragraphs[0].paragraph_format.keep_with_next = True
            for run in cell.paragraphs[0].runs:
                run.bold = True


def _numbers_at_the_margin(document: Any) -> None:
    """Word has no number for a displayed equation, so the two stand in a table without rules."""
    for number in document.element.body.xpath("./w:p[w:r/w:rPr/w:rStyle[@w:val='EquationNumber']]"):
        equation = number.getprevious()
        table = document.add_table(1, 2)
        number.addnext(table._tbl)
        table.autofit = False
        for column, paragraph, width in zip(table.columns, (equation, number), (150, 18), strict=True):
            (cell,) = column.cells
            cell._tc.replace(cell.paragraphs[0]._p, paragraph)
            column.width = cell.width = Mm(width)
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
        cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT


def restyled(content: bytes, language: str) -> bytes:
    """Return a DOCX file from pandoc with the report's fonts, page layout, table rules and equation numbers."""
    document = docx.Document(io.BytesIO(content))
    _styles(document)
    _page(document, language)
    _tables(document)
    for words in document.element.body.xpath("./w:p[w:pPr/w:pStyle[@w:val='Equation']][not(m:oMathPara)]"):
        words.pPr.keepNext_val = True
    _numbers_at_the_margin(document)
    for justification in document.element.iter(qn("m:jc")):
        justification.set(qn("m:val"), "left")
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()
