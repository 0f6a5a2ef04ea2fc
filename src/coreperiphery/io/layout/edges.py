"""The layout of an edge list: its header, and the role of each column."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import pyarrow.compute as pc

from coreperiphery.errors import InputError
from coreperiphery.io.layout.ends import Pair, find_ends
from coreperiphery.io.layout.layers import (
    find_direction,
    find_layers,
    find_time,
    is_marked,
    layer_holding,
    time_of_periods,
    values_of,
)
from coreperiphery.io.layout.model import Layout
from coreperiphery.io.layout.sample import Column, Sample
from coreperiphery.io.layout.weights import find_weight
from coreperiphery.io.options import Options, choose, listed, shown
from coreperiphery.io.tables.fields import Row
from coreperiphery.io.tables.headings import heads_edges, names_edges, stands_out
from coreperiphery.io.tables.names import (
    declare_arcs,
    end_columns,
    is_header_word,
    may_name_ends,
    name_two_kinds,
    names_a_kind,
    own_words,
    weight_column,
)
from coreperiphery.io.tables.numerals import is_number

_SNAP = re.compile(r"#\s*(un)?directed\b", re.IGNORECASE)
_KONECT = re.compile(r"%\s*(asym|sym|bip)\b", re.IGNORECASE)
_MAX_OTHER_COLUMNS = 100


def edge_layout(sample: Sample, options: Options) -> Layout:
    if sample.width - sample.labelled < 2:
        hint = "" if sample.header is not None else " Give separator= if it holds several."
        raise InputError(
            f"Each row has only one field, such as {shown(sample.head[-1][-1])}, but an edge "
            f"needs two.{hint}"
        )
    header, names, header_doubt = _header(sample, options)
    if header and sample.n_rows < 2 and sample.header is None:
        raise InputError("The file has a header but no data.")
    columns = sample.columns(header, names)
    declared = declaration(sample.comments)
    period = _period_column(columns, options)
    ends, reason, ends_doubt = _ends(columns, period, header, declared, options)
    others = [each for each in columns[sample.labelled :] if each.at not in ends.ends]
    others = [each for each in others[:_MAX_OTHER_COLUMNS] if each is not period]
    named = names is not None and all(names[2:3])  # a title with a comma names two columns
    weight, layer, direction, doubts = _roles(others, columns, ends, period, named, options)
    time = period or find_time([each for each in others if each is not weight])

    two_mode = declared == "bip" or options.format == "two_mode"
    end_names = ends.source.name, ends.target.name
    notes = _column_notes(columns, ends, weight, layer, direction, period, options)
    if time is not None and not (period or time.constant or options.layer is not None):
        _mention_track(time, ends, options, notes, doubts)
    arcs = {"asym": True, "sym": False}.get(declared or "")
    if arcs is not None and options.directed is None:
        notes.append(f"A comment declares the edges {'un' * (not arcs)}directed.")
    if arcs is None and direction is None and not two_mode and declare_arcs(*end_names):
        arcs = True
        notes += [f"The names {ends.title} declare a direction."] * (options.directed is None)
    if not (two_mode or options.one_mode) and name_two_kinds(*end_names) and _numbered_alike(ends):
        doubts.append(
            f"The columns {ends.title} have numbers in common, each of which is read as one node. "
            f"Give {options.asking_for('two_mode')} if they count different things, or "
            f"{options.asking_for_one_mode} to confirm."
        )
    return Layout(
        "edges",
        reason,
        header,
        None if names is None else tuple(names),
        notes=tuple(notes),
        doubts=tuple(filter(None, [header_doubt, ends_doubt, *doubts])),
        ends=ends.ends,
        weight=_at(weight),
        time=_at(time),
        layer=_at(layer),
        direction=_at(direction),
        arcs=arcs,
        two_mode=two_mode,
        mode_names=own_words(*end_names),
    )


def _at(column: Column | None) -> int | None:
    return None if column is None else column.at


def declaration(comments: Sequence[Row]) -> str | None:
    """What a SNAP or KONECT comment says, in KONECT's words: asym, sym or bip."""
    for row in comments:
        if found := _KONECT.match(row.comment or ""):
            return found[1].lower()
        if found := _SNAP.match(row.comment or ""):
            return "sym" if found[1] else "asym"
    return None


