"""The faculty-hiring and political-blog studies of Elliott et al. (2020), with their tests.

    python examples/directed_roles.py DATA [--quick] [--draws N] [--figures FOLDER]

DATA holds faculty/ComputerScience_edgelist.txt and ComputerScience_vertexlist.txt (Clauset,
Arbesman and Larremore 2015), and polblogs/polblogs.gml (Adamic and Glance 2005).
"""

import argparse
import itertools
import warnings
from pathlib import Path

import pandas as pd

import coreperiphery as cp

ALGORITHMS = ("gibbs", "max_like", "hill_climb", "adv_hits", "adv_hits_group", "hits", "low_rank")
NULLS = ("erdos_renyi", "configuration", "degrees")


def read_faculty(data: Path) -> cp.Graph:
    """An arc from where a professor of computer science took a PhD to where they work."""
    hires = pd.read_csv(data / "faculty" / "ComputerScience_edgelist.txt", sep="\t")
    places = pd.read_csv(data / "faculty" / "ComputerScience_vertexlist.txt", sep="\t", index_col=0)
    places = places.rename(columns=str.strip)
    ranks = places[["pi", "USN2010", "NRC95"]].apply(pd.to_numeric, errors="coerce")
    nodes = ranks.rename(columns={"pi": "rank"})
    nodes["canadian"] = places["Region"].str.strip() == "Canada"
    arcs = hires.iloc[:, :2].set_axis(["source", "target"], axis=1).drop_duplicates()
    return cp.as_graph(arcs, directed=True, nodes=nodes)


def read_blogs(data: Path) -> cp.Graph:
    """An arc from a blog to each blog that it links to, in the largest component."""
    return cp.read(data / "polblogs" / "polblogs.gml").largest_component()


def blog_traits(graph: cp.Graph) -> pd.DataFrame:
    nodes = graph.nodes
    addresses = nodes["label"] if "label" in nodes else nodes.index.to_series()
    return pd.DataFrame(
        {"blogspot": addresses.str.contains("blogspot"), "conservative": nodes["value"] == 1}
    )


def summary(result: cp.Result, draws: int) -> dict[str, float]:
    """The fit, and the p-value of p1 − p2 under each null."""
    row = {name: result.stats[name] for name in ("log_likelihood", "p1", "p2")}
    for null in NULLS:
        row[null] = cp.significance(result, null=null, draws=draws).p_value
    return row


def agreement(results: dict[str, cp.Result]) -> pd.DataFrame:
    """The adjusted Rand index between each two partitions."""
    roles = {name: result.nodes["role"] for name, result in results.items()}
    # The paper also compares on only the three main sets of the bow-tie.
    roles["bow_tie_main"] = roles["bow_tie"][roles["bow_tie"].isin(["core", "in", "out"])]
    score = cp.metrics.adjusted_rand_index
    return pd.DataFrame({a: {b: score(roles[a], roles[b]) for b in roles} for a in roles})


def stability(graph: cp.Graph, algorithm: str, runs: int) -> dict[str, float]:
    """The adjusted Rand index between runs of one algorithm with other seeds."""
    fits = [cp.directed_blocks(graph, algorithm=algorithm, rng=seed) for seed in range(runs)]
    pairs = itertools.combinations((fit.nodes["role"] for fit in fits), 2)
    scores = pd.Series(itertools.starmap(cp.metrics.adjusted_rand_index, pairs))
    return {"mean": scores.mean(), "lowest": scores.min()}


def save_figure(results: dict[str, cp.Result], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 10), layout="constrained")
    diagram, densities, matrix, overlap = figure.subplots(2, 2).flat
    cp.plot.role_diagram(results["max_like"], ax=diagram)
    cp.plot.block_densities(results["max_like"], ax=densities)
    cp.plot.adjacency(results["max_like"], ax=matrix)
    cp.plot.agreement(results, ax=overlap)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path)


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(3).to_string()}")


def study(name: str, graph: cp.Graph, traits: pd.DataFrame, options: argparse.Namespace) -> None:
    print(f"\n== {name}: {graph.n_nodes:,} nodes, {graph.n_edges:,} arcs")
    results = {each: cp.directed_blocks(graph, algorithm=each) for each in ALGORITHMS}
    for algorithm in ("max_like", "adv_hits"):
        by_role = traits.groupby(results[algorithm].nodes["role"], observed=False)
        parts = cp.metrics.describe_parts(results[algorithm], by="role")
        degrees = parts[["nodes", "mean_in_degree", "mean_out_degree"]].drop("whole")
        show(f"Means by role, {algorithm}:", degrees.join(by_role.mean()))
    for title, other in {
        "the undirected core": cp.block_model(graph).nodes["core"],
        "max_like": results["max_like"].nodes["role"],
    }.items():
        table = cp.metrics.confusion_table(results["adv_hits"].nodes["role"], other)
        show(f"The roles of adv_hits (rows) against {title}:", table)

    tested, draws = (("hill_climb",), 19) if options.quick else (ALGORITHMS, options.draws)
    rows = {algorithm: summary(results[algorithm], draws) for algorithm in tested}
    show(f"Fits, and p-values from {draws} draws of each null:", pd.DataFrame(rows).T)

    runs = 2 if options.quick else 11
    rows = {algorithm: stability(graph, algorithm, runs) for algorithm in tested}
    show(f"Agreement between {runs} runs (ARI):", pd.DataFrame(rows).T)

    results["bow_tie"] = cp.bow_tie(graph)
    show("Agreement (ARI):", agreement(results))
    if options.figures:
        save_figure(results, options.figures / f"{name}.png")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder of reference networks")
    parser.add_argument("--quick", action="store_true", help="test one algorithm, with 19 draws")
    parser.add_argument("--draws", type=int, default=250, help="null graphs for each test")
    parser.add_argument("--figures", type=Path, help="a folder for one figure of each network")
    options = parser.parse_args(arguments)
    # The paper's configuration null loses repeated arcs; its p-value stands beside the exact one.
    warnings.filterwarnings("ignore", "The null graphs have", cp.CorePeripheryWarning)
    faculty, blogs = read_faculty(options.data), read_blogs(options.data)
    study("faculty", faculty, faculty.nodes, options)
    study("blogs", blogs, blog_traits(blogs), options)


if __name__ == "__main__":
    main()
