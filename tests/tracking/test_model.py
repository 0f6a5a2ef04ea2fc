import numpy as np
import pytest

from benchmarks.studies.periods import sequence
from coreperiphery._runtime import Notes
from coreperiphery.tracking import chain, existence, fit, fixed_core
from coreperiphery.tracking.panel import panel_of
from tests.tracking import plain

RATES = chain.Rates(0.2, 0.02, 0.05)


@pytest.fixture(scope="module", params=[False, True], ids=["edges", "weights"])
def panel(request):
    options = {"n_nodes": 18, "n_periods": 5, "densities": (0.9, 0.4, 0.1), "absent": 0.2}
    return panel_of(sequence(1, **options, growth=1.5, flows=request.param)[0], True, Notes())


def test_a_worked_example():
    evidence = np.array([[-3.0], [-2], [4], [5]])
    coreness = chain.infer_roles(evidence, RATES, True).coreness.ravel()
    assert coreness == pytest.approx([0.0634, 0.1691, 0.9796, 0.9946], abs=5e-5)
    assert fixed_core.change_scores(evidence.T, True) == pytest.approx([1.4289], abs=5e-5)


@pytest.mark.parametrize("ordered", [True, False])
def test_roles_against_every_path(ordered):
    evidence = np.random.default_rng(0).normal(0, 4, (12, 8))
    evidence[3:5] = 0  # absent
    roles, total = chain.infer_roles(evidence, RATES, ordered), 0
    best, scores = (
        chain.likeliest_path(evidence, RATES),
        fixed_core.change_scores(evidence.T, ordered),
    )
    entry, leaving = (
        chain.step_probability(roles, RATES, np.arange(8), np.full(8, 2), np.full(8, 5))
        if ordered
        else (None, None)
    )
    for node, own in enumerate(evidence.T):
        every, weights = plain.paths(own, *RATES, ordered)
        total += np.log(weights.sum())
        weights /= weights.sum()
        assert roles.coreness[:, node] == pytest.approx(weights @ every, abs=1e-9)
        free = np.log(plain.paths(own, 0.5, 0.02, 0.02, ordered)[1].sum())
        assert scores[node] == pytest.approx(max(0, free - np.log((1 + np.exp(own.sum())) / 2)))
        if ordered:
            assert best[:, node].tolist() == every[weights.argmax()].tolist()
            assert entry[node] == pytest.approx(weights @ (every[:, 2] < every[:, 5]), abs=1e-9)
            assert leaving[node] == pytest.approx(weights @ (every[:, 2] > every[:, 5]), abs=1e-9)
    assert roles.log_likelihood == pytest.approx(total)


@pytest.mark.parametrize("ordered", [True, False])
def test_overwhelming_evidence_does_not_overflow(ordered):
    evidence = np.repeat([[1e4], [-1e4]], 500, axis=0)
    assert chain.infer_roles(evidence, RATES, ordered).coreness.round(6).sum() == 500
    assert 10_000 < fixed_core.change_scores(evidence.T, ordered)[0] < 15_000


def test_evidence_and_repetition_against_dense_sums(panel):
    coreness = np.random.default_rng(0).random(panel.present.shape) * panel.present
    blocks, evidence = fit.weigh(panel, coreness, None, False)
    assert evidence == pytest.approx(plain.evidence(panel, coreness, blocks))
    assert existence.repetition(panel) == pytest.approx(plain.repetition(panel))


def test_a_draw_turns_the_residuals_of_whole_pairs(panel):
    fixed = fit.fit_fixed(panel, fit.most_active(panel), lambda: None)
    keys, n = np.array([5, 77], dtype=np.uint64), panel.graph.n_nodes
    drawn = fixed_core.Redrawing(panel, fixed, keys, 70).evidence(3, n)
    left = plain.residuals(panel, fixed.blocks.levels) * fit.partner_gains(fixed)
    for draw in (0, 63, 69):
        bits = [fixed_core.random_bits(pair, keys[draw // 64]) for pair in range(n * n)]
        turned = np.triu(np.reshape([each >> draw % 64 & 1 for each in bits], (n, n)))
        assert 0.35 < turned.sum() / (n * (n + 1) / 2) < 0.65
        expected = fixed.evidence - 2 * (left * (turned + turned.T)).sum(axis=2)
        assert drawn[:, draw] == pytest.approx(expected.T[3:], abs=1e-4)


def test_shuffles_are_even_and_leave_absence_in_place():
    evidence, keys = np.array([[1.0, 0, 2, 3]]), np.arange(3000, dtype=np.uint64)
    rows = fixed_core.shuffled_rows(evidence, evidence > 0, 0, 1, keys)[0]
    orders, counts = np.unique(rows, axis=0, return_counts=True)
    assert (len(orders), orders[:, 1].any()) == (6, False)
    assert counts.min() > 430
