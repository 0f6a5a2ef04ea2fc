"""The answers of ``analyze`` on real networks, and on families of graphs whose answer is known."""

import argparse
import warnings

import numpy as np

import coreperiphery as cp
from benchmarks.studies import real_networks
from benchmarks.studies.families import (
    EDGE_FAMILIES,
    TWO_MODE_FAMILIES,
    analysis_of,
    core,
    mismatches,
)
from benchmarks.studies.weighted_families import WEIGHTED_FAMILIES, WEIGHTED_NULLS

FAMILIES = {
    "edges": EDGE_FAMILIES,
    "weights": WEIGHTED_FAMILIES,
    "nulls": WEIGHTED_NULLS,
    "two_mode": TWO_MODE_FAMILIES,
}


def real(seeds: range) -> None:
    columns = "Network", "Expected", "`cores`", "Boundary", "Communities", "Close to", "Quick"
    columns += ("Further seeds that differ",)
    print("|", " | ".join(columns), "|\n" + "|---" * len(columns) + "|")
    for name in [*real_networks.UNWEIGHTED, *real_networks.WEIGHTED]:
        graph = real_networks.network(name)
        analysis = cp.analyze(graph, draws=0)
        answer = analysis.answer
        cells = name, real_networks.expected(name), answer.cores + ", local" * answer.local
        cells += answer.boundary or "", answer.communities, analysis.stats["other_answer"] or ""
        bare = name in real_networks.UNWEIGHTED
        cells += (cp.analyze(graph, quick=True).answer.cores if bare else "",)
        others = (cp.analyze(graph, draws=0, rng=seed).answer for seed in seeds)
        differing = [each for each in others if each.cores != answer.cores]
        cells += (", ".join(each.cores + " (close)" * (not each.decided) for each in differing),)
        print("|", " | ".join(map(str, cells)), "|", flush=True)


def planted(kind: str, seeds: range) -> None:
    graphs = right_cores = all_right = 0
    for family in FAMILIES[kind]:
        for number in seeds:
            wrong = mismatches(family, analysis_of(family, number))
            graphs, all_right = graphs + 1, all_right + (not wrong)
            right_cores += not wrong.keys() & {"cores", "structure"}
            if wrong:
                print(f"  {family.name}, graph {number}: {wrong}", flush=True)
    print(
        f"{kind}: of {graphs}, `cores` is right in {right_cores}, and all else too in {all_right}"
    )


def calibration(seeds: range) -> list[tuple[float, float, int]]:
    """On weak cores, by fifths of the range: the mean probability, the true share, the nodes."""
    stated, truth = [], []
    for number in seeds:
        analysis = cp.analyze(core((4, 2, 1), 10)(np.random.default_rng(number)), draws=0, starts=2)
        stated.append(analysis.nodes["core_probability"].to_numpy())
        truth.append(np.arange(len(stated[-1])) < 150)
    stated, truth = np.concatenate(stated), np.concatenate(truth)
    fifths = [np.minimum(stated * 5, 4).astype(int) == fifth for fifth in range(5)]
    return [(stated[each].mean(), truth[each].mean(), each.sum()) for each in fifths]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["real", *FAMILIES, "calibration"])
    parser.add_argument("--graphs", type=int, default=5, help="of each family")
    parser.add_argument("--first", type=int, default=1, help="the number of the first graph")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    seeds = range(arguments.first, arguments.first + arguments.graphs)
    for part in arguments.parts:
        if part == "real":
            real(seeds)
        elif part == "calibration":
            for row in calibration(range(20)):
                print("stated {:.2f}, true {:.2f}, {:,} nodes".format(*row))
        else:
            planted(part, seeds)


if __name__ == "__main__":
    main()
