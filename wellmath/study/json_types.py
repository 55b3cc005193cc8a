"""Results converted to the types that JSON has."""

import datetime
import math
from dataclasses import fields, is_dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from wellmath.text import Text

# The metadata of a dataclass's field that serves only its display in Jupyter, and stays out of the JSON.
DISPLAY_ONLY = {"display_only": True}


def plain(value: Any) -> Any:
    """Return results as dicts, lists, numbers and English strings. A number that is not finite becomes None."""
    if is_dataclass(value):
        names = [field.name for field in fields(value) if "display_only" not in field.metadata]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, SimpleNamespace):
        value = vars(value)
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, Text | str | datetime.date):
        return str(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
