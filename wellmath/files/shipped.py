"""The notebooks and parameter files that come with the package."""

from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries them inside the package; a checkout has them beside it.
ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent


def notebook(study: str) -> Path:
    return ROOT / "notebooks" / f"{study}.ipynb"


def paper_notebook(study: str) -> Path:
    return ROOT / "notebooks" / "papers" / f"{study}.ipynb"


def paper(study: str) -> Path:
    return ROOT / "params" / "papers" / f"{study}.yaml"


def design(study: str) -> Path:
    return ROOT / "params" / "designs" / f"{study}.yaml"


def notebook_for(case: Any) -> Path:
    return Path(case.declared.notebook)
