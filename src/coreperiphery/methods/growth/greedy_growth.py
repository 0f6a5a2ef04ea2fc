"""ClusterONE-CP: overlapping clusters of strong edges, and the weaker ones around them."""

from __future__ import annotations

from typing import Literal, Unpack

import pandas as pd

from coreperiphery._runtime import counted, progress_bar
from coreperiphery.errors import check_integer, check_number
from coreperiphery.methods.growth.merging import merge_clusters
from coreperiphery.methods.growth.records import EQUAL, REJOINS
from coreperiphery.methods.growth.relations import find_relations, profile_clusters
from coreperiphery.methods.growth.seeding import grow_clusters
from coreperiphery.methods.growth.tables import tabulate
from coreperiphery.methods.growth.weights import similarities
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def greedy_growth(
    run: Run,
    *,
    penalty: float = 2.0,
    offset: float = 0.2,
    overlap: float = 0.5,
    removal: Literal["stop", "remove"] = "stop",
    min_size: int = 3,
    exclusion: bool = True,
    min_density: float = 0.0,
    scale: float | None = None,
    exact: bool = False,
    **common: Unpack[Common],
) -> Result:
    """Overlapping cores and their peripheries in a weighted graph (ClusterONE-CP).

    The cohesion of a set of nodes is its inner weight over the sum of its inner weight, the
    weight that leaves it, and ``penalty`` for each node. Clusters grow from the strongest nodes
    for as long as their cohesion rises, and are merged where they overlap much. A cluster is the
    core of a neighbouring one that has weaker edges (a relation of type 2), or edges of similar
    weight and less cohesion (type 1). Weights are similarities. Ties go to the earlier node.

    Parameters
    ----------
    penalty
        The weight of unseen edges assumed to leave each node.
    offset
        How far from a cluster's mean weight an edge must lie to count as weak or as strong.
    overlap
        Clusters A and B are merged if ``|A∩B|² / (|A|·|B|)`` reaches this.
    removal
        What to do when dropping a member is the best move: stop growing, or remove it and go
        on. The paper describes ``"remove"``, but its counts are those of ``"stop"``.
    min_size
        The size of the smallest cluster listed. Smaller ones still count towards roles.
    exclusion
        Keep peripheries from growing into their cores.
        For clustering in the manner of ClusterONE, set ``exclusion=False, min_density=0.3,
        removal="remove", overlap=0.8``.
    min_density
        The lowest inner weight per pair of members. From four members on, growth does not go
        below it, and a cluster that ends below it is dropped before merging.
    scale
        What to divide the weights by. By default weights up to 1 stay as they are, STRING scores
        (whole numbers, the largest from 101 to 1000) are divided by 1000, and others by the
        largest, as are weights that are all below a millionth.
    exact
        Follow the rules however long it takes. Around large hubs they can grow nearly the same
        cluster from thousands of seeds; by default that is cut short, with a warning.

    Returns
    -------
    Result
        ``tables["clusters"]`` has ``cluster``, ``size``, ``role`` (``core``, ``periphery``,
        ``core-periphery`` for both, or ``none``), ``edges``, ``cohesion``, ``mean_weight``,
        ``weight_variance``, ``structural_density``, ``weighted_density``, and the numbers of its
        ``peripheries`` and ``cores`` of any size. ``tables["members"]`` has ``cluster``, ``node``
        and the node's ``weight`` to the other members. ``tables["relations"]`` has ``core``,
        ``periphery``, ``type``, ``distance`` (how many of the core's standard deviations lie
        between its mean weight and that of the edges in and to the periphery) and the ``weight``
        of the edges between the two. The tables hold listed clusters only.

        In ``nodes``, ``cluster`` and ``role`` are those of the node's most central listed
        cluster, and ``memberships`` counts its listed clusters. Without one, ``cluster`` is −1
        and ``role`` is ``unlisted``, or ``unassigned`` for a node in no cluster at all. ``core``
        is true where the role is ``core``. ``coreness`` is above 2/3 for those nodes, above 1/3
        for ``core-periphery`` and lower for the rest; within each third it is proportional to the
        node's weight to its cluster. ``group`` repeats ``cluster``, as other methods name it.
        One relation as a periphery keeps a cluster out of ``core``, however many peripheries it
        has itself; so read a cluster's ``peripheries`` beside its ``cores``.

        ``stats`` counts the listed ``clusters``, ``cores``, ``core_peripheries``,
        ``peripheries`` and ``relations``, the clusters of any size that were ``grown`` and that
        were left when ``merged``, and the ``unassigned`` nodes. ``scale`` is the divisor used,
        and ``exact`` is false if growth was cut short.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.greedy_growth(cp.generate.weighted_groups(40))
    >>> result.tables["clusters"][["size", "role"]]
       size       role
    0    15       core
    1    25  periphery

    References
    ----------
    Sardana and Bhatnagar (2016). Core periphery structures in weighted graphs using greedy
    growth. Nepusz, Yu and Paccanaro (2012). Detecting overlapping protein complexes in
    protein-protein interaction networks. Nature Methods 9.
    """
    graph, notes = run.graph, run.notes
    penalty = check_number("penalty", penalty, low=0)
    offset = check_number("offset", offset, low=0)
    overlap = check_number("overlap", overlap, above=0, high=1)
    min_size = check_integer("min_size", min_size, low=1)
    min_density = check_number("min_density", min_density, low=0)
    scale = None if scale is None else check_number("scale", scale, above=0)
    csr, divisor = similarities(graph, notes, weighted=run.weighted, scale=scale, offset=offset)

    with progress_bar("Growing clusters", None, run.progress) as advance:
        grown = grow_clusters(
            csr,
            penalty=penalty,
            offset=offset,
            min_density=min_density,
            excludes=exclusion,
            removes=removal == "remove",
            exact=exact,
            advance=advance,
        )
        membership = grown.membership
        if min_density > 0:
            density = profile_clusters(csr, membership, penalty).weighted_density
            membership = membership[density >= min_density - EQUAL]
        membership = merge_clusters(membership, overlap)
        profile = profile_clusters(csr, membership, penalty)
        relations = find_relations(csr, membership, profile, offset)
    nodes, tables = tabulate(graph, membership, profile, relations, min_size)

    roles = tables["clusters"]["role"]
    stats = {
        "clusters": len(roles),
        "cores": (roles == "core").sum(),
        "core_peripheries": (roles == "core-periphery").sum(),
        "peripheries": (roles == "periphery").sum(),
        "relations": len(tables["relations"]),
        "grown": grown.membership.shape[0],
        "merged": membership.shape[0],
        "unassigned": (nodes["role"] == "unassigned").sum(),
        "scale": divisor,
        "exact": grown.n_closed == 0,
    }
    if grown.n_closed:
        notes.warn(
            "Growth kept returning to the same hubs, which can take quadratic time. It was cut "
            f"short by closing {counted(grown.n_closed, 'node')} that had joined {REJOINS} or more "
            "clusters to later ones, so clusters near hubs may differ from those of exact=True."
        )
    if not stats["cores"]:
        notes.append(f"No node is marked as core: {_why_no_core(roles)}.")
    return run.result(nodes, stats, tables)


def _why_no_core(roles: pd.Series) -> str:
    if roles.empty:
        return "no cluster reaches min_size and min_density"
    if (roles == "core-periphery").any():
        return "each listed cluster that has a periphery is also a periphery of another"
    return "no listed cluster has a periphery"
