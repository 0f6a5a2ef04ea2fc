"""The (q, s) test with cpnet's arguments, and its null models and size functions."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import (
    Notes,
    Seed,
    counted,
    resolve_seed,
    spawn,
)
from coreperiphery.algorithms.draws import deal_weights, measure_draws
from coreperiphery.cpnet._base import CPAlgorithm, Detector, division
from coreperiphery.cpnet._convert import as_network, matrix_and_labels, read_network
from coreperiphery.errors import MAX_COUNT, InputError, check_integer, check_number
from coreperiphery.graph.internal import edges_of, matrix_of, replaced
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import undirected_view
from coreperiphery.inference.null_graphs import null_graph, with_edges
from coreperiphery.inference.p_values import pair_p_values, sidak_level
from coreperiphery.io.convert import GraphLike

if TYPE_CHECKING:
    import networkx as nx

NullModel: TypeAlias = Callable[[Any], Any]
SizeFunction: TypeAlias = Callable[[sp.csr_matrix, np.ndarray, np.ndarray], Any]


def sz_n(network: Any, c: np.ndarray, x: np.ndarray) -> list[int]:
    """The number of nodes in each pair."""
    return np.bincount(c).tolist()


def sz_degree(network: Any, c: np.ndarray, x: np.ndarray) -> list[float]:
    """The sum of the (weighted) degrees in each pair."""
    return np.bincount(c, network @ np.ones(len(c))).tolist()


def config_model(G: GraphLike, *, rng: Seed = None) -> nx.Graph:
    """A Chung-Lu graph: the nodes and weights of ``G``, and its degrees on average."""
    return _draw_network(G, "chung_lu", rng)


def erdos_renyi(G: GraphLike, *, rng: Seed = None) -> nx.Graph:
    """A random graph with the nodes, the number of edges and the weights of ``G``."""
    return _draw_network(G, "erdos_renyi", rng)


def sampling(
    G: GraphLike, cpa: CPAlgorithm, sfunc: SizeFunction, null_model: NullModel
) -> dict[str, Any]:
    """The scores ``"q"`` and sizes ``"s"`` of the pairs in one null graph. ``cpa`` is unchanged."""
    drawn = _sampler(G, null_model, cpa._uses_weights)(np.random.default_rng())
    qualities, sizes, _ = _detect_in(drawn, cpa, sfunc)
    return {"q": qualities.tolist(), "s": sizes.tolist()}


def qstest(
    pair_id: Any,
    coreness: Any,
    G: GraphLike,
    cpa: CPAlgorithm,
    significance_level: float = 0.05,
    null_model: NullModel = config_model,
    sfunc: SizeFunction = sz_n,
    num_of_rand_net: int = 100,
    q_tilde: Sequence[float] = (),
    s_tilde: Sequence[float] = (),
    *,
    rng: Seed = 0,
    num_of_thread: int | None = None,
    **params: Any,
) -> tuple[dict[Any, Any], dict[Any, Any], list[bool], list[float]]:
    """Test each core-periphery pair against pairs of its size in random graphs.

    Parameters
    ----------
    pair_id, coreness
        What ``get_pair_id()`` and ``get_coreness()`` returned.
    G, cpa
        The graph and the detector, which is left as it is.
    significance_level
        The level for all pairs together.
    null_model
        A function from a NetworkX graph to a random graph.
    sfunc
        A function from a matrix, pair ids and coreness to the size of each pair.
    num_of_rand_net
        The number of random graphs.
    q_tilde, s_tilde
        Scores and sizes of null pairs, as from :func:`sampling`, to use instead of new draws.
    rng, num_of_thread
        The seed, and the number of threads (by default, or for -1, all).
    **params
        Ignored, as in cpnet.

    Returns
    -------
    tuple
        The pair ids, renumbered from 0, and the coreness, both with None for the nodes of pairs
        that are not significant; then, by the original id, whether each pair is significant and
        its p-value.
    """
    level = check_number("significance_level", significance_level, above=0, high=1)
    matrix, labels = matrix_and_labels(G, weighted=cpa._uses_weights)
    pair, x = division(labels, pair_id, coreness)
    qualities, sizes = _matching(cpa.score(G, pair_id, coreness), sfunc(matrix, pair, x), pair)
    if len(q_tilde) != len(s_tilde):
        raise InputError("q_tilde and s_tilde must have the same length: one for each null pair.")
    if len(q_tilde):
        null_qualities, null_sizes = np.array([q_tilde, s_tilde], dtype=float)
    else:
        generators = spawn(
            resolve_seed(rng),
            check_integer("num_of_rand_net", num_of_rand_net, low=1, high=MAX_COUNT),
        )
        null_qualities, null_sizes = _null_pairs(
            G, cpa, null_model, sfunc, generators, None if num_of_thread == -1 else num_of_thread
        )
    if (
        len(qualities) == 1
        and np.unique(null_sizes).size == 1
        and level * (1 + len(null_sizes)) < 1
    ):
        Notes().warn(
            f"This test cannot reject: {counted(len(null_sizes), 'null graph')} cannot give a "
            f"p-value of {level:g} or less. Raise num_of_rand_net."
        )

    tested, sign = np.bincount(pair) > 1, -1 if cpa._smaller_is_better else 1
    p_values = np.ones(len(qualities))
    p_values[tested] = pair_p_values(
        sign * qualities[tested], sizes[tested], sign * null_qualities, null_sizes
    )
    significant = tested & (p_values <= sidak_level(level, int(tested.sum())))
    kept, renumbered = significant[pair], (np.cumsum(significant) - 1)[pair]
    return (
        cpa.pairing(labels, np.where(kept, renumbered, np.array(None))),
        cpa.pairing(labels, np.where(kept, x, np.array(None))),
        significant.tolist(),
        p_values.tolist(),
    )


def _null_pairs(
    G: GraphLike,
    cpa: CPAlgorithm,
    null_model: NullModel,
    sfunc: SizeFunction,
    generators: list[np.random.Generator],
    threads: int | None,
) -> np.ndarray:
    """The scores and the sizes of all pairs of two nodes or more in the null graphs."""
    draw, cpa = _sampler(G, null_model, cpa._uses_weights), copy.copy(cpa)
    if isinstance(cpa, Detector):
        cpa.rng = resolve_seed(cpa.rng)  # threads must not share a generator
    # A script's own functions may use global random state, or not be safe on threads.
    if not all(_is_ours(part) for part in (type(cpa), null_model, sfunc)):
        threads = 1

    def sample(drawn: Graph, _: np.random.Generator) -> np.ndarray:
        qualities, sizes, pair = _detect_in(drawn, cpa, sfunc)
        return np.array([qualities, sizes])[:, np.bincount(pair) > 1]

    return np.hstack(measure_draws(draw, sample, generators, threads))


def _is_ours(function: Any) -> bool:
    return getattr(function, "__module__", "").startswith("coreperiphery.")


def _detect_in(
    graph: Graph, cpa: CPAlgorithm, sfunc: SizeFunction
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The score and size of each pair, and each node's pair, found by a copy of the detector."""
    ours, matrix = _is_ours(type(cpa)), sp.csr_matrix(matrix_of(graph), copy=True)
    cpa = copy.copy(cpa) if ours else copy.deepcopy(cpa)
    cpa.detect(graph if ours else matrix)
    scores = cpa.qs_ if ours else cpa._score(matrix, cpa.c_, cpa.x_)  # as for the observed graph
    return *_matching(scores, sfunc(matrix, cpa.c_, cpa.x_), cpa.c_), cpa.c_


