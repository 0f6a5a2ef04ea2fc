"""How often ``track`` finds change where there is none, and how much of a real change it confirms.

The sequences are drawn here, pair by pair and apart from ``generate.periods``. Most of them break
an assumption of the model.
"""

import argparse
import functools
import warnings

import numpy as np
import pandas as pd

import coreperiphery as cp

STRONG, WEAK = (0.20, 0.05, 0.015), (0.10, 0.035, 0.015)


def sequence(
    seed,
    *,
    n_nodes=300,
    n_periods=10,
    share=0.2,
    densities=STRONG,
    leave=0.0,
    shock=0.0,
    uneven=0.0,
    sticky=0.0,
    growth=1.0,
    absent=0.0,
    bursts=0.0,
    flows=False,
    listed=False,
):
    """The graphs, and the roles with the shape (periods, nodes).

    With ``listed``, a node without edges is absent, as from an edge list.
    """
    rng = np.random.default_rng(seed)
    core = rng.permutation(n_nodes) < share * n_nodes
    activity = rng.lognormal(-(uneven**2) / 2, uneven, n_nodes)
    lasting, luck = rng.normal(size=(n_nodes, n_nodes)), rng.random((n_nodes, n_nodes))
    graphs, roles = [], []
    for period in range(n_periods):
        if period:
            core = core ^ (rng.random(n_nodes) < leave * np.where(core, 1, share / (1 - share)))
        if shock and period == n_periods // 2:
            count = round(shock * core.sum())
            moved = [rng.choice(np.flatnonzero(r), count, replace=False) for r in (core, ~core)]
            core = core ^ np.isin(np.arange(n_nodes), moved)
        now = activity * np.where(rng.random(n_nodes) < bursts, 4, 1)
        mean = np.array(densities)[2 - np.add.outer(core * 1, core * 1)] * np.outer(now, now)
        mean *= growth ** (period / (n_periods - 1))
        luck = np.where(rng.random(luck.shape) < sticky, luck, rng.random(luck.shape))
        noise = np.exp(lasting + 0.5 * rng.normal(size=luck.shape))
        table = np.triu(mean * noise if flows else luck < mean, 1).astype(float)
        table, here = table + table.T, rng.random(n_nodes) >= absent
        here &= table[:, here].any(axis=1) | (not listed)
        kept = np.flatnonzero(here)
        graphs.append(cp.as_graph(table[np.ix_(kept, kept)], nodes=kept, weight=flows or False))
        roles.append(np.where(here, core, np.nan))
    return graphs, np.array(roles)


HARD = {"uneven": 0.5, "sticky": 0.7, "growth": 3, "absent": 0.2}
FLOWS = {"n_nodes": 80, "flows": True, "uneven": 0.5}
TWO = {"share": 0.5, "densities": (0.06, 0.01, 0.06)}
FAMILIES = {
    name: functools.partial(sequence, **options)
    for name, options in {
        "still": {},
        "still_weak": {"densities": WEAK},
        "still_uneven": {"uneven": 0.5},
        "still_sticky": {"sticky": 0.7},
        "still_hard": HARD,
        "still_flows": FLOWS,
        "still_sparse": {"densities": (0.06, 0.012, 0.003), "listed": True},
        "still_short": {"n_periods": 3, "uneven": 0.5},
        "still_bursty": {"bursts": 0.03},
        "drift": {"leave": 0.05},
        "drift_weak": {"leave": 0.05, "densities": WEAK},
        "drift_uneven": {"leave": 0.05, "uneven": 0.5},
        "drift_flows": {"leave": 0.05, **FLOWS},
        "drift_fast": {"leave": 0.5},
        "shock": {"shock": 0.3},
        "noise": {"densities": (0.03,) * 3},
        "noise_sticky": {"densities": (0.03,) * 3, "sticky": 0.9},
        "communities": TWO,
        "communities_unequal": {**TWO, "share": 0.65},
        "communities_uneven": {**TWO, "uneven": 0.5},
    }.items()
}


def true_switches(roles):
    """(node, period, kind), between the periods in which a node is present."""
    steps = pd.DataFrame(roles).ffill().diff().to_numpy()
    found = zip(*np.nonzero(np.abs(steps) == 1), strict=True)
    return {(i, t, "entry" if steps[t, i] > 0 else "exit") for t, i in found}


def score(graphs, roles, **options):
    """A switch that is found one period early or late is a hit."""
    timeline = cp.track(graphs, **options)
    changes, stats = timeline.tables["changes"].query("confirmed"), timeline.stats
    found = set(zip(changes["node"], changes["period"], changes["kind"], strict=True))
    truth = true_switches(roles)

    def near(switches, others):
        return sum(any((i, t + d, k) in others for d in (-1, 0, 1)) for i, t, k in switches)

    rejects = stats["has_core"] and stats["p_value_fixed"] <= 0.05
    points = timeline.tables["periods"].query("change_point")["period"].tolist()
    return {
        "core": stats["has_core"],
        "rejects": rejects,
        "lasting": rejects and (stats["p_value_order"] or 0) <= 0.05,
        "true": len(truth),
        "fitted": stats["switches"],
        "false": len(found) - near(found, truth),
        "recall": near(truth, found) / len(truth) if truth else np.nan,
        "middle": points == [len(graphs) // 2],
    }


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(FAMILIES))
    parser.add_argument("--seeds", type=int, default=40)
    options = parser.parse_args(arguments)
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    means = {
        name: pd.DataFrame(score(*FAMILIES[name](seed)) for seed in range(options.seeds)).mean()
        for name in options.families
    }
    print(pd.DataFrame(means).T.round(2).to_string())


if __name__ == "__main__":
    main()
