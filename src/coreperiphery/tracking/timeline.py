"""What ``track`` returns."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.analysis.words import paragraphs
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.io.options import listed
from coreperiphery.result import Findings, Result, notebook_html


class Timeline(Findings):
    """The immutable outcome of :func:`track`.

    Attributes
    ----------
    verdict
        Plain sentences; the first is the answer, and the next name the confirmed changes.
    nodes
        For each node its mean ``coreness`` while present, ``core`` (that mean is above 0.5),
        ``periods_present``, ``periods_core``, ``history`` (always, never, entered, left or mixed)
        and ``q_value``.
    tables
        ``changes`` has a row for each switch of role, of which only the ``confirmed`` stand out
        from noise. ``roles`` has one for each period and node, and ``periods`` for each period.
    graphs
        The graph of each period, in order.
    graph
        All periods together, undirected. A weight is the number of periods with that edge or, if
        weights were used, the sum of its ranks on a scale from 0 to 1.
    params, stats, notes
        As in a :class:`Result`.
    """

    def __init__(
        self,
        graphs: Mapping[Hashable, Graph],
        graph: Graph,
        columns: Mapping[str, Any] | pd.DataFrame,
        *,
        verdict: Iterable[str],
        **rest: Any,
    ) -> None:
        super().__init__(graph, columns, **rest)
        self._graphs, self._verdict = dict(graphs), tuple(verdict)

    @property
    def graphs(self) -> dict[Hashable, Graph]:
        return dict(self._graphs)

    @property
    def verdict(self) -> tuple[str, ...]:
        return self._verdict

    def at(self, period: Hashable) -> Result:
        """The roles in one period, on that period's graph."""
        periods = list(self._graphs)
        found = [at for at, each in enumerate(periods) if each == period]
        found = found or [at for at, each in enumerate(periods) if str(each) == str(period)]
        if not found:
            raise InputError(f"There is no period {period!r}. The periods are {listed(periods)}.")
        period, graph = periods[found[0]], self._graphs[periods[found[0]]]
        rows = found[0] * len(self._nodes) + self._nodes.index.get_indexer(labels_of(graph))
        facts = self._tables["periods"].drop(columns="period").iloc[found[:1]].to_dict("records")
        return Result(
            "track",
            graph,
            self._tables["roles"][["coreness", "core"]].iloc[rows],
            params=self._params,
            stats={"period": period, **facts[0]},
            notes=self._notes,
        )

    def __repr__(self) -> str:
        return paragraphs(self._verdict)

    def _repr_html_(self) -> str:
        return notebook_html(self._verdict[0], self._verdict[1:], self._tables["periods"])


def describe_periods(timeline: Timeline) -> str:
    """The size of the data, in a line."""
    periods, ordered = timeline.tables["periods"], timeline.params["ordered"]
    first, *_, last = timeline.graphs
    span = (
        f"{len(periods):,} periods from {first} to {last}" if ordered else f"{len(periods)} layers"
    )
    edges = counted(int(periods["edges"].sum()), "edge")
    return f"{counted(timeline.graph.n_nodes, 'node')}, {span}, {edges} in all"
