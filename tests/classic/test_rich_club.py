import bct
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import coreperiphery as cp
from coreperiphery._runtime import spawn
from coreperiphery.inference.null_graphs import null_graph
from tests.classic import plain


def curve_of(graph, draws=0, **options):
    return cp.rich_club(graph, draws=draws, **options).tables["curve"]


@pytest.mark.filterwarnings("ignore::RuntimeWarning:bct")
@pytest.mark.parametrize("seed", range(8))
def test_coefficients_against_networkx_and_bctpy(seed):
    edges = plain.random_matrix(25, 0.05 + 0.1 * seed, seed, "real")
    arcs = plain.random_arcs(25, 0.05 + 0.1 * seed, seed, "real")
    expected = nx.rich_club_coefficient(nx.Graph(edges), normalized=False)
    assert curve_of(edges).set_index("k")["coefficient"].to_dict() == pytest.approx(expected)
    for matrix, binary, weighted in (
        (edges, bct.rich_club_bu, bct.rich_club_wu),
        (arcs, bct.rich_club_bd, bct.rich_club_wd),
    ):
        curve = curve_of(matrix, direction="keep")[1:]  # the binary arrays begin at k = 1
        coefficients, sizes, _ = binary((matrix > 0) * 1.0)
        np.testing.assert_allclose(curve["coefficient"], coefficients[: len(curve)])
        np.testing.assert_array_equal(curve["nodes"], sizes[: len(curve)])
        ours = curve_of(matrix, direction="keep", weighted=True).query("nodes < 25")
        np.testing.assert_allclose(ours["coefficient"], weighted(matrix)[ours["k"]])


@pytest.mark.parametrize("unit", [1, 0.1, 1e200, 1e-200])
def test_the_rich_core_against_its_definition(unit):
    for seed in range(6):
        matrix = plain.random_arcs(30, 0.15, seed, "whole")
        both = matrix + matrix.T
        strengths = both.sum(axis=1)
        upward = (both * (strengths > strengths[:, None])).sum(axis=1)
        nodes = cp.rich_club(matrix * unit, direction="keep", weighted=True, draws=0).nodes
        np.testing.assert_allclose(nodes[["coreness", "upward"]] / unit, np.c_[strengths, upward])
        threshold = strengths[upward == upward.max()].min()
        np.testing.assert_array_equal(nodes["core"], strengths >= threshold)


@pytest.mark.parametrize("make", [plain.random_matrix, plain.random_arcs])
@pytest.mark.parametrize("weights", [None, "real"])
def test_the_null_is_that_of_significance(make, weights):
    graph, options = (
        cp.as_graph(make(20, 0.15, 2, weights)),
        {"direction": "keep", "weighted": True},
    )
    drawn = [null_graph(graph, "degrees", generator) for generator in spawn(7, 12)]
    null = np.ma.masked_invalid([curve_of(each, **options)["coefficient"] for each in drawn])
    curve = curve_of(graph, 12, rng=7, **options)
    observed = curve["coefficient"].to_numpy()
    np.testing.assert_allclose(curve["null_mean"], null.mean(axis=0).filled(np.nan))
    np.testing.assert_allclose(curve["normalized"], (observed / null.mean(axis=0)).filled(np.nan))
    reached = (null.filled(-1) >= observed - 1e-12).sum(axis=0)
    np.testing.assert_allclose(curve["p_value"], (1 + reached) / 13 + 0 * observed)


@pytest.mark.parametrize("network", [nx.star_graph(6), nx.cycle_graph(7)])
def test_warns_where_all_are_core(network):
    with pytest.warns(cp.CorePeripheryWarning, match="every node"):
        result = cp.rich_club(nx.disjoint_union(network, nx.empty_graph(2)))
    assert result.nodes["core"].tolist() == [True] * 7 + [False] * 2


def test_the_plot_marks_a_club_that_degrees_do_not_explain():
    result = cp.rich_club(nx.les_miserables_graph())
    line, _, marks = cp.plot.overview(result, ax=Figure().add_subplot()).lines
    np.testing.assert_array_equal(line.get_ydata(), result.tables["curve"]["normalized"])
    assert 11 in marks.get_xdata()
    assert 0 not in marks.get_xdata()
    bare = cp.rich_club(result.graph, draws=0)
    (line,) = cp.plot.rich_club(bare, ax=Figure().add_subplot()).lines
    np.testing.assert_array_equal(line.get_ydata(), bare.tables["curve"]["coefficient"])
    with pytest.raises(cp.InputError, match="result of rich_club"):
        cp.plot.rich_club(cp.lip(result.graph))
