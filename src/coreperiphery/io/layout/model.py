"""A table's layout as a plain value, and the choice among rival layouts."""

from __future__ import annotations

import dataclasses
import enum
from collections.abc import Iterable
from typing import Literal, NamedTuple

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import Options

Kind = Literal["edges", "matrix", "two_mode", "adjacency_list", "vectors"]
_TITLES = {
    "edges": "an edge list",
    "matrix": "a matrix",
    "two_mode": "a two-mode matrix",
    "adjacency_list": "an adjacency list",
    "vectors": "a table of vectors",
}


@dataclasses.dataclass(frozen=True)
class Layout:
    """What the columns of a table mean. Columns are given by position."""

    kind: Literal["edges", "matrix", "adjacency_list"]
    reason: str = ""
    header: bool = False  # the first row is no data
    names: tuple[str, ...] | None = None  # from the header, or from a comment
    totals: tuple[bool, bool] = (False, False)  # the last row, and the last column, are sums
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    mode_names: tuple[str, str] | None = None  # the table's words for members and groups
    # Of an edge list:
    ends: tuple[int, int] = (0, 1)
    weight: int | None = None
    time: int | None = None  # when each edge was seen
    layer: int | None = None  # what `layer=` picks from, which may be the time
    direction: int | None = None  # says of each edge whether it is an arc
    arcs: bool | None = None  # what a comment or the header declares of all edges
    two_mode: bool = False
    # Of a matrix or an adjacency list:
    labels: int | None = None  # the label of each row
    cells: tuple[int, ...] = ()  # the entries, or the neighbours
    delimiter: str | None = None  # between the neighbours within one cell

    def tell(self, notes: Notes) -> None:
        reason = f": {self.reason}" if self.reason else ""
        notes.extend([f"The format is {_TITLES[self.kind]}{reason}.", *self.notes])
        for doubt in self.doubts:
            notes.warn(doubt)


class Support(enum.IntEnum):
    """How well a table fits a kind of layout. Any two columns make a possible edge list."""

    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


class Candidate(NamedTuple):
    kind: Kind
    support: Support
    reason: str = ""


def weigh(
    candidates: Iterable[Candidate], width: int, options: Options
) -> tuple[Candidate, tuple[str, ...]]:
    """The best candidate, with a doubt if a rival is close. A tie is refused."""

    def asking_for(kind: str) -> str:
        plain_edges = kind == "edges" and width < 5 and not options.in_memory
        return 'format="edges"' if plain_edges else options.asking_for(kind)

    best, *rivals = sorted(candidates, key=lambda each: -each.support)
    if tied := [each for each in rivals if each.support == best.support]:
        kinds = [each.kind for each in (best, *tied)]
        raise InputError(
            f"This table could be {_either(_TITLES[kind] for kind in kinds)}: {best.reason}. "
            f"Give {_either(map(asking_for, kinds))}."
        )
    if not rivals or best.support - rivals[0].support > 1:
        return best, ()
    can_confirm = not (options.in_memory and best.kind == "adjacency_list")
    confirm = f", or {asking_for(best.kind)} to confirm" if can_confirm else ""
    return best, (
        f"Read as {_TITLES[best.kind]}, but it could be {_TITLES[rivals[0].kind]}. Give "
        f"{asking_for(rivals[0].kind)} if so{confirm}.",
    )


def _either(choices: Iterable[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}"
