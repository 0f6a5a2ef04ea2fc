"""What the names of columns and attributes say about their contents."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

# Words that mark the two ends of an edge, alone or within a name such as "FromNodeId".
_END_WORDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("exporter", "importer"),
    ("lender", "borrower"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("bait", "prey"),
    ("regulator", "target"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("origen", "destino"),
)
# Pairs that are as likely to be nodes, or columns about something else.
_WEAK_ENDS = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"), ("parent", "child"))
_NUMBERED = re.compile(r"(.+?)([12ab])")
_NODE_WORDS = re.compile(
    "node|vertex|protein|gene|actor|person|user|author|interactor|name|id|country|item|symbol"
)
_WEIGHTS = (
    *("weight", "weights", "edgeweight", "combinedscore", "value", "strength", "score", "count"),
    *("frequency", "freq", "w", "wt", "gewicht", "poids", "peso"),
)
_WIDEST_EDGE_LIST = 300
_IDS = ("id", "node", "nodeid", "vertex", "vertexid")
_NAMES = ("name", "label", "key", "sharedname")


def plain_name(name: Any) -> str:
    """A name without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", str(name).casefold())


def end_columns(names: Sequence[Any]) -> tuple[int, int] | None:
    """The columns that are clearly named as the source and the target of edges."""
    plain = [plain_name(name) for name in names[:_WIDEST_EDGE_LIST]]
    for first, second in _END_WORDS:
        if first in plain and second in plain:
            return plain.index(first), plain.index(second)
    position = {name: column for column, name in reversed(list(enumerate(plain)))}
    for column, name in enumerate(plain):
        for first, second in _END_WORDS:
            rest = name.removeprefix(first) if name.startswith(first) else name.removesuffix(first)
            if rest != name and _NODE_WORDS.search(rest):
                for partner in (second + rest, rest + second):
                    if partner in position:
                        return column, position[partner]
        numbered = _NUMBERED.fullmatch(name)
        if numbered and numbered[2] in "1a" and _NODE_WORDS.search(numbered[1]):
            partner = _after(name)
            if partner in position and _after(partner) not in position:
                return column, position[partner]
    for column, name in enumerate(plain[:2]):  # "source_airport" with "target_airport"
        for first, second in _END_WORDS:
            partner = second + name.removeprefix(first)
            if name.startswith(first) and partner in position:
                return column, position[partner]
    return None


def _after(name: str) -> str:
    """The next name of a series. Where gene3 follows gene2, the columns are a matrix's."""
    return name[:-1] + chr(ord(name[-1]) + 1)


def may_name_ends(names: Sequence[Any]) -> bool:
    """Whether the first two names are a pair, such as u and v, or Town 1 and Town 2."""
    if len(names) < 2:
        return False
    first, second = map(plain_name, names[:2])
    numbered = len(first) > 1 and first[:-1] == second[:-1]
    numbered = numbered and _after(second) not in map(plain_name, names[2:3])
    return (first, second) in _WEAK_ENDS or (numbered and first[-1] + second[-1] in ("12", "ab"))


def is_end_word(name: Any) -> bool:
    return any(plain_name(name) in pair for pair in _END_WORDS)


def weight_column(names: Sequence[Any]) -> int | None:
    """The column whose name is most like a weight's."""
    return _first_named([re.sub(r"\(.*\)", "", str(name)) for name in names], _WEIGHTS)


def id_column(names: Sequence[Any], *, or_name: bool = False) -> int | None:
    """The column of a node table that is named as the id, or else as the name."""
    return _first_named(names, _IDS + _NAMES if or_name else _IDS)


def _first_named(names: Sequence[Any], wanted: Sequence[str]) -> int | None:
    plain = [plain_name(name) for name in names]
    return next((plain.index(name) for name in wanted if name in plain), None)
