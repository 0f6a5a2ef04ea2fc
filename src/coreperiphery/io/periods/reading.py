"""One graph for each period, from a table with a column of times or from several files."""

from __future__ import annotations

import dataclasses
import inspect
import itertools
import os
import re
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of, matrix_of, origin_of, replaced
from coreperiphery.graph.model import Graph, Origin
from coreperiphery.graph.sorting import edge_keys, run_starts
from coreperiphery.io.building.assemble import Listing, assemble
from coreperiphery.io.files.content import is_stream, source_name
from coreperiphery.io.node_table import join_nodes
from coreperiphery.io.objects.arrow import is_arrow
from coreperiphery.io.options import Options, ReadingNotes, about_file, listed
from coreperiphery.io.periods.bins import Bins, bins_of, spans, within
from coreperiphery.io.periods.rows import timed_listing
from coreperiphery.io.periods.times import Times, parse_times
from coreperiphery.io.read import read, read_graph
from coreperiphery.io.tables.numerals import NO_VALUE

_MAX_PERIODS = 5_000
_THIN = 0.1  # of the median period's edges


def read_periods(
    path: str | os.PathLike[str] | IO[Any] | pd.DataFrame,
    *,
    time: str | int | None = None,
    every: str | float | None = None,
    start: Any = None,
    end: Any = None,
    **options: Any,
) -> dict[Hashable, Graph]:
    """Read an edge list with a column of times as one graph for each period, for :func:`track`.

    A node is in a period if it has an edge there. If the rows have no weights, a pair weighs as
    much as it has rows in the period. Whatever was assumed is in each graph's ``notes``.

    Parameters
    ----------
    path
        A table in any file that :func:`read` takes, or a DataFrame.
    time
        The column of times or layers, by name or by number from 1. By default it is the one named
        or written like a time. It may hold numbers, dates, quarters, seconds since 1970, or names.
    every
        ``"hour"``, ``"day"``, ``"week"``, ``"month"``, ``"quarter"`` or ``"year"``; several, as in
        ``"2 weeks"``; or a width in the unit of numeric times. By default each value is a period if
        there are at most 50, and otherwise the finest unit that gives about 50 at most.
    start, end
        The first and the last time to read. ``end="2002-03"`` includes all of March.
    **options
        Those of :func:`read`, such as ``source``, ``weight`` and ``nodes``.

    Returns
    -------
    dict
        The graphs in order. Years and numbers are numbers, and other periods text such as
        ``"2008Q3"`` or ``"2008-07-14"``.

    Examples
    --------
    >>> import pandas as pd
    >>> import coreperiphery as cp
    >>> dates = ["2008-02-11", "2008-03-30", "2008-07-14"]
    >>> mail = pd.DataFrame({"from": ["a", "b", "a"], "to": ["b", "c", "c"], "date": dates})
    >>> {period: graph.n_edges for period, graph in cp.read_periods(mail, every="quarter").items()}
    {'2008Q1': 2, '2008Q3': 1}
    """
    if unknown := options.keys() - list(inspect.signature(read).parameters)[1:]:
        raise TypeError(f"read_periods() got an unexpected keyword argument {min(unknown)!r}")
    timing = {"time": time, "every": every, "start": start, "end": end}
    given = {name: value for name, value in (timing | options).items() if value is not None}
    nodes, notes = options.pop("nodes", None), ReadingNotes()
    reading = Options(**options, time=time, by_period=True)
    in_memory = isinstance(path, pd.DataFrame) or is_arrow(path)
    name = "The table" if in_memory else source_name(path)
    with about_file(name):
        listing = timed_listing(path, name, reading, notes)
        bins, numbers = _periods_of_rows(listing, every, start, end, reading, notes)
        graphs = _split(listing, bins, numbers, reading, notes)
    attributes = _attributes(listing.nodes, nodes, reading, notes)
    on_disk = not (in_memory or is_stream(path))
    origin = Origin(
        user_order=False,
        path=name if on_disk else None,
        options={
            k: None if isinstance(v, pd.DataFrame) else v for k, v in given.items() if on_disk
        },
        warnings=tuple(notes.warnings),
        periods=len(graphs),
    )
    return {
        period: replaced(graph, nodes=attributes.iloc[labels_of(graph)], notes=notes, origin=origin)
        for period, graph in graphs.items()
    }


