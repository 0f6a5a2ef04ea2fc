"""Replace an output folder in one step, and only one that this package wrote."""

from __future__ import annotations

import contextlib
import ctypes
import json
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from coreperiphery.errors import InputError
from coreperiphery.io.files.places import is_same_place, spare_name
from coreperiphery.storage.lock import locked

FORMAT_NAME = "coreperiphery"
FORMAT_VERSION = 1
RESULT_FILE, ANALYSIS_FILE, TEST_FILE = "result.json", "analysis.json", "significance.json"
TIMELINE_FILE = "timeline.json"
_MANIFESTS = (ANALYSIS_FILE, RESULT_FILE, TEST_FILE, TIMELINE_FILE)

_STAGING_PREFIX = ".coreperiphery-partial-"
_LOCK_FILE = _STAGING_PREFIX + "lock"
_FILE_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xls", ".parquet", ".json", ".pkl", ".pickle", ".h5ad"),
    *(".graphml", ".gexf", ".gml", ".net", ".gz", ".zip"),
    *(".html", ".htm", ".pdf", ".docx", ".md", ".png", ".jpg", ".svg"),
)
_SYSTEM_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """The JSON file that marks ``folder`` as ours, or None if there is none."""
    for name in _MANIFESTS:
        try:
            manifest = json.loads((folder / name).read_text(encoding="utf-8"))
        except OSError:
            continue
        except ValueError:
            _refuse_if_damaged(folder / name)
            continue
        if isinstance(manifest, dict) and manifest.get("format") == FORMAT_NAME:
            version = manifest.get("format_version")
            if version != FORMAT_VERSION:
                raise InputError(
                    f"{folder} has format version {version}, and this release reads version "
                    f"{FORMAT_VERSION}. Upgrade coreperiphery."
                )
            return manifest
    return None


def _refuse_if_damaged(path: Path) -> None:
    """A manifest that is no JSON is ours by its first words, or by the graph beside it."""
    if f'"format": "{FORMAT_NAME}"'.encode() in path.read_bytes()[:100] or (
        path.with_name("graph").joinpath("graph.json").is_file()
    ):
        raise InputError(
            f"{path} is damaged, so the folder can be neither loaded nor replaced. Delete the "
            "folder once your own files are out of it, or choose another."
        )


def is_named_like_a_file(folder: str | os.PathLike[str]) -> bool:
    """Whether a folder that is yet to be made was probably meant to be a file."""
    name = os.fspath(folder)
    return name.lower().endswith(_FILE_SUFFIXES) and not Path(name).expanduser().is_dir()


def check_replaceable(folder: Path, inputs: Iterable[Any] = ()) -> set[str]:
    """Refuse a place that we may not write to; return the files there that we wrote.

    None of these may be among ``inputs``, of which only the paths count.
    """
    if not folder.exists():
        return set()
    if not folder.is_dir():
        raise InputError(f"{folder} is a file, and the output is a folder. Choose another name.")
    manifest = read_manifest(folder)
    if manifest is None:
        names = {entry.name for entry in folder.iterdir()} - _SYSTEM_LITTER
        if any(not name.startswith(_STAGING_PREFIX) for name in names):
            raise InputError(
                f"{folder} holds files that coreperiphery did not write, so it is left alone. "
                "Choose a new or empty folder."
            )
        return set()
    if manifest.get("part_of_analysis"):
        raise InputError(f"{folder} is part of a stored analysis. Choose another folder.")
    ours = set(manifest.get("files", ()))
    for path in {Path(each).expanduser() for each in inputs if isinstance(each, str | os.PathLike)}:
        name = Path(os.path.realpath(path)).name.casefold()
        if any(is_same_place(folder / own, path) for own in ours if own.casefold().endswith(name)):
            raise InputError(
                f"{path} is an input, and the output in {folder} would replace it. Give the input "
                "another name, or choose another folder."
            )
    return ours


def files_in(folder: Path) -> list[str]:
    """All that is not a real folder below ``folder``, as sorted relative paths."""
    found = [
        Path(parent, name)
        for parent, folders, files in os.walk(folder)
        for name in files + [name for name in folders if Path(parent, name).is_symlink()]
    ]
    return sorted(path.relative_to(folder).as_posix() for path in found)


def set_aside_path(folder: Path) -> Path:
    """Where the earlier output waits on a system that cannot exchange two folders at once."""
    return folder.with_name(f".{folder.name}.coreperiphery-previous")


