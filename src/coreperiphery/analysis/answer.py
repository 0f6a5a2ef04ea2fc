"""The answer of an analysis, as plain values."""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Literal, NamedTuple, TypeAlias

from coreperiphery.result import plain

Cores: TypeAlias = Literal["none", "one", "several"]
Boundary: TypeAlias = Literal["sharp", "gradual", "undecided"]


@dataclasses.dataclass(frozen=True)
class Answer:
    """One field for each question that :func:`analyze` asks. None means not asked.

    Attributes
    ----------
    cores
        ``"none"``, ``"one"`` or ``"several"``.
    boundary
        ``"sharp"``, ``"gradual"`` or ``"undecided"``; None without a core.
    beyond_degrees
        Whether the core's nodes are joined more than their degrees predict.
    communities
        Their number; 0 if there are none.
    local
        Whether ties are local, as in a map, a mesh or a tree.
    unlinked_hubs
        Whether there are hubs that avoid each other, and so form no core.
    direction
        The directed design that fits best, if one does.
    evidence
        What the answer rests on: ``"edges"`` or ``"weights"``.
    decided
        False where a figure that settled ``cores`` is close to its threshold, or the data cannot
        tell.
    """

    cores: Cores
    boundary: Boundary | None = None
    beyond_degrees: bool | None = None
    communities: int | None = None
    local: bool | None = None
    unlinked_hubs: bool | None = None
    direction: str | None = None
    evidence: Literal["edges", "weights"] | None = None
    decided: bool = True

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            object.__setattr__(self, field.name, plain(getattr(self, field.name)))


def cores_of(structure: str) -> Cores:
    """What a plain description says, taken at its word."""
    if structure in ("random", "communities"):
        return "none"
    return "several" if structure == "pairs" else "one"


class Finding(NamedTuple):
    """What one kind of evidence comes to. The columns are for the nodes of the skeleton."""

    answer: Answer
    structure: str
    columns: dict[str, Any]
    stats: dict[str, Any]
    models: list[dict[str, Any]]  # rows of the table of lengths


def model_rows(
    evidence: str, lengths: dict[str, float], groups: dict[str, int], prefix: str = ""
) -> list[dict[str, Any]]:
    """Rows for the table of lengths, the shortest first."""
    return [
        {
            "model": name if name.endswith("gradient") else prefix + name,
            "evidence": evidence,
            "description_length": length,
            "nats_saved": lengths["random"] - length,
            "groups": groups[name],
        }
        for name, length in sorted(lengths.items(), key=lambda item: item[1])
        if length < math.inf
    ]
