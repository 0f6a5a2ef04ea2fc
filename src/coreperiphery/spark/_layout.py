"""How an edge list is laid out, judged from its first rows by the rules of :func:`read`."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.files.content import Content
from coreperiphery.io.layout.decide import decide
from coreperiphery.io.layout.model import Layout as TableLayout
from coreperiphery.io.objects import frames
from coreperiphery.io.options import Options
from coreperiphery.io.read import reader_kind
from coreperiphery.io.tables.edge_list import edge_listing, has_decimal_ids
from coreperiphery.io.tables.fields import Dialect, find_dialect, given_separator
from coreperiphery.io.tables.table import text_table


class Layout(NamedTuple):
    """The columns of an edge list, by position."""

    width: int
    ends: tuple[int, int]
    weight: int | None
    directed: bool


def text_layout(
    lines: list[str], suffix: str, options: Options, notes: Notes
) -> tuple[Layout, Dialect, list[str]]:
    """The layout of delimited text, its dialect, and the lines above its first edge."""
    text = "\n".join(lines) + "\n"
    if "\0" in text or reader_kind(Content(text.encode(), suffix, None), options) != "text":
        raise not_an_edge_list()
    table = text_table(text.encode(), options.separator, notes)
    found = _of_edges(decide(table.sample(), options), notes)
    listing = edge_listing(table, found, _for_first_rows(options), notes)
    table = table.laid_out(found)
    if any(has_decimal_ids(table.columns[end]) for end in found.ends):
        raise InputError("Spark takes ids as written, and these end in .0. Save them as integers.")
    separator = None if options.separator is None else given_separator(options.separator)
    layout = Layout(table.width, found.ends, found.weight, _is_directed(listing, options))
    return layout, find_dialect(text, separator), lines[: next(table.lines()) - 1]


def frame_layout(head: pd.DataFrame, options: Options, notes: Notes) -> Layout:
    """The layout of a table whose columns have types."""
    head, found = frames.frame_layout(head, dataclasses.replace(options, format="edges"))
    listing = frames.frame_listing(head, _of_edges(found, notes), _for_first_rows(options), notes)
    return Layout(head.shape[1], found.ends, found.weight, _is_directed(listing, options))


def _of_edges(found: TableLayout, notes: Notes) -> TableLayout:
    if found.kind != "edges":
        raise not_an_edge_list()
    # Spark reads every row, so it has no layer= to offer.
    doubts = tuple(doubt.removesuffix(" Give layer= to pick one.") for doubt in found.doubts)
    dataclasses.replace(found, doubts=doubts).tell(notes)
    return found


def _for_first_rows(options: Options) -> Options:
    """That the first sources are no targets says nothing of a sorted file's other rows."""
    return dataclasses.replace(options, two_mode=False)


def not_an_edge_list() -> InputError:
    return InputError(
        "Spark reads one-mode edge lists only: UTF-8 text (plain, .gz or .bz2) or Parquet. "
        "Convert the file, or leave out --engine spark."
    )


def _is_directed(listing: Listing, options: Options) -> bool:
    if listing.two_mode:
        raise not_an_edge_list()
    if options.directed is not None:
        return options.directed
    if listing.arcs is None:
        return options.prefer_directed
    if options.prefer_directed and np.any(listing.arcs) != np.all(listing.arcs):
        raise InputError("Some edges are directed and some are not. Give directed= to choose.")
    return bool(np.any(listing.arcs))
