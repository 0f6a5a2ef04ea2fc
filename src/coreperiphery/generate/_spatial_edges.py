"""Exact samples of the spatial model's edges.

A Poisson count with mean ln(1 + z) is positive with probability z/(1 + z), and ln(1 + z) ≤ z. So
between two cells of a tree we propose pairs at a rate that bounds z, and thin the proposals.
"""

from __future__ import annotations

import math

import numpy as np
from scipy.special import expit

from coreperiphery._runtime import checkpoint, jit, spawn, thread_map
from coreperiphery.errors import InputError
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.forest import CHILD, RADIUS, START, STOP, build_forest
from coreperiphery.geometry.kernels import Kernel, row_blocks

_LEAF_SIZE = 8
_LOG_MAX_PROPOSALS = math.log(3.0)  # expected between two cells; with more, one of them is split
_EDGES_PER_NODE = 64  # a first guess
_MAX_EDGES = 250_000_000

Edges = tuple[np.ndarray, np.ndarray]


def sample_edges(
    theta: np.ndarray, epsilon: float, kernel: Kernel | None, seed: int, threads: int | None
) -> list[Edges]:
    """The two ends of each edge, in batches. An edge may be listed more than once."""
    if len(theta) < 2:
        return []
    if kernel is None:
        return _by_tree(theta, 0.0, Distance(np.zeros((len(theta), 3)), False, 1.0), seed, threads)
    if isinstance(kernel, Distance) and kernel.fits_tree:
        return _by_tree(theta, epsilon, kernel, seed, threads)
    return _by_coins(theta, epsilon, kernel, seed, threads)


def _by_coins(
    theta: np.ndarray, epsilon: float, kernel: Kernel, seed: int, threads: int | None
) -> list[Edges]:
    blocks = row_blocks(len(theta), len(theta))
    generators = spawn(seed, len(blocks))

    def flip(index: int) -> Edges:
        rows = blocks[index]
        columns = np.arange(rows[0], len(theta))
        p = expit(theta[rows, None] + theta[columns] - epsilon * kernel.log_block(rows, columns))
        first, second = np.nonzero(np.triu(generators[index].random(p.shape) < p, 1))
        return rows[first], columns[second]

    return thread_map(flip, range(len(blocks)), threads)


def _by_tree(
    theta: np.ndarray, epsilon: float, distance: Distance, seed: int, threads: int | None
) -> list[Edges]:
    forest = build_forest(distance.points, _LEAF_SIZE, threads)
    order, points, spans, balls, roots = forest
    scores, node_shares = np.empty(len(theta)), np.empty(len(theta))
    log_masses, cell_shares = np.empty(len(spans)), np.empty(len(spans))
    law = float(epsilon), distance.sphere, distance.floor
    seeds = np.random.SeedSequence(seed).spawn(len(forest.parts))
    sizes: list[int] = []

    def weigh(part: int) -> None:
        nodes = forest.nodes(part)
        scores[nodes] = theta[order[nodes]] - epsilon * math.log(distance.unit) / 2
        _weigh(scores, spans, *forest.cells(part), log_masses, cell_shares, node_shares)

    def draw(part: int) -> Edges:
        room = _EDGES_PER_NODE * len(order[forest.nodes(part)])
        while sum(sizes) + room <= _MAX_EDGES:
            checkpoint()
            ends, rng = np.empty((2, room), dtype=np.int32), np.random.default_rng(seeds[part])
            count = _draw(
                points, scores, spans, balls, roots, part, log_masses, cell_shares, node_shares,
                law, rng, forest.stack(), ends,
            )  # fmt: skip
            if count < room:
                sizes.append(count)
                return order.take(ends[0, :count]), order.take(ends[1, :count])
            room *= 4
        raise InputError(
            "The sample would have hundreds of millions of edges, too many to hold. "
            "Lower the scores, or check that they suit the unit of the coordinates."
        )

    thread_map(weigh, forest.parts, threads)
    return thread_map(draw, forest.parts, threads)


@jit
def _weigh(
    theta: np.ndarray,
    spans: np.ndarray,
    root: int,
    end: int,
    log_masses: np.ndarray,
    cell_shares: np.ndarray,
    node_shares: np.ndarray,
) -> None:
    """ln Σ exp(θ) of each cell, its first child's share, and the running shares within a leaf."""
    for cell in range(end - 1, root - 1, -1):
        child, start, stop = spans[cell, CHILD], spans[cell, START], spans[cell, STOP]
        if child:
            top = max(log_masses[child], log_masses[child + 1])
            first = math.exp(log_masses[child] - top)
            mass = first + math.exp(log_masses[child + 1] - top)
            cell_shares[cell] = first / mass
        else:
            top, mass = -math.inf, 0.0
            for node in range(start, stop):
                top = max(top, theta[node])
            for node in range(start, stop):
                mass += math.exp(theta[node] - top)
                node_shares[node] = mass
            for node in range(start, stop):
                node_shares[node] /= mass
        log_masses[cell] = top + math.log(mass)


