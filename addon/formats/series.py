"""Several files as the frames of one system."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from .. import progress
from ..errors import ReadError, UsageError
from ..model.elements import SYMBOLS
from ..model.frames import LazyFrames
from ..model.system import Frame, System


class ChainedFrames(LazyFrames):
    def __init__(self, parts: Sequence[Sequence[Frame]]) -> None:
        self.parts = parts
        self.starts = [0, *accumulate(len(part) for part in parts)]

    def __len__(self) -> int:
        return self.starts[-1]

    def load(self, index: int) -> Frame:
        part = bisect_right(self.starts, index) - 1
        return self.parts[part][index - self.starts[part]]


def joined(sources: Sequence[Any], read: Callable[[Any], System]) -> System:
    """The sources' frames in the order given. Of an optimisation, only its result counts."""
    if not sources:
        raise UsageError("The list of files is empty. Name at least one.")
    first = read(sources[0])
    if len(sources) == 1:
        return first
    parts, notes = [], dict[str, list[str]]()
    for number, source in enumerate(progress.track(sources, "Reading files")):
        system = read(source) if number else first
        _check_same_atoms(first, system)
        parts.append(_frames_of(system))
        for note in system.notes:
            notes.setdefault(note, []).append(Path(system.source).name)
    frames: Sequence[Frame] = ChainedFrames(parts)
    if not any(isinstance(part, LazyFrames) for part in parts):
        frames = tuple(frames)
    told = [
        note if len(names) == len(sources) else f"{', '.join(names)}: {note}"
        for note, names in notes.items()
    ]
    return System(first.atoms, frames, first.source, first.format, tuple(told))


def _frames_of(system: System) -> Sequence[Frame]:
    if isinstance(system.frames, LazyFrames):
        return system.frames
    solved = [frame for frame in system.frames if frame.wavefunction]
    return solved[-1:] if 0 < len(solved) < len(system.frames) else system.frames


def _check_same_atoms(first: System, other: System) -> None:
    wanted, found, name = first.atoms.numbers, other.atoms.numbers, Path(first.source).name
    if len(wanted) != len(found):
        cause = f"It has {len(found):,} atoms, but {name} has {len(wanted):,}"
    elif len(differing := np.flatnonzero(wanted != found)):
        atom = differing[0]
        cause = f"Its atom {atom + 1} is {SYMBOLS[found[atom]]}, but in {name} it is "
        cause += SYMBOLS[wanted[atom]]
    else:
        return
    cure = "Frames need the same atoms in the same order: otherwise open the files one by one"
    raise ReadError(other.source, cause, cure)
