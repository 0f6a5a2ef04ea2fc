import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import coreperiphery as cp
from coreperiphery.graph.views import undirected_view
from coreperiphery.methods.blocks.belief_propagation import opposite_entries, propagate


def plain_sweep(network, messages, marginals, prior, densities):
    """One sweep in logarithms, over all pairs. ``messages[j, i]`` is j's belief sent to i."""
    edges = np.zeros((2, 2))
    for i in network:
        incoming = {j: densities @ [messages[j, i], 1 - messages[j, i]] for j in network[i]}
        logs = np.array([prior, 0.0]) + sum(np.log(term) for term in incoming.values())
        for j in set(network) - set(network[i]) - {i}:
            logs += np.log1p(-densities) @ [marginals[j], 1 - marginals[j]]
        marginals[i] = np.exp(logs[0] - np.logaddexp(*logs))
        for j, term in incoming.items():
            cavity = logs - np.log(term)
            messages[i, j] = np.exp(cavity[0] - np.logaddexp(*cavity))
            ends = [[messages[end], 1 - messages[end]] for end in ((i, j), (j, i))]
            joint = np.outer(*ends) * densities
            edges += joint / joint.sum()
    return edges[0, 0] / 2, (edges[0, 1] + edges[1, 0]) / 2, edges[1, 1] / 2


@pytest.mark.parametrize("seed", range(4))
def test_sweep_matches_the_plain_equations(seed):
    network = nx.gnp_random_graph(30, 0.2, seed=seed)
    csr = undirected_view(cp.as_graph(network), [])
    marginals = np.random.default_rng(seed).uniform(0.05, 0.95, 30)
    plain_marginals, messages = marginals.copy(), marginals[csr.indices]
    plain_messages = {(j, i): marginals[j] for i in network for j in network[i]}
    for _ in range(3):
        state = (messages, marginals, marginals.sum(), -0.7)
        _, *edges = propagate(csr.indptr, csr.indices, opposite_entries(csr), *state, 0.5, 0.2, 0.1)
        densities = np.array([[0.5, 0.2], [0.2, 0.1]])
        expected = plain_sweep(network, plain_messages, plain_marginals, -0.7, densities)
        np.testing.assert_allclose(marginals, plain_marginals, rtol=1e-9)
        np.testing.assert_allclose(edges, expected, rtol=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_recovers_a_planted_core_with_honest_probabilities(seed):
    graph = cp.generate.two_block(10_000, rng=seed)
    result, truth = cp.block_model(graph), graph.nodes["core"]
    assert adjusted_rand_score(truth, result.nodes["core"]) >= 0.85
    assert result.notes == ()
    doubtful = result.nodes["coreness"].between(0.05, 0.95)
    assert truth[doubtful].mean() == pytest.approx(
        result.nodes["coreness"][doubtful].mean(), abs=0.07
    )


@pytest.mark.parametrize(
    ("network", "size"),
    [(nx.star_graph(5000), 1), (nx.complete_multipartite_graph(1, 1, 1, 1, 1, 45), 5)],
)
def test_ideal_patterns(network, size):
    result = cp.block_model(network)
    assert result.nodes.query("core").index.tolist() == list(range(size))
    assert result.stats["core_periphery_shaped"]


@pytest.mark.parametrize(
    "graph",
    [
        cp.generate.communities(1000, groups=2),
        nx.complete_bipartite_graph(4, 9),
        nx.cycle_graph(20),
    ],
)
def test_warns_of_other_shapes(graph):
    with pytest.warns(cp.CorePeripheryWarning, match="not core-periphery shaped") as caught:
        result = cp.block_model(graph)
    assert caught[0].filename == __file__
    assert not result.stats["core_periphery_shaped"]


@pytest.mark.parametrize("seed", range(5))
def test_warns_on_noise(seed):
    with pytest.warns(cp.CorePeripheryWarning, match="not core-periphery shaped|core is weak"):
        cp.block_model(cp.generate.random(500, rng=seed))


def test_the_core_is_the_nodes_that_are_likelier_in_than_out():
    nodes = cp.block_model(cp.generate.two_block(2000, rng=0)).nodes
    assert nodes["coreness"].between(0.5, 0.6).any()
    assert nodes["core"].equals(nodes["coreness"] > 0.5)
