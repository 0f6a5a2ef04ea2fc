"""Tables with one edge in each row."""

from __future__ import annotations

import dataclasses
import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing, bad_weight, check_weights
from coreperiphery.io.building.labels import note_look_alikes, number_text, two_mode_nodes
from coreperiphery.io.options import Options, listed, shown
from coreperiphery.io.tables.columns import (
    declared_arcs,
    named_ends,
    named_weight,
    note_columns,
    type_column,
)
from coreperiphery.io.tables.fields import Row
from coreperiphery.io.tables.headings import heads_edges, names_edges
from coreperiphery.io.tables.names import id_column, is_end_word
from coreperiphery.io.tables.numerals import is_number, nulled
from coreperiphery.io.tables.table import Table, joined

_SNAP = re.compile(r"#\s*(un)?directed\b", re.IGNORECASE)
_KONECT = re.compile(r"%\s*(asym|sym|bip)\b", re.IGNORECASE)
_SECONDS_SINCE_1970 = (6e8, 2.2e9)  # the years 1989 to 2039


def edge_columns(
    table: Table, options: Options, notes: Notes
) -> tuple[Table, tuple[int, int], int | None]:
    """The table below its header, the columns of the two ends, and that of the weight."""
    if table.width < 2:
        raise InputError(
            f"Each line has only one field, such as {shown(table.head[-1][0])}, but an edge needs "
            "two. Give separator= if the columns were not told apart."
        )
    table, headed = _with_names(table, options)
    names = table.names or [""] * table.width
    ends = named_ends(names, options) or _unnamed_ends(table, notes)
    weight = named_weight(names, ends, options)
    if weight is None and options.weight is not False and not headed and max(ends) == 1:
        weight = 2 if any(is_number(row[2]) for row in table.head if len(row) > 2) else None
    if weight is not None and not options.names_weight and _is_blank(table.columns[weight]):
        weight = None  # Gephi writes the column even so
    return table, ends, weight


def edge_listing(table: Table, options: Options, notes: Notes) -> Listing:
    table, ends, weight = edge_columns(table, options, notes)
    names = table.names or [""] * table.width
    table = _without_repeated_headers(table, ends, notes)
    table, unpaired = _without_missing(table, ends, options, notes)
    kind = type_column(names)
    arcs = None if kind is None else declared_arcs(table.columns[kind])
    if table.width > 2 or table.names:
        numeric = [
            all(map(is_number, cells[:20].drop_null().to_pylist())) for cells in table.columns
        ]
        note_columns(names, ends, weight, None if arcs is None else kind, numeric, options, notes)
    weights = None if weight is None else _weights(table, weight, options, notes)
    sources, targets = (table.columns[end] for end in ends)
    declared = _declaration(table.comments)
    if declared in ("sym", "asym") and options.directed is None:
        notes.append(f"A comment declares the edges {'un' * (declared == 'sym')}directed.")
    if declared == "bip" or options.format == "two_mode":
        return _two_mode(sources, targets, weights, notes)
    labels, positions = number_text(joined([sources, targets, unpaired]))
    listing = Listing(
        pd.DataFrame(index=labels),
        positions[: table.n_rows],
        positions[table.n_rows : 2 * table.n_rows],
        weights,
        declared == "asym" if arcs is None and declared else arcs,
        user_order=False,
    )
    note_look_alikes(labels, notes)
    if table.names is None and options.header is None:
        _doubt_first_row(table, listing, notes)
    return listing


def without_dictionaries(data: bytes, options: Options) -> tuple[bytes, Options]:
    """NetworkX's ``0 1 {'weight': 2}`` as plain columns. Other text is returned as it is."""
    if not re.search(rb"(?m)^[^#{\n]+[ \t,;]\{(?:'[^\n]*)?\}$", data[:2000]):
        return data, options
    name = re.escape(str(options.weight) if options.names_weight else "weight").encode()
    valued = rb"(?m)\{(?:[^\n]*, )?'" + name + rb"': (?:np\.\w+\()?([^,})\n]*)[^\n]*\}$"
    data, count = re.subn(valued, rb"\1", data)
    if count and options.names_weight:
        options = dataclasses.replace(options, weight=3)
    return re.sub(rb"(?m)([ \t,;])\{[^\n]*\}$", rb"\g<1>1" if count else b"", data), options


def _with_names(table: Table, options: Options) -> tuple[Table, bool]:
    """The table below its header, and whether that surely names the third column."""
    first, below = table.head[0], table.head[1:]
    asked = [each for each in (options.source, options.target, options.weight) if type(each) is str]
    names_asked = any(not is_number(each) and each in first for each in asked)
    if options.header is False:
        return table, False
    if heads_edges(first, below) or names_asked:
        return table.below_header(), all(first[2:3])
    names = None if _declaration(table.comments[-1:]) else table.commented_names()
    if names is not None and (not options.header or names_edges(names, table.head)):
        # Prose with as many words as there are columns must not hide the weights.
        prose = " ".join(names) in (table.comments[-1].comment or "")
        sure = not prose or names_edges(names, table.head)
        if sure or any(each in names for each in asked):
            return dataclasses.replace(table, names=names), True
    return (table.below_header(), True) if options.header else (table, False)


