"""Paths: their natural order, and outputs that are written whole or not at all."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import Any

from .checks import check_kind
from .errors import WriteError

PathLike = str | os.PathLike[str]

SPARE_BYTES = 1 << 14


def output_path(path: PathLike) -> Path:
    check_kind("path", path, str | os.PathLike, "a file's name")
    return Path(path).expanduser()


def check_writable(path: PathLike) -> None:
    """Refuse now what would be refused after long work."""
    with _draft_of(output_path(path)):
        pass


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A temporary path with the same suffix, which becomes `path` if all goes well."""
    final = output_path(path)
    with _draft_of(final) as draft:
        yield draft
        check_not_cut_short(draft)
        draft.replace(final)


def check_not_cut_short(path: Path) -> None:
    """Raise `OSError` if the file cannot grow: some libraries stop at a full disk in silence."""
    with path.open("ab") as stream:
        size = stream.tell()
        stream.write(os.urandom(SPARE_BYTES))  # which no file system can compress away
    os.truncate(path, size)


@contextmanager
def _draft_of(final: Path) -> Iterator[Path]:
    draft = final.parent / f".{final.stem[:50]}.{os.getpid()}.part{final.suffix}"
    try:
        with writing(final):
            if final.is_dir():
                raise IsADirectoryError("It is a folder")
            final.parent.mkdir(parents=True, exist_ok=True)
            draft.touch()
            yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Turn the system's refusals into one line that names `path`."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cure = "Free some space, or choose another disk" if is_full else "Choose another place"
        raise WriteError(f"{path}: It cannot be written: {cause}. {cure}.") from error


def png_bytes(pixels: Any) -> bytes:
    """Of uint8 (h, w, 4), for a file that holds pictures, or a notebook."""
    from PIL import Image

    stream = BytesIO()
    Image.fromarray(pixels).save(stream, "PNG", compress_level=3)
    return stream.getvalue()


def natural_order(path: PathLike) -> list[str]:
    """A key for sorting, by which key2 comes before key10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]
