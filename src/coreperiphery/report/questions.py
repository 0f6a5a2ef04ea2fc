"""A line for each question of the verdict: the answer in a word, the sentence and the scale."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from coreperiphery.analysis import decision
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.analysis.verdict import Verdict
from coreperiphery.analysis.words import listed
from coreperiphery.blockmodel.directed.designs import DESIGNS

_QUESTIONS = {
    "close_call": "Is the answer clear?",
    "hubs": "Do some nodes stand out?",
    "unlinked_hubs": "Are the hubs joined to each other?",
    "boundary": "Where does the core end?",
    "doubt": "How sure is its membership?",
    "communities": "Are there communities?",
    "mixing": "Do the hubs keep to their groups?",
    "beyond_degrees": "Is the core more than the nodes with the most ties?",
    "local": "Are ties local, as on a map?",
    "direction": "Does direction matter?",
    "weights": "Do the weights matter?",
    "modes": "Do both kinds have a core?",
    "nestedness": "Is it nested?",
    "distance": "Does distance matter?",
    "chance": "Could chance give as much?",
    "quick": "What was not asked?",
}
_SAID_ELSEWHERE = ("cores", "leaders", "caution", "nats")
_SIZES_LISTED = 4
_LAST_PLACE = 96  # per cent of a scale; a larger figure stands at its end

_Wanted = tuple[str, str, float, str, str]  # a scale without its value


class Scale(NamedTuple):
    """A figure beside its threshold, which stands in the middle."""

    stat: str
    name: str
    value: float
    threshold: float
    below: str
    above: str

    @property
    def reached(self) -> bool:
        return self.value >= self.threshold

    @property
    def place(self) -> float:
        return min(max(50 * self.value / self.threshold, 100 - _LAST_PLACE), _LAST_PLACE)


class Line(NamedTuple):
    key: str
    question: str
    answer: str | None
    sentence: str | None
    scale: Scale | None


def sentences(analysis: Analysis) -> dict[str, str]:
    """The verdict by question. One that was stored without its figures has only its sentences."""
    if analysis.answer.evidence is not None:
        said = Verdict(analysis).by_question()
        if analysis.params.get("quick"):  # its caution is about the method, not about the data
            names = {"caution": "quick", "data": "caution"}
            return {names.get(key, key): sentence for key, sentence in said.items()}
        return said
    first, *rest = analysis.verdict
    return {"cores": first} | {f"stored {place}": text for place, text in enumerate(rest)}


def lines(analysis: Analysis, said: dict[str, str]) -> list[Line]:
    """Questions that were not asked of these data have no line."""
    said, scales = dict(said), _scales(analysis)
    if analysis.answer.cores == "several" and "mixing" in scales and "communities" in said:
        said["mixing"] = said.pop("communities")
    if analysis.answer.communities:
        said.setdefault("communities", _community_sizes(analysis))
    if design := analysis.answer.direction:
        said["direction"] = f"{_roles(design)} {said.get('direction', '')}".strip()
    answers = _answers(analysis, scales)
    keys = [*_QUESTIONS, *(key for key in said if key not in (*_QUESTIONS, *_SAID_ELSEWHERE))]
    return [
        Line(key, _QUESTIONS.get(key, ""), answers.get(key), said.get(key), scales.get(key))
        for key in keys
        if key in said or key in answers
    ]


def _community_sizes(analysis: Analysis) -> str:
    sizes = analysis.nodes.query("community >= 0")["community"].value_counts()
    largest = listed([f"{size:,}" for size in sizes.iloc[:_SIZES_LISTED]])
    which = f"the {_SIZES_LISTED} largest have" if len(sizes) > _SIZES_LISTED else "they have"
    return f"There are {len(sizes):,}, and {which} {largest} nodes."


def _roles(name: str) -> str:
    design = DESIGNS[name]
    flows = [
        f"{design.roles[source]} to {design.roles[target]}"
        for source, target in np.argwhere(design.matrix)
        if source != target
    ]
    return (
        "Each node has a role, in a core (C) or a periphery (P). Ties are dense within a core, and "
        f"from {listed(flows)}."
    )


def _scales(analysis: Analysis) -> dict[str, Scale]:
    answer, stats = analysis.answer, analysis.stats
    by_edges = answer.evidence == "edges" and not answer.direction
    hubs = "hub_strength", "inequality of ties", decision.STRONG_HUBS, "mild", "clear"
    if stats.get("rule") in ("sizes", "mild sizes"):
        hubs = "size_strength", "weights explained by size", decision.STRONG_SIZES, *hubs[3:]
    elif stats.get("rule") == "mild hubs in groups":
        hubs = "hub_strength_in_groups", "inequality within groups", *hubs[2:]
    wanted: dict[str, _Wanted] = {
        "local": ("stretch", "path length ÷ chance", decision.STRETCHED, "short", "long")
    }
    if answer.evidence == "edges" or hubs[0] == "size_strength":
        wanted["hubs"] = hubs
    if by_edges and answer.communities != 0 and answer.cores != "none":
        wanted["mixing"] = "hub_mixing", "crossing ÷ chance", decision.MIXED, "keep", "mix"
    if answer.beyond_degrees is not None:
        wanted["beyond_degrees"] = (
            "club_ratio",
            "hubs' ties ÷ expected",
            decision.CLUB,
            "no club",
            "club",
        )
    return {
        key: Scale(stat, name, stats[stat], threshold, below, above)
        for key, (stat, name, threshold, below, above) in wanted.items()
        if stats.get(stat) is not None
    }


def _answers(analysis: Analysis, scales: dict[str, Scale]) -> dict[str, str]:
    answer, stats, words = analysis.answer, analysis.stats, {}
    if not answer.decided:
        words["close_call"] = "No."
    if stats.get("rule") == "complete":
        return words
    if hubs := scales.get("hubs"):
        mild = "Mildly." if hubs.value >= decision.SOME_HUBS else "Hardly, by this figure."
        words["hubs"] = "Yes, clearly." if hubs.reached else mild
    if answer.unlinked_hubs:
        words["unlinked_hubs"] = "Hardly."
    if answer.communities is not None:
        kind = "Only as patches of a map." if answer.local else "Yes."
        words["communities"] = kind if answer.communities else "None were found."
    if mixing := scales.get("mixing"):
        words["mixing"] = "No, they mix." if mixing.reached else "Yes."
    for key in ("beyond_degrees", "local"):
        found, scale = getattr(answer, key), scales.get(key)
        if found or scale:
            unsure = scale is not None and scale.reached
            words[key] = (
                "Yes." if found else "Not clearly, despite the figure." if unsure else "No."
            )
    for key, scale in scales.items():
        if scale.stat == stats.get("close_figure"):
            words[key] = "It is close."
    if answer.direction:
        words["direction"] = "Yes."
    return words
