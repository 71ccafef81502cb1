"""Frames of positions alone, streamed through MDAnalysis."""

from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import ReadError
from ...model.frames import LazyFrames
from ...model.mdanalysis import quiet_mdanalysis
from ...model.periodic import cell_from_parameters, usable_cell
from ...model.system import Frame
from ...model.units import Floats
from ..format import Probe
from ..text import open_text
from .gro import NANOMETER
from .library import finite, reading
from .snapshot import roomy
from .tidy import path_for_mdanalysis

SUFFIXES = (".xtc", ".trr", ".dcd", ".nc", ".ncdf")
_MAGIC = {
    (1995).to_bytes(4): "XTC",
    (2023).to_bytes(4): "XTC",
    (1993).to_bytes(4): "TRR",
    b"CDF\x01": "NCDF",
    b"CDF\x02": "NCDF",
}
# Text with no mark of its own
_BY_SUFFIX = {".mdcrd": "TRJ", ".trj": "TRJ", ".inpcrd": "INPCRD", ".rst7": "INPCRD"}


def trajectory_format(probe: Probe) -> str | None:
    """MDAnalysis's name for a format that holds no atoms but only their positions."""
    if b"CORD" in (probe.start[4:8], probe.start[8:12]) and probe.binary:
        return "DCD"
    return _MAGIC.get(probe.start[:4]) or _BY_SUFFIX.get(probe.suffix)


def open_trajectory(path: Path, format: str, atoms: int) -> "XdrFrames | ReaderFrames":
    """`atoms` is for the formats that do not state how many they hold."""
    if format in ("XTC", "TRR"):
        return XdrFrames(path, format)
    return ReaderFrames(path, format, atoms)


def frame_of(step: Any, source: str) -> Frame:
    """From a `Timestep`, whose arrays MDAnalysis will reuse."""
    box, count = step.dimensions, step.n_atoms
    cell = None if box is None else cell_from_parameters(box[:3], box[3:])
    # A model's box in reduced units is rightly that small, so only a placeholder is dropped.
    if cell is not None and (np.allclose(box[:3], 1) or abs(np.linalg.det(cell)) < count / 10):
        cell = roomy(cell, count)
    speeds = {"speed": np.linalg.norm(step.velocities, axis=1)} if step.has_velocities else {}
    return finite(Frame(step.positions.copy(), cell, attributes=speeds, source=source))


def _header_cell(path: Path, count: int) -> Floats | None:
    """MDAnalysis passes over a box that is stated once, before the first model."""
    with open_text(path) as lines, suppress(ValueError):
        for line in takewhile(lambda line: not line.startswith(("ATOM", "HETATM")), lines):
            if line.startswith("CRYST1"):
                values = np.array(line.split()[1:7], float)
                return roomy(cell_from_parameters(values[:3], values[3:]), count)
    return None


class XdrFrames(LazyFrames):
    """GROMACS's trajectories. MDAnalysis's own readers would leave two files beside each."""

    def __init__(self, path: Path, format: str) -> None:
        self.path, self.format = path.absolute(), format
        self.paths = [self.path]
        with reading(path, format), self._open() as file:
            self.atoms, self.offsets = file.n_atoms, np.array(file.offsets)
        self.length = len(self.offsets)

    def __len__(self) -> int:
        return self.length

    def _open(self) -> Any:
        with quiet_mdanalysis():
            from MDAnalysis.lib.formats.libmdaxdr import TRRFile, XTCFile

        return (XTCFile if self.format == "XTC" else TRRFile)(
            path_for_mdanalysis(self.path, self.format)
        )

    def load(self, index: int) -> Frame:
        with reading(self.path, self.format), self._open() as file:
            if file.n_atoms != self.atoms:
                raise ReadError(self.path, "The file has changed since it was opened", "Reopen it")
            file.set_offsets(self.offsets)
            # A TRR's frame may hold only velocities or forces; the atoms then stay where they were.
            for earlier in range(index, -1, -1):
                file.seek(earlier)
                if getattr(step := file.read(), "hasx", True):
                    break
            else:
                raise ReadError(self.path, "It starts with no positions", "Write them with nstxout")
        positions = np.multiply(step.x, NANOMETER, out=step.x)
        cell = usable_cell(step.box.astype(float) * NANOMETER)
        return finite(Frame(positions, cell, source=str(self.path)))


class ReaderFrames(LazyFrames):
    def __init__(self, path: Path, format: str, atoms: int) -> None:
        self.path, self.format, self.atoms = path.absolute(), format, atoms
        self.paths = [self.path]
        with reading(path, format), quiet_mdanalysis():
            self.atoms, self.length = self._opened().n_atoms, len(self._opened())
            self.cell = _header_cell(path, self.atoms) if format == "PDB" else None
            if format == "DCD":
                file = self._opened()._file
                rest = (
                    Path(self._opened().filename).stat().st_size
                    - file._header_size
                    - file._firstframesize
                )
                self.length += rest % file._framesize > 0  # to be found unfinished, and reported

    def __len__(self) -> int:
        return self.length

    def _opened(self) -> Any:
        from MDAnalysis.coordinates.core import get_reader_for

        plain = path_for_mdanalysis(self.path, self.format)
        if "_reader" not in self.__dict__:
            stated = {"n_atoms": self.atoms} if self.format == "TRJ" else {}
            self._reader = get_reader_for(plain, self.format)(plain, **stated)
        return self._reader

    def load(self, index: int) -> Frame:
        with reading(self.path, self.format), quiet_mdanalysis():
            frame = frame_of(self._opened()[index], str(self.path))
        return replace(frame, cell=self.cell) if frame.cell is None else frame


class UniverseFrames(LazyFrames):
    """A caller's own atoms, whose universe is left at the frame where it was."""

    def __init__(self, atoms: Any, source: str) -> None:
        self.atoms, self.source = atoms, source

    def __len__(self) -> int:
        return len(self.atoms.universe.trajectory)

    def load(self, index: int) -> Frame:
        trajectory = self.atoms.universe.trajectory
        with reading(self.source, "a trajectory"), quiet_mdanalysis():
            # Reading a frame again would undo what the caller has changed in it.
            if (current := trajectory.ts.frame) == index or len(self) == 1:
                return frame_of(self.atoms.ts, self.source)
            changed = trajectory.ts.positions.copy()
            try:
                trajectory[index]
                return frame_of(self.atoms.ts, self.source)
            finally:
                trajectory[current].positions = changed
