"""The dynamic block model by dense arrays and by listing every path."""

import itertools

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit


def dense(panel):
    """y, and which pairs are present, both (T, n, n)."""
    n_periods, n = panel.present.shape
    blocks = panel.values.toarray().reshape(n_periods, n, n_periods, n)
    both = panel.present[:, :, None] & panel.present[:, None, :] & ~np.eye(n, dtype=bool)
    return np.einsum("titj->tij", blocks), both


def evidence(panel, coreness, blocks):
    """The expected log-likelihood of a node's pairs if it is core, less that if it is not."""
    y, both = dense(panel)
    means = expit(blocks.logits)[:, :, None, None]
    nats = (y[:, None] * np.log(means) + (1 - y[:, None]) * np.log1p(-means)) * both[:, None]
    q = coreness[:, None, :]
    gain = q * (nats[:, 0] - nats[:, 1]) + (1 - q) * (nats[:, 1] - nats[:, 2])
    return gain.sum(axis=2) / blocks.dispersion


def repetition(panel):
    y, both = dense(panel)
    left = (y - (y.sum(axis=(1, 2)) / both.sum(axis=(1, 2)))[:, None, None]) * both
    return max(1, np.square(left.sum(axis=0)).sum() / np.square(left).sum())


def residuals(panel, levels):
    y, both = dense(panel)
    left = np.zeros_like(y)
    for i, j in zip(*np.nonzero(y.sum(axis=0)), strict=True):
        seen = both[:, i, j]
        values, shifts = y[seen, i, j], levels[seen]
        if not (values == 1).all():
            own = brentq(lambda a, v=values, b=shifts: (v - expit(a + b)).sum(), -50, 50)
            left[seen, i, j] = values - expit(own + shifts)
    return left


def paths(evidence, start, enter, leave, ordered=True):
    """Every path of one node, and its prior times its likelihood ratio."""
    every = np.array(list(itertools.product((0, 1), repeat=len(evidence))))
    step, first = np.array([[1 - enter, enter], [leave, 1 - leave]]), np.array([1 - start, start])
    if ordered:
        prior = first[every[:, 0]] * step[every[:, :-1], every[:, 1:]].prod(axis=1)
    else:
        prior = sum(first[home] * step[home, every].prod(axis=1) for home in (0, 1))
    return every, prior * np.exp(every @ evidence)
