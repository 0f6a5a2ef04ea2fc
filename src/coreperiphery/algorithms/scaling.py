"""Weights on a scale at which their squares neither overflow nor vanish."""

from __future__ import annotations

import math

from coreperiphery.graph.views import Csr


def rescaled(csr: Csr) -> tuple[Csr, float]:
    """The view with its heaviest weight from 1 to 2, and the unit of its weights.

    The unit is a power of two, so nothing is rounded and ties stay ties.
    """
    unit = math.ldexp(1.0, math.frexp(csr.weights.max())[1] - 1)
    return (csr if unit == 1 else csr._replace(weights=csr.weights / unit)), unit
