"""Random graphs whose answer is known. Most are not drawn from a model that ``analyze`` fits."""

import dataclasses
import zlib
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

import coreperiphery as cp

N = 1000


class Family(NamedTuple):
    """``expected`` holds fields of the answer."""

    name: str
    draw: Callable[[np.random.Generator], object]
    expected: dict


def seed(rng):
    return int(rng.integers(2**31))


def from_chances(chances, rng):
    upper = np.triu(rng.random(chances.shape) < chances, 1)
    return (upper | upper.T).astype(float)


def with_degree(odds, degree, rng):
    """Chances in proportion to ``odds``, up to 1."""
    odds = odds * (1 - np.eye(len(odds)))
    scale = degree * len(odds) / odds.sum()
    for _ in range(10):
        scale *= degree * len(odds) / np.minimum(scale * odds, 1).sum()
    return from_chances(scale * odds, rng)


def blocks(sizes, table):
    labels = np.repeat(np.arange(len(sizes)), sizes)
    return np.asarray(table, dtype=float)[np.ix_(labels, labels)]


def lognormal(sigma):
    return lambda rng: rng.lognormal(0, sigma, N)


def power_law(exponent):
    return lambda rng: rng.permutation(((np.arange(N) + 0.5) / N) ** (-1 / (exponent - 1)))


