"""The spatial model on the networks of Jia and Benson (2019), and on planted graphs."""

import functools
import itertools
import warnings

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist
from scipy.special import expit

import coreperiphery as cp
from benchmarks.harness import DATA, seconds

PAPER = {
    ("celegans", "euclidean"): -6.3e3,
    ("london_underground", "rank"): -6.0e2,
    ("fungal", "euclidean"): -6.4e3,
    ("openflights", "great_circle"): -4.7e4,
}


def read(name: str) -> cp.Graph:
    return cp.read(DATA / name / "edges.csv", nodes=DATA / name / "nodes.csv")


def fits() -> None:
    print("| Network | Kernel | ε (s.e.) | Log-likelihood | Paper | Tree: ε error | θ error, rms |")
    print("|---|---|---|---|---|---|---|")
    for (name, kernel), published in PAPER.items():
        exact = cp.spatial(read(name), kernel=kernel, solver="exact")
        stats, errors = exact.stats, " | "
        if kernel != "rank":
            tree = cp.spatial(exact.graph, kernel=kernel, solver="tree")
            linked = exact.nodes["expected_degree"] > 0
            gaps = tree.nodes["coreness"][linked] - exact.nodes["coreness"][linked]
            errors = f"{abs(tree.stats['epsilon'] - stats['epsilon']):.4f} | "
            errors += f"{np.sqrt(np.mean(gaps**2)):.4f}"
        print(
            f"| {name} | {kernel} | {stats['epsilon']:.6f} ({stats['epsilon_standard_error']:.3f}) "
            f"| {stats['log_likelihood']:,.2f} | {published:,.0f} | {errors} |"
        )


def tree_settings(name: str) -> None:
    """The error of the tree and the time of a fit, over its two options (Figure 5)."""
    exact = cp.spatial(read(name), solver="exact")
    linked = exact.nodes["expected_degree"] > 0
    base = seconds(functools.partial(cp.spatial, exact.graph, solver="tree"))
    print(f"\n{name}: rms error of θ / time of a fit over the default's; rows are separation")
    cells = {}
    for separation, odds in itertools.product((1.2, 2.0, 3.0), (0.02, 0.2, 0.5)):
        options = {"solver": "tree", "separation": separation, "far_odds": odds}
        fit = functools.partial(cp.spatial, exact.graph, **options)
        gaps = fit().nodes["coreness"][linked] - exact.nodes["coreness"][linked]
        time = seconds(fit, repeats=2, warm=False) / base
        cells[separation, f"far_odds={odds}"] = f"{np.sqrt(np.mean(gaps**2)):.1e} / {time:.1f}"
    print(pd.Series(cells).unstack().to_string())


def calibration(draws: int = 2000) -> None:
    result = cp.spatial(read("celegans"))
    theta, points = result.nodes["coreness"].to_numpy(), result.graph.nodes[["x", "y"]]
    first, second = np.triu_indices(len(theta), 1)
    p = expit(theta[first] + theta[second] - result.stats["epsilon"] * np.log(pdist(points)))
    samples = [cp.generate.spatial(result, rng=seed) for seed in range(draws)]
    counts = sum(sample.adjacency.toarray()[first, second] for sample in samples)
    z, sizes = (counts - draws * p) / np.sqrt(draws * p * (1 - p)), [s.n_edges for s in samples]
    print(
        f"\n{draws:,} samples of celegans: z-scores of the pairs have mean {z.mean():.3f} and s.d. "
        f"{z.std():.3f}; {np.mean(sizes):,.1f} edges with s.d. {np.std(sizes):.1f}, against "
        f"{p.sum():,.1f} and {np.sqrt((p * (1 - p)).sum()):.1f} in theory."
    )
    degrees = np.mean([sample.adjacency.sum(axis=1) for sample in samples[:3]], axis=0)
    correlation = np.corrcoef(degrees, result.graph.adjacency.sum(axis=1))[0, 1]
    print(f"Mean degrees of three samples against the observed: correlation {correlation:.3f}.")


def recovery() -> None:
    print("\n| Nodes | Planted ε | Fitted ε (s.e.) | Self-check, rms |\n|---|---|---|---|")
    for n_nodes, epsilon in ((10_000, 2), (100_000, 2), (10_000, 4), (10_000, 8)):
        stats = cp.spatial(cp.generate.spatial_two_block(n_nodes, epsilon=epsilon)).stats
        fitted = f"{stats['epsilon']:.3f} ({stats['epsilon_standard_error']:.3f})"
        print(f"| {n_nodes:,} | {epsilon} | {fitted} | {stats['degree_error_rms']:.2%} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    fits()
    tree_settings("celegans")
    tree_settings("openflights")
    calibration()
    recovery()
