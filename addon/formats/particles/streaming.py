"""Text trajectories: searched once for where their frames start, then read a frame at a time."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate
from pathlib import Path

import numpy as np

from ... import limits, progress
from ...errors import ReadError
from ...model.system import System
from ...model.units import Ints
from ..passage import DAMAGED, Passage
from ..text import CHUNK, decode, open_bytes, plain_path
from .snapshot import Snapshot, SnapshotFrames

_OVERLAP = 1 << 16  # more than the lines that a frame's marker spans


@dataclass(frozen=True)
class Layout:
    """How a format's frames are found and read."""

    name: str
    find: Callable[[Path], Ints]  # where each frame of a plain file starts, and the last ends
    parse: Callable[[Passage], Snapshot]

    def read(self, *paths: Path) -> System:
        return TextFrames(paths, self).system(self.name)


class TextFrames(SnapshotFrames):
    def __init__(self, paths: Sequence[Path], layout: Layout) -> None:
        self.paths, self.layout = [path.absolute() for path in paths], layout
        self.offsets = [layout.find(plain) for plain in self._plains]
        for path, offsets in zip(paths, self.offsets, strict=True):
            if len(offsets) < 2:
                raise ReadError(path, f"It holds no frame of the format {layout.name}", DAMAGED, 1)
        self.firsts = [0, *accumulate(len(offsets) - 1 for offsets in self.offsets)]
        super().__init__(self.firsts[-1])

    @cached_property
    def _plains(self) -> list[Path]:
        """Kept, or a file that needs a copy would get a new one whenever its job adds to it."""
        return [plain_path(path) for path in self.paths]

    def snapshot(self, index: int) -> Snapshot:
        passage = self.passage(index)
        try:
            if index:
                passage.check_last_number(least=2)
            return self.layout.parse(passage)
        except ReadError as error:
            number, start, _ = self._place(index)
            line = _lines_before(self._plains[number], start) + (error.line or 1)
            raise ReadError(passage.path, error.cause, error.cure, line) from None

    def passage(self, index: int) -> Passage:
        """A frame's text, as if it were the whole file."""
        number, start, end = self._place(index)
        path = self.paths[number]
        with open_bytes(self._plains[number]) as stream:
            stream.seek(start)
            text = decode(stream.read(limits.TEXT_BYTES.check(end - start, path)), "utf-8")
            if stream.tell() != end:
                raise ReadError(path, "The file has changed since it was opened", "Open it again")
        return Passage(path, text, 0, len(text))

    def _place(self, index: int) -> tuple[int, int, int]:
        """Which file a frame is in, and where it starts and ends."""
        number = bisect_right(self.firsts, index) - 1
        start, end = self.offsets[number][index - self.firsts[number] :][:2].tolist()
        return number, start, end


def marked_by(pattern: str) -> Callable[[Path], Ints]:
    """Finds frames by a pattern that matches at the line end before each."""
    return partial(_marked_offsets, re.compile(pattern.encode()))


def _marked_offsets(marker: re.Pattern[bytes], plain: Path) -> Ints:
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
        return np.concatenate([*found, [stream.tell()]])


def _lines_before(path: Path, offset: int) -> int:
    with path.open("rb") as stream:
        sizes = [min(CHUNK, offset - start) for start in range(0, offset, CHUNK)]
        return sum(stream.read(size).count(b"\n") for size in sizes)
