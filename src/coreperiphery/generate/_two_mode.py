"""Two-mode tables with a planted structure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_choice, check_integer, check_number
from coreperiphery.generate.sampling import sample_blocks
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import MAX_ENTRIES, Graph

_DENSITIES = {
    "random": (0.08,),
    "teams": (0.0,),
    "two_block": (0.6, 0.15, 0.03),
    "one_sided": (0.25, 0.04),
    "layered": (0.95, 0.8, 0.5, 0.2, 0.06, 0.02, 0.01),
    "communities": (0.22, 0.02),
    "pairs": (0.85, 0.35, 0.05, 0.01),
}


@suggests_options
def two_mode(
    structure: Literal[
        "random", "teams", "two_block", "one_sided", "layered", "communities", "pairs"
    ] = "two_block",
    *,
    members: int = 90,
    groups: int = 150,
    densities: Sequence[float] | None = None,
    core_fraction: float | None = None,
    modules: int = 3,
    team_size: int = 4,
    rng: Seed = 0,
) -> Graph:
    """A table of members by groups. The truth is the columns ``core`` and ``group``.

    Parameters
    ----------
    structure
        random, teams (each group has team_size random members), two_block, one_sided (a core among
        the members only), layered, communities or pairs.
    members
        The number of rows.
    groups
        The number of columns.
    densities
        The probabilities of a tie. random: one. two_block: with two, one and no core ends.
        one_sided: for a core member and another. layered: for each sum of two layers, so an odd
        number. communities: within and between. pairs: as for two_block, and between.
    core_fraction
        The share of each mode, or of each module, in the core; by default 0.2, and 0.3 for pairs.
    modules
        The number of communities or pairs.
    team_size
        The members of each team.
    rng
        The seed.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.generate.two_mode("teams")
    <Graph: 240 nodes, 600 edges, undirected, two-mode>
    """
    check_choice("structure", structure, _DENSITIES)
    shape = [
        check_integer(name, count, low=1, high=MAX_ENTRIES // 2)
        for name, count in (("members", members), ("groups", groups))
    ]
    usual = _DENSITIES[structure]
    given = usual if densities is None else np.ravel(densities)
    p = np.array([check_number("Each density", value, low=0, high=1) for value in given])
    if len(p) != len(usual) and not (structure == "layered" and len(p) % 2):
        wanted = "an odd number of" if structure == "layered" else len(usual)
        raise InputError(f"{structure} takes {wanted} densities, such as {usual}, not {len(p)}.")
    if core_fraction is None:
        core_fraction = 0.3 if structure == "pairs" else 0.2
    share = check_number("core_fraction", core_fraction, low=0, high=1)
    grouped = structure in ("communities", "pairs")
    modules = check_integer("modules", modules, low=1, high=1000) if grouped else 1

    levels = np.ones(1)  # the shares of a module's levels
    if structure == "layered":
        levels = np.full((len(p) + 1) // 2, 2 / (len(p) + 1))
    elif structure in ("two_block", "one_sided", "pairs"):
        levels = np.array([share, 1 - share])
    module, level = np.divmod(np.arange(modules * len(levels)), len(levels))
    sums = level[:, None] + level * (structure != "one_sided")
    table = np.where(module[:, None] == module, p[sums], p[-1])
    ends = np.append(0, np.cumsum(np.tile(levels, modules))) / modules
    sizes = np.concatenate([np.diff(np.rint(ends * count)) for count in shape]).astype(np.int64)
    generator = np.random.default_rng(resolve_seed(rng))
    chances = np.block([[0 * table, table], [table.T, 0 * table]])
    sources, targets, blocks = sample_blocks(sizes, chances, generator)
    mode, block = np.divmod(blocks, len(table))
    if structure == "teams":
        size = check_integer("team_size", team_size, low=1, high=shape[0])
        sources, targets = (
            np.flatnonzero(mode).repeat(size),
            _teams(np.flatnonzero(mode == 0), shape[1], size, generator),
        )
    core = (level[block] == 0) & (len(levels) > 1) & ((mode == 0) | (structure != "one_sided"))
    truth = {
        "mode": mode,
        "core": core,
        "group": (level if structure == "layered" else module)[block],
    }
    order = np.argsort(mode, kind="stable")  # members first, as in a table that was read
    place = np.argsort(order)
    nodes = pd.DataFrame(truth).iloc[order].reset_index(drop=True)
    return graph_from_pairs(
        len(mode), place[sources], place[targets], directed=False, nodes=nodes, two_mode=True
    )


def _teams(members: np.ndarray, count: int, size: int, rng: np.random.Generator) -> np.ndarray:
    """Floyd's sample without repeats, for all teams at once."""
    chosen = np.empty((count, size), dtype=np.int64)
    for place, last in enumerate(range(len(members) - size, len(members))):
        drawn = rng.integers(last + 1, size=count)
        chosen[:, place] = np.where((chosen[:, :place] == drawn[:, None]).any(axis=1), last, drawn)
    return members[chosen.ravel()]
