import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import coreperiphery as cp
from coreperiphery.graph.internal import reading_warnings

DAYS = pd.to_datetime(
    ["2001-01-15 09:30", "2001-02-03 14:00", "2001-04-20 09:30", "2002-01-05 09:30"]
)
QUARTERS = {"2001Q1": 2, "2001Q2": 1, "2002Q1": 1}


def table(times, name="date"):
    ends = {"source": [f"n{row}" for row in range(len(times))], "target": "n1"}
    return pd.DataFrame({**ends, name: times}).replace({"source": {"n1": "m"}})


def as_file(frame):
    return io.StringIO(frame.to_csv(index=False))


def sizes(source, **options):
    return {period: graph.n_edges for period, graph in cp.read_periods(source, **options).items()}


def notes(source, **options):
    return " ".join(next(iter(cp.read_periods(source, **options).values())).notes)


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.%fZ", "%Y-%m-%dT%H:%M+02:00"),
        *(
            "%Y/%m/%d",
            "%Y.%m.%d",
            "%Y%m%d",
            "%Y%m",
            "%Y-%m",
            "%Y/%m",
            "%m/%Y",
            "%YM%m",
            "%Y%m%d%H%M%S",
        ),
        *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%Y-%m-%d %I:%M %p"),
        *(
            "%d %b %Y",
            "%B %d, %Y",
            "%d%b%Y",
            "%d-%b-%Y",
            "%b %Y",
            "%a, %d %b %Y %H:%M:%S -0700 (PDT)",
        ),
        "%G-W%V",
    ],
)
def test_spellings_give_the_same_periods(spelling):
    days = DAYS + pd.to_timedelta([0, 0, 0, 7], "D")  # a week of 2002 that starts in 2002
    assert sizes(as_file(table(days.strftime(spelling))), every="quarter") == QUARTERS


@pytest.mark.parametrize(
    "times",
    [
        DAYS,
        DAYS.tz_localize("Asia/Tokyo"),
        DAYS.date,
        DAYS.to_period("M"),
        pd.Categorical(DAYS),
        (DAYS - pd.Timestamp(0)) // pd.Timedelta("1s"),
        (DAYS - pd.Timestamp(0)) // pd.Timedelta("1ms"),
        (DAYS - pd.Timestamp("1899-12-30")).days,
        ["2001Q1", "2001-Q1", "Q2 2001", "2002q1"],
    ],
)
def test_types_give_the_same_periods(times):
    assert sizes(table(times), every="quarter") == QUARTERS
    assert sizes(as_file(table(times)), every="quarter") == QUARTERS