def _header(sample: Sample, options: Options) -> tuple[bool, list[str] | None, str | None]:
    """Whether the first row is a header, the names of the columns, and any doubt."""
    first, below = sample.head[0], sample.head[1:]
    if sample.header is not None or options.header is False:
        return (True, first, None) if sample.header else (False, None, None)
    given = options.source, options.target, options.weight, options.time
    asked = [each for each in given if type(each) is str]
    if heads_edges(first, below) or any(not is_number(each) and each in first for each in asked):
        return True, first, None
    names = None if declaration(sample.comments[-1:]) else sample.commented_names()
    if names is not None and (not options.header or names_edges(names, sample.head)):
        # Prose with as many words as there are columns must not hide the weights.
        prose = " ".join(names) in (sample.comments[-1].comment or "")
        if not prose or names_edges(names, sample.head) or any(each in names for each in asked):
            return False, names, None
    if options.header:
        return True, first, None
    apart = options.format == "two_mode" and _stands_apart(sample)
    if apart and any(map(is_header_word, first[:2])):
        return True, first, None
    if apart or (stands_out(first, below) and not _recurs(first, sample)):
        doubt = (
            f"The first row, {shown(' '.join(first))}, is unlike the others and is read as a "
            "header. Give header=False if it is an edge, or header=True to confirm."
        )
        return True, first, doubt
    return False, None, None


def _stands_apart(sample: Sample) -> bool:
    """Whether the first row is of words that occur nowhere else, although other ids do recur."""
    first, *below = sample.head
    if len(below) < 3 or any(len(cell) < 3 or re.search(r"\d", cell) for cell in first[:2]):
        return False
    if all(len({row[at] for row in below}) == len(below) for at in (0, 1)):
        return False
    return all(pc.index(sample.text(at, None)[1:], first[at]).as_py() < 0 for at in (0, 1))


def _recurs(first: list[str], sample: Sample) -> bool:
    return any(column.values.intersection(first) for column in sample.columns(True)[:10])


def _period_column(columns: list[Column], options: Options) -> Column | None:
    """It is settled first, so that it is never an end or a weight."""
    if not options.by_period:
        return None
    if len(columns) - columns[0].sample.labelled < 3:
        raise InputError("Two columns leave none for times. Use analyze for one network.")
    given = {name: getattr(options, name) for name in ("source", "target")}
    given["weight"] = options.weight if options.names_weight else None
    taken = [_asked(wanted, columns, name) for name, wanted in given.items() if wanted is not None]
    if options.time is None:
        return time_of_periods([each for each in columns[:_MAX_OTHER_COLUMNS] if each not in taken])
    if (column := _asked(options.time, columns, "time")) in taken:
        raise InputError("time= must be another column than source=, target= and weight=.")
    return column


def _mention_track(
    time: Column, ends: Pair, options: Options, notes: list[str], doubts: list[str | None]
) -> None:
    """It is a doubt where pairs recur, so that different times are added up."""
    advice = "To follow the core over time, use track."
    about = f"Pairs recur with different values in column {time.title}"
    told = [at for at, doubt in enumerate(doubts) if doubt and doubt.startswith(about)]
    recur = len(set(zip(ends.pairs, time.cells, strict=True))) > len(set(ends.pairs))
    if told:
        doubts[told[0]] = f"{doubts[told[0]]} {advice}"
    elif recur and options.repeats == "sum":
        doubts.append(f"{about}. All times are read together. {advice}")
    else:
        notes.append(f"All times in column {time.title} are read together. {advice}")


