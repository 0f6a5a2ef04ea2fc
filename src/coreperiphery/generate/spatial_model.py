"""The spatial model with all its parameters, as given by a user or recovered from a result."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, silenced
from coreperiphery.errors import InputError
from coreperiphery.generate._spatial_edges import sample_edges
from coreperiphery.geometry.kernels import Kernel, choose_kernel
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import Graph
from coreperiphery.result import CallableName, Result, require_result


class SpatialModel(NamedTuple):
    """``theta`` and ``kernel`` cover the nodes at the positions ``nodes``; others get no edge."""

    nodes: np.ndarray
    theta: np.ndarray
    epsilon: float
    kernel: Kernel | None

    def sample(self, table: pd.DataFrame, seed: int, threads: int | None, **details: Any) -> Graph:
        """One graph on the nodes of ``table``. ``details`` go to ``Graph``."""
        batches = sample_edges(self.theta, self.epsilon, self.kernel, seed, threads)
        ends = np.concatenate([np.empty((2, 0), int), *batches], axis=1, dtype=np.int32)
        if len(self.nodes) < len(table):
            ends = self.nodes[ends]
        return graph_from_pairs(
            len(table), *ends, directed=False, nodes=table, threads=threads, **details
        )


def fitted_model(result: Result, user: str, threads: int | None = None) -> SpatialModel:
    """The model behind a result of ``spatial``. An error names the function ``user``."""
    require_result(result, user, "spatial")
    params, stats = result.params, result.stats
    theta = result.nodes["coreness"].to_numpy()
    nodes = np.flatnonzero(theta > -np.inf)
    if stats["kernel"] == "none":
        return SpatialModel(nodes, theta[nodes], 0.0, None)
    if isinstance(params["kernel"], CallableName):
        raise InputError(
            f"The kernel was the function {params['kernel'].name}, of which a stored result keeps "
            "only the name. Run spatial again with kernel= set to the function itself."
        )
    options = {name: params[name] for name in ("coords", "kernel", "min_distance", "jitter")}
    with silenced():  # the fit has given these warnings
        chosen = choose_kernel(
            result.graph, nodes, Notes(), seed=params["rng"], threads=threads, **options
        )
    return SpatialModel(nodes, theta[nodes], stats["epsilon"], chosen.kernel)
