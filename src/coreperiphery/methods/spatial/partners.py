"""Which pairs of cells are summed exactly, and which by their moments."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import jit
from coreperiphery.geometry.forest import CHILD, RADIUS, START, STOP, Forest

# Near pairs are exact. Far pairs take three terms of the series, and faint ones only the first.
NEAR, FAR, FAINT = range(3)
_KINDS = 3
_FAINT_SHARE = 0.015  # of the odds under which a pair is far
_MAX_FAR_SCORE = 100.0  # the moments of a higher score could overflow
_PAIRS_PER_CELL = 200  # a first guess


class Accuracy(NamedTuple):
    """Two cells are far if their centres are over ``separation`` times their summed radii apart,
    and no pair of their nodes has odds over ``far_odds``."""

    separation: float
    far_odds: float


class Partners(NamedTuple):
    """For each kind of pair, the partners of the cells of one part, as compressed rows."""

    pointers: np.ndarray
    cells: np.ndarray

    def of_kind(self, kind: int) -> tuple[np.ndarray, np.ndarray]:
        rows = (len(self.pointers) - 1) // _KINDS
        return self.pointers[kind * rows : (kind + 1) * rows + 1], self.cells


def list_partners(
    forest: Forest,
    part: int,
    tops: np.ndarray,
    law: tuple[float, float, bool, float],
    accuracy: Accuracy,
) -> Partners:
    """The partners of the cells of one part. ``tops`` is the highest score in each cell.

    A near pair within the part is listed once; every other pair is listed for each of its cells.
    """
    root, end = forest.cells(part)
    limits = accuracy.separation, math.log(accuracy.far_odds)
    count = _PAIRS_PER_CELL * (end - root)
    found = np.empty((0, 2), dtype=np.int32)
    while count > len(found):
        found = np.empty((count, 2), dtype=np.int32)
        count = _walk(
            forest.spans, forest.balls, forest.roots, part, tops, law, limits, forest.stack(), found
        )
    pointers = np.zeros(_KINDS * (end - root) + 2, dtype=np.int64)
    cells = np.empty(count, dtype=np.int32)
    _group(found, pointers, cells)
    return Partners(pointers[:-1], cells)


@jit
def find_tops(theta: np.ndarray, spans: np.ndarray, root: int, end: int, tops: np.ndarray) -> None:
    """Fill in the highest score in each cell of one tree."""
    for cell in range(end - 1, root - 1, -1):
        child = spans[cell, CHILD]
        if child:
            tops[cell] = max(tops[child], tops[child + 1])
        else:
            tops[cell] = -math.inf
            for node in range(spans[cell, START], spans[cell, STOP]):
                tops[cell] = max(tops[cell], theta[node])


@jit
def _walk(
    spans: np.ndarray,
    balls: np.ndarray,
    roots: np.ndarray,
    part: int,
    tops: np.ndarray,
    law: tuple[float, float, bool, float],
    limits: tuple[float, float],
    stack: np.ndarray,
    found: np.ndarray,
) -> int:
    """Count the pairs, and write those that fit to ``found`` as (row, partner).

    Every test is symmetric to the last bit, so that two parts agree on the pairs between them.
    """
    epsilon, shift, sphere, floor = law
    separation, far_limit = limits
    faint_limit = far_limit + math.log(_FAINT_SHARE)
    stretch = math.pi / 2 if sphere else 1.0  # the most by which an arc exceeds its chord
    root, rows = roots[part], roots[part + 1] - roots[part]
    count, room = 0, len(found) - 1
    for turn in range(len(roots) - 1):
        other = (part + turn) % (len(roots) - 1)  # its own first: a leaf leads its partners
        stack[0, 0], stack[0, 1], depth = root, roots[other], 1
        while depth:
            depth -= 1
            a, b = stack[depth, 0], stack[depth, 1]
            child_a, child_b = spans[a, CHILD], spans[b, CHILD]
            if a == b and child_a:
                for step in range(3):  # the pair of the two children comes off the stack last
                    stack[depth + step, 0] = child_a + (step == 1)
                    stack[depth + step, 1] = child_a + (step < 2)
                depth += 3
                continue
            x, y, z = (
                balls[a, 0] - balls[b, 0],
                balls[a, 1] - balls[b, 1],
                balls[a, 2] - balls[b, 2],
            )
            apart, radii = math.sqrt(x * x + y * y + z * z), balls[a, RADIUS] + balls[b, RADIUS]
            kind = NEAR
            above_floor = apart > separation * radii and apart - radii > floor
            under_floor = apart + radii <= floor and a != b
            if (above_floor or under_floor) and max(tops[a], tops[b]) < _MAX_FAR_SCORE:
                length = apart - radii if epsilon >= 0 else (apart + radii) * stretch
                log_odds = tops[a] + tops[b] - epsilon * (math.log(max(length, floor)) - shift)
                kind = FAINT if log_odds < faint_limit else FAR if log_odds < far_limit else NEAR
            if kind != NEAR or not (child_a or child_b):
                found[min(count, room), 0], found[min(count, room), 1] = kind * rows + a - root, b
                count += 1
                if kind != NEAR and turn == 0:
                    found[min(count, room), 0] = kind * rows + b - root
                    found[min(count, room), 1] = a
                    count += 1
                continue
            split_a = child_b == 0
            if child_a and child_b:
                wider = balls[a, RADIUS] - balls[b, RADIUS]
                larger = (spans[a, STOP] - spans[a, START]) - (spans[b, STOP] - spans[b, START])
                split_a = wider > 0 if wider else larger > 0 if larger else a < b
            for step in range(2):
                stack[depth + step, 0] = child_a + step if split_a else a
                stack[depth + step, 1] = b if split_a else child_b + step
            depth += 2
    return count


@jit
def _group(found: np.ndarray, pointers: np.ndarray, cells: np.ndarray) -> None:
    """A stable counting sort of the partners by their row."""
    for entry in range(len(cells)):
        pointers[found[entry, 0] + 2] += 1
    for row in range(2, len(pointers)):
        pointers[row] += pointers[row - 1]
    for entry in range(len(cells)):
        row = found[entry, 0] + 1
        cells[pointers[row]] = found[entry, 1]
        pointers[row] += 1
