"""Greedy growth straight from its definition: sets, no bookkeeping, everything recomputed."""

import itertools
import math
import statistics
from fractions import Fraction

import networkx as nx

EQUAL, SLACK = 1e-12, 1e-9


def inner_weights(network, cluster):
    return [
        edge["weight"] for u in cluster for v, edge in network[u].items() if v in cluster and u < v
    ]


def cohesion(network, cluster, penalty):
    inner = math.fsum(inner_weights(network, cluster))
    leaving = math.fsum(
        edge["weight"] for u in cluster for v, edge in network[u].items() if v not in cluster
    )
    return inner / (inner + leaving + penalty * len(cluster)) if inner else 0.0


def mean_weight(network, cluster):
    return statistics.fmean(inner_weights(network, cluster) or [0])


def boundary_classes(network, cluster, offset):
    if not inner_weights(network, cluster):
        return {}
    mean, classes = mean_weight(network, cluster), {}
    for node in nx.node_boundary(network, cluster):
        weights = [edge["weight"] for v, edge in network[node].items() if v in cluster]
        low = sum(weight < mean - offset - SLACK for weight in weights)
        high = sum(weight > mean + offset + SLACK for weight in weights)
        mid = len(weights) - low - high
        classes[node] = "in range" if mid >= low + high else "low" if low >= mid + high else "high"
    return classes


def best_of(network, cluster, nodes, penalty):
    """The earliest node whose move gives the highest cohesion, and that cohesion."""
    values = {node: cohesion(network, cluster ^ {node}, penalty) for node in nodes}
    top = max(values.values(), default=0.0)
    return min((node for node in values if values[node] >= top - EQUAL), default=None), top


def weighted_density(network, cluster):
    return math.fsum(inner_weights(network, cluster)) / max(math.comb(len(cluster), 2), 1)


def grow_one(network, seed, earlier, penalty, removal, min_density):
    cluster = {seed}
    while True:
        excluded = set().union(*(members for members, low in earlier if low & cluster))
        frontier = [
            node
            for node in nx.node_boundary(network, cluster) - excluded
            if len(cluster) < 4 or weighted_density(network, cluster | {node}) > min_density - EQUAL
        ]
        rim = [node for node in cluster if set(network[node]) - cluster and len(cluster) > 1]
        now = cohesion(network, cluster, penalty)
        added, with_added = best_of(network, cluster, frontier, penalty)
        removed, with_removed = best_of(network, cluster, rim, penalty)
        if with_removed > max(now, with_added) + EQUAL:
            if removal == "stop":
                return cluster
            cluster = cluster - {removed}
        elif with_added > now + EQUAL:
            cluster = cluster | {added}
        else:
            return cluster


def merge(clusters, overlap):
    links = nx.empty_graph(len(clusters))
    for (i, a), (j, b) in itertools.combinations(enumerate(clusters), 2):
        if len(a & b) ** 2 / (len(a) * len(b)) >= overlap:
            links.add_edge(i, j)
    groups = sorted(nx.connected_components(links), key=min)
    return [set().union(*(clusters[i] for i in group)) for group in groups]


def distance_and_weight(network, core, periphery):
    crossing = nx.edge_boundary(network, core - periphery, periphery - core, data="weight")
    between = [weight for *_, weight in crossing]
    outer = statistics.fmean(inner_weights(network, periphery) + between)
    gap = abs(mean_weight(network, core) - outer)
    spread = statistics.pstdev(inner_weights(network, core))
    return gap / spread if spread > SLACK else 0.0 if gap < SLACK else math.inf, sum(between)


def relate(network, clusters, penalty, offset):
    """(core, periphery) → (type, distance, weight)."""
    cohesions = [cohesion(network, cluster, penalty) for cluster in clusters]
    means = [mean_weight(network, cluster) for cluster in clusters]
    types = {}
    for i, own in enumerate(clusters):
        classes = boundary_classes(network, own, offset)
        for j, other in enumerate(clusters):
            votes = [classes[node] for node in other if node in classes]
            if not votes or (i, j) in types or (j, i) in types:
                continue
            similar, low, high = map(votes.count, ("in range", "low", "high"))
            if similar >= low and similar >= high:
                if cohesions[i] > cohesions[j] + EQUAL:
                    types[i, j] = 1
            elif low >= high:
                if means[i] > means[j] + EQUAL:
                    types[i, j] = 2
            elif means[j] > means[i] + EQUAL:
                types[j, i] = 2
    return {
        (i, j): (kind, *distance_and_weight(network, clusters[i], clusters[j]))
        for (i, j), kind in types.items()
    }


def greedy_growth(
    network, penalty=2.0, offset=0.2, overlap=0.5, removal="stop", exclusion=True, min_density=0.0
):
    """The clusters of every size and their relations. Nodes must be in sorted order."""
    grown = []
    for seed in sorted(network, key=lambda node: -round(network.degree(node, "weight"), 9)):
        if not any(seed in members for members, _ in grown):
            cluster = grow_one(network, seed, grown, penalty, removal, min_density)
            classes = boundary_classes(network, cluster, offset) if exclusion else {}
            grown.append((cluster, {node for node, kind in classes.items() if kind == "low"}))
    dense = [each for each, _ in grown if weighted_density(network, each) > min_density - EQUAL]
    clusters = merge(dense, overlap)
    return clusters, relate(network, clusters, penalty, offset)


def complex_candidates(network, clusters, inner=Fraction(4, 5), penalty=2):
    """(members, kind, cluster, score) of the distinct clusters and inner cores, in fractions."""

    def weight(node, others):
        edges = network[node].items()
        return sum(Fraction(str(edge.get("weight", 1))) for each, edge in edges if each in others)

    sets = [(members, "cluster", number) for number, members in enumerate(clusters)]
    for number, members in enumerate(clusters):
        strength = {node: weight(node, members) for node in members}
        least = inner * sum(strength.values()) / len(members)
        sets.append(({node for node in members if strength[node] >= least}, "inner", number))
    found = []
    for members, kind, number in sets:
        k = len(members)
        if k >= 3 and all(members != earlier[0] for earlier in found):
            inside = Fraction(sum(weight(node, members) for node in members), 2)
            leaving = sum(weight(node, network) for node in members) - 2 * inside
            score = inside / (inside + leaving + penalty * k) * inside / (k * (k - 1) // 2)
            found.append((members, kind, number, score))
    return found


def without_near_copies(candidates):
    kept = []
    for candidate in sorted(candidates, key=lambda each: -each[3]):
        a = candidate[0]
        if all(5 * len(a & b) ** 2 < 4 * len(a) * len(b) for b, *_ in kept):
            kept.append(candidate)
    return kept
