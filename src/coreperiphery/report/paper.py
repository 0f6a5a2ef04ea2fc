"""A paragraph of methods with this run's figures, and its references."""

from __future__ import annotations

from coreperiphery._version import __version__
from coreperiphery.analysis import decision
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.graph.internal import describe
from coreperiphery.methods.table import METHODS
from coreperiphery.plot.standing import has_intervals

_FIGURES = {
    "hub_strength": ("unequal degrees explained {} nats per edge", decision.STRONG_HUBS),
    "hub_mixing": ("ties among hubs crossed groups at {} of the rate of chance", decision.MIXED),
    "club_ratio": ("hubs had {} times the ties among themselves expected of them", decision.CLUB),
    "stretch": ("paths were {} times as long as in rewired graphs", decision.STRETCHED),
    "size_strength": ("node sizes explained {} of the ranked weights", decision.STRONG_SIZES),
}


def paragraph(analysis: Analysis, said: dict[str, str], scales: list[str]) -> str:
    """``scales`` are the keys of ``stats`` that the page shows as bearing on the answer."""
    answer, stats = analysis.answer, analysis.stats
    data = "edges and the ranks of their weights" if answer.evidence == "weights" else "edges"
    method = (
        f"Descriptions of the {data}, with and without cores and communities, were compared by "
        "their description length"
    )
    if analysis.params.get("quick"):
        method = (
            "Only the hubs were examined, without weights or direction. They are the nodes above "
            "the cut of the degrees with the shortest description length"
        )
    parts = [
        f"We analysed the network ({describe(analysis.graph)}) with coreperiphery {__version__} "
        f"(seed {analysis.params['rng']}). {method} (cf. Gallagher, Young and Foucault Welles "
        "2021)."
    ]
    parts.append(said.get("nats", "").replace("For specialists: t", "T"))
    figures = [
        f"{text.format(f'{stats[name]:z.2f}')} (threshold {threshold})"
        for name, (text, threshold) in _FIGURES.items()
        if name in scales
    ]
    if figures and not answer.direction:
        parts.append(f"Effect sizes were held against conventions: {'; '.join(figures)}.")
    parts += [said["cores"], said.get("caution", "")]
    if has_intervals(analysis):
        parts.append(
            "The ranking's 90% intervals come from random redraws of the data"
            + ("." if answer.direction else ", and the size of the core is a convention.")
        )
    parts += [said.get("nestedness", ""), said.get("chance", "")]
    if "attributes" in analysis.tables:
        parts.append(
            "Node attributes were compared between core and periphery by permutation "
            f"({analysis.tables['attributes']['draws'].iloc[0]:,} draws, with Holm's correction), "
            "and by flipping the signs of whole communities."
        )
    return " ".join(filter(None, parts))


def references(analysis: Analysis) -> list[tuple[str, str]]:
    """What each paper is cited for, and the paper."""
    papers = [("Description length", METHODS["layered"].references())]
    return papers + [(name, METHODS[name].references()) for name in analysis.results]
