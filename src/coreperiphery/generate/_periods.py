"""A sequence of graphs with a planted core whose members change."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate._undirected import block_probabilities, two_by_two
from coreperiphery.generate.sampling import check_edge_count
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import MAX_ENTRIES, Graph
from coreperiphery.graph.sorting import run_starts


@suggests_options
def periods(
    n_nodes: int = 300,
    *,
    n_periods: int = 10,
    core_fraction: float = 0.2,
    densities: Sequence[float] = (20.0, 5.0, 1.5),
    mean_degree: float = 10.0,
    leave: float = 0.05,
    shock: float = 0.0,
    unevenness: float = 0.0,
    persistence: float = 0.0,
    absence: float = 0.0,
    rng: Seed = 0,
) -> dict[int, Graph]:
    """One graph for each period, with a core that changes. The truth is each one's ``core``.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    n_periods
        The number of periods, which are numbered from 0.
    core_fraction
        The share of the nodes in the first core, and on average in the later ones.
    densities
        Relative densities: within the core, between the two, and within the periphery.
    mean_degree
        The expected mean degree in a period, if activity is even and no node is absent.
    leave
        The probability that a core node leaves in each step. As many enter, on average.
    shock
        The share of the core that is replaced at once, in the period ``n_periods // 2``.
    unevenness
        The standard deviation of the logarithm of the nodes' lasting activity.
    persistence
        The probability that a pair stays as it was in the period before.
    absence
        The probability that a node is missing from a period.
    rng
        The seed.
    """
    n_nodes = check_integer("n_nodes", n_nodes, low=4, high=MAX_ENTRIES)
    n_periods = check_integer("n_periods", n_periods, low=2, high=10_000)
    shares = {"leave": leave, "shock": shock, "persistence": persistence, "absence": absence}
    for name, share in {"core_fraction": core_fraction, **shares}.items():
        check_number(name, share, low=0, high=1)
    check_number("unevenness", unevenness, low=0, high=3)
    size = round(core_fraction * n_nodes)
    if max(leave, shock) * size > n_nodes - size:
        raise InputError("The periphery is too small to replace those who leave so large a core.")
    sizes = np.array([size, n_nodes - size])
    probabilities = block_probabilities(sizes, two_by_two(densities), mean_degree)
    check_edge_count(n_periods * n_nodes * mean_degree / 2)

    generator = np.random.default_rng(resolve_seed(rng))
    activity = generator.lognormal(0, unevenness, n_nodes)
    activity /= activity.mean()
    core = generator.permutation(n_nodes) < size
    graphs, pairs = {}, np.empty(0, dtype=np.int64)
    for period in range(n_periods):
        if period:
            enter = leave * size / max(n_nodes - size, 1)
            core = core ^ (generator.random(n_nodes) < np.where(core, leave, enter))
        if period == n_periods // 2:
            core = _replaced(core, shock, generator)
        fresh = _draw_pairs(core, activity, probabilities, generator)
        pairs = _persisting(pairs, fresh, persistence, generator) if period else fresh
        present = generator.random(n_nodes) >= absence
        ends = np.array(np.divmod(pairs, n_nodes))
        ends = (np.cumsum(present) - 1)[ends[:, present[ends].all(axis=0)]]
        nodes = pd.DataFrame({"core": core})[present]
        graphs[period] = graph_from_pairs(len(nodes), *ends, directed=False, nodes=nodes)
    return graphs


def _replaced(core: np.ndarray, share: float, generator: np.random.Generator) -> np.ndarray:
    count, after = min(round(share * core.sum()), (~core).sum()), core.copy()
    for role in (core, ~core):
        after[generator.choice(np.flatnonzero(role), count, replace=False)] ^= True
    return after


def _draw_pairs(
    core: np.ndarray, activity: np.ndarray, probabilities: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Sorted keys of pairs. One that is hit at the rate −ln(1 − p) is hit with probability p."""
    rates = -np.log1p(-np.minimum(probabilities, 1 - 1e-9))
    roles, keys = (np.flatnonzero(core), np.flatnonzero(~core)), [np.empty(0, dtype=np.int64)]
    for a, b in ((0, 0), (0, 1), (1, 1)):
        masses = activity[roles[a]].sum(), activity[roles[b]].sum()
        if count := rng.poisson(rates[a, b] * masses[0] * masses[1] / (1 + (a == b))):
            first, second = (
                rng.choice(nodes, count, p=activity[nodes] / mass)
                for nodes, mass in zip((roles[a], roles[b]), masses, strict=True)
            )
            low, high = np.minimum(first, second), np.maximum(first, second)
            keys.append((low * len(core) + high)[low != high])
    ordered = np.sort(np.concatenate(keys))
    return ordered[run_starts(ordered)]


def _persisting(
    old: np.ndarray, fresh: np.ndarray, persistence: float, rng: np.random.Generator
) -> np.ndarray:
    if not persistence:
        return fresh
    stays = (rng.random(len(old)) < persistence) | np.isin(old, fresh, assume_unique=True)
    new = np.setdiff1d(fresh, old, assume_unique=True)
    return np.concatenate([old[stays], new[rng.random(len(new)) >= persistence]])
