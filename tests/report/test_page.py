"""The report in a real browser."""

import base64
import csv
import shlex
import shutil
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.cli.app import run
from coreperiphery.report.notebook import framed

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("browser")]

AWKWARD = {
    "Valjean": "<img src=x onerror=alert(1)>",
    "Myriel": "$x^$ </script>",
    "Marius": "{{ 7 * 7 }} <!--",
    "Fantine": '=HYPERLINK("x"), é',
}
NETWORK = nx.relabel_nodes(nx.les_miserables_graph(), AWKWARD)
NOTE = "<b>note</b>"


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
    network = NETWORK.copy()
    for node, degree in network.degree:
        network.nodes[node][NOTE] = "<svg onload=alert(2)>" if degree > 9 else "quiet"
    folder = tmp_path_factory.mktemp("report")
    cp.save(cp.analyze(network, draws=2, starts=4), folder)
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


def column(page, name):
    number = page.locator("#node-table th").all_text_contents().index(name) + 1
    return page.locator(f"#node-table td:nth-child({number})").all_text_contents()


def find(page, text):
    page.fill("#search", text)
    page.press("#search", "Enter")


def pixels(page, view):
    page.wait_for_timeout(200)  # a slow view is repainted after a pause
    return page.locator(f"#{view} canvas").evaluate("canvas => canvas.toDataURL()")


def selection(page):
    """The node that the card, the table and the two pictures each show as selected."""
    shown = {page.text_content("#card h3"), page.text_content("tr[aria-current=true] button")}
    return shown | {
        page.get_attribute(f"#{v} canvas", "data-selected") for v in ("network", "matrix")
    }


def hover_until(page, view, wanted, *, step):
    """Move over a view as a reader would, until the tip starts as wanted, and stay there."""
    canvas = page.locator(f"#{view} canvas")
    position = canvas.evaluate(
        """(canvas, [wanted, step]) => {
          const box = canvas.getBoundingClientRect(), tip = document.getElementById("tip");
          const hits = [];
          for (let y = 0; y < box.height && hits.length < 9; y += step) {
            for (let x = 0; x < box.width; x += step) {
              const at = {clientX: box.x + x, clientY: box.y + y};
              canvas.dispatchEvent(new PointerEvent("pointermove", at));
              if (!tip.hidden && tip.textContent.startsWith(wanted)) hits.push({x, y});
            }
          }
          return hits[hits.length >> 1];
        }""",
        [wanted, step],
    )
    canvas.hover(position=position)
    return canvas, position


