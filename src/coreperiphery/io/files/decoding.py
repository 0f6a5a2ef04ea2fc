"""From the bytes of a text file to UTF-8 with plain line ends."""

from __future__ import annotations

import codecs
import re

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,200}encoding\s*=\s*["']([\w.-]+)""")
# What Excel writes on Windows, on a Mac and as "MS-DOS", in Western and in Central Europe.
_LATIN_PAGES = ("cp1252", "mac_roman", "cp850", "cp1250")
_OTHER_PAGES = ["gb18030", "cp932", "cp949", "big5", "cp1251", "cp1253", "cp1255", "cp1256"]
_SAMPLE_BYTES = 100_000
_QUOTED = re.compile(rb'(?<![^\n,\t])("(?:[^"]++|"")*+")(?![^\r\n,\t])')


def as_utf8(data: bytes, encoding: str | None, notes: Notes) -> bytes:
    """Valid UTF-8 without a byte-order mark, in which every line ends with a line feed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    encoding = encoding or _wide_encoding(data)
    if encoding is None and not data.isascii():
        encoding = "utf-8" if decodes(data, "utf-8") else _legacy_encoding(data, notes)
    if encoding is not None:
        data = _recode(data, encoding)
    data = data.rstrip(b"\x1a\0")  # the end-of-file mark of DOS, and padding
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(f"Line {line:,} has a zero byte, which text does not have. Remove it.")
    if b"\r" in data:
        data = _plain_line_ends(data)
    if not data or data.isspace():
        raise InputError("The file is empty.")
    return data if data.endswith(b"\n") else data + b"\n"


def without_fence(data: bytes) -> bytes:
    """Text without the backticks around it, which came along when it was pasted from Markdown."""
    if not (data.startswith(b"```") or data[-100:].rstrip().endswith(b"\n```")):
        return data
    return re.sub(rb"(?m)^```\w*[ \t]*$", b"", data)


def _plain_line_ends(data: bytes) -> bytes:
    """Where lines end in a line feed alone, a carriage return within quotes is part of the text."""
    keeps_returns = b'"' in data and re.match(rb"[^\r\n]*\n", data)
    parts = _QUOTED.split(data) if keeps_returns else [data]
    parts[::2] = [part.replace(b"\r\n", b"\n").replace(b"\r", b"\n") for part in parts[::2]]
    return b"".join(parts)


def _not_text() -> InputError:
    return InputError(
        "This is neither text nor a binary format that can be read. Export the network as CSV, "
        "or give encoding= if it is text."
    )


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        text = data.decode(encoding)
        return text.lstrip("\ufeff").replace("\n\ufeff", "\n").encode()  # joined files keep marks
    except LookupError:
        raise InputError(
            f"Unknown encoding {encoding!r}. Usual ones are utf-8, utf-16, cp1252 and gbk."
        ) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line:,} is not valid {encoding}. Save the file as UTF-8, or give encoding=."
        ) from None


def decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark shows in where the zero bytes are."""
    sample = data[:_SAMPLE_BYTES].rstrip(b"\0")
    if b"\0" not in sample or (sample.count(0) * 20 < len(sample) and decodes(data, "utf-8")):
        return None
    little = sample[1::2].count(0) > sample[::2].count(0)
    for width in (32, 16):
        encoding = f"utf-{width}-{'le' if little else 'be'}"
        text = data[:_SAMPLE_BYTES].decode(encoding, errors="replace")[:-1]
        if not re.search("[\0-\x08\ufffd]", text) and re.search("[\n\r\t,; ]", text):
            return encoding
    raise _not_text()


def _legacy_encoding(data: bytes, notes: Notes) -> str:
    if declared := _XML_ENCODING.match(data):
        return declared[1].decode()
    if re.search(rb"[\0-\x08]", data[:_SAMPLE_BYTES]):
        raise _not_text()
    lines = [line for line in data.splitlines() if not line.isascii()]
    if _is_mixed(lines[:1000]):
        line = next(at for at, each in enumerate(data.splitlines()) if not decodes(each, "utf-8"))
        raise InputError(
            f"Line {line + 1:,} is not UTF-8, although others are. Correct it, or give encoding=."
        )
    sample = b"\n".join(lines[:1000])
    pages = [page for page in _LATIN_PAGES if decodes(data, page)]
    encoding = min(pages, key=lambda page: _oddities(sample.decode(page)))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample)))
    if in_runs * 2 > len(re.findall(rb"[\x80-\xff]", sample)):  # whole words: not a Latin script
        import charset_normalizer

        found = charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
        others = [found.encoding, *_OTHER_PAGES] if found else _OTHER_PAGES
        encoding = next((page for page in others if decodes(data, page)), encoding)
    example = re.search(r"\w{0,20}[^\0-\x7f]+\w{0,20}", sample.decode(encoding, errors="replace"))
    first = next(at for at, each in enumerate(data.splitlines(), 1) if not decodes(each, "utf-8"))
    notes.warn(
        f"The file is not UTF-8 (line {first:,}); read as {encoding}, which gives "
        f"{shown(example[0] if example else '')}. If that is wrong, give encoding=."
    )
    return encoding


def _is_mixed(lines: list[bytes]) -> bool:
    """Whether too many lines are valid UTF-8 for that to be chance."""
    return sum(decodes(line, "utf-8") for line in lines) * 2 >= len(lines)


def _oddities(text: str) -> int:
    """How often a wrong code page shows: a symbol or a capital within a word."""
    count = 0
    for found in re.finditer(r"[^\0-\x7f]", text):
        before, letter = text[found.start() - 1 : found.start()], found[0]
        after = text[found.end() : found.end() + 1]
        if letter.isalpha():
            count += (letter.isupper() and before.islower()) or letter in "ƒªºµˆ"
        elif letter not in "’–—\xa0":
            in_word = before.isalpha() + after.isalpha()
            count += in_word == 2 if letter in "“”‘«»°®™€" else in_word > 0
    return count
