"""The networks of Jia and Benson (2019), against independent fits by Newton's method."""

import functools
import io
import runpy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from tests.conftest import ROOT


@functools.cache
def fit(folder, **options):
    return cp.spatial(cp.read(folder / "edges.csv", nodes=folder / "nodes.csv"), **options)


def score_errors(result, folder, column):
    expected = pd.read_csv(folder / "reference_scores.csv", index_col="id")[column]
    found = result.nodes["coreness"].loc[expected.index]
    np.testing.assert_array_equal(np.isfinite(found), np.isfinite(expected))
    return (found - expected)[np.isfinite(expected)]


@pytest.mark.parametrize(
    ("name", "kernel", "epsilon", "log_likelihood", "column"),
    [
        ("celegans", "auto", 0.499094, -6288.868, "theta_euclidean"),
        ("celegans", "rank", 0.565289, -6277.326, None),  # its column breaks ties by row order
        ("celegans", "none", None, -6618.916, "theta_none"),
        ("london_underground", "rank", 2.864980, -596.128, "theta_rank"),
        ("london_underground", "auto", 5.385368, -584.819, "theta_great_circle_km"),
        ("london_underground", "none", None, -2112.495, "theta_none"),
        ("fungal", "auto", 3.670345, -6413.568, "theta_euclidean"),
        ("fungal", "none", None, -19942.687, "theta_none"),
        ("openflights", "auto", 2.348085, -46523.273, "theta_great_circle_km"),
        ("openflights", "none", None, -82170.113, "theta_none"),
    ],
)
def test_exact_fits(data, name, kernel, epsilon, log_likelihood, column):
    result = fit(data / name, kernel=kernel, solver="exact")
    assert result.stats["converged"]
    assert result.stats["epsilon"] == pytest.approx(epsilon, abs=1e-6)
    assert result.stats["log_likelihood"] == pytest.approx(log_likelihood, abs=1e-3)
    if column:
        assert score_errors(result, data / name, column).abs().max() < 1e-5


@pytest.mark.parametrize(
    ("name", "column", "standard_error", "length"),
    [
        ("celegans", "theta_euclidean", 0.019, 0.078551),
        ("fungal", "theta_euclidean", 0.042, 30.021),
        ("openflights", "theta_great_circle_km", 0.011, 1077.12),
    ],
)
def test_tree_fits(data, name, column, standard_error, length):
    exact, tree = (fit(data / name, kernel="auto", solver=solver) for solver in ("exact", "tree"))
    assert tree.stats["epsilon"] == pytest.approx(exact.stats["epsilon"], abs=0.002)
    assert np.sqrt(np.mean(score_errors(tree, data / name, column) ** 2)) < 0.005
    for stats in exact.stats, tree.stats:
        assert stats["epsilon_standard_error"] == pytest.approx(standard_error, abs=5e-4)
        assert stats["geometric_mean_edge_length"] == pytest.approx(length, rel=2e-5)


@pytest.mark.slow
def test_the_command_needs_no_option_for_openflights(data):
    command = ["detect", "spatial", "edges.csv", "--nodes", "nodes.csv"]
    done = subprocess.run(
        [sys.executable, "-m", "coreperiphery", *command],
        cwd=data / "openflights",
        capture_output=True,
        check=True,
    )
    table = pd.read_csv(io.BytesIO(done.stdout), index_col=0)
    codes = pd.read_csv(data / "openflights" / "nodes.csv", index_col="id")["iata"]
    leaders = codes[table["coreness"].nlargest(6).index]
    assert leaders.tolist() == ["PEK", "ATL", "LAX", "DXB", "DFW", "SYD"]


def example(name, data):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))["main"](data, quick=True)


@pytest.mark.slow
def test_airport_example(data):
    table = example("airport_boardings", data)
    assert table["Spearman"].tolist() == pytest.approx([0.72, 0.84], abs=0.01)
    assert table["depth 3"].between(0.7, 0.95).all()


@pytest.mark.slow
def test_fungal_example(data):
    assert (example("fungal_classes", data).loc["both"] > 0.4).all()  # chance is 0.25
