"""The way in for files: find the format, and hand over to its reader."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Sequence
from typing import IO, Any, Literal, get_args

import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError, check_choice
from coreperiphery.graph.internal import matrix_of, origin_of, replaced
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.assemble import Listing, assemble
from coreperiphery.io.files.content import Content, Source, is_stream, load, source_name
from coreperiphery.io.files.decoding import as_utf8, without_fence
from coreperiphery.io.formats.binary import (
    matlab_graph,
    matrix_market_graph,
    numpy_graph,
    parquet_frame,
)
from coreperiphery.io.formats.dl import dl_graph
from coreperiphery.io.formats.gexf import gexf_listing
from coreperiphery.io.formats.gml import gml_listing
from coreperiphery.io.formats.graphml import graphml_listing
from coreperiphery.io.formats.groups import groups_listing
from coreperiphery.io.formats.node_link import json_graph
from coreperiphery.io.formats.pajek import pajek_graph
from coreperiphery.io.formats.recognise import text_format
from coreperiphery.io.formats.sif import sif_listing
from coreperiphery.io.formats.statistics import r_graph, stata_frame
from coreperiphery.io.node_table import join_nodes
from coreperiphery.io.objects.frames import frame_graph
from coreperiphery.io.options import Options, ReadingNotes, about_file, refuse_unused
from coreperiphery.io.tables.reading import text_graph, workbook_graph
from coreperiphery.io.tables.vectors import frame_vectors

Format = Literal[
    "edges",
    "matrix",
    "two_mode",
    "adjacency_list",
    "groups",
    "vectors",
    "pajek",
    "dl",
    "sif",
    "gml",
    "graphml",
    "gexf",
    "matrix_market",
    "matlab",
    "npz",
    "h5ad",
]

_Reader = Callable[[bytes, Options, Notes], Graph | Listing]
# Formats that are not tables: the reader, the name in notes, and the options that it follows.
_READERS: dict[str, tuple[_Reader, str, str]] = {
    "pajek": (pajek_graph, "Pajek", "layer"),
    "dl": (dl_graph, "UCINET DL", "layer missing"),
    "sif": (sif_listing, "SIF", "layer"),
    "gml": (gml_listing, "GML", "weight"),
    "graphml": (graphml_listing, "GraphML", "weight"),
    "gexf": (gexf_listing, "GEXF", "weight"),
    "matrix_market": (matrix_market_graph, "Matrix Market", ""),
    "matlab": (matlab_graph, "MATLAB", "layer"),
    "npz": (numpy_graph, "NumPy", "layer"),
    "json": (json_graph, "JSON", "source target weight layer"),
    "r": (r_graph, "R", "source target weight layer"),
}
FRAMES = {"parquet": (parquet_frame, "Parquet"), "stata": (stata_frame, "Stata")}


def read(
    path: str | os.PathLike[str] | IO[Any],
    *,
    format: Format | None = None,
    directed: bool | None = None,
    nodes: str | os.PathLike[str] | pd.DataFrame | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | bool | None = None,
    header: bool | None = None,
    repeats: Literal["sum", "max", "first", "count"] = "sum",
    missing: str | Sequence[str] | None = None,
    layer: str | int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    label: str | int | None = None,
    k: int | None = None,
    signed: bool = False,
) -> Graph:
    """Read a network from a file.

    The format, the encoding, the separator and the header are found from the content. Whatever
    was assumed, merged or dropped is in the graph's ``notes``, and a file that is truly ambiguous
    is refused with the option that settles it.

    Parameters
    ----------
    path
        The file, which may be compressed; ``-`` is standard input. An open file works too.
    format
        What the file holds, where its content does not tell. ``"two_mode"`` is a matrix or a list
        of members and groups, ``"adjacency_list"`` has a node and its neighbours in each row,
        ``"groups"`` has one group on each line, and ``"vectors"`` has one point in each row and
        gives the nearest-neighbour graph.
    directed
        Whether edges have a direction. By default the file decides, a matrix is directed unless
        it is symmetric, and an edge list that does not say is undirected.
    nodes
        A node table with attributes and further nodes, joined by id.
    source
        The column where each edge starts, by name or by number from 1.
    target
        The column where each edge ends, by name or by number from 1.
    weight
        The column or edge attribute with the weights. By default it is the one named like a
        weight, or else the only column of numbers that can be one. False ignores weights.
    header
        Whether the first row names the columns.
    repeats
        How the weights of a repeated edge are combined. ``"count"`` weighs each edge by its rows.
    missing
        Text that stands for a missing id, such as NA. Edges that have it are dropped, and in
        a matrix or a node table it is an empty cell.
    layer
        The matrix or relation to read from a file with several, by name or by number from 1.
        In an edge list, a value of one of its columns, such as a year or a relation.
    sheet
        The sheet of a workbook or the table of an R file, by name or by number from 1.
    encoding
        The encoding of text that is not UTF-8 or UTF-16, such as cp1252.
    separator
        The character between columns, or one of tab, comma, semicolon, bar and space.
    label
        The column with known classes in a table of vectors or an h5ad file.
    k
        The number of nearest neighbours, for a table of vectors or an h5ad file.
    signed
        Keep negative weights, as of correlations or of trust and distrust.

    Returns
    -------
    Graph
        Its labels are integers if every id is plainly written as one, else text. The nodes are in
        the file's order where it lists them, and sorted otherwise.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import coreperiphery as cp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trade.csv")
    ...     _ = path.write_text("From;To;Value\\nChile;Peru;1,5\\nPeru;Cuba;2\\n")
    ...     cp.read(path, directed=True)
    <Graph: 3 nodes, 2 edges, directed, weighted>
    """
    return read_graph(
        path,
        format=format,
        directed=directed,
        nodes=nodes,
        source=source,
        target=target,
        weight=weight,
        header=header,
        repeats=repeats,
        missing=missing,
        layer=layer,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        label=label,
        k=k,
        signed=signed,
    )


def read_graph(
    path: Source, *, prefer_directed: bool = False, nodes: Any = None, **given: Any
) -> Graph:
    """:func:`read`, which can take an edge list that states no direction as directed."""
    return read_with(path, nodes, Options(prefer_directed=prefer_directed, **given))


def read_with(path: Source, nodes: Any, options: Options) -> Graph:
    name, notes = source_name(path), ReadingNotes()
    if options.format is not None:
        check_choice("format", options.format, get_args(Format))
    with about_file(name):
        content = load(path)
        graph = read_content(name, content, options, notes)
        if isinstance(graph, Listing):
            graph = assemble(graph, options, notes)
        if not graph.n_nodes:
            raise InputError("The file describes a network without nodes.")
        if content.nodes is not None and nodes is None:
            notes.append("Joined the archive's table of nodes.")
            graph = join_nodes(graph, content.nodes, options, notes)
    if nodes is not None:
        graph = join_nodes(graph, nodes, options, notes)
    given = _given(options)
    if isinstance(nodes, str | os.PathLike):
        given["nodes"] = os.fspath(nodes)
    elif nodes is not None:
        given["nodes"] = None  # a table in memory, which no recorded call can repeat
    origin = dataclasses.replace(
        origin_of(graph),
        path=None if is_stream(path) else name,
        options={} if is_stream(path) else given,
        warnings=(*notes.warnings, *origin_of(graph).warnings),
    )
    return replaced(graph, notes=(*notes, *graph.notes), origin=origin)


def _given(options: Options) -> dict[str, Any]:
    internal = ("prefer_directed", "two_mode", "in_memory", "by_period", "time")
    return {
        field.name: getattr(options, field.name)
        for field in dataclasses.fields(options)
        if field.name not in internal and getattr(options, field.name) != field.default
    }


def read_content(path: str, content: Content, options: Options, notes: Notes) -> Graph | Listing:
    if options.sheet is not None and content.binary not in ("xlsx", "r"):
        raise InputError("sheet= applies only to a workbook or an R file. Leave it out.")
    if options.format == "groups":
        refuse_unused(options, "a list of groups", "separator")
        notes.append("The format is a list of groups, which are numbered from 1.")
        return groups_listing(content, options, notes)
    if content.binary is None:
        content = content._replace(
            data=without_fence(as_utf8(content.data, options.encoding, notes))
        )
    kind = reader_kind(content, options)
    if kind in _READERS:
        reader, title, used = _READERS[kind]
        refuse_unused(options, f"a {title} file", used)
        notes.append(f"The format is {title}.")
        return reader(content.data, options, notes)
    if kind == "h5ad":
        found: Graph | Listing = _h5ad(path, content, options)
    elif kind in FRAMES:
        found = _typed_table(content, options, notes)
    elif kind == "xlsx":
        found = workbook_graph(content.data, options, notes)
    else:
        found = text_graph(content.data, content.suffix, options, notes)
    return _directed_as_asked(found, options) if isinstance(found, Graph) else found


def reader_kind(content: Content, options: Options) -> str:
    """The reader for a file: by the user's word, else by content, else by suffix."""
    asked = options.format if options.format in (*_READERS, "h5ad") else None
    if content.binary or asked in ("matlab", "npz", "h5ad"):
        if asked not in (None, content.binary):
            raise InputError(f"This is not a file in the format {asked!r}. Leave out format=.")
        return str(content.binary)
    return asked or text_format(content, options)


def _typed_table(content: Content, options: Options, notes: Notes) -> Graph:
    reader, title = FRAMES[str(content.binary)]
    frame = reader(content.data)
    if options.format == "vectors":
        refuse_unused(options, "a table of vectors", "label k")
        return frame_vectors(frame, options.label, options.k, notes)
    refuse_unused(options, f"a {title} table", "source target weight layer")
    notes.append(f"The format is {title}.")
    return frame_graph(frame, options, notes)


def _h5ad(path: str, content: Content, options: Options) -> Graph:
    from coreperiphery.io.objects.anndata import read_h5ad

    refuse_unused(options, "an h5ad file", "label k")
    if content.data:
        raise InputError("An h5ad file must be read from disk as it is, not packed or piped.")
    label = None if options.label is None else str(options.label)
    return read_h5ad(path, k=options.k, label=label)


def _directed_as_asked(graph: Graph, options: Options) -> Graph:
    """Nearest neighbours are directed, unless the user wants an edge for an arc either way."""
    if options.directed is not False or not graph.directed:
        return graph
    matrix = matrix_of(graph).maximum(matrix_of(graph).T)
    origin = dataclasses.replace(origin_of(graph), neighbors=None)
    return replaced(graph, matrix=matrix, directed=False, origin=origin)
