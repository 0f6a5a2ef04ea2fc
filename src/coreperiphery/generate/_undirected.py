"""Undirected graphs with one of the five structures that ``analyze`` tells apart."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate.sampling import sample_blocks
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import MAX_ENTRIES, Graph


@suggests_options
def random(n_nodes: int = 1000, *, mean_degree: float = 10.0, rng: Seed = 0) -> Graph:
    """An Erdős-Rényi graph: every pair is joined with the same probability.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    mean_degree
        The expected mean degree.
    rng
        The seed.
    """
    return _planted(_equal_sizes(n_nodes, 1), np.ones((1, 1)), mean_degree, rng)


@suggests_options
def two_block(
    n_nodes: int = 1000,
    *,
    core_fraction: float = 0.1,
    densities: Sequence[float] = (10.0, 2.0, 1.0),
    mean_degree: float = 10.0,
    rng: Seed = 0,
) -> Graph:
    """One core and one periphery. The truth is the column ``core``.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    core_fraction
        The share of the nodes in the core.
    densities
        Relative densities: within the core, between the two, and within the periphery.
    mean_degree
        The expected mean degree, which sets the scale of the densities.
    rng
        The seed.
    """
    sizes = _with_cores(_equal_sizes(n_nodes, 1), core_fraction)
    return _planted(sizes, two_by_two(densities), mean_degree, rng, core=[True, False])


@suggests_options
def layered(
    n_nodes: int = 1000,
    *,
    densities: Sequence[float] = (27.0, 9.0, 3.0, 1.0),
    mean_degree: float = 20.0,
    rng: Seed = 0,
) -> Graph:
    """Nested layers of equal size. The truth is ``group`` (0 innermost) and ``core``.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    densities
        One relative density for each layer. A pair takes that of its outer layer.
    mean_degree
        The expected mean degree, which sets the scale of the densities.
    rng
        The seed.
    """
    values = _checked(densities)
    layers = np.arange(len(values))
    relative = values[np.maximum.outer(layers, layers)]
    sizes = _equal_sizes(n_nodes, len(layers))
    return _planted(sizes, relative, mean_degree, rng, core=layers == 0, group=layers)


@suggests_options
def communities(
    n_nodes: int = 1000,
    *,
    groups: int = 4,
    between: float = 0.05,
    mean_degree: float = 10.0,
    rng: Seed = 0,
) -> Graph:
    """Communities of equal size without cores. The truth is the column ``group``.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    groups
        The number of communities.
    between
        The density between communities, relative to that within one.
    mean_degree
        The expected mean degree, which sets the scale of the densities.
    rng
        The seed.
    """
    sizes = _equal_sizes(n_nodes, groups)
    relative = np.where(np.eye(groups), 1.0, check_number("between", between, low=0))
    return _planted(sizes, relative, mean_degree, rng, group=np.arange(groups))


@suggests_options
def pairs(
    n_nodes: int = 1000,
    *,
    groups: int = 3,
    core_fraction: float = 0.2,
    densities: Sequence[float] = (30.0, 8.0, 1.0),
    between: float = 0.2,
    mean_degree: float = 16.0,
    rng: Seed = 0,
) -> Graph:
    """Several cores, each with its own periphery. The truth is ``group`` and ``core``.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    groups
        The number of core-periphery pairs, of equal size.
    core_fraction
        The share of each group's nodes in its core.
    densities
        Relative densities in a group: within the core, between the two, within the periphery.
    between
        The relative density between groups.
    mean_degree
        The expected mean degree, which sets the scale of the densities.
    rng
        The seed.
    """
    sizes = _with_cores(_equal_sizes(n_nodes, groups), core_fraction)
    group, role = np.divmod(np.arange(2 * groups), 2)
    inside = two_by_two(densities)[np.ix_(role, role)]
    outside = check_number("between", between, low=0)
    relative = np.where(np.equal.outer(group, group), inside, outside)
    return _planted(sizes, relative, mean_degree, rng, core=role == 0, group=group)


def _equal_sizes(n_nodes: int, groups: int) -> np.ndarray:
    groups = check_integer("groups", groups, low=1, high=1000)
    n_nodes = check_integer("n_nodes", n_nodes, low=max(2, groups), high=MAX_ENTRIES)
    return n_nodes // groups + (np.arange(groups) < n_nodes % groups)


def _with_cores(sizes: np.ndarray, core_fraction: float) -> np.ndarray:
    cores = np.rint(sizes * check_number("core_fraction", core_fraction, low=0, high=1))
    return np.column_stack([cores, sizes - cores]).astype(np.int64).ravel()


def _checked(densities: Sequence[float]) -> np.ndarray:
    if np.ndim(densities) != 1 or len(densities) == 0:
        raise InputError(f"densities must be a list of numbers, not {densities!r}.")
    return np.array([check_number("Each density", value, low=0) for value in densities])


def two_by_two(densities: Sequence[float]) -> np.ndarray:
    values = _checked(densities)
    if len(values) != 3:
        raise InputError("densities needs three values: core, between and periphery.")
    return values[[[0, 1], [1, 2]]]


def block_probabilities(sizes: np.ndarray, relative: np.ndarray, mean_degree: float) -> np.ndarray:
    n_nodes = int(sizes.sum())
    unit_degree = (sizes @ relative @ sizes - sizes @ np.diag(relative)) / n_nodes
    if unit_degree <= 0:
        raise InputError("No pair of nodes has a positive density, so there can be no edges.")
    highest = unit_degree / relative.max()
    if check_number("mean_degree", mean_degree, low=0) > highest * (1 + 1e-12):
        raise InputError(
            f"With these sizes and densities the mean degree can be at most {highest:.3g}, not "
            f"{mean_degree:g}. Ask for more nodes, a lower mean degree or less extreme densities."
        )
    return np.minimum(relative * (mean_degree / unit_degree), 1.0)


def _planted(
    sizes: np.ndarray,
    relative: np.ndarray,
    mean_degree: float,
    rng: Seed,
    **truth_by_block: Sequence[bool] | np.ndarray,
) -> Graph:
    n_nodes, probabilities = int(sizes.sum()), block_probabilities(sizes, relative, mean_degree)
    generator = np.random.default_rng(resolve_seed(rng))
    sources, targets, blocks = sample_blocks(sizes, probabilities, generator)
    truth = {name: np.asarray(values)[blocks] for name, values in truth_by_block.items()}
    nodes = pd.DataFrame(truth, index=pd.RangeIndex(n_nodes))
    return graph_from_pairs(n_nodes, sources, targets, directed=False, nodes=nodes)
