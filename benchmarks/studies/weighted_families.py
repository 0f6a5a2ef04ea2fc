"""Random weighted graphs whose answer is known. A weight is exp(mean + noise) unless stated."""

import functools

import numpy as np
from scipy.spatial.distance import cdist

import coreperiphery as cp
from benchmarks.studies.families import Family, blocks, from_chances

N = 80


def graph(means, rng, *, law=None, density=1.0, directed=False):
    values = law(means, rng) if law else np.exp(means + rng.normal(size=means.shape))
    values = values * (rng.random(means.shape) < density) * (1 - np.eye(len(means)))
    values = values if directed else np.triu(values) + np.triu(values).T
    return cp.as_graph(values, signed=True)


def of(means, **options):
    return lambda rng: graph(means(rng) if callable(means) else means, rng, **options)


def core(cc, cp, pp, n=N):
    return blocks([n // 5, n - n // 5], [[cc, cp], [cp, pp]])


def modules(inside, between, n=N):
    return blocks([n // 4] * 4, np.where(np.eye(4), inside, between))


def gravity(sizes, n=N, plus=0.0):
    def means(rng):
        drawn = sizes(rng, n)
        return np.add.outer(drawn, drawn) + plus

    return means


def normal(deviation):
    return lambda rng, n: rng.normal(0, deviation, n)


def additive(means, rng):
    return means + rng.normal(size=means.shape)


def top_share(means, rng):
    values = np.exp(additive(means, rng))
    return values * (values > np.quantile(values, 0.7))


def two_sizes(correlation):
    def means(rng):
        sent, other = rng.normal(size=(2, N))
        return np.add.outer(sent, correlation * sent + np.sqrt(1 - correlation**2) * other)

    return means


def by_distance(rng):
    points = rng.random((N, 2))
    return gravity(normal(1))(rng) - np.log(cdist(points, points) + np.eye(N))


def series(covariance, length):
    def draw(rng):
        matrix = covariance(rng) if callable(covariance) else covariance
        matrix = np.where(np.eye(len(matrix)), 1, matrix)
        data = rng.multivariate_normal(np.zeros(len(matrix)), matrix, length)
        return cp.as_graph(np.corrcoef(data.T).round(10), signed=True)

    return draw


def outer(loadings):
    return np.outer(loadings, loadings)


SHARP = {"cores": "one", "boundary": "sharp"}
SMOOTH = {"cores": "one", "boundary": "gradual"}
GROUPS = {"cores": "none", "communities": 4}
_LAYERS = blocks([15, 25, 40], np.array([3, 1.5, 0])[np.maximum.outer(range(3), range(3))])
_PAIRS = blocks([8, 22] * 3, np.kron(np.eye(3), [[3.5, 2.2], [2.2, 0.8]]))

WEIGHTED_FAMILIES = (
    Family("core", of(core(2, 1, 0)), SHARP),
    Family("core, loosely attached", of(core(2, 0.2, 0)), SHARP),
    Family("core, huge steps", of(core(12, 6, 0)), SHARP),
    Family("core, directed", of(core(2, 1, 0), directed=True), SHARP),
    Family(
        "core, two values", of(core(2, 1, 0), law=lambda m, r: 1 + (additive(m, r) > 1.3)), SHARP
    ),
    Family("core, signed", of(core(1.5, 0.5, -0.5), law=additive), SHARP),
    Family(
        "core, Cauchy noise",
        of(core(3, 1.5, 0), law=lambda m, r: m + r.standard_cauchy(m.shape)),
        SHARP,
    ),
    Family("core, Poisson", of(core(3, 1.2, 0.5), law=lambda m, r: r.poisson(m)), SHARP),
    Family("core, sparse", of(core(3, 1.5, 0, 150), density=0.15), SHARP),
    Family(
        "core, sparse arcs",
        of(core(2, 1, 0, 150), density=core(0.4, 0.12, 0.04, 150), directed=True),
        SHARP,
    ),
    Family("core with sizes", of(gravity(normal(0.3), plus=core(4, 2, 0))), SHARP),
    Family("layers", of(_LAYERS), SHARP),
    Family("groups", of(modules(1, -0.5)), GROUPS),
    Family(
        "groups, signed and sparse", of(modules(1, -0.5, 152), law=additive, density=0.2), GROUPS
    ),
    Family("groups, sizes of 0.1", of(gravity(normal(0.1), plus=modules(1.5, 0))), GROUPS),
    Family("groups, sizes of 1", of(gravity(normal(1), plus=modules(1.5, 0))), SMOOTH),
    Family("three cores", of(_PAIRS), {"cores": "several", "boundary": "sharp"}),
    Family("gravity", of(gravity(normal(1))), SMOOTH | {"communities": 0}),
    Family("gravity, a few large", of(gravity(lambda r, n: r.exponential(size=n))), SMOOTH),
    Family("gravity, a few small", of(gravity(lambda r, n: -r.exponential(size=n))), SMOOTH),
    Family("gravity, uniform", of(gravity(lambda r, n: r.uniform(-1.7, 1.7, n))), SMOOTH),
    Family("gravity, faint", of(gravity(normal(0.2))), {"cores": "one", "communities": 0}),
    Family(
        "gravity, quiet",
        of(gravity(lambda r, n: r.exponential(size=n)), law=lambda m, r: np.exp(r.normal(m, 0.1))),
        SMOOTH | {"communities": 0},
    ),
    Family("gravity, sparse", of(gravity(normal(1), 150), density=0.1), SMOOTH),
    Family("gravity, top 30%", of(gravity(normal(1)), law=top_share), SMOOTH),
    Family(
        "gravity, Poisson", of(gravity(normal(0.8)), law=lambda m, r: r.poisson(np.exp(m))), SMOOTH
    ),
    Family("gravity, signed", of(gravity(normal(1)), law=additive), SMOOTH),
    Family("gravity, in and out apart", of(two_sizes(0.3), directed=True), SMOOTH),
    Family("gravity, in and out opposed", of(two_sizes(-1), directed=True), {"cores": "one"}),
    Family(
        "gravity with regions",
        of(gravity(normal(1), plus=modules(1, 0))),
        SMOOTH | {"communities": 4},
    ),
    Family("gravity with distance", of(by_distance), SMOOTH),
    Family("series, a core", series(outer(np.repeat([0.8, 0.3], [12, 48])), 250), SHARP),
    Family("series, graded", series(lambda r: outer(r.uniform(0.2, 0.85, 60)), 250), SMOOTH),
    Family(
        "series, modules",
        series(blocks([20] * 3, 0.4 * np.eye(3) - 0.05), 250),
        GROUPS | {"communities": 3},
    ),
)

_LAWS = {
    "log-normal": lambda m, r: r.lognormal(0, 3, m.shape),
    "Pareto": lambda m, r: r.pareto(0.5, m.shape),
    "uniform": lambda m, r: r.random(m.shape),
    "Cauchy": lambda m, r: r.standard_cauchy(m.shape),
    "small counts": lambda m, r: 1 + r.poisson(0.3, m.shape),
    "rare giants": lambda m, r: np.where(r.random(m.shape) < 0.02, 1e6, 1),
    "signs": lambda m, r: r.choice([-1, 1], m.shape),
}
NOTHING = {"cores": "none", "communities": 0}


def returned(rng):
    both = rng.normal(size=(N, N))
    return np.sqrt(0.95 / 0.1) * (both + both.T)


def on_edges(chances, rng):
    return graph(np.zeros(chances.shape), rng, density=from_chances(chances, rng))


_HUBS = outer((np.arange(150) + 1.0) ** -0.6) * 4

WEIGHTED_NULLS = (
    *(
        Family(
            f"{name}, {'complete' if density == 1 else 'sparse'}{', directed' * directed}",
            of(np.zeros((n, n)), law=law, density=density, directed=directed),
            NOTHING,
        )
        for name, law in _LAWS.items()
        for n, density in ((N, 1), (150, 0.08))
        for directed in (False, True)
    ),
    Family("returned weights", of(returned, directed=True), NOTHING),
    Family("12 nodes", of(np.zeros((12, 12))), NOTHING),
    Family("noise on hubs", functools.partial(on_edges, _HUBS), {"evidence": "edges"}),
    Family(
        "noise on a core",
        functools.partial(on_edges, core(0.5, 0.15, 0.03, 150)),
        {"evidence": "edges"},
    ),
    Family("long independent series", series(np.zeros((60, 60)), 500), NOTHING),
    Family("short independent series", series(np.zeros((60, 60)), 15), NOTHING),
    Family("equally correlated series", series(np.full((60, 60), 0.3), 250), NOTHING),
)
