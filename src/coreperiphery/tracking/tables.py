"""The tables of a timeline."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import bdtrc, expit

from coreperiphery.graph.internal import labels_of
from coreperiphery.tracking.chain import step_probability
from coreperiphery.tracking.fit import FreeFit
from coreperiphery.tracking.panel import Panel

LEVEL = 0.05
FALSE_SHARE = 0.1
_BUNCHING = 2


class Switches(NamedTuple):
    """By position. Without order they are departures from a node's usual role."""

    periods: np.ndarray
    nodes: np.ndarray
    previous: np.ndarray  # the node's last period before; −1 without order
    entered: np.ndarray
    probability: np.ndarray


def last_seen(present: np.ndarray) -> np.ndarray:
    """For each period and node, the last earlier period in which the node was present, or −1."""
    seen = np.where(present, np.arange(len(present), dtype=np.int32)[:, None], -1)
    return np.vstack([np.full_like(seen[:1], -1), np.maximum.accumulate(seen[:-1])])


def find_switches(core: np.ndarray, present: np.ndarray, fit: FreeFit, ordered: bool) -> Switches:
    if ordered:
        previous = last_seen(present)
        was = np.take_along_axis(core, previous, axis=0)
        periods, nodes = np.nonzero(present & (previous >= 0) & (core != was))
        before = previous[periods, nodes]
        entry, leaving = step_probability(fit.roles, fit.rates, nodes, before, periods)
    else:
        lead = 2 * core.sum(axis=0) - present.sum(axis=0)
        usual = np.where(lead == 0, fit.roles.basis > 0.5, lead > 0)
        periods, nodes = np.nonzero(present & (core != usual))
        before, entry = np.full(len(nodes), -1), fit.roles.coreness[periods, nodes]
        leaving = 1 - entry
    entered = core[periods, nodes]
    return Switches(periods, nodes, before, entered, np.where(entered, entry, leaving))


def node_columns(
    coreness: np.ndarray, core: np.ndarray, present: np.ndarray, switches: Switches
) -> dict[str, Any]:
    periods_present, periods_core = present.sum(axis=0), core.sum(axis=0)
    mean = (coreness * present).sum(axis=0) / periods_present
    history = np.where(periods_core > 0, "always", "never").astype(object)
    history[switches.nodes] = np.where(switches.entered, "entered", "left")
    history[np.bincount(switches.nodes, minlength=len(mean)) > 1] = "mixed"
    history[switches.nodes[switches.previous < 0]] = "mixed"
    return {
        "coreness": mean,
        "core": mean > 0.5,
        "periods_present": periods_present,
        "periods_core": periods_core,
        "history": history,
    }


def role_table(
    panel: Panel, periods: pd.Index, coreness: np.ndarray, core: np.ndarray
) -> pd.DataFrame:
    """One row for each period and node, period by period."""
    n_periods, n_nodes = core.shape
    return pd.DataFrame(
        {
            "node": labels_of(panel.graph).take(np.tile(np.arange(n_nodes), n_periods)),
            "period": periods.repeat(n_nodes),
            "present": panel.present.ravel(),
            "coreness": np.where(panel.present, coreness, np.nan).ravel(),
            "core": core.ravel(),
        }
    )


def change_table(
    panel: Panel, periods: pd.Index, switches: Switches, q_values: np.ndarray, confirmed: np.ndarray
) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "node": labels_of(panel.graph)[switches.nodes],
            "period": periods[switches.periods],
            "kind": np.where(switches.entered, "entry", "exit").astype(object),
            "probability": switches.probability,
            "q_value": q_values[switches.nodes],
            "confirmed": confirmed,
            "at_margin": _at_margin(panel.present, switches),
        }
    )


def _at_margin(present: np.ndarray, switches: Switches) -> np.ndarray:
    """Whether a switch rests on the period of the node's arrival or departure, for only part of
    which it may have been there."""
    first, last = present.argmax(axis=0), len(present) - 1 - present[::-1].argmax(axis=0)
    arrived = (switches.previous == first[switches.nodes]) & (switches.previous > 0)
    departs = (switches.periods == last[switches.nodes]) & (switches.periods < len(present) - 1)
    return np.where(switches.entered, arrived, departs) & (switches.previous >= 0)


def period_table(
    panel: Panel,
    periods: pd.Index,
    fit: FreeFit | None,
    core: np.ndarray,
    switches: Switches,
    confirmed: np.ndarray,
    ordered: bool,
) -> pd.DataFrame:
    """``fit`` is None where there is no core."""
    present = panel.present

    def count(kept: np.ndarray) -> np.ndarray:
        return np.bincount(switches.periods[kept], minlength=len(periods))

    means = np.full((len(periods), 3), np.nan) if fit is None else expit(fit.blocks.logits)
    before = np.vstack([present[:1], present[:-1]]) if ordered else present
    at_risk = (present & (last_seen(present) >= 0) if ordered else present).sum(axis=1)
    return pd.DataFrame(
        {
            "period": periods,
            "nodes": present.sum(axis=1),
            "edges": panel.edges,
            "core_size": core.sum(axis=1),
            **dict(zip(("p_core", "p_between", "p_periphery"), means.T, strict=True)),
            "entries": count(switches.entered),
            "exits": count(~switches.entered),
            "confirmed": count(confirmed),
            "arrivals": (present & ~before).sum(axis=1),
            "departures": (before & ~present).sum(axis=1),
            "change_point": _change_points(count(confirmed), at_risk),
        }
    )


def _change_points(counts: np.ndarray, at_risk: np.ndarray) -> np.ndarray:
    """The periods with more confirmed switches than chance explains, at twice the others' rate.

    Switches near either end are harder to confirm, so in a large graph chance alone would make a
    change point of every period in the middle.
    """
    share = at_risk / at_risk.sum()
    chance = np.count_nonzero(at_risk) * bdtrc(counts - 1, counts.sum(), share)
    return (chance <= LEVEL) & (counts * (1 - share) >= _BUNCHING * (counts.sum() - counts) * share)
