"""Whether the two roles of a fit are a core and a periphery, and are worth their description."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from scipy.special import entr, expit, logit

from coreperiphery.graph.internal import matrix_of
from coreperiphery.tracking.chain import clipped, likeliest_path
from coreperiphery.tracking.fit import Blocks, FixedFit, FreeFit, fit_fixed, fit_free, most_active
from coreperiphery.tracking.panel import Panel

Shape: TypeAlias = Literal["core", "random", "communities", "unlinked_hubs"]

_PARAMETERS = 5
_SMOOTHING_STEPS = 30


class Communities(NamedTuple):
    nats_saved: float
    side: np.ndarray  # of each node, or of each period and node


class Found(NamedTuple):
    shape: Shape
    fixed: FixedFit
    fit: FreeFit
    core: np.ndarray
    nats_saved: float
    repetition: float
    communities_nats_saved: float | None = None


def find_core(
    panel: Panel, ordered: bool, generator: np.random.Generator, advance: Callable[[], None]
) -> Found:
    """Fit the roles. Where communities describe more, a core counts only if it bridges them."""
    repeated = repetition(panel)

    def attempt(additive: bool) -> Found:
        fixed = fit_fixed(panel, most_active(panel), advance, additive=additive)
        fit = fit_free(panel, fixed, ordered, advance)
        core = likeliest_path(fit.evidence, fit.rates) if ordered else fit.roles.coreness > 0.5
        core &= panel.present
        saved = nats_saved(panel, fit, repeated)
        shape = shape_of(fit.blocks, saved if core.any() else 0, repeated)
        return Found(shape, fixed, fit, core, saved, repeated)

    rival, found = find_communities(panel, repeated, generator, advance), attempt(False)
    if found.shape == "communities":  # one tight group may have drawn the fit away from a core
        rival, found = Communities(found.nats_saved, found.core), attempt(True)
    elif rival is None or rival.nats_saved <= max(found.nats_saved, 0):
        return found._replace(communities_nats_saved=rival and rival.nats_saved)
    is_core = found.shape == "core" and bridges(panel, found.core, rival.side)
    return found._replace(
        shape="core" if is_core else "communities", communities_nats_saved=rival.nats_saved
    )


def repetition(panel: Panel) -> float:
    """How many times over the periods repeat the same information, as lasting ties do."""
    means, present = panel.totals / panel.pairs, panel.present.astype(np.float64)
    together, both = matrix_of(panel.graph), present @ present.T
    # Σ over all pairs of (Σ_t y − Σ_t mean)², of which only the joined ones need a visit.
    cross = ((together @ present.T) * present.T).sum(axis=0) @ means / 2
    lasting = (
        np.square(together.data).sum() / 2 - 2 * cross + means @ (both * (both - 1) / 2) @ means
    )
    spread = panel.sum_of_squares - means @ panel.totals
    return max(1.0, float(lasting / spread)) if spread > 1e-9 else 1.0


def nats_saved(panel: Panel, fit: FreeFit, repeated: float) -> float:
    """Against one mean for each period."""
    coreness = fit.roles.coreness
    roles = (coreness * clipped(fit.evidence)).sum() - fit.roles.log_likelihood
    return _saved(panel, fit.blocks, roles, coreness[panel.present].mean(), repeated)


def _saved(panel: Panel, blocks: Blocks, roles: float, share: float, repeated: float) -> float:
    means = panel.totals / panel.pairs
    gain = (blocks.log_likelihood + panel.pairs @ _entropy(means)) / blocks.dispersion
    labels = (1 - 1 / repeated) * panel.graph.n_nodes * _entropy(share)
    return float((gain - roles) / repeated - labels - _PARAMETERS / 2 * np.log(panel.pairs.sum()))


def _entropy(share: np.ndarray | float) -> np.ndarray:
    return entr(share) + entr(1 - share)


def shape_of(blocks: Blocks, saved: float, repeated: float) -> Shape:
    """Two classes that differ by less than two standard errors may stand in either order."""
    if not saved > 0:
        return "random"
    means = expit(blocks.logits)
    variances = (
        blocks.dispersion * repeated / ((blocks.pairs * means * (1 - means)).sum(axis=0) + 1)
    )
    inner, outer = np.diff(blocks.contrasts) > 2 * np.sqrt(variances[:-1] + variances[1:])
    if outer:
        return "communities"
    return "unlinked_hubs" if inner else "core"


def find_communities(
    panel: Panel, repeated: float, generator: np.random.Generator, advance: Callable[[], None]
) -> Communities | None:
    """The same model from a start that suits two communities, if it ends in two.

    Where activity is uneven, a start from the most active nodes never finds them.
    """
    together = matrix_of(panel.graph)
    strengths = together.sum(axis=1)
    # Without the added mean, the walk would settle on a small, nearly separate piece.
    scale, side = strengths + strengths.mean(), generator.normal(size=len(strengths))
    for _ in range(_SMOOTHING_STEPS):
        side = side / 4 + together @ side / scale
        side -= side @ strengths / strengths.sum()
        side /= max(np.abs(side).max(), 1e-300)
    fit = fit_fixed(panel, np.where(side > 0, 0.99, 0.01), advance)
    q, prior = fit.coreness, fit.share
    roles = (-q * logit(prior) - np.log1p(-prior) - _entropy(q)).sum()
    first, between, second = fit.blocks.contrasts
    if between >= min(first, second):
        return None
    return Communities(_saved(panel, fit.blocks, roles, q.mean(), repeated), q > 0.5)


def bridges(panel: Panel, core: np.ndarray, side: np.ndarray) -> bool:
    """Whether core nodes of different communities are joined more than an average pair is."""
    here, there = core & side, core & ~side
    expected = (here.sum(axis=1) * there.sum(axis=1)) @ (panel.totals / panel.pairs)
    return bool(panel.neighbour_sums(here.astype(np.float64))[there].sum() > expected)