def saved(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path()


def test_the_answer_comes_first_and_every_figure_shows(page, report):
    assert page.locator("h1").text_content() == cp.load(report.parent).verdict[0]
    assert page.locator("h1").bounding_box()["y"] < 100
    assert " nats" not in page.text_content("#verdict") + page.text_content("#questions")
    widths = page.locator("img").evaluate_all("images => images.map(each => each.naturalWidth)")
    assert len(widths) == page.locator("[data-plot]").count() >= 10
    assert min(widths) > 100


def test_a_search_selects_in_every_view(page, report):
    before = [pixels(page, view) for view in ("network", "matrix")]
    find(page, "napol")
    assert selection(page) == {"Napoleon"}
    assert not {pixels(page, view) for view in ("network", "matrix")} & set(before)
    find(page, "Eponine")
    ties, core = NETWORK["Eponine"], cp.load(report.parent).nodes["core"]
    share = sum(ties[other]["weight"] for other in ties if core[other]) / NETWORK.degree(
        "Eponine", "weight"
    )
    assert f"{share:.0%} of its weight goes to the core" in page.text_content("#card")
    assert f"{len(ties)} partners" in page.text_content("#card")
    listed = page.locator("#card button").all_text_contents()
    assert len(listed) == 10
    assert set(listed) <= set(ties)
    page.press("#search", "Escape")
    assert [pixels(page, view) for view in ("network", "matrix")] == before


def test_a_click_in_each_view_selects_in_the_others_and_tips_are_text(page):
    hero, bishop = AWKWARD["Valjean"], AWKWARD["Myriel"]
    canvas, position = hover_until(page, "network", hero, step=6)
    assert page.text_content("#tip") == hero
    canvas.click(position=position)
    assert selection(page) == {hero}
    canvas, position = hover_until(page, "matrix", f"{bishop} – {hero}", step=3)
    assert page.text_content("#tip") == f"{bishop} – {hero}\nweight 5"
    canvas.click(position=position)
    assert selection(page) == {bishop}
    page.fill("#filter", "Gribier")
    page.press("#node-table td button", "Enter")
    assert selection(page) == {"Gribier"}
    page.click("#card button")
    assert selection(page) == {"Fauchelevent"}


def test_pan_and_zoom_by_keyboard(page):
    views = [pixels(page, "network")]
    for key in ("+", "ArrowLeft"):
        page.press("#network canvas", key)
        views.append(pixels(page, "network"))
    assert len(set(views)) == 3
    page.click("[aria-label='Show the whole network']")
    assert pixels(page, "network") == views[0]


def test_the_cut_moves_and_the_counts_follow(page, report):
    nodes = cp.load(report.parent).nodes
    page.check("#only-core")
    assert page.text_content("#status").endswith(f"of {nodes['core'].sum()}")
    before = pixels(page, "matrix")
    for _ in range(3):
        page.press("#cut", "ArrowRight")
    core = pd.read_csv(saved(page, "#save"))["node"].str.lstrip("'")
    assert set(core) > set(nodes.query("core").index)
    assert page.text_content("#cut-size").startswith(f"{len(core)} in the core")
    cores = [NETWORK.subgraph(each.index) for _, each in nodes.loc[core].groupby("group")]
    density = sum(g.size() for g in cores) / sum(len(g) * (len(g) - 1) / 2 for g in cores)
    assert page.text_content("#densities td.number") == f"{density:.0%}"
    assert pixels(page, "matrix") != before
    page.click("#cut-reset")
    assert pixels(page, "matrix") == before


def test_colour_by_an_attribute(page):
    before = pixels(page, "network")
    page.select_option("#color", label=NOTE)
    legend = page.locator("#legend > span").all_text_contents()
    assert legend[:2] == ["quiet", "<svg onload=alert(2)>"]
    assert pixels(page, "network") != before
    for choice in range(page.locator("#color option").count()):
        page.select_option("#color", index=choice)
        assert "NaN" not in page.text_content("#legend")


def test_filter_sort_and_pages(page):
    page.fill("#filter", "mme")
    assert sorted(column(page, "node")) == sorted(n for n in NETWORK if "mme" in n.lower())
    page.fill("#filter", "nobody")
    assert page.text_content("#status") == "No node matches"
    page.fill("#filter", "")
    degrees = sorted(degree for _, degree in NETWORK.degree)
    page.click("#node-table th:has-text('partners')")
    assert list(map(int, column(page, "partners"))) == degrees[::-1][:10]
    page.click("#node-table th:has-text('partners')")
    page.click("#next")
    assert list(map(int, column(page, "partners"))) == degrees[10:20]


def test_the_csv_has_every_row_and_no_formula(page):
    rows = list(csv.DictReader(saved(page, "#save").read_text("utf-8-sig").splitlines()))
    expected = {"'" * name.startswith("=") + name: degree for name, degree in NETWORK.degree}
    assert {row["node"]: int(row["partners"]) for row in rows} == expected


def test_figures_are_saved(page):
    svg = saved(page, "[aria-label='Save network as SVG']")
    assert ElementTree.parse(svg).getroot().tag.endswith("svg")
    png = saved(page, "#paper [aria-label='Save adjacency as PNG']").read_bytes()
    assert png.startswith(b"\x89PNG")
    assert int.from_bytes(png[16:20]) > 1500  # its width


def test_labels_show_as_text(page):
    for label in AWKWARD.values():
        page.fill("#search", label)
        assert page.locator("#matches > *").first.text_content() == label
        page.press("#search", "Enter")
        assert selection(page) == {label}
    for part in ("#verdict", "#members", "#legend"):
        assert AWKWARD["Valjean"] in page.text_content(part)
    assert NOTE in page.locator("#node-table th").all_text_contents()
    assert "<svg onload=alert(2)>" in page.text_content("#attributes")
    assert page.locator("img:not([src^='data:']), svg").count() == 0
    assert page.locator("script").count() == 2

    source = page.get_attribute("[data-plot=network] img", "src")
    drawing = ElementTree.fromstring(base64.b64decode(source.partition(",")[2]))
    assert {"$x^$ </script>", "<img src=x onerro…"} <= set(drawing.itertext())


def test_fits_a_narrow_screen(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.locator("details").evaluate_all("parts => parts.forEach(part => { part.open = true; })")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_reads_without_scripts(browser, report):
    page = browser.new_page(offline=True, java_script_enabled=False)
    page.goto(report.as_uri())
    for part in (
        "h1",
        "#questions",
        "#members",
        "[data-plot=network] img",
        "#explore [data-plot=adjacency] img",
    ):
        assert page.locator(part).bounding_box()["height"] > 20
    assert page.locator("#explorer").is_hidden()
    page.close()


def test_works_in_the_frame_of_a_notebook(browser, report):
    host = browser.new_page(offline=True)
    host.set_content(framed(report.read_text("utf-8")))
    frame = host.frames[1]
    frame.click("nav a[href='#explore']")
    find(frame, "Javert")
    assert selection(frame) == {"Javert"}
    host.close()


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
