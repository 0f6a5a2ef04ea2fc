"""A newcomer's first guesses get the words that work."""

import copy
import inspect
import pickle
import re

import pytest

import coreperiphery as cp

KARATE = cp.example("karate")


@pytest.fixture(scope="module")
def found():
    return {
        "result": cp.lip(KARATE),
        "analysis": cp.analyze(KARATE, draws=2, methods="lip"),
        "timeline": cp.track([KARATE, KARATE], draws=19),
    }


GUESSES = ["core", "coreness", "plot", "summary", "to_csv", "save", "p_value", "core_nodes"]


@pytest.mark.parametrize("guess", GUESSES)
@pytest.mark.parametrize("kind", ["result", "analysis", "timeline"])
def test_the_advice_for_an_attribute_runs(found, kind, guess, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for plot in ("overview", "timeline"):  # drawing takes seconds
        monkeypatch.setattr(cp.plot, plot, lambda given: given.nodes)
    monkeypatch.setattr(cp, "save", lambda given, _: given.nodes)
    with pytest.raises(AttributeError, match=f"no attribute '{guess}'. Use ") as refusal:
        getattr(found[kind], guess)
    eval(str(refusal.value).partition(" Use ")[2].removesuffix("."), {"cp": cp, **found})


@pytest.mark.parametrize(
    ("guess", "error", "advice"),
    [
        ("result.core", AttributeError, 'result.nodes["core"]'),
        ("result.objective", AttributeError, 'result.stats["objective"]'),
        ("result.colour", AttributeError, "It has: graph, method, nodes"),
        ("analysis.report()", AttributeError, "report.html"),
        ("cp.plot(result)", TypeError, "cp.plot.overview(result)"),
        ("cp.analyse", AttributeError, "Did you mean 'analyze'?"),
        ("cp.detect('x', 'lip', seed=1)", cp.InputError, "Did you mean 'rng'?"),
        ("cp.analyze('x', n_jobs=1)", TypeError, "Did you mean 'threads'?"),
        ("cp.minres('x', fracton=1)", TypeError, "Did you mean 'fraction'?"),
        ("cp.significance(analysis)", cp.InputError, "p_value_degrees in analysis.stats"),
        ("cp.complexes(analysis)", cp.InputError, "not an Analysis"),
    ],
)
def test_a_guess_gets_a_hint(found, guess, error, advice):
    with pytest.raises(error, match=re.escape(advice)):
        eval(guess, {"cp": cp, **found})


def test_every_function_that_takes_rng_answers_seed():
    functions = [getattr(space, n) for space in (cp, cp.generate, cp.tl) for n in space.__all__]
    for function in filter(inspect.isfunction, functions):
        if "rng" in inspect.signature(function).parameters:
            with pytest.raises(TypeError, match=r"'seed'\. Did you mean 'rng'"):
                function(KARATE, seed=1)


def test_hints_leave_copying_and_probing_alone(found):
    for each in found.values():
        assert not hasattr(each, "core")
        assert pickle.loads(pickle.dumps(each)).nodes.equals(copy.deepcopy(each).nodes)
    assert not hasattr(cp, "analyse")
