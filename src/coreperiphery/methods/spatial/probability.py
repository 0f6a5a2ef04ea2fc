"""The probability of an edge under a fitted spatial model."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd
from scipy.special import expit

from coreperiphery.errors import InputError
from coreperiphery.generate.spatial_model import fitted_model
from coreperiphery.graph.node_values import positions_of
from coreperiphery.result import Result


def edge_probability(
    result: Result, pairs: Iterable[tuple[Hashable, Hashable]] | pd.DataFrame
) -> np.ndarray:
    """The probability that the fitted spatial model gives to an edge between two nodes.

    It is z / (1 + z) with z = exp(θ_u + θ_v) / K^ε, whether or not the pair is joined in the
    graph. It is 0 for a node with itself, and for a node that has no edge.

    Parameters
    ----------
    result
        What :func:`spatial` returned.
    pairs
        Pairs of node labels, or a DataFrame whose first two columns hold them.

    Returns
    -------
    numpy.ndarray
        One probability for each pair.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> import networkx as nx
    >>> result = cp.spatial(nx.cycle_graph(5))
    >>> cp.edge_probability(result, [(0, 1), (0, 2), (3, 3)]).round(3).tolist()
    [0.5, 0.5, 0.0]
    """
    model = fitted_model(result, "edge_probability")
    numbers = np.full(result.graph.n_nodes, -1)
    numbers[model.nodes] = np.arange(len(model.nodes))
    first, second = (numbers[positions_of(result.graph, ends, "pairs")] for ends in _ends(pairs))
    possible = (first >= 0) & (second >= 0) & (first != second)
    first, second = first[possible], second[possible]
    log_odds = model.theta[first] + model.theta[second]
    if model.kernel is not None:
        log_odds -= model.epsilon * model.kernel.log_pairs(first, second)
    probabilities = np.zeros(len(possible))
    probabilities[possible] = expit(log_odds)
    return probabilities


def _ends(pairs: Iterable[tuple[Hashable, Hashable]] | pd.DataFrame) -> list[Iterable[Hashable]]:
    if isinstance(pairs, pd.DataFrame) and pairs.shape[1] >= 2:
        return [pairs.iloc[:, 0], pairs.iloc[:, 1]]
    if isinstance(pairs, np.ndarray) and pairs.shape[1:] == (2,):
        return [pairs[:, 0], pairs[:, 1]]
    listed = list(pairs) if isinstance(pairs, Iterable) else [pairs]
    for pair in listed:
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            raise InputError(
                f"pairs must hold pairs of node labels, not {pair!r}. For one pair, write [(u, v)]."
            )
    return [[pair[0] for pair in listed], [pair[1] for pair in listed]]
