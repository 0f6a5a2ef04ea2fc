"""Borgatti and Everett's discrete model."""

from __future__ import annotations

from typing import Literal, Unpack

import numpy as np
import scipy.sparse as sp

from coreperiphery.algorithms.core_search import score_cores, search_cores
from coreperiphery.errors import InputError, check_choice, check_number
from coreperiphery.graph.views import Csr
from coreperiphery.methods.blocks.block_table import block_sums, block_table
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_CONVENTIONS = ("all_pairs", "within_blocks")


@method
def borgatti_everett(
    run: Run,
    *,
    convention: Literal["all_pairs", "within_blocks"] = "all_pairs",
    direction: Literal["ignore", "sum", "keep"] = "ignore",
    between: float | None = None,
    starts: int | None = None,
    **common: Unpack[Common],
) -> Result:
    """The split whose ideal pattern correlates best with the graph.

    In the pattern, core nodes are joined to each other and periphery nodes are not. The
    objective is Pearson's correlation, over pairs of nodes, between pattern and edge weight.
    Beyond 16 nodes the search is local, so the best split is not guaranteed. Of equal splits,
    the one with the larger core is preferred. For the numbers of UCINET and netUtils, give
    ``convention="within_blocks", direction="keep"``.

    Parameters
    ----------
    convention
        Whether the pattern also joins the core to the periphery ("all_pairs"), or those pairs
        are left out ("within_blocks"). The two correlations cannot be compared.
    direction
        "ignore" joins two nodes if an arc runs either way, "sum" fits A + Aᵀ, and "keep"
        correlates over ordered pairs.
    between
        The pattern's value for core-periphery pairs, from 0 to 1; "all_pairs" is the case 1.
    starts
        The number of searches; by default from 24 on small graphs to 3 on large ones.
        With up to 16 nodes, the default is to try every split.
    rng
        The seed of the random starts and of the annealing.

    Returns
    -------
    Result
        ``coreness`` is 1 or 0. ``stats["objective"]`` is the correlation. Where no split has a
        positive one, as in a clique, it is 0 and the core is empty. ``tables["densities"]``
        is the mean of the fitted matrix in each block, rows sending; NaN without pairs.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.borgatti_everett(nx.karate_club_graph(), weighted=False)
    >>> round(result.stats["objective"], 4)
    0.4315

    References
    ----------
    Borgatti and Everett (2000). Models of core/periphery structures. Social Networks 21.
    """
    pattern = _pattern(convention, between)
    csr = run.view(direction)
    pairs, imbalance = _pairs(csr) if direction == "keep" else (csr, None)
    core, (value,) = search_cores(
        pairs,
        np.zeros(run.graph.n_nodes, dtype=np.int64),
        np.random.default_rng(run.seed),
        objective=convention,
        starts=starts,
        between=pattern,
        imbalance=imbalance,
        prefer_larger=True,
    )
    if not core.any():
        run.notes.warn("No split was found to correlate with the ideal pattern: the core is empty.")
    run.warn_of_isolated()
    weights, room = block_sums(csr, core)
    return run.result(
        {"coreness": core.astype(np.float64), "core": core},
        {"objective": value},
        {"densities": block_table(weights / np.where(room > 0, room, np.nan))},
    )


def correlation(
    csr: Csr,
    core: np.ndarray,
    *,
    convention: str = "all_pairs",
    direction: str = "ignore",
    between: float | None = None,
) -> float:
    """The correlation of a split with the ideal pattern; 0 where it is undefined.

    ``csr`` is the view that ``direction`` names.
    """
    check_choice("convention", convention, _CONVENTIONS)
    pattern, group = _pattern(convention, between), np.zeros(len(core), np.int64)
    pairs, imbalance = _pairs(csr) if direction == "keep" else (csr, None)
    (value,) = score_cores(
        pairs, group, core, objective=convention, between=pattern, imbalance=imbalance
    )
    return float(value)


def _pattern(convention: str, between: float | None) -> float:
    if between is None:
        return 1.0
    if convention == "within_blocks":
        raise InputError(
            'between gives the core-periphery pairs a value, and convention="within_blocks" '
            "leaves them out. Give only one of the two."
        )
    return check_number("between", between, low=0, high=1)


def _pairs(arcs: Csr) -> tuple[Csr, np.ndarray]:
    """A + Aᵀ, and for each of its entries (A_ij − A_ji) / (A_ij + A_ji)."""
    both = sp.csr_array(arcs.matrix() + 1j * arcs.matrix().T)  # keeps the two ways side by side
    both.sort_indices()
    forward, backward = both.data.real, both.data.imag
    summed = Csr(both.indptr.astype(np.int32), both.indices.astype(np.int32), forward + backward)
    return summed, (forward - backward) / summed.weights
