"""An analysis in a notebook: the answer as its display, and the page on request."""

from __future__ import annotations

import html
import tempfile
import webbrowser
from pathlib import Path

from coreperiphery._runtime.feedback import in_notebook
from coreperiphery.analysis.leaders import leading_order
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.graph.internal import reading_warnings
from coreperiphery.graph.node_values import display_names

_LEADERS = 10
_COLUMNS = ["coreness", "core_probability", "rank_low", "rank_high", "degree"]


def answer_html(analysis: Analysis) -> str:
    """Warnings, the verdict and the leaders, with all text escaped and kept from MathJax."""
    answer, *rest = map(html.escape, analysis.verdict)
    parts = [f"<p><b>Warning:</b> {html.escape(w)}</p>" for w in reading_warnings(analysis.graph)]
    parts += [f"<p><b>{answer}</b></p><ul>", *(f"<li>{line}</li>" for line in rest), "</ul>"]
    nodes = analysis.nodes
    first = leading_order(analysis)[: min(int(nodes["core"].sum()), _LEADERS)]
    if len(first):
        columns = ["group"] * (analysis.structure == "pairs") + _COLUMNS
        table = nodes.iloc[first].filter(columns).dropna(axis=1, how="all").round(2)
        parts.append(table.set_axis(display_names(analysis.graph, first)).to_html(border=0))
    parts.append("<p><code>.show()</code> opens the whole report.</p>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def framed(page: str) -> str:
    """The page in a frame that cannot reach the notebook around it."""
    # Without a base of its own, a link within the page would load the notebook into the frame.
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    return (
        '<iframe title="Report" sandbox="allow-scripts allow-downloads" '
        f'style="width:100%;height:46rem;border:0" srcdoc="{html.escape(page)}"></iframe>'
    )


def show(analysis: Analysis) -> None:
    from coreperiphery.report.page import render_report  # brings in Matplotlib

    page = render_report(analysis).encode("utf-8", "replace")
    if in_notebook():
        from IPython.display import display

        display({"text/html": framed(page.decode()), "text/plain": repr(analysis)}, raw=True)
        return
    with tempfile.NamedTemporaryFile(prefix="report-", suffix=".html", delete=False) as file:
        file.write(page)
    if not webbrowser.open(Path(file.name).as_uri()):
        print(f"No web browser could be opened. The report is in {file.name}")
