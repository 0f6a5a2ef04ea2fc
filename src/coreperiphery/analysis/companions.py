"""The methods that run beside the verdict, and the starts that their answers give its search."""

from __future__ import annotations

import functools
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from coreperiphery._runtime import begin_step
from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.analysis.plan import Work
from coreperiphery.analysis.skeleton import Skeleton
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.starts import on_groups, shaped_pairs
from coreperiphery.blockmodel.structure import DIRECTED, LAYERED, TWO_BLOCK
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.methods.dispatch import detect
from coreperiphery.methods.table import METHODS
from coreperiphery.result import Result

# Under the degree null, multi_pair's cores are close to vertex covers, which few users mean.
# Its answer starts a search of the bare edges.
_PAIR_OPTIONS: dict[str, Any] = {"null": "erdos_renyi", "starts": 2, "weighted": False}
_PAIR_NOTE = 'analyze runs it with null="erdos_renyi"; on its own the default is null="degrees".'
_THREADS_THAT_TASKS_FILL = 4  # with more, a method does better to have them all


class Companions:
    """Each method runs once, when it is first asked for, so that it can run beside the search."""

    def __init__(self, graph: Graph, methods: list[str], seed: int, work: Work) -> None:
        self._graph, self._methods, self._seed, self._work = graph, methods, seed, work
        self._outcomes: dict[str, Result | str] = {}
        for method in methods:
            METHODS[method].function()  # imports that race in threads can fail

    def starts(self, skeleton: Skeleton) -> list[Callable[[], list[BlockFit]]]:
        def make(method: str) -> list[BlockFit]:
            outcome = self._outcome(method)
            return [] if isinstance(outcome, str) else _starts_from(outcome, skeleton)

        if self._work.threads > _THREADS_THAT_TASKS_FILL:
            self.finish()
        return [functools.partial(make, method) for method in self._methods]

    def finish(self) -> tuple[dict[str, Result], list[str]]:
        """The results by name, and a sentence for each method that gave none."""
        results, failures = {}, []
        for method in self._methods:
            if method not in self._outcomes:
                begin_step(f"Running {method}")
            if isinstance(outcome := self._outcome(method), str):
                failures.append(outcome)
            else:
                results[method] = outcome
        return results, failures

    def _outcome(self, method: str) -> Result | str:
        if method not in self._outcomes:
            self._outcomes[method] = self._run(method)
        return self._outcomes[method]

    def _run(self, method: str) -> Result | str:
        own = {"multi_pair": _PAIR_OPTIONS, "nestedness": {"draws": self._work.effort.draws}}
        options: dict[str, Any] = {"rng": self._seed, "threads": self._work.threads}
        try:
            result = detect(self._graph, method, **options | own.get(method, {}))
        except InputError as error:
            return f"{method} could not run, and is left out: {error}"
        except Exception as error:  # one method's fault must not cost the user all the rest
            place = traceback.extract_tb(error.__traceback__)[-1]
            return (
                f"{method} failed in {place.name}, and is left out: {error!r}. Run it on its own "
                "for the traceback."
            )
        return _with_note(result, _PAIR_NOTE) if method == "multi_pair" else result


def _with_note(result: Result, note: str) -> Result:
    parts = {name: getattr(result, name) for name in ("params", "stats", "tables")}
    return Result(result.method, result.graph, result.nodes, notes=(*result.notes, note), **parts)


def _starts_from(result: Result, skeleton: Skeleton) -> list[BlockFit]:
    """A method's own answer, where that is a fit of one of the structures."""
    subject, nodes = skeleton.subject, result.nodes

    def column(name: str) -> np.ndarray:
        return nodes[name].to_numpy()[skeleton.positions]

    if result.method in ("block_model", "dual_projection", "nestedness"):
        return [BlockFit.of(subject, TWO_BLOCK, levels=~column("core"))]
    if result.method == "layered":
        layers = np.minimum(column("group"), LAYERED.n_levels - 1)
        return [BlockFit.of(subject, LAYERED, levels=layers)]
    if result.method == "multi_pair":
        groups = numbered_by_size(column("group"))
        return [shaped_pairs(subject, groups, ~column("core")), *on_groups(subject, groups)]
    if result.method == "directed_blocks" and subject.arcs:
        roles = nodes["role"].cat.codes.to_numpy(np.int64)[skeleton.positions]
        return [BlockFit.of(subject, DIRECTED[result.params["design"]], levels=roles)]
    return []
