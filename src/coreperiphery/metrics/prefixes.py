"""The prefixes of a ranking: their clusters, and the measures of a selection along them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery.algorithms.leiden import leiden
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.graph.node_values import NodeValues, node_column
from coreperiphery.graph.views import Csr, directed_view
from coreperiphery.io.convert import GraphLike, to_graph
from coreperiphery.metrics._partitions import normalized_mutual_information, purity
from coreperiphery.result import Result


def community_codes(graph: Graph, communities: NodeValues) -> tuple[np.ndarray, pd.Index]:
    """Each node's community as a number from 0, and the name behind each number."""
    codes, names = pd.factorize(node_column(graph, communities, "communities"))
    return codes.astype(np.int64), label_index(list(names)).rename("community")


def graph_and_ranking(
    source: Result | GraphLike, scores: NodeValues | None
) -> tuple[Graph, np.ndarray, np.ndarray]:
    """The graph, the scores, and the node positions from first to last."""
    graph = source.graph if isinstance(source, Result) else to_graph(source, prefer_directed=True)
    if scores is not None:
        column = node_column(graph, scores, "scores").infer_objects()
        if column.dtype.kind not in "biuf":
            raise InputError(f"scores must be numbers, not values like {column.tolist()[0]!r}.")
        values = column.to_numpy(dtype=np.float64)
        return graph, values, descending_order(values)
    if not isinstance(source, Result):
        raise InputError("A graph has no ranking of its own. Give a result, or scores=.")
    nodes = source.nodes
    values = nodes["coreness"].to_numpy()
    if "rank" in nodes:
        return graph, values, np.argsort(nodes["rank"].to_numpy(), kind="stable")
    return graph, values, np.lexsort((-values, ~nodes["core"].to_numpy()))


def leiden_among(
    weights: sp.csr_array, nodes: np.ndarray, seed: int, resolution: float
) -> np.ndarray:
    """The clusters of the subgraph that ``nodes`` induce in :func:`mutual_weights`."""
    among = Csr.of(weights[nodes][:, nodes])
    return leiden(among, np.random.default_rng(seed), resolution=resolution, iterations=2)


def mutual_weights(graph: Graph) -> sp.csr_array:
    """A + Aᵀ: an arc either way makes an edge, and a pair of opposite arcs weighs 2."""
    arcs = directed_view(graph, [], loops=False).matrix()
    return arcs + arcs.T


class Prefixes:
    """Each method gives its measure for the first ``lengths`` nodes of ``order``.

    The lengths rise. ``cores`` marks the true core nodes; without it, all nodes count as such.
    """

    def __init__(
        self, graph: Graph, order: np.ndarray, communities: NodeValues, cores: np.ndarray | None
    ) -> None:
        self._graph, self._order = graph, order
        self._codes, self._names = community_codes(graph, communities)
        self._cores = np.ones(len(order), dtype=bool) if cores is None else cores
        self._clusters: dict[int, np.ndarray] = {}

    def balancedness(self, lengths: np.ndarray) -> np.ndarray:
        n, places = len(self._order), np.flatnonzero(self._cores[self._order])
        codes = self._codes[self._order[places]]
        sizes = np.bincount(codes, minlength=len(self._names))
        if not sizes.all():
            raise InputError(
                f"Community {self._names[sizes == 0].tolist()[0]!r} has no node in cores. Give "
                "every community a core, or leave cores out to compare whole communities."
            )
        earlier = pd.Series(codes).groupby(codes).cumcount().to_numpy()
        # Shares only rise. So the largest is the largest yet reached, and the smallest is the
        # smallest from which some community has still to rise.
        reached, rising_from = np.zeros(n + 1), np.ones(n + 1)
        reached[places + 1] = (earlier + 1) / sizes[codes]
        rising_from[places] = earlier / sizes[codes]
        largest = np.maximum.accumulate(reached)[lengths]
        smallest = np.minimum.accumulate(rising_from[::-1])[::-1][lengths]
        return _ratios(smallest, largest, 0.0)

    def core_share(self, lengths: np.ndarray) -> np.ndarray:
        return _sums(self._cores[self._order], lengths) / lengths

    def concentration(self, lengths: np.ndarray) -> np.ndarray:
        csr = directed_view(self._graph, [], loops=False)
        sent = _sums(csr.degrees()[self._order], lengths)
        received = _sums(np.bincount(csr.indices, minlength=csr.n_nodes)[self._order], lengths)
        return _ratios(received - sent, sent, np.nan)

    def intra_community_fraction(self, lengths: np.ndarray) -> np.ndarray:
        csr = directed_view(self._graph, [], loops=False)
        n, sources, place = csr.n_nodes, csr.rows(), np.argsort(self._order).astype(np.int32)
        complete_at = np.maximum(place[sources], place[csr.indices])
        within = complete_at[self._codes[sources] == self._codes[csr.indices]]
        arcs = _sums(np.bincount(complete_at, minlength=n), lengths)
        return _ratios(_sums(np.bincount(within, minlength=n), lengths), arcs, np.nan)

    def preservation_ratio(self, lengths: np.ndarray) -> np.ndarray:
        codes = self._codes[self._order]
        sizes, kept = np.bincount(codes), np.zeros(len(self._names))
        ratios = np.empty(len(lengths))
        for index, added in enumerate(np.split(codes, lengths)[:-1]):
            kept += np.bincount(added, minlength=len(sizes))
            ratios[index] = np.minimum(kept / sizes * len(codes) / lengths[index], 1).mean()
        return ratios

    def purity(self, lengths: np.ndarray) -> np.ndarray:
        return np.array([purity(*pair) for pair in self._clustered(lengths)])

    def nmi(self, lengths: np.ndarray) -> np.ndarray:
        return np.array([normalized_mutual_information(*pair) for pair in self._clustered(lengths)])

    def _clustered(self, lengths: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The communities and the Leiden clusters of each prefix."""
        weights = mutual_weights(self._graph)
        for length in lengths:
            nodes = np.sort(self._order[:length])
            if length not in self._clusters:
                self._clusters[length] = leiden_among(weights, nodes, 0, 1.0)
            yield self._codes[nodes], self._clusters[length]


def _sums(values: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    return np.append(0, np.cumsum(values))[lengths]


def _ratios(numerators: np.ndarray, denominators: np.ndarray, undefined: float) -> np.ndarray:
    ratios = np.full(len(numerators), undefined)
    return np.divide(numerators, denominators, out=ratios, where=denominators > 0)
