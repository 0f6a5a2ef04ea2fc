"""Cores and peripheries of two yeast interaction networks, scored against the MIPS complexes.

    python examples/growth_yeast.py DATA [--quick] [--figure FILE]

Tables VIII to X and Figure 9 of Sardana and Bhatnagar (2016), and the ranked complexes.
DATA/yeast holds the networks of Gavin et al. and Krogan et al. (2006) and the MIPS complexes as
released with ClusterONE, and `essentials`, the Saccharomyces Genome Deletion Project's list.
"""

import argparse
from pathlib import Path

import pandas as pd
from scipy.stats import ttest_ind

import coreperiphery as cp

NETWORKS = {"Gavin": "gavin2006_socioaffinities_rescaled.txt", "Krogan": "krogan2006_core.txt"}
PLAIN = {"exclusion": False, "removal": "remove"}  # stands for the paper's runs of ClusterONE
SETTINGS = {
    "stop": {},
    "remove": {"removal": "remove"},
    "plain": PLAIN,
    "plain, dense": PLAIN | {"min_density": 0.3, "overlap": 0.8},
}
CLUSTERONE_SETS = {"Gavin": 196, "Krogan": 522}  # from ClusterONE 1.2 at its defaults
COUNTS = ["clusters", "cores", "core_peripheries", "peripheries", "unassigned"]
PROPERTIES = ["mean_weight", "weight_sd", "structural_density"]
MARKERS = {"RSC": "YIL126W", "SWI/SNF": "YOR290C", "mitochondrial processing": "YLR163C"}


def clusters_of(result: cp.Result) -> pd.DataFrame:
    clusters = result.tables["clusters"]
    return clusters.assign(weight_sd=clusters["weight_variance"] ** 0.5)


def summary(clusters: pd.DataFrame) -> pd.Series:
    sizes = clusters["size"].agg(["max", "mean", "min"]).add_suffix("_size")
    return pd.concat([sizes, clusters[PROPERTIES].mean()])


def scores(results: dict[str, cp.Result], known: list[set]) -> pd.DataFrame:
    rows = {
        (f"protocol {protocol}", name): cp.metrics.complex_scores(result, known, protocol=protocol)
        for protocol in ("A", "B")
        for name, result in results.items()
    }
    return pd.DataFrame(rows).T


def cores_against_top_clusters(result: cp.Result, plain: cp.Result) -> pd.DataFrame:
    """The paper's top clusters are the first ones grown. The most cohesive are a harder test."""
    cores, others = clusters_of(result).query("role == 'core'"), clusters_of(plain)
    rows = {"cores": summary(cores)}
    for name, top in {
        "first grown": others.head(len(cores)),
        "most cohesive": others.nlargest(len(cores), "cohesion"),
    }.items():
        tested = ["mean_weight", "structural_density"]
        p_values = ttest_ind(cores[tested], top[tested], equal_var=False).pvalue
        rows[name] = pd.concat([summary(top), pd.Series(p_values, ["p_weight", "p_density"])])
    return pd.concat(rows, axis=1).T


def by_role(result: cp.Result, essential: set) -> pd.DataFrame:
    properties = {role: summary(each) for role, each in clusters_of(result).groupby("role")}
    shares = cp.metrics.share_by_role(result, essential).rename(columns={"share": "essential"})
    return shares.join(pd.DataFrame(properties).T)


def ranked(results: dict[str, cp.Result], known: list[set], top: int) -> pd.DataFrame:
    result = results["stop"]
    tables = {
        "default": cp.complexes(result),
        f"top={top}": cp.complexes(result, top=top),
        "without inner cores": cp.complexes(result, top=top, inner=0),
        "of plain, dense": cp.complexes(results["plain, dense"], top=top),
    }
    rows = {
        name: cp.metrics.complex_scores(table["members"], known, graph=result.graph, protocol="B")
        for name, table in tables.items()
    }
    return pd.DataFrame(rows).T


def around_rsc(graph: cp.Graph, known: list[set], figure: Path | None) -> pd.DataFrame:
    """The cluster that best matches each complex of Figure 9, and how RSC's relates to it."""
    result = cp.greedy_growth(graph, min_size=1)
    sets, rows = cp.cluster_sets(result), {}
    for name, protein in MARKERS.items():
        members = min((each for each in known if protein in each), key=len)
        overlaps = pd.Series([len(members & each) ** 2 / len(each) for each in sets])
        best = overlaps.idxmax()
        rows[name] = {"cluster": best, "known": len(members), "shared": len(members & sets[best])}
    rsc = rows["RSC"]["cluster"]
    if figure:
        cp.plot.core_with_peripheries(result, rsc).figure.savefig(figure, bbox_inches="tight")
    clusters = result.tables["clusters"][["size", "role", "peripheries", "cores"]]
    relations = result.tables["relations"].query("core == @rsc").set_index("periphery")
    table = pd.DataFrame(rows).T.join(clusters, on="cluster")
    return table.join(relations[["type", "distance", "weight"]], on="cluster")


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.to_string(float_format='{:.3g}'.format)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder that holds yeast/")
    parser.add_argument("--quick", action="store_true", help="Gavin only")
    parser.add_argument("--figure", type=Path, help="an image file for RSC and its peripheries")
    arguments = parser.parse_args()
    folder = arguments.data / "yeast"
    known = cp.read_groups(folder / "mips_3_100.txt")
    essential = set().union(*cp.read_groups(folder / "essentials"))
    for name in ["Gavin"] if arguments.quick else NETWORKS:
        graph = cp.read(folder / NETWORKS[name])
        results = {each: cp.greedy_growth(graph, **options) for each, options in SETTINGS.items()}
        counts = pd.DataFrame({each: result.stats for each, result in results.items()}).T[COUNTS]
        weights = [result.tables["clusters"]["mean_weight"].mean() for result in results.values()]
        show(f"== {name}: {graph}", counts.assign(mean_weight=weights))
        show("Against MIPS (Table VIII):", scores(results, known))
        cores = cores_against_top_clusters(results["stop"], results["plain"])
        show("Cores and as many plain clusters, with Welch's t-test (Table IX):", cores)
        show("By role (Table X):", by_role(results["stop"], essential))
        show("Ranked complexes, protocol B:", ranked(results, known, CLUSTERONE_SETS[name]))
        if name == "Krogan":
            show("RSC as a core (Figure 9):", around_rsc(graph, known, arguments.figure))


if __name__ == "__main__":
    main()
