"""Roles, and the tables of the result."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.methods.growth.relations import Profile, Relations

# A node in several clusters takes the role that comes last here.
_ROLES = np.array(
    ["unassigned", "unlisted", "none", "periphery", "core-periphery", "core"], dtype=object
)
_UNASSIGNED, _UNLISTED, _NONE, _PERIPHERY, _BOTH, _CORE = range(len(_ROLES))


def tabulate(
    graph: Graph,
    membership: sp.csr_array,
    profile: Profile,
    relations: Relations,
    min_size: int,
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    """The node table and the others. Roles are set first; then the listed clusters are numbered."""
    n_clusters = membership.shape[0]
    peripheries = np.bincount(relations.core, minlength=n_clusters)
    cores = np.bincount(relations.periphery, minlength=n_clusters)
    role = np.array([[_NONE, _PERIPHERY], [_CORE, _BOTH]])[np.sign(peripheries), np.sign(cores)]
    listed = profile.size >= min_size
    number = np.cumsum(listed) - 1
    columns = {
        "cluster": number,
        "size": profile.size,
        "role": _ROLES[role],
        "edges": profile.edges,
        "cohesion": profile.cohesion,
        "mean_weight": profile.mean,
        "weight_variance": profile.variance,
        "structural_density": profile.structural_density,
        "weighted_density": profile.weighted_density,
        "peripheries": peripheries,
        "cores": cores,
    }
    clusters = pd.DataFrame({name: values[listed] for name, values in columns.items()})

    holder = np.repeat(np.arange(n_clusters), profile.size)
    shown = listed[holder]
    holder, node, weight = holder[shown], membership.indices[shown], profile.attachment[shown]
    members = pd.DataFrame(
        {"cluster": number[holder], "node": labels_of(graph)[node], "weight": weight}, copy=False
    )

    between_listed = listed[relations.core] & listed[relations.periphery]
    renumbered = relations._replace(
        core=number[relations.core], periphery=number[relations.periphery]
    )
    links = pd.DataFrame(
        {name: values[between_listed] for name, values in renumbered._asdict().items()}, copy=False
    )

    nodes = _node_table(membership, node, number[holder], role[holder], weight)
    return nodes, {"clusters": clusters, "members": members, "relations": links}


def _node_table(
    membership: sp.csr_array,
    node: np.ndarray,
    cluster: np.ndarray,
    role: np.ndarray,
    weight: np.ndarray,
) -> pd.DataFrame:
    """Describe each node by the best of its listed memberships: by role, then by weight."""
    n_nodes = membership.shape[1]
    score = (np.maximum(role - _PERIPHERY, 0) + weight / (weight.max(initial=0) or 1)) / 3
    node_role = np.full(n_nodes, _UNASSIGNED)
    node_role[membership.indices] = _UNLISTED
    np.maximum.at(node_role, node, role)
    best = role == node_role[node]
    coreness = np.zeros(n_nodes)
    np.maximum.at(coreness, node[best], score[best])
    best &= score == coreness[node]
    home = np.where(node_role > _UNLISTED, membership.shape[0], -1)
    np.minimum.at(home, node[best], cluster[best])
    return pd.DataFrame(
        {
            "coreness": coreness,
            "core": node_role == _CORE,
            "role": _ROLES[node_role],
            "cluster": home,
            "memberships": np.bincount(node, minlength=n_nodes),
            "group": home.copy(),
        },
        copy=False,
    )
