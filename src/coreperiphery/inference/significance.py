"""Whether a method finds more in a network than it finds in random ones."""

from __future__ import annotations

import dataclasses
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import (
    Notes,
    Seed,
    counted,
    resolve_seed,
    spawn,
)
from coreperiphery.algorithms.draws import measure_draws
from coreperiphery.algorithms.sweep import split_gain
from coreperiphery.errors import MAX_COUNT, InputError, check_choice, check_integer, check_number
from coreperiphery.graph.model import Graph, detached
from coreperiphery.graph.views import undirected_view
from coreperiphery.inference.null_models import NULLS, graph_as_seen, null_sampler
from coreperiphery.inference.p_values import (
    deviation,
    monte_carlo_p_value,
    pair_p_values,
    sidak_level,
    ties_with,
)
from coreperiphery.methods.dispatch import detect
from coreperiphery.methods.table import LIKELIHOOD_GAIN, METHODS, Method
from coreperiphery.result import (
    CallableName,
    Findings,
    Result,
    format_value,
    notebook_html,
    require_result,
)

_LOST_EDGES_WORTH_A_WARNING = 0.02


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """The immutable outcome of :func:`significance`.

    Attributes
    ----------
    p_value, significant
        (1 + k) / (1 + ``draws``), where k null graphs did as well as the observed one, and
        whether that is at most ``level``.
    statistic, observed, null_statistics
        The name of the statistic, its value, and a read-only array of it on the null graphs.
        Larger is better, unless ``smaller_is_better``.
    z_score
        ``observed`` less the null mean, in null standard deviations; None if these are 0.
    pairs
        One row for each core-periphery pair: ``group``, ``size``, ``quality``, ``p_value``, and
        ``significant`` after correcting for their number. Most methods find a single pair.
    method, null, draws, level, rng
        What was tested and how. ``draws`` counts the null graphs on which the method answered.
    notes
        What limits the test.
    """

    method: str
    null: str
    statistic: str
    smaller_is_better: bool
    observed: float
    p_value: float
    level: float
    rng: int
    notes: tuple[str, ...]
    _null_statistics: np.ndarray
    _pairs: pd.DataFrame

    @property
    def significant(self) -> bool:
        return self.p_value <= self.level

    @property
    def draws(self) -> int:
        return len(self._null_statistics)

    @property
    def null_statistics(self) -> np.ndarray:
        values = self._null_statistics.view()
        values.flags.writeable = False
        return values

    @property
    def z_score(self) -> float | None:
        values = self._null_statistics
        if ties_with(values[0], values).all():
            return None
        return float(self.observed - values.mean()) / deviation(values)

    @property
    def pairs(self) -> pd.DataFrame:
        return detached(self._pairs)

    def _headline(self) -> str:
        verdict = "significant" if self.significant else "not significant"
        return (
            f"{self.method} against {self.null}: p = {self.p_value:.3g} from "
            f"{counted(self.draws, 'draw')}, {verdict} at {self.level:g}"
        )

    def _facts(self) -> list[str]:
        facts = [
            f"{self.statistic}: {format_value(self.observed)}"
            + " (smaller is better)" * self.smaller_is_better,
            f"null mean: {format_value(float(self._null_statistics.mean()))}",
            f"z_score: {format_value(self.z_score)}",
        ]
        if (n_pairs := int((self._pairs["size"] > 1).sum())) > 1:
            facts.append(f"significant pairs: {self._pairs['significant'].sum():,} of {n_pairs:,}")
        return facts + [f"note: {note}" for note in self.notes]

    def __repr__(self) -> str:
        return "\n  ".join([self._headline(), *self._facts()])

    def _repr_html_(self) -> str:
        return notebook_html(self._headline(), self._facts(), self._pairs.head(10))


class _Measure(NamedTuple):
    """What the test keeps of one run of the method."""

    statistic: float
    n_edges: int
    qualities: np.ndarray  # of each pair with two nodes or more, where the method finds several
    sizes: np.ndarray


