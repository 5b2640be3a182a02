"""Sets cachenet against numpy_baseline.py, one after the other on the same machine.

usage: against_numpy.py BIN [ternary] [anet] [inrr]

BIN holds the programs cachenet and bench_optimizer. The optimiser is timed as a whole process on both sides,
and the two models without start-up on either.
"""
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

TERNARY = """
topology = { kind = "tree", arity = 3, levels = 5 }
workload = { objects = 1e6, zipf = 1.0 }
model = { name = "anet" }
optimize = { budget = 1e6, per = "level" }
"""


class Run(NamedTuple):
    output: Any
    seconds: float
    cpu_seconds: float


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: str | Path) -> Run:
    """Runs a command that prints JSON."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    start, cpu_start = time.perf_counter(), cpu_of_children()
    done = subprocess.run(command, check=True, capture_output=True, env=environment)
    seconds = time.perf_counter() - start
    return Run(json.loads(done.stdout), seconds, cpu_of_children() - cpu_start)


def median_run(*command: str | Path) -> Run:
    runs = [run(*command) for _ in range(41)]
    return Run(runs[0].output, statistics.median(each.seconds for each in runs),
               statistics.median(each.cpu_seconds for each in runs))


def peak_megabytes(*command: str | Path) -> float:
    done = subprocess.run(["time", "--format=%M", *command], check=True, capture_output=True, text=True)
    return int(done.stderr.split()[-1]) / 1024


def baseline(problem: str) -> Run:
    return run(sys.executable, Path(__file__).with_name("numpy_baseline.py"), problem)


def show(problem: str, theirs: float, ours: float, their_value: float, our_value: float) -> None:
    print(f"{problem}: NumPy {theirs:.3f} s, cachenet {1e3 * ours:.2f} ms, {theirs / ours:.0f} times faster; "
          f"they give {their_value:.7f} and {our_value:.7f}")


def compare_optimisers(programs: Path) -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as scenario:
        scenario.write(TERNARY)
        scenario.flush()
        small: list[str | Path] = [programs / "cachenet", "optimize", scenario.name, "--format", "json"]
        large = [*small, "--set", "workload.objects=1e12"]
        theirs, ours, ours_large = baseline("ternary"), median_run(*small), median_run(*large)
        values = theirs.output["value"], ours.output["mean_hops"]
        show("ternary, by the clock", theirs.seconds, ours.seconds, *values)
        show("ternary, in CPU time", theirs.cpu_seconds, ours.cpu_seconds, *values)
        print(f"1e12 objects: {ours_large.cpu_seconds / ours.cpu_seconds:.2f} times the CPU time of 1e6, "
              f"in {peak_megabytes(*large):.1f} MB")


def compare_models(programs: Path, model: str) -> None:
    theirs = baseline(model).output
    timed = run(programs / "bench_optimizer", f"--benchmark_filter=evaluate/grid/{model}",
                "--benchmark_format=json")
    ours = timed.output["benchmarks"][0]
    show(f"{model}, in CPU time", theirs["seconds"], ours["cpu_time"] / 1e3,
         theirs["value"], ours["origin_load"])


def main() -> None:
    known = ["ternary", "anet", "inrr"]
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(known):
        sys.exit(__doc__)
    programs = Path(sys.argv[1]).resolve()
    for problem in sys.argv[2:] or known:
        if problem == "ternary":
            compare_optimisers(programs)
        else:
            compare_models(programs, problem)


if __name__ == "__main__":
    main()
