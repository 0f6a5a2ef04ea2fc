"""Which two columns of an edge list hold the ends, where no option and no name says so."""

from __future__ import annotations

import dataclasses
import itertools
from functools import cached_property

from coreperiphery.errors import InputError
from coreperiphery.io.layout.sample import Column
from coreperiphery.io.options import listed
from coreperiphery.io.tables.names import (
    id_column,
    is_row_number_name,
    names_a_layer,
    names_a_measure,
    names_a_time,
    names_an_id,
)

_COMPARED_COLUMNS = 30
_ROWS_TO_JUDGE = 5  # with fewer, any two columns of small numbers look alike
_CHOOSE = "Give source= and target= to choose the columns yourself."


@dataclasses.dataclass(eq=False)
class Pair:
    """Two columns, as the ends of edges."""

    source: Column
    target: Column

    @property
    def ends(self) -> tuple[int, int]:
        return self.source.at, self.target.at

    @property
    def title(self) -> str:
        return f"{self.source.title} and {self.target.title}"

    @property
    def textual(self) -> bool:
        """Equal words in two columns are evidence. Equal small numbers may be chance."""
        return "text" in (self.source.kind, self.target.kind)

    @cached_property
    def shared(self) -> int:
        count = len(self.source.values & self.target.values)
        # Among many titles, one may be a number.
        mixed = {self.source.kind, self.target.kind} == {"text", "whole"}
        fewest = min(len(self.source.values), len(self.target.values))
        return 0 if mixed and count < 0.02 * fewest else count

    @property
    def likeness(self) -> float:
        n_ids = len(self.source.values) + len(self.target.values) - self.shared
        return self.shared / max(n_ids, 1)

    @cached_property
    def pairs(self) -> list[tuple[str, str]]:
        return list(zip(self.source.cells, self.target.cells, strict=True))

    @cached_property
    def loops(self) -> float:
        return sum(first == second for first, second in self.pairs) / len(self.pairs)

    @cached_property
    def untidy(self) -> float:
        """The share of rows that would be loops or repeats."""
        return 1 - len({pair for pair in self.pairs if pair[0] != pair[1]}) / len(self.pairs)

    def describes(self, other: Pair) -> bool:
        """Whether these are attributes of the other pair's nodes, such as their countries."""
        if set(self.ends) & set(other.ends):
            return False
        ways = ((self.source, self.target), (self.target, self.source))
        return any(a.follows_from(other.source) and b.follows_from(other.target) for a, b in ways)


def find_ends(columns: list[Column], header: bool) -> tuple[Pair, str | None]:
    """The first two columns unless the values speak for others, and any doubt about that."""
    ends, doubt = _likeliest(columns, header)
    if doubt is not None or len(ends.source.rows) < 10:
        return ends, doubt
    if _is_like_node_table(ends):
        return ends, (
            f"Each row has another value in column {ends.source.title}, as in a table of nodes, "
            f"but the columns {ends.title} are read as the ends of edges. {_CHOOSE}"
        )
    if len(columns) > 4 and not (ends.textual and ends.likeness > 0.2):
        return ends, f"Of {len(columns):,} columns, {ends.title} are read as the ends. {_CHOOSE}"
    return ends, None


def _is_like_node_table(ends: Pair) -> bool:
    """An id with a copy of itself, or a row number with one of a few classes."""
    first = ends.source.sample.head[1:]
    if len({row[ends.source.at] for row in first}) < len(first) or not ends.source.distinct:
        return False
    classes = ends.source.counts_rows and 1 < len(ends.target.values) <= len(ends.pairs) / 20
    return classes or ends.loops > 0.5 or _is_renumbering(ends)


def _is_renumbering(ends: Pair) -> bool:
    return ends.target.distinct and any(names_an_id(end.name) for end in (ends.source, ends.target))


