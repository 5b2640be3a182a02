"""Sweeps, on this machine or on any executor."""
from __future__ import annotations

import concurrent.futures
import contextlib
import hashlib
import itertools
import math
import os
import threading
import warnings
from dataclasses import dataclass
from typing import Any, Iterable, Iterator, Mapping, Optional, Union

from . import _core
from ._plain import Path, plain
from ._sweep_log import Row, SweepLog
from .errors import ConvergenceWarning, InputError
from .results import Sweep
from .scenario import Scenario
from .table import Table
from .tasks import Progress


@dataclass(frozen=True)
class _Chain:
    """Points that differ in the last axis alone, and run in turn: each optimisation warms the next."""

    first: int
    axes: dict[str, list[Any]]

    def points(self) -> dict[int, Row]:
        combinations = itertools.product(*self.axes.values())
        return {point: dict(zip(self.axes, values)) for point, values in enumerate(combinations, self.first)}


def sweep(scenario: Scenario, axes: Mapping[str, Union[str, Iterable[Any]]], *, task: str = "optimize",
          executor: Optional[concurrent.futures.Executor] = None, output: Optional[Path] = None,
          chain_length: int = _core.CHAIN_LENGTH, threads: int = 0, progress: Progress = None) -> Sweep:
    """Runs a task at every combination of values, as in axes={"optimize.budget": [1e3, 1e4]}.

    Values may also be written as on the command line: "1e3:1e6:x10". The points run on `threads` threads
    (0 for all cores), or on `executor`, such as a Dask client's get_executor(), whose workers must see the
    files that the scenario names. The results are the same either way.

    A point that fails gets an "error", and the others go on. `output` is a CSV file that is kept up to date;
    the same sweep with the same file runs only what is missing or failed there.
    """
    values = _axis_values(axes)
    chains = list(_chains(values, chain_length if task.lower() == "optimize" else 1))
    recipe = repr((scenario.to_toml(), values, task.lower(), chain_length))
    log = SweepLog(output, hashlib.sha256(recipe.encode()).hexdigest()[:16], list(values), task.lower())
    pending = [chain for chain in chains if not log.restore(chain.points())]
    cores = threads or os.cpu_count() or 1
    stop = threading.Event()
    extras: tuple[int, Optional[threading.Event]]

    with contextlib.ExitStack() as stack:
        stack.callback(log.save)
        if executor is None:
            executor = stack.enter_context(concurrent.futures.ThreadPoolExecutor(cores))
            extras = (max(1, cores // max(1, len(pending))), stop)
        else:
            extras = (1, None)
        futures: dict[concurrent.futures.Future[Any], _Chain] = {}
        stack.callback(_abandon, futures, stop)
        for chain in pending:
            futures[executor.submit(_run_chain, scenario, chain, task, *extras)] = chain
        _gather(futures, log, progress)

    result = log.result({point: row for chain in chains for point, row in chain.points().items()})
    if not result.converged:
        warnings.warn(repr(result), ConvergenceWarning, stacklevel=2)
    return result


def _axis_values(axes: Mapping[str, Union[str, Iterable[Any]]]) -> dict[str, list[Any]]:
    values = {key: _core.parse_axis(f"{key}={given}") if isinstance(given, str) else plain(list(given))
              for key, given in axes.items()}
    count = math.prod(map(len, values.values()))
    if not values or count == 0:
        raise InputError("a sweep needs at least one key to vary, and a value for each key")
    if count > _core.SWEEP_POINTS_LIMIT:
        raise InputError(f"the sweep has {count} points, past the limit of {_core.SWEEP_POINTS_LIMIT}")
    return values


def _chains(values: dict[str, list[Any]], length: int) -> Iterator[_Chain]:
    if length < 1:
        raise InputError(f"chain_length: must be at least 1, not {length}")
    *outer, last = values.values()
    for row, fixed in enumerate(itertools.product(*outer)):
        for start in range(0, len(last), length):
            axes = [*([value] for value in fixed), last[start:start + length]]
            yield _Chain(row * len(last) + start + 1, dict(zip(values, axes)))


def _run_chain(scenario: Scenario, chain: _Chain, task: str, threads: int,
               stop: Optional[threading.Event]) -> tuple[list[Row], list[str]]:
    extras = {"axes": chain.axes, "task": task, "chain_length": len(chain.points()), "threads": threads}
    document = _core.run("sweep", scenario._file, extras, lambda *_: not (stop and stop.is_set()))
    notes = [note for note in document.notes() if not note.startswith("point ")]
    return Table(document.columns("points")).records(), notes


def _gather(futures: Mapping[concurrent.futures.Future[Any], _Chain], log: SweepLog,
            progress: Progress) -> None:
    for done, future in enumerate(concurrent.futures.as_completed(futures), 1):
        points = futures[future].points()
        try:
            rows, notes = future.result()
        except InputError:
            # A point's own errors are in its row, so this one is of the whole sweep, as an unknown key is.
            raise
        except (Exception, concurrent.futures.CancelledError) as error:
            rows, notes = [{"status": "failed", "error": repr(error)}] * len(points), []
        log.add({point: {**row, **values} for (point, values), row in zip(points.items(), rows)}, notes)
        if progress and progress("sweeping", done / len(futures), None) is False:
            return


def _abandon(futures: Iterable[concurrent.futures.Future[Any]], stop: threading.Event) -> None:
    stop.set()
    for future in futures:
        future.cancel()
