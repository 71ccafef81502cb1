"""What a file says of one moment, and how a series of those becomes a system."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import ReadError
from ...model.frames import LazyFrames
from ...model.system import Atoms, DipoleModel, Frame, System
from ...model.units import Bools, Floats, Ints
from ..passage import UNFINISHED
from .identify import identified

Labels = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Snapshot:
    frame: Frame
    labels: Labels  # what tells its atoms apart, named as in `Atoms.attributes`; words may be bytes
    bonds: Ints | None = None
    dipole_models: Mapping[str, DipoleModel] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def atoms(self, bead_radius: float = 0) -> tuple[Atoms, tuple[str, ...]]:
        """Its atoms with their elements, and what had to be guessed."""
        if not len(self.frame.positions):
            raise ReadError(self.frame.source, "It holds no atoms", "Check what was written")
        numbers, attributes, notes = identified(self.labels, self.frame.positions, bead_radius)
        bonds = None if self.bonds is None else _chemical(self.bonds, numbers)
        return Atoms(numbers, bonds, attributes, self.dipole_models), (*self.notes, *notes)

    def system(self, format: str) -> System:
        atoms, notes = self.atoms()
        return System(atoms, (self.frame,), self.frame.source, format, notes)


class SnapshotFrames(LazyFrames):
    """Frames that each describe their atoms anew, since a run may add, lose or change some."""

    labels: Labels
    bonds: Ints | None
    bead_radius: float  # the first frame's, so that beads keep their size as they come and go

    def __init__(self, length: int) -> None:
        self.length = length

    def __len__(self) -> int:
        return self.length

    @abstractmethod
    def snapshot(self, index: int) -> Snapshot: ...

    def system(self, format: str) -> System:
        first = self.snapshot(0)
        system = first.system(format)
        notes = without_unfinished(self, self.snapshot)
        if self.length == 1:
            return replace(system, notes=(*system.notes, *notes))
        self.labels, self.bonds = first.labels, first.bonds
        self.bead_radius = float(np.max(system.atoms.attributes.get("radius", 0)))
        self._recent = {0: first.frame}
        return replace(system, frames=self, notes=(*system.notes, *notes))

    def load(self, index: int) -> Frame:
        snapshot = _in_order_of(self.labels, self.snapshot(index))
        if _describes(snapshot, self.labels, self.bonds):
            return snapshot.frame
        labels, bonds, atoms = self.__dict__.get("_changed", ({}, None, None))
        if not _describes(snapshot, labels, bonds):
            empty = not len(snapshot.frame.positions)
            atoms = Atoms(np.empty(0, np.uint8)) if empty else snapshot.atoms(self.bead_radius)[0]
            self._changed = snapshot.labels, snapshot.bonds, atoms
        return replace(snapshot.frame, atoms=atoms)


def without_unfinished(frames: Any, load: Any) -> tuple[str, ...]:
    """Lower `frames.length` if the last cannot be read, as a running or killed job leaves it."""
    try:
        if frames.length > 1:
            load(frames.length - 1)
    except ReadError:
        frames.length -= 1
        return (UNFINISHED.format(frames.length + 1),)
    return ()


def roomy(cell: Floats | None, count: int) -> Floats | None:
    """None for a placeholder, such as the 1 Å cube of a structure that is no crystal's."""
    return cell if cell is not None and abs(np.linalg.det(cell)) > 2 * count else None


def residue_indices(*keys: NDArray[Any]) -> Ints:
    """A new residue starts wherever one of the keys changes."""
    starts = np.zeros(len(keys[0]), bool)
    for key in keys:
        starts[1:] |= key[1:] != key[:-1]
    return np.cumsum(starts, dtype=np.int32)


def bonds_by_id(ids: NDArray[Any], pairs: NDArray[Any]) -> Ints:
    """Pairs of ids as pairs of atoms, but for those with an id that is missing or is used twice."""
    order = np.argsort(ids, kind="stable")
    first, after = (ids[order].searchsorted(pairs, side) for side in ("left", "right"))
    return order[first[(after - first == 1).all(axis=1)]].astype(np.int32)


def if_complete(bonds: Ints, residues: Ints, massless: Bools | bool = False) -> Ints | None:
    """The stated bonds, unless they are only a PDB file's few for its ligands."""
    loose = (np.bincount(residues)[residues] > 1) & np.logical_not(massless)
    loose[bonds] = False
    return None if not len(bonds) or loose.mean() > 0.01 else bonds


def _chemical(bonds: Ints, numbers: Ints) -> Ints:
    """Each bond once, and none between the hydrogens of a water that is only held rigid by it."""
    keys = np.unique(bonds.min(axis=1).astype(np.int64) * len(numbers) + bonds.max(axis=1))
    bonds = np.stack(np.divmod(keys, len(numbers)), axis=1).astype(np.int32)
    bridging = (numbers == 1) & (np.bincount(bonds.ravel(), minlength=len(numbers)) > 1)
    return bonds[~bridging[bonds].all(axis=1) & (bonds[:, 0] != bonds[:, 1])]


def _describes(snapshot: Snapshot, labels: Labels, bonds: Ints | None) -> bool:
    return (
        snapshot.labels.keys() == labels.keys()
        and all(_equal(values, labels[name]) for name, values in snapshot.labels.items())
        and _equal(snapshot.bonds, bonds)
    )


def _equal(one: Any, other: Any) -> bool:
    if one is None or other is None:
        return one is other
    kind = one.dtype.kind
    return kind == other.dtype.kind and np.array_equal(one, other, equal_nan=kind == "f")


def _in_order_of(labels: Labels, snapshot: Snapshot) -> Snapshot:
    """The same atoms as the first frame's are put in its order."""
    wanted, found = labels.get("id"), snapshot.labels.get("id")
    if wanted is None or found is None or len(wanted) != len(found) or _equal(wanted, found):
        return snapshot
    order = np.empty(len(found), int)
    order[np.argsort(wanted)] = np.argsort(found)
    frame = snapshot.frame
    if snapshot.bonds is not None or not np.array_equal(found[order], wanted):
        return snapshot
    moved = replace(
        frame,
        positions=frame.positions[order],
        dipoles=None if frame.dipoles is None else frame.dipoles[order],
        orientations=None if frame.orientations is None else frame.orientations[order],
        attributes={name: values[order] for name, values in frame.attributes.items()},
    )
    ordered = {name: values[order] for name, values in snapshot.labels.items()}
    return replace(snapshot, frame=moved, labels=ordered)
