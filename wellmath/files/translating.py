"""A shipped notebook in another language, from the catalogue."""

import ast
import copy
import json
import re
import textwrap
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


def code(source: str, language: str) -> str:
    lines = source.encode().splitlines(keepends=True)
    edits = []
    for call in ast.walk(ast.parse(source)):
        if isinstance(call, ast.Call) and getattr(call.func, "id", getattr(call.func, "attr", "")) in WORDED:
            for node in (*call.args, *(keyword.value for keyword in call.keywords if keyword.arg == "why")):
                words = getattr(node, "value", None)
                if isinstance(node, ast.Call) and ast.unparse(node.func) == "sense":
                    words = sense(*map(ast.literal_eval, node.args))
                if isinstance(words, str) and (other := translated(words, language)) != words:
                    start, end = (
                        len(b"".join(lines[: (line or 0) - 1])) + (place or 0)
                        for line, place in ((node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset))
                    )
                    parts = textwrap.wrap(
                        other, 90, drop_whitespace=False, break_on_hyphens=False, replace_whitespace=False
                    )
                    edits.append(
                        (
                            start,
                            end,
                            ("\n" + " " * min(node.col_offset, 16)).join(
                                json.dumps(part, ensure_ascii=False) for part in parts
                            ),
                        )
                    )
    edited = source.encode()
    for start, end, literal in sorted(edits, reverse=True):
        edited = edited[:start] + literal.encode() + edited[end:]
    source = re.sub(r'(language(?:: str)? = )"en"', rf'\1"{language}"', edited.decode())
    return re.sub(COMMENT, lambda comment: "# " + translated(comment[1], language), source)


def notebook(content: bytes, language: str) -> bytes:
    """With its comments and the wording in its code too, and making reports in that language."""
    if language == "en":
        return content
    whole = prose(json.loads(content), language)
    for cell in whole["cells"]:
        source = "".join(cell["source"])
        cell["source"] = (code(source, language) if cell["cell_type"] == "code" else source).splitlines(keepends=True)
    return (json.dumps(whole, ensure_ascii=False, indent=1) + "\n").encode()
