"""Finding a pandoc that runs."""

import platform
import re
import shutil
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

import pypandoc

from wellmath.errors import BuildError
from wellmath.language import tr

# The one in the wheel comes first: pypandoc's own look-up would prefer any newer pandoc on the system.
BUNDLED = Path(pypandoc.__file__).parent / "files" / "pandoc"
OLDEST = (3, 6)
# New data stays in the processor's cache, and old data is seldom copied: a quarter less time.
MEMORY = ("+RTS", "-H1m", "-A2m", "-O128m", "-RTS")


def _version(program: str) -> tuple[int, ...]:
    with suppress(OSError, subprocess.SubprocessError):
        said = subprocess.run([program, *MEMORY, "--version"], capture_output=True, check=True, timeout=60).stdout
        return tuple(map(int, re.findall(rb"\d+", said)[:2]))
    return ()


@cache
def program() -> str:
    """Return the path of a pandoc that runs and is recent enough, or raise BuildError."""
    for candidate in (str(BUNDLED), shutil.which("pandoc")):
        if candidate and _version(candidate) >= OLDEST:
            return candidate
    words = tr(
        "the pandoc that pip installed cannot run here; install pandoc {version} or later from pandoc.org",
        version="3.6",
    )
    if (platform.system(), platform.machine()) == ("Darwin", "arm64"):
        words += tr(", or Rosetta, which it needs on this Mac: softwareupdate --install-rosetta")
    raise BuildError(words)