@contextlib.contextmanager
def replacing(folder: Path, inputs: Iterable[Any] = ()) -> Iterator[Path]:
    """Yield an empty folder that takes the place of ``folder`` if the block succeeds.

    Files that the user has added to ``folder`` stay.
    """
    target = folder.resolve()
    in_place = _cannot_be_renamed(target)
    home = target if in_place else target.parent
    staging = home / (_STAGING_PREFIX + secrets.token_hex(4))
    home.mkdir(parents=True, exist_ok=True)
    with locked(home, _LOCK_FILE):
        if target.name and not target.exists() and set_aside_path(target).is_dir():
            set_aside_path(target).rename(target)
        check_replaceable(folder, inputs)
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(shutil.rmtree, staging, ignore_errors=True)
        staging.mkdir()
        yield staging
        with locked(home, _LOCK_FILE):
            try:
                _install(staging, folder, in_place)
            except PermissionError as error:  # Windows moves nothing that a program has open
                cleanup.pop_all()
                with contextlib.suppress(OSError):
                    staging = staging.rename(spare_name(home, target.name))
                raise InputError(
                    f"Cannot replace {folder}: a file in it may be open in another program, such "
                    f"as Excel. It is as it was, and the new output is in {staging}."
                ) from error


def _install(staging: Path, folder: Path, in_place: bool) -> None:
    target = folder.resolve()
    if not target.exists():
        staging.rename(target)
        return
    ours = check_replaceable(folder)  # another save may have ended since this one began
    theirs = [name for name in files_in(target) if name not in ours]
    _refuse_clashes(folder, staging, theirs)
    if in_place:
        _move_in(staging, target, ours)
        return
    try:
        _carry_over(target, staging, theirs, ours)
        _exchange(staging, target)
    except PermissionError:
        for name in theirs:
            with contextlib.suppress(OSError):
                (staging / name).unlink()
        raise


def _cannot_be_renamed(target: Path) -> bool:
    """A mount point, a folder in a read-only one, or one that the user's shell stands in."""
    return target.exists() and (
        os.path.ismount(target)
        or not os.access(target.parent, os.W_OK)
        or Path.cwd().is_relative_to(target)
    )


def _refuse_clashes(folder: Path, staging: Path, theirs: list[str]) -> None:
    for name in theirs:
        if (staging / name).exists() or any((staging / up).is_file() for up in Path(name).parents):
            raise InputError(
                f"{folder / name} was not written by coreperiphery, and the new output needs its "
                "name. Move it, or choose another folder."
            )


def _carry_over(target: Path, staging: Path, theirs: list[str], ours: set[str]) -> None:
    our_folders = {parent for name in ours for parent in Path(name).parents}
    for parent, _, _ in os.walk(target):
        if (relative := Path(parent).relative_to(target)) not in our_folders:
            (staging / relative).mkdir(parents=True, exist_ok=True)
    for name in theirs:
        (staging / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(target / name, staging / name, follow_symlinks=False)
        except (OSError, NotImplementedError):
            shutil.copy2(target / name, staging / name, follow_symlinks=False)
    shutil.copymode(target, staging)


def _move_in(staging: Path, target: Path, ours: set[str]) -> None:
    """Rename the finished files one by one, the manifest last. A failure undoes them all."""
    new, old = set(files_in(staging)), ours.intersection(files_in(target))
    aside = staging / _STAGING_PREFIX
    with contextlib.ExitStack() as undo:
        undo.callback(shutil.rmtree, aside, ignore_errors=True)
        for name in sorted(new | old, key=lambda name: (name in _MANIFESTS, name not in new, name)):
            for wanted, source, place in ((old, target, aside), (new, staging, target)):
                if name in wanted:
                    (place / name).parent.mkdir(parents=True, exist_ok=True)
                    (source / name).replace(place / name)
                    undo.callback((place / name).replace, source / name)
        undo.pop_all()
    for name in old - new:
        with contextlib.suppress(OSError):
            (target / name).parent.rmdir()


def _exchange(staging: Path, target: Path) -> None:
    """Swap two folders. The earlier output ends at ``staging``."""
    if _exchanged_atomically(os.fsencode(staging), os.fsencode(target)):
        return
    aside = set_aside_path(target)
    shutil.rmtree(aside, ignore_errors=True)
    target.rename(aside)
    try:
        staging.rename(target)
    except BaseException:
        aside.rename(target)
        raise
    with contextlib.suppress(OSError):  # the next save clears it
        aside.rename(staging)


def _exchanged_atomically(first: bytes, second: bytes) -> bool:
    if sys.platform not in ("linux", "darwin"):
        return False
    libc = ctypes.CDLL(None)
    from_working_folder, exchange = -100, 2  # AT_FDCWD; RENAME_EXCHANGE and RENAME_SWAP
    if hasattr(libc, "renameat2"):
        status = libc.renameat2(from_working_folder, first, from_working_folder, second, exchange)
        return bool(status == 0)
    return hasattr(libc, "renamex_np") and libc.renamex_np(first, second, exchange) == 0