def _matching(scores: Any, sizes: Any, pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    scores, sizes = np.ravel(scores).astype(float), np.ravel(sizes).astype(float)
    n_pairs = len(np.bincount(pair))
    if not len(scores) == len(sizes) == n_pairs:
        raise InputError(
            f"The pair ids name {counted(n_pairs, 'pair')}, but the detector gave "
            f"{counted(len(scores), 'score')} and sfunc {counted(len(sizes), 'size')}. Pass the "
            "detector that found the pairs, and an sfunc that returns one size for each."
        )
    return scores, sizes


def _sampler(
    G: GraphLike, null_model: NullModel, weighted: bool
) -> Callable[[np.random.Generator], Graph]:
    """Draws that carry the weights, also where a script's own null model drops them."""
    graph = _undirected(G, weighted)
    if null_model in (config_model, erdos_renyi):
        null = "chung_lu" if null_model is config_model else "erdos_renyi"
        return lambda generator: null_graph(graph, null, generator)
    network, weights = as_network(G, weighted=weighted), edges_of(graph)[2]

    def draw(generator: np.random.Generator) -> Graph:
        drawn = _undirected(null_model(network), weighted)
        sources, targets, own_weights = edges_of(drawn)
        if not graph.weighted or (own_weights != 1).any():
            return drawn
        return with_edges(drawn, sources, targets, deal_weights(weights, len(sources), generator))

    return draw


def _draw_network(G: GraphLike, null: str, rng: Seed) -> nx.Graph:
    generator = np.random.default_rng(resolve_seed(rng))
    return null_graph(_undirected(G), null, generator).to_networkx()


def _undirected(G: GraphLike, weighted: bool = True) -> Graph:
    """The graph as the detectors see it."""
    graph = read_network(G, weighted=weighted)
    return replaced(
        graph, matrix=undirected_view(graph, [], weighted=True).matrix(), directed=False
    )
