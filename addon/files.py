"""Paths: their natural order, and outputs that are written whole or not at all."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import WriteError

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A temporary path with the same suffix, which becomes `path` if all goes well."""
    final = Path(path)
    draft = final.with_name(f".{final.stem[:100]}.{os.getpid()}.part{final.suffix}")
    try:
        with writing(final):
            final.parent.mkdir(parents=True, exist_ok=True)
            draft.touch()  # fails here, with its cause, before any long work
            yield draft
            draft.replace(final)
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
        raise WriteError(
            f"{path}: It cannot be written: {cause}. Free some space, or choose another place."
        ) from error


def natural_order(path: PathLike) -> list[str]:
    """A key for sorting, by which key2 comes before key10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]
