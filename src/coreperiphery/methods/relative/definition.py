"""The parts of Meta-Rank's definition that do not depend on where the graph is held.

With A the arcs without loops, and t the number of steps:

1. F = (Aᵀ)ᵗ·1 counts the walks of t steps that end at each node. After each product all counts
   are multiplied by ``power_of_two_scale`` of the largest. That rounds nothing, so equal counts
   stay equal, and the scores do not depend on it.
2. A pass replaces each score h by h · (1 + c) / (h + s), where c is the number and s the sum of
   the *strictly* higher scores among the distinct nodes within ``hops`` arcs. Zero stays zero.
   Multiplying before dividing rounds once, so equal fractions of whole counts tie exactly.
3. The ranking is by falling score, then falling F, then position.

Counts are exact up to 2⁵³. Beyond that, their last digits depend on the order of summation, which
would part the equal scores of twins. So a score counts as higher only by more than ``HIGHER_BY``.
"""

from __future__ import annotations

import math
from typing import NamedTuple

HIGHER_BY = 1 + 2**-43


class Variant(NamedTuple):
    """How far a node looks for higher scores, and how often."""

    hops: int
    passes: int


VARIANTS = {"rn": Variant(hops=1, passes=2), "n": Variant(1, 1), "n2": Variant(2, 1)}


def default_steps(n_nodes: int) -> int:
    """⌈ln n⌉, and at least 1."""
    return max(1, math.ceil(math.log(n_nodes)))


def power_of_two_scale(largest: float) -> float:
    """The power of two that brings ``largest`` to between 1/2 and 1; 1 for zero."""
    return math.ldexp(1.0, min(-math.frexp(largest)[1], 1023))
