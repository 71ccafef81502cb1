"""Structures and topologies through MDAnalysis: PSF, TPR, PRMTOP, CRD, and a universe itself."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import ReadError
from ...model.mdanalysis import quiet_mdanalysis
from ...model.system import Frame, System
from ...model.units import Ints
from ..format import Format, Probe
from .headers import check_tpr
from .library import reading
from .snapshot import Labels, Snapshot, if_complete
from .tidy import path_for_mdanalysis
from .trajectories import UniverseFrames, frame_of

_ATTRIBUTES = {
    "elements": "element",
    "names": "name",
    "types": "type",
    "resnames": "residue",
    "resids": "resid",
    "resindices": "resindex",
    "chainIDs": "chain",
    "segids": "segment",
    "altLocs": "altloc",
    "ids": "id",
    "masses": "mass",
    "charges": "charge",
    "formalcharges": "formal_charge",
    "tempfactors": "bfactor",
    "occupancies": "occupancy",
}


def from_universe(atoms: Any) -> System:
    """From a `Universe` or an `AtomGroup`."""
    atoms = atoms.atoms
    atoms = atoms.universe.atoms[atoms.ix]  # an updating group would change from frame to frame
    source = str(atoms.universe.filename or "Universe")
    if not hasattr(atoms.universe, "trajectory"):
        raise ReadError(source, "The universe has no coordinates", "Give it a trajectory")
    frames = UniverseFrames(atoms, source)
    system = _snapshot(atoms, frames[0]).system("MDAnalysis universe")
    return replace(system, frames=frames) if len(frames) > 1 else system


def read_with(format: str, path: Path, first: Callable[[int], Frame] | None = None) -> System:
    """`first` gives a trajectory's first frame for so many atoms, in place of the file's own."""
    with reading(path, format), quiet_mdanalysis() as mdanalysis:
        universe = _opened(mdanalysis, path, format)
        has_positions = hasattr(universe, "trajectory")
        if first is None and not has_positions:
            cause = f"A {format} file holds no positions"
            raise ReadError(path, cause, "Open it together with its trajectory")
        frame = first(len(universe.atoms)) if first else frame_of(universe.coord, str(path))
        return _snapshot(universe.atoms, frame).system(format)


def _opened(mdanalysis: Any, path: Path, format: str) -> Any:
    source = path_for_mdanalysis(path, format)
    if format == "TPR":
        check_tpr(Path(source), path)
    if format in ("PSF", "PRMTOP"):
        return mdanalysis.Universe(source, topology_format=format, to_guess=())
    return mdanalysis.Universe(source, topology_format=format, format=format, to_guess=())


def _snapshot(atoms: Any, frame: Frame) -> Snapshot:
    labels: Labels = {}
    with quiet_mdanalysis():
        for theirs, ours in _ATTRIBUTES.items():
            if hasattr(atoms[:0], theirs) and not _was_guessed(atoms, theirs):
                values = getattr(atoms, theirs)
                if values.dtype != object or any(values):
                    labels[ours] = values
        bonds = _bonds(atoms, labels["resindex"])
    if "chain" not in labels and "segment" in labels:
        labels["chain"] = labels["segment"]
    if "element" not in labels and "type" in labels and any("." in t for t in labels["type"][:99]):
        labels["element"] = np.char.partition(labels["type"].astype(str), ".")[:, 0]  # SYBYL's C.3
    if "type" in labels and "element" in labels and np.all(labels["type"] == labels["element"]):
        del labels["type"]
    if "mass" in labels and not labels["mass"].any():
        del labels["mass"]
    return Snapshot(frame, labels, bonds)


def _was_guessed(atoms: Any, name: str) -> bool:
    """MDAnalysis guesses masses and types from names, and takes a calcium ion for carbon."""
    if name not in ("masses", "types", "elements"):
        return False
    return bool(np.any(getattr(atoms.universe._topology, name).is_guessed))


def _bonds(atoms: Any, residues: Ints) -> Ints | None:
    if not hasattr(atoms.universe._topology, "bonds"):
        return None
    stated = np.array(atoms.universe._topology.bonds.values, int).reshape(-1, 2)
    index = np.full(len(atoms.universe.atoms), -1, np.int32)
    index[atoms.ix] = np.arange(len(atoms))
    bonds = index[stated]
    bonds = bonds[bonds.min(axis=1, initial=0) >= 0]
    weighed = hasattr(atoms[:0], "masses") and not _was_guessed(atoms, "masses")
    return if_complete(bonds, residues, weighed and atoms.masses <= 0)  # sites have no bonds


def _starts(pattern: str) -> Callable[[Probe], bool]:
    return lambda probe: bool(re.match(pattern, probe.text, re.IGNORECASE))


def _format(name: str, suffixes: str, matches: Callable[[Probe], bool]) -> Format:
    return Format(name, tuple(suffixes.split()), matches, partial(read_with, name))


FORMATS = [
    _format("TPR", ".tpr", lambda probe: probe.binary and probe.start[8:15] == b"VERSION"),
    _format("PSF", ".psf", _starts(r"\s*PSF\b")),
    _format("PRMTOP", ".prmtop .parm7", _starts(r"\s*%(VERSION|FLAG)")),
    _format("CRD", ".crd", _starts(r"\s*(\*[^\n]*\n\s*)+\d+[ \t]*(EXT)?[ \t]*\n\s*\d")),
]