def _periods_of_rows(
    listing: Listing, every: Any, start: Any, end: Any, options: Options, notes: Notes
) -> tuple[Bins, np.ma.MaskedArray]:
    """The bins, and the number of each row's, masked where the row is left out."""
    column: pd.Series = listing.times
    ranked = isinstance(column.dtype, pd.CategoricalDtype) and column.cat.ordered
    codes, distinct = pd.factorize(column, sort=ranked)
    distinct = (
        pd.Index(distinct.tolist()) if isinstance(distinct, pd.CategoricalIndex) else distinct
    )
    known = _known(distinct, codes, options, notes)
    times = parse_times(distinct[known], str(column.name), notes)
    inside = within(times, start, end)
    used = np.flatnonzero(known)[inside]
    rows = np.bincount(codes[codes >= 0], minlength=len(distinct))
    if not inside.all():
        notes.append(f"Left out {counted(rows[known][~inside].sum(), 'row')} by start= or end=.")
    bins = bins_of(Times(times.values[inside], times.seconds), rows[used], every)
    if times.values.dtype == object and not ranked:
        # Rows that are not grouped by period show their order only by accident.
        mixed = run_starts(codes).sum() > len(distinct)
        (notes.warn if mixed else notes.append)(
            f"The periods are names, in the order of their first rows: {listed(distinct[used])}. "
            "Sort the rows if that is wrong, or track with ordered=False if they have no order."
        )
    numbers = np.ma.masked_all(len(distinct) + 1, dtype=np.int64)  # the last is for code −1
    numbers[used] = bins.numbers
    return bins, numbers[codes]


def _known(distinct: pd.Index, codes: np.ndarray, options: Options, notes: Notes) -> np.ndarray:
    """Which distinct values are times. Rows without one go only if the user has said so."""
    marks = options.missing_marks
    known = np.ones(len(distinct), dtype=bool)
    if distinct.dtype.kind == "O" or marks:
        text = distinct.astype(str)
        known = ~(text.isin(marks) | text.str.lower().isin([*NO_VALUE, "nat"]))
    if lacking := int((~np.append(known, False)[codes]).sum()):
        if not marks or lacking == len(codes):
            raise InputError(
                f"{counted(lacking, 'row has', 'rows have')} no time. Fill it in, or give "
                'missing="" to drop such rows.'
            )
        notes.append(f"Dropped {counted(lacking, 'row')} without a time.")
    return known


def _split(
    listing: Listing, bins: Bins, numbers: np.ma.MaskedArray, options: Options, notes: Notes
) -> dict[Hashable, Graph]:
    """The graphs, labelled by position. They are assembled as one, with a copy of a node for each
    of its periods, so that the notes speak of the whole table."""
    kept = ~np.ma.getmaskarray(numbers)
    if listing.weights is not None and (zeros := kept & (listing.weights == 0)).any():
        notes.append(f"Dropped {counted(zeros.sum(), 'row')} of weight 0.")
        kept &= ~zeros
    period, used = pd.factorize(numbers.data[kept], sort=True)
    _check_count(bins, used)
    n_nodes = len(listing.nodes)
    ends = np.stack([listing.sources[kept], listing.targets[kept]]) + period * n_nodes
    positions, copies = pd.factorize(ends.ravel(), sort=True)
    sources, targets = positions.astype(np.int32).reshape(2, -1)
    del ends, positions
    stacked = dataclasses.replace(
        listing,
        nodes=pd.DataFrame(index=pd.RangeIndex(len(copies))),
        sources=sources,
        targets=targets,
        weights=None if listing.weights is None else listing.weights[kept],
        arcs=listing.arcs[kept] if isinstance(listing.arcs, np.ndarray) else listing.arcs,
    )
    countable = listing.weights is None and options.weight is not False and options.repeats == "sum"
    if countable and not run_starts(np.sort(edge_keys(sources, targets))).all():
        options = dataclasses.replace(options, repeats="count")
    if listing.arcs is None and options.directed is None:  # no doubt, since track ignores it
        notes.append("No direction is stated; read as undirected (see directed=True).")
        options = dataclasses.replace(options, directed=False)
    whole = assemble(stacked, options, notes)
    cuts = np.searchsorted(copies, np.arange(len(used) + 1) * n_nodes)
    graphs = {
        bins.label(number): replaced(
            whole,
            matrix=matrix_of(whole)[first:stop, first:stop],
            nodes=pd.DataFrame(index=copies[first:stop] % n_nodes),
        )
        for number, (first, stop) in zip(used, itertools.pairwise(cuts), strict=True)
    }
    _note_periods(bins, used, np.array([graph.n_edges for graph in graphs.values()]), notes)
    return graphs


