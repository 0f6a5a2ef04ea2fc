import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import coreperiphery as cp
from benchmarks.studies.attributes import false_findings
from coreperiphery.inference import attributes
from coreperiphery.inference.p_values import holm

KARATE = cp.lip(nx.karate_club_graph())
CORE = KARATE.nodes["core"]


def described(result, *arguments, **options):
    return cp.describe_core(result, *arguments, **options).set_index("attribute")


def with_core(graph, core):
    return cp.Result("lip", graph, {"core": core, "coreness": core * 1.0})


def test_effects_and_intervals_against_scipy():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"size": rng.integers(9, size=34) + 3.0 * CORE})
    table["kind"] = rng.choice(list("abc"), 34)
    table.loc[[5, 6], "size"] = np.nan
    found, size = described(KARATE, table), table["size"].dropna()
    test = stats.mannwhitneyu(size[CORE], size[~CORE])
    assert found.loc["size", "nodes"] == 32
    assert found.loc["size", "effect"] == pytest.approx(
        test.statistic / CORE.sum() / (32 - CORE.sum())
    )
    shares = pd.crosstab(table["kind"], CORE, normalize="columns")
    assert found.loc["kind", "effect"] == pytest.approx(
        (shares[True] - shares[False]).abs().sum() / 2
    )
    for level in found.loc["kind", "levels"]:
        inside = CORE[table["kind"] == level["level"]]
        interval = stats.binomtest(int(inside.sum()), len(inside)).proportion_ci(method="wilson")
        assert (level["low"], level["high"]) == pytest.approx(interval)


@pytest.mark.parametrize("kind", ["numeric", "categorical"])
def test_both_tests_against_a_list_of_all_cases(kind, monkeypatch):
    communities, core = np.arange(16) % 6, np.isin(np.arange(16), [0, 1, 3, 8])
    values = pd.Series([1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3], name="x")
    monkeypatch.setattr(attributes, "leiden", lambda csr, rng: communities)
    result = with_core(cp.as_graph(nx.cycle_graph(16)), core)
    codes = ["x"] * (kind == "categorical")
    found = described(result, values, categorical=codes, draws=9_999).loc["x"]
    columns = (pd.get_dummies(values) if codes else values.rank().to_frame()).to_numpy(float)
    columns = columns - columns.mean(axis=0)

    def statistic(y):
        return ((y @ columns) ** 2 / (columns**2).sum(axis=0)).sum(axis=-1)

    y = core - core.mean()
    shuffles = np.array([np.isin(range(16), each) for each in itertools.combinations(range(16), 4)])
    flips = np.array(list(itertools.product((-1, 1), repeat=6)))[:, communities] * y
    assert found["kind"] == kind
    for name, cases in (("p_value", shuffles), ("p_value_communities", flips)):
        assert found[name] == pytest.approx(
            (statistic(cases) > statistic(y) - 1e-9).mean(), abs=0.015
        )


def test_holm():
    np.testing.assert_allclose(holm(np.array([0.04, 0.01, 0.03, 0.6])), [0.09, 0.04, 0.09, 0.6])


def test_which_attributes_are_taken_and_how():
    network = nx.karate_club_graph()
    network.add_node(34, club="Officer")
    for node, values in network.nodes.items():
        values |= {"same": 1, "row": node + 1, "user_id": node * 7 % 37, "layout_x": node**2}
        values |= {"name": f"n{node}", "point": [node, 0], "two": node % 2, "rare": min(node, 3)}
        values |= {
            "typed": str(node % 9) if node else ".",
            "day": pd.Timestamp(2020, 1, node % 9 + 1),
        }
    found = described(cp.lip(network), categorical="rare")
    kinds = dict.fromkeys(("club", "two", "rare"), "categorical")
    assert found["kind"].to_dict() == kinds | {"typed": "numeric", "day": "numeric"}
    assert found["nodes"].tolist() == [34, 34, 34, 33, 34]
    levels = {level["level"]: level["nodes"] for level in found.loc["rare", "levels"]}
    assert levels == {"3": 31, "(rare values)": 3}


def test_each_mode_is_compared_with_itself():
    graph = cp.example("southern-women")
    modes = graph.nodes["mode"]
    result = cp.dual_projection(graph)
    found = cp.describe_core(result, (100 * modes + result.nodes["coreness"]).rename("x"))
    assert found[["mode", "nodes", "effect"]].to_numpy().tolist() == [[0, 18, 1], [1, 14, 1]]


def test_words_follow_the_tests():
    degrees = dict(nx.karate_club_graph().degree)
    assert cp.describe_core(KARATE, degrees)["finding"][0].startswith("Higher values go with")
    assert "too few" in cp.describe_core(KARATE, degrees, draws=9)["finding"][0]


def test_an_analysis_stores_the_table(tmp_path):
    analysis = cp.analyze(nx.karate_club_graph(), methods=[], draws=0, starts=0)
    cp.save(analysis, tmp_path)
    pd.testing.assert_frame_equal(
        cp.load(tmp_path).tables["attributes"], cp.describe_core(analysis)
    )


def test_what_cannot_be_described():
    for arguments, options, cause in [
        ([KARATE.graph], {}, "not a Graph"),
        ([KARATE, "age"], {}, "no column 'age'"),
        ([KARATE, {"nobody": 1}], {}, "no value for 34 nodes"),
        ([KARATE], {"categorical": ["age"]}, "categorical names 'age'"),
        ([KARATE], {"draws": 0}, "draws"),
        ([with_core(KARATE.graph, np.zeros(34, bool))], {}, "no core"),
    ]:
        with pytest.raises(cp.InputError, match=cause):
            cp.describe_core(*arguments, **options)
    with pytest.warns(cp.CorePeripheryWarning, match="nothing to compare"):
        assert cp.describe_core(KARATE, dict.fromkeys(range(34), 1)).empty


@pytest.mark.slow
def test_effects_on_real_networks(data):
    def core_of(file, **options):
        return cp.block_model(cp.read(data / file, **options))

    vertices = data / "faculty" / "ComputerScience_vertexlist.txt"
    faculty = described(core_of("faculty/ComputerScience_edgelist.txt", nodes=vertices))
    assert faculty.loc[["pi", "Region"], "effect"].tolist() == pytest.approx(
        [0.0954, 0.1701], abs=1e-4
    )
    assert faculty.loc["pi", "p_value"] == 0.0005
    assert faculty.loc["Region", "p_value"] > 0.05

    airports = core_of("openflights/edges.csv", nodes=data / "openflights" / "nodes.csv")
    found = described(airports).loc[["country", "lat"]]
    assert (found["p_value"] < 0.05).all()
    assert found["finding"].str.contains("A few regions").all()


@pytest.mark.slow
def test_unrelated_attributes_are_flagged_at_about_the_level(data):
    rates = false_findings(cp.block_model(cp.read(data / "openflights" / "edges.csv")), 200, 99)
    assert 0.02 < rates["noise"]["p_value"] < 0.09
    assert 0.02 < rates["random levels"]["p_value"] < 0.09
    assert rates["smoothed noise"]["p_value_communities"] < 0.1 < rates["smoothed noise"]["p_value"]
