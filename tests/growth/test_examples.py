import runpy
import sys

import pytest

import coreperiphery as cp
from examples import growth_yeast
from tests.conftest import ROOT


def rows_printed(script, arguments, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [script, *arguments, "--quick"])
    runpy.run_path(str(ROOT / "examples" / script), run_name="__main__")
    return [line.split() for line in capsys.readouterr().out.splitlines()]


def test_exclusion_gives_denser_and_more_uniform_clusters(monkeypatch, capsys):
    rows = {
        " ".join(row[:2]): row[2:]
        for row in rows_printed("growth_offset.py", [], monkeypatch, capsys)
    }
    _, variance, density, _ = map(float, rows["offset 0.2"])
    _, plain_variance, plain_density, _ = map(float, rows["no exclusion"])
    assert variance < plain_variance
    assert density > plain_density


def test_yeast(data, monkeypatch, capsys):
    rows = rows_printed("growth_yeast.py", [str(data)], monkeypatch, capsys)
    assert ["stop", "245", "27", "149", "52", "0", "0.385"] in rows


@pytest.mark.parametrize(
    ("name", "published"),
    [("Gavin", [56, 22, 8, 0.40, 0.12, 0.57]), ("Krogan", [38, 19, 5, 0.81, 0.14, 0.31])],
)
def test_the_cores_beat_the_papers_top_clusters(data, name, published):
    result = cp.greedy_growth(data / "yeast" / growth_yeast.NETWORKS[name])
    plain = cp.greedy_growth(result.graph, **growth_yeast.PLAIN)
    table = growth_yeast.cores_against_top_clusters(result, plain)
    top, cores = table.loc["first grown"], table.loc["cores"]
    assert top.iloc[:3].tolist() == pytest.approx(published[:3], rel=0.07)
    assert top.iloc[3:6].tolist() == pytest.approx(published[3:], abs=0.03)
    assert (cores > top)[["mean_weight", "structural_density"]].all()
    assert (top[["p_weight", "p_density"]] < 0.05).all()


def test_rsc_is_the_core_of_swi_snf_and_yet_not_marked_as_core(data):
    graph = cp.read(data / "yeast" / growth_yeast.NETWORKS["Krogan"])
    table = growth_yeast.around_rsc(graph, cp.read_groups(data / "yeast/mips_3_100.txt"), None)
    assert table.loc["RSC", ["role", "peripheries", "cores"]].tolist() == ["core-periphery", 42, 1]
    assert table.loc["SWI/SNF", "type"] == 1
