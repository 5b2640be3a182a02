"""Splits a budget over a NetworkX graph, and hands the answer back as node attributes."""
import networkx as nx
import numpy as np

import cachenet


def main() -> nx.Graph:
    graph = nx.barabasi_albert_graph(30, 2, seed=1)
    hub = max(graph, key=graph.degree)
    popularity = np.random.default_rng(1).pareto(1.2, 100_000)

    topology = cachenet.from_networkx(graph, origins=[hub], delay_ms=1)
    scenario = cachenet.Scenario(topology, {"popularity": popularity})
    best = cachenet.optimize(scenario, budget=20_000)
    cachenet.annotate(graph, best)

    print(f"{best.mean_hops:.3f} hops; the largest caches:")
    for node, capacity in sorted(graph.nodes(data="capacity"), key=lambda entry: -entry[1])[:5]:
        print(f"  node {node}, with {graph.degree(node)} links: {capacity} objects")
    return graph


if __name__ == "__main__":
    main()
