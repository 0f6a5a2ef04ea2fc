import os
import sys
import tempfile
import webbrowser

import networkx as nx
import pytest

import coreperiphery as cp

CELL = """
import time
import coreperiphery as cp
from coreperiphery._runtime import progress_bar

with progress_bar("Working", 8, None) as advance:
    for _ in range(8):
        time.sleep(0.1)
        advance()
analysis = cp.analyze(cp.example("karate"), methods=[], draws=0, starts=0, progress=False)
analysis.show()
analysis
"""


@pytest.fixture(scope="module")
def analysis():
    network = nx.relabel_nodes(nx.karate_club_graph(), {33: "<b>$x"})
    return cp.analyze(network, methods=[], draws=0, starts=0)


def test_the_display_is_the_answer_and_its_leaders(analysis):
    shown = analysis._repr_html_()
    assert analysis.verdict[0] in shown
    assert "<th>&lt;b&gt;$x</th>" in shown
    assert "<b>$x" not in shown


def test_outside_a_notebook_the_page_goes_to_the_browser(analysis, tmp_path, monkeypatch, capsys):
    opened = []
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(webbrowser, "open", opened.append)  # as if there were no browser
    analysis.show()
    (page,) = tmp_path.iterdir()
    assert opened == [page.as_uri()]
    assert analysis.verdict[0] in page.read_text("utf-8")
    assert str(page) in capsys.readouterr().out


@pytest.mark.slow
def test_a_kernel_without_widgets_shows_a_bar_the_page_and_the_answer(tmp_path):
    from jupyter_client import KernelManager

    manager, messages = KernelManager(transport="ipc", ip=str(tmp_path / "k")), []
    manager.kernel_spec.argv[0] = sys.executable
    manager.start_kernel(env=os.environ | {"IPYTHONDIR": str(tmp_path)})
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(60)
        hidden = "import sys; sys.modules['ipywidgets'] = None"
        client.execute_interactive(hidden + CELL, output_hook=messages.append, timeout=300)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)

    def shown(kind):
        return [each["content"] for each in messages if each["msg_type"] == kind]

    assert shown("error") == []
    assert not any("Warning" in each["text"] for each in shown("stream"))
    *bars, cleared = (each["data"]["text/html"] for each in shown("update_display_data"))
    assert ('max="8"' in bars[0], cleared) == (True, "")
    _, page = shown("display_data")
    assert page["data"]["text/html"].startswith("<iframe")
    assert "<b>" in shown("execute_result")[0]["data"]["text/html"]
