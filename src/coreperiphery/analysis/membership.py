"""Who is in a core that has a boundary, and with which probability."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import expit, softmax

from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.analysis.answer import cores_of
from coreperiphery.analysis.decision import CLEAR_NATS
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.blockmodel.directed.search import role_probabilities
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.likelihood import BERNOULLI
from coreperiphery.blockmodel.subject import Subject

_MAX_ROUNDS, _SETTLED = 200, 1e-4
_MAX_RIVALS = 8


def no_core(groups: np.ndarray) -> dict[str, Any]:
    nothing = np.zeros(len(groups))
    return {"core": nothing > 0, "coreness": nothing, "group": groups, "core_probability": nothing}


def block_columns(fit: BlockFit, others: Sequence[BlockFit] = ()) -> dict[str, Any]:
    """The columns of a fit with a core. Those ``others`` that are nearly as short have a say."""
    if fit.structure.design:
        design = DESIGNS[fit.structure.design]
        chance = core_probabilities(fit)
        columns = {"core": design.core[fit.levels], "coreness": chance, "group": fit.levels}
        return columns | {"core_probability": chance}
    distinct = {
        round(each.length, 6): each
        for each in [*others, fit]
        if cores_of(each.name) == cores_of(fit.name)
        and not each.structure.design
        and abs(each.length - fit.length) < CLEAR_NATS
    }
    rivals = sorted(distinct.values(), key=lambda each: each.length)[:_MAX_RIVALS]
    weights = softmax([-each.length for each in rivals])
    twins = twin_classes(fit.subject)
    chances = [core_probabilities(each) for each in rivals]
    chance = _shared(np.average(chances, axis=0, weights=weights), twins)
    if fit.name == "layered":
        layers = np.unique(fit.depths, return_inverse=True)[1]
        outermost = np.cumsum(np.bincount(fit.depths, minlength=fit.structure.n_depths) > 0) - 1
        expected = (fit.level_probabilities() * (1 - outermost / outermost[-1])).sum(axis=1)
        layers = layers[twins]
        columns = {"core": layers == 0, "coreness": _shared(expected, twins), "group": layers}
    else:
        core = chance > 0.5 if (chance > 0.5).any() else hard_core(fit)
        columns = {"core": core, "coreness": chance, "group": numbered_by_size(fit.groups)}
    return columns | {"core_probability": chance}


def hard_core(fit: BlockFit) -> np.ndarray:
    """The nodes in the innermost level of a group, or a mode of one, that has several."""
    sizes = fit.sizes.reshape(len(fit.sizes), fit.subject.n_modes, -1)
    part = fit.groups, fit.subject.modes
    return (fit.depths == (sizes > 0).argmax(axis=2)[part]) & (fit.blocks_by_mode[part] > 1)


def core_probabilities(fit: BlockFit) -> np.ndarray:
    """Each node's probability of being core under one fit."""
    subject = fit.subject
    if fit.structure.design and subject.arcs:
        core_roles = DESIGNS[fit.structure.design].core
        return role_probabilities(subject.arcs, fit)[:, core_roles].sum(axis=1)
    split = fit.blocks_by_mode[fit.groups, subject.modes] > 1
    innermost = fit.depths.min() if fit.name == "layered" else 0
    given_others = fit.level_probabilities()[:, innermost] * split
    if fit.name == "layered" or subject.likelihood is not BERNOULLI or subject.n_modes > 1:
        return given_others
    chance = _calibrated(subject, fit.groups, given_others, split)
    lost = np.bincount(fit.groups, chance > 0.5) == 0  # the averages can wash out a tiny core
    return np.where(lost[fit.groups], given_others, chance)


def doubt_nats(fit: BlockFit) -> float:
    """What the labels cost only because they are in doubt."""
    arcs = fit.subject.arcs if fit.structure.design else None
    chances = role_probabilities(arcs, fit) if arcs else fit.level_probabilities()
    return float(-np.log(chances.max(axis=1)).sum())


def _calibrated(
    subject: Subject, groups: np.ndarray, q: np.ndarray, split: np.ndarray
) -> np.ndarray:
    """Mean-field probabilities. Densities that are counted from hard labels lie too far apart,
    which makes a weak core look sure; here they are counted from the probabilities."""
    csr = subject.csr
    inside = csr.where(groups[csr.rows()] == groups[csr.indices], csr.weights)
    groups = groups.astype(np.intp)  # or NumPy would convert them at every use
    matrix, degree, size = inside.matrix(), inside.strengths(), np.bincount(groups)

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(groups, values) if len(size) > 1 else values.sum(keepdims=True)

    for _ in range(_MAX_ROUNDS):
        to_core, core, out = matrix @ q, total(q), 1 - q
        to_rest, rest = degree - to_core, size - core
        cc = (total(q * to_core) + 1) / (core**2 - total(q * q) + 2)
        cp = (total(q * to_rest) + 0.5) / (core * rest - total(q * out) + 1)
        pp = (total(out * to_rest) + 1) / (rest**2 - total(out * out) + 2)
        # Each edge, and each pair without one, to the core and to the rest.
        joined, apart = (
            np.log([cc / cp, cp / pp]),
            np.log([(1 - cc) / (1 - cp), (1 - cp) / (1 - pp)]),
        )
        odds = (np.log((core + 0.5) / (rest + 0.5)) + core * apart[0] + rest * apart[1])[groups]
        for ties, own, edge, gap in zip((to_core, to_rest), (q, out), joined, apart, strict=True):
            odds += ties * (edge - gap)[groups] - own * gap[groups]
        step = expit(odds) * split - q
        q = q + step / 2
        if np.abs(step).max() < _SETTLED:
            break
    return q


def twin_classes(subject: Subject) -> np.ndarray:
    """For each node the first that has the same neighbours, with or without the two themselves."""
    csr, twins = subject.csr, np.arange(subject.n_nodes)
    if subject.likelihood is not BERNOULLI:  # equal neighbours are not equal weights
        return twins
    marks = np.random.default_rng(0).integers(2**64, size=subject.n_nodes, dtype=np.uint64)
    around = np.add.reduceat(marks[csr.indices], csr.indptr[:-1])
    for keys in (around, around + marks):
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        twins = np.minimum(twins, first[inverse])
    return twins


def _shared(values: np.ndarray, twins: np.ndarray) -> np.ndarray:
    return np.bincount(twins, values)[twins] / np.bincount(twins)[twins]
