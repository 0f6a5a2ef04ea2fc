import functools
import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.algorithms.leiden import leiden
from coreperiphery.analysis.skeleton import skeleton_of
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.moves import _sweep
from coreperiphery.blockmodel.search import partition
from coreperiphery.blockmodel.starts import degree_cuts, on_groups, pairs_from_communities
from coreperiphery.blockmodel.structure import COMMUNITIES, LAYERED, PAIRS, TWO_BLOCK
from coreperiphery.blockmodel.weights.scores import Pairs, Scores
from tests.analysis import plain

SHAPES = (TWO_BLOCK, LAYERED, COMMUNITIES, PAIRS)


def connected(seed, directed):
    network = nx.gnp_random_graph(24, 0.12, seed=seed, directed=directed)
    nx.add_cycle(network, range(24))
    return network, skeleton_of(cp.as_graph(network), []).subject


def plain_length(network, fit):
    labels = dict(enumerate(zip(fit.groups.tolist(), fit.levels.tolist(), strict=True)))
    return plain.length(network, labels, functools.partial(plain.pair_class, fit.name))


@given(st.integers(0, 10**6), st.booleans(), st.sampled_from(SHAPES))
def test_length_matches_the_definition(seed, directed, shape):
    network, subject = connected(seed, directed)
    rng = np.random.default_rng(seed)
    groups = rng.integers(5 if shape.name in ("communities", "pairs") else 1, size=24)
    fit = BlockFit.of(subject, shape, groups, rng.integers(shape.n_levels, size=24))
    assert fit.length == pytest.approx(plain_length(network, fit))


@given(st.integers(0, 10**6), st.booleans(), st.sampled_from([0.0, 3.0]))
def test_moves_keep_the_shape_and_gain_what_they_report(seed, directed, slack):
    network, subject = connected(seed, directed)
    groups = leiden(subject.csr, np.random.default_rng(seed))
    fits = [*degree_cuts(subject), BlockFit.of(subject, COMMUNITIES, groups)]
    fits = [fit for fit in [*fits, pairs_from_communities(subject, groups)] if fit.has_shape()]
    assert fits
    for fit in fits:
        moved, gain = _sweep(fit, np.full(24, slack))
        assert moved.has_shape()
        assert gain == pytest.approx(plain_length(network, fit) - plain_length(network, moved))
        assert moved.length == pytest.approx(fit.length - gain)
        assert slack or gain >= 0


def test_a_community_cannot_pose_as_a_core_nor_a_periphery_as_a_community():
    halves = cp.generate.communities(400, groups=2)
    subject = skeleton_of(halves, []).subject
    posing = BlockFit.of(subject, TWO_BLOCK, levels=halves.nodes["group"].to_numpy())
    assert posing.length < subject.random_length - 500
    assert not posing.has_shape()

    cored = cp.generate.two_block(400, mean_degree=20)
    outer = ~cored.nodes["core"].to_numpy()
    subject = skeleton_of(cored, []).subject
    assert BlockFit.of(subject, TWO_BLOCK, levels=outer).has_shape()
    assert not BlockFit.of(subject, COMMUNITIES, outer).has_shape()


def test_directed_length_matches_the_definition():
    graph = cp.generate.directed_blocks(60, p1=0.6, p2=0.05)
    analysis = cp.analyze(graph, draws=0)
    matrix = DESIGNS[analysis.stats["design"]].matrix
    roles = analysis.nodes["group"].to_dict()
    expected = plain.length(graph.to_networkx(), roles, lambda u, v: matrix[u, v])
    assert analysis.ranking["description_length"][0] == pytest.approx(expected)


def weighted_subject(seed, with_edges):
    pairs, rng = Pairs(connected(seed, False)[1]), np.random.default_rng(seed)
    values = rng.normal(0.5, 1, len(pairs)) + (pairs.first < 6)
    return pairs.subject(Scores.of(values)) if with_edges else pairs.given_edges(values)


def two_mode_subject(seed):
    table = np.random.default_rng(seed).random((12, 18)) < np.linspace(0.6, 0.1, 18)
    return skeleton_of(cp.as_graph(table), []).subject


@given(
    st.integers(0, 10**6),
    st.sampled_from(["weights", "scores", "two modes"]),
    st.sampled_from([0.0, 3.0]),
)
def test_moves_gain_what_they_report_under_every_likelihood(seed, kind, slack):
    subject = (
        two_mode_subject(seed) if kind == "two modes" else weighted_subject(seed, kind == "weights")
    )
    groups = partition(subject, 1.0, np.random.default_rng(seed))
    for fit in filter(BlockFit.has_shape, [*degree_cuts(subject), *on_groups(subject, groups)]):
        moved, gain = _sweep(fit, np.full(subject.n_nodes, slack))
        recounted = BlockFit.of(subject, fit.structure, moved.groups, moved.levels)
        assert recounted.has_shape()
        assert recounted.length == pytest.approx(fit.length - gain)


@given(st.integers(0, 10**6))
def test_a_two_mode_length_matches_the_definition(seed):
    subject, rng = two_mode_subject(seed), np.random.default_rng(seed)
    groups, levels = rng.integers(2, size=(2, subject.n_nodes))
    matrix, cells = subject.csr.matrix().toarray(), {}
    for i, j in itertools.product(*(np.flatnonzero(subject.modes == mode) for mode in (0, 1))):
        kind = (groups[i], levels[i], levels[j]) if groups[i] == groups[j] else "between"
        cells.setdefault(kind, []).append(int(matrix[i, j]))
    ways = math.prod(math.comb(len(each), sum(each)) for each in cells.values())
    ways *= math.comb(int(subject.n_edges) + len(cells) - 1, len(cells) - 1)
    for mode in (0, 1):
        sizes = np.unique((2 * groups + levels)[subject.modes == mode], return_counts=True)[
            1
        ].tolist()
        n = sum(sizes)
        ways *= (
            math.factorial(n)
            // math.prod(map(math.factorial, sizes))
            * math.comb(n - 1, len(sizes) - 1)
            * n
        )
    assert BlockFit.of(subject, PAIRS, groups, levels).length == pytest.approx(math.log(ways))
