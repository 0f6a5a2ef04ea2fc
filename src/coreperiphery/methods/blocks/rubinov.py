"""The core-periphery split of the Brain Connectivity Toolbox."""

from __future__ import annotations

from typing import Unpack

import numpy as np

from coreperiphery._runtime import counted
from coreperiphery.algorithms.scaling import rescaled
from coreperiphery.errors import check_number
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_TIE = 1e-12


@method
def rubinov(run: Run, *, gamma: float = 1.0, **common: Unpack[Common]) -> Result:
    """The split of highest core-ness q, which ``core_periphery_dir`` of the BCT searches for.

    q is the weight within the core less that within the periphery, each after subtracting
    ``gamma`` times the mean entry of the matrix, as a share of all weight. It is linear in the
    membership, so the optimum is exact: the core is the nodes whose strength, in plus out,
    exceeds ``gamma`` times the mean.

    Parameters
    ----------
    gamma
        Above 0; a larger one gives a smaller core. Values of q for different gamma cannot be
        compared.

    Returns
    -------
    Result
        ``coreness`` is a node's strength over the mean, the gamma at which it leaves the core.
        ``stats["objective"]`` is q.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> round(cp.rubinov(nx.karate_club_graph(), weighted=False).stats["objective"], 4)
    0.5784

    References
    ----------
    Rubinov, Ypma, Watson and Bullmore (2015). Wiring cost and topological participation of the
    mouse brain connectome. PNAS 112.
    """
    gamma = check_number("gamma", gamma, above=0)
    coreness = _relative_strengths(run.view("keep"))
    core = coreness > gamma * (1 + _TIE)
    if tied := int(np.count_nonzero(~core & (coreness >= gamma * (1 - _TIE)))):
        run.notes.append(
            f"The periphery has {counted(tied, 'node')} exactly at the threshold. Either side "
            "gives the same objective."
        )
    if not core.any():
        run.notes.warn(
            f"The core is empty: no node's strength exceeds {gamma:g} times the mean. The "
            f"highest is {coreness.max():.4g} times the mean; a gamma below that gives a core."
        )
    linked = coreness[coreness > 0]
    if lifted := int(np.count_nonzero(core & (coreness <= gamma * linked.mean() * (1 - _TIE)))):
        run.notes.warn(
            f"The mean strength is lowered by {counted(len(core) - len(linked), 'isolated node')}, "
            f"which adds {counted(lifted, 'node')} to the core. To undo that, give "
            f"gamma={gamma * linked.mean():.6g}."
        )
    return run.result(
        {"coreness": coreness, "core": core}, {"objective": _quality(coreness, core, gamma)}
    )


def rubinov_quality(arcs: Csr, core: np.ndarray, *, gamma: float = 1.0) -> float:
    """q of any split."""
    return _quality(_relative_strengths(arcs), core, check_number("gamma", gamma, above=0))


def _relative_strengths(arcs: Csr) -> np.ndarray:
    arcs, _ = rescaled(arcs)
    strengths = arcs.strengths() + np.bincount(arcs.indices, arcs.weights, arcs.n_nodes)
    return strengths / strengths.mean()


def _quality(strengths: np.ndarray, core: np.ndarray, gamma: float) -> float:
    return float(2 * (strengths[core] - gamma).sum() / len(core) + (gamma - 1))
