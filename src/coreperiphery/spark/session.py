"""Starting and stopping Spark for the command."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from coreperiphery._runtime import thread_count
from coreperiphery._runtime.memory import memory_bytes
from coreperiphery.errors import InputError, MissingExtraError
from coreperiphery.spark._pyspark import exceptions, sql

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_LOOPBACK = "127.0.0.1"
# Spark puts its own configuration in place of one without an appender.
_NO_LOGGING = """
rootLogger.level = off
rootLogger.appenderRef.none.ref = none
appender.none.type = Null
appender.none.name = none
"""
_GET_JAVA = (
    "Install Java 17 or 21 (such as the package openjdk-17-jre-headless, or openjdk from Homebrew "
    "or conda), and put java on the PATH or set JAVA_HOME."
)


def has_java() -> bool:
    """Whether there is a Java where Spark looks for it."""
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=str(Path(home, "bin")) if home else None) is not None


@contextlib.contextmanager
def session(
    master: str | None, settings: Mapping[str, str] | None = None
) -> Iterator[SparkSession]:
    """A session that ends with the block. One that is running already is used, and left running.

    Without a master it is a local one. Every local master is bound to loopback and has no UI.
    """
    if master is not None and not master.startswith(("local", "spark://", "k8s://", "yarn")):
        raise InputError(
            f"{master!r} is not a Spark master. Give spark://HOST:PORT, k8s://URL, yarn or "
            "local[THREADS], or leave it out for a local one."
        )
    running = sql.SparkSession.getActiveSession()
    if running is not None:
        yield running
        return
    if not has_java():
        raise MissingExtraError(f"The Spark engine needs Java, and none was found. {_GET_JAVA}")
    master = master or f"local[{thread_count(None)}]"
    with tempfile.TemporaryDirectory(
        prefix="coreperiphery-", ignore_cleanup_errors=True
    ) as scratch:
        config = {
            "spark.ui.showConsoleProgress": "false",
            "spark.cleaner.referenceTracking.cleanCheckpoints": "true",
        }
        if master.startswith("local"):
            config |= _local_settings(Path(scratch))
        try:
            spark = _start(master, config | dict(settings or {}))
            try:
                yield spark
            finally:
                spark.stop()
        finally:
            _stop_java()


def _local_settings(scratch: Path) -> dict[str, str]:
    quarter = f"{max(1024, (memory_bytes() or 0) // 4 // 2**20)}m"
    logging = scratch / "log4j2.properties"  # Spark logs some lines before it reads its settings
    logging.write_text(_NO_LOGGING)
    return {
        "spark.driver.host": _LOOPBACK,
        "spark.driver.bindAddress": _LOOPBACK,
        "spark.ui.enabled": "false",
        "spark.log.level": "OFF",  # a failure reaches the user as an exception
        "spark.driver.memory": os.environ.get("SPARK_DRIVER_MEMORY", quarter),
        "spark.driver.extraJavaOptions": f"-Dlog4j2.configurationFile={logging.as_uri()}",
        "spark.sql.shuffle.partitions": str(4 * thread_count(None)),
        "spark.sql.warehouse.dir": str(scratch),
    }


def _start(master: str, config: dict[str, str]) -> SparkSession:
    builder = sql.SparkSession.builder.master(master).appName("coreperiphery").config(map=config)
    before = os.environ.get("SPARK_LOCAL_IP")
    if master.startswith("local"):
        os.environ["SPARK_LOCAL_IP"] = _LOOPBACK  # Java and its executors inherit it
    try:
        return builder.getOrCreate()
    except exceptions.PySparkRuntimeError as error:
        raise MissingExtraError(
            f"Spark did not start. Check the master {master!r}, and Java's version. {_GET_JAVA}"
        ) from error
    except java_errors() as error:
        raise InputError(f"Spark cannot use the master {master!r}: {reason(error)}") from error
    finally:
        os.environ.pop("SPARK_LOCAL_IP", None)
        os.environ.update({} if before is None else {"SPARK_LOCAL_IP": before})


def java_errors() -> tuple[type[Exception], ...]:
    """What a failure inside Spark is raised as."""
    from py4j.protocol import Py4JError

    return exceptions.PySparkException, Py4JError


def reason(error: Exception) -> str:
    """The first line of a failure inside Spark, without Java's stack."""
    java = getattr(error, "java_exception", None)
    text = str(error) if java is None else java.toString()
    return text.strip().partition("\n")[0][:400]


def _stop_java() -> None:
    """PySpark would leave its Java process running until Python ends."""
    from pyspark import SparkContext

    gateway, SparkContext._gateway, SparkContext._jvm = SparkContext._gateway, None, None
    if (process := getattr(gateway, "proc", None)) is not None:
        gateway.shutdown()
        process.stdin.close()  # its signal to exit
        process.wait()
