"""The layered and the hub-and-spoke block model of Gallagher, Young and Foucault Welles."""

from __future__ import annotations

from typing import Literal, Unpack

import numpy as np
import pandas as pd

from coreperiphery._runtime import progress_bar, spawn
from coreperiphery.errors import InputError, check_integer
from coreperiphery.methods.blocks.description_length import MAX_LAYERS
from coreperiphery.methods.blocks.layer_sampler import LayerFit, LayerFitter
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_MAX_CHOSEN_LAYERS = 10
_PATIENCE = 2  # so many more layers are tried beyond the best number


@method
def layered(
    run: Run,
    *,
    layers: int | None = None,
    model: Literal["auto", "layered", "hub_and_spoke"] = "auto",
    sweeps: int | None = None,
    **common: Unpack[Common],
) -> Result:
    """Nested layers, or a hub and spokes, whichever describes the graph in fewer nats.

    In the layered model a pair of nodes is joined with the density of its outer layer, and
    densities fall outward. The hub-and-spoke model has a core and a periphery, with a third
    density between them. One layer is a random graph, which has no core.

    Parameters
    ----------
    layers
        The number of layers; by default the one from 1 to 10 with the shortest description.
    model
        The model to fit. "auto" compares the two, unless ``layers`` asks for the layered one.
    sweeps
        The Gibbs sweeps for each model; by default from 100 on small graphs to 12 on large ones.

    Returns
    -------
    Result
        ``group`` is the layer, 0 innermost, and ``core`` is layer 0 of two or more.
        ``coreness`` is 1 - (the mean layer in the samples)/(layers - 1). ``stats`` has
        ``model``, ``layers``, ``objective`` (the description length in nats; smaller is better)
        and ``nats_saved`` against one layer. ``tables["models"]`` lists every model tried, and
        ``tables["layers"]`` each layer's size and its density inside and toward the core.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.layered(cp.generate.layered(1000))
    >>> result.stats["model"], result.stats["layers"]
    ('layered', 4)

    References
    ----------
    Gallagher, Young and Foucault Welles (2021). A clarified typology of core-periphery
    structure in networks. Science Advances 7.
    """
    if layers is not None:
        layers = check_integer("layers", layers, low=1, high=min(MAX_LAYERS, run.graph.n_nodes))
    if model == "hub_and_spoke" and layers not in (None, 2):
        raise InputError(f"The hub-and-spoke model has two layers, not {layers}. Leave out layers.")
    csr = run.undirected()
    chosen_sweeps = sweeps or min(
        100, max(12, 20_000_000 // (run.graph.n_nodes + len(csr.indices)))
    )
    with progress_bar("Sampling layers", None, run.progress) as advance:
        fits = _fit_models(LayerFitter(csr, chosen_sweeps, advance), model, layers, run.seed)
    one_layer = fits[0]
    candidates = fits if layers in (None, 1) and model != "hub_and_spoke" else fits[1:]
    best = min(candidates, key=lambda fit: fit.length)
    n_layers = len(best.densities)
    if best.length >= one_layer.length and layers != 1:
        run.notes.warn("No layers describe this graph better than a random graph does.")
    if layers is None and n_layers == _MAX_CHOSEN_LAYERS:
        run.notes.append(f"No more than {n_layers} layers are tried, unless layers asks for more.")
    run.warn_of_isolated()
    columns = {
        "coreness": 1 - best.mean_layer / (n_layers - 1) if n_layers > 1 else best.mean_layer,
        "core": (best.layer == 0) & (n_layers > 1),
        "group": best.layer,
    }
    return run.result(
        columns,
        {
            "model": best.model,
            "layers": n_layers,
            "objective": best.length,
            "higher_is_better": False,
            "nats_saved": one_layer.length - best.length,
        },
        _tables(fits, best),
    )


def _fit_models(fitter: LayerFitter, model: str, layers: int | None, seed: int) -> list[LayerFit]:
    """One layer, then whatever the options allow. A model's draws do not depend on the others."""
    generators = spawn(seed, max(layers or 0, _MAX_CHOSEN_LAYERS) + 1)
    fits = [fitter.fit("layered", 1, generators[1])]
    if model != "hub_and_spoke":
        most = min(_MAX_CHOSEN_LAYERS, len(fits[0].layer))
        for count in range(layers or 2, (layers or most) + 1):
            if count > 1:
                fits.append(fitter.fit("layered", count, generators[count]))
            if min(fit.length for fit in fits) < min(fit.length for fit in fits[-_PATIENCE:]):
                break
    if model == "hub_and_spoke" or (model == "auto" and layers is None):
        fits.append(fitter.fit("hub_and_spoke", 2, generators[0]))
    return fits


def _tables(fits: list[LayerFit], best: LayerFit) -> dict[str, pd.DataFrame]:
    models = {
        "model": [fit.model for fit in fits],
        "layers": [len(fit.densities) for fit in fits],
        "description_length": [fit.length for fit in fits],
    }
    layers = {
        "group": np.arange(len(best.densities)),
        "size": np.bincount(best.layer),
        "density": best.densities.diagonal(),
        "density_to_core": best.densities[0],
    }
    return {"models": pd.DataFrame(models), "layers": pd.DataFrame(layers)}
