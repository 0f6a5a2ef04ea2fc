"""The nearest-neighbour graph of an AnnData object or file, by scanpy's conventions."""

from __future__ import annotations

import dataclasses
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import Notes, Seed, counted
from coreperiphery.errors import InputError, check_choice, check_integer, import_extra
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import matrix_of, origin_of, replaced
from coreperiphery.graph.model import Graph, Origin
from coreperiphery.io.options import ReadingNotes
from coreperiphery.vectors.counts import DEFAULT_COMPONENTS, prepare_counts
from coreperiphery.vectors.knn import DEFAULT_K, knn_graph, with_layout
from coreperiphery.vectors.points import Matrix, entries, numeric_matrix, principal_components

_EMBEDDINGS = ("X_umap", "X_tsne", "X_pca")


def is_anndata(source: object) -> bool:
    """Whether this is an AnnData, without importing that package."""
    return isinstance(source, getattr(sys.modules.get("anndata"), "AnnData", ()))


def read_h5ad(
    path: str | os.PathLike[str], *, k: int | None = None, label: str | None = None
) -> Graph:
    """The graph of the cells in a file. ``label`` has to be one of their columns, which all stay.

    The expression matrix is read only if the file has neither neighbours nor principal components.
    """
    anndata = import_extra("anndata", extra="cells", purpose="Reading an h5ad file")
    try:
        adata = anndata.read_h5ad(Path(path).expanduser(), backed="r")
    except Exception as error:  # h5py and anndata raise many kinds for a damaged or foreign file
        raise InputError(
            f"Cannot read {os.fspath(path)} as AnnData ({error}). Write it with write_h5ad."
        ) from error
    try:
        if label is not None:
            check_obs_column(adata, "label", label)
        return graph_from_anndata(adata, k=k)
    finally:
        adata.file.close()


def graph_from_anndata(
    adata: Any,
    *,
    neighbors_key: str | None = None,
    k: int | None = None,
    use_rep: str | None = None,
    n_pcs: int | None = None,
    rng: Seed = 0,
    threads: int | None = None,
) -> Graph:
    """The stored neighbours, or new ones if there are none or ``k`` or a representation is given.

    The columns of ``obs`` become node attributes, and a stored embedding the layout.
    """
    notes = ReadingNotes()
    searching = k is not None or use_rep is not None or n_pcs is not None
    if searching and neighbors_key is not None:
        raise InputError(
            "neighbors_key picks stored neighbours, while k, use_rep and n_pcs ask for new ones. "
            "Give one or the other."
        )
    key = None if searching else _distances_key(adata, neighbors_key)
    if key is None:
        _warn_of_stored(adata, searching, use_rep, notes)
        points = _representation(adata, use_rep, n_pcs, notes)
        graph = knn_graph(points, DEFAULT_K if k is None else k, rng=rng, threads=threads)
    else:
        graph = _stored_graph(adata, key, neighbors_key or "neighbors", notes)
    nodes, layout = _node_table(adata, notes), _layout(adata, graph)
    return replaced(
        graph,
        nodes=nodes if layout is None else with_layout(nodes, layout),
        notes=(*notes, *graph.notes),
        origin=dataclasses.replace(origin_of(graph), warnings=tuple(notes.warnings)),
    )


def _warn_of_stored(adata: Any, asked: bool, use_rep: str | None, notes: Notes) -> None:
    """A new search passes over stored graphs, and over the way in which they were found."""
    if not asked and len(adata.obsp):
        stored = ", ".join(f"obsp[{key!r}]" for key in adata.obsp)
        notes.warn(
            f"There is no obsp['distances'], so neighbours are searched afresh, and {stored} is "
            "not used. To use a stored graph, pass that matrix to as_graph."
        )
    settings = adata.uns.get("neighbors", {})
    params = settings.get("params", {}) if isinstance(settings, Mapping) else {}
    usual = {"use_rep": ("X_pca", "X", use_rep), "metric": ("euclidean",)}
    others = [
        f"{key} {params[key]!r}" for key in usual if params.get(key) not in (None, *usual[key])
    ]
    if others and use_rep is None:
        notes.warn(
            f"The stored neighbours were found with {' and '.join(others)}, which this search does "
            "not use. Run scanpy.pp.neighbors to keep them."
        )


def check_obs_column(adata: Any, name: str, column: object) -> None:
    """Refuse a name that is not a column of ``obs``."""
    if not len(adata.obs.columns):
        raise InputError(f"{name} is {column!r}, but obs has no columns.")
    check_choice(f"{name} column", column, map(str, adata.obs.columns))


def _distances_key(adata: Any, neighbors_key: str | None) -> str | None:
    settings = adata.uns.get(neighbors_key or "neighbors", {})
    usual = "distances" if neighbors_key in (None, "neighbors") else f"{neighbors_key}_distances"
    key = settings.get("distances_key", usual) if isinstance(settings, Mapping) else usual
    if key in adata.obsp:
        return str(key)
    if neighbors_key is not None:
        raise InputError(
            f"There are no neighbours under {neighbors_key!r}: obsp has no {key!r}. Run "
            "scanpy.pp.neighbors so that it stores them under that key, or leave neighbors_key out."
        )
    return None


