"""What the user said about an input, and the limits that hold for every input."""

from __future__ import annotations

import contextlib
import dataclasses
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError, check_choice

MAX_LINE_BYTES = 16 * 2**20
MAX_COLUMNS = 100_000
MAX_NESTING = 100
MAX_UNLISTED_NODES = 5_000_000
MAX_SHEET_CELLS = 20_000_000
FREELY_UNPACKED_BYTES = 128 * 2**20
MAX_PACKING_RATIO = 100

_IN_MEMORY = {
    "matrix": "the table's to_numpy()",
    "two_mode": "two_mode=True",
    "vectors": "the table to knn_graph",
    "adjacency_list": "a table with one edge in each row",
}


class ReadingNotes(Notes):
    """Notes that remember which of them were warnings, for the graph's origin."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        super().warn(message)


@dataclasses.dataclass(frozen=True)
class Options:
    """The options of :func:`read`, which describes them."""

    format: str | None = None
    directed: bool | None = None
    source: Any = None
    target: Any = None
    weight: Any = None
    header: bool | None = None
    repeats: str = "sum"
    missing: str | Sequence[str] | None = None
    layer: str | int | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    label: str | int | None = None
    k: int | None = None
    signed: bool = False
    # Not options of `read`:
    prefer_directed: bool = False  # for an edge list that does not say
    two_mode: bool | None = None  # as given to `as_graph`
    in_memory: bool = False  # so messages can name only the options of `as_graph`
    by_period: bool = False  # for `read_periods`: an edge list with a column of times
    time: Any = None  # that column, if the user named it

    def __post_init__(self) -> None:
        check_choice("repeats", self.repeats, ("sum", "max", "first", "count"))
        for name in ("directed", "header", "signed"):
            if getattr(self, name) not in (None, True, False):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}.")

    @property
    def names_weight(self) -> bool:
        """Whether ``weight`` picks a column or an attribute."""
        return self.weight is not None and not isinstance(self.weight, bool)

    @property
    def one_mode(self) -> bool:
        """Whether the user has said that all nodes are of one kind."""
        return self.two_mode is False or self.format in ("edges", "matrix", "adjacency_list")

    @property
    def asking_for_one_mode(self) -> str:
        return "two_mode=False" if self.in_memory else 'format="edges"'

    def asking_for(self, kind: str) -> str:
        """What the user gives to have a table read as this kind."""
        if kind == "edges":
            return "source= and target="
        return _IN_MEMORY[kind] if self.in_memory else f'format="{kind}"'

    @property
    def missing_marks(self) -> list[str]:
        if self.missing is None:
            return []
        several = isinstance(self.missing, Iterable) and not isinstance(self.missing, str)
        return [str(mark).strip() for mark in (self.missing if several else [self.missing])]


def refuse_unused(options: Options, kind: str, used: str) -> None:
    """An option that would do nothing means that the user expects something else."""
    for name in ("source", "target", "weight", "header", "layer", "separator", "label", "k"):
        is_set = options.names_weight if name == "weight" else getattr(options, name) is not None
        if is_set and name not in used.split():
            hint = ', or give format="vectors"' if name in ("label", "k") else ""
            raise InputError(f"{name}= does not apply to {kind}. Leave it out{hint}.")


def check_node_count(count: int, size: int) -> None:
    """Refuse a declared number of nodes that a file of ``size`` bytes cannot back."""
    if not 0 <= count <= MAX_UNLISTED_NODES + size:
        raise InputError(
            f"The file declares {count:,} nodes but has only {size:,} bytes; the limit is "
            f"{MAX_UNLISTED_NODES:,} nodes plus one for each byte. Correct the count."
        )


def shown(value: Any) -> str:
    """A value from a file, short enough for a message."""
    text = repr(value.item() if hasattr(value, "item") else value)
    return text if len(text) <= 60 else f"{text[:56]}...{text[-1]}"


def listed(values: Iterable[Any]) -> str:
    """The first few of some values, for a message."""
    values = list(values)
    rest = f" and {len(values) - 12:,} more" if len(values) > 12 else ""
    return ", ".join(map(shown, values[:12])) + rest


def choose(wanted: str | int | None, names: Sequence[Any], option: str) -> int:
    """The position of the column, sheet or layer with a name, or with a number counted from 1."""
    if wanted in names:
        return list(names).index(wanted)
    text = str(wanted).strip().casefold()
    for position, name in enumerate(names):
        if str(name).strip().casefold() == text:
            return position
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(names):
        return int(text) - 1
    named = [name for name in names if name != ""]
    choices = f"one of {listed(named)}, or " if named else ""
    raise InputError(
        f"{option}={wanted!r} is not there. Give {choices}a number from 1 to {len(names):,}."
    )


def path_text(path: Any) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"A path is needed, not a {type(path).__name__}. Use as_graph for objects in memory."
        )
    return os.fsdecode(path)


@contextlib.contextmanager
def about_file(path: str) -> Iterator[None]:
    """Start the message of any refusal with the file that it is about."""
    name = "standard input" if path == "-" else path
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except MemoryError:
        raise InputError(f"{name}: There is not enough memory to read this file.") from None
