import typing

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from benchmarks.rows.directed import sparse_graph
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.methods.directed.algorithms import ALGORITHMS
from tests.directed import plain

FOR_ANY_DESIGN = ("gibbs", "hill_climb", "max_like", "adv_hits", "adv_hits_group")


@pytest.fixture(scope="module")
def planted():
    """The paper's first benchmark at p = 0.4, where it finds every method to be exact."""
    return cp.generate.directed_blocks(1000, p1=0.9, p2=0.1)


def agreement(result):
    return cp.metrics.adjusted_rand_index(result.graph.nodes["role"], result.nodes["role"])


def test_the_signature_lists_the_algorithms():
    hint = typing.get_type_hints(cp.directed_blocks)["algorithm"]
    assert typing.get_args(hint) == tuple(ALGORITHMS)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_names_clear_roles(planted, algorithm):
    result = cp.directed_blocks(planted, algorithm=algorithm)
    pd.testing.assert_frame_equal(result.nodes[["role", "core"]], planted.nodes)
    np.testing.assert_allclose(result.nodes["coreness"], planted.nodes["core"], atol=1e-3)
    assert result.notes == ()


@pytest.mark.parametrize("algorithm", FOR_ANY_DESIGN)
@pytest.mark.parametrize("design", [*DESIGNS, "110/001/100"])
def test_every_design_is_recovered(design, algorithm):
    graph = cp.generate.directed_blocks(160, p1=0.7, p2=0.05, design=design)
    result = cp.directed_blocks(graph, algorithm=algorithm, design=design)
    assert (result.nodes["role"] == graph.nodes["role"]).mean() > 0.95


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_stats_and_tables_describe_the_roles(algorithm):
    graph = cp.generate.directed_blocks(90, p1=0.3, p2=0.15)
    result = cp.directed_blocks(graph, algorithm=algorithm)
    adjacency, role = graph.adjacency.toarray(), result.nodes["role"]
    case = adjacency, DESIGNS["L"].matrix, role.cat.codes.to_numpy()
    p1, p2 = plain.densities(*case)
    found = [result.stats[key] for key in ("p1", "p2", "objective", "log_likelihood")]
    assert found == pytest.approx([p1, p2, p1 - p2, plain.log_likelihood(*case)])
    assert result.tables["roles"]["size"].tolist() == role.value_counts(sort=False).tolist()
    for block in result.tables["blocks"].itertuples():
        cells = adjacency[np.ix_(role == block.source, role == block.target)]
        assert (block.edges, block.pairs, block.density) == (cells.sum(), cells.size, cells.mean())


def test_probabilities_are_calibrated():
    graph = cp.generate.directed_blocks(4000, p1=0.004, p2=0.0012)
    result = cp.directed_blocks(graph)
    nodes, chances = result.nodes, result.nodes.filter(like="probability_")
    np.testing.assert_allclose(chances.sum(axis=1), 1)
    np.testing.assert_allclose(nodes["coreness"], chances.iloc[:, 1:3].sum(axis=1))
    right = nodes["role"] == graph.nodes["role"]
    assert result.stats["certainty"] == pytest.approx(right.mean(), abs=0.02)
    bands = pd.cut(nodes["coreness"], [0, 0.1, 0.5, 0.9, 1], include_lowest=True)
    both = pd.DataFrame({"said": nodes["coreness"], "was": graph.nodes["core"]})
    means = both.groupby(bands, observed=True).mean()
    np.testing.assert_allclose(means["said"], means["was"], atol=0.05)


def test_a_learned_prior_helps_where_sizes_differ():
    graph = cp.generate.directed_blocks(sizes=(100, 100, 100, 1700), p1=0.04, p2=0.008)
    flat, learned = (cp.directed_blocks(graph, prior=prior) for prior in ("flat", "learned"))
    assert agreement(learned) > agreement(flat)


def test_the_default_recovers_a_sparse_graph():
    assert agreement(cp.directed_blocks(sparse_graph(20_000))) >= 0.55


