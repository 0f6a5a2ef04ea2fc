"""The one figure that shows a result best."""

from __future__ import annotations

from typing import TYPE_CHECKING

from coreperiphery import plot
from coreperiphery.plot.arrangement import require_findings
from coreperiphery.plot.choice import own_plot
from coreperiphery.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from coreperiphery.analysis.outcome import Analysis


def overview(result: Result | Analysis, *, ax: Axes | None = None) -> Axes:
    """The method's own figure, or else the ordered matrix of a split or the profile of a score."""
    findings = require_findings(result)
    name = own_plot(findings) if isinstance(findings, Result) else "adjacency"
    return getattr(plot, name)(result, ax=ax)
