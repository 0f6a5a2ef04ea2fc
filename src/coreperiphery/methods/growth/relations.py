"""The statistics of the merged clusters, and which of them is a periphery of which."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import checkpoint, kernel, split_rows
from coreperiphery._runtime.prefetch import prefetch
from coreperiphery.graph.views import Csr
from coreperiphery.methods.growth.records import EQUAL, WEIGHT_SLACK

# What a cluster sees of another: boundary nodes by class, and the edges between the unshared parts.
_IN_RANGE, _LOW, _HIGH, _EDGES, _WEIGHT, _OWN, _OTHER = range(7)
_CONTACTS_PER_CALL = 100_000
_NODE = np.dtype(
    [
        ("first", "i4"),  # the range of its clusters in `holders`
        ("stop", "i4"),
        ("inside", "i4"),  # the last surveyed cluster that held it
        ("links", "i4"),  # its edges to that cluster if it is outside, and the weak and strong ones
        ("low", "i4"),
        ("high", "i4"),
    ]
)


class Profile(NamedTuple):
    """One value for each cluster; ``attachment`` has one for each membership."""

    size: np.ndarray
    edges: np.ndarray
    mean: np.ndarray
    variance: np.ndarray
    cohesion: np.ndarray
    attachment: np.ndarray  # the member's weight to the rest of the cluster

    @property
    def structural_density(self) -> np.ndarray:
        return self.edges / np.maximum(self.size * (self.size - 1) / 2, 1)

    @property
    def weighted_density(self) -> np.ndarray:
        return self.structural_density * self.mean


class Relations(NamedTuple):
    """One value for each relation between two clusters."""

    core: np.ndarray
    periphery: np.ndarray
    type: np.ndarray
    distance: np.ndarray
    weight: np.ndarray  # of the edges between the parts that the two do not share


def profile_clusters(csr: Csr, membership: sp.csr_array, penalty: float) -> Profile:
    """Size, inner edges, their mean and variance, and cohesion."""
    rows = Csr.of(membership)
    edges, mean, squares = np.zeros((3, membership.shape[0]))
    attachment, inside = np.zeros(membership.nnz), np.zeros(csr.n_nodes, dtype=bool)
    for start, stop in split_rows(rows.indptr, 50_000):
        _measure(*csr, *rows[:2], start, stop, inside, edges, mean, squares, attachment)
        checkpoint()
    size, inner = rows.degrees(), edges * mean
    total = membership @ csr.strengths() - inner + penalty * size
    cohesion = np.divide(inner, total, out=np.zeros_like(inner), where=inner > 0)
    variance = squares / np.maximum(edges, 1)
    return Profile(size, edges.astype(np.int64), mean, variance, cohesion, attachment)


def find_relations(
    csr: Csr, membership: sp.csr_array, profile: Profile, offset: float
) -> Relations:
    """Let each cluster's boundary nodes vote on its relation to the clusters that hold them."""
    n_clusters, n_nodes = membership.shape
    rows, holders = Csr.of(membership), Csr.of(membership.T)
    contacts = np.zeros((n_clusters + _CONTACTS_PER_CALL, 7))
    nodes = np.zeros(n_nodes, _NODE)
    nodes["first"], nodes["stop"], nodes["inside"] = holders.indptr[:-1], holders.indptr[1:], -1
    boundary = np.zeros(n_nodes + 1, dtype=np.int32)
    row_of, last_held = np.full((2, n_clusters), -1, dtype=np.int32)
    scratch = nodes, boundary, row_of, last_held
    proposals, start = [_propose(contacts[:0], profile)], 0
    while start < n_clusters:
        start, count = _survey(
            *csr, *rows[:2], holders.indices, profile.mean, offset, start, *scratch, contacts
        )
        proposals.append(_propose(contacts[:count], profile))
        checkpoint()
    found = Relations(*map(np.concatenate, zip(*proposals, strict=True)))
    kept = _first_of_each_pair(found.core, found.periphery)
    return Relations(*(column[kept] for column in found))


def _first_of_each_pair(core: np.ndarray, periphery: np.ndarray) -> np.ndarray:
    """Both sides may propose a relation; the earlier one stands. Gives its rows, by core."""
    pair = np.minimum(core, periphery) << 32 | np.maximum(core, periphery)
    order = np.argsort(pair)
    kept = np.minimum.reduceat(order, np.flatnonzero(np.diff(pair[order], prepend=-1)))
    return np.sort(core[kept] << 32 | kept) & (2**32 - 1)  # far quicker than a stable argsort


