import subprocess
import sys

import anndata
import numpy as np
import pandas as pd
import pytest
import scanpy
import scipy.sparse as sp

import coreperiphery as cp

KEY = "relative_centrality"


@pytest.fixture(scope="module")
def bundled():
    cells = scanpy.datasets.pbmc68k_reduced()
    # The other backends compile for many seconds, and so does the default for connectivities.
    scanpy.pp.neighbors(cells, n_neighbors=21, method="gauss", transformer="sklearn")
    return cells


@pytest.fixture
def cells(bundled):
    return bundled.copy()


def scores_of(points, k=20):
    return cp.relative_centrality(cp.knn_graph(points, k)).nodes["coreness"].to_numpy()


def with_distances(distances):
    adata = anndata.AnnData(obs=pd.DataFrame(index=list("abc")))
    adata.obsp["distances"] = distances
    return adata


def test_scanpys_21_neighbours_are_our_20(cells):
    assert cp.tl.relative_centrality(cells) is None
    np.testing.assert_array_equal(cells.obs[KEY], scores_of(cells.obsm["X_pca"]))
    assert cells.obs[f"{KEY}_core"].sum() == 140
    assert cells.uns[KEY]["params"]["steps"] == 7


def test_a_copy_leaves_the_original_alone_and_can_be_written(cells, tmp_path):
    changed = cp.tl.relative_centrality(cells, variant="n2", key_added="n2", copy=True)
    assert "n2" not in cells.obs
    assert "n2" not in cells.uns
    cp.tl.core_clusters(changed, extend=False)
    cp.tl.reliable_cells(changed, "bulk_labels")
    changed.write_h5ad(tmp_path / "cells.h5ad")
    loaded = anndata.read_h5ad(tmp_path / "cells.h5ad")
    assert loaded.uns["n2"]["params"]["variant"] == "n2"
    np.testing.assert_array_equal(loaded.obs["n2"], changed.obs["n2"])
    np.testing.assert_array_equal(
        loaded.obs["core_clusters"].notna(), loaded.obs["core_clusters_core"]
    )


def test_other_neighbours_by_key_or_by_a_new_search(cells):
    points = cells.obsm["X_pca"]
    scanpy.pp.neighbors(cells, 8, n_pcs=5, method="gauss", transformer="sklearn", key_added="few")
    for options, expected in [
        ({"neighbors_key": "few"}, scores_of(points[:, :5], 7)),
        ({"k": 7, "n_pcs": 5}, scores_of(points[:, :5], 7)),
        ({"use_rep": "X_umap"}, scores_of(cells.obsm["X_umap"])),
        ({"use_rep": "X"}, scores_of(cells.X)),
    ]:
        cp.tl.relative_centrality(cells, **options)
        np.testing.assert_array_equal(cells.obs[KEY], expected)


def test_clusters_are_categories_in_natural_order(cells):
    cp.tl.core_clusters(cells, resolution=4)
    found, expected = cells.obs["core_clusters"], cp.core_clusters(cells, resolution=4)
    assert expected.max() > 10
    assert found.cat.categories.tolist() == [str(number) for number in range(expected.max() + 1)]
    assert found.tolist() == expected.astype(str).tolist()