def test_containers_give_the_same_periods(tmp_path):
    frame = table(DAYS)
    frame.to_excel(tmp_path / "log.xlsx", index=False)
    frame.to_parquet(tmp_path / "log.parquet")
    frame.to_stata(tmp_path / "log.dta", write_index=False)
    bare = io.StringIO(frame.iloc[:, [2, 0, 1]].to_csv(index=False, header=False))
    for source in (*tmp_path.iterdir(), pa.table(frame), frame.set_index("date"), bare):
        assert sizes(source, every="quarter") == QUARTERS, source


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (["03/04/2001", "05/06/2001"], {}, "the day or the month could be first"),
        (["13/04/2001", "05/16/2001"], {}, "different orders"),
        (["13/04/01", "14/05/02"], {}, "which number is the year"),
        (["Jan-01", "Feb-01"], {}, "which number is the year"),
        (["2001-02-30", "2001-03-01"], {}, "'2001-02-30', which is none"),
        (["2001-02-03", "unknown"], {}, "'unknown', which is none"),
        (["2001", "2002", "later"], {}, "'later' is none"),
        (["2001.9", "2001.10"], {}, "a month or a fraction"),
        (["2001", "", "2002"], {}, "1 row has no time"),
        ([2001, 2001], {}, "only one period, 2001"),
        ([2001, 2002], {"every": "month"}, "times are years"),
        ([2001, 2002], {"start": 2005}, "run from 2001 to 2002"),
        (DAYS, {"every": 7}, "'2 weeks'"),
        (DAYS, {"start": "03/04/2001"}, "start= must be a date"),
        (["early", "late"], {"every": "year"}, "needs dates or numbers"),
        ([2001, 2002], {"time": "source", "source": "source"}, "another column"),
    ],
)
def test_doubts_are_named(times, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.read_periods(as_file(table(times)), **options)


def test_the_column_of_times():
    frame = table([2001, 2001, 2002], "year").assign(month=[1, 2, 1])
    with pytest.raises(cp.InputError, match="'year', 'month' could hold the times"):
        cp.read_periods(frame)
    assert sizes(frame, time="year") == {2001: 2, 2002: 1}
    with pytest.raises(cp.InputError, match="Give time="):
        cp.read_periods(table([1, 2, 3], "amount"))
    assert sizes(io.StringIO("1 1 2\n1 2 3\n2 1 3\n"), time=1) == {1: 2, 2: 1}
    assert not cp.read_periods(io.StringIO("a b 1999\nb c 2000\n"))[1999].weighted
    assert sizes(table(["2001", "", "2002", "?!"]), missing="?!") == {2001: 1, 2002: 1}


def test_the_default_unit():
    hours = pd.date_range("2001-01-01", periods=24 * 10, freq="h")
    assert list(sizes(table(hours[:30])))[:2] == ["2001-01-01 00:00", "2001-01-01 01:00"]
    assert list(sizes(table(hours))) == [f"2001-01-{day:02}" for day in range(1, 11)]
    stray = table(hours.insert(0, pd.Timestamp("1970-01-01")))
    assert len(sizes(stray)) == 11
    assert "Far from all the other times: 1970-01-01" in notes(stray)
    assert list(sizes(table(range(1900, 1970), "year"))) == list(range(1900, 1970))
    assert list(sizes(table(range(1000, 0, -1), "time")))[:3] == [0, 20, 40]
    assert list(sizes(table(["2008Q3", "2008Q4", "2009Q1"]))) == ["2008Q3", "2008Q4", "2009Q1"]


def test_widths_bounds_and_gaps():
    years = table([1990, 1991, 1992, 1995, 1996], "year")
    assert sizes(years, every=5) == sizes(years, every="5 years") == {1990: 3, 1995: 2}
    assert "left out: 1993 to 1994" in notes(years)
    assert list(sizes(years, start=1991, end="1995")) == [1991, 1992, 1995]
    assert sizes(table(DAYS), every="month", start="2001-02", end="2001-04") == {
        "2001-02": 1,
        "2001-04": 1,
    }
    assert list(sizes(table(DAYS), every="week", end=2001)) == [
        "2001-01-15",
        "2001-01-29",
        "2001-04-16",
    ]
    seconds = table(1_000_000_000 + 3600 * np.arange(48))
    assert sizes(seconds, every=86_400, start=1_000_003_600) == sizes(seconds[1:], every="day")


def test_names_keep_their_order():
    assert list(sizes(table(["spring", "autumn", "autumn"], "period"))) == ["spring", "autumn"]
    assert list(sizes(table(["2008/09", "2009/10"], "season"))) == ["2008/09", "2009/10"]
    ranked = pd.Categorical(["late", "early"], ["early", "late"], ordered=True)
    assert list(sizes(table(ranked, "period"))) == ["early", "late"]
    mixed = cp.read_periods(table(["b", "a", "b"], "layer"))["a"]
    assert "order of their first rows: 'b', 'a'" in reading_warnings(mixed)[0]


def test_each_period_is_what_read_gives_for_its_rows():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(40, size=(300, 2)), columns=["exporter", "importer"])
    frame = frame.assign(year=rng.integers(2000, 2004, 300), value=rng.integers(1, 9, 300))
    for columns, options in ((frame.columns, {}), (frame.columns[:3], {"repeats": "count"})):
        for year, graph in cp.read_periods(as_file(frame[columns])).items():
            alone = cp.read(as_file(frame[columns]), layer=year, **options)
            assert (graph.directed, graph.nodes.index.tolist()) == (
                True,
                alone.nodes.index.tolist(),
            )
            assert (graph.adjacency != alone.adjacency).nnz == 0


def test_a_node_table_and_zero_flows_make_no_node_present():
    frame = table([2001, 2001, 2002], "year").assign(weight=[1, 0, 2])
    nodes = pd.DataFrame({"id": ["n2", "n1", "n0", "m", "far"], "size": range(5)})
    assert cp.read_periods(frame, nodes=nodes)[2001].nodes["size"].to_dict() == {"n0": 2, "n1": 1}


@pytest.mark.parametrize("times", [[2001, 2002] * 100, pd.date_range("2001", periods=200)])
def test_adding_up_times_names_track(times):
    frame = table(times).assign(source=np.repeat(list("abcd"), 50))
    assert any("use track" in warning for warning in reading_warnings(cp.read(as_file(frame))))
    assert "use track" not in notes(frame)
