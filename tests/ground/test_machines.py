"""Other machines, imitated: a bad cache, another Numba, little memory, Excel and an Intel Mac."""

import codecs
import gzip
import importlib.util
import io
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numba.core import caching, cpu
from packaging.requirements import Requirement

import coreperiphery as cp
from coreperiphery._runtime import speaking
from coreperiphery._runtime.cache import ForgivingCache
from coreperiphery.graph import model
from coreperiphery.io.files import csv_export
from tests.conftest import ROOT


@pytest.fixture
def fresh(tmp_path):
    """Gives a kernel as a new process would meet it: known only to the cache on disk."""

    def load(factor=2):
        path = tmp_path / "kernels.py"
        source = f"from coreperiphery._runtime import kernel\n@kernel\ndef f(x): return {factor}*x"
        if not path.exists() or path.read_text() != source:
            path.write_text(source)
        spec = importlib.util.spec_from_file_location("kernels", path)
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return module.f

    return load


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("length", [0, 40])
def test_a_damaged_cache_is_compiled_and_kept_again(fresh, suffix, length):
    (first := fresh())(1)
    (file,) = Path(first.stats.cache_path).glob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:length])
    second, third = fresh(), fresh()
    assert second(3) == third(3) == 6
    assert (len(second.stats.cache_hits), len(third.stats.cache_hits)) == (0, 1)


def test_a_full_cache_neither_ends_the_run_nor_serves_older_code(fresh, monkeypatch, capsys):
    def full(*_):
        raise OSError(28, "No space left on device")

    assert fresh()(1) == 2
    monkeypatch.setattr(caching.IndexDataCacheFile, "_save_data", full)
    monkeypatch.setattr(ForgivingCache, "_has_complained", False)
    with speaking(True):
        assert fresh(30)(1) == fresh(30)(1) == 30
    assert capsys.readouterr().err.count("NUMBA_CACHE_DIR") == 1


@pytest.mark.parametrize("option", ["_nrt", "no_cfunc_wrapper"])
def test_kernels_run_without_numbas_private_options(fresh, monkeypatch, option):
    assert option in fresh().targetoptions
    known = cpu.CPUTargetOptions
    monkeypatch.delattr(next(base for base in known.__mro__ if option in vars(base)), option)
    assert option not in fresh().targetoptions
    assert fresh()(4) == 8


def test_a_projection_is_judged_by_the_memory_at_hand(monkeypatch):
    monkeypatch.setattr(model, "memory_bytes", lambda: 3 * 10**6)
    one_group = cp.as_graph(np.ones((600, 1)), two_mode=True)
    for project in (cp.Graph.project, cp.dual_projection):
        with pytest.raises(cp.InputError, match="180,000 edges, too many to hold"):
            project(one_group)
    # The bound is as high here, but the same few members meet again and again.
    repeated = np.kron(np.eye(6), np.ones((100, 10)))
    assert cp.as_graph(repeated, two_mode=True).project().n_edges == 6 * 4950


@pytest.mark.parametrize(("last", "mark"), [("René", codecs.BOM_UTF8), ("Rene", b"")])
def test_a_csv_file_with_accents_tells_excel_its_encoding(tmp_path, monkeypatch, last, mark):
    monkeypatch.setattr(csv_export, "_ROWS_AT_ONCE", 1)
    graph = cp.as_graph([("Ann", "Bo"), ("Bo", last)])
    cp.save(cp.lip(graph), tmp_path)
    assert (tmp_path / "nodes.csv").read_bytes().startswith(mark + b"node,")
    assert pd.read_csv(tmp_path / "nodes.csv")["node"].tolist() == ["Ann", "Bo", last]
    for name in ("edges.csv", "edges.csv.gz"):
        cp.write(graph, tmp_path / name)
        assert cp.read(tmp_path / name).nodes.index.tolist() == ["Ann", "Bo", last]
    plain = gzip.decompress((tmp_path / "edges.csv.gz").read_bytes())
    assert (tmp_path / "edges.csv").read_bytes() == mark + plain
    csv_export.write_csv(graph.nodes, piped := io.BytesIO(), index=True)
    assert piped.getvalue().startswith(b"node")


def test_the_verdict_prints_in_a_windows_code_page():
    graph = cp.generate.spatial_two_block(120)
    text = str(cp.analyze(graph, draws=0, starts=0, methods="spatial"))
    assert b"epsilon = " in text.encode("cp1252")


@pytest.mark.parametrize("machine", ["x86_64", "arm64"])
def test_an_intel_mac_gets_a_numba_that_has_wheels(machine):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    bounds = [
        each.specifier
        for each in map(Requirement, project["dependencies"])
        if each.name == "numba" and (each.marker is None or each.marker.evaluate(mac))
    ]
    assert all("0.62.1" in bound for bound in bounds)
    assert all("0.63.0" in bound for bound in bounds) == (machine == "arm64")
