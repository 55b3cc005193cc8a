"""Printed text as a terminal would leave it, so that a progress line shows only its last frame."""

import re

from nbformat import NotebookNode

# A line end, a carriage return, a backspace, or an ANSI control sequence such as a colour.
_CONTROL = re.compile(r"([\n\r\x08]|\x1b\[[0-?]*[ -/]*[@-~])")
_CURSOR_UP = re.compile(r"\x1b\[(\d{0,6})A")


class _Terminal:
    """Lines of unlimited width, and a cursor."""

    def __init__(self) -> None:
        self.lines = [""]
        self.row = 0
        self.column = 0

    def write(self, text: str) -> None:
        line = self.lines[self.row].ljust(self.column)
        end = self.column + len(text)
        self.lines[self.row] = line[: self.column] + text + line[end:]
        self.column = end

    def obey(self, control: str) -> None:
        """Colours, and the other sequences that progress lines do not need, have no effect."""
        if control == "\n":
            self.row += 1
            self.column = 0
            if self.row == len(self.lines):
                self.lines.append("")
        elif control in ("\r", "\x1b[G", "\x1b[0G", "\x1b[1G"):
            self.column = 0
        elif control == "\x08":
            self.column = max(0, self.column - 1)
        elif control in ("\x1b[K", "\x1b[0K"):
            self.lines[self.row] = self.lines[self.row][: self.column]
        elif control == "\x1b[2K":
            self.lines[self.row] = ""
        else:
            up = _CURSOR_UP.fullmatch(control)
            if up:
                self.row = max(0, self.row - int(up[1] or 1))


def as_on_a_terminal(text: str) -> str:
    """Return the text that stays on the screen after `text` is printed.

    Examples
    --------
    >>> as_on_a_terminal("\\rpass 1\\rpass 2\\x08\\x1b[32m3\\x1b[0m")
    'pass 3'
    """
    if not re.search(r"[\r\x08\x1b]", text):
        return text
    terminal = _Terminal()
    for piece in _CONTROL.split(text):
        if _CONTROL.fullmatch(piece):
            terminal.obey(piece)
        elif piece:
            terminal.write(piece)
    # A progress line blanks its longer frames with spaces.
    return "\n".join(line.rstrip(" ") for line in terminal.lines)


def joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Join the consecutive pieces of each stream, and apply their control characters.

    Parameters
    ----------
    outputs
        The outputs of one cell. They are not changed.

    Returns
    -------
    list of NotebookNode
        The same outputs, with at most one for stdout and one for stderr between any two others. A report leaves
        stderr out, so a warning does not interrupt a line of stdout.
    """
    merged: list[NotebookNode] = []
    open_streams: dict[str, NotebookNode] = {}
    for output in outputs:
        if output.output_type != "stream":
            open_streams = {}
            merged.append(output)
        elif output.name in open_streams:
            open_streams[output.name].text += output.text
        else:
            open_streams[output.name] = NotebookNode(output)
            merged.append(open_streams[output.name])
    for output in merged:
        if output.output_type == "stream":
            output.text = as_on_a_terminal(output.text)
    return merged
