"""Lap-Core and LapSgn-Core, of Cucuringu, Rombach, Lee and Porter."""

from __future__ import annotations

from typing import Literal, Unpack

import numpy as np

from coreperiphery._runtime import Notes, counted, progress_bar
from coreperiphery.algorithms.lanczos import convergence, extreme_eigenpair
from coreperiphery.algorithms.sweep import split_gain
from coreperiphery.errors import InputError
from coreperiphery.graph.isolated import without_isolated
from coreperiphery.graph.views import Csr
from coreperiphery.methods.scores.density_cut import check_cut, cut, density_contrast
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_DIGITS = 6  # of the scores; beyond them, the solver's error would part nodes that tie


@method
def laplacian_core(
    run: Run,
    *,
    form: Literal["sweep", "sign"] = "sweep",
    fraction: float | None = None,
    beta: float | None = None,
    min_fraction: float | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 500,
    **common: Unpack[Common],
) -> Result:
    """Scores from the eigenvector of the random walk's most negative eigenvalue.

    That vector parts the two sides between which a walker most often alternates. They are the
    core and the periphery only in a dense graph with many edges between the two and few in
    the periphery. Only the largest component is scored; other nodes get its lowest score.

    Parameters
    ----------
    form
        Whether to cut the ranking that the vector gives ("sweep", the paper's Lap-Core) or
        to split it at zero ("sign", LapSgn-Core). Either way, both of its signs are tried.
    beta
        Cut as the paper does: at the highest density contrast that leaves at least this share
        of the nodes, and two, on either side.
    min_fraction
        Another name for ``beta``.
    tolerance
        The residual at which the eigenvector has settled.
    max_iterations
        The most Lanczos steps.
    rng
        The seed of the starting vector, which matters only where eigenvalues tie.

    Returns
    -------
    Result
        ``coreness`` is the vector, scaled to a largest magnitude of 1. ``stats`` has
        ``density_contrast`` (the densities inside the core and between the blocks, less that
        inside the periphery), ``eigenvalue``, ``converged`` and ``iterations``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> cp.laplacian_core(nx.star_graph(4)).nodes["core"].tolist()
    [True, False, False, False, False]

    References
    ----------
    Cucuringu, Rombach, Lee and Porter (2016). Detection of core-periphery structure in networks
    using spectral methods and geodesic paths. European Journal of Applied Mathematics 27.
    """
    beta = check_cut(fraction, beta)
    if form == "sign" and (fraction, beta) != (None, None):
        raise InputError('form="sign" splits the scores at zero. Leave out fraction and beta.')
    csr = run.undirected()
    scored, degrees = _largest_component(csr, run.notes), csr.degrees()
    matrix, scale = csr.matrix(), scored / np.sqrt(np.maximum(degrees, 1))
    with progress_bar("Finding the eigenvector", None, run.progress) as advance:
        pair = extreme_eigenpair(
            lambda vector: scale * (matrix @ (scale * vector)),
            scored * np.random.default_rng(run.seed).standard_normal(run.graph.n_nodes),
            lowest=True,
            tolerance=tolerance,
            max_iterations=max_iterations,
            advance=advance,
        )
    vector = scale * pair.vector
    vector = np.round(vector / np.abs(vector).max(), _DIGITS)
    by_likelihood = form == "sweep" and (fraction, beta) == (None, None)
    quality = split_gain if by_likelihood else density_contrast
    splits = []
    for signed in (vector, -vector):
        scores = np.where(scored, signed, signed[scored].min()) + 0.0  # no negative zero
        splits.append(
            (scores, scores > 0 if form == "sign" else cut(run.graph, scores, fraction, beta))
        )
    # The sign is judged on the nodes that the cut saw.
    judged, kept = without_isolated(csr, []) if by_likelihood else (csr, np.ones_like(scored))
    coreness, core = max(splits, key=lambda each: (quality(judged, each[1][kept]), -each[1].sum()))
    if not core.any() or degrees[core].mean() < degrees[kept].mean():
        run.notes.warn(
            "The eigenvector shows no core of well-connected nodes, as is usual in a sparse "
            "graph. Try block_model."
        )
    return run.result(
        {"coreness": coreness, "core": core},
        {
            "density_contrast": density_contrast(csr, core),
            "eigenvalue": pair.value,
            **convergence(run.notes, pair),
        },
    )


def _largest_component(csr: Csr, notes: Notes) -> np.ndarray:
    """Its nodes. Any stray edge would otherwise hold the lowest eigenvalue, -1."""
    from scipy.sparse.csgraph import connected_components

    # The matrix is symmetric, and strong components are found without transposing it.
    _, component = connected_components(csr.matrix(), connection="strong")
    largest = component == np.bincount(component).argmax()
    if outside := int(np.count_nonzero(~largest)):
        notes.append(
            f"The lowest score goes to {counted(outside, 'node')} outside the largest component."
        )
    return largest