def _propose(contacts: np.ndarray, profile: Profile) -> Relations:
    """A relation for each contact that passes the test of its vote."""
    own, other = contacts[:, _OWN].astype(np.int64), contacts[:, _OTHER].astype(np.int64)
    in_range, low, high = contacts[:, _IN_RANGE], contacts[:, _LOW], contacts[:, _HIGH]
    similar = (in_range >= low) & (in_range >= high)
    leads = similar | (low >= high)
    core, periphery = np.where(leads, own, other), np.where(leads, other, own)
    margin = np.where(
        similar,
        profile.cohesion[core] - profile.cohesion[periphery],
        profile.mean[core] - profile.mean[periphery],
    )
    passed = np.flatnonzero(margin > EQUAL)
    core, periphery = core[passed], periphery[passed]

    between = contacts[passed, _WEIGHT]
    weight = between + profile.edges[periphery] * profile.mean[periphery]
    edges = contacts[passed, _EDGES] + profile.edges[periphery]
    gap = np.abs(profile.mean[core] - weight / np.maximum(edges, 1))
    spread = np.sqrt(profile.variance[core])
    distance = np.where(gap < WEIGHT_SLACK, 0.0, np.inf)
    np.divide(gap, spread, out=distance, where=spread > WEIGHT_SLACK)
    return Relations(core, periphery, np.where(similar[passed], 1, 2), distance, between)


@kernel
def _measure(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    start: int,
    stop: int,
    inside: np.ndarray,
    edges: np.ndarray,
    mean: np.ndarray,
    squares: np.ndarray,
    attachment: np.ndarray,
) -> None:
    """Welford's running mean and squared deviations, which are exact for equal weights."""
    for cluster in range(start, stop):
        for position in range(starts[cluster], starts[cluster + 1]):
            inside[members[position]] = True
        for position in range(starts[cluster], starts[cluster + 1]):
            node = members[position]
            _look_ahead(indptr, indices, weights, members, position)
            for edge in range(indptr[node], indptr[node + 1]):
                if inside[indices[edge]]:
                    attachment[position] += weights[edge]
                    if indices[edge] < node:
                        deviation = weights[edge] - mean[cluster]
                        edges[cluster] += 1
                        mean[cluster] += deviation / edges[cluster]
                        squares[cluster] += deviation * (weights[edge] - mean[cluster])
        for position in range(starts[cluster], starts[cluster + 1]):
            inside[members[position]] = False


@kernel
def _look_ahead(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, members: np.ndarray, position: int
) -> None:
    """Ask for the rows of members that come a cluster or two later."""
    if position + 64 < len(members):
        prefetch(indptr, members[position + 64])
        node = members[position + 40]
        for edge in range(indptr[node], indptr[node + 1], 8):
            prefetch(indices, edge)
            prefetch(weights, edge)


@kernel
def _survey(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    holders: np.ndarray,
    mean: np.ndarray,
    offset: float,
    cluster: int,
    nodes: np.ndarray,
    boundary: np.ndarray,
    row_of: np.ndarray,
    last_held: np.ndarray,
    contacts: np.ndarray,
) -> tuple[int, int]:
    """Fill a row of ``contacts`` for each cluster and each other one that holds a neighbour of it.

    Starts at ``cluster``; gives the cluster to go on with, and the number of rows.
    """
    count = work = 0
    while cluster < len(mean) and count < _CONTACTS_PER_CALL and work < 50 * _CONTACTS_PER_CALL:
        n_boundary, first_row = 0, count
        stop = starts[cluster + 1] if mean[cluster] > 0 else starts[cluster]
        for position in range(starts[cluster], stop):
            node = members[position]
            nodes[node].inside = cluster
            for edge in range(indptr[node], indptr[node + 1]):
                prefetch(nodes, indices[edge])
                work += 1
        for position in range(starts[cluster], stop):
            node = members[position]
            for edge in range(indptr[node], indptr[node + 1]):
                outer = nodes[indices[edge]]
                if outer.inside != cluster:
                    prefetch(holders, outer.first)
                    boundary[n_boundary] = indices[edge]  # stays only if it is new
                    n_boundary += outer.links == 0
                    outer.links += 1
                    outer.low += weights[edge] < mean[cluster] - offset - WEIGHT_SLACK
                    outer.high += weights[edge] > mean[cluster] + offset + WEIGHT_SLACK
        for place in range(n_boundary):
            outer = nodes[boundary[place]]
            vote = _LOW if 2 * outer.low >= outer.links else _HIGH
            if 2 * (outer.low + outer.high) <= outer.links:
                vote = _IN_RANGE
            outer.links = outer.low = outer.high = 0
            for entry in range(outer.first, outer.stop):
                other = holders[entry]
                if row_of[other] < 0:
                    row_of[other] = count
                    for column in range(_OWN):
                        contacts[count, column] = 0
                    contacts[count, _OWN], contacts[count, _OTHER] = cluster, other
                    count += 1
                contacts[row_of[other], vote] += 1
        for position in range(starts[cluster], stop):
            node = members[position]
            _look_ahead(indptr, indices, weights, members, position)
            for entry in range(nodes[node].first, nodes[node].stop):
                last_held[holders[entry]] = node
            for edge in range(indptr[node], indptr[node + 1]):
                outer = nodes[indices[edge]]
                for entry in range(outer.first, outer.stop if outer.inside != cluster else 0):
                    work += 1
                    if last_held[holders[entry]] != node:  # the edge joins the unshared parts
                        contacts[row_of[holders[entry]], _EDGES] += 1
                        contacts[row_of[holders[entry]], _WEIGHT] += weights[edge]
        for row in range(first_row, count):
            row_of[int(contacts[row, _OTHER])] = -1
        cluster += 1
    return cluster, count
