"""Networks that we did not make, with the number of cores that each is generally taken to have."""

import numpy as np

import coreperiphery as cp
from benchmarks.harness import DATA

_BY_ANSWER = {
    "one": "internet_as email_eu celegans bitcoin_otc caltech haggle word_adjacency",
    "several": "polblogs openflights grqc jazz les_miserables karate",
    "none": "football primary_school dolphins polbooks netscience power_grid minnesota_roads "
    "fungus london_underground",
}
UNWEIGHTED = {name: cores for cores, names in _BY_ANSWER.items() for name in names.split()}
# The file, how to read it, and the answer.
WEIGHTED = {
    "trade": ("trade.csv", {"directed": True, "weight": "flow"}, "one"),
    "bank claims": ("bank_claims.csv", {}, "one"),
    "citations": ("citations.csv", {}, "one"),
    "input-output": ("use_114_aus.csv", {"header": True, "format": "matrix"}, "one"),
    "commuting": (
        "nav.csv",
        {"source": "namei", "target": "namej", "weight": "fij", "directed": True},
        "one",
    ),
    "stocks": ("stock_correlations.csv", {"signed": True}, "one"),
    "functional brain": ("funcMatrix_ctx.csv", {}, "one"),
    "structural brain": ("strucMatrix_ctx.csv", {}, "none"),
    "conference": ("conference.csv", {}, "one"),
    "faculty friendships": ("uk_faculty.csv", {"directed": True}, "none"),
    "exhibition": ("exhibition.csv", {}, "none"),
    "windsurfers": ("windsurfers.csv", {}, "none"),
}


def network(name: str) -> cp.Graph:
    if name in UNWEIGHTED:
        return cp.read(DATA / "verdict" / f"{name}.txt.gz")
    file, options, _ = WEIGHTED[name]
    path = DATA / "weighted" / file
    if "Matrix" not in file:
        return cp.read(path, **options)
    labels = path.with_name(file.replace("Matrix", "Labels")).read_text().strip().split(",")
    return cp.as_graph(np.loadtxt(path, delimiter=","), nodes=labels, signed=True)


def expected(name: str) -> str:
    return UNWEIGHTED.get(name) or WEIGHTED[name][2]
