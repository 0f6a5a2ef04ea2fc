"""The detectors that find several core-periphery pairs."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from coreperiphery._runtime import Seed
from coreperiphery.algorithms.core_search import score_cores
from coreperiphery.cpnet._base import Detector
from coreperiphery.cpnet._qstest import config_model, erdos_renyi, qstest
from coreperiphery.errors import InputError, check_number
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import undirected_view
from coreperiphery.methods.dispatch import detect
from coreperiphery.methods.pairs.quality import pair_qualities
from coreperiphery.result import Result


class _KojakuMasuda(Detector):
    """The attribute ``alpha`` weighs the null model by α and the edges by 1 − α."""

    _finds_several = True
    _null: ClassVar[str]
    _scale: ClassVar[float]

    def __init__(self, num_runs: int = 10, *, rng: Seed = 0) -> None:
        super().__init__(num_runs, rng)
        self.alpha = 0.5

    def significance(self) -> list[float]:
        """The p-value of each detected pair, by :func:`qstest` against this detector's null."""
        pair_id, coreness = self.get_pair_id(), self.get_coreness()
        null_model = config_model if self._null == "degrees" else erdos_renyi
        return qstest(pair_id, coreness, self._graph, self, null_model=null_model, rng=self.rng)[3]

    def _resolution(self) -> float:
        alpha = check_number("alpha", self.alpha, above=0, high=0.999_999)
        return alpha / (1 - alpha)

    def _run(self, graph: Graph) -> Result:
        options = {"null": self._null, "resolution": self._resolution(), "starts": self.num_runs}
        return detect(graph, "multi_pair", **options, rng=self._next_seed())

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> np.ndarray:
        csr = undirected_view(graph, [], weighted=True)
        qualities = pair_qualities(csr, c, _roles(x), self._null, self._resolution())
        return self._scale * (1 - self.alpha) * qualities


class KM_config(_KojakuMasuda):
    """``multi_pair`` with ``null="degrees"``. The scores sum to its Q."""

    _null, _scale = "degrees", 2.0


class KM_ER(_KojakuMasuda):
    """``multi_pair`` with ``null="erdos_renyi"``. As in cpnet, the scores sum to half its Q."""

    _null, _scale = "erdos_renyi", 1.0


class Divisive(Detector):
    """``divisive``. A pair's score is its Borgatti-Everett correlation."""

    _finds_several = True

    def __init__(self, num_runs: int = 10, *, rng: Seed = 0) -> None:
        super().__init__(num_runs, rng)

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "divisive", starts=self.num_runs, rng=self._next_seed())

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> list[float]:
        return score_cores(undirected_view(graph, [], weighted=True), c, _roles(x)).tolist()


def _roles(x: np.ndarray) -> np.ndarray:
    if not np.isin(x, (0, 1)).all():
        raise InputError("This detector scores a coreness of 0 or 1, and was given other values.")
    return x.astype(bool)
