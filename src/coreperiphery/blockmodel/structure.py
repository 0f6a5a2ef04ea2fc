"""The structures: which pairs of nodes are alike.

A node has a group and a level in it. Two nodes of one group fall in the class that a small table
gives for their levels; all pairs between groups form one more class.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from coreperiphery.algorithms.blocks import CORE_AND_PERIPHERY
from coreperiphery.blockmodel.directed.designs import DESIGNS


class Structure(NamedTuple):
    """A table of classes, numbered from the densest, and the parts that a fit must have."""

    name: str
    classes: np.ndarray
    min_blocks: int = 1
    min_split_groups: int = 0  # groups with more than one level
    design: str | None = None  # whose roles are the levels; its table runs from row to column

    @property
    def n_levels(self) -> int:
        return len(self.classes)


RANDOM = Structure("random", np.array([[0]]))
TWO_BLOCK = Structure("two_block", CORE_AND_PERIPHERY, min_blocks=2)
LAYERED = Structure("layered", np.maximum.outer(np.arange(6), np.arange(6)), min_blocks=3)
COMMUNITIES = Structure("communities", np.array([[0]]), min_blocks=2)
PAIRS = Structure("pairs", CORE_AND_PERIPHERY, min_split_groups=2)
DIRECTED = {
    name: Structure("directed", 1 - design.matrix, design=name) for name, design in DESIGNS.items()
}
