import sys

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st
from sklearn.neighbors import kneighbors_graph

import coreperiphery as cp
from coreperiphery.vectors import knn
from tests.relative import plain


def cloud(n=200, dimensions=12, seed=0):
    return np.random.default_rng(seed).normal(size=(n, dimensions))


def neighbors(points, k, **options):
    return cp.knn_graph(points, k, **options).adjacency.indices.reshape(-1, k)


@pytest.mark.parametrize("dimensions", [1, 3, 40])
def test_agrees_with_scikit_learn(dimensions):
    points = cloud(1300, dimensions)
    graph = cp.knn_graph(points)
    assert (graph.adjacency != kneighbors_graph(points, 20)).nnz == 0
    assert (graph.directed, graph.weighted, graph._origin.neighbors) == (True, False, 20)


@given(st.integers(2, 40), st.integers(1, 12), st.integers(1, 39), st.integers(0, 99))
def test_ties_and_duplicates_give_nearest_points_and_no_loop(n, dimensions, k, seed):
    rng, k = np.random.default_rng(seed), min(k, n - 1)
    points = rng.integers(0, 3, (n, dimensions))[rng.integers(0, n, n)]
    found, expected = neighbors(points, k), plain.nearest(points, k)
    assert not (found == np.arange(n)[:, None]).any()
    lengths = [
        np.sort(np.square(points[ends] - points[:, None]).sum(2)) for ends in (found, expected)
    ]
    np.testing.assert_array_equal(*lengths)


def test_ties_do_not_depend_on_the_threads():
    points = np.random.default_rng(0).integers(0, 2, (1500, 12))
    for threads in (1, 2):
        np.testing.assert_array_equal(
            neighbors(points, 5, threads=threads), plain.nearest(points, 5)
        )


def test_warns_where_duplicates_fill_the_neighbourhood():
    points = cloud()
    points[:6] = points[0]
    assert len(cp.knn_graph(points, 6).notes) == 1
    with pytest.warns(cp.CorePeripheryWarning, match="6 points have only copies"):
        cp.knn_graph(points, 5)


@pytest.mark.parametrize("dimensions", [3, 30])
def test_far_from_the_origin(dimensions):
    single = (cloud(300, dimensions) + 1e4).astype(np.float32)
    two_clouds = cloud(300, dimensions) + np.repeat([1e9, -1e9], 150)[:, None]
    for points in (single, two_clouds):
        np.testing.assert_array_equal(neighbors(points, 7), plain.nearest(points, 7))


@pytest.mark.parametrize("scale", [1e-300, 1e300])
@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_the_unit_does_not_matter(scale, metric):
    np.testing.assert_array_equal(
        neighbors(cloud() * scale, 5, metric=metric), neighbors(cloud(), 5, metric=metric)
    )


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("columns", [300, 120_000])
def test_sparse_points(metric, columns):
    used = sp.random_array((200, 300), density=0.3, format="csr", random_state=0)
    points = sp.csr_array((used.data, used.indices, used.indptr), shape=(200, columns))
    before = points.copy()
    points.indptr = points.indptr.astype(np.int64)
    expected = kneighbors_graph(used.toarray(), 5, metric=metric)
    assert (cp.knn_graph(points, 5, metric=metric).adjacency != expected).nnz == 0
    np.testing.assert_array_equal(points.data, before.data)


def test_a_frame_gives_labels_and_attributes_and_is_left_alone():
    labels = [0, "0", (1, "a"), 2.5]
    frame = pd.DataFrame({"x": [0.0, 10, 30, 70], "kind": list("aabb")}, index=labels)
    before = frame.copy()
    graph = cp.knn_graph(frame, 1, label="kind")
    assert list(graph.to_networkx().edges) == [(0, "0"), ("0", 0), ((1, "a"), "0"), (2.5, (1, "a"))]
    assert graph.nodes["kind"].tolist() == list("aabb")
    pd.testing.assert_frame_equal(frame, before)


def test_the_layout_is_the_first_two_principal_components():
    points = cloud() * np.arange(1, 13) + 1e7
    left, singular, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    layout = cp.knn_graph(points).nodes[["layout_x", "layout_y"]]
    np.testing.assert_allclose(abs(layout), abs(left * singular)[:, :2], atol=1e-6)
    np.testing.assert_array_equal(cp.knn_graph(points[:, :2]).nodes, points[:, :2])


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (cloud(20), {}, "k is 20.*at most 19"),
        (cloud(1), {"k": 1}, "Give more points"),
        (cloud(), {"k": 0}, "k must"),
        (np.arange(30), {}, r"shape \(30,\)"),
        ([[1, 2], [3]], {}, "real numbers"),
        (cloud() * 1j, {}, "complex"),
        ([[0, 1], [2, np.nan]], {"k": 1}, "row 1, column 1"),
        (np.ma.masked_equal([[0, 1], [2, 9]], 9), {"k": 1}, "row 1, column 1"),
        (sp.csr_array([[0, 0], [0, 1], [np.inf, 0]]), {"k": 1}, "row 2, column 0"),
        (pd.DataFrame({"x": [1, None]}, ["a", "b"], dtype="Int64"), {}, "row 'b', column 'x'"),
        (pd.DataFrame({"x": [1, 2], "kind": ["a", "b"]}), {"k": 1}, "'kind'.*label="),
        (pd.DataFrame({"x": [1, 2]}), {"label": "kind"}, "must name a column"),
        (pd.DataFrame({"x": [1, 2]}, ["a", "a"]), {"k": 1}, "both named 'a'"),
        (cloud(), {"label": "kind"}, "must be a DataFrame"),
        ([[1, 0], [0, 0]], {"k": 1, "metric": "cosine"}, "Point 1 is all zeros"),
    ],
)
def test_refuses_bad_points(points, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.knn_graph(points, **options)


@pytest.mark.slow
def test_large_inputs_are_searched_approximately(monkeypatch):
    points = cloud(1500) + 1e8
    exact = cp.knn_graph(points).adjacency
    monkeypatch.setattr(knn, "_APPROXIMATE_ABOVE", 1000)
    graph = cp.knn_graph(points, threads=1)
    assert "approximate search" in graph.notes[0]
    assert graph.n_edges == exact.nnz
    assert graph.adjacency.multiply(exact).nnz > 0.95 * exact.nnz
    assert (cp.knn_graph(points, threads=2).adjacency != graph.adjacency).nnz == 0


def test_without_the_extra_the_search_is_exact_or_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pynndescent", None)
    monkeypatch.setattr(knn, "_APPROXIMATE_ABOVE", 100)
    with pytest.warns(cp.CorePeripheryWarning, match="'cells' extra"):
        np.testing.assert_array_equal(neighbors(cloud(), 5), plain.nearest(cloud(), 5))
    with pytest.raises(ImportError, match="'cells' extra"):
        cp.knn_graph(cloud(), search="approximate")
