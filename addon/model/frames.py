"""Sequences of frames that are made on demand, and the frames between frames."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import index as as_index
from typing import Any, overload

import numpy as np

from .periodic import fractions, is_periodic
from .rotations import rotate, slerp, swing
from .system import Frame
from .units import Floats


class LazyFrames(Sequence[Frame]):
    """Keeps only the last two frames that it made, which is what smoothing needs."""

    @abstractmethod
    def load(self, index: int) -> Frame: ...

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Frame]: ...
    def __getitem__(self, index: int | slice) -> Frame | Sequence[Frame]:
        if isinstance(index, slice):
            return DerivedFrames(self, range(len(self))[index])
        if not -len(self) <= as_index(index) < len(self):
            raise IndexError(f"There is no frame {index} among {len(self)}.")
        index = as_index(index) % len(self)
        recent = dict(self.__dict__.get("_recent", {}))  # a copy, as a render may be reading too
        frame = recent[index] = recent.get(index) or self.load(index)
        if len(recent) > 2:
            # Dropping the farthest keeps both ends of a step, whichever way playback runs.
            del recent[max(recent, key=lambda other: abs(other - index - 0.25))]
        self._recent = recent
        return frame

    def __iter__(self) -> Iterator[Frame]:
        return (self[index] for index in range(len(self)))

    def __getstate__(self) -> dict[str, Any]:
        """Caches and open files have names that start with an underscore, and stay behind."""
        return {name: value for name, value in self.__dict__.items() if name[0] != "_"}


class DerivedFrames(LazyFrames):
    """Some of another sequence's frames, each perhaps changed by a function that pickles."""

    def __init__(
        self,
        frames: Sequence[Frame],
        indices: range | None = None,
        change: Callable[[Frame], Frame] | None = None,
    ) -> None:
        self.frames, self.change = frames, change
        self.indices = range(len(frames)) if indices is None else indices

    def __len__(self) -> int:
        return len(self.indices)

    def load(self, index: int) -> Frame:
        frame = self.frames[self.indices[index]]
        return self.change(frame) if self.change else frame


def between(start: Frame, end: Frame, share: float) -> Frame:
    """The frame `share` of the way on. An atom that leaves by one face enters by the other."""
    nearer = start if share < 0.5 else end
    if start.atoms is not end.atoms or start.positions.shape != end.positions.shape:
        return nearer

    def mix(one: Any, other: Any) -> Any:
        return None if one is None or other is None else one + share * (other - one)

    frame = replace(
        nearer,
        positions=mix(start.positions, end.positions),
        cell=mix(start.cell, end.cell),
        cell_origin=mix(start.cell_origin, end.cell_origin),
        energy=None,
        wavefunction=None,
        grids=(),
    )
    if frame.cell is not None and is_periodic(frame):
        steps = fractions(end.positions, end) - fractions(start.positions, start)
        jumped = np.unique(np.flatnonzero(np.abs(steps) > 0.5) // 3)
        turns = np.rint(steps[jumped]) * frame.periodic
        # They follow the short way from wherever the nearer frame has them.
        if nearer is start:
            frame.positions[jumped] -= share * turns @ end.cell
        else:
            frame.positions[jumped] += (1 - share) * turns @ start.cell
    if start.orientations is not None and end.orientations is not None:
        frame = replace(frame, orientations=slerp(start.orientations, end.orientations, share))
    if start.dipoles is not None and end.dipoles is not None:
        frame = replace(frame, dipoles=_dipoles_between(start, end, frame, share))
    return frame


def _dipoles_between(start: Frame, end: Frame, frame: Frame, share: float) -> Floats:
    assert start.dipoles is not None and end.dipoles is not None
    if start.orientations is None or end.orientations is None or frame.orientations is None:
        return swing(start.dipoles, end.dipoles, share)
    first = rotate(start.orientations, start.dipoles, back=True)
    last = rotate(end.orientations, end.dipoles, back=True)
    return rotate(frame.orientations, swing(first, last, share))
