"""Balancedness and core prioritisation of every variant on the two planted models."""

import argparse
import warnings

import numpy as np
import pandas as pd

import coreperiphery as cp

DAMPINGS = (0.5, 0.85, 0.99)
RANKINGS = {
    **{name: {"variant": name} for name in ("n", "n2", "rn", "degree", "katz", "onion")},
    **{f"pagerank {each}": {"variant": "pagerank", "damping": each} for each in DAMPINGS},
}
# The generator, its option that is the paper's γ, the values of γ, and the paper's steps.
MODELS = {
    "blocks": (cp.generate.multi_core, "imbalance", np.arange(11) / 50, 1),
    "clouds": (cp.generate.concentric_gaussians, "spread", 1 + np.arange(9) / 4, None),
}
MEASURES = ["balancedness", "auroc", "intra"]


def measure(graph: cp.Graph, seed: int, options: dict) -> dict[str, float]:
    """Total balancedness, AUROC, and the intra-community fraction of the top 20%."""
    result = cp.relative_centrality(graph, ties="random", rng=seed, **options)
    return {
        "balancedness": cp.metrics.total_balancedness(result, "group", cores="core"),
        "auroc": cp.metrics.core_prioritization(result, "core"),
        "intra": cp.metrics.intra_community_fraction(result, "group"),
    }


def sweep(model: str, seeds: int) -> pd.DataFrame:
    generate, option, gammas, steps = MODELS[model]
    rankings = {name: options | {"steps": steps} for name, options in RANKINGS.items()}
    rankings["rn, other steps"] = {"steps": None if steps else 1}
    rows = []
    for gamma in gammas:
        for seed in range(seeds):
            graph = generate(**{option: gamma}, rng=seed)
            found = cp.metrics.multi_core_parameters(graph, "group", "core")
            shared = {"γ": gamma, "α": found["alpha"], "β": found["beta"]}
            for name, options in rankings.items():
                rows.append(shared | {"ranking": name} | measure(graph, seed, options))
    return pd.DataFrame(rows)


def hits_on_blocks(seed: int) -> pd.Series:
    """The ARI of the four roles of directed_blocks' HITS against the planted truth (Figure 7)."""
    graph = cp.generate.multi_core(imbalance=0, rng=seed)
    with warnings.catch_warnings(action="ignore", category=cp.CorePeripheryWarning):
        roles = cp.directed_blocks(graph, algorithm="hits", rng=seed).nodes["role"]
    truth = graph.nodes.assign(block=2 * graph.nodes["group"] + graph.nodes["core"])
    return truth.apply(cp.metrics.adjusted_rand_index, found=roles)


def main(arguments: list[str] | None = None) -> None:
    from matplotlib.figure import Figure

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="graphs for each γ")
    parser.add_argument("--figure", help="an image file for the sweeps (Figures 3 and 6)")
    options = parser.parse_args(arguments)
    figure = Figure(figsize=(14, 8), layout="constrained")
    for model, panels in zip(MODELS, figure.subplots(2, 3), strict=True):
        runs = sweep(model, options.seeds)
        for name, ax in zip(MEASURES, panels, strict=True):
            means = runs.pivot_table(name, "γ", "ranking", sort=False)
            print(f"\n{model}: {name}\n{means.round(3).to_string()}")
            means.plot(ax=ax, title=f"{model}: {name}", legend=name == "auroc")
        print(runs.groupby("γ")[["α", "β"]].mean().round(2).T.to_string(), flush=True)
    scores = pd.DataFrame(map(hits_on_blocks, range(options.seeds))).mean()
    print("\nHITS and k-means on the blocks at γ = 0, ARI:", scores.round(3).to_dict())
    if options.figure:
        figure.savefig(options.figure)


if __name__ == "__main__":
    main()
