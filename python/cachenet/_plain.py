"""Python's many containers and numbers as the few kinds that the native module takes."""
from __future__ import annotations

import numbers
import os
from typing import Any, Iterable, Union

import numpy as np

from .errors import InputError

Path = Union[str, "os.PathLike[str]"]

# The keys that take only a list, so that a pandas Series or DataFrame there stands for its values.
_LIST_KEYS = {"popularity", "sizes", "size_shares", "ranks", "origins", "nodes", "links", "delay_ms",
              "bandwidth_mbps"}


def plain(value: Any, key: str = "") -> Any:
    """A copy of `value`, which stands at `key`, that is made of dicts, lists, float64 arrays and scalars."""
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
    if hasattr(value, "items") and not (hasattr(value, "__array__") and key.split(".")[-1] in _LIST_KEYS):
        return _plain_members(value.items())
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        if array.ndim == 1 and array.dtype.kind in "iuf":
            return np.array(array, dtype=np.float64, order="C")
        return plain(array.tolist())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(entry) for entry in value]
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}")


def _plain_members(items: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for name, member in items:
        if str(name) in members:
            raise InputError(f"the name {str(name)!r} is given twice")
        members[str(name)] = plain(member, str(name))
    return members
