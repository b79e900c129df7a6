"""From a file on disk to plain text, for all text formats: compression, encoding and line ends."""

import bz2
import codecs
import gzip
import lzma
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...support.errors import InputError
from ..limits import check_expansion

COMPRESSED = re.compile(r"\.(?:gz|bz2|xz)$", re.IGNORECASE)
DECOMPRESSORS = {rb"\x1f\x8b": gzip.open, rb"BZh[1-9]": bz2.open, rb"\xfd7zXZ": lzma.open}
UNSUPPORTED = {
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"7z\xbc\xaf": "7-Zip",
    b"Rar!\x1a": "RAR",
    b"\x1f\x9d": "Unix compress",
}
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
PLAIN_FORMS = {
    "\r\n": "\n",
    "\r": "\n",
    "\N{BYTE ORDER MARK}": "",
    "\N{ZERO WIDTH SPACE}": "",
    "\N{NO-BREAK SPACE}": " ",
    "\N{NARROW NO-BREAK SPACE}": " ",
    "\N{MINUS SIGN}": "-",
}


@contextmanager
def blaming(path: str | Path) -> Iterator[Path]:
    """Yield the file, and turn what goes wrong in reading it into one line that starts with its name."""
    try:
        yield Path(path).expanduser() if str(path).startswith("~/") else Path(path)
    except InputError as error:
        raise type(error)(f"{path}: {' '.join(str(error).split())}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror or error})") from None
    except MemoryError:
        raise InputError(f"{path}: does not fit in the free memory") from None


@contextmanager
def opened(file: Path, what: str, fix: str = "save or download it again") -> Iterator[Any]:
    """Yield the file's bytes as a stream, decompressed if need be, and blame the file if decoding fails."""
    with file.open("rb") as stream:
        if not (start := stream.peek(6)):
            raise InputError(f"is empty; {fix}")
        if packer := next((name for mark, name in UNSUPPORTED.items() if start.startswith(mark)), None):
            raise InputError(f"is packed with {packer}, which is not supported; unpack it first")
        try:
            if decompress := next((opener for mark, opener in DECOMPRESSORS.items() if re.match(mark, start)), None):
                _measure(decompress(stream), file.stat().st_size)
                stream.seek(0)
            yield decompress(stream) if decompress else stream
        except (InputError, MemoryError):
            raise
        except Exception as error:  # On damaged input the libraries raise errors of a dozen kinds.
            raise InputError(f"is truncated, damaged or not {what} ({error}); {fix}") from None


def _measure(stream: Any, stored: int) -> None:
    """Unpack a stream and keep none of it: these formats do not declare their size. That also tests the checksum."""
    while stream.read(2**20):
        check_expansion(stream.tell(), stored)


def is_text(file: Path) -> bool:
    with opened(file, "readable") as stream:
        start = stream.read(4096)
    return "\0" not in start.decode(_wide_encoding(start) or "latin-1", errors="ignore")


def read_text(file: Path) -> str:
    """The text of a file, with Unix line ends and plain spaces and minus signs."""
    with opened(file, "text") as stream:
        text = _decode(stream.read())
    if "\0" in text:
        raise InputError("is binary, not text; export it as CSV, or give it the extension of its format")
    for form, plain in PLAIN_FORMS.items():
        text = text.replace(form, plain)
    if not text.strip():
        raise InputError("is empty; save or download it again")
    return text.removesuffix("\x1a")  # the end-of-file mark of DOS


def line_of(match: re.Match[str]) -> int:
    """The number of the line on which a match starts."""
    return match.string.count("\n", 0, match.start()) + 1


def _decode(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("latin-1")  # Code pages differ in names and comments, never in digits.


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    for high_bytes, encoding in ((data[1:200:2], "utf-16-le"), (data[0:200:2], "utf-16-be")):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    return None
