"""The evidence of the weights, and how it combines with that of the edges."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import bdtr

from coreperiphery._runtime import begin_step
from coreperiphery.algorithms.draws import measure_draws, monte_carlo_p_value
from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.analysis.answer import Answer, Finding, model_rows
from coreperiphery.analysis.correlations import Correlations
from coreperiphery.analysis.decision import Call, WeightFigures, decide_by_weights
from coreperiphery.analysis.edges import EdgeEvidence
from coreperiphery.analysis.membership import block_columns, no_core
from coreperiphery.analysis.plan import Work
from coreperiphery.analysis.ranking import Ranking, scaled
from coreperiphery.blockmodel.degrees.lengths import ordered_length
from coreperiphery.blockmodel.likelihood import log_choose
from coreperiphery.blockmodel.weights.scores import Pairs, Scores, Weights
from coreperiphery.blockmodel.weights.search import Model, WeightSearch, by_length, lead
from coreperiphery.blockmodel.weights.sizes import class_nats, direction_nats

_STEP_LEVEL, _LEAST_STEP = math.exp(-3), 3


class WeightEvidence:
    """All that edges and weights say together. ``edges`` is None for a complete graph."""

    def __init__(
        self,
        pairs: Pairs,
        weights: Weights,
        edges: EdgeEvidence | None,
        correlations: Correlations | None,
        work: Work,
        rng: np.random.Generator,
    ) -> None:
        self._pairs, self._weights, self._edges, self._work = pairs, weights, edges, work
        self._correlations, self._rng, self._scores = correlations, rng, weights.scores()
        self._search = WeightSearch(pairs, edges.by_degrees if edges else [])
        starts = list(edges.best.values()) if edges else []
        self._all = self._search.full(
            self._scores, starts, work.effort.weight_starts, rng, work.threads, work.advance
        )
        self._all = sorted([*self._all, *self._design()], key=by_length)
        self._models, self._by_chance = self._all, None
        if correlations:
            self._models, self._by_chance = correlations.sift(self._all, rng, work)
        self._winner, self._direction = self._models[0], direction_nats(pairs, weights)
        self._centre, self._groups = (lead(self._models, f) for f in ("has_centre", "has_groups"))

    def _design(self) -> list[Model]:
        """The design of the edges, with a mean for the pairs that have 0, 1 or 2 dense directions.

        The other models leave out which way the arcs run, so its cost comes off this length.
        """
        fit = self._edges.design if self._edges else None
        if fit is None or fit.subject.arcs is None:
            return []
        dense, ends = 1 - fit.structure.classes, (self._pairs.first, self._pairs.second)
        classes = (dense + dense.T)[fit.levels[ends[0]], fit.levels[ends[1]]]
        m, one_way = len(self._pairs), 2 * len(self._pairs) - fit.subject.n_edges
        weights = class_nats(self._scores.z, classes)
        gradient = next(model for model in self._all if model.name == "gradient")
        if (
            ordered_length(fit.subject.arcs) + gradient.length - gradient.edge_length
            < fit.length + weights
        ):
            return []  # it would lead only because the other models know no degrees in and out
        edges = fit.length - float(log_choose(m, one_way) + one_way * math.log(2) + math.log1p(m))
        return [Model("directed", edges + weights, edges, fit.groups)]

    def _weight_nats(self, models: list[Model]) -> float:
        """The best saving with weights, less the best by edges and labels alone."""
        random = next(model for model in models if model.name == "random")
        by_edges = [random.edge_length - model.edge_length for model in models]
        if self._edges:
            by_edges.append(self._edges.lengths["random"] - min(self._edges.lengths.values()))
        return random.length - models[0].length - max(by_edges)

    def finding(self, bare: Callable[[], Finding], fraction: float | None) -> Finding:
        """``bare`` gives the finding of the edges, which stands unless the weights overrule it."""
        begin_step("Ranking the nodes")
        edges, figures = self._edges, self._figures()
        call = decide_by_weights(figures)
        found = bare() if call.rule.startswith("edges") else self._own(call, fraction)
        informative = call.rule != "edges, as weights add nothing"
        rule = found.stats.get("rule", call.rule)
        stats = (edges.stats if edges else {}) | call.stats | {"rule": rule}
        stats |= {
            "weight_nats": figures.weight_nats,
            "centre_nats": self._centre,
            "group_nats": self._groups,
            "direction_nats": self._direction,
            "size_strength": figures.size_strength,
            "core_share": self._core_share(found.columns["core"]),
            "weights_count": informative,
            "correlation": self._correlations is not None,
            "by_chance": self._by_chance,
        }
        if informative:
            found.columns.update(self._score_columns())
            stats |= self._p_values()
        lengths = {model.name: model.length for model in self._all}
        groups = {m.name: m.blocks.n_groups if m.blocks else m.groups.max() + 1 for m in self._all}
        models = (edges.models if edges else []) + model_rows(
            "weights", lengths, groups, "weighted_"
        )
        evidence = found.answer.evidence if edges else "weights"
        answer = dataclasses.replace(found.answer, evidence=evidence, decided=call.other is None)
        return Finding(answer, found.structure, found.columns, stats, models)

    def _figures(self) -> WeightFigures:
        edges, sizes = self._edges, self._best_sizes()
        both = max(self._centre, 0) + max(self._groups, 0)
        return WeightFigures(
            shortest=self._winner.name,
            weight_nats=self._weight_nats(self._models),
            direction_nats=self._direction or 0.0,
            size_strength=float((sizes[self._pairs.first] + sizes[self._pairs.second]).var()),
            centre_share=max(self._centre, 0) / both if both else 0.0,
            edges=edges.call if edges else Call("none", "complete"),
            edges_sharp=bool(edges and edges.boundary == "sharp"),
            hub_strength=edges.figures.hub_strength if edges else 0.0,
            local=bool(edges and edges.answer.local),
            unlinked_hubs=bool(edges and edges.answer.unlinked_hubs),
        )

    def _best_sizes(self) -> np.ndarray:
        return next(model.sizes for model in [*self._models, *self._all] if model.sizes).sizes

    def _own(self, call: Call, fraction: float | None) -> Finding:
        """The finding where the weights decide."""
        winner, of_edges = self._winner, self._edges.answer if self._edges else Answer("none")
        groups = numbered_by_size(winner.groups)
        answer = Answer(
            call.cores,
            communities=int(groups.max()) + 1 if winner.has_groups else 0,
            local=bool(of_edges.local),
            unlinked_hubs=False,
            evidence="weights",
        )
        if call.cores == "none":
            structure, columns = "communities" if winner.has_groups else "random", no_core(groups)
        elif call.rule == "shortest" and winner.blocks:
            answer = dataclasses.replace(answer, boundary="sharp")
            rivals = [model.blocks for model in self._models if model.blocks]
            structure, columns = winner.name, block_columns(winner.blocks, rivals)
        else:
            answer, columns = self._by_sizes(answer, groups)
            structure = "pairs" if answer.cores == "several" else "two_block"
        if fraction is not None and call.cores != "none":
            ranking = self._ranking(columns["group"] * (structure == "pairs"))
            columns = ranking.cut_at(fraction, columns, self._rng)
        return Finding(answer, structure, columns | {"community": groups}, {}, [])

    def _ranking(self, groups: np.ndarray) -> Ranking:
        return Ranking(self._pairs.csr(self._weights.worth().sum(axis=0)), groups)

    def _by_sizes(self, answer: Answer, groups: np.ndarray) -> tuple[Answer, dict[str, Any]]:
        pairs, step = self._pairs, _step(self._best_sizes())
        several = answer.cores == "several" if step is None else len(np.unique(groups[step])) > 1
        groups = groups * several
        ranking = self._ranking(groups)
        if step is None:
            counts = ranking.half_of_the_weight(pairs.csr(self._weights.positive()))
        else:
            counts = np.bincount(groups, step)
        redraw = self._correlations.redrawn_scores(groups) if self._correlations else None
        columns = ranking.columns(ranking.top(counts), self._rng, redraw) | {"group": groups}
        faint = self._centre < len(groups) / 2
        return dataclasses.replace(
            answer,
            cores="several" if several else "one",
            boundary="sharp" if step is not None else "undecided" if faint else "gradual",
        ), columns

    def _score_columns(self) -> dict[str, np.ndarray]:
        worth, n = self._weights.worth(), self._pairs.bare.n_nodes
        ends = np.append(self._pairs.first, self._pairs.second)
        sent = np.bincount(ends, np.append(worth[0], worth[-1]), n)
        received = np.bincount(ends, np.append(worth[-1], worth[0]), n)
        columns = {"weight_score": scaled(sent + received)}
        if self._weights.directed:
            columns |= {"out_coreness": scaled(sent), "in_coreness": scaled(received)}
        return columns

    def _core_share(self, core: np.ndarray) -> float | None:
        """The share of all positive weight that the core exchanges within itself."""
        positive = self._weights.positive()
        inside = core[self._pairs.first] & core[self._pairs.second]
        return (
            float(positive[inside].sum() / positive.sum())
            if core.any() and positive.any()
            else None
        )

    def _p_values(self) -> dict[str, Any]:
        """Against shuffled weights, and against weights that keep only the sizes."""
        work, scores = self._work, self._scores
        if self._correlations or not work.effort.weight_draws:
            return {}
        fitted = next(m.sizes.fitted for m in self._all if m.name == "gradient" and m.sizes)
        by_value = np.argsort(scores.z, kind="stable")

        def shuffled(rng: np.random.Generator) -> Scores:
            return scores.take(rng.permutation(len(fitted)))

        def with_sizes(rng: np.random.Generator) -> Scores:
            order = np.argsort(fitted + rng.permutation(scores.z - fitted), kind="stable")
            return scores.take(by_value[np.argsort(order)])

        def statistics(drawn: Scores, rng: np.random.Generator) -> tuple[float, float]:
            models = self._search.short(drawn, rng)
            gradient = next(model for model in models if model.name == "gradient")
            return max(self._weight_nats(models), 0.0), gradient.length - models[0].length

        begin_step("Testing against shuffled weights", 2 * work.effort.weight_draws)
        observed, p_values = statistics(scores, self._rng), {}
        for which, (name, draw) in enumerate({"weights": shuffled, "sizes": with_sizes}.items()):
            generators = self._rng.spawn(work.effort.weight_draws)
            drawn = measure_draws(draw, statistics, generators, work.threads, advance=work.advance)
            p_values[f"p_value_{name}"] = monte_carlo_p_value(
                observed[which], np.array(drawn)[:, which]
            )
        return p_values | {"weight_draws": work.effort.weight_draws}


def _step(sizes: np.ndarray) -> np.ndarray | None:
    """The upper of two clusters of sizes, if too few nodes lie halfway for a smooth range."""
    ordered, n = np.sort(sizes), len(sizes)
    below, sums = np.arange(1, n), np.cumsum(ordered)[:-1]
    low, high = sums / below, (ordered.sum() - sums) / (n - below)
    cut = int(np.argmax(below * (n - below) * (high - low) ** 2))
    centres = low[cut], (low[cut] + high[cut]) / 2, high[cut]
    lower, middle, upper = (
        int(np.count_nonzero(abs(sizes - centre) <= (high[cut] - low[cut]) / 6))
        for centre in centres
    )
    fewest = min(lower, upper)
    if fewest and bdtr(middle, middle + fewest, 0.5) <= _STEP_LEVEL:
        top = sizes > ordered[cut]
        return top if _LEAST_STEP <= top.sum() <= n / 2 else None
    return None
