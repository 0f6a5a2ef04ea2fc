"""Random graphs that keep some features of a given one, to compare it with."""

from __future__ import annotations

import numpy as np

from coreperiphery.algorithms.draws import deal_weights
from coreperiphery.algorithms.draws import measure_draws as measure_draws
from coreperiphery.algorithms.swaps import Edges, rewire
from coreperiphery.errors import check_choice
from coreperiphery.generate.sampling import triangle_pairs
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import edges_of, origin_of
from coreperiphery.graph.model import Graph, Origin
from coreperiphery.graph.sorting import merge_edges
from coreperiphery.graph.views import Csr


def null_graph(graph: Graph, null: str, generator: np.random.Generator) -> Graph:
    """One random graph on the nodes of ``graph``, with their labels and attributes.

    ``"erdos_renyi"`` keeps the number of edges, ``"degrees"`` every degree, ``"configuration"``
    the degrees but for repeats that merge, and ``"chung_lu"`` the degrees on average. The
    weights are dealt out to the new edges at random.

    Loops stay where they are and no new ones arise, so that a method that ignores them sees as
    many edges as before. The exception is the directed configuration model, which matches the
    ends of loops like all others, as in Elliott et al. (2020).

    The draw is directed if ``graph`` is. For a method that ignores direction, pass the
    undirected graph: a directed draw has fewer opposite arcs, and so more edges.
    """
    check_choice("null", null, _SAMPLERS)
    sources, targets, weights = edges_of(graph)
    moves_loops = graph.directed and null == "configuration"
    stays = np.zeros(len(sources), dtype=bool) if moves_loops else sources == targets
    new_sources, new_targets = _SAMPLERS[null](
        graph.n_nodes, (sources[~stays], targets[~stays]), generator, graph.directed
    )
    new_weights = None
    if graph.weighted:
        dealt = deal_weights(weights[~stays], len(new_sources), generator)
        new_weights = np.concatenate([dealt, weights[stays]])
    return with_edges(
        graph,
        np.concatenate([new_sources, sources[stays]]),
        np.concatenate([new_targets, targets[stays]]),
        new_weights,
    )


def with_edges(
    graph: Graph, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray | None
) -> Graph:
    """The nodes of ``graph``, with their attributes, joined by other edges."""
    return graph_from_pairs(
        graph.n_nodes,
        sources,
        targets,
        directed=graph.directed,
        weights=weights,
        nodes=graph.nodes,
        origin=Origin(origin_of(graph).user_order),
    )


def _erdos_renyi(
    n_nodes: int, edges: Edges, generator: np.random.Generator, directed: bool
) -> Edges:
    """Exactly as many edges, so that no statistic varies merely with their number."""
    n_pairs = n_nodes * (n_nodes - 1) // (1 if directed else 2)
    cells = np.sort(generator.choice(n_pairs, len(edges[0]), replace=False, shuffle=False))
    if not directed:
        return triangle_pairs(cells)
    rows, columns = np.divmod(cells, max(n_nodes - 1, 1))
    return rows, columns + (columns >= rows)


def _configuration(
    n_nodes: int, edges: Edges, generator: np.random.Generator, directed: bool
) -> Edges:
    """The ends of the edges matched at random."""
    if directed:
        return _distinct(n_nodes, edges[0], generator.permutation(edges[1]))
    ends = generator.permutation(np.concatenate(edges)).reshape(2, -1)
    low, high = ends.min(axis=0), ends.max(axis=0)
    return _distinct(n_nodes, low[low != high], high[low != high])


def _chung_lu(n_nodes: int, edges: Edges, generator: np.random.Generator, directed: bool) -> Edges:
    """Each pair on its own, with probability min(1, d_i d_j / Σd).

    Nodes of equal degree are alike, so the pairs fall into O(m) blocks of equal probability.
    """
    sources, targets = edges if directed else [np.concatenate(edges)] * 2
    row_nodes, row_starts, heights, out_degrees = _degree_classes(sources)
    column_nodes, column_starts, widths, in_degrees = _degree_classes(targets)
    blocks, cells = _sample_block_cells(
        np.outer(heights, widths).ravel(),
        np.outer(out_degrees, in_degrees).ravel() / len(sources),
        generator,
    )
    row_classes, column_classes = np.divmod(blocks, len(widths))
    down, across = np.divmod(cells, widths[column_classes])
    rows = row_nodes[row_starts[row_classes] + down]
    columns = column_nodes[column_starts[column_classes] + across]
    kept = rows != columns if directed else rows < columns
    return _distinct(n_nodes, rows[kept], columns[kept])


def _degree_classes(ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The nodes in order of degree, and the start, size and degree of each class."""
    degrees = np.bincount(ends)
    nodes = np.argsort(degrees, kind="stable")
    values, starts, sizes = np.unique(degrees[nodes], return_index=True, return_counts=True)
    return nodes, starts, sizes, values


def _sample_block_cells(
    sizes: np.ndarray, probabilities: np.ndarray, generator: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Blocks and cells, in which each cell occurs, perhaps repeatedly, with its probability."""
    # A cell hit a Poisson number of times, at the rate −ln(1 − p), is hit with probability p.
    sparse = np.flatnonzero(probabilities < 0.5)
    hits = generator.poisson(-np.log1p(-probabilities[sparse]) * sizes[sparse])
    hit_blocks = np.repeat(sparse, hits)
    hit_cells = generator.integers(sizes[hit_blocks])

    # That rate has no bound as p nears 1, so dense blocks get a coin for each cell.
    dense = np.flatnonzero(probabilities >= 0.5)
    blocks = np.repeat(dense, sizes[dense])
    cells = np.arange(len(blocks)) - np.repeat(np.cumsum(sizes[dense]) - sizes[dense], sizes[dense])
    heads = generator.random(len(blocks)) < probabilities[blocks]
    return np.concatenate([hit_blocks, blocks[heads]]), np.concatenate([hit_cells, cells[heads]])


def _distinct(n_nodes: int, sources: np.ndarray, targets: np.ndarray) -> Edges:
    return Csr.of(merge_edges(n_nodes, sources, targets, directed=True)[0]).entries()[:2]


_SAMPLERS = {
    "erdos_renyi": _erdos_renyi,
    "degrees": rewire,
    "configuration": _configuration,
    "chung_lu": _chung_lu,
}
NULLS = tuple(_SAMPLERS)