def _likeliest(columns: list[Column], header: bool) -> tuple[Pair, str | None]:
    if len(columns) > 2 and (columns[0].sample.labelled or (header and _numbers_rows(columns))):
        columns = columns[1:]
    usual = Pair(*columns[:2])
    if len(columns) == 2:
        return _checked(usual, columns)
    usable = [column for column in columns[:_COMPARED_COLUMNS] if _may_be_an_end(column)]
    pairs = [Pair(*two) for two in itertools.combinations(usable, 2)]
    fits = usual.source in usable and usual.target in usable
    least = 1 if len(columns) < 5 else 2
    rivals = [pair for pair in pairs if pair.ends != usual.ends and pair.shared >= least]
    rivals = [pair for pair in rivals if not (fits and pair.describes(usual))]
    if id_column([usual.source.name]) == 0 and usual.source.distinct and len(columns) > 4:
        rivals = [pair for pair in rivals if pair.source is not usual.source]  # ranks, say
    # Of equals the first wins, so names go before the numbers that stand for them.
    words = [pair for pair in rivals if _alike_words(pair, len(columns))]
    numbers = [pair for pair in rivals if _alike_numbers(pair)]
    if not words and _is_star(usual) and len(columns) == 3:
        doubt = f"Column {usual.source.title} is read as the centre of a star. {_CHOOSE}"
        return usual, doubt if columns[2] in usable else None
    keys = [each for each in usable if names_an_id(each.name) and not each.distinct]
    if len(keys) == 2 and not (words or usual.shared) and keys != [usual.source, usual.target]:
        return _instead(Pair(*keys), "are named as ids")
    if words:
        return _against_words(usual, fits, max(words, key=lambda pair: pair.shared))
    if numbers and not (fits and usual.textual and usual.shared):
        rival = max(numbers, key=lambda pair: pair.likeness * (1 - pair.loops) ** 4)
        if fits and usual.shared:
            return _against_numbers(usual, rival)
        if rival.loops < 0.05 or not fits:
            return _instead(rival)
    if usual.shared and (fits or len(usual.pairs) < _ROWS_TO_JUDGE or usual.textual):
        return usual, None
    return _without_shared_ids(usual, usable, columns)


def _numbers_rows(columns: list[Column]) -> bool:
    """pandas and R write the numbers of the rows under an empty name."""
    return is_row_number_name(columns[0].name) and bool(columns[1].name)


def _may_be_an_end(column: Column) -> bool:
    if column.kind not in ("text", "whole") or (column.constant and len(column.rows) > 3):
        return False
    measures = column.numeric and names_a_measure(column.name)
    return not (measures or names_a_time(column.name) or names_a_layer(column.name))


def _is_star(usual: Pair) -> bool:
    centre = usual.source
    dated = centre.time_unit or names_a_time(centre.name) or names_a_layer(centre.name)
    return (
        centre.constant and not dated and usual.target.distinct and centre.kind == usual.target.kind
    )


def _alike_words(pair: Pair, width: int) -> bool:
    """A name and a town may now and then be the same word, and then in the same row."""
    if not pair.source.kind == pair.target.kind == "text":
        return False
    fewest = min(len(pair.source.values), len(pair.target.values))
    crossing = {a for a, b in pair.pairs if a != b} & {b for a, b in pair.pairs if a != b}
    return (
        bool(crossing) and pair.loops < 0.5 and (width < 5 or len(crossing) >= min(fewest / 10, 30))
    )


def _alike_numbers(pair: Pair) -> bool:
    # A sample of a large, sparse network holds only a small share of its ids twice.
    sampled = pair.source.sample.n_rows > 2 * len(pair.pairs) and pair.shared >= 30
    alike = (pair.shared >= 3 and pair.likeness >= 1 / 3) or sampled
    return alike and not pair.textual and len(pair.pairs) >= _ROWS_TO_JUDGE


def _instead(pair: Pair, why: str = "share their ids") -> tuple[Pair, str]:
    return pair, f"The columns {pair.title} {why}, so they are read as the ends. {_CHOOSE}"


