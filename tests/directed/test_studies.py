"""The networks and benchmarks of Elliott et al. (2020)."""

import pandas as pd
import pytest

import coreperiphery as cp
from benchmarks.studies import directed_density, directed_signal, directed_sizes
from examples import directed_roles


@pytest.fixture(scope="module")
def faculty(data):
    return directed_roles.read_faculty(data)


@pytest.fixture(scope="module")
def blogs(data):
    return directed_roles.read_blogs(data)


def sizes(result):
    return result.tables["roles"]["size"].tolist()


def test_the_core_that_receives_faculty_is_canadian(faculty):
    result = cp.directed_blocks(faculty, algorithm="max_like", starts=50)
    assert result.stats["log_likelihood"] == pytest.approx(-8970.67, abs=0.005)
    assert sizes(result) == [18, 18, 43, 127]
    canadian = faculty.nodes["canadian"].groupby(result.nodes["role"], observed=False).sum()
    assert canadian.tolist() == [2, 18, 1, 1]


def test_four_blogs_are_the_core_that_sends(blogs):
    result = cp.directed_blocks(blogs, algorithm="max_like", starts=50)
    assert result.stats["log_likelihood"] >= -79346.5
    assert sizes(result) == [380, 255, 4, 583]


def test_adv_hits_gives_the_papers_shares_of_blogspot(blogs):
    role = cp.directed_blocks(blogs, algorithm="adv_hits", starts=50).nodes["role"]
    shares = directed_roles.blog_traits(blogs)["blogspot"].groupby(role, observed=False).mean()
    assert shares.tolist() == pytest.approx([0.566, 0.180, 0.411, 0.454], abs=0.02)


def test_the_sending_cores_of_the_faculty_nearly_agree(faculty):
    first, second = (
        cp.directed_blocks(faculty, algorithm=each).nodes["role"]
        for each in ("adv_hits", "max_like")
    )
    table = cp.metrics.confusion_table(first, second)
    found = table.loc["C_out"].sum(), table["C_out"].sum(), table.loc["C_out", "C_out"]
    assert found == pytest.approx((45, 43, 42), abs=1)


@pytest.mark.parametrize("algorithm", ["low_rank", "hits"])
def test_names_are_not_inverted_although_that_would_be_likelier(faculty, algorithm):
    assert cp.directed_blocks(faculty, algorithm=algorithm).stats["objective"] > 0.15


def test_the_bow_tie_of_the_blogs(blogs):
    assert sizes(cp.bow_tie(blogs)) == [793, 232, 165, 0, 10, 21, 1]


@pytest.mark.slow
def test_the_example_runs(data, tmp_path, capsys):
    directed_roles.main([str(data), "--quick", "--figures", str(tmp_path)])
    fits = [line.split() for line in capsys.readouterr().out.splitlines()]
    p_values = [row[-3:] for row in fits if row[:1] == ["hill_climb"] and len(row) == 7]
    assert p_values == [["0.05"] * 3] * 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["blogs.png", "faculty.png"]


@pytest.mark.parametrize(
    ("study", "settings"), [(directed_signal, 10), (directed_density, 100), (directed_sizes, 28)]
)
def test_the_benchmarks_run(study, settings, tmp_path, capsys):
    options = ["--nodes", "40", "--graphs", "1", "--algorithms", "hill_climb"]
    figure = ["--figure", str(tmp_path / "contours.png")] if study is directed_density else []
    study.main([*options, *figure, "--csv", str(tmp_path / "runs.csv")])
    runs = pd.read_csv(tmp_path / "runs.csv")
    assert len(runs) == settings
    assert runs["ari"].max() > 0.3
    assert "hill_climb" in capsys.readouterr().out
    assert (tmp_path / "contours.png").exists() == bool(figure)


def test_a_contour_ends_where_the_mean_first_falls_below_its_level():
    cells = pd.MultiIndex.from_product(
        [[0.1, 0.2], [0, 0.5, 0.9], ["b", "a"]], names=["p1", "ratio", "algorithm"]
    )
    means = pd.Series([1, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 0], cells)
    found = directed_density.contour(means, 0.75).fillna(-1)
    assert found.loc[["a", "b"]].to_numpy().tolist() == [[-1, 0.5], [0, 0.9]]
