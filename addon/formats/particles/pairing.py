"""One file's atoms, moved by another's frames."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import ReadError
from ...model.attributes import categories
from ...model.frames import DerivedFrames
from ...model.retype import GUESS_NOTES, retyped
from ...model.system import Frame, System
from ..format import Format, Probe
from ..series import ChainedFrames
from . import lammps_dump, mardyn, universe
from .snapshot import SnapshotFrames, without_unfinished
from .streaming import Layout
from .trajectories import open_trajectory, trajectory_format

Detect = Callable[[Path], Format]
_SERIES = {lammps_dump.DUMP: lammps_dump.LAYOUT, mardyn.MARDYN: mardyn.LAYOUT}


def paired(topology: Path, paths: Sequence[Path], detect: Detect) -> System:
    if trajectory_format(Probe.of(topology)):
        cause = "This is a trajectory, but a topology was expected"
        raise ReadError(topology, cause, "Give the structure first, and this as its trajectory")
    format = detect(topology)
    if format not in universe.FORMATS:
        return moved(format.read(topology), paths, detect)
    # These may hold no positions, and the trajectory's then help to tell the elements.
    opened: list[Opened] = []

    def first_frame(count: int) -> Frame:
        opened.append(_opened(paths, count, topology.name, detect))
        return opened[0].frames[0]

    system = universe.read_with(format.name, topology, first_frame)
    return _with_frames(system, opened[0])


def moved(system: System, paths: Sequence[Path], detect: Detect) -> System:
    """The system's atoms with the frames of these files."""
    name = Path(system.source).name or "the structure"
    return _with_frames(system, _opened(paths, len(system.atoms.numbers), name, detect))


def files_of(frames: Sequence[Frame]) -> list[Path]:
    """The files from which `moved` would give these frames again, if there are such."""
    if isinstance(frames, ChainedFrames):
        parts = [files_of(part) or [Path(part[0].source)] for part in frames.parts]
        return [path.absolute() for part in parts for path in part]
    if isinstance(frames, DerivedFrames):
        whole = frames.indices == range(len(frames.frames))
        return files_of(frames.frames) if whole and _only_retypes(frames.change) else []
    return list(getattr(frames, "paths", ()))


class Opened(NamedTuple):
    frames: Sequence[Frame]
    notes: list[str]


def _opened(paths: Sequence[Path], count: int, topology: str, detect: Detect) -> Opened:
    parts: list[Sequence[Frame]] = []
    notes: list[str] = []

    def check(path: Path, found: int) -> None:
        if found != count:
            cause = f"It has {found:,} atoms, but {topology} has {count:,}"
            raise ReadError(path, cause, "Choose files that hold the same atoms")

    series = series_layout([detect(path) for path in paths])
    for path in paths[:1] if series else paths:
        if name := trajectory_format(Probe.of(path)):
            frames = open_trajectory(path, name, count)
            check(path, frames.atoms)
            if not len(frames):
                raise ReadError(path, "It holds no frames", "Check that the job ran")
            frames[0]  # a file that is damaged from its start is refused now
            notes += without_unfinished(frames, frames.load)
            parts.append(frames)
        else:
            own = series.read(*paths) if series else detect(path).read(path)
            check(path, len(own.atoms.numbers))
            notes += [note for note in own.notes if not note.startswith(GUESS_NOTES)]
            parts.append(own.frames)
    return Opened(parts[0] if len(parts) == 1 else ChainedFrames(parts), notes)


def series_layout(formats: Sequence[Format]) -> Layout | None:
    """For the programs that write a file for each step, in which the atoms may change."""
    return _SERIES.get(formats[0]) if len(set(formats)) == 1 else None


def _with_frames(system: System, opened: Opened) -> System:
    frames = opened.frames
    if isinstance(frames, SnapshotFrames | ChainedFrames):
        labels, codes = categories(system.atoms, system.frames[0], "type")
        numbers = np.zeros(len(labels), int)
        numbers[codes] = system.atoms.numbers
        elements = dict(zip(labels, numbers.tolist(), strict=True))
        frames = DerivedFrames(frames, change=partial(retyped, elements))
    notes = tuple(dict.fromkeys([*system.notes, *opened.notes]))
    return replace(system, frames=frames, notes=notes)


def _only_retypes(change: object) -> bool:
    return change is None or (isinstance(change, partial) and change.func is retyped)
