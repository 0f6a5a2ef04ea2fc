"""The community-affiliation graph model (AGM), whose communities overlap."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate.sampling import sample_cells, triangle_pairs
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import MAX_ENTRIES, Graph
from coreperiphery.graph.node_sets import pattern, set_matrices

_MAX_MEMBERSHIPS = 100_000_000


@suggests_options
def affiliation(
    n_nodes: int = 3000,
    *,
    groups: int | Sequence[Collection[int]] | None = None,
    group_size: int = 10,
    probability: float | np.ndarray = 0.9,
    background: float = 0.0,
    rng: Seed = 0,
) -> Graph:
    """Overlapping communities, each of which joins every pair of its members by chance.

    Two nodes are joined with the probability 1 − Π(1 − p), over the communities that they share.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    groups
        The number of communities, whose members are drawn at random; by default enough for one
        membership a node. Or the communities themselves, as sets of nodes from 0 to n − 1.
    group_size
        The size of each community that is drawn.
    probability
        The chance that a community joins two of its members. It can be given for each community.
    background
        The chance of an edge between two nodes that share no community.
    rng
        The seed.

    Returns
    -------
    Graph
        The truth is in ``communities`` (a node's community numbers, as text with spaces between),
        ``memberships`` (how many) and ``core`` (more than one).

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.affiliation(4, groups=[{0, 1, 2}, {2, 3}], probability=1)
    >>> graph.n_edges, graph.nodes["communities"].tolist()
    (4, ['0', '0', '0 1', '1'])

    References
    ----------
    Yang and Leskovec (2012). Community-affiliation graph model for overlapping network community
    detection.
    """
    n_nodes = check_integer("n_nodes", n_nodes, low=2, high=MAX_ENTRIES)
    background = check_number("background", background, low=0, high=1)
    generator = np.random.default_rng(resolve_seed(rng))
    if isinstance(groups, Collection) and not isinstance(groups, str):
        members = _given_members(groups, n_nodes)
    else:
        members = _drawn_members(n_nodes, groups, group_size, generator)
    by_node = members.T.tocsr()

    inside = _pairs_inside(members, _chances(probability, members.shape[0]), generator)
    outside = np.array(
        triangle_pairs(sample_cells(n_nodes * (n_nodes - 1) // 2, background, generator))
    )
    share = np.diff(by_node[outside[0]].multiply(by_node[outside[1]]).indptr) > 0
    sources, targets = np.hstack([inside, outside[:, ~share]])

    numbers, counts = list(map(str, by_node.indices.tolist())), np.diff(by_node.indptr)
    listed = [" ".join(numbers[a:b]) for a, b in itertools.pairwise(by_node.indptr.tolist())]
    truth = {"core": counts > 1, "memberships": counts.astype(np.int64), "communities": listed}
    return graph_from_pairs(n_nodes, sources, targets, directed=False, nodes=pd.DataFrame(truth))


def _given_members(groups: Collection[Collection[int]], n_nodes: int) -> sp.csr_array:
    sets, nodes = set_matrices(groups, "groups"), pd.RangeIndex(n_nodes)
    unknown = sets.labels[nodes.get_indexer(sets.labels) < 0]
    if len(unknown):
        raise InputError(
            f"groups has the member {unknown[:1].tolist()[0]!r}, but the nodes are the whole "
            f"numbers from 0 to {n_nodes - 1:,}. Renumber the members, or raise n_nodes."
        )
    return sets.members(nodes).sorted_indices()


def _drawn_members(
    n_nodes: int, groups: object, group_size: int, rng: np.random.Generator
) -> sp.csr_array:
    size = check_integer("group_size", group_size, low=2, high=n_nodes)
    groups = n_nodes // size if groups is None else groups
    count = check_integer("groups", groups, low=1, high=_MAX_MEMBERSHIPS // size)
    drawn = np.concatenate([rng.choice(n_nodes, size, replace=False) for _ in range(count)])
    return pattern(np.repeat(np.arange(count), size), drawn, (count, n_nodes))


def _chances(probability: float | np.ndarray, count: int) -> np.ndarray:
    if np.ndim(probability) == 0:
        return np.full(count, check_number("probability", probability, low=0, high=1))
    values = np.asarray(probability)
    if values.shape != (count,):
        raise InputError(
            f"probability must be one number, or one for each of the {count:,} communities."
        )
    return np.array([check_number("Each probability", each, low=0, high=1) for each in values])


def _pairs_inside(
    members: sp.csr_array, chances: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Two rows of ends. The pairs of all communities with one chance are sampled as one run."""
    sizes = np.diff(members.indptr).astype(np.int64)
    pairs = sizes * (sizes - 1) // 2
    ends = [np.empty((2, 0), dtype=np.int64)]
    for chance, chosen in pd.Series(chances).groupby(chances).indices.items():
        starts = np.append(0, np.cumsum(pairs[chosen]))
        cells = sample_cells(int(starts[-1]), chance, rng)
        which = np.searchsorted(starts, cells, side="right") - 1
        places = np.array(triangle_pairs(cells - starts[which])) + members.indptr[chosen[which]]
        ends.append(members.indices[places])
    return np.hstack(ends)
