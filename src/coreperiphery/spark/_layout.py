"""How an edge list is laid out, judged from its first rows by the rules of :func:`read`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.files.content import Content
from coreperiphery.io.objects.frames import frame_listing
from coreperiphery.io.options import Options
from coreperiphery.io.read import reader_kind
from coreperiphery.io.tables.columns import named_ends, named_weight
from coreperiphery.io.tables.edge_list import edge_columns, edge_listing
from coreperiphery.io.tables.fields import Dialect, find_dialect, given_separator
from coreperiphery.io.tables.matrix_table import holds_matrix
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
    if options.format is None and options.source is None and holds_matrix(table):
        raise not_an_edge_list()
    listing = edge_listing(table, options, notes)
    table, ends, weight = edge_columns(table, options, Notes())
    separator = None if options.separator is None else given_separator(options.separator)
    layout = Layout(table.width, ends, weight, _is_directed(listing, options))
    return layout, find_dialect(text, separator), lines[: next(table.lines()) - 1]


def frame_layout(head: pd.DataFrame, options: Options, notes: Notes) -> Layout:
    """The layout of a table whose columns have types."""
    listing, names = frame_listing(head, options, notes), list(head.columns)
    ends = named_ends(names, options) or (0, 1)
    weight = named_weight(names, ends, options)
    return Layout(len(names), ends, weight, _is_directed(listing, options))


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