def test_reliable_cells_come_from_every_cluster(cells):
    cp.tl.reliable_cells(cells, "louvain", fraction=0.5)
    by_cluster = cells.obs.groupby("louvain", observed=True)["reliable"]
    assert by_cluster.sum().tolist() == (by_cluster.size() // 2).tolist()
    assert cells.uns["reliable"]["params"]["fraction"] == 0.5


@pytest.mark.parametrize(
    "index_types", [("int32", "int32"), ("int64", "int64"), ("int32", "int64")]
)
def test_stored_zeros_are_arcs_and_the_diagonal_is_not(index_types):
    distances = sp.csr_matrix(([0.0, 0.0, 0.0, 2.0], [1, 0, 0, 1], [0, 2, 3, 4]), shape=(3, 3))
    distances.indices = distances.indices.astype(index_types[0])
    distances.indptr = distances.indptr.astype(index_types[1])
    adata = with_distances(distances)
    assert list(cp.as_graph(adata).to_networkx().edges) == [("a", "b"), ("b", "a"), ("c", "b")]
    assert adata.obsp["distances"].indices.tolist() == [1, 0, 0, 1]


def test_a_subset_warns_of_its_short_rows(cells):
    view = cells[:300]
    with pytest.warns(cp.CorePeripheryWarning, match="Fewer than 20 neighbours"):
        assert len(cp.tl.relative_centrality(view, copy=True).obs[KEY]) == 300
    with pytest.warns(anndata.ImplicitModificationWarning):
        cp.tl.relative_centrality(view, k=20)
    np.testing.assert_array_equal(view.obs[KEY], scores_of(cells.obsm["X_pca"][:300]))
    assert KEY not in cells.obs
    assert KEY not in cells.uns


def test_cells_may_share_a_name(cells):
    cells.obs_names = ["same"] * cells.n_obs
    cp.tl.relative_centrality(cells)
    np.testing.assert_array_equal(cells.obs[KEY], scores_of(cells.obsm["X_pca"]))


def test_a_backed_object_is_scored_without_its_matrix(cells, tmp_path, monkeypatch):
    cells.write_h5ad(tmp_path / "cells.h5ad")
    backed = anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")
    monkeypatch.setattr(anndata.AnnData, "X", property(lambda _: pytest.fail("X was read")))
    for options in ({}, {"k": 20}):
        cp.tl.relative_centrality(backed, **options)
        np.testing.assert_array_equal(backed.obs[KEY], scores_of(cells.obsm["X_pca"]))
    with pytest.raises(cp.InputError, match="to_memory"):
        cp.tl.relative_centrality(backed, copy=True)
    backed.file.close()


def test_a_file_brings_its_names_columns_and_embedding(cells, tmp_path):
    path = tmp_path / "cells.h5ad"
    cells.write_h5ad(path)
    graph = cp.read(path, label="bulk_labels")
    assert graph.nodes.index.tolist() == cells.obs_names.tolist()
    assert graph.nodes["bulk_labels"].tolist() == cells.obs["bulk_labels"].tolist()
    np.testing.assert_array_equal(graph.nodes[["layout_x", "layout_y"]], cells.obsm["X_umap"])
    assert (graph.n_edges, cp.read(path, k=5).n_edges) == (700 * 20, 700 * 5)
    with pytest.raises(cp.InputError, match="Did you mean 'bulk_labels'"):
        cp.read(path, label="bulk_label")
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(cp.InputError, match="as AnnData"):
        cp.read(path)


@pytest.mark.parametrize("form", [np.array, sp.csr_matrix, sp.csc_matrix])
def test_a_file_of_raw_counts_is_prepared(form, tmp_path):
    counts = np.random.default_rng(0).poisson(1.0, (80, 70)).astype(np.float32)
    anndata.AnnData(form(counts)).write_h5ad(tmp_path / "counts.h5ad")
    graph = cp.read(tmp_path / "counts.h5ad")
    assert (graph.adjacency != cp.knn_graph(cp.prepare_counts(counts)).adjacency).nnz == 0
    assert any("X holds counts" in note for note in graph.notes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"neighbors_key": "other"}, "no neighbours under 'other'"),
        ({"neighbors_key": "neighbors", "k": 5}, "one or the other"),
        ({"use_rep": "X_pcs"}, "Did you mean 'X_pca'"),
        ({"n_pcs": 60}, "has 50 columns"),
        ({"k": 700}, "at most 699"),
    ],
)
def test_refuses_bad_options_and_writes_nothing(cells, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.tl.relative_centrality(cells, **options)
    assert KEY not in cells.obs


@pytest.mark.parametrize(
    ("adata", "message"),
    [
        (with_distances(np.ones((3, 3))), "dense"),
        (with_distances(sp.csr_matrix([[0, 1, 0], [np.nan, 0, 0], [1, 0, 0]])), "cell 'b'"),
        (anndata.AnnData(np.full((30, 2), np.nan)), "X has 60 missing"),
        (anndata.AnnData(obs=pd.DataFrame(index=list("abc"))), "no X"),
        (np.ones((30, 2)), "takes an AnnData"),
    ],
)
def test_refuses_bad_data(adata, message):
    with pytest.raises(cp.InputError, match=message):
        cp.tl.relative_centrality(adata)


def test_tl_imports_without_anndata_and_then_names_the_extra():
    script = (
        "import sys; sys.modules['anndata'] = None; import coreperiphery.tl as tl; print(dir(tl))"
    )
    script += "; tl.relative_centrality(None)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.strip() == str(cp.tl.__all__)
    assert "Install the 'cells' extra" in run.stderr


def test_every_tool_searches_in_the_representation_that_is_named():
    rng = np.random.default_rng(0)
    cells = anndata.AnnData(rng.normal(size=(60, 5)), obs={"type": ["a", "b"] * 30})
    cells.obsm["apart"] = rng.normal(size=(60, 5)) + 20 * (np.arange(60) % 2)[:, None]
    cp.tl.core_clusters(cells, use_rep="apart")
    assert cp.metrics.adjusted_rand_index(cells.obs["type"], cells.obs["core_clusters"]) == 1
    cp.tl.reliable_cells(cells, "type", use_rep="apart")
    expected = cp.reliable_nodes(cp.knn_graph(cells.obsm["apart"], k=20), np.arange(60) % 2)
    assert cells.obs["reliable"].tolist() == expected.tolist()


def test_measurements_given_as_clusters_are_a_warning(cells, recwarn):
    cp.tl.reliable_cells(cells, "bulk_labels")
    assert not any("measurements" in str(each.message) for each in recwarn)
    with pytest.warns(cp.CorePeripheryWarning, match="626 are marked. Are these measurements"):
        cp.tl.reliable_cells(cells, "n_counts")