def _check_count(bins: Bins, used: np.ndarray) -> None:
    if len(used) < 2:
        found = f"only one period, {bins.label(used[0])}" if len(used) else "no edges"
        raise InputError(f"There is {found}. Give a finer every=, or use analyze for one network.")
    if len(used) > _MAX_PERIODS:
        raise InputError(
            f"A period for {bins.words} makes {len(used):,}, and the limit is {_MAX_PERIODS:,}. "
            "Give a coarser every=, or another time=."
        )


def _note_periods(bins: Bins, used: np.ndarray, edges: np.ndarray, notes: Notes) -> None:
    first, last = bins.label(used[0]), bins.label(used[-1])
    notes.append(f"There is a period for {bins.words}: {len(used):,}, from {first} to {last}.")
    gaps = [(used[at] + 1, used[at + 1] - 1) for at in np.flatnonzero(np.diff(used) > 1)]
    if gaps:
        notes.append(f"Empty periods are left out: {spans(bins, gaps)}.")
    advice = "If such times are wrong or incomplete, leave them out with start= and end=."
    bulk = np.searchsorted(np.cumsum(edges), edges.sum() / 2)
    stretch = np.cumsum(np.diff(used, prepend=used[0]) > len(used))  # parted by long gaps
    stray = used[stretch != stretch[bulk]]
    if len(stray) and edges[stretch != stretch[bulk]].sum() < _THIN * edges.sum():
        notes.warn(f"Far from all the other times: {spans(bins, _runs(stray))}. {advice}")
    thin = np.flatnonzero(edges < _THIN * np.median(edges))
    if len(thin):
        notes.warn(
            f"{counted(len(thin), 'period has', 'periods have')} under a tenth of the usual number "
            f"of edges: {spans(bins, _runs(used[thin]))}. {advice}"
        )
    if partial := [
        each for each in bins.partial if each in used and each not in (*stray, *used[thin])
    ]:
        names = " and ".join(str(bins.label(number)) for number in partial)
        notes.warn(
            f"The times cover only a part of {names}, so a change there may be a matter of who was "
            "around. See start= and end=."
        )


def _runs(numbers: np.ndarray) -> list[tuple[int, int]]:
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return [(run[0], run[-1]) for run in runs]


def _attributes(ids: pd.DataFrame, nodes: Any, options: Options, notes: Notes) -> pd.DataFrame:
    """The rows of a node table for ``ids``, in their order. Other nodes are in no period."""
    if nodes is None:
        return ids
    bare = Graph(sp.eye_array(len(ids)), ids, directed=False, weighted=False)
    table = join_nodes(bare, nodes, options, notes).nodes
    positions = table.index.get_indexer(ids.index)
    if (positions < 0).any():  # the table made text of the labels
        positions = table.index.astype(str).get_indexer(ids.index.astype(str))
    return table.iloc[positions]


def read_files(paths: Sequence[str], **options: Any) -> dict[Hashable, Graph]:
    """One period from each file, named after it."""
    stems = [re.sub(r"(\.[A-Za-z]\w*)+$", "", Path(path).name) for path in paths]
    names = stems if len(set(stems)) == len(stems) else list(paths)
    if len(set(names)) < len(names):
        raise InputError("A file is named twice. Give each period once.")
    if names == sorted(names):  # as a shell lists them, with wave10 before wave2
        order = sorted(names, key=lambda name: re.sub(r"\d+", lambda m: m[0].zfill(20), name))
        paths, names = [paths[names.index(name)] for name in order], order
    graphs = {name: read_graph(path, **options) for name, path in zip(names, paths, strict=True)}
    as_text = any(labels_of(graph).dtype.kind == "O" for graph in graphs.values())
    common = set.intersection(*(set(graph.notes) for graph in graphs.values()))

    def finished(name: str, graph: Graph) -> Graph:
        def said(notes: Sequence[str]) -> tuple[str, ...]:
            return tuple(note if note in common else f"{name}: {note}" for note in notes)

        # One id that is no number makes text of all those in its file.
        nodes = graph.nodes.rename(index=str) if as_text else graph.nodes
        origin = dataclasses.replace(origin_of(graph), warnings=said(origin_of(graph).warnings))
        order = f"Each file is one period, in this order: {listed(names)}."
        return replaced(graph, nodes=nodes, notes=(order, *said(graph.notes)), origin=origin)

    return {name: finished(name, graph) for name, graph in graphs.items()}
