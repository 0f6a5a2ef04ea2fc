"""The detectors that find one core and one periphery."""

from __future__ import annotations

from typing import ClassVar

import numpy as np
import pandas as pd

from coreperiphery._runtime import Seed
from coreperiphery.cpnet._base import Detector
from coreperiphery.errors import check_choice
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import undirected_view
from coreperiphery.io.convert import GraphLike
from coreperiphery.methods.dispatch import detect
from coreperiphery.methods.score_partition import score_partition
from coreperiphery.result import Result


class _Split(Detector):
    """A detector whose coreness is 0 or 1, and which ignores weights."""

    _objective: ClassVar[str]
    _uses_weights = False

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> list[float]:
        return [score_partition(graph, self._objective, core=pd.Series(x, labels_of(graph)))]


class BE(_Split):
    """``borgatti_everett``. The score is the correlation."""

    _objective = "borgatti_everett"

    def __init__(self, num_runs: int = 10, *, rng: Seed = 0) -> None:
        super().__init__(num_runs, rng)
        self.n_jobs = 1

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "borgatti_everett", starts=self.num_runs, rng=self._next_seed())


class Lip(_Split):
    """``lip``. The score is minus the mismatches; as in cpnet, ``Q_`` is a list of one."""

    _objective = "lip"
    _coreness_type = float

    def __init__(self) -> None:
        super().__init__()

    def detect(self, G: GraphLike) -> None:
        super().detect(G)
        self.Q_ = [self.Q_]

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "lip")

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> list[float]:
        return [0.0 - mismatches for mismatches in super()._qualities(graph, c, x)]


class Surprise(_Split):
    """``surprise``. The score is its G, of which more is better."""

    _objective = "surprise"

    def __init__(self, num_runs: int = 10, *, rng: Seed = 0) -> None:
        super().__init__(num_runs, rng)

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "surprise", starts=self.num_runs, rng=self._next_seed())


class _Spectral(_Split):
    """The score is the core's density and that between the blocks, less the periphery's."""

    _objective = "density_contrast"

    def __init__(self, beta: float = 0.1, *, rng: Seed = 0) -> None:
        super().__init__(rng=rng)
        self.beta = beta


class LowRankCore(_Spectral):
    """``low_rank_core``, with at least the share ``beta`` of the nodes on either side."""

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "low_rank_core", beta=self.beta, rng=self._next_seed())


class LapCore(_Spectral):
    """``laplacian_core``, with at least the share ``beta`` of the nodes on either side."""

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "laplacian_core", beta=self.beta, rng=self._next_seed())


class LapSgnCore(_Spectral):
    """``laplacian_core`` with ``form="sign"``, which has no use for ``beta``."""

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "laplacian_core", form="sign", rng=self._next_seed())


class MINRES(Detector):
    """``minres``, which needs one run. The score is the sum of squares: less is better."""

    _coreness_type = float
    _smaller_is_better = True

    def __init__(self, num_runs: int = 10) -> None:
        super().__init__(num_runs)
        self.n_jobs = 1

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "minres")

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> list[float]:
        return [score_partition(graph, "minres", coreness=pd.Series(x, labels_of(graph)))]


class Rombach(Detector):
    """``rombach``, by the same search for either ``algorithm``. The score is xᵀAx."""

    _coreness_type = float

    def __init__(
        self,
        num_runs: int = 10,
        alpha: float = 0.5,
        beta: float = 0.8,
        algorithm: str = "ls",
        *,
        rng: Seed = 0,
    ) -> None:
        super().__init__(num_runs, rng)
        check_choice("algorithm", algorithm, ("ls", "sa"))
        self.alpha, self.beta, self.algorithm = alpha, beta, algorithm

    def _run(self, graph: Graph) -> Result:
        return detect(
            graph,
            "rombach",
            alpha=self.alpha,
            beta=self.beta,
            starts=self.num_runs,
            rng=self._next_seed(),
        )

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> list[float]:
        return [float(x @ (undirected_view(graph, [], weighted=True).matrix() @ x))]


class Rossa(Detector):
    """``random_walk_profile``. The score is 1 less the mean coreness."""

    _coreness_type = float

    def __init__(self, *, rng: Seed = 0) -> None:
        super().__init__(rng=rng)

    def _run(self, graph: Graph) -> Result:
        return detect(graph, "random_walk_profile", rng=self._next_seed())

    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> list[float]:
        return [float(1 - x.mean())]
