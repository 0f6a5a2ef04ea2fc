"""The loop over null graphs, and the p-value of what it measures."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from coreperiphery._runtime import progress_bar, silenced, thread_map

Drawn = TypeVar("Drawn")
Value = TypeVar("Value")

_TIE = 1e-9  # relative: the order of a sum must not decide whether a draw ties


def measure_draws(
    draw: Callable[[np.random.Generator], Drawn],
    measure: Callable[[Drawn, np.random.Generator], Value],
    generators: list[np.random.Generator],
    threads: int | None,
    *,
    progress: bool | None = None,
    advance: Callable[[], None] | None = None,
) -> list[Value]:
    """The one loop over null graphs. ``advance`` is that of a progress bar which already shows."""
    with silenced(), progress_bar("Drawing null graphs", len(generators), progress) as own:
        return thread_map(lambda rng: measure(draw(rng), rng), generators, threads, advance or own)


def deal_weights(weights: np.ndarray, n_edges: int, generator: np.random.Generator) -> np.ndarray:
    """The weights in a random order, cut short or begun again to make ``n_edges``."""
    return np.resize(generator.permutation(weights), n_edges)


def ties_with(observed: float, samples: np.ndarray) -> np.ndarray:
    """Which samples equal the observed value but for rounding."""
    return np.isclose(samples, observed, rtol=_TIE, atol=0)


def monte_carlo_p_value(observed: float, samples: np.ndarray) -> float:
    """(1 + k) / (1 + R), where k of the R samples reach the observed value.

    Counting the observed graph as a draw makes the test exact for any R.
    """
    samples = np.asarray(samples, dtype=np.float64)
    reached = np.count_nonzero((samples > observed) | ties_with(observed, samples))
    return (1 + int(reached)) / (1 + len(samples))