def group_factor(groups, between):
    """With equal groups, a share ``between`` of the edges runs between them."""
    return blocks(
        [N // groups] * groups, np.where(np.eye(groups), 1 - between, between / (groups - 1))
    )


def fitness(sizes, degree, groups=1, between=0.0, club=False):
    """Chung-Lu graphs. A club makes pairs in the top tenth, of one group, four times as likely."""

    def draw(rng):
        w = sizes(rng)
        factor = group_factor(groups, between) if groups > 1 else np.ones((N, N))
        top = w > np.quantile(w, 0.9)
        boost = 1 + 3 * club * np.outer(top, top) * (factor == factor[0, 0])
        return with_degree(np.outer(w, w) * factor * boost, degree, rng)

    return draw


def lfr(between, smallest, largest):
    """After Lancichinetti, Fortunato and Radicchi (2008), with ends of edges matched at random."""

    def from_law(values, power, count, rng):
        return rng.choice(values, count, p=values**-power / (values**-power).sum())

    def draw(rng):
        degrees = np.sort(from_law(np.arange(10, 51), 2.0, N, rng))[::-1]
        inside = np.rint(degrees * (1 - between)).astype(int)
        sizes = from_law(np.arange(smallest, largest + 1), 1.0, N, rng)
        sizes = sizes[: np.searchsorted(np.cumsum(sizes), N) + 1]
        room, groups = sizes.copy(), np.empty(N, dtype=int)
        for node in range(N):
            fits = room * (sizes > inside[node]) if (room * (sizes > inside[node])).any() else room
            groups[node] = rng.choice(len(sizes), p=fits / fits.sum())
            room[groups[node]] -= 1
        network = nx.Graph()
        for ends in [degrees - inside, *(inside * (groups == g) for g in range(len(sizes)))]:
            stubs = rng.permutation(np.repeat(np.arange(N), ends)).tolist()
            network.add_edges_from(zip(stubs[::2], stubs[1::2], strict=False))
        return network

    return draw


def cliques_with_noise(rng):
    network = nx.disjoint_union_all(map(nx.complete_graph, rng.integers(5, 26, 60)))
    network.add_edges_from(rng.integers(len(network), size=(500, 2)).tolist())
    return network


def random_cliques(rng):
    teams = (rng.choice(N, size, replace=False).tolist() for size in rng.integers(3, 9, 300))
    return nx.compose_all(map(nx.complete_graph, teams))


def geometric(rng):
    points = rng.random((N, 2))
    return (cdist(points, points) < np.sqrt(10 / N / np.pi)) - np.eye(N)


def nearest(rng):
    points = rng.random((N, 2))
    return nx.Graph(dict(enumerate(KDTree(points).query(points, 9)[1][:, 1:].tolist())))


def hyperbolic(rng):
    w, angles = power_law(2.3)(rng), rng.random(N)
    apart = 0.5 - abs(0.5 - abs(angles[:, None] - angles))
    return from_chances(1 / (1 + (N * apart * np.pi * w.mean() / 10 / np.outer(w, w)) ** 2), rng)


def serving(rng):
    table = np.full((6, 6), 0.001) + 0.039 * np.eye(6)
    table[0], table[:, 0], table[0, 0] = 0.05, 0.05, 0.4
    return from_chances(blocks([80, *[184] * 5], table), rng)


def core(densities, degree):
    cc, cp, pp = densities
    return lambda rng: with_degree(blocks([150, 850], [[cc, cp], [cp, pp]]), degree, rng)


def cores(rng):
    inside = blocks([50, 200] * 4, np.kron(np.eye(4), [[20, 6], [6, 1]]))
    return with_degree(
        np.where(inside > 0, inside, inside.sum() / 9 / (inside == 0).sum()), 16, rng
    )


def planted(sizes, table):
    return lambda rng: from_chances(blocks(sizes, table), rng)


NOTHING = {"cores": "none", "communities": 0, "local": False, "unlinked_hubs": False}
GROUPS = {"cores": "none", "local": False}
LOCAL = {"cores": "none", "local": True}
GRADUAL = {"cores": "one", "boundary": "gradual", "beyond_degrees": False}
SHARP = {"cores": "one", "boundary": "sharp"}
_LAYERS = np.array([0.6, 0.12, 0.025, 0.005])[np.maximum.outer(range(4), range(4))]

EDGE_FAMILIES = (
    Family("random, 5,000 edges", lambda r: nx.gnm_random_graph(N, 5000, seed(r)), NOTHING),
    Family("random, 900 edges", lambda r: nx.gnm_random_graph(N, 900, seed(r)), NOTHING),
    Family("6-regular", lambda r: nx.random_regular_graph(6, N, seed(r)), NOTHING),
    Family(
        "hubs that avoid each other",
        planted([50, 950], [[0, 0.1], [0.1, 0.002]]),
        NOTHING | {"unlinked_hubs": True},
    ),
    Family("5 groups", fitness(lambda r: np.ones(N), 12, 5, 0.2), GROUPS | {"communities": 5}),
    Family(
        "5 groups, mild hubs", fitness(lognormal(0.35), 16, 5, 0.2), GROUPS | {"communities": 5}
    ),
    Family("LFR, mixing 0.2", lfr(0.2, 20, 100), GROUPS),
    Family("LFR, mixing 0.5", lfr(0.5, 10, 50), GROUPS),
    Family("cliques with random edges", cliques_with_noise, GROUPS),
    Family(
        "ring of cliques",
        lambda r: nx.ring_of_cliques(*r.integers((15, 6), (40, 15)).tolist()),
        GROUPS,
    ),
    Family(
        "a dense and a sparse group", planted([200, 800], [[0.2, 0.002], [0.002, 0.008]]), GROUPS
    ),
    Family("random cliques", random_cliques, {"cores": "none"}),
    Family("grid", lambda r: nx.grid_2d_graph(*r.integers(25, 40, 2).tolist()), LOCAL),
    Family("points in a square", geometric, LOCAL),
    Family("8 nearest neighbours", nearest, LOCAL),
    Family("Watts-Strogatz, 0.01", lambda r: nx.watts_strogatz_graph(N, 10, 0.01, seed(r)), LOCAL),
    Family("Watts-Strogatz, 0.1", lambda r: nx.watts_strogatz_graph(N, 10, 0.1, seed(r)), LOCAL),
    Family("uniform tree", lambda r: nx.random_labeled_tree(N, seed=seed(r)), LOCAL),
    Family("power-law degrees", fitness(power_law(2.5), 10), GRADUAL),
    Family("log-normal degrees", fitness(lognormal(0.8), 12), GRADUAL),
    Family("Barabási-Albert", lambda r: nx.barabasi_albert_graph(N, 4, seed(r)), GRADUAL),
    Family("hyperbolic", hyperbolic, GRADUAL),
    Family("power law over 5 loose groups", fitness(power_law(2.3), 20, 5, 0.45), GRADUAL),
    Family(
        "a club", fitness(lognormal(0.6), 12, club=True), {"cores": "one", "beyond_degrees": True}
    ),
    Family("a sharp core", core((20, 5, 1), 12), SHARP),
    Family("four layers", planted([50, 150, 300, 500], _LAYERS), SHARP),
    Family("a weak core", core((4, 2, 1), 10), {"cores": "one"}),
    Family("a core that serves 5 groups", serving, {"cores": "one"}),
    Family("4 sharp cores", cores, {"cores": "several", "boundary": "sharp"}),
    Family(
        "4 clubs",
        fitness(lognormal(0.6), 14, 4, 0.1, club=True),
        {"cores": "several", "beyond_degrees": True},
    ),
    Family(
        "power law in 4 groups", fitness(power_law(2.3), 14, 4, 0.1), GRADUAL | {"cores": "several"}
    ),
)


def uneven(inside, between):
    """Two-mode tables with log-normal activities, in three modules."""

    def draw(rng):
        odds = np.outer(*(rng.lognormal(0, 1, n) for n in (90, 150)))
        odds *= np.kron(np.where(np.eye(3), inside, between), np.ones((30, 50)))
        return (rng.random(odds.shape) < odds / (1 + odds)).astype(float)

    return draw


def table(structure, **options):
    return lambda rng: cp.generate.two_mode(structure, rng=rng, **options)


# These expect a value of `structure`.
TWO_MODE_FAMILIES = (
    Family("random", table("random"), {"structure": "random"}),
    Family("random, sparse", table("random", densities=[0.025]), {"structure": "random"}),
    Family("teams", table("teams"), {"structure": "random"}),
    Family("a core", table("two_block"), {"structure": "two_block", "boundary": "sharp"}),
    Family("a core of rows", table("one_sided"), {"structure": "two_block"}),
    Family("layers", table("layered"), {"structure": "layered", "boundary": "sharp"}),
    Family("modules", table("communities"), {"structure": "communities"}),
    Family("modules with cores", table("pairs"), {"structure": "pairs"}),
    Family("degrees only", uneven(0.12, 0.12), {"cores": "one", "boundary": "gradual"}),
    Family("uneven modules", uneven(0.4, 0.02), {"structure": "pairs"}),
)


def analysis_of(family, number, **options):
    """The analysis of a family's graph of this number. The draws have no say in the answer."""
    rng = np.random.default_rng([number, zlib.crc32(family.name.encode())])
    return cp.analyze(family.draw(rng), draws=0, **options)


def mismatches(family, analysis):
    found = dataclasses.asdict(analysis.answer) | {"structure": analysis.structure}
    return {name: found[name] for name, value in family.expected.items() if found[name] != value}
