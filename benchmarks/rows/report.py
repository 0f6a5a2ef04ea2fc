"""The report in Chromium: how soon it can be used, and how quickly it answers."""

import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

import coreperiphery as cp
from benchmarks.harness import DATA, Row

# Each gives the page's clock, in ms, once the frame that shows the work has been painted.
PAINTED = "await new Promise(done => requestAnimationFrame(() => setTimeout(done)));"
SELECT = f"""async button => {{
  const start = performance.now(); button.click(); {PAINTED} return performance.now() - start;
}}"""
USABLE = f"""async () => {{
  const search = document.getElementById("search");
  search.value = document.querySelector("#node-table td").textContent;
  search.dispatchEvent(new Event("input"));
  search.dispatchEvent(new KeyboardEvent("keydown", {{key: "Enter"}}));
  {PAINTED} return performance.now();
}}"""


def in_browser(report: Path) -> tuple[float, float]:
    """The seconds from opening to the end of a first search, and the median ms to select a hub."""
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        page: Any = browser.new_page(offline=True)
        page.goto(report.as_uri())
        page.wait_for_selector("#matrix canvas[data-selected]")
        usable = page.evaluate(USABLE) / 1000
        page.locator("#network").scroll_into_view_if_needed()
        times = [each.evaluate(SELECT) for each in page.locator("#node-table td button").all()]
    return usable, statistics.median(times)


def measured(graph: cp.Graph) -> tuple[float, float, float]:
    with tempfile.TemporaryDirectory() as folder:
        cp.save(cp.analyze(graph, draws=0), folder)
        report = Path(folder) / "report.html"
        return *in_browser(report), report.stat().st_size / 1e6


def rows() -> Iterator[Row]:
    flights = DATA / "openflights"
    _, selecting, _ = measured(cp.read(flights / "edges.csv", nodes=flights / "nodes.csv"))
    yield Row("report, OpenFlights: select a node", selecting, 100, "budget", at_most=1, unit="ms")
    usable, _, megabytes = measured(cp.read(DATA / "snap" / "com-dblp.ungraph.txt.gz"))
    yield Row("report, DBLP: open and find a node", usable, 3, "budget", at_most=1)
    yield Row("report, DBLP: size", megabytes, 6, "budget", at_most=1, unit="MB")
