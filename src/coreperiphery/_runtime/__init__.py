"""What every layer runs on: compiled kernels, the thread pool, seeds, progress and notes."""

from coreperiphery._runtime.compiler import jit, kernel
from coreperiphery._runtime.feedback import (
    Notes,
    announce,
    begin_step,
    counted,
    progress_bar,
    silenced,
    speaking,
)
from coreperiphery._runtime.seeds import Seed, resolve_seed, spawn
from coreperiphery._runtime.threads import checkpoint, split_rows, thread_count, thread_map

__all__ = [
    "Notes",
    "Seed",
    "announce",
    "begin_step",
    "checkpoint",
    "counted",
    "jit",
    "kernel",
    "progress_bar",
    "resolve_seed",
    "silenced",
    "spawn",
    "speaking",
    "split_rows",
    "thread_count",
    "thread_map",
]
