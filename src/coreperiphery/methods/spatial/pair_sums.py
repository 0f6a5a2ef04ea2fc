"""The inner loops: sums over near pairs of nodes, and over far pairs of cells.

With x = θ_u + θ_v − ε·L, z = exp(x) and p = z/(1 + z), they add up ln(1 + z), p and p·L, where L
is the log of the distance less ``shift``. Partners are first gathered into the rows of a small
buffer, so that the loops over them compile to vector instructions. For the same reason exp, log
and arcsin are written out as series: Numba would call the C library for one number at a time.
Indices are made unsigned where the check for a negative one would slow a loop down.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from coreperiphery._runtime import jit
from coreperiphery.geometry.forest import START, STOP

MAX_TARGETS = 16  # so many factors of at most 1 + exp(_HIGHEST) cannot overflow
_LOWEST, _HIGHEST = -150.0, 40.0
_ABSENT = -1e6  # the score of a slot that only fills up a vector

_SLOTS, _LANES = 256, 8
_ROW = _SLOTS + _LANES  # rows a power of two apart would evict each other from the cache
_X, _Y, _Z, _LOG, _THETA, _SHARE, _PRODUCT, _MEAN, _VARIANCE, _NODE = range(0, 10 * _ROW, _ROW)
_SLOPE, _BEND, _MOMENTS = _THETA, _SHARE, _PRODUCT  # far pairs use the rows for other things
_MOMENT_COUNT = 10

_LN_2 = math.log(2)
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_EXP_SERIES = tuple(1 / math.factorial(k) for k in range(11, -1, -1))
_LOG_SERIES = tuple(2 / k for k in range(17, 0, -2))
_ARC_SERIES = tuple(32 * 4**k / (k * k * math.comb(2 * k, k)) for k in range(11, 0, -1))
_ANTIPODAL = 3.8  # a squared chord; distance has a kink at the antipode, where it is 4
_ANTIPODAL_ARC = (2 * math.asin(math.sqrt(_ANTIPODAL) / 2)) ** 2

_vectorized = jit(fastmath={"reassoc", "contract", "nsz", "nnan", "ninf"}, no_cpython_wrapper=True)
_series = jit(fastmath={"contract"}, forceinline=True, no_cpython_wrapper=True)


def new_buffer() -> np.ndarray:
    """Working memory for one call, aligned to a cache line."""
    memory = np.empty(_MOMENTS + _MOMENT_COUNT * _ROW + _LANES)
    return memory[-memory.ctypes.data % 64 // 8 :]


@intrinsic
def _reinterpret(typing_context: Any, value: Any) -> Any:
    """The bits of a float as an integer, or the other way round."""
    other = types.int64 if value == types.float64 else types.float64

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(other))

    return other(value), generate


@_series
def _exp(x: float) -> float:
    """For |x| up to 700."""
    rounded = x * (1 / _LN_2) + _ROUNDER
    rest = x - (rounded - _ROUNDER) * _LN_2
    odd, even = _EXP_SERIES[0], _EXP_SERIES[1]  # two short chains run side by side
    for power in range(2, len(_EXP_SERIES), 2):
        odd = odd * (rest * rest) + _EXP_SERIES[power]
        even = even * (rest * rest) + _EXP_SERIES[power + 1]
    return _reinterpret(_reinterpret(even + odd * rest) + (_reinterpret(rounded) << 52))


@_series
def _log(x: float) -> float:
    """For a positive normal number."""
    exponent = (_reinterpret(x) - _ROOT_HALF_BITS) >> 52
    mantissa = _reinterpret(_reinterpret(x) - (exponent << 52))
    ratio, series = (mantissa - 1) / (mantissa + 1), _LOG_SERIES[0]
    for power in range(1, len(_LOG_SERIES)):
        series = series * (ratio * ratio) + _LOG_SERIES[power]
    return series * ratio + np.int32(exponent) * _LN_2


@_series
def _squared_arc(squared_chord: float) -> float:
    """The angle is halved twice, after which the series converges quickly."""
    haversine = squared_chord / 4 if squared_chord < 4 else 1.0
    haversine /= 2 + 2 * math.sqrt(1 - haversine)
    haversine /= 2 + 2 * math.sqrt(1 - haversine)
    series = _ARC_SERIES[0]
    for power in range(1, len(_ARC_SERIES)):
        series = series * haversine + _ARC_SERIES[power]
    return series * haversine


@_vectorized
def _log_distances(
    buffer: np.ndarray, width: int, x: float, y: float, z: float, sphere: bool, floor: float
) -> None:
    """Fill the row _LOG with the log of each slot's distance from a point."""
    for slot in range(width):
        dx, dy, dz = x - buffer[_X + slot], y - buffer[_Y + slot], z - buffer[_Z + slot]
        buffer[_LOG + slot] = max(dx * dx + dy * dy + dz * dz, floor * floor)
    if sphere:
        for slot in range(width):
            buffer[_LOG + slot] = _squared_arc(buffer[_LOG + slot])
    for slot in range(width):
        buffer[_LOG + slot] = 0.5 * _log(buffer[_LOG + slot])


