"""The description length of a graph under the layered and the hub-and-spoke block model."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import exprel, gammaln, log_expit, logit

from coreperiphery.algorithms.blocks import count_blocks
from coreperiphery.errors import InputError, check_choice
from coreperiphery.graph.views import Csr

MODELS = ("layered", "hub_and_spoke")
MAX_LAYERS = 50

# In standard deviations from a peak: fine at the centre, and far out along the tails.
_OFFSETS = np.sinh(np.linspace(-4.5, 4.5, 513))


def pair_classes(model: str, n_layers: int) -> np.ndarray:
    """The class of a pair of nodes, by their layers. Densities fall from class 0 onward."""
    layers = np.arange(n_layers)
    return (np.add if model == "hub_and_spoke" else np.maximum).outer(layers, layers)


def neighbors_by_layer(csr: Csr, layer: np.ndarray, n_layers: int) -> np.ndarray:
    """How many neighbours each node has in each layer."""
    cells = np.repeat(np.arange(csr.n_nodes) * n_layers, csr.degrees()) + layer[csr.indices]
    return np.bincount(cells, minlength=csr.n_nodes * n_layers).reshape(-1, n_layers)


def edges_by_layer(csr: Csr, layer: np.ndarray, n_layers: int) -> np.ndarray:
    """The edges from each layer to each; one inside a layer counts twice."""
    cells = np.arange(n_layers**2).reshape(n_layers, n_layers)
    return count_blocks(csr.entries(), cells, layer)[0][cells]


def class_counts(
    classes: np.ndarray, links: np.ndarray, sizes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The edges and the pairs of nodes in each class."""
    room = np.outer(sizes, sizes) - np.diag(sizes)
    edges, pairs = (np.bincount(classes.ravel(), table.ravel()) / 2 for table in (links, room))
    return edges, pairs


def description_length(csr: Csr, layer: np.ndarray, *, model: str = "layered") -> float:
    """The nats that describe an unweighted view and its layers, numbered from 0 without gaps."""
    check_choice("model", model, MODELS)
    sizes = np.bincount(layer)
    if model == "hub_and_spoke" and len(sizes) != 2:
        raise InputError(f"The hub-and-spoke model has two layers, not {len(sizes):,}.")
    if len(sizes) > MAX_LAYERS:
        raise InputError(f"There can be at most {MAX_LAYERS} layers, not {len(sizes):,}.")
    links = edges_by_layer(csr, layer, len(sizes))
    return length_from_counts(pair_classes(model, len(sizes)), links, sizes)


def length_from_counts(classes: np.ndarray, links: np.ndarray, sizes: np.ndarray) -> float:
    """The cost of the number of layers, their sizes, their members, and then the edges."""
    n = int(sizes.sum())
    labels = math.log(n * math.comb(n - 1, len(sizes) - 1))
    labels += gammaln(n + 1) - gammaln(sizes + 1).sum()
    return float(labels - log_evidence(*class_counts(classes, links, sizes)))


def falling_densities(edges: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The likeliest densities that never rise, and the pairs pooled into each run of equals.

    Each class is given one more edge and one more gap, so no density is 0 or 1.
    """
    from scipy.optimize import isotonic_regression

    fit = isotonic_regression((edges + 1) / (pairs + 2), weights=pairs + 2, increasing=False)
    return fit.x, np.repeat(fit.weights, np.diff(fit.blocks))


def log_evidence(edges: np.ndarray, pairs: np.ndarray) -> float:
    """ln of the likelihood, averaged over all falling densities.

    The nested integrals are running sums over a grid of log-odds, from the last class to the
    first. Each cell is integrated as an exponential, which holds on the steepest slopes.
    """
    peaks, pooled = falling_densities(edges, pairs)
    deviations = 1 / np.sqrt(pooled * peaks * (1 - peaks))
    grid = np.unique(logit(peaks)[:, None] + deviations[:, None] * _OFFSETS)
    log_joined, log_apart, log_width = log_expit(grid), log_expit(-grid), np.log(np.diff(grid))
    running = np.zeros(len(grid))
    for present, room in zip(edges[::-1], pairs[::-1], strict=True):
        height = (present + 1) * log_joined + (room - present + 1) * log_apart + running
        cells = np.maximum(height[1:], height[:-1]) + np.log(exprel(-np.abs(np.diff(height))))
        running[1:] = np.logaddexp.accumulate(cells + log_width)
        running[0] = running[1] - 50  # next to nothing, but finite
    return float(running[-1] + gammaln(len(edges) + 1))
