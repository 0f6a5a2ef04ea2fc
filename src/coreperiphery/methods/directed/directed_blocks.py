"""Cores and peripheries that differ in the direction of their arcs."""

from __future__ import annotations

from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.blockmodel.directed.arcs import Arcs, arcs_of, is_symmetric, require_direction
from coreperiphery.blockmodel.directed.designs import DESIGNS, Design, DesignLike, resolve_design
from coreperiphery.blockmodel.directed.moves import Partition
from coreperiphery.blockmodel.directed.roles import block_counts, fit_of
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.methods.directed.algorithms import ALGORITHMS, ONLY_FOR_THE_L, Job, Roles
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_THREADS_FROM = 50_000  # arcs; on fewer, threads mostly wait for the interpreter


@method
def directed_blocks(
    run: Run,
    *,
    algorithm: Literal[
        "gibbs",
        "hill_climb",
        "max_like",
        "adv_hits",
        "adv_hits_group",
        "hits",
        "low_rank",
        "degree",
        "sapa",
        "disum",
    ] = "gibbs",
    design: DesignLike = "L",
    starts: int = 10,
    sweeps: int = 200,
    prior: Literal["flat", "learned"] = "flat",
    max_iterations: int = 1000,
    **common: Unpack[Common],
) -> Result:
    """Split a directed graph into a core that sends, a core that receives, and their peripheries.

    An arc has the probability p1 in the blocks that the design marks as dense and p2 < p1
    elsewhere. In the default design, the L, both cores are dense inside, ``C_out`` sends to
    ``C_in`` and to the periphery ``P_in``, and the periphery ``P_out`` sends to ``C_in``. Loops
    count as arcs, and weights are ignored.

    Parameters
    ----------
    graph
        A directed graph, a path, or anything that :func:`as_graph` takes.
    algorithm
        How to find the roles. ``"gibbs"`` gives each node its most probable role, with the
        probabilities. ``"hill_climb"`` and the slower, more thorough ``"max_like"`` maximise the
        likelihood. The others run k-means on scores: ``"adv_hits"``, ``"adv_hits_group"``,
        ``"hits"`` and ``"low_rank"`` are the paper's, and ``"degree"``, ``"sapa"`` and
        ``"disum"`` its baselines.
    design
        Which blocks are dense: L, core_sends, core_receives, bow_tie, two_step_bow_tie,
        peripheries_send, peripheries_receive, or rows of digits such as 11/00. Your own can also
        be a 0/1 array, or a DataFrame that names the roles; rows send to columns, and a role
        with a 1 on the diagonal is a core. ``"hits"`` and ``"low_rank"`` fit only the L.
    starts
        The number of random starts, or of k-means runs, of which the best is kept.
    sweeps
        The length of the Gibbs chain, of which the first 15% is discarded.
    prior
        Whether Gibbs sampling takes all roles as equally likely or learns their sizes.
    max_iterations
        The most sweeps or passes of one start. AdvHits then goes on node by node, for up to twice
        as many.

    Returns
    -------
    Result
        ``nodes`` has ``role``, ``core`` (whether that role is a core) and ``coreness``, the
        probability of a core role. For ``"gibbs"`` that is the posterior, which
        ``probability_<role>`` splits by role; for the others it is conditional on p1, p2 and the
        roles of all other nodes. The paper's four scoring algorithms add ``score_<role>``.

        ``stats`` has ``p1``, ``p2`` and ``log_likelihood`` of these roles, and ``objective``,
        which is p1 − p2, the statistic that :func:`significance` tests. ``"gibbs"`` adds
        ``certainty``, the mean probability of the role given, and the iterative algorithms add
        ``iterations`` and ``converged``.

        ``tables["roles"]`` has each ``role`` with its ``size`` and ``core``. ``tables["blocks"]``
        has a row for each ``source`` and ``target`` role, with its ``edges``, ``pairs``,
        ``density`` (NaN without pairs) and whether the design has it ``dense``.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.directed_blocks(sizes=(40, 10, 20, 30), p1=0.8, p2=0.02)
    >>> result = cp.directed_blocks(graph)
    >>> result.nodes["role"].value_counts(sort=False).to_dict()
    {'P_out': 40, 'C_in': 10, 'C_out': 20, 'P_in': 30}

    References
    ----------
    Elliott, Chiu, Bazzi, Reinert and Cucuringu (2020). Core-periphery structure in directed
    networks. Proceedings of the Royal Society A 476.
    """
    graph, notes = run.graph, run.notes
    require_direction(graph, "directed_blocks")
    model = resolve_design(design)
    _check_design(graph, model, algorithm)
    if not isinstance(design, str | pd.DataFrame):
        run.params["design"] = model.matrix
    arcs = arcs_of(graph, notes)
    job = Job(
        arcs,
        model,
        algorithm,
        starts=starts,
        sweeps=sweeps,
        learn_sizes=prior == "learned",
        max_iterations=max_iterations,
        seed=run.seed,
        threads=run.threads if arcs.n_arcs >= _THREADS_FROM else 1,
        progress=run.progress,
        notes=notes,
    )
    roles = ALGORITHMS[algorithm](job)
    counts, pairs = block_counts(arcs, roles.labels, len(model.roles))
    fit = fit_of(arcs, model, counts, pairs)
    p1, p2 = fit.densities
    sizes = np.bincount(roles.labels, minlength=len(model.roles))
    _note_doubts(arcs, model, sizes, p1 - p2, notes)
    run.warn_of_isolated()
    return run.result(
        _columns(arcs, model, roles),
        {"objective": p1 - p2, "p1": p1, "p2": p2, "log_likelihood": fit.log_likelihood}
        | roles.stats,
        {
            "roles": pd.DataFrame({"role": model.roles, "size": sizes, "core": model.core}),
            "blocks": _block_table(model, counts, pairs),
        },
    )


