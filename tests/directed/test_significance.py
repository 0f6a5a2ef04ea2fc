import numpy as np
import pytest
from scipy.stats import binom

import coreperiphery as cp


@pytest.mark.parametrize(
    ("algorithm", "null"),
    [("gibbs", "erdos_renyi"), ("hill_climb", "degrees")],
)
@pytest.mark.slow
def test_rejects_random_graphs_at_its_level(algorithm, null):
    graphs, level, rejected = 150, 0.2, 0
    for seed in range(graphs):
        graph = cp.generate.directed_blocks(40, p1=0.15, p2=0.15, loops=False, rng=seed)
        result = cp.directed_blocks(graph, algorithm=algorithm, starts=1, sweeps=20)
        rejected += (
            cp.significance(result, null=null, draws=4, rng=seed, threads=1).p_value <= level
        )
    low, high = binom.interval(0.99, graphs, level)
    assert low <= rejected <= high


def test_rejects_a_weak_planted_pattern_by_the_gap_in_density():
    result = cp.directed_blocks(cp.generate.directed_blocks(200, p1=0.06, p2=0.02))
    test = cp.significance(result, draws=19)
    assert test.observed == result.stats["p1"] - result.stats["p2"]
    assert test.p_value == 1 / 20
    assert np.all(test.null_statistics > 0)
