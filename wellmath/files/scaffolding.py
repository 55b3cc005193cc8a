"""A new study's folder, from the one in `wellmath/scaffold`."""

import re
from pathlib import Path

from wellmath.errors import InputError
from wellmath.files import translating
from wellmath.folders import studies_of_ours
from wellmath.language import tr

MODEL = Path(__file__).parent.parent / "scaffold"
PLACEHOLDER = "my-study"


def files(folder: Path, language: str) -> dict[Path, bytes]:
    """Return the contents of a new study's files, by path. The study takes the name of `folder`."""
    name = folder.resolve().name
    if not re.fullmatch(r"[^\W\d_][\w-]{0,59}", name):
        raise InputError(
            tr("{name}: a study's name is letters, digits and hyphens, and starts with a letter", name=name)
        )
    if name.lower().replace("_", "-") in studies_of_ours():
        raise InputError(tr("{name}: one of our studies has this name; choose another", name=name))
    code = (MODEL / "study.py").read_text("utf-8")
    example = (MODEL / "example.yaml").read_text("utf-8")
    test = (MODEL / "test_study.py").read_text("utf-8")
    notebook = translating.notebook((MODEL / "report.ipynb").read_bytes(), language).decode()
    if language != "en":
        code = translating.code(code, language)
        example = example.replace("inputs:", f"language: {language}\ninputs:", 1)
    made = {
        "study.py": code,
        "report.ipynb": notebook,
        "example.yaml": example,
        f"test_{name.replace('-', '_')}.py": test,
    }
    return {folder / file: text.replace(PLACEHOLDER, name).encode() for file, text in made.items()}