def _ends(
    columns: list[Column],
    period: Column | None,
    header: bool,
    declared: str | None,
    options: Options,
) -> tuple[Pair, str, str | None]:
    """The ends, the reason for them, and any doubt."""
    rest = [column for column in columns if column is not period]
    names = [column.name for column in rest]
    found = end_columns(names)
    if options.source is not None or options.target is not None:
        if found is None and None in (options.source, options.target):
            raise InputError("Give both source= and target=, the columns of the two ends.")
        source, target = (
            rest[at] if wanted is None else _asked(wanted, columns, option)
            for option, wanted, at in zip(
                ("source", "target"), (options.source, options.target), found or (0, 1), strict=True
            )
        )
        if source is target:
            raise InputError("source= and target= must be different columns.")
        return Pair(source, target), "", None
    found = found or ((0, 1) if may_name_ends(names) else None)
    if found is not None:
        return Pair(rest[found[0]], rest[found[1]]), "its header names the ends", None
    if (declared and not header) or not len(columns[0].rows):
        return Pair(*rest[:2]), "a comment says so" if declared else "", None
    ends, doubt = find_ends(rest, header)
    return ends, "", doubt


def _asked(wanted: Any, columns: list[Column], option: str) -> Column:
    """The column of a name or a number. A DataFrame's index has no number."""
    sample = columns[0].sample
    names = [column.name for column in columns[sample.labelled :]]
    is_name = sample.header and str(wanted) in names  # a DataFrame's names may be integers
    return columns[sample.labelled + choose(str(wanted) if is_name else wanted, names, option)]


def _roles(
    others: list[Column],
    columns: list[Column],
    ends: Pair,
    period: Column | None,
    named: bool,
    options: Options,
) -> tuple[Column | None, Column | None, Column | None, list[str | None]]:
    """The columns of the weight, the layer and the direction, and the doubts about them."""
    weight = _asked(options.weight, columns, "weight") if options.names_weight else None
    others = [each for each in others if each is not weight]
    direction = find_direction(others)
    others = [each for each in others if each is not direction]
    layer, doubts = None, []
    if options.layer is not None:
        at = weight_column([each.name for each in others]) if weight is None else None
        layer = layer_holding(options.layer, [e for i, e in enumerate(others) if i != at], ends)
        others = [each for each in others if each is not layer]
    if weight is None and options.weight is not False and len(ends.source.rows):
        weight, doubt = find_weight(others, ends, named, options)
        if declaration(ends.source.sample.comments) is None or named:
            doubts.append(doubt)
    others = [each for each in others if each is not weight]
    if layer is not None:
        return weight, layer, direction, doubts
    layers = find_layers(others, ends)
    if period is not None:  # only what recurs within one time is added up
        rows = list(zip(ends.pairs, period.cells, strict=True))
        layers = [e for e in layers if len(set(zip(rows, e.cells, strict=True))) > len(set(rows))]
    if layers and options.repeats == "sum":
        doubts.append(
            f"Pairs recur with different values in column {layers[0].title}: "
            f"{values_of(layers[0])}. All are read together. Give layer= to pick one."
        )
    return weight, next(iter(layers or filter(is_marked, others)), None), direction, doubts


def _numbered_alike(ends: Pair) -> bool:
    """Two counts from 1 overlap, but seldom in full, and then some pairs are equal by chance."""
    one_count = ends.likeness >= 0.5 and not (ends.loops or ends.source.counts_rows)
    kinds = names_a_kind(ends.source.name) and names_a_kind(ends.target.name)
    return not ends.textual and ends.shared > 0 and (kinds or not one_count)


def _column_notes(
    columns: list[Column],
    ends: Pair,
    weight: Column | None,
    layer: Column | None,
    direction: Column | None,
    period: Column | None,
    options: Options,
) -> list[str]:
    """Say which columns were used and which were not."""
    if len(columns) == 2 and not columns[0].name:
        return []
    picked = None if options.layer is None else layer
    roles = {"source": ends.source, "target": ends.target, "weight": weight}
    roles |= {"time": period, "layer": picked, "direction": direction}
    used = [f"{column.title} as {role}" for role, column in roles.items() if column is not None]
    ignored = [each for each in columns[columns[0].sample.labelled :] if each not in roles.values()]
    titles = listed(each.name or each.at + 1 for each in ignored)
    return [
        f"Read column {', '.join(used)}.",
        *[f"Ignored column{'s' * (len(ignored) > 1)} {titles}."] * bool(ignored),
    ]