@suggests_options
def significance(
    result: Result,
    *,
    null: Literal["erdos_renyi", "degrees", "configuration", "chung_lu", "spatial"] = "erdos_renyi",
    draws: int = 99,
    level: float = 0.05,
    rng: Seed = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> Significance:
    """Test a result by running its method, with the same options, on random graphs.

    Every method finds some core in a random graph. The p-value is the share of graphs, the
    observed one included, on which the method's statistic is as good as the observed. That is
    its objective, or else the log-likelihood that its core and periphery gain over one density.
    Where a method finds several pairs, each is also compared with null pairs of its size.

    Parameters
    ----------
    result
        The result of a method.
    null
        What the random graphs keep. ``"erdos_renyi"``: the number of edges. ``"degrees"``: every
        degree, exactly. ``"configuration"``: the degrees, less the edges that repeat.
        ``"chung_lu"``: the degrees on average. ``"spatial"``: the degrees and the lengths of
        edges on average, by the model of :func:`spatial`. All keep the weights.
    draws
        The number of random graphs. The p-value is at least 1 / (1 + draws).
    level
        The accepted chance of a false finding, for the network and for all its pairs together.
    rng
        The seed.
    threads
        The number of threads; by default all.
    progress
        Whether to show a progress bar; by default on a terminal or in a notebook.

    Returns
    -------
    Significance

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.lip(cp.generate.two_block(300))
    >>> cp.significance(result).p_value
    0.01

    References
    ----------
    S. Kojaku and N. Masuda, "A generalised significance test for individual communities in
    networks", Scientific Reports 8, 7351 (2018).

    A. Elliott, A. Chiu, M. Bazzi, G. Reinert and M. Cucuringu, "Core-periphery structure in
    directed networks", Proceedings of the Royal Society A 476, 20190783 (2020).
    """
    method = _testable_method(result)
    draws, seed = check_test(method, null, draws), resolve_seed(rng)
    level = check_number("level", level, above=0, high=1)
    notes = Notes()
    graph = graph_as_seen(result)
    observed = _measure(result)._replace(n_edges=graph.n_edges)
    draw = null_sampler(result, graph, null, threads, notes)
    # The method keeps its own seed, which makes the statistic one fixed function of the graph.
    options = result.params | {"threads": threads}
    if method.name == "rich_club":
        options["draws"] = 0  # they serve its curve, which is not tested here

    def rerun(drawn: Graph, _: np.random.Generator) -> _Measure | str:
        try:
            return _measure(detect(drawn, method.name, **options))
        except InputError as refusal:
            return str(refusal)

    outcomes = measure_draws(draw, rerun, spawn(seed, draws), threads, progress=progress)
    measures = _answered(outcomes, method, notes)
    statistics = np.array([measure.statistic for measure in measures])
    sign = -1 if method.smaller_is_better else 1
    p_value = monte_carlo_p_value(sign * observed.statistic, sign * statistics)
    _note_limits(method, null, level, observed, measures, notes)
    if method.family == "pairs":
        if (own := result.params["null"]) != null:
            notes.append(
                f'The pairs were found with null="{own}", and are tested against null="{null}". '
                f'To test against the same, give significance null="{own}".'
            )
        pairs = _test_pairs(result.tables["pairs"], measures, level, notes)
    else:
        row = {"group": 0, "size": graph.n_nodes, "quality": observed.statistic}
        pairs = pd.DataFrame([row | {"p_value": p_value, "significant": p_value <= level}])
    return Significance(
        method=method.name,
        null=null,
        statistic=str(method.statistic),
        smaller_is_better=method.smaller_is_better,
        observed=observed.statistic,
        p_value=p_value,
        level=level,
        rng=seed,
        notes=tuple(notes),
        _null_statistics=statistics,
        _pairs=pairs,
    )


def check_test(method: Method, null: str, draws: int = 1) -> int:
    """Refuse a test that could not run on any graph; return its number of draws."""
    if method.statistic is None:
        testable = ", ".join(name for name, other in METHODS.items() if other.statistic)
        raise InputError(
            f"{method.name} has no statistic that measures how strong a core is, so it cannot be "
            f"tested. These methods can: {testable}."
        )
    check_choice("null", null, NULLS)
    return check_integer("draws", draws, low=1, high=MAX_COUNT)


def _testable_method(result: Result) -> Method:
    if isinstance(result, Findings) and "p_value_degrees" in result.stats:
        raise InputError(
            "An analysis has its p-values already: see p_value_erdos_renyi and p_value_degrees in "
            "analysis.stats. To test one method, give significance one of analysis.results."
        )
    method = METHODS[require_result(result, "significance").method]
    for name, value in result.params.items():
        if isinstance(value, CallableName):
            raise InputError(
                f"The test reruns {method.name}, whose {name} was the function {value.name}, and "
                f"a stored result keeps only its name. Run {method.name} again on result.graph "
                f"with {name}= set to the function, and test that."
            )
    return method


def _measure(result: Result) -> _Measure:
    method = METHODS[result.method]
    if method.statistic == LIKELIHOOD_GAIN:
        value = split_gain(undirected_view(result.graph, []), result.nodes["core"].to_numpy())
    else:
        value = result.stats[str(method.statistic)]
    if value is None or not np.isfinite(value):
        raise InputError(
            f"The {method.statistic} of {method.name} is not a finite number on this graph, so "
            "there is nothing to test. If the weights are extreme, rescale them."
        )
    qualities = sizes = np.empty(0)
    if method.family == "pairs":
        table = result.tables["pairs"]
        qualities, sizes = table["quality"].to_numpy(), table["size"].to_numpy()
    return _Measure(float(value), result.graph.n_edges, qualities[sizes > 1], sizes[sizes > 1])


def _answered(outcomes: list[_Measure | str], method: Method, notes: Notes) -> list[_Measure]:
    """Leave out the draws that the method refused. It answered on the observed graph, so the
    test stays exact among the graphs on which it answers."""
    measures = [outcome for outcome in outcomes if isinstance(outcome, _Measure)]
    refusals = [outcome for outcome in outcomes if isinstance(outcome, str)]
    if not measures:
        raise InputError(
            f"{method.name} refused every null graph; try another null or more draws. "
            f"Its first reason: {refusals[0]}"
        )
    if refusals:
        notes.warn(
            f"{method.name} refused {len(refusals):,} of {len(outcomes):,} null graphs, which are "
            f"left out. Its first reason: {refusals[0]}"
        )
    return measures


def _note_limits(
    method: Method,
    null: str,
    level: float,
    observed: _Measure,
    measures: list[_Measure],
    notes: Notes,
) -> None:
    statistics = np.array([measure.statistic for measure in measures])
    if 1 / (1 + len(measures)) > level:
        notes.warn(
            f"This test cannot reject: with {counted(len(measures), 'draw')} the p-value is at "
            f"least {1 / (1 + len(measures)):.3g}, above the level {level:g}. Use more draws."
        )
    elif ties_with(observed.statistic, statistics).all():
        notes.warn(
            f"This test cannot reject: every null graph has the observed {method.statistic}. "
            f"What the null keeps, such as the degrees, already fixes it for {method.name}."
        )
    elif null != "erdos_renyi" and method.family not in ("pairs", "directed"):
        notes.append(
            "This null keeps the degrees, which explain most of any single core. A large p-value "
            "means that the core is no more than the best-connected nodes, not that there is none."
        )
    lost = 1 - np.mean([measure.n_edges for measure in measures]) / observed.n_edges
    if null in ("configuration", "chung_lu") and lost > _LOST_EDGES_WORTH_A_WARNING:
        notes.warn(
            f"The null graphs have {lost:.0%} fewer edges than the observed one, which can "
            "exaggerate the evidence. null='degrees' keeps them all."
        )
    if method.name == "divisive":
        notes.append(
            "The objective of divisive grows with the number of communities, and random graphs "
            "have many. Read the p-values of the pairs rather than the overall one."
        )
    elif method.name == "multi_pair":
        notes.append("Communities raise the objective of multi_pair too, with or without cores.")


def _test_pairs(
    table: pd.DataFrame, measures: list[_Measure], level: float, notes: Notes
) -> pd.DataFrame:
    """The (q, s) test of each pair. A single node is no pair, and is not counted as a test."""
    qualities, sizes = table["quality"].to_numpy(), table["size"].to_numpy()
    null_qualities = np.concatenate([measure.qualities for measure in measures])
    null_sizes = np.concatenate([measure.sizes for measure in measures])
    tested = sizes > 1
    p_values = np.ones(len(table))
    p_values[tested] = pair_p_values(qualities[tested], sizes[tested], null_qualities, null_sizes)
    if n_larger := int(np.count_nonzero(sizes[tested] > null_sizes.max(initial=0))):
        notes.append(
            f"No null pair is as large as the largest {counted(n_larger, 'pair')} here, where the "
            "p-value is therefore extrapolated."
        )
    significant = tested & (p_values <= sidak_level(level, int(tested.sum())))
    return table[["group", "size", "quality"]].assign(p_value=p_values, significant=significant)
