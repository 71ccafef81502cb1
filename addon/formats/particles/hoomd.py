"""HOOMD-blue's GSD, through the gsd library, since MDAnalysis leaves out orientations."""

from pathlib import Path
from typing import Any

import numpy as np

from ...model.periodic import usable_cell
from ...model.system import Frame, System
from ..format import Format, Probe
from ..text import plain_path
from .headers import check_gsd_frame
from .library import finite, reading
from .orientation import oriented
from .snapshot import Snapshot, SnapshotFrames

_MAGIC = (0x65DF65DF65DF65DF).to_bytes(8, "little")
_DIPOLES = ("dipole", "dipoles", "mu")  # names in its log


class GsdFrames(SnapshotFrames):
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.paths = [self.path]
        with reading(path, "GSD"), self._open() as file:
            super().__init__(len(file))
            # Some writers leave out orientations for as long as none has changed.
            self.turns = any(
                file.file.chunk_exists(index, "particles/orientation")
                for index in {0, len(file) - 1}
            )

    def _open(self) -> Any:
        import gsd.hoomd

        return gsd.hoomd.open(plain_path(self.path, binary=True))

    def snapshot(self, index: int) -> Snapshot:
        with reading(self.path, "GSD"), self._open() as file:
            check_gsd_frame(file.file, index, self.path)
            return self._convert(file[index])

    def _convert(self, state: Any) -> Snapshot:
        particles, (x, y, z, xy, xz, yz) = state.particles, state.configuration.box.tolist()
        edges = np.array([[x, 0, 0], [xy * y, y, 0], [xz * z, yz * z, z or 1]])
        values = {"charge": particles.charge} if particles.charge.any() else {}
        if particles.velocity.any():
            values["speed"] = np.linalg.norm(particles.velocity, axis=1)
        logged = {name.split("/")[-1]: v for name, v in state.log.items() if "particles/" in name}
        values |= {name: v for name, v in logged.items() if v.shape == (particles.N,)}
        dipoles = next(
            (v for k, v in logged.items() if k in _DIPOLES and v.shape == (particles.N, 3)), None
        )
        frame = Frame(
            particles.position,
            usable_cell(edges),
            -edges.sum(axis=0) / 2,
            dipoles,
            attributes=values,
            source=str(self.path),
            periodic=(True, True, state.configuration.dimensions != 2),
        )
        labels = {"type": np.array(particles.types)[particles.typeid]}
        if np.any(particles.mass != 1):
            labels["mass"] = particles.mass
        if particles.diameter.any():
            labels["radius"] = particles.diameter / 2
        bonds = state.bonds.group.astype(np.int32) if state.bonds.N else None
        if bonds is not None and not 0 <= bonds.min() <= bonds.max() < particles.N:
            raise ValueError("a bond names a particle that is not there")
        snapshot = Snapshot(finite(frame), labels, bonds)
        return oriented(snapshot, particles.orientation if self.turns else None)


def _read(path: Path) -> System:
    return GsdFrames(path).system("GSD")


def _matches(probe: Probe) -> bool:
    return probe.start.startswith(_MAGIC)


GSD = Format("GSD", (".gsd",), _matches, _read)
