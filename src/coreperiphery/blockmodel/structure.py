"""The structures: which pairs of nodes are alike.

A node has a group and a level in it. Two nodes of one group fall in the class that a small table
gives for their levels; all pairs between groups form one more class. In two-mode data the
first half of the levels is for the first mode, and two nodes of one mode are in no class (−1).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from coreperiphery.algorithms.blocks import CORE_AND_PERIPHERY
from coreperiphery.blockmodel.directed.designs import DESIGNS


class Structure(NamedTuple):
    """A table of classes, numbered from the densest, and the parts that a fit must have."""

    name: str
    classes: np.ndarray
    min_blocks: int = 1
    min_split_groups: int = 0  # groups with more than one level in a mode
    design: str | None = None  # whose roles are the levels; its table runs from row to column
    n_modes: int = 1
    ranks: np.ndarray | None = None  # of the classes, if some of them have no order between them

    @property
    def n_levels(self) -> int:
        return len(self.classes)

    @property
    def n_depths(self) -> int:
        """The levels that are open to one node."""
        return self.n_levels // self.n_modes

    @property
    def class_ranks(self) -> np.ndarray:
        """No class may be denser than one of a lower rank."""
        return np.arange(self.classes.max() + 1) if self.ranks is None else self.ranks


def _two_mode(name: str, table: np.ndarray, **parts: Any) -> Structure:
    apart = np.full(table.shape, -1)
    return Structure(name, np.block([[apart, table], [table.T, apart]]), n_modes=2, **parts)


RANDOM = Structure("random", np.array([[0]]))
TWO_BLOCK = Structure("two_block", CORE_AND_PERIPHERY, min_blocks=2)
LAYERED = Structure("layered", np.maximum.outer(np.arange(6), np.arange(6)), min_blocks=3)
COMMUNITIES = Structure("communities", np.array([[0]]), min_blocks=2)
PAIRS = Structure("pairs", CORE_AND_PERIPHERY, min_split_groups=2)
DIRECTED = {
    name: Structure("directed", 1 - design.matrix, design=name) for name, design in DESIGNS.items()
}

_QUARTERS, _QUARTER_RANKS = np.array([[0, 1], [2, 3]]), np.array([0, 1, 1, 2])
# The sum of two layers draws the triangle of a nested matrix.
TWO_MODE_LAYERS = {
    k: _two_mode("layered", np.add.outer(np.arange(k), np.arange(k)), min_blocks=2 * k)
    for k in range(3, 7)
}
_TWO_MODE = {
    "random": _two_mode("random", RANDOM.classes),
    "two_block": _two_mode("two_block", _QUARTERS, min_blocks=3, ranks=_QUARTER_RANKS),
    "communities": _two_mode("communities", RANDOM.classes, min_blocks=4),
    "pairs": _two_mode("pairs", _QUARTERS, min_split_groups=2, ranks=_QUARTER_RANKS),
}


def for_modes(structure: Structure, n_modes: int) -> Structure:
    """The form that a structure takes in data with so many modes."""
    return structure if structure.n_modes == n_modes else _TWO_MODE[structure.name]
