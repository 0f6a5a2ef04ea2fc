import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp

pytestmark = pytest.mark.parametrize("name", ["minres", "rombach", "nonlinear_spectral"])


def products(missing=0.0, seed=0):
    sizes = np.r_[np.full(10, 9.0), np.ones(40)]
    kept = np.random.default_rng(seed).random((50, 50)) >= missing
    upper = np.triu(np.outer(sizes, sizes) * kept, 1)
    return upper + upper.T


@pytest.mark.parametrize("missing", [0.0, 0.05])
@pytest.mark.parametrize("unit", [1.0, 1e-9, 1e12])
def test_a_dense_table_is_cut_by_its_weights(name, missing, unit):
    nodes = cp.detect(products(missing) * unit, name).nodes
    assert nodes.index[nodes["core"]].tolist() == list(range(10))


def test_equal_weights_are_cut_like_none(name):
    bare = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    assert cp.detect(bare * 7, name).nodes["core"].equals(cp.detect(bare, name).nodes["core"])


def test_an_empty_core_is_a_warning(name):
    with pytest.warns(cp.CorePeripheryWarning, match="no cut of the ranking"):
        cp.detect(products(), name, weighted=False)
    with pytest.warns(cp.CorePeripheryWarning, match="less than one node"):
        cp.detect(products(), name, fraction=0.01)
