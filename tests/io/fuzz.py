"""Feed the readers damaged files: ``python -m tests.io.fuzz [SECONDS] [SEED]``.

Anything other than a sound graph or an InputError is a finding. It is printed with its input,
which then belongs in a test. This script is not part of the test suite.
"""

import functools
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import rdata
import scipy.io
import scipy.sparse as sp

import coreperiphery as cp

SEEDS = [
    'Title\nsource,target,weight,type\n"a, b",c,1.5,Directed\nc,d,2,Undirected\nTotal,,3.5,\n',
    "% asym\n# u v\n1 2 0,5\n2 3 1\n# x\n3 4 2\n",
    "a b {'weight': 1}\nb c {}\n",
    ";a;b;c;Sum\na;0;1,5;0;1,5\nb;1;-;1;2\nc;0;1;0;1\n",
    "0 1 1 0\n1 0 0 1\n1 0 0 2\n0 1 2 0\n",
    "who,x,y,z\na,1,0,1\nb,0,1,1\n",
    "id\tlat\tflag\n1\t1.5\ttrue\n2\tNA\tfalse\n3\t1,200\ttrue\n",
    "a\tpp\tb\tc\nd\n",
    '*Vertices 3\n1 "a" 0.1 0.2\n2 b\n*Arcs :1 "x"\n1 2 1.5\n*Edgeslist\n1 2 3\n',
    "*Vertices 3 2\n*Matrix\n1\n2\n*Partition\n*Vertices 3\n",
    "DL N=2 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nLABELS:\na,b\nDATA:\n0 1\n1 0\n0 2 0 0\n",
    "DL NR=2 NC=2 FORMAT=EDGELIST2\nLABELS EMBEDDED:\nDATA:\na x 2\nb y\n",
    "DL N=2 FORMAT=LOWERHALF\nROW LABELS EMBEDDED\nDATA:\na 0\nb 1 0\n",
    'graph [\ndirected 1\nnode [ id 1 label "a" v 2 graphics [ x 1 y 2 ] ]\nnode [ id 2 v 0.5 ]\n'
    "edge [ source 1 target 2 value 1.5 ]\n]\n",
    '<graphml><key id="w" for="edge" attr.name="weight" attr.type="int"><default>1</default></key>'
    '<graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b">'
    '<data key="w">2</data></edge></graph></graphml>',
    '<gexf><graph><attributes class="node"><attribute id="0" title="mode" type="long"/>'
    '</attributes><nodes><node id="1" label="a"><attvalues>'
    '<attvalue for="0" value="1"/></attvalues>'
    '</node></nodes><edges><edge source="1" target="2" weight="2"/></edges></graph></gexf>',
    "%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 2\n2 1 1.5\n3 1 2\n",
    "4 4 3\n2 1\n3 1\n4 2\n",
    "*Vertices 2\n*Arcs :1 x\n*Arcs\n2: 1 2\n*Vector v\n*Vertices 2\n1.5\n2\n",
    "dl nr=2 nc=2 format=nodelist1b\nlabels:\nA b\nc\ndata:\n1 2\n0\n",
    "Year,Reporter,Partner,flow,Type\n2,a,b,1.0,Directed\n2,b,c,0,Directed\n3,a,b,4,\n3,c,a,NA,\n",
    "1 1 4 1\n1 1 5 1\n1 2 6 1\n1 4 5 1\n2 1 4 1\n2 2 3 1\n2 4 6 1\n2 5 6 2.0\n",
    ",id,a,b,c,Out,World\n0,a,-,x,1,1,2\n1,b,1,0,---,2,3\n2,c,2,1,0,0,3\n3,World,3,1,1,3,8\n",
    "id,choice1,choice2\n1,2,3\n2,1,\n3,,\n4,1,2\n",
    'Name,Friends\nAnn,"Bob, Cy"\nBob,Ann\nCy,\n',
    "1: 2 3 4\n2: 1\n3: 1 4\n4: 1 2 3 5\n5: 4\n",
    '{"directed": true, "nodes": [{"id": "a", "x": 1, "y": 2}, {"id": 2, "name": "b"}], '
    '"links": [{"source": "a", "target": 2, "value": 1.5}, {"source": 0, "target": {"id": 1}}]}',
    '{"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b", "w": [1]}}]}',
    '{"graph": {"nodes": {"a": {"label": "A"}, "b": null}, "edges": [["a", "b", 2]]}}',
    '{"from": "a", "to": "b", "n": 2, "t": {}}\n{"from": "b", "to": 1, "n": null, "t": [true]}\n',
    '{"a": ["b", 1], "b": []}',
    '[[0, 1, 2], [1, 0, "x"], [2, 3]]',
]
PIECES = [*"{}\n\n\r\t ,;|\"'#%*[]=:<>&-.01\0\xa0\x0c²٣é", "", "nan", "inf", "1e999", "9" * 25]
OPTIONS = [
    *({"format": name} for name in ("edges", "matrix", "two_mode", "groups", "sif", "dl", "pajek")),
    {"format": "adjacency_list"},
    {"repeats": "count"},
    *({name: value} for name in ("directed", "header") for value in (True, False)),
    {"format": "vectors", "k": 1},
    {"weight": False},
    {"weight": 3},
    {"missing": "a"},
    {"layer": 2},
    {"source": 2, "target": 1},
    {"repeats": "first"},
    *[{}] * 14,
]


