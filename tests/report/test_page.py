"""The report in a real browser."""

import base64
import shlex
import shutil
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.cli.app import run

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("browser")]

AWKWARD = {
    "Valjean": "<img src=x onerror=alert(1)>",
    "Myriel": "$x^$ </script>",
    "Marius": "{{ 7 * 7 }} <!--",
}


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
    if path is None:
        pytest.skip("no Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*quiet, "--disable-quic"])


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    network = nx.relabel_nodes(nx.les_miserables_graph(), AWKWARD)
    network.nodes["Javert"]["<b>note</b>"] = "<svg onload=alert(2)>"
    folder = tmp_path_factory.mktemp("report")
    cp.save(cp.analyze(network, draws=5), folder)
    return folder / "report.html"


@pytest.fixture
def page(browser, report):
    """The open page, which must raise no error or dialog and ask for nothing but itself."""
    page, trouble = browser.new_page(offline=True), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: trouble.append(request.url))
    page.goto(report.as_uri())
    yield page
    page.close()
    assert [item for item in trouble if not str(item).startswith("data:")] == [report.as_uri()]


def column(page, number):
    return page.locator(f"#node-table td:nth-child({number})").all_text_contents()


def test_the_verdict_comes_first_and_every_figure_shows(page, report):
    assert page.locator("h1").text_content() == cp.load(report.parent).verdict[0]
    assert page.locator("h1").bounding_box()["y"] < 100
    widths = page.locator("img").evaluate_all("images => images.map(each => each.naturalWidth)")
    assert len(widths) == page.locator("figure").count() >= 10
    assert min(widths) > 100


def test_search_sort_and_pages(page):
    page.fill("#search", "mme")
    expected = sorted(name for name in nx.les_miserables_graph() if "mme" in name.lower())
    assert sorted(column(page, 1)) == expected
    page.fill("#search", "nobody")
    assert page.text_content("#status") == "No node matches"
    page.fill("#search", "")
    degrees = sorted(degree for _, degree in nx.les_miserables_graph().degree)
    page.click("#node-table th:has-text('degree')")
    assert list(map(int, column(page, 5))) == degrees[::-1][:20]
    page.click("#node-table th:has-text('degree')")
    page.click("#next")
    assert list(map(int, column(page, 5))) == degrees[20:40]


def test_labels_show_as_text(page):
    for label in AWKWARD.values():
        page.fill("#search", label)
        assert column(page, 1) == [label]
    assert AWKWARD["Valjean"] in page.text_content("#verdict")
    assert "<b>note</b>" in page.locator("#node-table th").all_text_contents()
    assert page.locator("img:not([src^='data:'])").count() == 0
    assert page.locator("script").count() == 2

    source = page.get_attribute("[data-plot=network] img", "src")
    drawing = ElementTree.fromstring(base64.b64decode(source.partition(",")[2]))
    assert {"$x^$ </script>", "<img src=x onerror=…"} <= set(drawing.itertext())


def test_fits_a_narrow_screen(page):
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_calls_that_it_shows_repeat_the_analysis(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = nx.to_pandas_edgelist(nx.disjoint_union(nx.karate_club_graph(), nx.path_graph(2)))
    edges.fillna(1).to_csv("my edges.csv", index=False)
    options = "--unweighted --largest-component --draws 2 --starts 1 --seed 5 --methods lip,k_core"
    assert run(["analyze", "my edges.csv", "-o", "first", *options.split()]) == 0
    page = browser.new_page(offline=True)
    page.goto((tmp_path / "first" / "report.html").as_uri())

    first, scope = cp.load("first"), {}
    exec(page.text_content("#call"), scope)
    assert run(shlex.split(page.text_content("#command"))[1:]) == 0
    for again in (scope["analysis"], cp.load("out")):
        pd.testing.assert_frame_equal(again.nodes, first.nodes)
        assert (again.stats, again.params) == (first.stats, first.params)
