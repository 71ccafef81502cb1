"""The one place that unpacks and decodes files.

Text comes out with plain line ends and no byte-order mark, whether it was UTF-8, UTF-16, UTF-32
or Latin-1, and whether or not it was packed by gzip, bzip2 or xz. The spaces and minus signs of
web pages become plain ones.
"""

import atexit
import codecs
import io
import lzma
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from .. import limits, progress
from ..errors import ReadError

CHUNK = 1 << 24
PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
AS_LATIN_1 = "molumen-latin-1"
PLAIN = {"\xa0": " ", "\u2212": "-", "\ufeff": ""}  # the last is left by joining files with `cat`
PADDING = "\0\x1a"  # at the end of a file: after a crash, and from DOS's `copy`
# A file that unpacks to more than both is measured to its end before any more of it is kept.
TRUSTED_BYTES, TRUSTED_RATIO = 1 << 26, 30


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error(AS_LATIN_1, _as_latin_1)


class _Unpacked(io.RawIOBase):
    """An unpacking stream that keeps to a limit, and whose faults are `ReadError`s."""

    def __init__(self, stream: BinaryIO, path: Path, limit: limits.Limit) -> None:
        self.stream, self.path, self.limit, self.count = stream, path, limit, 0
        self.trusted = max(TRUSTED_BYTES, TRUSTED_RATIO * path.stat().st_size)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            if self.count > self.trusted:
                self._measure()
            data = self.stream.read(len(buffer))
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            cause = f"The packed file is cut short or damaged ({error})"
            raise ReadError(self.path, cause, "Copy or pack it again") from None
        self.count = self.limit.check(self.count + len(data), self.path)
        buffer[: len(data)] = data
        return len(data)

    def _measure(self) -> None:
        total = self.count
        while chunk := self.stream.read(1 << 20):
            total = self.limit.check(total + len(chunk), self.path)
            progress.report("Unpacking", total / self.limit.most)
        self.trusted = total
        self.stream.seek(self.count)


@contextmanager
def open_bytes(
    path: str | PathLike[str], limit: limits.Limit | None = None
) -> Iterator[io.BufferedReader]:
    """The file's bytes, unpacked. Without a `limit`, only a packed file has one."""
    path = Path(path)
    try:
        if path.is_dir():
            raise ReadError(path, "This is a folder", "Choose a file in it")
        if not path.is_file():
            raise ReadError(path, "There is no such file", "Check its name and folder")
        stream = path.open("rb")
    except OSError as error:
        raise ReadError(path, f"It cannot be opened ({error.strerror})") from None
    with stream:
        if limit:
            limit.check(path.stat().st_size, path)
        if packer := _packer(stream.peek(8)):
            with import_module(packer).open(stream) as unpacked:
                limited = _Unpacked(unpacked, path, limit or limits.UNPACKED_BYTES)
                yield io.BufferedReader(limited, 1 << 16)
        else:
            yield stream


@contextmanager
def open_text(path: str | PathLike[str], limit: limits.Limit | None = None) -> Iterator[TextIO]:
    """The file's text as a stream, decoded but not yet made plain."""
    with open_bytes(path, limit) as stream:
        yield io.TextIOWrapper(stream, encoding_of(stream.peek(256)), AS_LATIN_1)


def read_text(path: str | PathLike[str], limit: limits.Limit | None = None) -> str:
    """The whole of the file's text."""
    with open_bytes(path, limit or limits.TEXT_BYTES) as stream:
        if isinstance(stream.raw, _Unpacked):
            return decode(b"".join(iter(lambda: stream.read(CHUNK), b"")))
    return decode(Path(path).read_bytes())


def decode(data: bytes, encoding: str | None = None) -> str:
    """Bytes as plain text. Unless their `encoding` is given, they are the start of a file."""
    text = str(data, encoding or encoding_of(data), AS_LATIN_1)
    return _plain(text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text)


def _plain(text: str) -> str:
    for odd, plain in PLAIN.items():
        text = text.replace(odd, plain)
    return text.rstrip(PADDING)


def encoding_of(start: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[:256:2], start[1:256:2]
    for letters, zeros, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if 0 not in letters and zeros.count(0) > 0.8 * len(zeros) > 0:
            return encoding
    return "utf-8"


def plain_path(path: str | PathLike[str], binary: bool = False) -> Path:
    """The file in a form that can be mapped, sought in, or handed to a library.

    That is the file itself where it is unpacked and, unless `binary`, starts and ends as plain
    UTF-8. Otherwise it is such a copy, which lasts until Python ends.
    """
    path = Path(path)
    with open_bytes(path) as stream:
        if not isinstance(stream.raw, _Unpacked):
            start = stream.read(1 << 16)
            stream.seek(max(path.stat().st_size - 2, 0))
            sample = start + stream.read(2)
            if binary or decode(sample).encode() == sample:
                return path
    return temporary_copy(path, _write_plain, binary)


def temporary_copy(path: Path, write: Callable[[Path, Path, Any], None], option: Any) -> Path:
    """What `write(path, copy, option)` makes of a file. It is made anew if the file changes."""
    status = path.stat()
    return _copy(path.resolve(), write, option, (status.st_mtime_ns, status.st_size))


def without_packing(path: Path) -> Path:
    """The name that a packed file had before: run.xyz for run.xyz.gz."""
    return path.with_suffix("") if path.suffix.lower() in PACKED_SUFFIXES else path


def _packer(start: bytes) -> str | None:
    return next((name for magic, name in PACKERS.items() if start.startswith(magic)), None)


def _write_plain(path: Path, copy: Path, binary: bool) -> None:
    with (open_bytes if binary else open_text)(path) as source, copy.open("wb") as target:
        while chunk := source.read(CHUNK):
            target.write(_plain(chunk).encode() if isinstance(chunk, str) else chunk)


@cache
def _copy(path: Path, write: Callable[..., None], option: Any, version: tuple[int, int]) -> Path:
    folder = tempfile.mkdtemp(prefix="molumen-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    copy = Path(folder, without_packing(path).name)
    try:
        write(path, copy, option)
    except BaseException as error:
        shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, OSError):
            cause = f"Its unpacked copy cannot be written ({error.strerror})"
            raise ReadError(path, cause, f"Make room in {tempfile.gettempdir()}") from None
        raise
    return copy
