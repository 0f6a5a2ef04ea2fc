"""Score the user's own partition or coreness by the objective of any classic method."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Set
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from coreperiphery.algorithms.core_search import score_cores
from coreperiphery.algorithms.sweep import split_gain
from coreperiphery.errors import InputError, check_choice, check_number, check_switch
from coreperiphery.graph.directions import view_by_direction
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import NodeValues, node_column, positions_of
from coreperiphery.graph.views import Csr
from coreperiphery.io.convert import GraphLike
from coreperiphery.methods.blocks.borgatti_everett import correlation
from coreperiphery.methods.blocks.description_length import description_length
from coreperiphery.methods.blocks.lip import mismatches
from coreperiphery.methods.blocks.rubinov import rubinov_quality
from coreperiphery.methods.blocks.surprise import asymptotic_surprise
from coreperiphery.methods.blocks.tiering import error_score
from coreperiphery.methods.common import prepare
from coreperiphery.methods.pairs.quality import NULLS, pair_qualities
from coreperiphery.methods.scores.density_cut import density_contrast
from coreperiphery.methods.scores.logistic import fit_logistic
from coreperiphery.methods.scores.nonlinear_spectral import edge_coverage
from coreperiphery.methods.scores.products import residual_squares
from coreperiphery.methods.scores.random_walk_profile import centralization
from coreperiphery.methods.scores.rombach import core_quality
from coreperiphery.methods.table import METHODS


class _Objective(NamedTuple):
    method: str  # whose treatment of the graph it shares
    needs: tuple[str, ...]
    function: Callable[..., float]  # of a view and what it needs; its options are keyword-only


def _pair_quality(
    csr: Csr, group: np.ndarray, core: np.ndarray, *, null: str = "degrees", resolution: float = 1.0
) -> float:
    check_choice("null", null, NULLS)
    resolution = check_number("resolution", resolution, above=0)
    return float(pair_qualities(csr, group, core, null, resolution).sum())


def _pair_correlation(csr: Csr, group: np.ndarray, core: np.ndarray) -> float:
    return float(score_cores(csr, group, core).sum())


def _squares(
    csr: Csr,
    coreness: np.ndarray,
    *,
    direction: str = "ignore",
    in_coreness: np.ndarray | None = None,
) -> float:
    if in_coreness is not None and direction != "keep":
        raise InputError('in_coreness goes with direction="keep".')
    return residual_squares(csr, coreness, in_coreness)


def _logistic_likelihood(csr: Csr, coreness: np.ndarray) -> float:
    return fit_logistic(csr, coreness).log_likelihood


_OBJECTIVES = {
    "borgatti_everett": _Objective("borgatti_everett", ("core",), correlation),
    "lip": _Objective("lip", ("core",), mismatches),
    "surprise": _Objective("surprise", ("core",), asymptotic_surprise),
    "rubinov": _Objective("rubinov", ("core",), rubinov_quality),
    "tiering": _Objective("tiering", ("core",), error_score),
    "likelihood_gain": _Objective("block_model", ("core",), split_gain),
    "density_contrast": _Objective("low_rank_core", ("core",), density_contrast),
    "layered": _Objective("layered", ("group",), description_length),
    "minres": _Objective("minres", ("coreness",), _squares),
    "rombach": _Objective("rombach", ("coreness",), core_quality),
    "random_walk_profile": _Objective("random_walk_profile", ("coreness",), centralization),
    "nonlinear_spectral": _Objective("nonlinear_spectral", ("coreness",), edge_coverage),
    "logistic": _Objective("block_model", ("coreness",), _logistic_likelihood),
    "multi_pair": _Objective("multi_pair", ("group", "core"), _pair_quality),
    "divisive": _Objective("divisive", ("group", "core"), _pair_correlation),
}


def score_partition(
    graph: GraphLike,
    objective: str,
    *,
    core: NodeValues | Set[Any] | None = None,
    coreness: NodeValues | None = None,
    group: NodeValues | None = None,
    weighted: bool = True,
    **options: Any,
) -> float:
    """The value of your own partition or scores, on the scale of a method's ``objective``.

    ======================= =================== =============== =========================
    Objective               Needs               Options         Value
    ======================= =================== =============== =========================
    ``borgatti_everett``    ``core``            ``convention``, correlation
                                                ``direction``,
                                                ``between``
    ``lip``                 ``core``                            mismatches (lower wins)
    ``surprise``            ``core``                            G
    ``rubinov``             ``core``            ``gamma``       q
    ``tiering``             ``core``                            error score (lower wins)
    ``likelihood_gain``     ``core``                            nats gained by two blocks
    ``density_contrast``    ``core``                            as in ``low_rank_core``
    ``layered``             ``group``           ``model``       nats (lower wins)
    ``minres``              ``coreness``        ``direction``,  squares (lower wins)
                                                ``in_coreness``
    ``rombach``             ``coreness``        ``alpha``,      R of the ranking
                                                ``beta``
    ``random_walk_profile`` ``coreness``                        centralization of it
    ``logistic``            ``coreness``                        log-likelihood of it
    ``nonlinear_spectral``  ``coreness``        ``alpha``,      the sum over edges
                                                ``p``
    ``multi_pair``          ``group``, ``core`` ``null``,       Q
                                                ``resolution``
    ``divisive``            ``group``, ``core``                 sum of correlations
    ======================= =================== =============== =========================

    Loops are ignored, and so are direction and weights where the method ignores them. Beside
    ``in_coreness``, the scores for receiving, ``coreness`` holds those for sending.

    Parameters
    ----------
    graph
        A graph, a path, or anything that :func:`as_graph` takes.
    objective
        A name from the table.
    core
        A set of labels, or true or false for each node. Values for each node are a column
        name, or a dict or Series indexed by label.
    coreness
        A number for each node; higher is more core.
    group
        Each node's pair, or for ``layered`` a number that is lowest in the innermost layer.
    weighted
        Whether to use the edges' weights.
    **options
        Options of the objective, with the method's own defaults.

    Returns
    -------
    float
        A correlation that is undefined, as for an empty core, counts as 0.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> cp.score_partition(nx.karate_club_graph(), "lip", core={0, 33})
    46.0
    """
    name = objective.replace("-", "_") if isinstance(objective, str) else objective
    check_choice("objective", name, _OBJECTIVES)
    method, needs, function = _OBJECTIVES[name]
    given = {"core": core, "coreness": coreness, "group": group}
    if {key for key, values in given.items() if values is not None} != set(needs):
        wanted = " and ".join(f"{key}=" for key in needs)
        raise InputError(f"The objective {name} scores {wanted}. Give that, and nothing else.")
    accepted = list(inspect.signature(function).parameters)[1 + len(needs) :]
    for option in options:
        check_choice(f"option of the objective {name}", option, [*accepted, "weighted"])
    direction = options.get("direction", "keep" if METHODS[method].direction else "ignore")
    check_choice("direction", direction, ("ignore", "sum", "keep"))
    weighted = check_switch("weighted", weighted or False)
    graph = prepare(graph, method, [], options)
    if options.get("in_coreness") is not None:
        options["in_coreness"] = _coreness(graph, options["in_coreness"], "in_coreness")
    readers = {
        "core": _core,
        "coreness": _coreness,
        "group": _layers if name == "layered" else _pairs,
    }
    csr = view_by_direction(graph, [], direction, weighted=weighted and METHODS[method].weights)
    return float(function(csr, *(readers[key](graph, given[key]) for key in needs), **options))


def _core(graph: Graph, values: Any) -> np.ndarray:
    if isinstance(values, Set):
        core = np.zeros(graph.n_nodes, dtype=bool)
        core[positions_of(graph, values, "core")] = True
        return core
    if isinstance(values, list | tuple | pd.Index) and len(values) != graph.n_nodes:
        raise InputError("To name the nodes of the core, give them as a set: core=set(labels).")
    column = node_column(graph, values, "core")
    _refuse(column, ~column.astype(object).isin([True, False, 1, 0]), "core", "true or false")
    return column.to_numpy(dtype=bool, copy=True)


def _coreness(graph: Graph, values: Any, name: str = "coreness") -> np.ndarray:
    column = node_column(graph, values, name)
    numbers = pd.to_numeric(column, errors="coerce").to_numpy(np.float64, True, np.nan)
    _refuse(column, ~np.isfinite(numbers), name, "a finite number")
    return numbers


def _layers(graph: Graph, values: Any) -> np.ndarray:
    return np.unique(_coreness(graph, values, "group"), return_inverse=True)[1]


def _pairs(graph: Graph, values: Any) -> np.ndarray:
    return pd.factorize(node_column(graph, values, "group"))[0]


def _refuse(column: pd.Series, wrong: Any, name: str, expected: str) -> None:
    if wrong.any():
        label, value = next(iter(column[wrong].items()))
        raise InputError(
            f"{name} must be {expected} for each node, but is {value!r} for {label!r}."
        )
