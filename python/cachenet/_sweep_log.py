"""The finished points of a sweep, and the file from which it resumes."""
from __future__ import annotations

import csv
import json
import os
import time
from typing import Any, Optional

from . import _core
from ._plain import Path
from .errors import InputError
from .results import Sweep

Row = dict[str, Any]

_SHOWN = ("mean_hops", "origin_load", "even_gain", "status")
_TEXT = ("status", "model", "error")
_UNFINISHED = ("failed", "cancelled", "not-run")


class SweepLog:
    """Rows by the number of their point. `fingerprint` tells this sweep's file from another's."""

    def __init__(self, path: Optional[Path], fingerprint: str, axes: list[str], task: str) -> None:
        self._path = path
        self._fingerprint = f"id-{fingerprint}"
        self._axes = axes
        self._task = task
        self._rows: dict[int, Row] = {}
        self._notes: dict[str, None] = {}
        self._next_save = 0.0
        self._saved = self._read(path) if path and os.path.exists(path) else {}
        if path and not self._saved:
            self.save()

    def restore(self, points: dict[int, Row]) -> bool:
        """Takes these points from the file, if it has finished all of them."""
        if any(point not in self._saved or self._saved[point]["status"] in _UNFINISHED for point in points):
            return False
        for point, values in points.items():
            self._rows[point] = {name: values[name] if name in values else self._parse(name, text)
                                 for name, text in self._saved[point].items()}
        return True

    def add(self, rows: dict[int, Row], notes: list[str]) -> None:
        self._rows.update(rows)
        self._notes.update(dict.fromkeys(notes))
        if time.monotonic() >= self._next_save:
            started = time.monotonic()
            self.save()
            # The file is written whole, so a long one is written less often.
            self._next_save = time.monotonic() + 20 * (time.monotonic() - started)

    def save(self) -> None:
        if self._path:
            rows = [{"point": point, **row, "sweep": self._fingerprint}
                    for point, row in sorted(self._rows.items())]
            text = self._document(rows).write("csv", "") if rows else ""
            _core.write_file(os.fsencode(self._path), text)

    def result(self, points: dict[int, Row]) -> Sweep:
        rows = [self._rows.get(point, {**values, "status": "not-run"}) for point, values in points.items()]
        return Sweep(self._document(rows))

    def _read(self, path: Path) -> dict[int, dict[str, str]]:
        with open(path, newline="", encoding="utf-8-sig", errors="replace") as file:
            try:
                rows = list(csv.DictReader(file))
                ours = all(row.pop("sweep") == self._fingerprint for row in rows)
                if ours and (rows or os.path.getsize(path) == 0):
                    return {int(row.pop("point")): row for row in rows}
            except (csv.Error, KeyError, ValueError):
                pass
        raise InputError(f"{path}: is not the output of this sweep, with this scenario and these values; "
                         "remove it, or name another file")

    def _parse(self, column: str, text: str) -> Any:
        try:
            return None if not text else text if column in _TEXT else json.loads(text)
        except ValueError:
            raise InputError(f"{self._path}: {text!r} in the column {column} is not a number") from None

    def _document(self, rows: list[Row]) -> _core.Document:
        names = dict.fromkeys(name for row in sorted(rows, key=len, reverse=True) for name in row)
        columns = [{"name": name, "label": name if name in (*self._axes, *_SHOWN) else "", "style": 0,
                    "values": [row.get(name) for row in rows]} for name in names]
        converged = sum(row["status"] == "converged" for row in rows)
        failed = sum(row["status"] == "failed" for row in rows)
        fields = {"converged": converged == len(rows), "task": self._task, "failed": failed}
        return _core.Document({
            "headline": f"{converged} of {len(rows)} points converged, and {failed} failed.",
            "fields": [{"name": name, "value": value, "label": "", "style": 0}
                       for name, value in fields.items()],
            "tables": [{"name": "points", "rows": len(rows), "columns": columns, "title": "Points",
                        "on_request": False}],
            "main_table": "points", "notes": list(self._notes)})
