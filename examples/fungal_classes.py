"""Do spatial core scores tell species and growing conditions of fungal networks apart?

After Jia and Benson (2019): describe each network by its size and the maximum, mean and standard
deviation of its scores or a centrality, and classify those by logistic regression.

    python examples/fungal_classes.py DATA_FOLDER [--quick] [--figure FILE]

DATA_FOLDER/fungal holds all_nodes.csv.gz (network, id, x, y) and all_edges.csv.gz (network,
source, target). The networks are from Lee, Fricker and Porter (2017). The full run needs igraph.
"""

import argparse
import warnings
from pathlib import Path

import pandas as pd
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import RepeatedStratifiedKFold, StratifiedKFold, cross_val_score
from sklearn.multiclass import OneVsRestClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler, add_dummy_feature

import coreperiphery as cp

PAPER = {
    "score": 0.435,
    "degree": 0.380,
    "betweenness": 0.237,
    "closeness": 0.190,
    "eigenvector": 0.202,
    "pagerank": 0.186,
    "both": 0.656,  # scores and degrees
}
SUMMARIES = ["max", "mean", "std"]
FOLDS = 5


def chosen_networks(nodes: pd.DataFrame, quick: bool) -> pd.Series:
    """The class of each network that has no coincident nodes and is not alone in its class."""
    coincident = nodes.duplicated(["network", "x", "y"]).groupby(nodes["network"]).any()
    names = coincident.index[~coincident].to_series()
    classes = names.str.rsplit("_", n=2).str[0]  # the last two fields are age and replicate
    classes = classes[classes.duplicated(keep=False)]
    if quick:
        largest = classes[classes.isin(classes.value_counts().index[:4])]
        return largest.groupby(largest).head(FOLDS)
    return classes


def centralities(graph: cp.Graph) -> pd.DataFrame:
    """The paper's other four, scaled as NetworkX scales them. NetworkX would take far longer."""
    import igraph

    n, network = graph.n_nodes, igraph.Graph.from_networkx(graph.to_networkx())
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # if disconnected
        leading = pd.Series(network.eigenvector_centrality())
    parts = network.connected_components()
    reach = (pd.Series(parts.sizes())[parts.membership].to_numpy() - 1) / (n - 1)
    columns = {
        "betweenness": pd.Series(network.betweenness()) * 2 / ((n - 1) * (n - 2)),
        "closeness": pd.Series(network.closeness()).fillna(0) * reach,
        "eigenvector": leading / (leading @ leading) ** 0.5,
        "pagerank": network.pagerank(),
    }
    return pd.DataFrame(columns)


def describe(nodes: pd.DataFrame, edges: pd.DataFrame, quick: bool) -> dict[str, float]:
    graph = cp.as_graph(edges[["source", "target"]], nodes=nodes.set_index("id")[["x", "y"]])
    result = cp.spatial(graph)
    degrees = pd.Series(graph.adjacency.sum(axis=1))
    scores = result.nodes["coreness"][degrees.to_numpy() > 0]
    values = {"score": scores, "degree": degrees, **({} if quick else centralities(graph))}
    return {
        "size": graph.n_nodes,
        "epsilon": result.stats["epsilon"],
        "converged": result.stats["converged"],
        **{f"{name}_{how}": each.agg(how) for name, each in values.items() for how in SUMMARIES},
    }


def draw(networks: pd.DataFrame, classes: pd.Series, path: Path) -> None:
    """The largest score of each network against its mean score (Figure 10)."""
    from matplotlib.figure import Figure

    ax = Figure(figsize=(9, 5.5), layout="constrained").subplots()
    for number, (name, each) in enumerate(networks.groupby(classes.to_numpy())):
        style = {"marker": "o^"[number // 10 % 2], "s": 18, "label": f"{name} ({len(each)})"}
        ax.scatter(each["score_mean"], each["score_max"], **style)
    ax.set(xlabel="Mean core score", ylabel="Largest core score")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.figure.savefig(path)


def main(data: Path, quick: bool = False, figure: Path | None = None) -> pd.DataFrame:
    nodes = pd.read_csv(data / "fungal" / "all_nodes.csv.gz")
    edges = pd.read_csv(data / "fungal" / "all_edges.csv.gz").groupby("network")
    classes, places = chosen_networks(nodes, quick), nodes.groupby("network")
    networks = pd.DataFrame(
        [describe(places.get_group(name), edges.get_group(name), quick) for name in classes.index]
    )
    print(
        f"{len(networks)} networks in {classes.nunique()} classes, of which the largest holds "
        f"{classes.value_counts(normalize=True).max():.1%}. {networks['converged'].sum()} fits "
        f"converged, with exponents from {networks['epsilon'].min():.1f} to "
        f"{networks['epsilon'].max():.1f}."
    )
    if figure:
        draw(networks, classes, figure)
    # The intercept is a penalised constant feature, as was scikit-learn's default in 2019.
    binary = LogisticRegression(solver="newton-cholesky", fit_intercept=False)
    classifiers = {
        "raw, one against the rest": (
            make_pipeline(FunctionTransformer(add_dummy_feature), OneVsRestClassifier(binary)),
            StratifiedKFold(FOLDS),
        ),
        "standardised, multinomial": (
            make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000)),
            RepeatedStratifiedKFold(n_splits=FOLDS, n_repeats=1 if quick else 10, random_state=0),
        ),
    }
    rows = {}
    for name in ("score", "degree", "both") if quick else PAPER:
        pattern = "score|degree" if name == "both" else name
        features = networks.filter(regex=f"^(size|{pattern})")
        rows[name] = {"paper": PAPER[name]} | {
            label: cross_val_score(model, features, classes.to_numpy(str), cv=folds).mean()
            for label, (model, folds) in classifiers.items()
        }
    table = pd.DataFrame(rows).T
    print("\nAccuracy" + (" (the paper's is on all 260 networks):" if quick else ":"))
    print(table.to_string(float_format="{:.1%}".format))
    return table


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds fungal/")
    parser.add_argument("--quick", action="store_true", help="20 networks of four classes")
    parser.add_argument("--figure", type=Path, help="an image file for the scores by class")
    main(**vars(parser.parse_args()))
