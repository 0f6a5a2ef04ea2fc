import itertools

import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery.blockmodel.directed.designs import DESIGNS


def test_the_named_designs_are_all_that_the_papers_rules_allow():
    def canonical(matrix):
        orders = itertools.permutations(range(len(matrix)))
        return min(matrix[np.ix_(order, order)].tobytes() for order in orders)

    allowed = set()
    for cores, peripheries in itertools.product((1, 2), repeat=2):
        ties = list(itertools.product(range(cores), (True, False)))
        for chosen in itertools.combinations(ties, peripheries):
            if {core for core, _ in chosen} == set(range(cores)):
                matrix = np.diag([1] * cores + [0] * peripheries).astype(np.int64)
                matrix[0, cores - 1] = 1
                for periphery, (core, sends) in enumerate(chosen, cores):
                    matrix[(periphery, core) if sends else (core, periphery)] = 1
                allowed.add(canonical(matrix))
    named = [canonical(design.matrix) for design in DESIGNS.values()]
    assert len(set(named)) == len(named)
    assert set(named) == allowed


@pytest.mark.parametrize("design", DESIGNS)
def test_the_ideal_pattern_is_the_design(design):
    graph = cp.generate.directed_blocks(21, p1=1, p2=0, design=design)
    labels = graph.nodes["role"].cat.codes
    expected = DESIGNS[design].matrix[np.ix_(labels, labels)]
    np.testing.assert_array_equal(graph.adjacency.toarray(), expected)
    np.testing.assert_array_equal(graph.nodes["core"], expected.diagonal() == 1)
    assert np.ptp(np.bincount(labels)) <= 1
    assert not labels.is_monotonic_increasing


def test_densities_loops_and_seeds():
    graph = cp.generate.directed_blocks(p1=0.3, p2=0.1, loops=False)
    labels, adjacency = graph.nodes["role"].cat.codes, graph.adjacency.toarray()
    dense = DESIGNS["L"].matrix[np.ix_(labels, labels)] == 1
    assert [adjacency[dense].mean(), adjacency[~dense].mean()] == pytest.approx([0.3, 0.1], 0.01)
    assert graph.directed
    assert not adjacency.diagonal().any()
    first, again, other = (cp.generate.directed_blocks(rng=seed).adjacency for seed in (1, 1, 2))
    assert (first != again).nnz == 0 < (first != other).nnz


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_nodes": 3}, "n_nodes must be"),
        ({"sizes": (1, 2)}, "one number for each of P_out"),
        ({"sizes": (1, 2, -1, 3)}, "Each size"),
        ({"sizes": (0, 0, 0, 0)}, "sum of sizes"),
        ({"n_nodes": 5, "sizes": (1, 1, 1, 1)}, "add up to 4"),
        ({"p1": 1.5}, "p1 must be"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.generate.directed_blocks(**options)