def _unnamed_ends(table: Table, notes: Notes) -> tuple[int, int]:
    """The first two columns, unless the table shows that these are not the ends."""
    if table.names and table.names[0] in ("", "Unnamed: 0") and table.width > 2:
        return 1, 2  # after the row numbers of pandas or R
    first, second, *others = (set(column) for column in zip(*table.head, strict=True))
    if not first.isdisjoint(second):
        return 0, 1
    if (
        table.names
        and id_column(table.names[:2]) is not None
        and not _share_ids(*table.columns[:2])
    ):
        raise InputError(
            f"This looks like a table of nodes, not of edges: it has {listed(table.names)}. "
            "Give it as nodes= beside an edge list, or give source= and target=."
        )
    if table.width > 4 and not _share_ids(*table.columns[:2]):
        raise InputError(
            f"It is not clear which of the {table.width:,} columns hold the ends of the edges. "
            "Give source= and target=, by name or by number from 1."
        )
    few_kinds = others and len(second) * 3 <= len(table.head) and not all(map(is_number, others[0]))
    if few_kinds and _share_ids(*table.columns[:3:2]) and not _share_ids(*table.columns[:2]):
        notes.warn(
            "The second column looks like a kind of relation, so the third is read as the target. "
            "Give source= and target= to choose the columns yourself."
        )
        return 0, 2
    if all(map(is_number, second)) and any(re.search(r"[.,]\d*[1-9]", cell) for cell in second):
        notes.warn(
            f"The second column holds numbers such as {max(second, key=len)}, which are read as "
            "node ids. Check that this file lists edges, or give source= and target=."
        )
    return 0, 1


def _share_ids(first: pa.ChunkedArray, second: pa.ChunkedArray) -> bool:
    return bool(pc.any(pc.is_in(first, pc.unique(second))).as_py())


def _is_blank(column: pa.ChunkedArray) -> bool:
    return column[0].as_py() == "" and not pc.max(pc.binary_length(column)).as_py()


def _without_repeated_headers(table: Table, ends: tuple[int, int], notes: Notes) -> Table:
    """Files that were joined end to end repeat their header."""
    if table.names is None:
        return table
    names = [table.names[end] for end in ends]
    first, second = (pc.equal(table.columns[end], table.names[end]) for end in ends)
    repeated = pc.and_(first, second)
    if all(map(is_end_word, names)) and pc.any(pc.xor(first, second)).as_py():
        notes.warn(
            f"The first row, {shown(' '.join(names))}, is read as a header, although nodes have "
            "these names too. Give header=False if it is an edge."
        )
    if not pc.any(repeated).as_py():
        return table
    notes.append(f"Skipped {counted(pc.sum(repeated).as_py(), 'repeat')} of the header.")
    if pc.all(repeated).as_py():
        raise InputError("The file has a header but no data.")
    return table.only(~repeated.to_numpy())


def _without_missing(
    table: Table, ends: tuple[int, int], options: Options, notes: Notes
) -> tuple[Table, pa.ChunkedArray]:
    """The rows that have both ids, and the ids in the other rows."""
    marks = options.missing_marks
    for end in ends if not marks else ():
        if pc.min(pc.binary_length(table.columns[end])).as_py() == 0:
            row = pc.index(table.columns[end], "").as_py()
            raise InputError(
                f"{table.place(row)} has no {'source' if end == ends[0] else 'target'}. Fill it "
                'in, start a remark with #, or give missing="" to drop such edges.'
            )
    if not marks:
        return table, joined([])
    ids = [nulled(table.columns[end], ["", *marks]) for end in ends]
    absent = pc.or_(pc.is_null(ids[0]), pc.is_null(ids[1])).to_numpy()
    if absent.all():
        raise InputError("Every row has a missing id, so there are no edges. Check missing=.")
    if absent.any():
        notes.append(f"Dropped {counted(absent.sum(), 'edge')} with a missing id; other ends stay.")
    return table.only(~absent), joined(each.filter(absent).drop_null() for each in ids)


def _weights(table: Table, column: int, options: Options, notes: Notes) -> np.ndarray:
    def refusal(place: str, cell: str) -> InputError:
        return bad_weight(place, f"the weight {shown(cell)}" if cell else "no weight")

    weights = check_weights(table.numbers(table.columns[column], refusal), table.place, options)
    low, high = _SECONDS_SINCE_1970
    if table.names is None and low < weights.min() and weights.max() < high:
        notes.warn(
            f"Column {column + 1} is read as the weight, but looks like times. Give weight=False "
            "to ignore it."
        )
    return weights


def _declaration(comments: list[Row]) -> str | None:
    """What a SNAP or KONECT comment says, in KONECT's words: asym, sym or bip."""
    for row in comments:
        if found := _KONECT.match(row.comment or ""):
            return found[1].lower()
        if found := _SNAP.match(row.comment or ""):
            return "sym" if found[1] else "asym"
    return None


def _two_mode(
    members: pa.ChunkedArray, groups: pa.ChunkedArray, weights: np.ndarray | None, notes: Notes
) -> Listing:
    notes.append("Read as two-mode data: the sources are members and the targets are groups.")
    (member_labels, sources), (group_labels, targets) = number_text(members), number_text(groups)
    nodes = two_mode_nodes(member_labels, group_labels, notes)
    targets = targets + len(member_labels)
    return Listing(nodes, sources, targets, weights, two_mode=True, user_order=False)


def _doubt_first_row(table: Table, listing: Listing, notes: Notes) -> None:
    """A header of unknown names shows only as an edge that is joined to nothing else."""
    if listing.nodes.index.dtype.kind == "i" or table.n_rows < 3:
        return
    ends = (listing.sources[0], listing.targets[0])
    if any((side[1:] == end).any() for side in (listing.sources, listing.targets) for end in ends):
        return
    if len(listing.nodes) - 2 < 2 * (table.n_rows - 1) and listing.weights is None:
        notes.warn(
            f"The first row, {shown(' '.join(table.head[0]))}, is read as an edge, but its ids "
            "occur nowhere else. Give header=True if it is a header, or header=False to confirm."
        )
