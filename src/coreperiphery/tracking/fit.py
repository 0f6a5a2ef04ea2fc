"""Matias and Miele's (2017) dynamic block model with two roles, by mean-field EM.

A pair of the class c (core-core, mixed, periphery) has the mean logistic(b_t + ω_c) in period t.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from coreperiphery.tracking.chain import Rates, Roles, infer_roles
from coreperiphery.tracking.panel import Panel

_FIRST_RATES = Rates(0.2, 0.02, 0.05)
_TOLERANCE = 1e-3
_FIXED_ROUNDS, _FREE_ROUNDS = 100, 300
_LEAST_DISPERSION = 0.01
_EVEN = np.array([1.0, 0.0, -1.0])


@dataclasses.dataclass(frozen=True)
class Blocks:
    """The three classes in each period. ``pairs`` and ``sums`` are expected, and (T, 3)."""

    pairs: np.ndarray
    sums: np.ndarray
    levels: np.ndarray  # b
    contrasts: np.ndarray  # ω
    dispersion: float
    additive: bool  # ω is evenly spaced, so that a role is a level of activity and no more

    @property
    def logits(self) -> np.ndarray:
        return self.levels[:, None] + self.contrasts

    @property
    def log_likelihood(self) -> float:
        return float((self.sums * self.logits - self.pairs * np.logaddexp(0, self.logits)).sum())


class FixedFit(NamedTuple):
    """Every node keeps one role."""

    blocks: Blocks
    evidence: np.ndarray
    coreness: np.ndarray  # of each node
    share: float


class FreeFit(NamedTuple):
    blocks: Blocks
    evidence: np.ndarray
    roles: Roles
    rates: Rates  # those that gave `roles`
    converged: bool


def most_active(panel: Panel) -> np.ndarray:
    """The start: 1 for the fifth of the nodes that are most active while present."""
    usual = 2 * panel.totals / panel.sizes
    activity = (panel.strengths / usual[:, None]).sum(axis=0) / panel.present.sum(axis=0)
    least = np.sort(activity)[-max(1, round(len(activity) * _FIRST_RATES.start))]
    # Equals start alike, so that the order of the nodes does not matter.
    above, tied = activity > least + 1e-9, np.abs(activity - least) <= 1e-9
    return above + tied * max(len(activity) * _FIRST_RATES.start - above.sum(), 0.5) / tied.sum()


def fit_fixed(
    panel: Panel, coreness: np.ndarray, advance: Callable[[], None], *, additive: bool = False
) -> FixedFit:
    blocks, share = None, float(coreness.mean())
    for _ in range(_FIXED_ROUNDS):
        blocks, evidence = weigh(panel, coreness * panel.present, blocks, additive)
        fit = FixedFit(blocks, evidence, coreness, share)
        new = expit(logit(share) + evidence.sum(axis=0))
        share = (new.sum() + 1) / (len(new) + 2)
        advance()
        if np.abs(new - coreness).max() < _TOLERANCE:
            break
        coreness = (coreness + new) / 2
    return fit


def fit_free(panel: Panel, fixed: FixedFit, ordered: bool, advance: Callable[[], None]) -> FreeFit:
    blocks, rates = fixed.blocks, _FIRST_RATES._replace(start=fixed.share)
    coreness = fixed.coreness * panel.present
    for _ in range(_FREE_ROUNDS):
        blocks, evidence = weigh(panel, coreness, blocks, blocks.additive)
        roles = infer_roles(evidence, rates, ordered)
        step = roles.coreness * panel.present
        step -= coreness
        fit = FreeFit(blocks, evidence, roles, rates, max(step.max(), -step.min()) < _TOLERANCE)
        advance()
        if fit.converged:
            break
        step /= 2
        coreness += step
        rates = roles.rates
    return fit


def weigh(
    panel: Panel, coreness: np.ndarray, last: Blocks | None, additive: bool
) -> tuple[Blocks, np.ndarray]:
    """The blocks that ``coreness`` (0 where absent) implies, and the evidence under them."""
    to_core = panel.neighbour_sums(coreness)
    size = coreness.sum(axis=1)
    core_pairs = (size**2 - np.einsum("ti,ti->t", coreness, coreness)) / 2
    core_sums = np.einsum("ti,ti->t", coreness, to_core) / 2
    pairs = _classes(core_pairs, size * (panel.sizes - 1), panel.pairs)
    sums = _classes(core_sums, to_core.sum(axis=1), panel.totals)
    blocks = _fit_blocks(panel, pairs, sums, last, additive)

    # What a partner in the core, and one outside, adds for each unit of y and costs for each pair.
    gain_in, gain_out = -np.diff(blocks.contrasts) / blocks.dispersion
    cost_in, cost_out = (-np.diff(np.logaddexp(0, blocks.logits)) / blocks.dispersion).T
    evidence = to_core
    evidence *= gain_in - gain_out
    evidence += gain_out * panel.strengths
    evidence += (cost_in - cost_out)[:, None] * coreness
    evidence -= (size * cost_in + (panel.sizes - size - 1) * cost_out)[:, None]
    evidence *= panel.present
    return blocks, evidence


def partner_gains(fixed: FixedFit) -> np.ndarray:
    """The evidence that one unit of y gives to the other end of a pair, for each node."""
    gain_in, gain_out = -np.diff(fixed.blocks.contrasts) / fixed.blocks.dispersion
    return gain_out + fixed.coreness * (gain_in - gain_out)


def _classes(within: np.ndarray, of_core: np.ndarray, total: np.ndarray) -> np.ndarray:
    """``of_core`` counts what lies within the core twice."""
    return np.maximum(np.column_stack([within, of_core - 2 * within, total - of_core + within]), 0)


def _fit_blocks(
    panel: Panel, pairs: np.ndarray, sums: np.ndarray, last: Blocks | None, additive: bool
) -> Blocks:
    trials, hits = pairs + 1 / len(pairs), sums + 0.5 / len(pairs)
    if last is None:
        levels, contrasts = logit(hits.sum(axis=1) / trials.sum(axis=1)), np.zeros(3)
    else:
        levels, contrasts = last.levels.copy(), last.contrasts.copy()
    for _ in range(30 if last is None else 5):
        for axis, moved in ((0, contrasts), (1, levels)):
            means = expit(levels[:, None] + contrasts)
            slope = (hits - trials * means).sum(axis=axis)
            curvature = (trials * means * (1 - means)).sum(axis=axis)
            if additive and moved is contrasts:
                slope, curvature = _EVEN * (slope @ _EVEN), curvature @ _EVEN**2
            moved += np.clip(slope / np.maximum(curvature, 1e-12), -1, 1)
    dispersion = 1.0
    if panel.weighted:
        means = expit(levels[:, None] + contrasts)
        squares = panel.sum_of_squares + (pairs * means**2 - 2 * sums * means).sum()
        dispersion = max(_LEAST_DISPERSION, squares / (pairs * means * (1 - means)).sum())
    return Blocks(pairs, sums, levels, contrasts, float(dispersion), additive)
