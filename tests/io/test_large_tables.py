"""The fast paths, held against the slow ones."""

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.io.building import numbering
from coreperiphery.io.tables.fast_table import fast_columns
from coreperiphery.io.tables.fields import Dialect, split_rows
from tests.io.plain import edges, merged

CELLS = [
    "a",
    "bb",
    "7",
    "é",
    " a",
    "a ",
    "",
    '"q"',
    '"x y"',
    '"x,y"',
    'a"b',
    "#c",
    "%",
    "a#",
    "\xa0a",
]
EXTRAS = ["", " ", "# remark", "  % remark", "#tag", "a # b"]


@settings(max_examples=400)
@given(
    st.lists(
        st.tuples(*[st.sampled_from(CELLS)] * 2) | st.sampled_from(EXTRAS), min_size=1, max_size=4
    ),
    st.sampled_from([",", "\t", " ", "  ", " \t"]),
    st.booleans(),
)
def test_the_fast_parser_agrees_or_declines(lines, gap, hashtags):
    text = "".join((line if isinstance(line, str) else gap.join(line)) + "\n" for line in lines)
    dialect = Dialect(gap[0], hashtags)
    fast = fast_columns(text.encode(), 0, dialect, 2)
    if fast is not None:
        rows = list(split_rows(text, dialect))
        cells = zip(*(column.to_pylist() for column in fast[0]), strict=True)
        assert [list(row) for row in cells] == [row.fields for row in rows if not row.comment]
        assert fast[1] == [row.comment for row in rows if row.comment]


@pytest.mark.parametrize("line", ["{} {}", " {}  \t{} ", "{}\t{}", '"{}","{}"', "{}, {}\n# remark"])
def test_usual_dialects_take_the_fast_path(line):
    dialect = Dialect("," if "," in line else "\t" if line == "{}\t{}" else " ")
    columns, _ = fast_columns((line.format("a", "b") + "\n").encode() * 3, 0, dialect, 2)
    assert [column.to_pylist() for column in columns] == [["a"] * 3, ["b"] * 3]


@pytest.mark.parametrize("name", ["{}", "node {}"])
def test_a_long_file(read, name):
    pairs = np.random.default_rng(0).integers(900, size=(9000, 2)).tolist()
    kind = int if name == "{}" else name.format
    rows = [(kind(source), kind(target), 1 + source % 3) for source, target in pairs]
    text = "Title\nsource;target;weight\n" + "".join("{};{};{}\n".format(*row) for row in rows)
    assert edges(read(text)) == merged(rows, False, "sum")
    with pytest.raises(cp.InputError, match="Line 9,005 has the weight -1"):
        read(text + "\n# remark\n1;2;-1\n")
    with pytest.raises(cp.InputError, match="Line 9,003 has 4 fields"):
        read(text + "1;2;1;2\n")


def test_one_late_long_integer(read):
    labels = read("7 8\n" * 9000 + "9000000000 8\n").nodes.index
    assert (labels.tolist(), labels.dtype) == ([7, 8, 9 * 10**9], np.int64)


def test_one_late_text_id_makes_all_ids_text(read):
    assert read("7 8\n" * 9000 + "007 8\n").nodes.index.tolist() == ["007", "7", "8"]


@given(st.lists(st.lists(st.text("ab\0é", max_size=11), min_size=1), min_size=1), st.text("xy"))
def test_text_is_ranked_as_python_sorts_it(chunks, prefix):
    chunks = [[prefix + each for each in chunk] for chunk in chunks]
    ids = [each for chunk in chunks for each in chunk]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(numbering, "_IDS_PER_BUCKET", 3)
        patch.setattr(numbering, "_PIECE", 4)
        distinct, positions = numbering.rank_text(pa.chunked_array(chunks))
    assert distinct.to_pylist() == sorted(set(ids))
    assert distinct.take(positions).to_pylist() == ids


@given(st.lists(st.lists(st.integers(0, 9) | st.integers(-(2**63), 2**63 - 1)), min_size=1))
def test_integers_are_ranked_as_python_sorts_them(parts):
    ids = [each for part in parts for each in part]
    distinct, positions = numbering.rank_integers([np.array(part, np.int64) for part in parts])
    assert distinct.tolist() == sorted(set(ids))
    assert distinct[positions].tolist() == ids
