import io

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import coreperiphery as cp
from coreperiphery.plot import _relative


@pytest.fixture(scope="module")
def result():
    return cp.relative_centrality(cp.generate.concentric_gaussians(400))


@pytest.fixture
def ax():
    return Figure().subplots()


def legend_of(ax):
    ax.figure.savefig(io.BytesIO())
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_curves_pass_through_the_measures_of_the_core(result, ax):
    metrics, truth, core = cp.metrics, result.graph.nodes, result.nodes["core"]
    clusters = cp.core_clusters(result, extend=False)[core]
    expected = {
        "intra_community_fraction": metrics.intra_community_fraction(result, "group"),
        "preservation_ratio": metrics.preservation_ratio(result, "group"),
        "balancedness": metrics.balancedness(result, "group", cores="core"),
        "concentration": metrics.concentration(result),
        "core_share": truth["core"][core].mean(),
        "purity": metrics.purity(truth["group"], clusters),
        "nmi": metrics.normalized_mutual_information(truth["group"], clusters),
    }
    assert cp.plot.selection_curves(result, "group", measure=[*expected], cores="core", ax=ax) is ax
    at_a_fifth = [np.interp(0.2, *line.get_data()) for line in ax.lines]
    np.testing.assert_allclose(at_a_fifth, list(expected.values()))


def test_curves_name_the_results(result, ax):
    other = cp.relative_centrality(result.graph, variant="pagerank")
    cp.plot.selection_curves([result, other], "group", ax=ax)
    assert legend_of(ax)[:2] == ["RN-Rank", "PageRank"]
    ax.clear()
    cp.plot.selection_curves({"$x^$": result}, "group", measure="balancedness", ax=ax)
    assert legend_of(ax) == [r"\$x^\$"]


@pytest.mark.parametrize(
    ("options", "names"),
    [
        (
            [{"variant": "pagerank", "damping": each} for each in (0.5, None, 0.99)] + [{}],
            [*(f"PageRank, damping={each}" for each in (0.5, 0.85, 0.99)), "RN-Rank"],
        ),
        ([{"steps": 1}, {}], ["RN-Rank, steps=1", "RN-Rank, steps=6"]),
        ([{"centrality": np.ones(400)}, {}], ["RN-Rank, centrality=given", "RN-Rank, steps=6"]),
        ([{}, {}], ["RN-Rank (1)", "RN-Rank (2)"]),
    ],
)
def test_curves_never_share_a_name(result, ax, options, names):
    results = [cp.relative_centrality(result.graph, **each) for each in options]
    cp.plot.selection_curves(results, "group", measure="balancedness", ax=ax)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == names


def test_the_embedding_needs_only_a_result(result, ax):
    periphery, core = cp.plot.embedding(result, ax=ax).collections
    nodes = result.graph.nodes.assign(score=result.nodes["coreness"])[result.nodes["core"]]
    drawn = np.column_stack([core.get_offsets(), core.get_array()])
    assert sorted(drawn.tolist()) == sorted(
        nodes[["layout_x", "layout_y", "score"]].values.tolist()
    )
    assert len(periphery.get_offsets()) == 320
    assert periphery.norm is core.norm


def test_the_embedding_keeps_its_legend_short(result, ax):
    cp.plot.embedding(result, color=[f"$x^{index % 30}" for index in range(400)], ax=ax)
    assert len(legend_of(ax)) == 21
    assert legend_of(ax)[-1] == "10 others"


def test_a_large_embedding_says_that_it_is_a_sample(result, ax, monkeypatch):
    monkeypatch.setattr(_relative, "_MAX_DRAWN", 100)
    cp.plot.embedding(result, np.ones((400, 3)), color="group", ax=ax)
    assert sum(len(marks.get_offsets()) for marks in ax.collections) == 100
    assert "100 of 400" in ax.get_xlabel()


def test_refuses_what_it_cannot_draw(result, ax):
    with pytest.raises(cp.InputError, match="Give coords"):
        cp.plot.embedding(cp.relative_centrality(nx.cycle_graph(9)), ax=ax)
    with pytest.raises(cp.InputError, match="two numbers"):
        cp.plot.embedding(result, "layout_x", ax=ax)
    with pytest.raises(cp.InputError, match="not a Graph"):
        cp.plot.selection_curves(result.graph, "group", ax=ax)
    with pytest.raises(cp.InputError, match="needs the true cores"):
        cp.plot.selection_curves(result, "group", measure="core_share", ax=ax)
