"""The notebooks and parameter files that come with the package."""

from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries them inside the package; a checkout has them beside it.
ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent


def notebook(study: str) -> Path:
    """Return the path of a study's memorandum notebook."""
    return ROOT / "notebooks" / f"{study}.ipynb"


def paper_notebook(study: str) -> Path:
    """Return the path of the notebook that works through a study's paper."""
    return ROOT / "notebooks" / "papers" / f"{study}.ipynb"


def paper(study: str) -> Path:
    """Return the path of the parameter file of a paper's example."""
    return ROOT / "params" / "papers" / f"{study}.yaml"


def design(study: str) -> Path:
    """Return the path of a shipped example of a design.

    Parameters
    ----------
    study : str
        The example's name, such as "well-field".

    Returns
    -------
    pathlib.Path
        Its YAML file in params/designs.
    """
    return ROOT / "params" / "designs" / f"{study}.yaml"


def notebook_for(case: Any) -> Path:
    """Return the path of the notebook that writes a case's report."""
    return Path(case.declared.notebook)
