"""Lap-Core and LapSgn-Core, of Cucuringu, Rombach, Lee and Porter."""

from __future__ import annotations

from typing import Literal

import numpy as np

from coreperiphery._runtime import Notes, Seed, counted, progress_bar, resolve_seed
from coreperiphery.algorithms.lanczos import convergence, extreme_eigenpair
from coreperiphery.algorithms.sweep import split_gain
from coreperiphery.errors import InputError, check_choice, check_integer, check_number
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.io.convert import GraphLike
from coreperiphery.methods.common import prepare
from coreperiphery.methods.scores.density_cut import check_cut, cut, density_contrast
from coreperiphery.result import Result

_DIGITS = 6  # of the scores; beyond them, the solver's error would part nodes that tie


def laplacian_core(
    graph: GraphLike,
    *,
    form: Literal["sweep", "sign"] = "sweep",
    fraction: float | None = None,
    beta: float | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 500,
    rng: Seed = 0,
    progress: bool | None = None,
) -> Result:
    """Scores from the eigenvector of the random walk's most negative eigenvalue.

    That vector parts the two sides between which a walker most often alternates. They are the
    core and the periphery only in a dense graph with many edges between the two and few in
    the periphery. Only the largest component is scored; other nodes get its lowest score.

    Parameters
    ----------
    graph
        A graph, a path, or anything that :func:`as_graph` takes.
    form
        Whether to cut the ranking that the vector gives ("sweep", the paper's Lap-Core) or
        to split it at zero ("sign", LapSgn-Core). Either way, both of its signs are tried.
    fraction
        The share of the nodes to put in the core; by default the likeliest two-block cut.
    beta
        Cut as the paper does: at the highest density contrast that leaves at least this share
        of the nodes, and two, on either side.
    tolerance
        The residual at which the eigenvector has settled.
    max_iterations
        The most Lanczos steps.
    rng
        The seed of the starting vector, which matters only where eigenvalues tie.
    progress
        Whether to show a progress bar; by default on a terminal or in a notebook.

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
    graph, notes = prepare(graph, "laplacian_core")
    check_choice("form", form, ("sweep", "sign"))
    fraction, beta = check_cut(fraction, beta)
    if form == "sign" and (fraction, beta) != (None, None):
        raise InputError('form="sign" splits the scores at zero. Leave out fraction and beta.')
    tolerance = check_number("tolerance", tolerance, above=0)
    max_iterations = check_integer("max_iterations", max_iterations, low=1)
    seed, csr = resolve_seed(rng), undirected_view(graph, notes)
    scored, degrees = _largest_component(csr, notes), csr.degrees()
    matrix, scale = csr.matrix(), scored / np.sqrt(np.maximum(degrees, 1))
    with progress_bar("Finding the eigenvector", None, progress) as advance:
        pair = extreme_eigenpair(
            lambda vector: scale * (matrix @ (scale * vector)),
            scored * np.random.default_rng(seed).standard_normal(graph.n_nodes),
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
            (scores, scores > 0 if form == "sign" else cut(graph, scores, fraction, beta))
        )
    coreness, core = max(splits, key=lambda split: (quality(csr, split[1]), -split[1].sum()))
    if not core.any() or degrees[core].mean() < degrees.mean():
        notes.warn(
            "The eigenvector shows no core of well-connected nodes, as is usual in a sparse "
            "graph. Try block_model."
        )
    return Result(
        "laplacian_core",
        graph,
        {"coreness": coreness, "core": core},
        params={
            "form": form,
            "fraction": fraction,
            "beta": beta,
            "tolerance": tolerance,
            "max_iterations": max_iterations,
            "rng": seed,
        },
        stats={
            "density_contrast": density_contrast(csr, core),
            "eigenvalue": pair.value,
            **convergence(notes, pair),
        },
        notes=notes,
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
