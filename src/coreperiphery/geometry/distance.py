"""Euclidean and great-circle distance."""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from coreperiphery._runtime import Notes, counted
from coreperiphery.geometry.coordinates import Coordinates

EARTH_RADIUS_KM = 6371.0
_SMALLEST_FLOOR = 1e-150  # its square is still a normal number


@dataclasses.dataclass(frozen=True)
class Distance:
    """Distances between ``points``, which have at least three columns and are of order 1.

    On the ``sphere`` they are unit vectors. ``unit`` is the user's length for a length of 1 here,
    and no two points count as nearer than the straight line ``floor``.
    """

    points: np.ndarray
    sphere: bool
    unit: float
    floor: float = _SMALLEST_FLOOR

    @classmethod
    def of(cls, coordinates: Coordinates, nodes: np.ndarray) -> Distance:
        """The distances between the nodes at the given positions."""
        values = coordinates.values.take(nodes, axis=0)
        if coordinates.geographic:
            return cls(_unit_vectors(values), True, EARTH_RADIUS_KM)
        # A power of two scales without rounding, so that ties stay ties.
        unit = math.ldexp(0.5, math.frexp(np.abs(values).max(initial=0.0))[1])
        points = np.zeros((len(values), max(3, values.shape[1])))
        np.divide(values, unit, out=points[:, : values.shape[1]])
        return cls(points, False, unit)

    @property
    def fits_tree(self) -> bool:
        """Whether the compiled kernels apply, which know three dimensions."""
        return self.points.shape[1] == 3

    @property
    def min_distance(self) -> float | None:
        """The floor in the user's unit, if there is one."""
        if self.floor == _SMALLEST_FLOOR:
            return None
        return self.unit * (2 * math.asin(self.floor / 2) if self.sphere else self.floor)

    def floored(self, min_distance: float | None, notes: Notes) -> Distance:
        """The same distances, but none under ``min_distance``.

        By default there is a floor only if points coincide: half the smallest positive distance.
        """
        distinct, sizes = _distinct(self.points)
        if min_distance is not None:
            length = min_distance / self.unit
            floor = 2 * math.sin(min(length, math.pi) / 2) if self.sphere else length
        elif len(distinct) == len(self.points):
            return self
        elif len(distinct) == 1:
            notes.append("All nodes share one position, so any two count as 1 apart.")
            return self.floored(1.0, Notes())
        else:
            floor = _smallest_gap(distinct) / 2
        floored = dataclasses.replace(self, floor=max(floor, 2 * _SMALLEST_FLOOR))
        if len(distinct) < len(self.points):
            shared = (
                f"{counted(int(sizes[sizes > 1].sum()), 'node')} share "
                f"{counted(int((sizes > 1).sum()), 'position')}. Nodes at one position count as "
                f"{floored.min_distance:.3g}{' km' * self.sphere} apart"
            )
            if min_distance is None:
                notes.warn(
                    f"{shared}, half the smallest positive distance. The exponent depends on "
                    "that choice: set min_distance to the size of a place, or use jitter."
                )
            else:
                notes.append(f"{shared} (min_distance).")
        return floored

    def log_pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The log of the distance from each of ``first`` to its partner in ``second``."""
        offsets = self.points.take(first, axis=0)
        offsets -= self.points.take(second, axis=0)
        return self._log_length(np.sqrt(np.einsum("ij,ij->i", offsets, offsets)))

    def log_block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """The log of the distance from each of ``rows`` to each of ``columns``."""
        return self._log_length(self.chords(rows, columns))

    def chords(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Straight-line distances, which rank pairs as the true distances do."""
        from scipy.spatial.distance import cdist

        return cdist(self.points[rows], self.points[columns])

    def _log_length(self, chords: np.ndarray) -> np.ndarray:
        length = np.maximum(chords, self.floor)
        if self.sphere:
            length = 2 * np.arcsin(np.minimum(length / 2, 1.0))
        return np.log(length) + math.log(self.unit)


def _unit_vectors(degrees: np.ndarray) -> np.ndarray:
    """One place gives one vector, also at the poles and on the date line."""
    east = degrees[:, 1]
    latitude = np.radians(degrees[:, 0])
    longitude = np.radians(np.where(east >= 180, east - 360, east))
    ring = np.where(np.abs(degrees[:, 0]) == 90, 0.0, np.cos(latitude))
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _distinct(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows, and how often each occurs."""
    # Equal rows have equal sums, so one quick sort nearly always shows that there are none.
    sums = np.sort(sum(column * math.sqrt(2 + axis) for axis, column in enumerate(points.T)))
    if (sums[1:] != sums[:-1]).all():
        return points, np.ones(len(points), dtype=np.int64)
    rows = points[np.lexsort(points.T)]
    starts = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1)))
    return rows[starts], np.diff(starts, append=len(rows))


def _smallest_gap(points: np.ndarray) -> float:
    from scipy.spatial import KDTree

    return float(KDTree(points, balanced_tree=False).query(points, k=[2])[0].min())
