import os
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery._runtime import checkpoint, feedback, split_rows, thread_count, thread_map

SMALL_JOB = """
    import networkx as nx
    import coreperiphery as cp
    from coreperiphery._runtime import speaking
    with speaking(True):
        print(cp.k_core(nx.karate_club_graph()).nodes["coreness"].idxmax())
"""


def python(*sources, **environment):
    done = subprocess.run(
        [sys.executable, "-c", "\n".join(map(textwrap.dedent, sources))],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    return done


def test_results_come_in_order_and_from_two_threads():
    together = threading.Barrier(2, timeout=60)

    def task(item):
        together.wait()
        return item * item, thread_count(None)

    assert thread_map(task, range(6), 2) == [(item * item, 1) for item in range(6)]


def test_a_failure_stops_the_other_tasks():
    running = threading.Event()

    def task(item):
        if item == 0:
            running.wait(60)
            raise KeyboardInterrupt
        running.set()
        while True:
            checkpoint()

    with pytest.raises(KeyboardInterrupt):
        thread_map(task, range(2), 2)


def test_rows_are_split_without_gaps():
    indptr = np.concatenate([[0], np.cumsum([0, 900, 3, 3, 0, 0, 50, 0])]).astype(np.int32)
    ranges = split_rows(indptr, 20)
    assert len(ranges) > 1
    assert [row for start, stop in ranges for row in range(start, stop)] == list(range(8))


def test_progress_goes_to_standard_error(capsys, monkeypatch):
    monkeypatch.setattr(feedback, "_SECONDS_BEFORE_BAR", 0)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    graph = cp.generate.two_block(200)
    cp.block_model(graph)
    assert "Belief" not in capsys.readouterr().err
    cp.block_model(graph, progress=True)
    printed = capsys.readouterr()
    assert "Belief propagation" in printed.err
    assert printed.out == ""


@pytest.mark.slow
def test_only_the_first_run_compiles(tmp_path):
    first, second = (python(SMALL_JOB, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert first.stderr.count("Compiling") == 1
    assert "Compiling" not in second.stderr
    assert first.stdout == second.stdout


@pytest.mark.slow
def test_works_where_no_cache_folder_is_writable():
    # Permissions do not bind root, so every folder is refused as a read-only one would be.
    read_only = """
        from numba.core import caching
        def refuse(self):
            raise PermissionError("read-only")
        caching._CacheLocator.ensure_cache_path = refuse
    """
    assert "Compiling" in python(read_only, SMALL_JOB).stderr


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
@pytest.mark.slow
def test_works_after_a_fork():
    python("""
        import os
        import coreperiphery as cp
        graph = cp.generate.pairs(400)
        before = cp.analyze(graph, draws=3, threads=2)
        if os.fork() == 0:
            after = cp.analyze(graph, draws=3, threads=2)
            os._exit(0 if after.nodes.equals(before.nodes) and after.stats == before.stats else 1)
        assert os.wait()[1] == 0
    """)


def test_calls_from_several_threads_agree():
    def job(graph):
        return cp.analyze(graph, draws=2, starts=1, threads=2)

    graph = cp.generate.pairs(400)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(job, [graph] * 4))
    alone = job(cp.generate.pairs(400))
    assert all(each.nodes.equals(alone.nodes) and each.stats == alone.stats for each in found)


def test_progress_names_each_step_and_the_time_left(monkeypatch):
    shown = []

    class Display:
        def update(self, step, done):
            shown.append(feedback._caption(step, done))

        def close(self):
            shown.append("closed")

    for name in ("_SECONDS_BEFORE_BAR", "_SECONDS_BETWEEN_UPDATES"):
        monkeypatch.setattr(feedback, name, 0)
    monkeypatch.setattr(feedback, "_InTerminal", Display)
    cp.analyze(cp.example("karate"), methods="lip", draws=3, starts=0, progress=True)
    assert {"Refining the best fits", "Searching for structure", "Describing the weights"} <= set(
        shown
    )
    assert any(text.startswith("Testing against random graphs, about") for text in shown)
    assert shown[-1] == "closed"


def test_a_very_large_graph_is_told_of_the_quick_verdict_beforehand(monkeypatch, capsys):
    monkeypatch.setattr("coreperiphery.analysis.analyze.VERY_LARGE_EDGES", 50)
    analysis = cp.analyze(cp.example("karate"), methods=[], draws=0, starts=0, progress=True)
    assert "--quick" in capsys.readouterr().err
    assert any("quick=True" in note for note in analysis.notes)
