"""Millions of ids as positions among the sorted distinct ones, in pieces that fit the caches."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import thread_map

_IDS_PER_BUCKET = 100_000
_MAX_BUCKETS = 256
_PIECE = 2**18
_LEADING_BYTES = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], dtype=np.uint64)
_MIXERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xC2B2AE3D27D4EB4F)


class _Piece(NamedTuple):
    """Some ids, grouped by bucket."""

    ids: pa.Array
    order: np.ndarray  # where each stood before
    bounds: np.ndarray  # where each bucket starts
    codes: np.ndarray  # filled in later: each id's place in its bucket's dictionary


def rank_text(ids: pa.ChunkedArray) -> tuple[pa.Array, np.ndarray]:
    """The distinct ids in the order of their code points, and the position of each id.

    One hash table of all ids misses the cache at every step. So equal ids are first brought into
    the same bucket, and each bucket gets a small table of its own.
    """
    n_buckets = min(len(ids) // _IDS_PER_BUCKET + 1, _MAX_BUCKETS)
    parts = [chunk[at : at + _PIECE] for chunk in ids.chunks for at in range(0, len(chunk), _PIECE)]
    pieces = thread_map(lambda part: _grouped(part, n_buckets), parts, None)
    dictionaries = thread_map(lambda bucket: _encode(pieces, bucket), range(n_buckets), None)
    distinct = pa.concat_arrays(dictionaries)
    order = _sort_order(distinct)
    rank = np.empty(len(order), dtype=np.int32)
    rank[order] = np.arange(len(order), dtype=np.int32)
    firsts = np.cumsum([0, *map(len, dictionaries[:-1])], dtype=np.int32)

    def place(piece: _Piece, out: np.ndarray) -> None:
        out[piece.order] = rank[piece.codes + np.repeat(firsts, np.diff(piece.bounds))]

    positions, outs = _split_like([piece.codes for piece in pieces])
    thread_map(lambda pair: place(*pair), zip(pieces, outs, strict=True), None)
    return distinct.take(order), positions


def rank_integers(parts: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The sorted distinct integers of arrays end to end, and the position of each integer."""
    parts = [part for part in parts if len(part)]
    positions, outs = _split_like(parts)
    low = min((int(part.min()) for part in parts), default=0)
    high = max((int(part.max()) for part in parts), default=0)
    if low < 0 or high > 4 * len(positions):
        encoded = pc.dictionary_encode(pa.chunked_array([part.astype(np.int64) for part in parts]))
        distinct = encoded.chunks[-1].dictionary.to_numpy()
        parts, rank = (
            [each.indices.to_numpy() for each in encoded.chunks],
            distinct.argsort().argsort(),
        )
        distinct, rank = np.sort(distinct), rank.astype(np.int32)
    else:
        used = np.zeros(high + 1, dtype=bool)
        for part in parts:
            used[part] = True
        distinct, rank = np.flatnonzero(used), np.cumsum(used, dtype=np.int32) - 1
    pairs = zip(parts, outs, strict=True)
    thread_map(lambda pair: rank.take(pair[0], out=pair[1], mode="clip"), pairs, None)
    return distinct, positions


def _split_like(pieces: list[np.ndarray]) -> tuple[np.ndarray, list[np.ndarray]]:
    """Room for one position for each id, and its stretch for each piece."""
    ends = np.cumsum([len(piece) for piece in pieces], dtype=np.int64)
    positions = np.empty(ends[-1] if pieces else 0, dtype=np.int32)
    return positions, np.split(positions, ends)[:-1]


def text_bytes(ids: pa.Array) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The bytes of all the ids, and each id's start and length in them."""
    kind = np.int64 if pa.types.is_large_string(ids.type) else np.int32
    offsets = np.frombuffer(ids.buffers()[1], kind, ids.offset + len(ids) + 1)[ids.offset :]
    text = np.frombuffer(ids.buffers()[2] or b"", np.uint8)[offsets[0] : offsets[-1]]
    return text, np.subtract(offsets[:-1], offsets[0], dtype=np.intp), np.diff(offsets)


def _words(ids: pa.Array) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """As :func:`text_bytes`, but with the eight bytes from each offset as one integer."""
    text, starts, lengths = text_bytes(ids)
    return np.ndarray(len(text) + 1, ">u8", np.pad(text, (0, 8)), strides=(1,)), starts, lengths


def _grouped(ids: pa.Array, n_buckets: int) -> _Piece:
    words, starts, lengths = _words(ids)
    mask = _LEADING_BYTES.take(lengths, mode="clip")
    first, last = words[starts] & mask, words[starts + np.maximum(lengths - 8, 0)] & mask
    mixed = (first >> np.uint64(29)) * _MIXERS[0] + (last ^ (last >> np.uint64(32))) * _MIXERS[1]
    buckets = ((mixed >> np.uint64(32)) * np.uint64(n_buckets) >> np.uint64(32)).astype(np.uint8)
    order = np.argsort(buckets, kind="stable").astype(np.int32)
    bounds = np.append(0, np.cumsum(np.bincount(buckets, minlength=n_buckets)))
    return _Piece(ids.take(order), order, bounds, np.empty(len(ids), dtype=np.int32))


def _encode(pieces: list[_Piece], bucket: int) -> pa.Array:
    """The distinct ids of one bucket. Fills in the pieces' codes for it."""
    stretches = [slice(*piece.bounds[bucket : bucket + 2].tolist()) for piece in pieces]
    ids = pa.concat_arrays([piece.ids[at] for piece, at in zip(pieces, stretches, strict=True)])
    encoded = pc.dictionary_encode(ids)
    codes, start = encoded.indices.to_numpy(), 0
    for piece, at in zip(pieces, stretches, strict=True):
        piece.codes[at] = codes[start : start + at.stop - at.start]
        start += at.stop - at.start
    return encoded.dictionary


def _sort_order(ids: pa.Array) -> np.ndarray:
    """Sort by eight bytes after the common prefix as an integer, and only ties as text."""
    least, greatest = (each.as_py().encode() for each in pc.min_max(ids).values())
    shared = next((at for at, byte in enumerate(least) if byte != greatest[at]), len(least))
    words, starts, lengths = _words(ids)
    keys = words[starts + shared] & _LEADING_BYTES.take(lengths - shared, mode="clip")
    order = np.argsort(keys)
    same = np.diff(keys[order]) == 0
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
    order[tied] = order[tied][pc.sort_indices(ids.take(order[tied])).to_numpy()]
    return order
