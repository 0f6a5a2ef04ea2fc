"""What the page says and holds, without a browser."""

import functools
import html
import itertools

import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery.plot import scene, standing
from coreperiphery.plot.arrangement import arrange
from coreperiphery.plot.choice import descriptions
from coreperiphery.report import explorer, questions
from coreperiphery.report.page import render_report
from tests.conftest import ROOT

_SIZES = np.random.default_rng(0).lognormal(size=25)
GRAPHS = {
    "groups": lambda: cp.example("les-miserables"),
    "flows": lambda: np.outer(_SIZES, _SIZES) * np.random.default_rng(1).lognormal(size=(25, 25)),
    "two modes": lambda: cp.generate.two_mode("two_block", members=30, groups=50),
    "design": lambda: cp.generate.directed_blocks(120, p1=0.5, p2=0.1),
    "one core": lambda: cp.generate.two_block(300, mean_degree=20),
}


@functools.cache
def analysis_of(name):
    fraction = 0.3 if name == "two modes" else None
    return cp.analyze(GRAPHS[name](), methods=[], draws=0, starts=2, fraction=fraction)


@pytest.mark.parametrize("name", ["groups", "flows", "two modes"])
def test_every_cut_against_a_count_of_all_pairs(name):
    analysis = analysis_of(name)
    cuts, parts = standing.cuts(analysis), standing.ranked_parts(analysis)
    core, matrix = analysis.nodes["core"].to_numpy(), analysis.graph.adjacency.toarray()
    np.testing.assert_array_equal(cuts.entry <= cuts.chosen, core)
    pairs = np.array(
        [
            (a, b)
            for a, b in itertools.permutations(range(len(core)), 2)
            if parts[a] // 2 == parts[b] // 2
            and core[parts // 2 == parts[a] // 2].any()
            and (parts[a] != parts[b]) == analysis.graph.two_mode
        ]
    )
    for cut, size in enumerate(cuts.sizes):
        assert size == (cuts.entry <= cut).sum()
        for block in range(3):
            weights = matrix[tuple(pairs[(cuts.entry[pairs] > cut).sum(axis=1) == block].T)]
            expected = ((weights != 0).mean(), weights.mean()) if len(weights) else (np.nan,) * 2
            found = cuts.densities[cut, block], cuts.mean_weights[cut, block]
            np.testing.assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("name", ["groups", "flows", "two modes"])
def test_a_rank_lies_in_its_interval(name):
    ranks = standing.ranks(analysis_of(name)).dropna()
    assert ranks["rank"].min() == 1
    assert ranks["rank"].between(ranks["low"], ranks["high"]).all()


@pytest.mark.parametrize("name", GRAPHS)
def test_no_sentence_of_the_verdict_is_lost(name):
    analysis = analysis_of(name)
    said = questions.sentences(analysis)
    shown = " ".join(line.sentence or "" for line in questions.lines(analysis, said))
    assert tuple(said.values()) == analysis.verdict
    assert {key for key in said if said[key] not in shown} <= {"cores", "leaders", "nats"}


def test_the_evidence_leads_with_the_data_that_decided():
    first = [descriptions(analysis_of(name)).iloc[0] for name in ("design", "flows")]
    assert [(row.model, row.evidence) for row in first] == [
        ("directed", "directed edges"),
        ("gradient", "weights"),
    ]


def test_a_large_graph_keeps_its_leaders_and_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(explorer, "_MAX_ROWS", 100)
    monkeypatch.setattr(scene, "_LAID_OUT_UP_TO", 60)
    monkeypatch.setattr(scene, "_SAMPLE", 60)
    monkeypatch.setattr(scene, "_scenes", {})
    analysis = analysis_of("one core")
    shown = explorer.explorer(analysis)
    labels = np.array(shown.data["columns"][0]["values"], dtype=int)
    assert len(labels) == 100
    assert set(analysis.nodes.query("core").index) <= set(labels)
    assert "60 of the 300 nodes" in " ".join(shown.network)
    assert "100 of the 300 nodes" in " ".join(shown.table)
    edges = shown.data["edges"]
    ends = labels[np.repeat(range(len(edges["counts"])), edges["counts"])], labels[edges["targets"]]
    expected = analysis.graph.to_networkx().subgraph(labels)
    assert nx.utils.edges_equal(zip(*ends, strict=True), expected.edges)


def test_a_quick_analysis_has_nodes_in_no_group_and_no_chances():
    analysis = cp.analyze(cp.example("les-miserables"), quick=True)
    loose = int((analysis.nodes["group"] < 0).sum())
    arrangement = arrange(analysis)
    assert (arrangement.names[-1], arrangement.sizes[-1]) == ("in no group", loose)
    page = html.unescape(render_report(analysis))
    assert [text for text in analysis.verdict if text not in page] == []
    assert "nan%" not in page


def test_a_warning_stands_above_the_answer():
    projection = cp.example("southern-women").project()
    page = render_report(cp.analyze(projection, methods=[], draws=0, starts=0))
    assert page.index("This is a projection") < page.index("<h1>")


def test_an_analysis_that_the_first_release_stored_gets_a_page():
    analysis = cp.load(ROOT / "tests" / "storage" / "format_1" / "analysis")
    for page in (render_report(analysis), analysis._repr_html_()):
        assert [text for text in analysis.verdict if text not in html.unescape(page)] == []
        assert "could not be drawn" not in page
