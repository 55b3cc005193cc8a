"""Our English wording in Russian, from the gettext catalogue in locale/, which is read as it is."""

import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

LOCALE = Path(__file__).parent / "locale"
# The language of errors and progress. A report has its own.
SPOKEN = ContextVar("language", default="en")


class Message(str):
    """English wording that needs more than itself to be looked up."""

    context: str | None = None
    many: str | None = None


def phrase(words: str) -> str:
    """Mark wording for the translation catalogue, where it is not written directly inside a `Text` or `tr`.

    Parameters
    ----------
    words : str
        The English wording.

    Returns
    -------
    str
        The same wording.
    """
    return words


def sense(context: str, words: str) -> str:
    """Mark wording whose translation depends on its context.

    Parameters
    ----------
    context : str
        What tells this use of the wording from the others in the catalogue.
    words : str
        The English wording.

    Returns
    -------
    str
        The same wording, which remembers its context.
    """
    message = Message(words)
    message.context = context
    return message


def plural(singular: str, many: str) -> str:
    """Mark wording that depends on the value of its slot {count}."""
    message = Message(singular)
    message.many = many
    return message


@cache
def _russian() -> tuple[dict[tuple[str | None, str], Any], Callable[[int], int]]:
    """Return the translations by context and English wording, and the function that picks a count's plural form."""
    from gettext import c2py

    from babel.messages.pofile import read_po

    with (LOCALE / "ru.po").open("rb") as file:
        catalogue = read_po(file)
    translations = {}
    for message in catalogue:
        if message.id:
            english = message.id[0] if message.pluralizable else message.id
            translations[message.context, english] = message.string
    return translations, c2py(catalogue.plural_expr)  # type: ignore[return-value]


def translated(words: str, language: str, count: Any = None) -> str:
    """Return the wording in a language, in the form that suits `count`. What the catalogue lacks stays in English.

    >>> translated(plural("{count} point", "{count} points"), "en", 2)
    '{count} points'
    """
    if language == "ru":
        translations, plural_form = _russian()
        russian = translations.get((getattr(words, "context", None), words))
        if isinstance(russian, list | tuple):
            if count is None:
                russian = russian[0]
            elif count == int(count):
                russian = russian[plural_form(int(count))]
            else:  # a fraction takes the form that two does
                russian = russian[plural_form(2)]
        if russian:
            return str(russian)
    if count == 1:
        return str(words)
    return str(getattr(words, "many", None) or words)


def paragraphs(markdown: str, language: str) -> str:
    """Translate Markdown paragraph by paragraph."""
    return "\n\n".join(translated(part, language) for part in markdown.split("\n\n"))


def filled(template: str, values: dict[str, Any], show: Callable[[Any], str] = str) -> str:
    """Return the template with each {slot} replaced by its value. A slot that has no value stays as it is."""
    return re.sub(r"\{(\w+)\}", lambda slot: show(values[slot[1]]) if slot[1] in values else slot[0], template)


def tr(words: str, /, **values: Any) -> str:
    """Translate a message at once into the language of the running command or case, as for an error.

    Parameters
    ----------
    words : str
        The English wording, with slots such as `{name}`. Wording that the catalogue lacks stays in English.
    **values
        The value of each slot.

    Returns
    -------
    str
        The finished message.
    """
    return filled(translated(words, SPOKEN.get(), values.get("count")), values)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Make `tr` use this language inside a `with` block."""
    token = SPOKEN.set(language)
    try:
        yield
    finally:
        SPOKEN.reset(token)


def caseless(typed: str) -> str:
    """Return text in lower case for comparison, with the Russian letter yo as ye, which is how most people type it."""
    return typed.lower().replace("\N{CYRILLIC SMALL LETTER IO}", "\N{CYRILLIC SMALL LETTER IE}")


@cache
def spellings(kind: str) -> dict[str, Any]:
    """Return a section of locale/spellings.toml, which lists what people may type beside the catalogue's labels."""
    return dict(_spellings()[kind])


@cache
def _spellings() -> dict[str, Any]:
    return tomllib.loads((LOCALE / "spellings.toml").read_text(encoding="utf-8"))
