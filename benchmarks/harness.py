"""Rows of the benchmark table, and the ways to measure them."""

import dataclasses
import io
import multiprocessing
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("COREPERIPHERY_DATA", ROOT.parent / "shared" / "data"))
RELEASE = "23a2042"


@dataclasses.dataclass(frozen=True)
class Row:
    """Our figure beside a peer's or a stated baseline's. The ratio is ours over theirs."""

    name: str
    product: float
    peer: float
    peer_name: str
    at_most: float | None = None  # the target for the ratio
    unit: str = "s"
    at_least: float | None = None  # in its place, for a figure of which more is better
    stopped: bool = False  # the peer did not finish, so the ratio is only a bound

    @property
    def ratio(self) -> float:
        return self.product / self.peer

    @property
    def met(self) -> bool:
        if self.at_least is not None:
            return self.product >= self.at_least * self.peer  # the peer's may be negative
        return self.at_most is None or self.ratio <= self.at_most


def seconds(call: Callable[[], Any], *, repeats: int = 3, warm: bool = True) -> float:
    """The best wall time of ``repeats`` calls, after one that is not counted if ``warm``."""
    if warm:
        call()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def in_fresh_process(function: Callable[..., Any], *args: Any) -> tuple[Any, float]:
    """What a module-level function returns in a new interpreter, and that one's peak GB."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measured, function, args).result()


def python_seconds(*arguments: str, empty_cache: bool = False) -> float:
    """The wall time of a whole Python process, run in a new folder."""
    with tempfile.TemporaryDirectory() as folder:
        cache = {"NUMBA_CACHE_DIR": str(Path(folder) / "cache")} if empty_cache else {}
        options = {"env": os.environ | cache, "cwd": folder, "capture_output": True}
        return seconds(
            lambda: subprocess.run([sys.executable, *arguments], check=True, **options),
            repeats=1 if empty_cache else 5,
            warm=not empty_cache,
        )


def at_release(function: Callable[..., float], *args: Any) -> float:
    """What a module-level function returns with the package as it was released. It needs git."""
    source = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=ROOT)
    script = f"import {function.__module__} as rows; print(rows.{function.__name__}(*{args!r}))"
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(source)) as tar:
        tar.extractall(folder, filter="data")
        env = os.environ | {"PYTHONPATH": str(Path(folder) / "src")}
        return float(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=env))


def memory_row(name: str, gigabytes: float, limit: float) -> Row:
    """Peak memory against its budget."""
    return Row(name, gigabytes, limit, "budget", at_most=1, unit="GB")


def _measured(function: Callable[..., Any], args: tuple[Any, ...]) -> tuple[Any, float]:
    value = function(*args)
    if sys.platform == "linux":  # there, ru_maxrss starts at the peak of the parent
        status = Path("/proc/self/status").read_text()
        return value, int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e9
    if sys.platform == "win32":
        import psutil

        return value, psutil.Process().memory_info().peak_wset / 1e9
    import resource

    return value, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
