"""Tools for AnnData objects, by the conventions of ``scanpy.tl``.

Each reads the neighbours that ``scanpy.pp.neighbors`` stored, writes columns of ``obs`` and its
settings to ``uns[key_added]``, and changes its argument unless ``copy=True``.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, import_extra
from coreperiphery.io.objects.anndata import check_obs_column, graph_from_anndata, is_anndata
from coreperiphery.methods.relative import clusters as _clusters
from coreperiphery.methods.relative.relative_centrality import relative_centrality as _rank
from coreperiphery.result import Result

if TYPE_CHECKING:
    from anndata import AnnData

__all__ = ["core_clusters", "relative_centrality", "reliable_cells"]


def __dir__() -> list[str]:
    return __all__


@suggests_options
def relative_centrality(
    adata: AnnData,
    *,
    variant: Literal["rn", "n", "n2", "degree", "pagerank", "katz", "onion"] = "rn",
    steps: int | None = None,
    hops: int | None = None,
    passes: int | None = None,
    neighbors: Literal["outgoing", "incoming"] = "outgoing",
    centrality: str | None = None,
    damping: float | None = None,
    fraction: float = 0.2,
    ties: Literal["centrality", "random"] = "centrality",
    neighbors_key: str | None = None,
    k: int | None = None,
    use_rep: str | None = None,
    n_pcs: int | None = None,
    key_added: str = "relative_centrality",
    rng: Seed = 0,
    threads: int | None = None,
    copy: bool = False,
) -> AnnData | None:
    """Score each cell by how central it is in its own part of the neighbour graph.

    Parameters
    ----------
    adata
        The annotated data matrix.
    variant, steps, hops, passes, neighbors, centrality, damping, fraction, ties, rng, threads
        As for :func:`coreperiphery.relative_centrality`. ``centrality`` may name a column of
        ``obs``.
    neighbors_key
        The key under which ``scanpy.pp.neighbors`` stored its graph, if not the usual one.
    k
        Search for this many neighbours in place of the stored ones; 20 if none are stored. Unlike
        scanpy's ``n_neighbors``, it does not count the cell itself.
    use_rep, n_pcs
        Search in this key of ``obsm``, or ``"X"``, and in this many of its columns. The default is
        ``X`` if it has at most 50 columns, and otherwise the principal components.
    key_added
        The name under which the results are stored.
    copy
        Whether to return a changed copy and leave ``adata`` alone.

    Returns
    -------
    AnnData or None
        The copy, if one was asked for. ``obs[key_added]`` is the score and
        ``obs[key_added + "_core"]`` marks the core. ``uns[key_added]`` has ``params`` and
        ``notes``.

    Examples
    --------
    >>> import anndata, coreperiphery as cp, numpy as np
    >>> adata = anndata.AnnData(np.random.default_rng(0).normal(size=(100, 5)))
    >>> cp.tl.relative_centrality(adata)
    >>> int(adata.obs["relative_centrality_core"].sum())
    20
    """
    _check(adata, key_added, copy)
    seed = resolve_seed(rng)
    search = _search(neighbors_key, k, use_rep, n_pcs)
    result = _rank(
        graph_from_anndata(adata, **search, rng=seed, threads=threads),
        variant=variant,
        steps=steps,
        hops=hops,
        passes=passes,
        neighbors=neighbors,
        centrality=centrality,
        damping=damping,
        fraction=fraction,
        ties=ties,
        rng=seed,
        threads=threads,
    )
    nodes = result.nodes
    columns = {"": nodes["coreness"].to_numpy(), "_core": nodes["core"].to_numpy()}
    return _store(adata, key_added, columns, result, search, copy)


@suggests_options
def reliable_cells(
    adata: AnnData,
    groupby: str,
    *,
    fraction: float = 0.2,
    neighbors_key: str | None = None,
    k: int | None = None,
    use_rep: str | None = None,
    n_pcs: int | None = None,
    key_added: str = "reliable",
    rng: Seed = 0,
    threads: int | None = None,
    copy: bool = False,
) -> AnnData | None:
    """Mark the cells of highest relative centrality within each cluster.

    Parameters
    ----------
    adata
        The annotated data matrix.
    groupby
        The column of ``obs`` that holds the clusters, such as ``"leiden"``.
    fraction
        The share of each cluster to mark, rounded down, but at least one cell.
    neighbors_key, k, use_rep, n_pcs, key_added, rng, threads, copy
        As for :func:`relative_centrality`.

    Returns
    -------
    AnnData or None
        The copy, if one was asked for. ``obs[key_added]`` is true or false.

    Examples
    --------
    >>> import anndata, coreperiphery as cp, numpy as np
    >>> adata = anndata.AnnData(np.random.default_rng(0).normal(size=(100, 5)))
    >>> adata.obs["type"] = ["a"] * 60 + ["b"] * 40
    >>> cp.tl.reliable_cells(adata, "type")
    >>> adata.obs.groupby("type")["reliable"].sum().tolist()
    [12, 8]
    """
    _check(adata, key_added, copy)
    check_obs_column(adata, "groupby", groupby)
    seed = resolve_seed(rng)
    search = _search(neighbors_key, k, use_rep, n_pcs)
    graph = graph_from_anndata(adata, **search, rng=seed, threads=threads)
    result = _rank(graph, fraction=1.0, rng=seed, threads=threads)
    reliable = _clusters.reliable_nodes(result, groupby, fraction=fraction)
    settings = {"groupby": groupby, "fraction": fraction, **search}
    return _store(adata, key_added, {"": reliable.to_numpy()}, result, settings, copy)


@suggests_options
def core_clusters(
    adata: AnnData,
    *,
    fraction: float = 0.6,
    neighbors: Literal["outgoing", "incoming"] = "incoming",
    resolution: float = 1.0,
    extend: bool = True,
    neighbors_key: str | None = None,
    k: int | None = None,
    use_rep: str | None = None,
    n_pcs: int | None = None,
    key_added: str = "core_clusters",
    rng: Seed = 0,
    threads: int | None = None,
    copy: bool = False,
) -> AnnData | None:
    """Cluster the core cells, and extend the clusters to the others.

    On the data that we tried, this at best draws level with Leiden on all the cells.

    Parameters
    ----------
    adata
        The annotated data matrix.
    fraction, neighbors
        How the core is chosen, as for :func:`coreperiphery.relative_centrality`.
    resolution, extend
        As for :func:`coreperiphery.core_clusters`.
    neighbors_key, k, use_rep, n_pcs, key_added, rng, threads, copy
        As for :func:`relative_centrality`.

    Returns
    -------
    AnnData or None
        The copy, if one was asked for. ``obs[key_added]`` holds the categories ``"0"``, ``"1"``,
        ..., and is missing for a cell in no cluster. ``obs[key_added + "_core"]`` marks the core.

    Examples
    --------
    >>> import anndata, coreperiphery as cp, numpy as np
    >>> points = np.random.default_rng(0).normal(size=(60, 5))
    >>> points[30:] += 10
    >>> adata = anndata.AnnData(points)
    >>> cp.tl.core_clusters(adata)
    >>> adata.obs["core_clusters"].value_counts().to_dict()
    {'0': 30, '1': 30}
    """
    _check(adata, key_added, copy)
    seed = resolve_seed(rng)
    search = _search(neighbors_key, k, use_rep, n_pcs)
    graph = graph_from_anndata(adata, **search, rng=seed, threads=threads)
    result = _rank(graph, neighbors=neighbors, fraction=fraction, rng=seed, threads=threads)
    codes = _clusters.core_clusters(
        result, resolution=resolution, extend=extend, rng=seed, threads=threads
    ).to_numpy()
    columns = {
        "": pd.Categorical.from_codes(codes, [str(code) for code in range(codes.max() + 1)]),
        "_core": result.nodes["core"].to_numpy(),
    }
    settings = {"resolution": resolution, "extend": extend, **search}
    return _store(adata, key_added, columns, result, settings, copy)


def _search(
    neighbors_key: str | None, k: int | None, use_rep: str | None, n_pcs: int | None
) -> dict[str, Any]:
    return {"neighbors_key": neighbors_key, "k": k, "use_rep": use_rep, "n_pcs": n_pcs}


def _check(adata: object, key_added: str, copy: bool) -> None:
    import_extra("anndata", extra="cells", purpose="coreperiphery.tl")
    if not is_anndata(adata):
        raise InputError(
            f"coreperiphery.tl takes an AnnData, not a {type(adata).__name__}. For other data, "
            "use coreperiphery.relative_centrality(coreperiphery.knn_graph(points))."
        )
    if not isinstance(key_added, str) or not key_added:
        raise InputError(f"key_added must be a name, not {key_added!r}.")
    if copy and getattr(adata, "isbacked", False):
        raise InputError(
            "A backed AnnData cannot be copied. Leave copy=False, which adds to obs in memory and "
            "leaves the file alone, or call adata.to_memory() first."
        )


def _store(
    adata: AnnData,
    key: str,
    columns: Mapping[str, np.ndarray | pd.Categorical],
    result: Result,
    settings: Mapping[str, Any],
    copy: bool,
) -> AnnData | None:
    """Write the ``columns``, named by their suffix to ``key``, and how they were made."""
    target = adata.copy() if copy else adata
    for suffix, values in columns.items():
        target.obs[key + suffix] = values.copy()
    applied = {name: value for name, value in result.stats.items() if name in result.params}
    params = {**result.params, **applied, **settings}
    target.uns[key] = {
        # Older h5ad writers refuse None.
        "params": {name: value for name, value in params.items() if value is not None},
        "notes": " ".join((*result.graph.notes, *result.notes)),
    }
    return target if copy else None
