"""DBLP on two executor processes: does Spark agree with memory, and how much does it shuffle?

Nothing is broadcast and no rounds are left to the driver, as neither would be possible in a graph
a thousand times as large. An optional argument names another edge list.
"""

import json
import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import pyspark
import pyspark.sql

import coreperiphery as cp
from benchmarks.harness import DATA
from coreperiphery import spark as on_spark
from coreperiphery._runtime import Notes
from coreperiphery.io.options import Options
from coreperiphery.spark import _tables
from coreperiphery.spark.reading import read_edges
from coreperiphery.spark.session import session

MASTER = "local-cluster[2,1,2048]"  # two workers, each with one core and 2 GB


def compare_verdicts(edges: pyspark.sql.DataFrame, graph: cp.Graph) -> None:
    edges.sparkSession.sparkContext.setJobGroup("analyze", "analyze")
    start = time.perf_counter()
    analysis = on_spark.analyze(edges)
    seconds, expected = time.perf_counter() - start, cp.analyze(graph, quick=True)
    found = analysis.nodes.toArrow().to_pandas().set_index("node").sort_index()
    print(f"analyze: {seconds:.0f} s; the same answer: {analysis.answer == expected.answer}")
    for name, column in found.items():
        print(f"  {name}: {(column != expected.nodes[name]).sum():,} nodes differ from memory")


def run(path: Path, logs: Path) -> None:
    settings = {
        "spark.executor.memory": "2g",
        "spark.driver.memory": "2g",
        "spark.sql.autoBroadcastJoinThreshold": "-1",
        "spark.eventLog.enabled": "true",
        "spark.eventLog.dir": logs.as_uri(),
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
    }
    _tables._BROADCAST_ROWS = 0
    graph = cp.read(path)
    with session(MASTER, settings) as spark:
        edges, _ = read_edges(spark, str(path), Options(), Notes())
        compare_verdicts(edges, graph)
        for method, options in (
            ("dominance", {"in_memory_edges": 0}),
            ("relative_centrality", {"directed": False}),
        ):
            spark.sparkContext.setJobGroup(method, method)
            start = time.perf_counter()
            nodes = getattr(on_spark, method)(edges, **options)
            found = nodes.toArrow().to_pandas().set_index("node").sort_index()
            seconds, expected = time.perf_counter() - start, cp.detect(graph, method).nodes
            print(f"{method}: {seconds:.0f} s, {nodes.schema['core'].metadata}")
            for name in found.columns.drop("rank", errors="ignore"):  # rounding reorders ties
                ours, theirs = (table[name].astype(float).fillna(-1) for table in (found, expected))
                differing = ((ours - theirs).abs() > 1e-9 * theirs.abs().clip(lower=1)).sum()
                print(f"  {name}: {differing:,} nodes differ from memory", flush=True)


def report_shuffles(logs: Path) -> None:
    group_of_stage, totals, executors = {}, defaultdict(Counter), defaultdict(set)
    (log,) = (file for file in logs.iterdir() if not file.name.startswith("."))
    with log.open() as lines:
        for event in map(json.loads, lines):
            if event["Event"] == "SparkListenerJobStart":
                group = event["Properties"].get("spark.jobGroup.id", "reading")
                group_of_stage |= dict.fromkeys(event["Stage IDs"], group)
            elif event["Event"] == "SparkListenerTaskEnd" and "Task Metrics" in event:
                group, metrics = group_of_stage[event["Stage ID"]], event["Task Metrics"]
                written = metrics["Shuffle Write Metrics"]
                totals[group]["shuffled bytes"] += written["Shuffle Bytes Written"]
                totals[group]["shuffled rows"] += written["Shuffle Records Written"]
                totals[group]["task CPU seconds"] += metrics["Executor CPU Time"] / 1e9
                executors[group].add(event["Task Info"]["Executor ID"])
    for group, counts in totals.items():
        figures = ", ".join(f"{value:,.0f} {name}" for name, value in counts.items())
        print(f"{group}: {figures}, on {len(executors[group])} executors")


def main() -> None:
    path = Path(sys.argv[1]) if len(sys.argv) > 1 else DATA / "snap" / "com-dblp.ungraph.txt.gz"
    with tempfile.TemporaryDirectory() as folder:
        # Workers write below Spark's home, so they get one outside the installed package.
        home, logs = Path(folder, "home"), Path(folder, "logs")
        home.mkdir()
        logs.mkdir()
        for name in ("bin", "jars", "python"):
            (home / name).symlink_to(Path(pyspark.__file__).with_name(name))
        os.environ["SPARK_HOME"] = str(home)
        run(path, logs)
        report_shuffles(logs)


if __name__ == "__main__":
    main()
