"""The one place that decides what a table means."""

from __future__ import annotations

import dataclasses

import numpy as np
import pyarrow as pa

from coreperiphery.io.layout.edges import declaration, edge_layout
from coreperiphery.io.layout.margins import matrix_layout
from coreperiphery.io.layout.matrices import lists_pairs, matrix_candidates
from coreperiphery.io.layout.model import Candidate, Layout, Support, weigh
from coreperiphery.io.layout.rosters import roster_candidates, roster_layout
from coreperiphery.io.layout.sample import Sample
from coreperiphery.io.layout.totals import find_totals, totals_notes
from coreperiphery.io.options import Options
from coreperiphery.io.tables.headings import names_edges

_LAYOUTS = {"edges": edge_layout, "adjacency_list": roster_layout}


def decide(sample: Sample, options: Options) -> Layout:
    """The layout of a table, with its reason and any doubts. A tie is an error."""
    totals = find_totals(sample)
    sample = _without(sample, *totals)
    choice, doubts = weigh(_candidates(sample, options), sample.width, options)
    layout = _LAYOUTS.get(choice.kind, matrix_layout)(sample, options)
    return dataclasses.replace(
        layout,
        reason=layout.reason or choice.reason,
        totals=totals,
        notes=(*totals_notes(totals), *layout.notes),
        doubts=(*doubts, *layout.doubts),
    )


def _candidates(sample: Sample, options: Options) -> list[Candidate]:
    """The kinds of table that this could be. An option or a comment leaves only one."""
    edges = Candidate("edges", Support.POSSIBLE)
    names_ends = options.source is not None or options.target is not None
    if options.format in ("matrix", "adjacency_list"):
        return [Candidate(options.format, Support.SURE)]  # type: ignore[arg-type]
    if options.format == "edges" or options.names_weight or names_ends or options.by_period:
        return [edges]
    if sample.width < 2 or sample.n_rows < 2 or _has_edge_comment(sample):
        return [edges]
    if options.format == "two_mode":
        return [edges if lists_pairs(sample, options) else Candidate("two_mode", Support.SURE)]
    blocks, rosters = matrix_candidates(sample, options), []
    if not any(each.kind == "matrix" and each.support == Support.SURE for each in blocks):
        rosters = roster_candidates(sample, options)
    if rosters:  # that the entries are the rows' own ids outweighs their merely being numbers
        blocks = [each for each in blocks if each.support > Support.POSSIBLE]
    return [*blocks, *rosters, edges]


def _has_edge_comment(sample: Sample) -> bool:
    names = sample.commented_names()
    konect = declaration([row for row in sample.comments if (row.comment or "").startswith("%")])
    return bool(konect) or (names is not None and names_edges(names, sample.head))


def _without(sample: Sample, last_row: bool, last_column: bool) -> Sample:
    if not (last_row or last_column):
        return sample
    n_rows, width = sample.n_rows - last_row, sample.width - last_column

    def text(column: int, rows: np.ndarray | None) -> pa.ChunkedArray:
        return sample.text(column, rows)[:n_rows]

    head = [row[:width] for row in sample.head[:n_rows]]
    return dataclasses.replace(sample, head=head, n_rows=n_rows, text=text)
