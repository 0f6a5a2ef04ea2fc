"""The columns that part an edge list into years or relations, and that declare direction."""

from __future__ import annotations

import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.layout.ends import Pair
from coreperiphery.io.layout.sample import Column
from coreperiphery.io.options import listed
from coreperiphery.io.tables.names import names_a_layer, names_a_measure, names_a_time, plain_name

_MAX_LAYERS = 100
# Gephi writes these in the language of its user. Accents and spaces are left out.
_ARCS = (
    *("directed", "oriente", "dirige", "dirigida", "dirigido", "direcionado", "direcionada"),
    *("gerichtet", "orientato", "diretto", "skierowana", "gericht", "ориентированное"),
    *("ориентированная", "有向", "有向的"),
)
_EDGES = (
    *("mutual", "无向", "无向的", "無向"),
    *(no + word for word in _ARCS for no in ("un", "non", "no", "nao", "nie", "on", "не")),
)


def find_time(others: list[Column]) -> Column | None:
    named = [each for each in others if names_a_time(each.name) and each.kind != "blank"]
    return next(iter(named or [each for each in others if each.time_unit]), None)


def time_of_periods(columns: list[Column]) -> Column:
    """The column that ``read_periods`` parts the rows by, if the user has named none."""
    filled = [each for each in columns if each.kind != "blank"]
    named = [each for each in filled if names_a_time(each.name)]
    # "t" may stand for the targets.
    named = [each for each in named if len(each.name) > 1] or named
    named = [each for each in named if not each.constant] or named
    written = [each for each in filled if each.time_unit and not names_a_measure(each.name)]
    dates = [each for each in written if each.kind == "date"]
    layers = [each for each in filled if names_a_layer(each.name) and not find_direction([each])]
    found = named or dates or written or layers
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"Each of the columns {', '.join(each.title for each in found[:8])} could hold the "
            "times. Give time= to choose. If they are parts of one date, join them first."
        )
    titles = listed(each.name or each.at + 1 for each in columns)
    raise InputError(
        f"None of the columns {titles} is named or written like a time. Give time= if one holds "
        "the periods, or use analyze for one network."
    )


def find_layers(others: list[Column], ends: Pair) -> list[Column]:
    """The columns of few values that tell apart the rows of one pair, the likeliest first."""
    if not others or (n_pairs := len(set(ends.pairs))) == len(ends.pairs):
        return []

    def explained(column: Column) -> int:
        return len(set(zip(ends.pairs, column.cells, strict=True))) - n_pairs

    repeats = len(ends.pairs) - n_pairs
    counts = [each for each in others if each.numeric and not is_marked(each)]
    few = [
        each
        for each in others
        if each not in counts or (each.kind == "whole" and len(each.values) <= 20)
    ]
    few = [each for each in few if 1 < len(each.values) <= min(_MAX_LAYERS, len(each.rows) - 1)]
    # Of a year and a product, neither explains half of the repeats.
    layers = [each for each in few if explained(each) >= min(repeats / 2, n_pairs / 4)]
    return sorted(layers, key=lambda each: (not is_marked(each), -explained(each)))


def is_marked(column: Column) -> bool:
    """Whether its name or its values show a column to hold times or layers."""
    return names_a_time(column.name) or names_a_layer(column.name) or bool(column.time_unit)


def layer_holding(wanted: str | int, others: list[Column], ends: Pair) -> Column:
    """The column that ``layer=`` picks from."""
    holding = [each for each in others if _matching(each.sample.text(each.at, None), wanted).any()]
    layers = find_layers(others, ends)
    marked = [each for each in others if is_marked(each)]
    for likely in ([each for each in marked if each in layers], marked, layers, others):
        if len(found := [each for each in likely if each in holding]) == 1:
            return found[0]
        if found:
            raise InputError(
                f"layer={wanted!r} occurs in the columns {found[0].title} and {found[1].title}. "
                "Rename the one that is meant to 'layer', and the other to something else."
            )
    if not (layers or marked):
        raise InputError(f"layer={wanted!r} is in no column beside the ends. Leave it out.")
    column = (layers or marked)[0]
    raise InputError(
        f"layer={wanted!r} is not there. Column {column.title} has {values_of(column)}."
    )


def values_of(column: Column) -> str:
    return listed(sorted(column.values, key=lambda text: (column.numeric and len(text), text)))


def layer_rows(text: pa.ChunkedArray, wanted: str | int, notes: Notes) -> np.ndarray:
    """The rows of a layer. A year or a month picks the dates within it."""
    rows = _matching(text, wanted)
    if not rows.any():
        raise InputError(f"No row has the layer {wanted!r}.")
    notes.append(f"Read the {rows.sum():,} of {len(rows):,} rows in the layer {wanted!r}.")
    return rows


def _matching(text: pa.ChunkedArray, wanted: str | int) -> np.ndarray:
    word = str(wanted).strip()
    rows = pc.is_in(text, pa.array([word, f"{word}.0"]))
    if not pc.any(rows).as_py():
        rows = pc.equal(pc.utf8_lower(text), word.lower())
    if not pc.any(rows).as_py() and word[:4].isdecimal() and len(word) >= 4:
        dated = pc.match_substring_regex(text, rf"^.{{{min(len(word), 99)}}}[-/ TQ]")
        rows = pc.and_(pc.starts_with(text, word), dated)
    return rows.to_numpy()


def find_direction(others: list[Column]) -> Column | None:
    """The column that says Directed or Undirected, as Gephi's Type does."""
    for column in others:
        tops = [row[column.at] for row in column.sample.head[1:3] or column.sample.head]
        words = {_plain(cell) for cell in tops}
        if plain_name(column.name) == "directed" and column.binary:
            return column
        worth_a_look = words & {*_ARCS, *_EDGES} or plain_name(column.name) in ("type", "direction")
        if (
            worth_a_look
            and declared_arcs(pa.chunked_array([column.cells], pa.string()), False) is not None
        ):
            return column
    return None


def declared_arcs(types: pa.ChunkedArray, flags: bool = True) -> np.ndarray | None:
    """Which rows are arcs, or None if the column is about something other than direction."""
    distinct = pc.unique(types)
    kinds = [_plain(kind) for kind in distinct[:50].to_pylist()]
    arcs = (*_ARCS, *("true", "yes", "1", "10") * flags)
    edges = (*_EDGES, *("false", "no", "0", "00") * flags)
    if len(distinct) > 50 or not any(kinds) or set(kinds) - {*arcs, *edges, ""}:
        return None
    unstated = not set(kinds).isdisjoint(arcs)
    is_arc = np.array([kind in arcs if kind else unstated for kind in kinds])
    return is_arc[np.asarray(pc.index_in(types, distinct))]


def _plain(word: str) -> str:
    return plain_name(unicodedata.normalize("NFD", word))
