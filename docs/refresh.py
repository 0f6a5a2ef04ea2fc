"""Run the pages' examples, and write their output and their pictures into the manual.

    python -m docs.refresh [PAGE ...]

The picture of the report needs Chromium. Read the text beside whatever changes.
"""

import contextlib
import io
import shutil
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from PIL import Image

import coreperiphery as cp
from tests.pages import DOCS, PAGES, examples, output

REPORT = DOCS / "pictures" / "report.png"


def save_small(png: bytes, path: Path) -> None:
    """With a palette, a picture takes a third of the room in the repository."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def refresh(page: Path) -> None:
    text, scope, outputs = page.read_text("utf-8"), {}, []
    for example in examples(page):
        printed = output(example, scope)
        if example["shown"] is not None:
            outputs.append((*example.span("shown"), printed))
        if example["picture"]:
            png = io.BytesIO()
            plt.savefig(png, format="png", dpi=100, bbox_inches="tight")
            save_small(png.getvalue(), page.parent / example["picture"])
        plt.close("all")
    for start, end, printed in reversed(outputs):
        text = text[:start] + printed + text[end:]
    page.write_text(text, "utf-8")


def photograph_report() -> None:
    from playwright.sync_api import sync_playwright

    cp.save(cp.analyze(cp.example("les-miserables")), "demo")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 1080, "height": 1545})
        tab.goto(Path("demo/report.html").resolve().as_uri())
        tab.wait_for_timeout(1000)
        save_small(tab.screenshot(), REPORT)


def main() -> None:
    for page in [Path(name).resolve() for name in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            refresh(page)
            if page == DOCS / "report.md":
                photograph_report()


if __name__ == "__main__":
    main()
