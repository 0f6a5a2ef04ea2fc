"""The compiled method against its definition."""

import statistics

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.methods.growth import seeding
from coreperiphery.methods.growth.merging import merge_clusters
from tests.growth import plain
from tests.growth.graphs import weighted, with_random_weights

SHAPES = {
    "sparse": lambda seed: nx.gnm_random_graph(30, 45, seed),
    "dense": lambda seed: nx.gnm_random_graph(16, 60, seed),
    "hubs": lambda seed: nx.dual_barabasi_albert_graph(35, 1, 3, 0.6, seed),
    "caves": lambda seed: nx.relaxed_caveman_graph(5, 6, 0.3, seed),
    "wheel": lambda seed: nx.wheel_graph(18),
    "star": lambda seed: nx.star_graph(20),
}
OPTIONS = st.fixed_dictionaries(
    {
        "penalty": st.sampled_from([2.0, 0.5, 0.0]),
        "offset": st.sampled_from([0.2, 0.0, 0.5]),
        "overlap": st.sampled_from([0.5, 0.1, 0.8, 1.0]),
        "removal": st.sampled_from(["stop", "remove"]),
        "exclusion": st.sampled_from([True, True, False]),
        "min_density": st.sampled_from([0.0, 0.0, 0.3]),
    }
)


def assert_follows_the_definition(network, **options):
    network.remove_edges_from(list(nx.selfloop_edges(network)))
    clusters, relations = plain.greedy_growth(network, **options)
    result = cp.greedy_growth(network, min_size=1, **options)
    assert cp.cluster_sets(result) == clusters
    found = {(row[0], row[1]): row[2:] for row in result.tables["relations"].itertuples(False)}
    assert found.keys() == relations.keys()
    for pair, values in relations.items():
        assert found[pair] == pytest.approx(values, abs=1e-9)
    for row, cluster in zip(result.tables["clusters"].itertuples(), clusters, strict=True):
        weights = plain.inner_weights(network, cluster)
        expected = (
            len(weights),
            plain.cohesion(network, cluster, options.get("penalty", 2)),
            plain.mean_weight(network, cluster),
            statistics.pvariance(weights or [0]),
            nx.density(network.subgraph(cluster)),
            plain.weighted_density(network, cluster),
        )
        assert row[4:10] == pytest.approx(expected)


@settings(max_examples=300)
@given(st.sampled_from(list(SHAPES)), st.integers(0, 999), st.sampled_from([0, 1, 4, 10]), OPTIONS)
def test_random_graphs_and_options(shape, seed, levels, options):
    assert_follows_the_definition(with_random_weights(SHAPES[shape](seed), seed, levels), **options)


@pytest.mark.parametrize("removal", ["stop", "remove"])
@pytest.mark.parametrize("levels", [0, 5])
def test_growth_can_pause_after_any_move(removal, levels, monkeypatch):
    monkeypatch.setattr(seeding, "WORK_PER_CALL", 1)
    network = with_random_weights(nx.barabasi_albert_graph(80, 3, 1), 1, levels)
    assert_follows_the_definition(network, removal=removal)


@pytest.mark.slow
def test_lists_outgrow_their_first_room():
    # Each middling leaf takes the hub and its strong leaves again; each weak one is low for all.
    network = weighted([(0, leaf, [1, 0.3, 0.01][leaf % 3]) for leaf in range(1, 91)])
    options = {"offset": 0.8, "overlap": 1.0, "penalty": 2.0}
    assert_follows_the_definition(network, **options)
    assert len(cp.greedy_growth(network, **options).tables["members"]) > 10 * len(network)


@settings(max_examples=200)
@given(
    st.lists(st.sets(st.integers(0, 11), min_size=1), min_size=1, max_size=25),
    st.sampled_from([0.1, 0.25, 0.5, 0.64, 0.8, 1.0]),
)
def test_merging(clusters, overlap):
    membership = sp.csr_array([[node in cluster for node in range(12)] for cluster in clusters])
    merged = merge_clusters(membership, overlap).toarray()
    assert [set(np.flatnonzero(row)) for row in merged] == plain.merge(clusters, overlap)
