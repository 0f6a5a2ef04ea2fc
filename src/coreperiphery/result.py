"""What every method returns."""

from __future__ import annotations

import dataclasses
import html
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from coreperiphery._hints import for_attribute
from coreperiphery.errors import InputError, a_kind_of
from coreperiphery.graph.internal import labels_of, replaced
from coreperiphery.graph.model import Graph, detached

if TYPE_CHECKING:
    import networkx as nx


@dataclasses.dataclass(frozen=True)
class CallableName:
    """Stands in ``params`` of a loaded result for a function, of which only the name is stored."""

    name: str


class Findings:
    """What a result and an analysis share: a graph, a node table, options, figures and notes."""

    def __init__(
        self,
        graph: Graph,
        columns: Mapping[str, Any] | pd.DataFrame,
        *,
        params: Mapping[str, Any] | None = None,
        stats: Mapping[str, Any] | None = None,
        tables: Mapping[str, pd.DataFrame] | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        # `columns` holds arrays in the graph's order.
        if isinstance(columns, pd.DataFrame):
            self._nodes = columns.set_axis(labels_of(graph))
        else:
            self._nodes = pd.DataFrame(dict(columns), index=labels_of(graph), copy=False)
        coreness, core = self._nodes["coreness"], self._nodes["core"]
        if coreness.dtype != np.float64 or core.dtype != bool or coreness.isna().any():
            raise RuntimeError("A node table needs a float coreness without NaN, and a bool core.")
        self._graph = graph
        self._params = {name: plain(value) for name, value in (params or {}).items()}
        self._stats = {name: plain(value) for name, value in (stats or {}).items()}
        self._tables = dict(tables or {})
        self._notes = tuple(notes)

    @property
    def graph(self) -> Graph:
        return self._graph

    @property
    def params(self) -> dict[str, Any]:
        return {name: plain(value) for name, value in self._params.items()}

    @property
    def stats(self) -> dict[str, Any]:
        return dict(self._stats)

    @property
    def nodes(self) -> pd.DataFrame:
        return detached(self._nodes)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: detached(table) for name, table in self._tables.items()}

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    def to_networkx(self) -> nx.Graph:
        """The graph, with the columns of ``nodes`` as attributes of its nodes."""
        return annotated(self._graph, self._nodes).to_networkx()

    if not TYPE_CHECKING:  # a type checker would take every name for an attribute

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):  # as pickle asks, before there is any state
                return object.__getattribute__(self, name)
            places = {"nodes": self._nodes.columns, "stats": self._stats, "tables": self._tables}
            raise AttributeError(for_attribute(self, name, **places))


class Result(Findings):
    """The immutable outcome of one method on one graph.

    Attributes
    ----------
    method, params
        The method's name and options: ``detect(graph, method, **params)`` repeats the call.
    graph
        The graph that it ran on.
    nodes
        One row for each node, in the graph's order and indexed by label. It always has
        ``coreness`` (higher is more core, never NaN) and ``core`` (bool).
    stats, tables
        Named scalars and named DataFrames, which differ by method.
    notes
        What the method ignored, assumed or doubts.
    """

    def __init__(
        self, method: str, graph: Graph, columns: Mapping[str, Any] | pd.DataFrame, **rest: Any
    ) -> None:
        super().__init__(graph, columns, **rest)
        self._method = method

    @property
    def method(self) -> str:
        return self._method

    def __repr__(self) -> str:
        return summary(self) + "".join(f"\n  graph: {note}" for note in self._graph.notes)

    def _repr_html_(self) -> str:
        facts = [f"{name}: {format_value(value)}" for name, value in self._stats.items()]
        top = self._nodes.nlargest(10, "coreness")
        return notebook_html(_headline(self), [*facts, *self._notes, *self._graph.notes], top)


def _headline(result: Result) -> str:
    return f"{result.method}: {core_size(result):,} of {result.graph.n_nodes:,} nodes in the core"


def summary(result: Result) -> str:
    """A result as it prints, without the notes of its graph."""
    lines = [f"{name}: {format_value(value)}" for name, value in result.stats.items()]
    lines += [f"tables: {', '.join(result.tables)}"] if result.tables else []
    return "\n  ".join([_headline(result), *lines, *(f"note: {note}" for note in result.notes)])


def core_size(findings: Findings) -> int:
    return int(findings.nodes["core"].sum())


def require_result(result: object, user: str, *methods: str) -> Result:
    """Refuse what is not a result or, if any ``methods`` are named, not a result of one of them."""
    if isinstance(result, Result) and (not methods or result.method in methods):
        return result
    wanted = " or ".join(methods) or "a method"
    given = f"one of {result.method}" if isinstance(result, Result) else a_kind_of(result)
    held = getattr(result, "results", ()) if isinstance(result, Findings) else ()
    usable = [name for name in held if not methods or name in methods]
    hint = f' Give it analysis.results["{usable[0]}"].' if usable else ""
    raise InputError(f"{user} needs a result of {wanted}, not {given}.{hint}")


def annotated(graph: Graph, columns: pd.DataFrame) -> Graph:
    """``graph`` with ``columns`` before its own attributes; one that clashes gets ``input_``."""
    taken = {*columns.columns, *graph.nodes.columns}
    renamed = {}
    for name in graph.nodes.columns.intersection(columns.columns):
        renamed[name] = f"input_{name}"
        while renamed[name] in taken:
            renamed[name] = f"input_{renamed[name]}"
    return replaced(graph, nodes=pd.concat([columns, graph.nodes.rename(columns=renamed)], axis=1))


def plain(value: Any) -> Any:
    """A Python scalar for a NumPy one, and a copy of anything that could be changed."""
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray | pd.Series | pd.DataFrame | list | dict):
        return value.copy()
    return value


def format_value(value: Any) -> str:
    """A statistic as people read it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:,.2f}" if 100 <= abs(value) < 1e15 else f"{value:.4g}"
    return "none" if value is None else str(value)


def notebook_html(headline: str, facts: Iterable[str], table: pd.DataFrame) -> str:
    """A headline, a list and a table, with all text escaped and kept from MathJax."""
    items = "".join(f"<li>{html.escape(fact)}</li>" for fact in facts)
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><b>{html.escape(headline)}</b>'
        f"<ul>{items}</ul>{table.to_html(border=0)}</div>"
    )