@functools.cache
def binary_seeds() -> list[bytes]:
    frame = pd.DataFrame({"from": pd.Categorical([*"aba"]), "to": [*"bcc"], "n": [1.0, 2, 3]})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for version in (114, 118):
            frame.to_stata(folder / f"{version}.dta", version=version, write_index=False)
        rdata.write_rda(folder / "x.rda", {"x": frame}, compression=None)
        rdata.write_rds(folder / "x.rds", np.eye(3), compression=None)
        scipy.io.savemat(folder / "x.mat", {"A": sp.coo_array(np.eye(3))}, format="4")
        with zipfile.ZipFile(folder / "x.zip", "w") as archive:
            archive.writestr("edges.csv", "a,b\nb,c")
            archive.writestr("nodes.csv", "id,n\na,1")
        return [path.read_bytes() for path in sorted(folder.iterdir())]


def damaged_binary(rng: random.Random) -> bytes:
    data = bytearray(rng.choice(binary_seeds()))
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(data))
        data[start : start + rng.choice([1, 1, 1, 0, 9])] = [
            rng.choice([0, 1, 127, 255, rng.randrange(256)])
        ]
    return bytes(data)


def damaged(rng: random.Random) -> bytes:
    if rng.random() < 0.15:
        return damaged_binary(rng)
    tokens = re.findall(r"\w+|\W", rng.choice(SEEDS))
    for _ in range(rng.choice([1, 1, 2, 3, 6])):
        start = rng.randrange(len(tokens) + 1)
        end = start + rng.choice([0, 1, 1, 1, 2, 5, 50])
        other = rng.randrange(len(tokens) + 1)
        tokens[start:end] = rng.choice([[rng.choice(PIECES)], tokens[other : other + 4], []])
    text = "".join(tokens)
    if rng.random() < 0.01:  # long enough for the fast parser
        text += text.partition("\n")[2] * 600
    return text.encode(rng.choice(["utf-8"] * 12 + ["utf-16-le", "cp1252"]), errors="replace")


def check(path: Path, edges: Path, options: dict) -> None:
    try:
        graph = cp.read(edges, nodes=path) if "nodes" in options else cp.read(path, **options)
    except cp.InputError:
        return
    matrix = graph.adjacency
    matrix.check_format(full_check=True)
    assert graph.nodes.index.is_unique
    assert len(graph.nodes) == graph.n_nodes
    assert ((matrix.data > 0) & (matrix.data < float("inf"))).all()
    assert graph.directed or not (matrix != matrix.T).nnz


def main(seconds: float = 60, seed: float = 0) -> int:
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    warnings.simplefilter("error", RuntimeWarning)
    rng, findings, runs = random.Random(seed), set(), 0
    with tempfile.TemporaryDirectory() as folder:
        path, edges = Path(folder, "input.mat"), Path(folder, "edges")
        edges.write_text("1 2\n2 3\n")
        deadline = time.process_time() + seconds
        while time.process_time() < deadline:
            data, options = damaged(rng), rng.choice([*OPTIONS, *[{"nodes": True}] * 3])
            path.write_bytes(data)
            runs += 1
            try:
                check(path, edges, options)
            except Exception as error:
                frames = traceback.extract_tb(error.__traceback__)
                ours = [each for each in frames if "coreperiphery" in each.filename] or frames
                place = f"{Path(ours[-1].filename).name}:{ours[-1].lineno}"
                if place not in findings:
                    findings.add(place)
                    print(f"{place} {error!r}\n    {data[:400]!r}, {options}", flush=True)
    print(f"{runs:,} inputs, {len(findings)} findings")
    return bool(findings)


if __name__ == "__main__":
    sys.exit(main(*map(float, sys.argv[1:])))
