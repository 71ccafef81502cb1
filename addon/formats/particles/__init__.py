"""Structures, topologies and trajectories."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...errors import ReadError, UsageError
from ...model.system import System
from ..format import Format
from . import cif, gro, hoomd, lammps_data, lammps_dump, mardyn, mol2, ms2, pdb, sdf, universe, xyz
from .pairing import moved, paired, series_layout
from .trajectories import SUFFIXES, trajectory_format

# The most telling first: these are tried beside a trajectory that is opened by itself.
_TOPOLOGIES = (".tpr", ".psf", ".prmtop", ".parm7", ".gro", ".pdb", ".data")


def read_trajectory(topology: Path, paths: Sequence[Path]) -> System:
    if not paths:
        raise UsageError("The list of trajectories is empty. Name at least one.")
    return paired(topology, paths, _detect)


def with_trajectory(system: System, paths: Sequence[Path]) -> System:
    """Atoms that were read earlier, with the frames of these files."""
    return moved(system, paths, _detect)


def read_together(sources: Sequence[Any]) -> System | None:
    """Files that make one run: a topology and its trajectories, or a dump for each step."""
    if len(sources) < 2 or not all(isinstance(source, str | Path) for source in sources):
        return None
    paths = [Path(source).expanduser() for source in sources]
    formats = [_detect(path) for path in paths]
    if series := series_layout(formats):
        return series.read(*paths)
    moving = [format in (_TRAJECTORY, lammps_dump.DUMP) for format in formats]
    if moving.count(False) != 1:
        return None
    topology = paths.pop(moving.index(False))
    return read_trajectory(topology, paths)


def from_object(source: Any) -> System | None:
    is_theirs = any(kind.__module__.startswith("MDAnalysis") for kind in type(source).__mro__)
    return universe.from_universe(source) if is_theirs and hasattr(source, "atoms") else None


def _read_alone(path: Path) -> System:
    for topology in map(path.with_suffix, _TOPOLOGIES):
        if topology != path and topology.is_file():
            system = read_trajectory(topology, [path])
            return replace(system, notes=(f"Its atoms are from {topology.name}.", *system.notes))
    cause = "A trajectory holds positions, but not what the atoms are"
    raise ReadError(path, cause, "Open it together with its topology: a GRO, PDB, TPR or PSF file")


def _detect(path: Path) -> Format:
    from .. import detect

    return detect(path)


_TRAJECTORY = Format("trajectory", SUFFIXES, lambda p: bool(trajectory_format(p)), _read_alone)
FORMATS: list[Format] = [
    *(_TRAJECTORY, hoomd.GSD, lammps_dump.DUMP, mardyn.MARDYN, ms2.MS2, cif.CIF, sdf.SDF),
    *(*universe.FORMATS, mol2.MOL2, *pdb.FORMATS),
    *(lammps_data.DATA, gro.GRO, xyz.XYZ),
]
