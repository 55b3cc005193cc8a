"""Bytes to text, in the encodings that Windows editors and spreadsheets save."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from wellmath.errors import InputError
from wellmath.language import spellings, tr

LARGEST_FILE = 10 * 2**20

_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"))
_MARKS_16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_GARBLED = re.compile(spellings("words")["garbled"])


def read_bytes(path: Path) -> bytes:
    """Return a file's contents, or raise InputError if it cannot be read or is too large."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(tr("{path}: is not a file", path=path))
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            tr("{path}: cannot be read: {strerror}", path=path, strerror=getattr(error, "strerror", error))
        ) from None
    if len(content) > LARGEST_FILE:
        raise InputError(tr("{path}: is larger than the limit of {limit} MB", path=path, limit=LARGEST_FILE // 2**20))
    return content


def _marked_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark, or the zero bytes of UTF-16, show, if any."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content.startswith(_MARKS_16):
        return "utf-16"
    if b"\0\n" in content or b"\n\0" in content:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    return None


def _western(content: bytes) -> str | None:
    """The word that shows these bytes to be Windows-1252 and not 1251. A Russian word is made of high bytes alone."""
    words = re.findall(rb"[A-Za-z\x8a\x8c\x8e\x9a\x9c\x9e\x9f\xa8\xb8\xc0-\xff]+", content)
    if any(re.search(rb"[\xc0-\xff]{3}|^[\xc0-\xff]{2}$", word) for word in words):
        return None
    latin = (word for word in words if 0 < sum(byte > 127 for byte in word) < len(word) / 2)
    signs = re.findall(rb"(?:m|ft)[\xb2\xb3]|[\xd8\xf8] ?\d+|\d ?\xd7 ?\d|\x80", content)
    # Polish and Czech letters come out as signs inside a word.
    if re.search(
        rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z\xc0-\xff][\xa3\xa5\xaf\xb9\xbe\xbf]|[\xa3\xa5\xb3][a-z\xc0-\xff]", content
    ):
        return None
    return next((word.decode("cp1252") for word in (*latin, *signs)), None)


def read_text(path: Path, note: Callable[[str, str], None] = lambda place, words: None) -> str:
    """Return a file's text, as `decoded` gives it."""
    return decoded(read_bytes(path), path, note)


def decoded(content: bytes, path: Path, note: Callable[[str, str], None] = lambda place, words: None) -> str:
    """Return a file's bytes as text with plain line ends, or raise InputError if the encoding is unclear.

    Unmarked bytes are tried as UTF-8 and then as Windows-1251. If they look like Windows-1252 instead, they are read
    so, and `note` is called with the file's name and a warning.
    """
    marked = _marked_encoding(content)
    encodings = [marked] if marked else ["utf-8", "cp1251"]
    for encoding in encodings:
        word = _western(content) if encoding == "cp1251" and b"\0" not in content else None
        if word:
            encoding = "cp1252"
            note(
                str(path),
                tr("read as Windows-1252, which gives '{word}'; if that is wrong, save it as UTF-8", word=word),
            )
        try:
            text = content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
        except UnicodeDecodeError:
            continue
        garbled = _GARBLED.search(text) if encoding == "cp1251" else None
        if garbled:
            line = text.count("\n", 0, garbled.start()) + 1
            raise InputError(
                tr(
                    "{path}:{line}: the encoding is unclear ('{garbled}' in Windows-1251); save the file as UTF-8",
                    path=path,
                    line=line,
                    garbled=garbled[0],
                )
            )
        if "\0" not in text:
            return text
    raise InputError(tr("{path}: is not text in UTF-8, UTF-16 or Windows-1251; save it as UTF-8", path=path))