@_vectorized
def _near_row(
    buffer: np.ndarray, width: int, theta: float, epsilon: float, shift: float
) -> tuple[float, float, float, float]:
    """One node against all slots. The log of the product of 1 + z is left to the caller."""
    mean = variance = excess = length = 0.0
    for slot in range(width):
        log = buffer[_LOG + slot] - shift
        x = theta + buffer[_THETA + slot] - epsilon * log
        z = _exp(min(max(x, _LOWEST), _HIGHEST))
        absent = 1 / (1 + z)
        p = z * absent
        buffer[_PRODUCT + slot] *= 1 + z
        buffer[_MEAN + slot] += p
        buffer[_VARIANCE + slot] += p * absent
        mean += p
        variance += p * absent
        excess += buffer[_SHARE + slot] * max(x - _HIGHEST, 0.0)
        length += buffer[_SHARE + slot] * p * log
    return mean, variance, excess, length


@_vectorized
def _log_products(buffer: np.ndarray, width: int) -> float:
    total = 0.0
    for slot in range(width):
        total += buffer[_SHARE + slot] * _log(buffer[_PRODUCT + slot])
    return total


@jit
def near_sums(
    points: np.ndarray,
    theta: np.ndarray,
    spans: np.ndarray,
    first: int,
    pointers: np.ndarray,
    partners: np.ndarray,
    owned: tuple[int, int],
    law: tuple[float, float, bool, float],
    buffer: np.ndarray,
    means: np.ndarray,
    variances: np.ndarray,
) -> tuple[float, float]:
    """Sum exactly over each cell from ``first`` on and its partners, of which it is the first.

    Adds p to ``means`` and p(1 − p) to ``variances``, and returns Σ ln(1 + z) and Σ p·L. A pair
    is credited to both of its nodes if the partner is in the range ``owned``. Otherwise it counts
    half, because the other node's task meets it too. ``law`` is ε, shift, sphere and floor.
    """
    epsilon, shift, sphere, floor = law
    total = length = 0.0
    for row in range(len(pointers) - 1):
        start, stop = spans[first + row, START], spans[first + row, STOP]
        entry, last = pointers[row], pointers[row + 1]
        node, end, has_self = start, stop, True
        while entry < last:
            count = 0
            while entry < last and count < _SLOTS:
                share = 1.0 if owned[0] <= node < owned[1] and entry > pointers[row] else 0.5
                run = min(end - node, _SLOTS - count)
                for step in range(run):
                    free, other = np.uint32(count + step), np.uint32(node + step)
                    buffer[_X + free], buffer[_Y + free] = points[other, 0], points[other, 1]
                    buffer[_Z + free], buffer[_THETA + free] = points[other, 2], theta[other]
                    buffer[_SHARE + free], buffer[_NODE + free] = share, other
                count, node = count + run, node + run
                if node == end:
                    entry += 1
                    if entry < last:
                        node, end = spans[partners[entry], START], spans[partners[entry], STOP]
            width = -(-count // _LANES) * _LANES
            for slot in range(count, width):
                buffer[_X + slot] = buffer[_Y + slot] = buffer[_Z + slot] = 1.0
                buffer[_THETA + slot], buffer[_SHARE + slot] = _ABSENT, 0.0
            for slot in range(width):
                buffer[_PRODUCT + slot] = 1.0
                buffer[_MEAN + slot] = buffer[_VARIANCE + slot] = 0.0
            for target in range(start, stop):
                x, y, z = points[target, 0], points[target, 1], points[target, 2]
                if has_self:
                    buffer[_THETA + target - start] = _ABSENT
                _log_distances(buffer, width, x, y, z, sphere, floor)
                sums = _near_row(buffer, width, theta[target], epsilon, shift)
                if has_self:
                    buffer[_THETA + target - start] = theta[target]
                means[target] += sums[0]
                variances[target] += sums[1]
                total, length = total + sums[2], length + sums[3]
            total += _log_products(buffer, width)
            for slot in range(count):
                if buffer[_SHARE + slot] == 1:
                    other = np.uint32(buffer[_NODE + slot])
                    means[other] += buffer[_MEAN + slot]
                    variances[other] += buffer[_VARIANCE + slot]
            has_self = False
    return total, length


@_vectorized
def _far_geometry(buffer: np.ndarray, width: int, sphere: bool, floor: float) -> None:
    """L and its first two derivatives by the squared chord, for the offsets in the buffer."""
    for slot in range(width):
        x, y, z = buffer[_X + slot], buffer[_Y + slot], buffer[_Z + slot]
        chord = x * x + y * y + z * z
        slope = 0.5 / chord if chord > floor * floor else 0.0  # flat under the floor
        buffer[_LOG + slot] = max(chord, floor * floor)
        buffer[_SLOPE + slot], buffer[_BEND + slot] = slope, -2 * slope * slope
    if sphere:
        for slot in range(width):
            chord, arc = min(buffer[_LOG + slot], _ANTIPODAL), _squared_arc(buffer[_LOG + slot])
            spread = chord * (4 - chord)
            slope = 1 / math.sqrt(min(arc, _ANTIPODAL_ARC) * spread)
            slope = slope if buffer[_SLOPE + slot] > 0 else 0.0
            buffer[_LOG + slot], buffer[_SLOPE + slot] = arc, slope
            buffer[_BEND + slot] = -slope * (slope + (2 - chord) / spread)
    for slot in range(width):
        buffer[_LOG + slot] = 0.5 * _log(buffer[_LOG + slot])


@_vectorized
def _far_term(
    buffer: np.ndarray, width: int, alpha: float, shift: float, own: np.ndarray, field: np.ndarray
) -> tuple[float, float]:
    """Σ z^t between one cell and those in the buffer, to second order, and −d/dα of that.

    ``own`` holds the cell's moments M, P and Q of exp(tθ), and α is t·ε. The derivatives of the
    sum by those moments are added to ``field``.
    """
    m, px, py, pz, qxx = own[0], own[1], own[2], own[3], own[4]
    qyy, qzz, qxy, qxz, qyz = own[5], own[6], own[7], own[8], own[9]
    total = length = by_m = by_x = by_y = by_z = by_trace = 0.0
    by_xx = by_yy = by_zz = by_xy = by_xz = by_yz = 0.0
    for slot in range(width):
        x, y, z = buffer[_X + slot], buffer[_Y + slot], buffer[_Z + slot]
        log, slope, bend = buffer[_LOG + slot] - shift, buffer[_SLOPE + slot], buffer[_BEND + slot]
        at = np.uint32(_MOMENTS + slot)
        mass, ox, oy, oz = (
            buffer[at],
            buffer[at + _ROW],
            buffer[at + 2 * _ROW],
            buffer[at + 3 * _ROW],
        )
        oxx, oyy, ozz = buffer[at + 4 * _ROW], buffer[at + 5 * _ROW], buffer[at + 6 * _ROW]
        oxy, oxz, oyz = buffer[at + 7 * _ROW], buffer[at + 8 * _ROW], buffer[at + 9 * _ROW]
        xx, yy, zz, xy, xz, yz = x * x, y * y, z * z, x * y, x * z, y * z

        # The kernel's power g, and its derivatives by the squared chord.
        g = _exp(min(max(-alpha * log, -600.0), 600.0))
        g1, g2 = -alpha * slope * g, alpha * (alpha * slope * slope - bend) * g

        along, own_along = x * ox + y * oy + z * oz, x * px + y * py + z * pz
        form = xx * oxx + yy * oyy + zz * ozz + 2 * (xy * oxy + xz * oxz + yz * oyz)
        own_form = xx * qxx + yy * qyy + zz * qzz + 2 * (xy * qxy + xz * qxz + yz * qyz)
        spread = oxx + oyy + ozz - 2 * along
        linear = m * spread + mass * (qxx + qyy + qzz + 2 * own_along)
        linear -= 2 * (px * ox + py * oy + pz * oz)
        square = 2 * (mass * own_form + m * form) - 4 * own_along * along
        term = g * m * mass + g1 * linear + g2 * square
        total += term
        length += log * term + g * (slope * linear - (2 * alpha * slope * slope - bend) * square)

        by_m += g * mass + g1 * spread + 2 * g2 * form
        radial, curved = g1 * mass - 2 * g2 * along, 2 * g2 * mass
        by_x += radial * x - g1 * ox
        by_y += radial * y - g1 * oy
        by_z += radial * z - g1 * oz
        by_trace += g1 * mass
        by_xx, by_yy, by_zz = by_xx + curved * xx, by_yy + curved * yy, by_zz + curved * zz
        by_xy, by_xz, by_yz = by_xy + curved * xy, by_xz + curved * xz, by_yz + curved * yz
    linear_part = (by_m, 2 * by_x, 2 * by_y, 2 * by_z)
    square_part = (by_trace + by_xx, by_trace + by_yy, by_trace + by_zz, by_xy, by_xz, by_yz)
    for moment, derivative in enumerate(linear_part + square_part):
        field[moment] += derivative
    return total, length


@jit
def far_sums(
    balls: np.ndarray,
    moments: np.ndarray,
    first: int,
    pointers: np.ndarray,
    partners: np.ndarray,
    terms: int,
    law: tuple[float, float, bool, float],
    buffer: np.ndarray,
    fields: np.ndarray,
) -> tuple[float, float]:
    """Sum ``terms`` terms of ln(1 + z) = z − z²/2 + ... over each cell and its far partners.

    Returns half of that and of Σ p·L, since each pair is met from both sides. ``fields`` counts
    cells from ``first``, and gains the derivatives of each Σ z^t by the cell's ``moments``.
    """
    epsilon, shift, sphere, floor = law
    total = length = 0.0
    for row in range(len(pointers) - 1):
        cell, entry = first + row, pointers[row]
        while entry < pointers[row + 1]:
            count = min(pointers[row + 1] - entry, _SLOTS)
            width = -(-count // _LANES) * _LANES
            for slot in range(width):
                other = np.uint32(partners[entry + min(slot, count - 1)])
                for axis in range(3):
                    buffer[axis * _ROW + slot] = balls[cell, axis] - balls[other, axis]
            _far_geometry(buffer, width, sphere, floor)
            sign = 0.5
            for term in range(terms):
                for slot in range(width):
                    other = np.uint32(partners[entry + min(slot, count - 1)])
                    for moment in range(_MOMENT_COUNT):
                        value = moments[term, other, moment] if slot < count else 0.0
                        buffer[_MOMENTS + moment * _ROW + slot] = value
                alpha = (term + 1) * epsilon
                sums = _far_term(
                    buffer, width, alpha, shift, moments[term, cell], fields[term, row]
                )
                total, length = total + sign * sums[0] / (term + 1), length + sign * sums[1]
                sign = -sign
            entry += count
    return total, length
