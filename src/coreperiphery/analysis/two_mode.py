"""The evidence of two-mode data as they are. A projection would make a clique of every group."""

from __future__ import annotations

import numpy as np

from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.analysis.answer import Answer, Finding, cores_of, model_rows
from coreperiphery.analysis.decision import CLEAR_NATS, Call, decide_boundary
from coreperiphery.analysis.membership import block_columns, hard_core, no_core
from coreperiphery.analysis.ranking import Ranking
from coreperiphery.blockmodel.degrees.lengths import two_mode_length
from coreperiphery.blockmodel.search import Found


def two_mode_finding(found: Found, fraction: float | None, rng: np.random.Generator) -> Finding:
    """The shortest structure. The description by degrees alone is only its rival: it gains on
    sparse random tables merely because no line is empty."""
    best, fit = found.best, found.fits[0]
    subject, call = fit.subject, Call(cores_of(fit.name), "shortest")
    for other in reversed(best.values()):
        if cores_of(other.name) != call.cores and other.length < fit.length + CLEAR_NATS:
            call = call._replace(close_figure="lead", other=cores_of(other.name))
    degrees, groups = two_mode_length(subject), numbered_by_size(fit.groups)
    boundary = None if call.cores == "none" else decide_boundary(fit.length, 0.0, degrees)
    columns = block_columns(fit, found.fits) if boundary else no_core(groups)
    ranking = Ranking(subject.csr, groups, subject.modes)
    if boundary and fraction is not None:
        columns = ranking.cut_at(fraction, columns, rng)
    elif boundary == "gradual":
        cut = best.get("two_block", fit) if fit.name == "layered" else fit  # a layer is too thin
        counts = np.bincount(ranking.groups, hard_core(cut))
        columns |= ranking.columns(ranking.top(counts), rng)
    answer = Answer(
        call.cores,
        boundary,
        communities=fit.n_groups if groups.any() else 0,
        evidence="edges",
        decided=call.other is None,
    )
    split = [
        name
        for mode, name in enumerate(("members", "groups"))
        if columns["core"][subject.modes == mode].any()
    ]
    stats = {
        "degrees_nats_saved": subject.random_length - degrees,
        "core_modes": ", ".join(split) or None,
    }
    lengths = {name: each.length for name, each in best.items()} | {"degrees": degrees}
    sizes = {name: each.n_groups for name, each in best.items()} | {"degrees": 1}
    models = model_rows("edges", lengths, sizes)
    return Finding(answer, fit.name, columns | {"community": groups}, stats | call.stats, models)
