"""Small networks that come with NetworkX and scikit-learn."""

from __future__ import annotations

import dataclasses
from typing import Any

from coreperiphery.errors import InputError, check_choice
from coreperiphery.graph.internal import origin_of, replaced
from coreperiphery.graph.model import Graph
from coreperiphery.io.convert import as_graph

_FROM_NETWORKX = {
    "les-miserables": "les_miserables_graph",
    "karate": "karate_club_graph",
    "florentine": "florentine_families_graph",
    "southern-women": "davis_southern_women_graph",
}


def example_graph(name: str, **options: Any) -> Graph:
    """The example of this name. ``options`` are those reading options that apply to it."""
    check_choice("example", name, [*_FROM_NETWORKX, "digits"])
    allowed = {"k"} if name == "digits" else {"weight", "nodes", "directed"}
    if unused := sorted(options.keys() - allowed):
        raise InputError(f"{unused[0]}= does not apply to the example {name}.")
    graph = _digits(**options) if name == "digits" else _from_networkx(name, options)
    origin = dataclasses.replace(origin_of(graph), options={"example": name, **options})
    return replaced(graph, origin=origin)


def _from_networkx(name: str, options: dict[str, Any]) -> Graph:
    import networkx as nx

    graph = as_graph(getattr(nx, _FROM_NETWORKX[name])(), **options)
    if "bipartite" in graph.nodes:
        return replaced(
            graph, nodes=graph.nodes.rename(columns={"bipartite": "mode"}), two_mode=True
        )
    return graph


def _digits(k: int = 20) -> Graph:
    from sklearn.datasets import load_digits

    from coreperiphery.vectors.knn import knn_graph

    table = load_digits(as_frame=True).frame.rename(columns={"target": "digit"})
    return knn_graph(table, k=k, label="digit")