def test_the_default_beats_the_likeliest_roles_on_a_weak_pattern():
    graphs = [cp.generate.directed_blocks(p1=0.52, p2=0.48, rng=seed) for seed in range(5)]
    gibbs, climbed = (
        np.mean([agreement(cp.directed_blocks(graph, algorithm=algorithm)) for graph in graphs])
        for algorithm in ("gibbs", "hill_climb")
    )
    assert gibbs >= max(climbed, 0.23)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_threads_do_not_change_the_answer(algorithm):
    graph = cp.generate.directed_blocks(400, p1=0.56, p2=0.44)
    one, two = (cp.directed_blocks(graph, algorithm=algorithm, threads=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one.nodes, two.nodes, check_exact=True)


AWKWARD = {
    "one arc": nx.DiGraph({0: [1], 2: [], 3: []}),
    "star": nx.DiGraph((0, leaf) for leaf in range(1, 100)),
    "cycle": nx.cycle_graph(100, nx.DiGraph),
    "chain": nx.path_graph(100, nx.DiGraph),
    "clique": nx.complete_graph(70, nx.DiGraph),
    "all pairs": nx.DiGraph(np.ones((6, 6))),
}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_graphs_get_finite_answers_that_repeat(kind, algorithm):
    graph = cp.as_graph(AWKWARD[kind])
    first, second = (
        cp.directed_blocks(graph, algorithm=algorithm, max_iterations=30) for _ in "12"
    )
    assert np.isfinite(first.nodes.drop(columns="role").to_numpy(float)).all()
    assert np.isfinite(list(first.stats.values())).all()
    assert (first.stats["objective"] <= 0) == any("no denser" in note for note in first.notes)
    pd.testing.assert_frame_equal(first.nodes, second.nodes, check_exact=True)


@pytest.mark.parametrize("algorithm", ["gibbs", "hill_climb", "max_like", "degree"])
def test_an_empty_role_stays_empty(algorithm):
    graph = cp.generate.directed_blocks(sizes=(0, 10, 10, 20), p1=1, p2=0)
    result = cp.directed_blocks(graph, algorithm=algorithm)
    assert result.nodes["role"].equals(graph.nodes["role"])
    assert [result.stats[key] for key in ("p1", "p2", "log_likelihood")] == [1, 0, 0]
    assert result.tables["blocks"]["density"].isna().sum() == 7
    assert "No node has the role P_out" in result.notes[0]


def test_a_symmetric_graph_is_doubted():
    with pytest.warns(cp.CorePeripheryWarning, match="Every arc has its opposite"):
        cp.directed_blocks(nx.karate_club_graph().to_directed())


@pytest.mark.parametrize("algorithm", ["hill_climb", "max_like", "adv_hits"])
def test_stopping_early_is_reported(algorithm):
    graph = cp.generate.directed_blocks(300, p1=0.04, p2=0.03)
    with pytest.warns(cp.CorePeripheryWarning, match="had not settled"):
        result = cp.directed_blocks(graph, algorithm=algorithm, max_iterations=1)
    assert result.stats["converged"] is False


def test_own_designs_in_every_form(planted):
    matrix, names = DESIGNS["L"].matrix, ["fan", "star", "hub", "reader"]
    table = pd.DataFrame(matrix, names, names)[names[::-1]]
    for design in ("0100/0100/0111/0000", matrix, matrix.tolist(), matrix == 1, table):
        result = cp.directed_blocks(planted, design=design)
        assert result.nodes["role"].cat.codes.equals(planted.nodes["role"].cat.codes)
        assert result.nodes["core"].equals(planted.nodes["core"])
        assert cp.directed_blocks(planted, **result.params).stats == result.stats
    assert result.nodes["role"].cat.categories.tolist() == names


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "maxlike"}, "Did you mean 'max_like'"),
        ({"design": "bowtie"}, "Did you mean 'bow_tie'"),
        ({"design": "11/0"}, "square matrix"),
        ({"design": "12/00"}, "square matrix"),
        ({"design": None}, "square matrix"),
        ({"design": "1"}, "2 to 8 roles"),
        ({"design": np.eye(9)}, "2 to 8 roles"),
        ({"design": "111/000/000"}, "'role_1' and 'role_2' send and receive alike"),
        ({"design": pd.DataFrame(np.eye(2), ["a", "b"], ["a", "c"])}, "each role once"),
        ({"design": "bow_tie", "algorithm": "hits"}, "four roles"),
        ({"prior": "uniform"}, "Unknown prior"),
        ({"starts": 0}, "starts must be"),
        ({"sweeps": 1.5}, "sweeps must be"),
        ({"max_iterations": 0}, "max_iterations must be"),
        ({"threads": 0}, "threads must be"),
    ],
)
def test_bad_options(planted, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.directed_blocks(planted, **options)


@pytest.mark.parametrize("method", ["directed_blocks", "bow_tie"])
def test_an_undirected_graph_is_refused(method):
    with pytest.raises(cp.InputError, match=r"undirected.*directed=True.*block_model"):
        cp.detect(nx.karate_club_graph(), method)


def test_three_nodes_need_a_smaller_design():
    network = nx.DiGraph([(0, 0), (0, 1), (0, 2)])
    with pytest.raises(cp.InputError, match=r"4 roles.*only 3 nodes"):
        cp.directed_blocks(network)
    result = cp.directed_blocks(network, design="core_sends")
    assert result.nodes["role"].tolist() == ["C", "P_in", "P_in"]
