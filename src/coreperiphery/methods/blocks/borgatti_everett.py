"""Borgatti and Everett's discrete model."""

from __future__ import annotations

from typing import Literal, Unpack

import numpy as np

from coreperiphery.algorithms.core_search import score_cores, search_cores
from coreperiphery.errors import check_choice
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_CONVENTIONS = ("all_pairs", "within_blocks")


@method
def borgatti_everett(
    run: Run,
    *,
    convention: Literal["all_pairs", "within_blocks"] = "all_pairs",
    starts: int | None = None,
    **common: Unpack[Common],
) -> Result:
    """The split whose ideal pattern correlates best with the graph.

    In the pattern, core nodes are joined to each other and periphery nodes are not. The
    objective is Pearson's correlation, over pairs of nodes, between pattern and edge weight.
    Beyond 16 nodes the search is local, so the best split is not guaranteed.

    Parameters
    ----------
    convention
        Whether the pattern also joins the core to the periphery ("all_pairs"), or those pairs
        are left out ("within_blocks"). The two correlations cannot be compared.
    starts
        The number of searches; by default from 24 on small graphs to 3 on large ones.
        With up to 16 nodes, the default is to try every split.
    rng
        The seed of the random starts and of the annealing.

    Returns
    -------
    Result
        ``coreness`` is 1 or 0. ``stats["objective"]`` is the correlation. Where no split has a
        positive one, as in a clique, it is 0 and the core is empty.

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
    core, (value,) = search_cores(
        run.undirected(),
        np.zeros(run.graph.n_nodes, dtype=np.int64),
        np.random.default_rng(run.seed),
        objective=convention,
        starts=starts,
    )
    if not core.any():
        run.notes.warn("No split was found to correlate with the ideal pattern: the core is empty.")
    return run.result({"coreness": core.astype(np.float64), "core": core}, {"objective": value})


def correlation(csr: Csr, core: np.ndarray, *, convention: str = "all_pairs") -> float:
    """The correlation of a split with the ideal pattern; 0 where it is undefined."""
    check_choice("convention", convention, _CONVENTIONS)
    return float(score_cores(csr, np.zeros(len(core), np.int64), core, objective=convention)[0])
