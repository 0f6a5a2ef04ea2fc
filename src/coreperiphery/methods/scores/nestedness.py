"""NODF, the usual measure of how nested a two-mode table is."""

from __future__ import annotations

import functools
from typing import Any, Unpack

import numpy as np

from coreperiphery._runtime import spawn
from coreperiphery.algorithms.draws import measure_draws, monte_carlo_p_value, ties_with
from coreperiphery.algorithms.incidence import Incidence
from coreperiphery.errors import InputError, check_integer
from coreperiphery.methods.scores.mode_cut import cut_each_mode
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def nestedness(run: Run, *, draws: int = 999, **common: Unpack[Common]) -> Result:
    """How far the partners of poorly connected nodes are among those of better connected ones.

    In NODF, two nodes of one mode score the share of the smaller one's partners that the larger one
    has too, or 0 if their degrees are equal. It is 100 times the mean over all such pairs, and
    does not depend on the order of rows and columns. Nodes without an edge are left out.

    Read both tests. The degrees nearly fix NODF: most real webs are nested against random tables
    with as many ties, and hardly any against tables with the same degrees.

    Parameters
    ----------
    graph
        A two-mode graph, or anything of which :func:`as_graph` makes one.
    draws
        Random tables for each of the two tests; 0 skips them.

    Returns
    -------
    Result
        ``stats`` has ``nodf``, ``nodf_members`` and ``nodf_groups``. For each null, ``erdos_renyi``
        and ``degrees``, it has ``mean_NULL``, ``z_NULL``, ``p_value_NULL`` for more nested and
        ``p_value_less_NULL`` for less. ``coreness`` is the share of the other mode that a node is
        joined to.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> round(cp.nestedness(cp.example("southern-women"), draws=0).stats["nodf"], 2)
    48.58

    References
    ----------
    Almeida-Neto, Guimarães, Guimarães, Loyola and Ulrich (2008). A consistent metric for
    nestedness analysis in ecological systems. Oikos 117.

    Strona, Nappo, Boccacci, Fattorini and San-Miguel-Ayanz (2014). A fast and unbiased procedure
    to randomize ecological binary matrices with fixed row and column totals. Nature
    Communications 5.
    """
    draws, csr = check_integer("draws", draws, high=1_000_000), run.undirected()
    modes = run.graph.nodes["mode"].to_numpy()
    table = Incidence.of(csr, modes)
    if min(table.shape) < 2:
        raise InputError(
            f"nestedness compares pairs in both modes, so each needs two nodes with an edge. "
            f"This table is {table.shape[0]:,} by {table.shape[1]:,}."
        )
    stats: dict[str, Any] = dict(
        zip(("nodf", "nodf_members", "nodf_groups"), nodf(table), strict=True)
    )
    for null, rng in zip(("erdos_renyi", "degrees"), spawn(run.seed, 2), strict=True):
        draw = functools.partial(table.drawn, null)
        drawn = measure_draws(
            draw,
            lambda each, _: nodf(each)[0],
            rng.spawn(draws),
            run.threads,
            progress=run.progress,
        )
        stats |= {
            f"{name}_{null}": value for name, value in _test(stats["nodf"], np.array(drawn)).items()
        }
    coreness = csr.degrees() / np.array(table.shape)[1 - modes]
    return run.result({"coreness": coreness, "core": cut_each_mode(csr, modes, coreness)}, stats)


def _test(observed: float, drawn: np.ndarray) -> dict[str, float | None]:
    if not len(drawn):
        return dict.fromkeys(("mean", "z", "p_value", "p_value_less"))
    varies = not ties_with(drawn[0], drawn).all()
    return {
        "mean": drawn.mean(),
        "z": (observed - drawn.mean()) / drawn.std(ddof=1) if varies else None,
        "p_value": monte_carlo_p_value(observed, drawn),
        "p_value_less": monte_carlo_p_value(-observed, -drawn),
    }


def nodf(table: Incidence) -> tuple[float, float, float]:
    """Of the whole table, of its rows and of its columns."""
    other = table.transposed()
    sums = np.array([_overlap(table, other), _overlap(other, table)])
    pairs = np.array([n * (n - 1) / 2 for n in table.shape])
    return 100 * sums.sum() / pairs.sum(), *(100 * sums / pairs)


def _overlap(rows: Incidence, columns: Incidence) -> float:
    """A shared column scores 1 over the smaller row's degree. So each 1 of the table scores once
    for every row of its column with a higher degree, and no pair of rows has to be visited."""
    degrees = np.diff(rows.indptr).astype(np.int64)
    column = np.repeat(np.arange(rows.shape[1], dtype=np.int64), np.diff(columns.indptr))
    keys = np.sort(column << 32 | degrees[columns.indices])
    higher = columns.indptr[column + 1] - np.searchsorted(keys, keys, side="right")
    by_degree = np.bincount(keys & 2**32 - 1, higher)  # whole numbers, so no order changes the sum
    return float((by_degree[1:] / np.arange(1, len(by_degree))).sum())
