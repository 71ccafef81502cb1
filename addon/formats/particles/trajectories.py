"""Frames of positions alone, streamed through MDAnalysis."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import ReadError
from ...model.frames import LazyFrames
from ...model.mdanalysis import quiet_mdanalysis
from ...model.periodic import cell_from_parameters, usable_cell
from ...model.system import Frame
from ..format import Probe
from ..passage import CUT_SHORT
from ..text import plain_path
from .gro import NANOMETER
from .headers import check_dcd, check_netcdf, check_xtc_frame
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
# Amber's text has no mark, but a title and then nothing else than numbers in these layouts.
_AMBER_TEXT = {
    "TRJ": r"(?: *-?\d+\.\d{3}){10} *\n\s*(?: *-?\d+\.\d{3}){2,10} *\n",
    "INPCRD": r" *\d+(?: +[\d.]+(?:[DE][-+]\d+)?){0,2} *\n\s*(?: *-?\d+\.\d{7}){6} *\n",
}


def trajectory_format(probe: Probe) -> str | None:
    """MDAnalysis's name for a format that holds no atoms but only their positions."""
    if b"CORD" in (probe.start[4:8], probe.start[8:12]) and probe.binary:
        return "DCD"
    start = probe.text[:1024].upper().expandtabs()
    for name, rows in _AMBER_TEXT.items():
        if re.match(rf"\s*+(?:[^\n]*\n\s*+)??{rows}", start):
            return name
    return _MAGIC.get(probe.start[:4])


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

        return (XTCFile if self.format == "XTC" else TRRFile)(str(self._plain()))

    def _plain(self) -> Path:
        return plain_path(self.path, binary=True)

    def load(self, index: int) -> Frame:
        with reading(self.path, self.format), self._open() as file:
            if file.n_atoms != self.atoms:
                raise ReadError(self.path, "The file has changed since it was opened", "Reopen it")
            if self.format == "XTC":
                check_xtc_frame(self._plain(), int(self.offsets[index]), self.atoms, self.path)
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
            if check := {"DCD": check_dcd, "NCDF": check_netcdf}.get(format):
                check(plain_path(path, binary=True), path)
            self.atoms = self._opened().n_atoms
            self.whole, is_begun = _whole_frames(self._opened(), format)
        self.length = self.whole + is_begun  # that one will be found unfinished, and reported

    def __len__(self) -> int:
        return self.length

    def _opened(self) -> Any:
        from MDAnalysis.coordinates.core import get_reader_for

        if "_reader" not in self.__dict__ or not self.path.exists():
            plain = path_for_mdanalysis(self.path, self.format)
            stated = {"n_atoms": self.atoms} if self.format == "TRJ" else {}
            self._reader = get_reader_for(plain, self.format)(plain, **stated)
        return self._reader

    def load(self, index: int) -> Frame:
        if index >= self.whole:
            raise ReadError(self.path, f"It ends in frame {index + 1:,}", CUT_SHORT)
        with reading(self.path, self.format), quiet_mdanalysis():
            return frame_of(self._opened()[index], str(self.path))


def _whole_frames(reader: Any, format: str) -> tuple[int, bool]:
    """How many there are, and whether another has begun, on which MDAnalysis is silent."""
    count, size = len(reader), Path(reader.filename).stat().st_size
    if format == "DCD":
        file = reader._file
        return count, (size - file._header_size - file._firstframesize) % file._framesize > 0
    if format == "TRJ" and len(steps := set(np.diff(reader._offsets).tolist())) == 1:
        count, rest = divmod(
            size + 1 - reader._offsets[0], steps.pop()
        )  # a line end may be missing
        return count, rest > 1
    return count, False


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
