"""The bytes of a file, unpacked and within the limits."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from coreperiphery.errors import InputError
from coreperiphery.io.options import (
    FREELY_UNPACKED_BYTES,
    MAX_LINE_BYTES,
    MAX_PACKING_RATIO,
    listed,
    path_text,
)

_CHUNK = 2**22
_PACKERS: dict[tuple[bytes, ...], Any] = {
    (b"\x1f\x8b",): gzip,
    tuple(b"BZh%d%s" % (level, mark) for level in range(1, 10) for mark in (b"1AY", b"\x17r")): bz2,
    (b"\xfd7zXZ\x00",): lzma,
}
_SIGNATURES = {
    b"PAR1": "parquet",
    b"MATLAB 5": "matlab",
    b"MATLAB 7": "matlab",
    b"\x89HDF": "h5ad",
    b"\xd0\xcf\x11\xe0": "xlsx",
    b"\x93NUMPY": "npz",
    b"<stata_dta>": "stata",
    b"RDX2\nX\n": "r",
    b"RDX3\nX\n": "r",
    b"X\n\x00\x00": "r",
}
_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"{\\rtf": "an RTF document",
    b"SQLite format": "an SQLite database",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"ARROW1\0\0": "an Arrow or Feather file",
    b"$FL2@": "an SPSS file",
    b"$FL3@": "an SPSS file",
    bytes(12) + b"\xc2\xea\x81\x60": "a SAS file",
    "⛾ gt".encode(): "a graph-tool file",
    b"RDA2\nA": "R data in its ASCII form",
    b"RDA3\nA": "R data in its ASCII form",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"version https://git-lfs": "a Git LFS pointer (fetch the data with git lfs pull)",
}
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)


class Content(NamedTuple):
    data: bytes
    suffix: str  # in lower case, and of the file inside any archive
    binary: str | None  # the format, unless this is text
    nodes: Content | None = None  # a node table from the same archive


Source = str | os.PathLike[str] | IO[Any]


def is_stream(source: object) -> bool:
    return hasattr(source, "read") and hasattr(source, "readline")


def source_name(source: Source) -> str:
    """What messages call a file."""
    if not is_stream(source):
        return path_text(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) and name else "The open file"


def load(source: Source) -> Content:
    """What a file holds; ``-`` is standard input. An HDF5 file is recognised but left on disk."""
    path = source_name(source)
    try:
        if is_stream(source):
            data = _gather(_chunks(source))  # type: ignore[arg-type]
        elif path == "-":
            data = _gather(_chunks(sys.stdin.buffer))
        elif Path(path).expanduser().is_dir():
            raise InputError("This is a folder. Name a file in it.")
        else:
            with Path(path).expanduser().open("rb") as stream:
                if stream.peek(4).startswith(b"\x89HDF"):
                    return Content(b"", Path(path).suffix.lower(), "h5ad")
                data = _gather(_chunks(stream))
    except InputError:
        raise
    except FileNotFoundError:
        hint = "Download it first." if "://" in path else "Check the name and the folder."
        raise InputError(f"No such file. {hint}") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read the file: {reason}.") from None
    try:
        return _unpack(data, PurePosixPath(path).name)
    except InputError:
        raise
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise InputError(f"The archive is damaged or cut short ({error}). Copy it again.") from None


def _unpack(data: bytes, name: str) -> Content:
    size, nodes = len(data), None
    for _ in range(3):  # a download may have been packed once more on its way
        packer = next((each for marks, each in _PACKERS.items() if data.startswith(marks)), None)
        if packer is not None:
            packed = io.BytesIO(data)
            data = _gather(_limited(_chunks(packer.open(packed)), packed, size / len(data)))
            if name.lower().endswith((".gz", ".bz2", ".xz")):
                name = PurePosixPath(name).stem
        elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = zipfile.ZipFile(io.BytesIO(data))
            check_unpacked(sum(member.file_size for member in archive.infolist()), size)
            if kind := _zipped_format(archive.namelist()):
                for member in archive.infolist():  # a member that lies about its size fails here
                    sum(map(len, _chunks(archive.open(member))))
                return Content(data, PurePosixPath(name).suffix.lower(), kind)
            name, of_nodes = _members(archive.namelist())
            data = _gather(_chunks(archive.open(name)))
            if of_nodes is not None:
                table = _gather(_chunks(archive.open(of_nodes)))
                nodes = Content(table, "", _binary_format(table, ""))
        else:
            suffix = PurePosixPath(name).suffix.lower()
            return Content(data, suffix, _binary_format(data, suffix), nodes)
    raise InputError("The file is an archive within archives. Unpack it first.")


def check_unpacked(unpacked: int, packed: float) -> None:
    """Refuse data that grows past all reason as it is unpacked."""
    if unpacked > max(FREELY_UNPACKED_BYTES, MAX_PACKING_RATIO * packed):
        raise InputError(
            f"The data unpacks to over {FREELY_UNPACKED_BYTES // 2**20} MB and over "
            f"{MAX_PACKING_RATIO} times its size, which is the limit. If you trust it, unpack "
            "it or save it without compression."
        )


def _chunks(stream: IO[Any]) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK):
        yield chunk.encode() if isinstance(chunk, str) else chunk


def _limited(chunks: Iterator[bytes], packed: io.BytesIO, scale: float) -> Iterator[bytes]:
    total = 0
    for chunk in chunks:
        total += len(chunk)
        check_unpacked(total, packed.tell() * scale)
        yield chunk


def _gather(chunks: Iterator[bytes]) -> bytes:
    """All the chunks, unless they are text with a line past the limit."""
    first = next(chunks, b"")
    start = first[:1000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    has_lines = not (
        start.startswith((b"<", b"{", b"[")) or first.startswith((b"PK\x03", *_SIGNATURES))
    )
    has_lines = has_lines and not any(map(first.startswith, _PACKERS))
    whole = io.BytesIO(first)
    whole.seek(0, io.SEEK_END)
    line = len(first) - _last_break(first) - 1
    for chunk in chunks:
        last = _last_break(chunk)
        line += len(chunk) if last < 0 else _first_break(chunk)
        if has_lines and line > MAX_LINE_BYTES:
            raise InputError(
                f"A line is longer than {MAX_LINE_BYTES // 2**20} MB, which is the limit. Check "
                "that this is the right file, and that it has line breaks."
            )
        line = line if last < 0 else len(chunk) - last - 1
        whole.write(chunk)
    return whole.getvalue()


def _first_break(chunk: bytes) -> int:
    return chunk.find(b"\n") if b"\n" in chunk else chunk.find(b"\r")


def _last_break(chunk: bytes) -> int:
    return chunk.rfind(b"\n") if b"\n" in chunk else chunk.rfind(b"\r")


def _zipped_format(members: list[str]) -> str | None:
    if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}.intersection(members):
        return "xlsx"
    if "[Content_Types].xml" in members:
        raise _foreign("an Office document")
    return "npz" if members and all(name.endswith(".npy") for name in members) else None


def _members(members: list[str]) -> tuple[str, str | None]:
    """The file of an archive that holds the network, and any that holds its nodes."""
    files = [
        name
        for name in members
        if not (name.endswith("/") or name.startswith("__MACOSX") or name.endswith(".DS_Store"))
    ]

    def named(pattern: str) -> list[str]:
        return [name for name in files if re.search(pattern, PurePosixPath(name).name.lower())]

    if len(files) > 1:
        about = named(r"^(readme|licen[cs]e|citation|gprops)\b")
        files = [name for name in files if name not in about]
    edges, nodes = named("edge|link"), named("node|vertex|vertices")
    if len(files) == 1:
        return files[0], None
    if len(files) == 2 and len(edges) == len(nodes) == 1 and edges != nodes:
        return edges[0], nodes[0]
    raise InputError(
        "A zip archive must hold one network, or a file of edges and a file of nodes, but this "
        f"holds {listed(files) or 'nothing'}. Unpack it, and name the file to read."
    )


def _binary_format(data: bytes, suffix: str) -> str | None:
    if not data or data.isspace():
        raise InputError("The file is empty.")
    has_binary = b"\0" in data[:1000]
    for mark, description in _FOREIGN.items():
        if data.startswith(mark):
            raise _foreign(description)
    if has_binary and data[257:262] == b"ustar":
        raise InputError("This is a tar archive. Unpack it, and name the file to read.")
    if suffix in (".##h", ".##d"):
        raise _foreign("one of UCINET's binary files")
    if re.match(rb"[\x66-\x73][\x01\x02]\x01\0", data):  # before version 13
        return "stata"
    if suffix == ".mat" and has_binary and re.match(rb"(?s).{2}\0\0|\0\0", data):  # version 4
        return "matlab"
    if data.startswith(b"PAR1") and not (has_binary or data.endswith(b"PAR1")):
        return None  # the name of a gene
    return next((kind for mark, kind in _SIGNATURES.items() if data.startswith(mark)), None)


def _foreign(description: str) -> InputError:
    return InputError(
        f"This is {description}, which is not read. Export the network as CSV or GraphML."
    )
