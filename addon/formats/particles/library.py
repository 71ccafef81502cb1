"""What the readers that go through another library share."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike

import numpy as np

from ...errors import MolumenError, ReadError
from ...model.system import Frame

_CURE = "The file is damaged, or its columns have moved: write it again"


@contextmanager
def reading(path: str | PathLike[str], format: str) -> Iterator[None]:
    """Libraries meet a damaged file with any kind of exception."""
    try:
        yield
    except MolumenError:
        raise
    except Exception as error:
        words = str(error).rpartition("Error: ")[2].split()  # the last is the first cause
        said = " ".join(words)[:160].rstrip(".") or type(error).__name__
        said, line = re.sub(r"\S*molumen-\w+[/\\]", "", said), None  # a copy's folder
        if place := re.match(r"string:(\d+)\S* ", said):  # as gemmi gives it
            said, line = said[place.end() :], int(place[1])
        raise ReadError(path, f"It cannot be read as {format} ({said})", _CURE, line) from None


def finite(frame: Frame) -> Frame:
    if (
        frame.positions.size
        and not np.isfinite([frame.positions.min(), frame.positions.max()]).all()
    ):
        cause = "Some positions are not numbers"
        raise ReadError(frame.source, cause, "Check whether the simulation blew up")
    return frame
