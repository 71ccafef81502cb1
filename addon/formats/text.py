"""The one place that unpacks and decodes files.

Text comes out with plain line ends and no byte-order mark, whether it was UTF-8, UTF-16, UTF-32
or Latin-1, and whether or not it was packed by gzip, bzip2 or xz.
"""

import atexit
import codecs
import io
import lzma
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from .. import limits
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


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error(AS_LATIN_1, _as_latin_1)


class _Unpacked(io.RawIOBase):
    """An unpacking stream that keeps to the limit, and whose faults are `ReadError`s."""

    def __init__(self, stream: BinaryIO, path: Path) -> None:
        self.stream, self.path, self.count = stream, path, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self.stream.read(len(buffer))
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            cause = f"The packed file is cut short or damaged ({error})"
            raise ReadError(self.path, cause, "Copy or pack it again") from None
        self.count = limits.UNPACKED_BYTES.check(self.count + len(data), self.path)
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def open_bytes(path: str | PathLike[str]) -> Iterator[io.BufferedReader]:
    """The file's bytes, unpacked."""
    path = Path(path)
    if path.is_dir():
        raise ReadError(path, "This is a folder", "Choose a file in it")
    if not path.is_file():
        raise ReadError(path, "There is no such file", "Check its name and folder")
    try:
        stream = path.open("rb")
    except OSError as error:
        raise ReadError(path, f"It cannot be opened ({error.strerror})") from None
    with stream:
        if packer := _packer(stream.peek(8)):
            with import_module(packer).open(stream) as unpacked:
                yield io.BufferedReader(_Unpacked(unpacked, path), 1 << 16)
        else:
            yield stream


@contextmanager
def open_text(path: str | PathLike[str]) -> Iterator[TextIO]:
    """The file's text as a stream, for files too large to hold."""
    with open_bytes(path) as stream:
        yield io.TextIOWrapper(stream, encoding_of(stream.peek(256)), AS_LATIN_1)


def read_text(path: str | PathLike[str]) -> str:
    """The whole of the file's text."""
    chunks, size = [], 0
    with open_text(path) as stream:
        limits.TEXT_BYTES.check(Path(path).stat().st_size, path)
        while chunk := stream.read(CHUNK):
            size = limits.TEXT_BYTES.check(size + len(chunk), path)
            chunks.append(chunk)
    return "".join(chunks)


def decode(data: bytes) -> str:
    """Bytes from the start of a file, as `read_text` would give them."""
    return io.TextIOWrapper(io.BytesIO(data), encoding_of(data), AS_LATIN_1).read()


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

    That is the file itself where it is unpacked and, unless `binary`, starts as plain UTF-8 with
    plain line ends. Otherwise it is such a copy, which lasts until Python ends.
    """
    path = Path(path)
    with open_bytes(path) as stream:
        packed, start = isinstance(stream.raw, _Unpacked), stream.read(1 << 16)
    if not packed and (binary or decode(start).encode() == start):
        return path
    status = path.stat()
    return _plain_copy(path.resolve(), binary, (status.st_mtime_ns, status.st_size))


def without_packing(path: Path) -> Path:
    """The name that a packed file had before: run.xyz for run.xyz.gz."""
    return path.with_suffix("") if path.suffix.lower() in PACKED_SUFFIXES else path


def _packer(start: bytes) -> str | None:
    return next((name for magic, name in PACKERS.items() if start.startswith(magic)), None)


@cache
def _plain_copy(path: Path, binary: bool, version: tuple[int, int]) -> Path:
    folder = tempfile.mkdtemp(prefix="molumen-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    copy = Path(folder, without_packing(path).name)
    try:
        if binary:
            with open_bytes(path) as data, copy.open("wb") as target:
                shutil.copyfileobj(data, target, CHUNK)
        else:
            with open_text(path) as text, copy.open("w", encoding="utf-8", newline="\n") as plain:
                shutil.copyfileobj(text, plain, CHUNK)
    except BaseException as error:
        shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, OSError):
            cause = f"Its unpacked copy cannot be written ({error.strerror})"
            raise ReadError(path, cause, f"Make room in {tempfile.gettempdir()}") from None
        raise
    return copy
