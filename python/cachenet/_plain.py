"""Python's many containers and numbers as the few kinds that the native module takes."""
from __future__ import annotations

import numbers
import os
from typing import Any, Iterable, Mapping, Union

import numpy as np

Path = Union[str, "os.PathLike[str]"]


def plain(value: Any) -> Any:
    """A copy of `value` that is made of dicts, lists, float64 arrays and scalars."""
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, Mapping):
        return {str(name): plain(member) for name, member in value.items()}
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        if array.ndim == 1 and array.dtype.kind in "iuf":
            return np.array(array, dtype=np.float64, order="C")
        return plain(array.tolist())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(entry) for entry in value]
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}")
