"""The main job: one verdict on a network's structure."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import (
    Notes,
    Seed,
    progress_bar,
    resolve_seed,
    silenced,
    spawn,
    thread_count,
)
from coreperiphery.analysis.agreement import agreement_table, rank_shifts
from coreperiphery.analysis.companions import run_methods, starts_from
from coreperiphery.analysis.membership import group_table, membership
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.analysis.plan import Effort, effort_for, suitable_methods
from coreperiphery.analysis.skeleton import Skeleton, skeleton_of
from coreperiphery.analysis.verdict import UNDECIDED_NATS, verdict
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.search import LARGE_EDGES, nats_saved, search
from coreperiphery.errors import check_integer
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import undirected_view
from coreperiphery.inference.null_graphs import measure_draws, null_graph
from coreperiphery.inference.p_values import monte_carlo_p_value
from coreperiphery.io.convert import GraphLike, to_graph
from coreperiphery.methods.common import require_edges
from coreperiphery.methods.table import find_method
from coreperiphery.result import Result

STRUCTURES = ("random", "two_block", "layered", "communities", "pairs", "directed")


def analyze(
    graph: GraphLike,
    *,
    methods: Sequence[str] | str | None = None,
    draws: int | None = None,
    starts: int | None = None,
    rng: Seed = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> Analysis:
    """Say whether a network has a core, of which kind, who is in it, and how sure that is.

    The graph is described as random, as one core and periphery, as layers, as communities, as
    several cores with their peripheries and, if it is directed, by each directed design. The
    shortest description wins, and is tested against random graphs with as many edges and with
    the same degrees. The methods that suit the data are run beside it.

    Parameters
    ----------
    graph
        A graph, a path, or anything that :func:`as_graph` takes.
    methods
        The names of the methods to run. By default they are chosen by the graph's direction,
        weights, coordinates, modes and size.
    draws
        Random graphs for each of the two tests; 0 skips the p-values. By default from 99 for a
        small graph down to 0 above 150,000 edges.
    starts
        Further searches for each structure. By default from 24 down to 0 likewise.
    rng
        The seed.
    threads
        The most threads to use; by default all that the process may.
    progress
        Whether to show progress; by default on a terminal or in a notebook.

    Returns
    -------
    Analysis
        Print it for the verdict, or give it to :func:`save` for the report and the tables.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.analyze(cp.generate.two_block(1000, mean_degree=20), draws=0).structure
    'two_block'
    >>> cp.analyze(cp.generate.random(1000), draws=0).structure
    'random'
    """
    if methods is not None:
        named = methods.replace(",", " ").split() if isinstance(methods, str) else methods
        methods = tuple(dict.fromkeys(find_method(name).name for name in named))
    draws = None if draws is None else check_integer("draws", draws)
    starts = None if starts is None else check_integer("starts", starts)
    seed, threads = resolve_seed(rng), thread_count(threads)
    graph, notes = to_graph(graph), Notes()
    require_edges(graph)

    skeleton = skeleton_of(graph, notes)
    effort = effort_for(skeleton.graph.n_edges, draws, starts)
    chosen, left_out = suitable_methods(graph, skeleton.graph.directed)
    if methods is not None:
        chosen, left_out = list(methods), []
    for_search, for_nulls = spawn(seed, 2)
    with progress_bar("Analyzing", None, progress) as advance, silenced():
        results, failures = run_methods(graph, chosen, seed, threads, advance)
        given = [starts_from(result, skeleton) for result in results.values()]
        fits, statistic = search(
            skeleton.subject, given, effort.starts, effort.resolutions, for_search, threads, advance
        )
        winner = next(iter(fits.values()))
        null_draws = _null_draws(skeleton, winner, effort, for_nulls, threads, advance)
    for failure in failures:
        notes.warn(failure)
    notes += _what_was_left_out(effort, winner, chosen, left_out, starts_given=starts is not None)

    ranking = _ranking(skeleton, fits)
    columns = membership(skeleton, winner, graph.n_nodes)
    columns["degree"] = undirected_view(graph, []).degrees()
    tables = {"ranking": ranking, "groups": group_table(skeleton, columns), "draws": null_draws}
    tables |= _comparisons(graph, columns, results)
    for method, result in results.items():
        columns |= {f"{method}_{name}": column.array for name, column in result.nodes.items()}
    stats = _stats(ranking, winner, null_draws, statistic, effort)
    return Analysis(
        winner.name,
        graph,
        columns,
        verdict=verdict(graph, winner, columns, stats, tables, results),
        results=results,
        params={"methods": methods, "draws": draws, "starts": starts, "rng": seed},
        stats=stats,
        tables=tables,
        notes=notes,
    )


def _null_draws(
    skeleton: Skeleton,
    winner: BlockFit,
    effort: Effort,
    rng: np.random.Generator,
    threads: int,
    advance: Callable[[], None],
) -> pd.DataFrame:
    """The nats that the standard search saves on each null graph."""
    counts = {"degrees": effort.rewirings, "erdos_renyi": effort.draws}
    nulls, saved = [], []
    for null, count in counts.items() if winner.name != "random" else ():
        nulls += [null] * count
        saved += measure_draws(
            functools.partial(null_graph, skeleton.graph, null),
            lambda drawn, generator: nats_saved(Skeleton.of_draw(drawn).subject, generator),
            rng.spawn(count),
            threads,
            advance=advance,
        )
    return pd.DataFrame({"null": pd.Series(nulls, dtype=str), "nats_saved": np.array(saved)})


def _ranking(skeleton: Skeleton, fits: Mapping[str, BlockFit]) -> pd.DataFrame:
    compared = STRUCTURES if skeleton.graph.directed else STRUCTURES[:-1]
    names = [*fits, *(name for name in compared if name not in fits)]
    lengths = np.array([fits[name].length if name in fits else np.nan for name in names])
    groups = [fits[name].n_groups if name in fits else None for name in names]
    return pd.DataFrame(
        {
            "structure": names,
            "description_length": lengths,
            "nats_saved": fits["random"].length - lengths,
            "groups": pd.array(groups, dtype="Int64"),
        }
    )


def _stats(
    ranking: pd.DataFrame, winner: BlockFit, draws: pd.DataFrame, statistic: float, effort: Effort
) -> dict[str, Any]:
    saved, second_saved = ranking["nats_saved"].iloc[:2]
    has_rival = not np.isnan(second_saved)
    by_null = {null: rows["nats_saved"].to_numpy() for null, rows in draws.groupby("null")}
    tested = bool(by_null) and effort.draws > 0
    p_values = {
        f"p_value_{null}": monte_carlo_p_value(statistic, by_null[null]) if tested else None
        for null in ("erdos_renyi", "degrees")
    }
    return {
        "nats_saved": saved,
        "runner_up": ranking["structure"].iloc[1] if has_rival else None,
        "lead": saved - second_saved if has_rival else None,
        "decided": not has_rival or saved - second_saved >= UNDECIDED_NATS,
        "design": winner.structure.design,
        "degree_share": by_null["degrees"].mean() / saved if by_null else None,
        "tested_nats_saved": statistic,
        **p_values,
        "draws": effort.draws if tested else 0,
        "starts": effort.starts,
    }


def _comparisons(
    graph: Graph, columns: Mapping[str, Any], results: Mapping[str, Result]
) -> dict[str, pd.DataFrame]:
    cores = {method: result.nodes for method, result in results.items()}
    if columns["core"].any():
        cores = {
            "verdict": pd.DataFrame({"core": columns["core"]}, index=labels_of(graph)),
            **cores,
        }
    tables = {"agreement": agreement_table(cores, "core")} if len(cores) > 1 else {}
    if "spatial" in results and results["spatial"].stats["epsilon"] is not None:
        tables["rank_shifts"] = rank_shifts(results["spatial"], columns["degree"])
    return tables


def _what_was_left_out(
    effort: Effort, winner: BlockFit, chosen: list[str], left_out: list[str], *, starts_given: bool
) -> list[str]:
    large = f"above {LARGE_EDGES:,} edges"
    notes = []
    if not effort.draws and winner.name != "random":
        notes.append(
            f"There are no p-values (the default {large}), and the share kept by degrees rests "
            f"on {effort.rewirings} rewirings. Ask for the tests with draws=19."
        )
    if not effort.starts and not starts_given:
        notes.append(f"The search is a short one, as always {large}. Widen it with starts=2.")
    if left_out:
        notes.append(
            f"Left out {large}: {' and '.join(left_out)}. Run each on its own, or ask for "
            f'methods="{",".join(chosen + left_out)}".'
        )
    return notes