@jit(no_cpython_wrapper=True)
def _log_length(chord: float, sphere: bool, floor: float) -> float:
    chord = max(chord, floor)
    return math.log(2 * math.asin(min(chord / 2, 1.0)) if sphere else chord)


@jit(forceinline=True, no_cpython_wrapper=True)
def _chord(places: np.ndarray, a: int, b: int) -> float:
    x, y, z = places[a, 0] - places[b, 0], places[a, 1] - places[b, 1], places[a, 2] - places[b, 2]
    return math.sqrt(x * x + y * y + z * z)


@jit(forceinline=True, no_cpython_wrapper=True)
def _pick(
    spans: np.ndarray,
    cell_shares: np.ndarray,
    node_shares: np.ndarray,
    cell: int,
    rng: np.random.Generator,
) -> int:
    """A node of the cell, in proportion to exp(θ)."""
    while spans[cell, CHILD]:
        cell = spans[cell, CHILD] + (rng.random() >= cell_shares[cell])
    node, uniform = spans[cell, START], rng.random()
    while uniform >= node_shares[node]:
        node += 1
    return node


@jit
def _draw(
    points: np.ndarray,
    theta: np.ndarray,
    spans: np.ndarray,
    balls: np.ndarray,
    roots: np.ndarray,
    part: int,
    log_masses: np.ndarray,
    cell_shares: np.ndarray,
    node_shares: np.ndarray,
    law: tuple[float, bool, float],
    rng: np.random.Generator,
    stack: np.ndarray,
    ends: np.ndarray,
) -> int:
    """Draw the edges within a part and to all later parts. It stops when ``ends`` is full."""
    epsilon, sphere, floor = law
    count, room = 0, ends.shape[1]
    wait = -math.log(1 - rng.random())  # one Poisson process runs on through all pairs of cells
    for other in range(part, len(roots) - 1):
        stack[0, 0], stack[0, 1], depth = roots[part], roots[other], 1
        while depth:
            depth -= 1
            a, b = stack[depth, 0], stack[depth, 1]
            child_a, child_b = spans[a, CHILD], spans[b, CHILD]
            apart, radii = _chord(balls, a, b), balls[a, RADIUS] + balls[b, RADIUS]
            bound = _log_length(apart - radii if epsilon > 0 else apart + radii, sphere, floor)
            log_rate = log_masses[a] + log_masses[b] - epsilon * bound
            if a != b and log_rate <= _LOG_MAX_PROPOSALS:
                wait -= math.exp(log_rate)
                while wait < 0:
                    wait -= math.log(1 - rng.random())
                    u = _pick(spans, cell_shares, node_shares, a, rng)
                    v = _pick(spans, cell_shares, node_shares, b, rng)
                    log = _log_length(_chord(points, u, v), sphere, floor)
                    uniform = rng.random() * math.exp(epsilon * (log - bound))
                    if uniform < 1:
                        z = math.exp(theta[u] + theta[v] - epsilon * log)
                        if uniform < 1 - z / 2 or uniform * z < math.log1p(z):
                            ends[0, count], ends[1, count] = u, v
                            count += 1
                            if count == room:
                                return count
            elif not (child_a or child_b):
                for u in range(spans[a, START], spans[a, STOP]):
                    for v in range(u + 1 if a == b else spans[b, START], spans[b, STOP]):
                        log = _log_length(_chord(points, u, v), sphere, floor)
                        against = math.exp(epsilon * log - theta[u] - theta[v])
                        ends[0, count], ends[1, count] = u, v
                        count += rng.random() * (1 + against) < 1
                        if count == room:
                            return count
            elif a == b:
                for step in range(3):
                    stack[depth + step, 0] = child_a + (step == 1)
                    stack[depth + step, 1] = child_a + (step < 2)
                depth += 3
            else:
                wider = balls[a, RADIUS] - balls[b, RADIUS] if epsilon else 0.0
                heavier = log_masses[a] > log_masses[b]
                split_a = child_b == 0 or (child_a > 0 and (wider > 0 if wider else heavier))
                for step in range(2):
                    stack[depth + step, 0] = child_a + step if split_a else a
                    stack[depth + step, 1] = b if split_a else child_b + step
                depth += 2
    return count
