"""What ``analyze`` returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from coreperiphery.analysis.answer import Answer
from coreperiphery.analysis.words import paragraphs
from coreperiphery.graph.model import Graph, detached
from coreperiphery.result import Findings, Result


class Analysis(Findings):
    """The immutable outcome of :func:`analyze`.

    Attributes
    ----------
    answer
        An :class:`Answer`: whether there is a core, and of which kind.
    structure
        The plain description that is nearest to the answer: ``"random"``, ``"two_block"``,
        ``"layered"``, ``"communities"``, ``"pairs"`` or ``"directed"``.
    verdict
        Plain sentences; the first is the answer, and the second names the leaders.
    ranking
        One row for each ``structure``, the shortest first, with its ``description_length``, the
        ``nats_saved`` against a random graph, and its number of ``groups``. The figures are
        missing where no fit had the structure's shape.
    nodes
        The verdict's ``core``, ``coreness``, ``group``, ``core_probability`` and ``community``,
        ``rank_low`` and ``rank_high`` for a gradual core, each node's ``degree``, and the columns
        of each method, prefixed with its name.
    results
        Each method's :class:`Result`, by name.
    graph, params, stats, tables, notes
        As in a :class:`Result`.
    """

    def __init__(
        self,
        structure: str,
        graph: Graph,
        columns: Mapping[str, Any] | pd.DataFrame,
        *,
        answer: Answer,
        verdict: Iterable[str],
        results: Mapping[str, Result],
        **rest: Any,
    ) -> None:
        super().__init__(graph, columns, **rest)
        self._structure, self._verdict, self._results = structure, tuple(verdict), dict(results)
        self._answer = answer

    @property
    def answer(self) -> Answer:
        return self._answer

    @property
    def structure(self) -> str:
        return self._structure

    @property
    def verdict(self) -> tuple[str, ...]:
        return self._verdict

    @property
    def ranking(self) -> pd.DataFrame:
        return detached(self._tables["ranking"])

    @property
    def results(self) -> dict[str, Result]:
        return dict(self._results)

    def __repr__(self) -> str:
        return paragraphs(self._verdict)

    def _repr_html_(self) -> str:
        from coreperiphery.report.notebook import answer_html

        return answer_html(self)

    def show(self) -> None:
        """Show the report: below the cell in a notebook, and otherwise in the web browser."""
        from coreperiphery.report.notebook import show

        show(self)
