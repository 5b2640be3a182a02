"""Given a network, its traffic and a storage budget: how large should each cache be?

>>> import cachenet
>>> scenario = cachenet.Scenario(topology={"kind": "tree", "arity": 3, "levels": 4},
...                              workload={"objects": 1e6, "zipf": 0.9})
>>> best = cachenet.optimize(scenario, budget=100_000, per="level")
>>> int(best.nodes["capacity"].sum())
100000
"""
from . import _core
from .errors import ConvergenceWarning, InputError, UnsupportedError
from .graphs import annotate, from_networkx, to_networkx
from .results import (Allocation, Evaluation, Performance, Placement, Result, Simulation, Sweep,
                      TimedSimulation, TopologySummary, TraceAnalysis, Validation)
from .scenario import Scenario
from .sweeps import sweep
from .table import Table
from .tasks import (analyze_trace, describe_topology, evaluate, generate, optimize, place, simulate,
                    simulate_timed, validate)

__version__: str = _core.version()

__all__ = [
    "Allocation", "ConvergenceWarning", "Evaluation", "InputError", "Performance", "Placement", "Result",
    "Scenario", "Simulation", "Sweep", "Table", "TimedSimulation", "TopologySummary", "TraceAnalysis",
    "UnsupportedError", "Validation", "analyze_trace", "annotate", "describe_topology", "evaluate",
    "from_networkx", "generate", "optimize", "place", "simulate", "simulate_timed", "sweep", "to_networkx",
    "validate",
]