def _check_design(graph: Graph, design: Design, algorithm: str) -> None:
    if algorithm in ONLY_FOR_THE_L and not np.array_equal(design.matrix, DESIGNS["L"].matrix):
        raise InputError(
            f"The scores of {algorithm!r} stand for the four roles of the design 'L'. For "
            "another design use 'gibbs', 'hill_climb', 'max_like' or 'adv_hits'."
        )
    if graph.n_nodes < len(design.roles):
        raise InputError(
            f"The design has {len(design.roles)} roles, but the graph has only {graph.n_nodes} "
            "nodes. Choose a smaller design, such as 'core_sends' or 'core_receives'."
        )


def _note_doubts(arcs: Arcs, design: Design, sizes: np.ndarray, gap: float, notes: Notes) -> None:
    if is_symmetric(arcs):
        notes.warn(
            "Every arc has its opposite, so the direction of the roles is arbitrary. "
            "block_model suits such a graph better."
        )
    if gap <= 0:
        notes.warn(
            "The blocks that should be dense are no denser than the rest, so these roles do not "
            "describe a core and a periphery."
        )
    if empty := [role for role, size in zip(design.roles, sizes, strict=True) if size == 0]:
        notes.append(f"No node has the role {' or '.join(empty)}; a smaller design may do.")


def _columns(arcs: Arcs, design: Design, roles: Roles) -> dict[str, Any]:
    chances = roles.probabilities
    if chances is None:
        chances = Partition(arcs, design, roles.labels).conditional()
    columns = {
        "coreness": np.minimum(chances[:, design.core].sum(axis=1), 1.0),
        "core": design.core[roles.labels],
        "role": design.column(roles.labels),
    }
    for prefix, values in (("probability", roles.probabilities), ("score", roles.scores)):
        if values is not None:
            columns |= {f"{prefix}_{role}": values[:, at] for at, role in enumerate(design.roles)}
    return columns


def _block_table(design: Design, counts: np.ndarray, pairs: np.ndarray) -> pd.DataFrame:
    density = np.divide(counts, pairs, out=np.full(counts.shape, np.nan), where=pairs > 0)
    return pd.DataFrame(
        {
            "source": [source for source in design.roles for _ in design.roles],
            "target": design.roles * len(design.roles),
            "edges": counts.ravel(),
            "pairs": pairs.ravel(),
            "density": density.ravel(),
            "dense": design.matrix.ravel() == 1,
        }
    )
