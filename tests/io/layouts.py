"""Random graphs, written as people lay out tables. Run as a module, it tries many more seeds."""

import collections
import io
import itertools
import random
import string
import sys
import warnings

import pandas as pd

import coreperiphery as cp
from coreperiphery.graph.internal import reading_warnings
from tests.io.plain import edges


def word(rng):
    return "".join(rng.choices(string.ascii_lowercase, k=rng.randint(5, 8)))


def random_ids(rng, count):
    kind = rng.choice(["words", "codes", "from 0", "from 1", "large"])
    if kind.startswith("from"):
        return [at + int(kind[-1]) for at in range(count)]
    if kind == "large":
        return rng.sample(range(3_000, 90_000), count)
    prefix = word(rng)[:2].upper()
    return [word(rng).title() if kind == "words" else f"{prefix}{at}" for at in range(count)]


def random_weight(rng):
    top = rng.choice([3, 20, 5_000])
    kinds = [None, lambda: rng.randint(1, top), lambda: round(rng.uniform(0.01, top), 3)]
    return rng.choice(kinds)


def random_graph(rng):
    """The nodes, and the weight of each edge; None if there are no weights."""
    nodes, weight = random_ids(rng, rng.randint(6, 30)), random_weight(rng)
    density, core = rng.uniform(0.1, 0.7), rng.randint(0, 5)
    pairs = [
        (a, b)
        for i, a in enumerate(nodes)
        for b in nodes[i + 1 :]
        if rng.random() < (0.9 if i < core else density)
    ]
    pairs = pairs if len(pairs) > 5 else list(itertools.pairwise(nodes))
    return nodes, {pair: weight and weight() for pair in pairs}


def edge_list(rng):
    _, ties = random_graph(rng)
    rows = [
        (*(pair[:: rng.choice([1, -1])] if len(ties) % 2 else pair), w) for pair, w in ties.items()
    ]
    if rng.random() < 0.5:
        rng.shuffle(rows)
    columns = [list(column) for column in zip(*rows, strict=True) if column[0] is not None]
    kinds = [word(rng) for _ in range(3)]
    extras = [
        [rng.randint(1990, 2020) for _ in rows],
        [2020] * len(rows),
        list(range(1, len(rows) + 1)),
        rng.sample(range(100_000, 999_999), len(rows)),
        [f"e{at}" for at in range(len(rows))],
        rng.choices(kinds, k=len(rows)),
        [word(rng) for _ in rows],
    ]
    columns += rng.sample(extras, rng.randint(0, 3))
    if rng.random() < 0.7:
        rng.shuffle(columns)
    header = [[word(rng) for _ in columns]] if rng.random() < 0.7 else []
    return header + [list(row) for row in zip(*columns, strict=True)], bool(header), ties


def matrix(rng):
    nodes, ties = random_graph(rng)
    both = {**ties, **{(b, a): w for (a, b), w in ties.items()}}
    top, side = rng.random() < 0.7, rng.random() < 0.7
    order = rng.sample(nodes, len(nodes)) if top and side else nodes
    rows = [
        [both.get((a, b), 0) if both.get((a, b), 0) is not None else 1 for b in order]
        for a in nodes
    ]
    if not (top or side):
        number = {node: at for at, node in enumerate(nodes)}
        ties = {(number[a], number[b]): w for (a, b), w in ties.items()}
    margin = [rng.choice(["Total", word(rng)])] if top and side and rng.random() < 0.3 else []
    if margin:
        rows = [[*row, round(sum(row), 3)] for row in rows]
        rows.append([round(sum(column), 3) for column in zip(*rows, strict=True)])
    if side:
        rows = [[node, *row] for node, row in zip(nodes + margin, rows, strict=True)]
    corner = [rng.choice(["", word(rng)])] * side
    return [corner + order + margin] * top + rows, top, ties


def two_mode_matrix(rng):
    members, weight = random_ids(rng, rng.randint(8, 30)), random_weight(rng)
    groups, density = [word(rng) for _ in range(rng.randint(3, 7))], rng.uniform(0.2, 0.9)
    ties = {
        (m, g): weight() if weight else 1 for m in members for g in groups if rng.random() < density
    }
    rows = [[member, *(ties.get((member, group), 0) for group in groups)] for member in members]
    return [[rng.choice(["", word(rng)]), *groups], *rows], True, ties


def roster(rng):
    nodes, most, stem = random_ids(rng, rng.randint(6, 30)), rng.randint(2, 5), word(rng)
    least = rng.choice([0, most])
    named = {a: rng.sample([b for b in nodes if b != a], rng.randint(least, most)) for a in nodes}
    if rng.random() < 0.3:
        rows = [[node, "; ".join(map(str, others))] for node, others in named.items()]
    else:
        rows = [[node, *others] + [""] * (most - len(others)) for node, others in named.items()]
    names = [rng.choice([f"{stem}{at}", f"{stem}{at}", word(rng)]) for at in range(1, len(rows[0]))]
    ties = {(a, b): None for a, others in named.items() for b in others}
    return [[word(rng), *names], *rows], True, ties


LAYOUTS = [edge_list, matrix, two_mode_matrix, roster]


def outcome(layout, seed, as_frame):
    """How the table came back: right, right with a warning, warned, refused or silently wrong."""
    rows, header, ties = layout(random.Random(seed))
    text = io.StringIO("".join(",".join(map(str, row)) + "\n" for row in rows))
    try:
        graph = cp.as_graph(pd.read_csv(text, header=0 if header else None) if as_frame else text)
    except cp.InputError:
        return "refused"
    found = {frozenset(map(str, pair)): weight for pair, weight in edges(graph).items()}
    right = found == {frozenset(map(str, pair)): weight or 1 for pair, weight in ties.items()}
    right = right and graph.two_mode == (layout is two_mode_matrix)
    # A doubt about direction is no warning that the columns were misread.
    if any("looks directed" not in warning for warning in reading_warnings(graph)):
        return "right with a warning" if right else "warned"
    return "right" if right else "silently wrong"


if __name__ == "__main__":
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    for each in LAYOUTS:
        for framed in (False, True):
            outcomes = [outcome(each, seed, framed) for seed in range(int(sys.argv[1]))]
            wrong = [seed for seed, found in enumerate(outcomes) if found == "silently wrong"]
            print(each.__name__, "frame" * framed, dict(collections.Counter(outcomes)), wrong[:10])
