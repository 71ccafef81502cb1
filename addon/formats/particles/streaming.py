"""Text trajectories: searched once for where their frames start, then read a frame at a time."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

import numpy as np

from ... import limits, progress
from ...errors import ReadError
from ...model.system import System
from ...model.units import Ints
from ..passage import DAMAGED, Passage
from ..text import AS_LATIN_1, CHUNK, open_bytes
from .snapshot import Snapshot, SnapshotFrames
from .tidy import with_plain_spaces

_OVERLAP = 1 << 16  # more than the lines that a frame's marker spans


@dataclass(frozen=True)
class Layout:
    """How a format's frames are found and read."""

    name: str
    marker: bytes  # a pattern that matches at the line end before each frame
    parse: Callable[[Passage], Snapshot]

    def read(self, *paths: Path) -> System:
        return TextFrames(paths, self).system(self.name)


class TextFrames(SnapshotFrames):
    def __init__(self, paths: Sequence[Path], layout: Layout) -> None:
        self.paths, self.layout = [path.absolute() for path in paths], layout
        self.offsets = [_frame_offsets(path, layout) for path in paths]
        self.firsts = [0, *accumulate(len(offsets) - 1 for offsets in self.offsets)]
        super().__init__(self.firsts[-1])

    def snapshot(self, index: int) -> Snapshot:
        number = bisect_right(self.firsts, index) - 1
        path, index = self.paths[number], index - self.firsts[number]
        start, end = self.offsets[number][index : index + 2].tolist()
        plain = with_plain_spaces(path)
        with plain.open("rb") as stream:
            stream.seek(start)
            text = stream.read(limits.TEXT_BYTES.check(end - start, path)).decode(errors=AS_LATIN_1)
            shrunk = stream.tell() != end
        if shrunk:
            raise ReadError(path, "The file has changed since it was opened", "Open it again")
        try:
            return self.layout.parse(Passage(path, text, 0, len(text)))
        except ReadError as error:
            line = _lines_before(plain, start) + (error.line or 1)
            raise ReadError(path, error.cause, error.cure, line) from None


def _frame_offsets(path: Path, layout: Layout) -> Ints:
    """Where each frame starts, and where the last ends."""
    plain, marker = with_plain_spaces(path), re.compile(layout.marker)
    size = plain.stat().st_size
    found: list[Ints] = []
    with open_bytes(plain) as stream:
        buffer, base, more = b"\n", -1, True
        while more:
            progress.report("Finding frames", min(stream.tell() / max(size, 1), 1))
            chunk = stream.read(CHUNK)
            buffer, more = buffer + chunk, len(chunk) == CHUNK
            done = len(buffer) - _OVERLAP * more
            spans = [match.span() for match in marker.finditer(buffer) if match.start() < done]
            found.append(np.array([start for start, _ in spans], np.int64) + base + 1)
            done = max(done, spans[-1][1]) if spans else done
            buffer, base = buffer[done:], base + done
        offsets = np.concatenate([*found, [stream.tell()]])
    if len(offsets) < 2:
        raise ReadError(path, f"It holds no frame of the format {layout.name}", DAMAGED, 1)
    return offsets


def _lines_before(path: Path, offset: int) -> int:
    with path.open("rb") as stream:
        sizes = [min(CHUNK, offset - start) for start in range(0, offset, CHUNK)]
        return sum(stream.read(size).count(b"\n") for size in sizes)
