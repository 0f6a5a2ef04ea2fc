import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery.generate.sampling import sample_blocks, triangle_pairs


@pytest.mark.parametrize(("directed", "loops"), [(False, False), (True, False), (True, True)])
def test_each_block_gets_its_density(directed, loops):
    sizes, probabilities = np.array([150, 0, 250]), np.array([[1, 0, 0.2], [0] * 3, [0.2, 0, 0.05]])
    rng = np.random.default_rng(1)
    sources, targets, blocks = sample_blocks(
        sizes, probabilities, rng, directed=directed, loops=loops
    )
    matrix = np.zeros((400, 400))
    np.add.at(matrix, (sources, targets), 1)
    matrix = matrix if directed else matrix + matrix.T
    assert matrix.max() == 1
    assert bool(np.trace(matrix)) == loops
    core = blocks == 0
    assert matrix[core][:, core].sum() == 150 * (149 + loops)
    assert matrix[core][:, ~core].mean() == pytest.approx(0.2, abs=0.008)
    assert matrix[~core][:, ~core].mean() == pytest.approx(0.05, abs=0.005)


def test_triangle_numbering_is_exact_for_huge_graphs():
    rows = np.array([1, 2, 10**6, 2**31 - 1, 2**31 - 1])
    columns = np.array([0, 1, 0, 0, 2**31 - 2])
    found = triangle_pairs(rows * (rows - 1) // 2 + columns)
    np.testing.assert_array_equal(found, (rows, columns))


@pytest.mark.parametrize("model", ["random", "two_block", "layered", "communities", "pairs"])
def test_mean_degree_and_seed(model):
    first, again, other = (
        getattr(cp.generate, model)(3000, mean_degree=12, rng=seed) for seed in (1, 1, 2)
    )
    assert 2 * first.n_edges / 3000 == pytest.approx(12, rel=0.03)
    assert (first.adjacency != again.adjacency).nnz == 0
    assert (first.adjacency != other.adjacency).nnz > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_nodes": 20, "mean_degree": 15}, "at most"),
        ({"densities": (1, 2)}, "three values"),
        ({"densities": (0, 0, 0)}, "positive density"),
        ({"core_fraction": 2}, "core_fraction"),
        ({"rng": -1}, "seed"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.generate.two_block(**options)
