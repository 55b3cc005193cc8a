"""The pictures that a person's own cells name. Nothing is fetched."""

import base64
import io
import re
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from wellmath.language import tr

LARGEST_PICTURE = 30 * 2**20


class Pictures:
    """Collects in `files` the pictures that are attached to a cell, written into it, or under `folder`."""

    def __init__(self, folder: Path | None, warnings: list[str]) -> None:
        self.folder = folder.resolve() if folder else None
        self.warnings = warnings
        self.files: dict[str, bytes] = {}

    def _content(self, target: str, attachments: Any) -> bytes | None:
        if target.startswith("attachment:"):
            name = target.removeprefix("attachment:")
            attached = attachments.get(name) or attachments.get(unquote(name))
            if not attached:
                return None
            data = "".join(next(iter(attached.values())))
            return data.encode() if data.lstrip().startswith("<") else base64.b64decode(data)
        inline = re.fullmatch(r"(?s)data:image/[\w+.-]+;base64,(.*)", target)
        if inline:
            return base64.b64decode(unquote(inline[1]))
        relative = unquote(target).replace("\\", "/")
        if not self.folder or re.match(r"//|[A-Za-z][\w+.-]+:", relative):
            return None
        file = (self.folder / relative).resolve()
        if file.is_relative_to(self.folder) and file.is_file() and file.stat().st_size < LARGEST_PICTURE:
            return file.read_bytes()
        return None

    def embed(self, target: str, attachments: Any) -> str | None:
        """Add a picture to `files` and return its name there, or warn and return None if it is unreadable."""
        from PIL import Image

        with suppress(OSError, ValueError, Image.DecompressionBombError):
            content = self._content(target, attachments)
            if content:
                suffix = "svg"
                if b"<svg" not in content[:2000]:
                    picture = Image.open(io.BytesIO(content))
                    saved = io.BytesIO()
                    picture.convert("RGBA").save(saved, "png")
                    if picture.format == "JPEG":
                        suffix = "jpg"
                    else:
                        suffix = "png"
                        content = saved.getvalue()
                name = f"figures/own_{len(self.files)}.{suffix}"
                self.files[name] = content
                return name
        shown = unquote(target)[:80]
        self.warnings.append(
            tr("the picture '{name}' is left out: it is no readable picture in the notebook's folder", name=shown)
        )
        return None
