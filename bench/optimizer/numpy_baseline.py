"""The same answers as a researcher's NumPy script gives them: object by object, in vector operations.

usage: numpy_baseline.py ternary|anet|inrr

Prints JSON with the origin load or the mean hops, and the seconds spent computing.
"""
import json
import sys
import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def zipf(objects: int) -> Array:
    weights = 1 / np.arange(1, objects + 1)
    return np.asarray(weights / weights.sum())


def che(rates: Array, capacity: float, guess: float) -> tuple[Array, float]:
    """The miss probabilities and the characteristic time, by Newton's method from `guess`."""
    if capacity <= 0:
        return np.ones_like(rates), 0.0
    least = capacity / rates.sum()
    duration = max(guess, least)
    while True:
        miss = np.exp(-rates * duration)
        excess = len(rates) - miss.sum() - capacity
        if abs(excess) <= 1e-11 * capacity + 1e-15 * len(rates):
            return miss, duration
        duration = max(least, duration - excess / (rates @ miss))


def optimise_tree(arity: int = 3, levels: int = 5, objects: int = 10**6, budget: float = 1e6) -> float:
    """The least mean hops that SLSQP finds from equal shares for the levels, with finite differences."""
    from scipy.optimize import minimize  # The other baselines need not pay for loading it.

    popularity = zipf(objects)
    widths = arity ** np.arange(levels - 1, -1, -1)
    durations = [0.0] * levels

    def mean_hops(shares: Array) -> float:
        flow, hops = popularity, 1.0
        for level, capacity in enumerate(shares * budget / widths):
            miss, durations[level] = che(flow, min(capacity, objects - 1), durations[level])
            flow = flow * miss
            hops += flow.sum()
        return hops

    spends_budget = {"type": "eq", "fun": lambda shares: shares.sum() - 1}
    result = minimize(mean_hops, np.full(levels, 1 / levels), method="SLSQP", bounds=[(0, 1)] * levels,
                      constraints=spends_budget, options={"eps": 1e-6})
    return float(result.fun)


class Grid:
    """Clients at every node, and the origin at node 0."""

    def __init__(self, side: int) -> None:
        self.nodes = side * side
        rows, columns = np.divmod(np.arange(self.nodes), side)
        self.distance = abs(rows[:, None] - rows) + abs(columns[:, None] - columns)
        self.farthest_first = np.argsort(-self.distance[0], kind="stable")

    def next_hop(self, node: int, target: int) -> int:
        nearer = self.distance[target] == self.distance[target, node] - 1
        return int(np.flatnonzero(nearer & (self.distance[node] == 1))[0])


def anet(grid: Grid, objects: int = 10**5, capacity: float = 100) -> float:
    """The origin load. With one origin, one pass from the farthest node solves the equations."""
    rates = np.tile(zipf(objects) / grid.nodes, (grid.nodes, 1))
    for node in grid.farthest_first[:-1]:
        rates[grid.next_hop(node, 0)] += rates[node] * che(rates[node], capacity, 0)[0]
    return float(rates[0] @ che(rates[0], capacity, 0)[0])


def split_ratios(grid: Grid, node: int, held: Array) -> dict[int, Array]:
    """Equations 9 and 10 of Rossini and Rossi: the share of a node's misses that each neighbour gets."""
    towards_origin = grid.next_hop(node, 0) if node > 0 else -1
    ratios: dict[int, Array] = {}
    none_nearer = 1 - held[node]
    for radius in range(1, grid.distance[node, 0] + 2):
        ring = np.flatnonzero(grid.distance[node] == radius)
        weight = none_nearer / np.maximum(sum(held[other] for other in ring), 1e-300)
        for other in ring:
            hop = grid.next_hop(node, other)
            if hop != towards_origin:
                ratios[hop] = ratios.get(hop, 0) + weight * held[other] ** 2
            none_nearer = none_nearer * (1 - held[other])
    ratios[towards_origin] = np.asarray(1 - sum(ratios.values()))
    return ratios


def inrr(grid: Grid, objects: int = 10**5, capacity: float = 100) -> float:
    """The origin load, by sweeps from the farthest node until the rates change by less than 1e-5."""
    demand = zipf(objects) / grid.nodes
    held = np.zeros((grid.nodes, objects))
    durations = [0.0] * grid.nodes
    # inflows[node][neighbour], and the origin's last.
    inflows: list[dict[int, Array]] = [{} for _ in range(grid.nodes + 1)]
    totals = np.zeros(grid.nodes)
    while True:
        before = totals.copy()
        for node in grid.farthest_first:
            rates = demand + sum(inflows[node].values())
            totals[node] = rates.sum()
            miss, durations[node] = che(rates, capacity, durations[node])
            held[node] = 1 - miss
            for hop, ratio in split_ratios(grid, node, held).items():
                inflows[hop][node] = rates * miss * ratio
        if np.max(abs(totals - before) / totals) < 1e-5:
            return float(inflows[-1][0].sum())


def main() -> None:
    problems = {"ternary": optimise_tree, "anet": lambda: anet(Grid(10)), "inrr": lambda: inrr(Grid(10))}
    if len(sys.argv) != 2 or sys.argv[1] not in problems:
        sys.exit(__doc__)
    start = time.process_time()
    value = problems[sys.argv[1]]()  # type: ignore[operator]
    print(json.dumps({"value": value, "seconds": time.process_time() - start}))


if __name__ == "__main__":
    main()
