"""Up and down a tree: the moments of its cells, and what far cells add to each node's degree.

For each power t, a cell holds Σ exp(tθ) times 1, x, y, z, xx, yy, zz, xy, xz and yz, where
(x, y, z) is a node's offset from the cell's centre. A field holds the coefficients of a quadratic
in that offset, in the same order; those of xy, xz and yz count twice.
"""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import jit
from coreperiphery.geometry.forest import CHILD, START, STOP

TERMS, MOMENTS = 3, 10


@jit
def gather_moments(
    points: np.ndarray,
    weights: np.ndarray,
    spans: np.ndarray,
    balls: np.ndarray,
    root: int,
    end: int,
    moments: np.ndarray,
) -> None:
    """Fill ``moments`` for one tree, from ``weights``, which are exp(θ)."""
    for cell in range(end - 1, root - 1, -1):
        child = spans[cell, CHILD]
        for term in range(TERMS):
            m = px = py = pz = qxx = qyy = qzz = qxy = qxz = qyz = 0.0
            first, last = (child, child + 2) if child else (spans[cell, START], spans[cell, STOP])
            for member in range(first, last):
                if child:
                    x, y, z = balls[member, 0], balls[member, 1], balls[member, 2]
                    inner = moments[term, member]
                    mass, ox, oy, oz = inner[0], inner[1], inner[2], inner[3]
                    qxx, qyy, qzz = qxx + inner[4], qyy + inner[5], qzz + inner[6]
                    qxy, qxz, qyz = qxy + inner[7], qxz + inner[8], qyz + inner[9]
                else:
                    x, y, z = points[member, 0], points[member, 1], points[member, 2]
                    mass, ox, oy, oz = weights[member], 0.0, 0.0, 0.0
                    mass *= (mass if term > 0 else 1.0) * (mass if term > 1 else 1.0)
                x, y, z = x - balls[cell, 0], y - balls[cell, 1], z - balls[cell, 2]
                nx, ny, nz = ox + mass * x, oy + mass * y, oz + mass * z
                m, px, py, pz = m + mass, px + nx, py + ny, pz + nz
                qxx, qyy, qzz = qxx + (nx + ox) * x, qyy + (ny + oy) * y, qzz + (nz + oz) * z
                qxy, qxz, qyz = qxy + nx * y + oy * x, qxz + nx * z + oz * x, qyz + ny * z + oz * y
            for moment, value in enumerate((m, px, py, pz, qxx, qyy, qzz, qxy, qxz, qyz)):
                moments[term, cell, moment] = value


@jit
def spread_fields(
    points: np.ndarray,
    weights: np.ndarray,
    spans: np.ndarray,
    balls: np.ndarray,
    root: int,
    fields: np.ndarray,
    means: np.ndarray,
    variances: np.ndarray,
) -> None:
    """Pass ``fields`` down one tree, and add z − z² + z³ to each node's expected degree."""
    for row in range(fields.shape[1]):
        cell = root + row
        child = spans[cell, CHILD]
        first, last = (child, child + 2) if child else (spans[cell, START], spans[cell, STOP])
        places = balls if child else points
        for term in range(TERMS):
            field = fields[term, row]
            m, px, py, pz, qxx = field[0], field[1], field[2], field[3], field[4]
            qyy, qzz, qxy, qxz, qyz = field[5], field[6], field[7], field[8], field[9]
            for member in range(first, last):
                x, y = places[member, 0] - balls[cell, 0], places[member, 1] - balls[cell, 1]
                z = places[member, 2] - balls[cell, 2]
                gx, gy = qxx * x + qxy * y + qxz * z, qxy * x + qyy * y + qyz * z
                gz = qxz * x + qyz * y + qzz * z
                value = m + (px + gx) * x + (py + gy) * y + (pz + gz) * z
                if child:
                    moved = (value, px + 2 * gx, py + 2 * gy, pz + 2 * gz)
                    for moment in range(MOMENTS):
                        part = moved[moment] if moment < 4 else field[moment]
                        fields[term, member - root, moment] += part
                else:
                    weight = weights[member]
                    value *= (
                        weight * (-weight if term > 0 else 1.0) * (-weight if term > 1 else 1.0)
                    )
                    means[member] += value
                    variances[member] += (term + 1) * value
