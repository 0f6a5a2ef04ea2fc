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


def example(name: str) -> Graph:
    """A small network to try things on, as ``--example`` gives it in the command.

    Parameters
    ----------
    name
        ``"les-miserables"``, ``"karate"``, ``"florentine"``, the two-mode ``"southern-women"``, or
        ``"digits"``, the nearest neighbours of handwritten digits.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.example("florentine")
    <Graph: 15 nodes, 20 edges, undirected>
    """
    return example_graph(name)


def example_graph(name: str, **options: Any) -> Graph:
    """The example of this name. ``options`` are those reading options that apply to it."""
    name = name.replace("_", "-") if isinstance(name, str) else name
    check_choice("example", name, [*_FROM_NETWORKX, "digits"])
    allowed = {"k"} if name == "digits" else {"weight", "nodes", "directed", "signed"}
    if unused := sorted(options.keys() - allowed):
        raise InputError(f"{unused[0]}= does not apply to the example {name}.")
    graph = _digits(**options) if name == "digits" else _from_networkx(name, options)
    origin = dataclasses.replace(origin_of(graph), options={"example": name, **options})
    return replaced(graph, origin=origin)


def _from_networkx(name: str, options: dict[str, Any]) -> Graph:
    import networkx as nx

    network = getattr(nx, _FROM_NETWORKX[name])()
    return as_graph(network, two_mode=name == "southern-women", **options)


def _digits(k: int = 20) -> Graph:
    from sklearn.datasets import load_digits

    from coreperiphery.vectors.knn import knn_graph

    table = load_digits(as_frame=True).frame.rename(columns={"target": "digit"})
    return knn_graph(table, k=k, label="digit")
