"""From delimited text or a workbook, by way of its layout, to a graph."""

from __future__ import annotations

import re
import unicodedata

import numpy as np
import pyarrow as pa

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.formats.groups import split_lines
from coreperiphery.io.layout.decide import decide
from coreperiphery.io.layout.totals import find_totals, totals_notes
from coreperiphery.io.options import Options, listed, refuse_unused, shown
from coreperiphery.io.tables.adjacency_list import lines_listing, lists_its_nodes, roster_listing
from coreperiphery.io.tables.edge_list import edge_listing, without_dictionaries
from coreperiphery.io.tables.matrix_table import table_matrix
from coreperiphery.io.tables.sheets import read_sheet
from coreperiphery.io.tables.table import Table, UnevenRowsError, sheet_table, text_table
from coreperiphery.io.tables.vectors import table_vectors

_ONE_SECTION = re.compile(rb"(?i)\A\s*\*(arcs|edges)[ \t]*(?=\n)")  # Pajek's, without vertices
_BY_NETWORKX = re.compile(rb"\A#[^\n]*\n# GMT [^\n]*\n#")


def text_graph(data: bytes, suffix: str, options: Options, notes: Notes) -> Graph | Listing:
    if options.format == "adjacency_list" or (options.format is None and suffix == ".adjlist"):
        return _adjacency_list(data, options, notes)
    if options.format is None and _BY_NETWORKX.match(data):
        return _adjacency_list(data, options, notes)
    if section := _ONE_SECTION.match(data):
        declared = b"# Directed" if section[1].lower() == b"arcs" else b"# Undirected"
        data = b"\n" * section[0].count(b"\n") + declared + data[section.end() :]
    data, options = without_dictionaries(data, options)
    try:
        table = text_table(data, options.separator, notes)
    except UnevenRowsError:
        if options.format is not None or (listing := _if_adjacency_list(data, options)) is None:
            raise
    else:
        return table_graph(table, options, notes)
    notes.warn(
        "The lines differ in length and each starts with another node, so they are read as an "
        'adjacency list. Give format="groups" if each is a group, or format="adjacency_list" to '
        "confirm."
    )
    return listing


def _lines(data: bytes, options: Options) -> pa.Array:
    """The fields of each line, spelt as in a table: with joined accents and plain spaces."""
    if not data.isascii():
        data = unicodedata.normalize("NFC", data.decode()).replace("\xa0", " ").encode()
    return split_lines(data, options.separator)


def _adjacency_list(data: bytes, options: Options, notes: Notes) -> Graph | Listing:
    lines = _lines(data, options)
    lengths = set(np.unique(lines.value_lengths())) - {0, 1} if data.count(b"\n") > 1 else set()
    padded = len(lengths) == 1 and re.search(rb"[,;\t|]", data) and len(lines[0]) > 1
    if padded and not re.match(rb"\s*[^\s,;|]+:", data):
        return table_graph(text_table(data, options.separator, notes), options, notes)
    refuse_unused(options, "an adjacency list", "header separator")
    notes.append("The format is an adjacency list.")
    return lines_listing(lines, options, notes)


def _if_adjacency_list(data: bytes, options: Options) -> Listing | None:
    """An edge list with a damaged line has rows of nearly one length, and repeats its sources."""
    lines = _lines(data, options)
    lengths = np.asarray(lines.value_lengths())[: data.count(b"\n")]
    if len(set(lengths)) < 3 or options.source is not None or options.names_weight:
        return None
    listing = lines_listing(lines, options, Notes())
    owners = len(np.unique(listing.sources)) + int((lengths == 1).sum())
    return listing if owners >= len(lengths) - 1 and lists_its_nodes(listing, owners) else None


def workbook_graph(data: bytes, options: Options, notes: Notes) -> Graph | Listing:
    """The first table of a workbook may be a list of codes, with the network on a later sheet."""
    sheet = read_sheet(data, options.sheet, "edge", notes)
    others = f"Give sheet= to read another: {listed(sheet.rivals)}."
    try:
        found = table_graph(sheet_table(sheet.rows, notes), options, notes)
    except InputError as error:
        raise InputError(f"{error} {others}" if sheet.rivals else str(error)) from None
    if (
        sheet.rivals
        and isinstance(found, Listing)
        and len(found.nodes) == 2 * len(found.sources) > 2
    ):
        raise InputError(
            f"The sheet {shown(sheet.name)} has only separate pairs, like a list of codes. {others}"
        )
    return found


def table_graph(table: Table, options: Options, notes: Notes) -> Graph | Listing:
    if options.format == "vectors":
        refuse_unused(options, "a table of vectors", "header separator label k")
        return table_vectors(without_totals(table), options, notes)
    layout = decide(table.sample(), options)
    if layout.kind == "edges":
        refuse_unused(options, "an edge list", "source target weight header layer separator")
    else:
        refuse_unused(options, "a table that does not list edges", "header separator")
    layout.tell(notes)
    if layout.kind == "edges":
        return edge_listing(table, layout, options, notes)
    if layout.kind == "matrix":
        return table_matrix(table, layout, options, notes)
    columns = table.laid_out(layout).columns
    return roster_listing(
        [columns[at] for at in (layout.labels or 0, *layout.cells)], layout, options, notes
    )


def without_totals(table: Table) -> Table:
    """A table that has no layout to decide, such as one of nodes, without its sums."""
    totals = find_totals(table.sample())
    table.notes.extend(totals_notes(totals))
    return table.without_totals(*totals)
