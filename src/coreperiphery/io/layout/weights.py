"""Which column of an edge list holds the weight."""

from __future__ import annotations

import numpy as np

from coreperiphery.errors import InputError
from coreperiphery.io.layout.ends import Pair
from coreperiphery.io.layout.sample import Column
from coreperiphery.io.options import Options
from coreperiphery.io.tables.names import (
    is_row_number_name,
    names_a_class,
    names_a_distance,
    names_a_layer,
    names_a_measure,
    names_a_time,
    names_an_id,
    weight_column,
)
from coreperiphery.io.tables.numerals import is_number

_NEARLY_ALL = 0.75
Found = tuple[Column | None, str | None]  # the column, and any doubt


def find_weight(others: list[Column], ends: Pair, named: bool, options: Options) -> Found:
    """The weight among the columns that have no other role; ``named`` if there is a header."""
    at = weight_column([column.name for column in others])
    if at is not None and others[at].kind != "blank":  # Gephi writes the column even so
        return others[at], None
    if options.repeats == "count":
        return None, None
    if not named:
        others = [
            column for column in others if column.at > max(ends.ends) or column.kind == "real"
        ]
    numeric = [each for each in others if each.numeric or each.kind == "flag"]
    numeric = [each for each in numeric if not _named_otherwise(each)]
    if not named and (after := next((e for e in others if _follows_ends(e, ends)), None)):
        return _by_position(after, [each for each in numeric if each is not after])
    numeric = [
        each for each in numeric if not (each.time_unit or each.counts_rows) or _measure(each)
    ]
    numeric = _without_idle(numeric, ends)
    ties = [each for each in numeric if 0 < each.zeros < 1]
    once = ends.untidy - ends.loops < 0.1  # unlike a log of games or flights
    if ties and (once or len(numeric) == 1) and _lists_all_pairs(ends, once):
        if len(ties) > 1:
            raise InputError(
                f"Nearly all pairs are listed, and each of the columns {_titles(ties)} has 0 for "
                "some. Give weight= to say which holds the ties."
            )
        return ties[0], None if len(numeric) == 1 else _could_be(ties[0], numeric)
    if len(numeric) == 1 and _is_sound(numeric[0], options):
        return numeric[0], _doubt_by_name(numeric[0])
    return None, _left_out(numeric, options) if numeric else None


def _measure(column: Column) -> bool:
    return names_a_measure(column.name)


def _named_otherwise(column: Column) -> bool:
    name = column.name
    numbers_rows = column.at == 0 and is_row_number_name(name)
    return numbers_rows or names_a_time(name) or names_a_layer(name) or names_an_id(name)


def _follows_ends(column: Column, ends: Pair) -> bool:
    """A stray word among its numbers is then an error, and no reason to drop the weights."""
    if column.at != max(ends.ends) + 1:
        return False
    if ends.ends == (0, 1):
        return any(map(is_number, column.cells[:300]))
    return column.numeric and not column.has_gaps and abs(ends.ends[0] - ends.ends[1]) == 1


def _by_position(column: Column, later: list[Column]) -> Found:
    """Without a header, the weight comes straight after the ends."""
    if column.time_unit or (column.counts_rows and len(column.rows) > 6):
        looks = {"years": "years", None: "row numbers"}.get(column.time_unit, "times")
        return column, (
            f"Column {column.title} is read as the weight, but looks like {looks}. Give "
            "weight=False to ignore it."
        )
    if _is_like_codes(column):
        return column, _doubt_by_name(column)
    rivals = [each for each in later if not each.time_unit]
    return column, _could_be(column, rivals) if rivals else None


def _is_like_codes(column: Column) -> bool:
    """Whole numbers that all differ, and are all equally long."""
    if column.kind != "whole" or len(column.rows) < 7 or column.numbers.min() < 1_000:
        return False
    return column.distinct and len(set(map(len, column.cells))) == 1


def _could_be(chosen: Column, numeric: list[Column]) -> str:
    rivals = _titles([each for each in numeric if each is not chosen])
    return f"Column {chosen.title} is read as the weight, not {rivals}. Give weight= to choose."


def _without_idle(numeric: list[Column], ends: Pair) -> list[Column]:
    """Leave out columns that never vary, and those about one end, such as a town's size."""
    numeric = [each for each in numeric if not (each.constant and each.binary and not each.zeros)]
    if len(numeric) < 2:
        return numeric
    sides = ends.source, ends.target
    own = [each for each in numeric if not (each.constant or any(map(each.follows_from, sides)))]
    return own or numeric


def _lists_all_pairs(ends: Pair, once: bool) -> bool:
    n_sources, n_targets = len(ends.source.values), len(ends.target.values)
    n_nodes = n_sources + n_targets - ends.shared
    possible = n_nodes * (n_nodes - 1) / 2 if ends.shared else n_sources * n_targets
    seen = len({frozenset(pair) for pair in ends.pairs if pair[0] != pair[1]})
    unsampled = max((ends.source.sample.n_rows - 1) / len(ends.pairs), 1) if once else 1
    return possible >= 6 and seen * unsampled >= _NEARLY_ALL * possible


def _is_sound(column: Column, options: Options) -> bool:
    """Whether a column that nothing marks as the weight can serve as one without loss."""
    if column.binary or column.has_gaps or column.zeros > 0.5 or names_a_class(column.name):
        return False
    return options.signed or column.numbers.min() >= 0


def _doubt_by_name(column: Column) -> str | None:
    if names_a_distance(column.name):
        why = "a larger weight means a stronger tie"
    elif column.kind == "whole" and not _measure(column) and _comes_in_blocks(column):
        why = "its values come in blocks of rows, as the codes of layers do"
    elif column.zeros and not _measure(column):
        why = "the rows with 0 are then no edges"
    elif column.kind == "whole" and column.distinct and len(column.rows) > 6:
        if _measure(column):
            return None
        why = "its numbers all differ, as ids do"
    else:
        return None
    return (
        f"Column {column.title} is read as the weight, but {why}. Give weight=False to ignore "
        "it, or weight= to confirm."
    )


def _comes_in_blocks(column: Column) -> bool:
    """Whether the rows of each of a few values stand together."""
    n_blocks = 1 + int(np.count_nonzero(np.diff(column.numbers)))
    return 1 < len(column.values) <= len(column.rows) / 5 and n_blocks <= 1.5 * len(column.values)


def _left_out(numeric: list[Column], options: Options) -> str:
    negative = not options.signed and any(each.numbers.min(initial=0) < 0 for each in numeric)
    signs = ", with signed=True for negative ones" if negative else ""
    return (
        f"Read no weights, although there are numbers in {_titles(numeric)}. Give weight= to use "
        f"a column{signs}, or weight=False to confirm."
    )


def _titles(columns: list[Column]) -> str:
    more = f" and {len(columns) - 12:,} more" if len(columns) > 12 else ""
    return ", ".join(column.title for column in columns[:12]) + more
