"""Figures of the spatial model: the scores on a map, and how samples compare with the network."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, Seed, counted, resolve_seed, silenced, spawn
from coreperiphery.errors import MAX_COUNT, InputError, check_integer
from coreperiphery.generate.spatial_model import SpatialModel, fitted_model
from coreperiphery.geometry.coordinates import find_coordinates, read_coordinates
from coreperiphery.geometry.kernels import choose_kernel
from coreperiphery.geometry.lengths import edge_log_lengths
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.plot import style
from coreperiphery.result import Result, require_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_NODES, _MAX_EDGES = 50_000, 20_000
_LENGTH_BINS = 40
_LENGTH_LABELS = {"great_circle": "Edge length (km)", "euclidean": "Edge length"}


def spatial_scores(result: Result, *, coords: Any = None, ax: Axes | None = None) -> Axes:
    """The network on its coordinates, with nodes coloured and sized by their score.

    Of a large network it draws the highest scores and a fixed random share of the other nodes and
    of the edges, and says so. Of three or more coordinates it uses the first two.

    Parameters
    ----------
    result
        A result of :func:`coreperiphery.spatial`, or of any method on a graph with coordinates.
    coords
        The coordinates; by default those of the fit, or those found in the graph.
    ax
        The axes to draw on; by default those of a new figure.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.spatial(cp.generate.spatial_two_block(300))
    >>> ax = cp.plot.spatial_scores(result)
    """
    from matplotlib.collections import LineCollection

    require_result(result, "spatial_scores")
    graph, scores = result.graph, result.nodes["coreness"].to_numpy()
    coords = _coordinates_of(result) if coords is None else coords
    if coords is None:
        raise InputError(
            "The nodes have no columns named lat and lon, or x and y. Name others with coords, "
            "or use plot.network, which lays the nodes out itself."
        )
    csr = undirected_view(graph, [])
    linked = np.flatnonzero(csr.degrees())
    on_globe = result.stats.get("kernel") == "great_circle" or None
    values, geographic = read_coordinates(graph, coords, needed=linked, geographic=on_globe)
    if values.shape[1] == 1:
        values = np.column_stack([values, np.zeros(len(values))])
    places = values[:, ::-1] if geographic else values[:, :2]

    rng = np.random.default_rng(0)
    ranked = linked[np.argsort(scores[linked], kind="stable")]
    top = _MAX_NODES // 10
    shown = np.append(_at_most(ranked[:-top], _MAX_NODES - top, rng), ranked[-top:])
    entries = _at_most(np.flatnonzero(csr.rows() < csr.indices), _MAX_EDGES, rng)
    segments = places[np.column_stack([csr.rows()[entries], csr.indices[entries]])]

    ax = style.axes(ax, (7.6, 4.6) if geographic else (6.4, 5.2))
    heavy = len(shown) + len(entries) > style.RASTERIZE_ABOVE
    lines = LineCollection(
        list(_short_way_round(segments) if geographic else segments),
        colors=style.MUTED,
        linewidths=0.4,
        alpha=min(0.8, 20 / math.sqrt(len(entries))),
        rasterized=heavy,
        zorder=1,
    )
    ax.add_collection(lines, autolim=False)
    standing = np.searchsorted(scores[ranked], scores[shown]) / len(ranked)
    marks = ax.scatter(
        places[shown, 0],
        places[shown, 1],
        c=scores[shown],
        s=np.clip(500 / math.sqrt(len(shown)), 2, 40) * (0.4 + 2.6 * standing**6),
        cmap=style.SCORE_COLORMAP,
        vmin=scores[ranked[len(ranked) // 100]],  # a few very low scores would flatten the rest
        linewidths=0,
        rasterized=heavy,
        zorder=2,
    )
    label = "Core score θ" if result.method == "spatial" else "Coreness"
    ax.figure.colorbar(marks, ax=ax, label=label, shrink=0.7, extend="min")
    ax.set_aspect(1, "datalim")
    if geographic:
        south, north = places[shown, 1].min(), places[shown, 1].max()
        stretch = 1 / max(math.cos(math.radians((south + north) / 2)), 0.2)
        # Padding a map of the world would show latitudes beyond the poles.
        ax.set_aspect(stretch, "box" if north - south > 60 else "datalim")
        ax.set(xlabel="Longitude", ylabel="Latitude")
    if len(shown) < len(linked) or 2 * len(entries) < len(csr.indices):
        drawn = f"{len(shown):,} of {len(linked):,} nodes and {len(entries):,} of"
        ax.set_title(f"Showing {drawn} {len(csr.indices) // 2:,} edges", fontsize="small")
    return ax


def sampled_degrees(
    result: Result, *, draws: int = 5, rng: Seed = 0, ax: Axes | None = None
) -> Axes:
    """The degrees in samples of a fitted spatial model, against the observed degrees.

    For each observed degree it shows the mean, which should lie on the diagonal, and the range of
    the middle 90% of the sampled degrees.

    Parameters
    ----------
    result
        A result of :func:`coreperiphery.spatial`.
    draws
        The number of samples.
    rng
        The seed.
    ax
        The axes to draw on; by default those of a new figure.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.spatial(cp.generate.spatial_two_block(300))
    >>> ax = cp.plot.sampled_degrees(result)
    """
    model = fitted_model(result, "sampled_degrees")
    observed = undirected_view(result.graph, []).degrees()[model.nodes]
    sampled = [csr.degrees()[model.nodes] for csr in _samples(result, model, draws, rng)]
    groups = pd.Series(np.concatenate(sampled)).groupby(np.tile(observed, len(sampled)))
    means = groups.mean()

    ax = style.axes(ax, (5.2, 4.8))
    ax.plot([0, observed.max()], [0, observed.max()], color=style.INK, lw=0.8, label="Equal")
    low, high = groups.quantile(0.05), groups.quantile(0.95)
    ax.vlines(means.index, low, high, color=style.MUTED, lw=1, label="Middle 90%")
    ax.scatter(means.index, means, s=14, color=style.PERIPHERY, zorder=3, label="Mean")
    if observed.max() > 50:
        ax.set_xscale("symlog", linthresh=1, linscale=0.3)
        ax.set_yscale("symlog", linthresh=1, linscale=0.3)
    ax.set(xlabel="Observed degree", ylabel=f"Degree in {counted(len(sampled), 'sample')}")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.legend(frameon=False, loc="upper left")
    return ax


def sampled_lengths(
    result: Result, *, draws: int = 5, rng: Seed = 0, ax: Axes | None = None
) -> Axes:
    """The lengths of the observed edges, and of those in samples of a fitted spatial model.

    A fit with a distance matches the geometric mean by construction, so look at the shapes: they
    agree only if the odds of an edge do fall as a power of distance. Without coordinates, a
    length is the value of the kernel.

    Parameters
    ----------
    result
        A result of :func:`coreperiphery.spatial`.
    draws
        The number of samples.
    rng
        The seed.
    ax
        The axes to draw on; by default those of a new figure.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.spatial(cp.generate.spatial_two_block(300))
    >>> ax = cp.plot.sampled_lengths(result)
    """
    model = fitted_model(result, "sampled_lengths")
    name, kernel = result.stats["kernel"], model.kernel
    if name in ("none", "rank") and (coords := _coordinates_of(result)) is not None:
        with silenced():
            name, kernel = choose_kernel(
                result.graph, model.nodes, Notes(), coords=coords, kernel="auto", min_distance=None
            )
    if kernel is None:
        raise InputError("This fit has neither coordinates nor a kernel, so edges have no length.")

    def logs(csr: Csr) -> np.ndarray:
        return np.concatenate(edge_log_lengths(csr, kernel, model.nodes, None))

    observed = logs(undirected_view(result.graph, []))
    sampled = [logs(csr) for csr in _samples(result, model, draws, rng)]
    pooled = np.concatenate(sampled)
    bins = np.histogram_bin_edges(np.append(observed, pooled), _LENGTH_BINS)

    ax = style.axes(ax)
    heights, label = np.histogram(observed, bins)[0], _with_mean("Observed", observed)
    ax.stairs(heights, np.exp(bins), fill=True, color=style.MUTED, alpha=0.6, label=label)
    for draw, lengths in enumerate(sampled):
        heights = np.histogram(lengths, bins)[0]
        label = "" if draw else _with_mean("Sampled", pooled)
        ax.stairs(heights, np.exp(bins), color=style.PERIPHERY, alpha=0.6, lw=0.9, label=label)
    ax.set(xscale="log", xlabel=_LENGTH_LABELS.get(name, "Kernel"), ylabel="Edges")
    ax.margins(y=0.2)
    ax.legend(frameon=False, loc="upper left")
    return ax


def _coordinates_of(result: Result) -> Any:
    coords = result.params.get("coords")
    return find_coordinates(result.graph) if coords is None else coords


def _samples(result: Result, model: SpatialModel, draws: int, rng: Seed) -> Iterator[Csr]:
    bare = pd.DataFrame(index=pd.RangeIndex(result.graph.n_nodes))
    for generator in spawn(resolve_seed(rng), check_integer("draws", draws, low=1, high=MAX_COUNT)):
        yield undirected_view(model.sample(bare, resolve_seed(generator), None), [])


def _with_mean(name: str, logs: np.ndarray) -> str:
    return f"{name}, geometric mean {math.exp(logs.mean()):,.4g}" if len(logs) else name


def _at_most(items: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """All the items or a random ``count`` of them, in their order."""
    if len(items) <= count:
        return items
    return items[np.sort(rng.choice(len(items), count, replace=False))]


def _short_way_round(segments: np.ndarray) -> np.ndarray:
    """An edge across the map's seam becomes two, which leave the map at either side."""
    turns = np.rint((segments[:, 1, 0] - segments[:, 0, 0]) / 360)
    leaving, arriving = segments.copy(), segments[turns != 0]
    leaving[:, 1, 0] -= 360 * turns
    arriving[:, 0, 0] += 360 * turns[turns != 0]
    return np.concatenate([leaving, arriving])
