import numpy as np
import pytest
from scipy import integrate, stats

from coreperiphery.inference.p_values import monte_carlo_p_value, pair_p_values, sidak_level


def test_the_observed_graph_counts_as_a_draw_and_ties_count_against_it():
    assert monte_carlo_p_value(5, np.array([1, 2, 3])) == 1 / 4
    assert monte_carlo_p_value(2, np.array([1, 2, 3])) == 3 / 4
    assert monte_carlo_p_value(0.1 + 0.2, np.array([0.3])) == 1
    assert monte_carlo_p_value(2e-200, np.array([1e-200])) == 1 / 2


def test_sidak_level():
    assert sidak_level(0.05, 1) == 0.05
    assert (1 - sidak_level(0.05, 7)) ** 7 == pytest.approx(0.95)


def test_pair_p_values_are_the_tail_of_a_kernel_density():
    generator = np.random.default_rng(0)
    sizes = generator.integers(5, 30, 200)
    qualities = np.round(sizes / 100 + generator.normal(0, 0.03, 200), 2)  # some repeat
    density = stats.gaussian_kde([qualities, sizes])  # Scott's rule is K^(-1/6) in the plane

    def mass(low, size):
        return integrate.quad(lambda quality: density([quality, size])[0], low, 1)[0]

    observed = [(0.15, 10), (0.15, 20), (0.33, 28), (0.15, 10)]
    expected = [mass(quality, size) / mass(-0.5, size) for quality, size in observed]
    assert pair_p_values(*np.array(observed).T, qualities, sizes) == pytest.approx(expected)


def test_a_size_far_from_all_null_sizes_still_gets_a_p_value():
    null_qualities, null_sizes = np.array([0.1, 0.22, 0.3]), np.array([2, 3, 4])
    p_values = pair_p_values(np.array([0.0, 1e9]), np.array([1e6, 1e6]), null_qualities, null_sizes)
    assert p_values.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("null_qualities", "null_sizes", "expected"),
    [([1, 2, 3], [9, 9, 9], 2 / 4), ([2.5, 2.5], [3, 4], 1), ([1], [9], 1 / 2), ([], [], 1)],
)
def test_null_pairs_that_do_not_vary_give_the_exact_test(null_qualities, null_sizes, expected):
    null = np.array(null_qualities, dtype=float), np.array(null_sizes)
    assert pair_p_values(np.array([2.5]), np.array([9]), *null).tolist() == [expected]
