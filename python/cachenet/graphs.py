"""To and from NetworkX, which is needed only here."""
from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, Hashable, Iterable, Mapping, Optional, Union

from . import _core
from .errors import InputError
from .results import Performance
from .scenario import Scenario
from .table import Table

if TYPE_CHECKING:
    import networkx

_DELAY_NAMES = ("delay_ms", "latency_ms", "delay", "latency")


def from_networkx(graph: networkx.Graph, *, origins: Optional[Iterable[Hashable]] = None,
                  clients: Union[str, Iterable[Hashable], Mapping[Hashable, float]] = "leaves",
                  delay: Optional[str] = None, bandwidth: str = "bandwidth_mbps",
                  **keys: Any) -> dict[str, Any]:
    """The `topology` of a Scenario, from any kind of graph. Its links are taken as undirected.

    A node's name is str(node). `delay` and `bandwidth` name the edge attributes, in ms and Mbit/s. Without
    `delay` it is "delay_ms", "latency_ms", "delay" or "latency", in any letter case. Labels come from
    "label", and positions from "pos" or from "Longitude" and "Latitude". `keys` are other keys of [topology],
    such as routing="delay", or delay_ms=5 for the edges that have no delay.
    """
    names = [_name(node) for node in graph]
    if len(set(names)) < len(names):
        raise InputError("two nodes of the graph are the same as text, such as 1 and '1'", "topology.nodes")
    for attribute, usual in ((delay, None), (bandwidth, "bandwidth_mbps")):
        if attribute != usual and not any(attribute in data for *_, data in graph.edges(data=True)):
            raise InputError(f"no edge of the graph has the attribute {attribute!r}", "topology.links")

    nodes = [_node(node, data) for node, data in graph.nodes(data=True)]
    links = [_link(source, target, data, delay, bandwidth) for source, target, data in graph.edges(data=True)]
    missing = sum("delay_ms" not in link for link in links)
    if missing and keys.get("delay_ms") is None:
        warnings.warn(f"{missing} of {len(links)} edges have no delay and are given 1 ms; name the attribute "
                      "with delay=, or give them a value with delay_ms=", stacklevel=2)
    topology: dict[str, Any] = {"kind": "links", "nodes": nodes, "links": links, **keys}
    if origins is not None:
        topology["origins"] = [_name(node) for node in ([origins] if origins in graph else origins)]
    if hasattr(clients, "items"):
        topology["clients"] = {_name(node): rate for node, rate in clients.items()}
    else:
        topology["clients"] = clients if isinstance(clients, str) else [_name(node) for node in clients]
    return topology


def to_networkx(scenario: Scenario) -> networkx.Graph:
    """The scenario's network, with each node's level, share of the clients, label and "pos"."""
    import networkx

    def present(row: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in row.items() if value not in (None, "")}

    document = _core.run("network", scenario._file, {}, None)
    graph = networkx.Graph()
    for node in Table(document.columns("nodes")):
        graph.add_node(node.pop("name"), **present(node))
    for link in Table(document.columns("links")):
        graph.add_edge(link.pop("from"), link.pop("to"), **present(link))
    return graph


def annotate(graph: networkx.Graph, result: Performance) -> None:
    """Gives the graph's nodes the result's columns as attributes, "capacity" among them, and its edges
    their "load". Nodes that the result does not have, as outside the largest component, get none."""
    nodes = {_name(node): node for node in graph}
    for row in result.nodes:
        name = row.pop("name")
        if name not in nodes:
            raise InputError(f"the graph has no node {name!r}; the result is of another network")
        row.pop("label", None)
        graph.nodes[nodes[name]].update(row)
    loads = {frozenset((link["from"], link["to"])): link["load"] for link in result.links}
    for source, target, data in graph.edges(data=True):
        ends = frozenset((_name(source), _name(target)))
        if ends in loads:
            data["load"] = loads[ends]


def _name(node: Hashable) -> str:
    return _core.node_name(str(node))


def _node(node: Hashable, data: Mapping[str, Any]) -> dict[str, Any]:
    keys: dict[str, Any] = {"name": _name(node)}
    if "label" in data:
        keys["label"] = str(data["label"])
    if "Longitude" in data and "Latitude" in data:
        keys.update(longitude=float(data["Longitude"]), latitude=float(data["Latitude"]))
    elif "pos" in data and not isinstance(data["pos"], str) and len(data["pos"]) >= 2:
        keys.update(x=data["pos"][0], y=data["pos"][1])
    return keys


def _usual_delay(data: Mapping[str, Any]) -> Any:
    values = {str(name).lower(): value for name, value in data.items() if value is not None}
    return next((values[name] for name in _DELAY_NAMES if name in values), None)


def _link(source: Hashable, target: Hashable, data: Mapping[str, Any], delay: Optional[str],
          bandwidth: str) -> dict[str, Any]:
    properties = {"delay_ms": _usual_delay(data) if delay is None else data.get(delay),
                  "bandwidth_mbps": data.get(bandwidth)}
    return {"from": _name(source), "to": _name(target),
            **{key: value for key, value in properties.items() if value is not None}}
