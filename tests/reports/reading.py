"""The text of a report, whatever its format."""

import html
import re
from functools import cache

import docx
import openpyxl
from pypdfium2 import PdfDocument


@cache
def _pages(content):
    return [page.get_textpage().get_text_range() for page in PdfDocument(content)]


def pages_of(path):
    return _pages(path.read_bytes())


def text_of(path):
    if path.suffix == ".html":
        body = re.sub(r"(?s)<(style|annotation|details)\b.*?</\1>", "", path.read_text("utf-8"))
        return html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</(td|th|p|math)>", " ", body)))
    if path.suffix == ".pdf":
        return "\n".join(pages_of(path))
    if path.suffix == ".docx":
        return "\n".join("".join(part.xpath(".//w:t/text()")) for part in docx.Document(path).element.xpath("//w:p"))
    return "\n".join(
        str(cell) for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row if cell is not None
    )


def squeezed(words):
    """Without spaces and the hyphens of line ends, which a PDF's text does not keep faithfully."""
    return re.sub(r"[\s\xad\u2060]", "", words)