def _stored_graph(adata: Any, key: str, neighbors_key: str, notes: Notes) -> Graph:
    """Every stored entry is an arc, also a zero, which is the distance between equal cells."""
    remedy = f"Give k (such as {DEFAULT_K}) to search afresh, or run scanpy.pp.neighbors again."
    if not sp.issparse(adata.obsp[key]):
        raise InputError(f"obsp[{key!r}] is dense, so it singles out no neighbours. {remedy}")
    # A copy has one type for both index arrays, which SciPy's conversions insist on.
    stored = adata.obsp[key].copy().tocoo(copy=False)
    if np.isnan(stored.data).any():
        cell = adata.obs_names[stored.row[np.isnan(stored.data).argmax()]]
        raise InputError(f"obsp[{key!r}] has a missing distance for cell {cell!r}. {remedy}")
    others = stored.row != stored.col
    graph = graph_from_pairs(adata.n_obs, stored.row[others], stored.col[others], directed=True)
    if graph.n_edges == 0:
        raise InputError(f"obsp[{key!r}] joins no two cells. {remedy}")

    lengths = np.diff(matrix_of(graph).indptr)
    asked = adata.uns.get(neighbors_key, {}).get("params", {}).get("n_neighbors")
    # scanpy counts a cell among its own neighbours.
    k = int(lengths.max()) if asked is None else max(1, int(np.ravel(asked)[0]) - 1)
    notes.append(f"The arcs are the stored neighbours in obsp[{key!r}], {k:,} for each cell.")
    if short := int((lengths < k).sum()):
        notes.warn(
            f"Fewer than {k:,} neighbours are stored for {counted(short, 'cell')}, as happens "
            f"with duplicates or after taking a subset, which distorts their scores. {remedy}"
        )
    return replaced(graph, origin=Origin(neighbors=k))


def _representation(adata: Any, use_rep: str | None, n_pcs: int | None, notes: Notes) -> Matrix:
    """``use_rep``; else X if it is narrow; else the principal components, stored or computed."""
    if n_pcs is not None:
        n_pcs = check_integer("n_pcs", n_pcs, low=0)
    if use_rep is not None:
        check_choice("use_rep", use_rep, ["X", *adata.obsm])
    elif n_pcs == 0 or (0 < adata.n_vars <= DEFAULT_COMPONENTS and _has_expression(adata)):
        use_rep = "X"
    elif "X_pca" in adata.obsm:
        use_rep = "X_pca"
    else:
        return _computed_components(_expression(adata), n_pcs or DEFAULT_COMPONENTS, notes)
    if use_rep == "X":
        notes.append("Neighbours are searched in X.")
        return _expression(adata)
    points = numeric_matrix(adata.obsm[use_rep], f"obsm[{use_rep!r}]")
    if n_pcs and n_pcs > points.shape[1]:
        raise InputError(
            f"n_pcs is {n_pcs}, but obsm[{use_rep!r}] has {counted(points.shape[1], 'column')}."
        )
    notes.append(f"Neighbours are searched in obsm[{use_rep!r}].")
    return points[:, : n_pcs or None]


def _has_expression(adata: Any) -> bool:
    return "X" in adata.file if adata.isbacked else adata.X is not None


def _expression(adata: Any) -> Matrix:
    if not _has_expression(adata):
        raise InputError(
            "There are no stored neighbours, no obsm['X_pca'] and no X to search in. Run "
            f"scanpy.pp.neighbors, or name one of {list(adata.obsm)} as use_rep."
        )
    return numeric_matrix(adata.X[:] if adata.isbacked else adata.X, "X")


def _computed_components(expression: Matrix, count: int, notes: Notes) -> np.ndarray:
    values = entries(expression)
    if (values >= 0).all() and (values == np.rint(values)).all():
        notes.append(
            "X holds counts: each cell was scaled to 10,000, log-transformed and reduced to its "
            "principal components."
        )
        return prepare_counts(expression, components=count).to_numpy()
    notes.append("X was taken as normalised and reduced to its principal components.")
    return principal_components(expression, min(count, *expression.shape))


def _node_table(adata: Any, notes: Notes) -> pd.DataFrame:
    nodes = adata.obs.copy()
    if nodes.index.is_unique:
        return nodes
    notes.append("Some cells share a name, so all are numbered; obs_name holds the names.")
    return nodes.assign(obs_name=nodes.index).reset_index(drop=True)


def _layout(adata: Any, graph: Graph) -> np.ndarray | None:
    for key in _EMBEDDINGS:
        stored = adata.obsm.get(key)
        if isinstance(stored, np.ndarray) and stored.ndim == 2 and stored.shape[1] >= 2:
            return np.array(stored[:, :2], dtype=np.float64)
    return graph.nodes.to_numpy() if graph.nodes.shape[1] else None
