"""Bytes to text, in the encodings that Windows editors and spreadsheets save."""

import codecs
import re
from pathlib import Path

from wellmath.errors import InputError

LARGEST_FILE = 10 * 2**20

_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"))
_MARKS_16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
# What other code pages look like when read as Windows-1251: letters that Russian lacks, a Latin word with a
# Cyrillic letter inside it, or a word with the case inverted.
_GARBLED = re.compile(r"[ЂЃѓЉЊЌЋЏђљњќћџЈЅѕ‡†‰¤¦¬®©ҐЄЇ]|[A-Za-z]{2}[а-яё]|[а-яё][a-z]{2}|\b[а-я][А-Я]{3}")


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: is not a file")
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"{path}: is larger than the limit of {LARGEST_FILE // 2**20} MB")
    return content


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content.startswith(_MARKS_16):
        return "utf-16"
    if b"\0\n" in content or b"\n\0" in content:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    return None


def read_text(path: Path) -> str:
    content = read_bytes(path)
    marked = _marked_encoding(content)
    for encoding in [marked] if marked else ["utf-8", "cp1251"]:
        try:
            text = content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
        except UnicodeDecodeError:
            continue
        if encoding == "cp1251" and (garbled := _GARBLED.search(text)):
            line = text.count("\n", 0, garbled.start()) + 1
            raise InputError(
                f"{path}:{line}: the encoding is unclear ('{garbled[0]}' in Windows-1251); save the file as UTF-8"
            )
        if "\0" not in text:
            return text
    raise InputError(f"{path}: is not text in UTF-8, UTF-16 or Windows-1251; save it as UTF-8")
