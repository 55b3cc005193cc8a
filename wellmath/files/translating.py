"""A shipped notebook in another language, from the catalogue."""

import ast
import copy
import json
import re
import textwrap
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from wellmath.language import paragraphs, sense, translated

# A notebook's metadata has this key if its prose is in the catalogue. A user's own prose is never looked up.
MARK = "wellmath"
WORDED = ("Text", "entry", "column", "quantity", "titled", "where", "solved_for", "rearranged", "Equation", "total")
COMMENT = r"(?m)(?:^|(?<=  ))# (.+)$"


def prose(notebook: Any, language: str) -> Any:
    """A copy with its text cells translated."""
    if language == "en" or MARK not in notebook["metadata"]:
        return notebook
    notebook = copy.copy(notebook)
    notebook["cells"] = [copy.copy(cell) for cell in notebook["cells"]]
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = paragraphs("".join(cell["source"]), language)
    return notebook


def _wordings(call: ast.Call) -> Iterator[tuple[ast.expr, str]]:
    """Each argument of a call that is our wording, with the key under which the catalogue has it."""
    function = getattr(call.func, "id", getattr(call.func, "attr", ""))
    if function not in WORDED:
        return
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    for node in [*call.args, keywords.get("why")]:
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node, node.value
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "sense":
            yield node, sense(*map(ast.literal_eval, node.args))
    # A symbol's notation is looked up by its English meaning, which the translated call no longer has.
    if function == "quantity" and len(call.args) > 2:
        meaning, tex = call.args[2], keywords.get("tex")
        if isinstance(meaning, ast.Constant) and isinstance(tex, ast.Constant):
            yield tex, sense(f"symbol for {meaning.value!s}", str(tex.value))


def _literal(words: str, indent: int) -> str:
    """A string as Python source, on several lines if it is long."""
    parts = textwrap.wrap(words, 90, drop_whitespace=False, break_on_hyphens=False, replace_whitespace=False)
    return ("\n" + " " * min(indent, 16)).join(json.dumps(part, ensure_ascii=False) for part in parts)


def code(source: str, language: str) -> str:
    """Python source with its comments and its wording translated, and with that language as its default."""
    edited = source.encode()  # the parser counts columns in bytes
    line_starts = [0, *accumulate(map(len, edited.splitlines(keepends=True)))]
    edits = []
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call):
            continue
        for node, words in _wordings(call):
            translation = translated(words, language)
            if translation != words:
                start = line_starts[node.lineno - 1] + node.col_offset
                end = line_starts[(node.end_lineno or node.lineno) - 1] + (node.end_col_offset or 0)
                edits.append((start, end, _literal(translation, node.col_offset)))
    for start, end, literal in sorted(edits, reverse=True):
        edited = edited[:start] + literal.encode() + edited[end:]
    source = re.sub(r'(language(?:: str)? = )"en"', rf'\1"{language}"', edited.decode())
    return re.sub(COMMENT, lambda comment: "# " + translated(comment[1], language), source)


def notebook(content: bytes, language: str) -> bytes:
    """Return a notebook with its prose, comments and wording translated, set to report in that language."""
    if language == "en":
        return content
    whole = prose(json.loads(content), language)
    for cell in whole["cells"]:
        source = "".join(cell["source"])
        cell["source"] = (code(source, language) if cell["cell_type"] == "code" else source).splitlines(keepends=True)
    return (json.dumps(whole, ensure_ascii=False, indent=1) + "\n").encode()
