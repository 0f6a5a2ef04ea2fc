"""The figures of Gamble et al. (2016) on DBLP, and each kind of set on three kinds of graph."""

import argparse

import pandas as pd

import coreperiphery as cp
from benchmarks.harness import DATA

SNAP = DATA / "snap"


def mean_f1(result: cp.Result, truth: object, kind: str = "candidate") -> str:
    sets = cp.candidate_sets(result, kind=kind)
    f1 = cp.metrics.best_match(sets, truth).loc["mean", "f1"]
    return f"{kind}: {len(sets):,} sets, mean F1 {f1:.4f}"


def draw_memberships(result: cp.Result, venues: list, path: str) -> None:
    """How many communities the nodes of each part are in (Figure 3)."""
    from matplotlib.figure import Figure

    counts = pd.Series(venues).explode().value_counts().reindex(result.nodes.index, fill_value=0)
    parts = result.nodes["core"].map({True: "core", False: "periphery"})
    table = cp.metrics.confusion_table(counts, parts).rename_axis(columns=None)
    ax = Figure(layout="constrained").subplots()
    table.plot(ax=ax, style=".", logy=True, xlabel="Communities of a node", ylabel="Nodes")
    ax.figure.savefig(path)


def dblp(orders: int, figure: str | None) -> None:
    result = cp.dominance(SNAP / "com-dblp.ungraph.txt.gz", orders=orders)
    print(result)
    print("Two hops:", cp.dominance(result.graph, hops=2).stats)
    print(cp.metrics.shortest_path_share(result).round(3).to_dict())
    sets = cp.candidate_sets(result)
    for name in ("all", "top5000"):
        venues = cp.read_groups(SNAP / f"com-dblp.{name}.cmty.txt.gz")
        if name == "all":
            print(cp.metrics.describe_parts(result, venues).round(4).T.to_string())
            if figure:
                draw_memberships(result, venues, figure)
        print(f"Against {name}, {sets}:\n{cp.metrics.best_match(sets, venues).round(4)}")
        print(f"Wholly inside one of them: {cp.metrics.share_contained(sets, venues):.2%}")
        print(mean_f1(result, venues, "extended"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=100, help="collapses in random order")
    parser.add_argument("--figure", help="an image file for the memberships of core and periphery")
    dblp(**vars(parser.parse_args()))
    relation = cp.read(SNAP / "dblp-csr.hyperedges.txt.gz", format="groups", missing=["None"])
    print("DBLP-CSR:", cp.dominance(relation).stats)

    email = cp.dominance(cp.read(SNAP / "email-Eu-core.txt.gz", directed=False))
    labels = SNAP / "email-Eu-core-department-labels.txt.gz"
    departments = pd.read_csv(labels, sep=" ", comment="#", header=None, index_col=0)[1]
    for kind in ("candidate", "ego"):
        print(f"email-Eu-core, {mean_f1(email, departments, kind)}")

    for probability in (0.9, 0.6, 0.3):
        graph = cp.generate.affiliation(3000, groups=300, probability=probability)
        result, truth = cp.dominance(graph), graph.nodes
        in_core = result.nodes["core"].groupby(truth["memberships"].clip(upper=2)).mean()
        print(
            f"Affiliation model, p = {probability}: in the core are {in_core[1]:.2f} of the nodes "
            f"with one community and {in_core[2]:.2f} of those with more; "
            + mean_f1(result, truth["communities"].str.split())
        )


if __name__ == "__main__":
    main()