def _in_spite_of(usual: Pair, rival: Pair) -> tuple[Pair, str]:
    return usual, (
        f"The columns {usual.title} are read as the ends, but {rival.title} share their ids "
        f"too. {_CHOOSE}"
    )


def _against_words(usual: Pair, fits: bool, rival: Pair) -> tuple[Pair, str | None]:
    if not fits or usual.shared * (1.5 if usual.textual else 1) < rival.shared:
        return _instead(rival)
    clear = usual.textual and rival.shared < 0.8 * usual.shared
    return (usual, None) if clear else _in_spite_of(usual, rival)


def _against_numbers(usual: Pair, rival: Pair) -> tuple[Pair, str | None]:
    """Weights and layers may fall in the range of the ids, but make loops and repeats as ends."""
    tidier = rival.untidy <= usual.untidy + 0.02
    if usual.source.counts_rows and rival.likeness > usual.likeness and rival.loops < 0.05:
        return _instead(rival)
    if usual.untidy <= 0.02 and not tidier:
        return usual, None
    fewest = min(len(rival.source.values), len(rival.target.values))
    layers = usual.source.at not in rival.ends and len(usual.source.values) * 2 <= fewest
    if layers and usual.untidy > 0.02 and rival.likeness > usual.likeness and rival.loops < 0.05:
        raise InputError(
            f"Column {usual.source.title} has few values, so it may be a layer, with the ends in "
            f"the columns {rival.title}. Give source= and target=, the columns of the two ends."
        )
    apart = not set(usual.ends) & set(rival.ends) and rival.likeness >= 2 * usual.likeness
    if tidier and rival.loops == 0 and (apart or (usual.loops and rival.likeness > usual.likeness)):
        return _instead(rival)
    close = rival.likeness >= usual.likeness * (0.6 if tidier else 1.25)
    return _in_spite_of(usual, rival) if close else (usual, None)


def _without_shared_ids(
    usual: Pair, usable: list[Column], columns: list[Column]
) -> tuple[Pair, str | None]:
    """Two-mode data, or a few separate edges: the ends are the only columns that can be."""
    _refuse_node_table(usual, columns)
    ids = [each for each in usable if not (each.counts_rows and len(usable) > 2)]
    ids = [each for each in ids if not (each.time_unit and len(ids) > 2)]
    words = [each for each in ids if each.kind == "text"]
    words = [
        each
        for each in words
        if not any(
            len(other.values) > len(each.values) and each.follows_from(other) for other in words
        )
    ]
    leads = usual.source in ids and usual.target in ids
    short = len(usual.pairs) < _ROWS_TO_JUDGE
    if leads and set(words) <= {usual.source, usual.target} and (words or len(columns) < 5):
        return usual, None
    if short and len(columns) < 5 and usual.source in usable:
        return _checked(usual, columns)
    for only in (words, ids):
        if len(only) == 2 and not (usual.source.constant and only[0].kind != only[1].kind):
            return _instead(Pair(*only), "alone can hold ids")
    if len(columns) < 5 and len(words) < 2:
        return (
            usual,
            f"The columns {usual.title} are read as the ends for want of others. {_CHOOSE}",
        )
    raise InputError(
        f"It is not clear which of the {len(columns):,} columns hold the ends of the edges. "
        "Give source= and target=, by name or by number from 1."
    )


def _checked(usual: Pair, columns: list[Column]) -> tuple[Pair, str | None]:
    _refuse_node_table(usual, columns)
    for end in (usual.source, usual.target):
        if end.kind in ("real", "date") and not usual.shared:
            return usual, (
                f"Column {end.title} holds values such as {max(end.cells[:50], key=len)}, which "
                "are read as node ids. Check that this lists edges, or give source= and target=."
            )
    return usual, None


def _refuse_node_table(usual: Pair, columns: list[Column]) -> None:
    names = [column.name for column in columns]
    if id_column(names[:2]) is not None and not usual.shared:
        raise InputError(
            f"This looks like a table of nodes, not of edges: it has {listed(names)}. "
            "Give it as nodes= beside an edge list, or give source= and target=."
        )
