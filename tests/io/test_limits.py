import gzip
import io
import struct
import zipfile
import zlib

import numpy as np
import openpyxl
import pandas as pd
import pytest

import coreperiphery as cp

MEGABYTE = b"1 2\n" * 2**18


def gzip_bomb():
    return gzip.compress(MEGABYTE) * 10_000


def zip_bomb(name="edges.txt"):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(140 * 2**20))
        archive.writestr("edges.csv" if "nodes" in name else "README", "a,b")
    return stream.getvalue()


def matlab_bomb():
    packed = zlib.compress(bytes(2**20))
    header = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
    return header + (struct.pack("<II", 15, len(packed)) + packed) * 1000


def far_cell():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = "a"
    book.save(stream)
    return stream.getvalue()


def huge_shape():
    stream = io.BytesIO()
    np.savez(stream, format="coo", shape=[10**9] * 2, data=[1.0], row=[0], col=[1])
    return stream.getvalue()


def endless_stata():
    stream = io.BytesIO()
    pd.DataFrame({"a": [1], "b": [2]}).to_stata(stream, version=117)
    return stream.getvalue().replace(b"<N>\1\0\0\0", b"<N>\xff\xff\xff\x7f")


def endless_r_sequence():
    """What saveRDS(1:2e9) writes: only the length, the start and the step."""

    def symbol(name):
        return struct.pack(">4i", 2, 1, 0x40009, len(name)) + name

    header = b"X\n" + struct.pack(">4i", 3, 0x40300, 0x30500, 5) + b"UTF-8"
    kind = symbol(b"compact_intseq") + symbol(b"base") + struct.pack(">5i", 2, 13, 1, 13, 254)
    return header + struct.pack(">i", 238) + kind + struct.pack(">2i3di", 14, 3, 2e9, 1, 1, 254)


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    return f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]><graphml>&e9;</graphml>'


PAST_THE_LIMITS = {
    "gzip": (gzip_bomb, "unpacks to over"),
    "zip": (zip_bomb, "unpacks to over"),
    "MATLAB": (matlab_bomb, "unpacks to over"),
    "line": (lambda: b"a b\n" + b"x" * 17 * 2**20 + b" y\n", "line is longer"),
    "columns": (lambda: "a," * 200_000, "over 100,000 fields"),
    "sheet": (far_cell, "over the limit"),
    "entities": (laughs, "entities"),
    "outside entity": (
        lambda: '<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><gexf>&e;</gexf>',
        "entities",
    ),
    "XML depth": (lambda: "<gexf>" + "<a>" * 10**6, "nested"),
    "GML depth": (lambda: "graph [\n" + "a [\n" * 10**6, "nested"),
    "Pajek": (lambda: "*Vertices 2000000000\n*Arcs\n1 2", "declares"),
    "DL": (lambda: "DL N=2000000000 FORMAT=EDGELIST1\nDATA:\n1 2", "declares"),
    "DL matrix": (lambda: "DL N=4000000\nDATA:\n1 2", "ends before"),
    "Matrix Market": (
        lambda: "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2",
        "declares",
    ),
    "entries": (
        lambda: "%%MatrixMarket matrix array real general\n100000 100000\n1\n2",
        "declares",
    ),
    "JSON depth": (lambda: '{"links":' + "[" * 10**6, "nested"),
    "MATLAB 4": (lambda: struct.pack("<5I", 0, 10**5, 10**5, 0, 2) + b"A\0", "damaged"),
    "Stata": (endless_stata, "not a readable Stata"),
    "R sequence": (endless_r_sequence, "unpacks to over"),
    "zip of two": (lambda: zip_bomb("nodes.csv"), "unpacks to over"),
    "npz": (huge_shape, "declares"),
}


@pytest.mark.parametrize("kind", PAST_THE_LIMITS)
def test_input_past_a_limit_is_refused(read, kind):
    make, message = PAST_THE_LIMITS[kind]
    with pytest.raises(cp.InputError, match=message):
        read(make(), "network.mat" if "MATLAB" in kind else "network.txt")
