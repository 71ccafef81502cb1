"""Dipolar molecules: their shapes, and dipoles summed from partial charges."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..errors import UsageError
from .attributes import attribute, categories, distinct
from .elements import VDW_RADII
from .frames import DerivedFrames
from .periodic import minimum_image
from .rotations import normalized, rotate
from .system import Atoms, DipoleModel, Frame, System
from .units import Floats, Ints


def shaped(separation: float, radii: tuple[float, float], strength: float) -> DipoleModel:
    """A model whose magnet sticks out by `strength`, its moment as a share of the largest."""
    radius = max(radii)
    length = separation + 2 * radius * (1.15 + 0.5 * strength) if strength > 0 else 0.0
    return DipoleModel(separation, radii, radius / 3, length)


def dipole_models(atoms: Atoms, frame: Frame) -> dict[str, DipoleModel]:
    """A model for each type: the file's, or else one sphere of the particles' own radius."""
    labels, codes = categories(atoms, frame, "type")
    if all(label in atoms.dipole_models for label in labels):
        return {label: atoms.dipole_models[label] for label in labels}
    counts = np.bincount(codes)
    radii = np.bincount(codes, _radii(atoms)) / counts
    moments = np.zeros(len(labels))
    if frame.dipoles is not None:
        moments = np.bincount(codes, attribute(atoms, frame, "moment")) / counts
    strengths = moments / (moments.max() or 1)
    return {
        label: atoms.dipole_models.get(label) or shaped(0.0, (radius, radius), strength)
        for label, radius, strength in zip(labels, radii.tolist(), strengths.tolist(), strict=True)
    }


def glyph_axes(atoms: Atoms, frame: Frame) -> Floats | None:
    """The dipoles, but for a long molecule that has none, the line through its two spheres."""
    models = atoms.dipole_models
    if frame.orientations is None or all(
        m.magnet_length or not m.separation for m in models.values()
    ):
        return frame.dipoles
    labels, codes = categories(atoms, frame, "type")
    axes = np.array([models[label].axis for label in labels], frame.orientations.dtype)
    return rotate(frame.orientations, axes[codes])


def along_body_axis(axis: ArrayLike, frame: Frame) -> Frame:
    """The frame with each dipole along this axis of its molecule, and of its old length or 1."""
    if frame.orientations is None:
        raise UsageError("These particles have no orientations, and so no axes of their own.")
    direction = np.asarray(axis, frame.orientations.dtype)
    if direction.shape != (3,) or not 0 < np.linalg.norm(direction) < np.inf:
        raise UsageError(f"An axis must be three numbers that are not all 0, not {axis!r}.")
    dipoles = rotate(frame.orientations, normalized(direction[None]))
    if frame.dipoles is not None:
        dipoles *= np.linalg.norm(frame.dipoles, axis=1, keepdims=True)
    return replace(frame, dipoles=dipoles)


def _radii(atoms: Atoms) -> Floats:
    radii = VDW_RADII[atoms.numbers]
    return np.where(atoms.numbers == 0, atoms.attributes.get("radius", radii), radii)


def summed_per_residue(system: System) -> System:
    """One particle for each residue, at its centre of mass, with its dipole in e·Å."""
    atoms, first = system.atoms, system.frames[0]
    if "charge" not in {*atoms.attributes, *first.attributes}:
        raise UsageError(
            "These atoms have no partial charges to sum. "
            "Open a file that has them: TPR, PSF, PRMTOP, PQR, MOL2 or LAMMPS data."
        )
    residues = distinct(atoms.attributes.get("resindex", np.zeros(len(atoms.numbers), int)))[1]
    leaders = np.unique(residues, return_index=True)[1]
    masses = attribute(atoms, first, "mass") + 1e-9  # beads of unknown mass then count equally
    weights = masses / np.bincount(residues, masses)[residues]
    kept = {
        name: atoms.attributes[name][leaders]
        for name in ("residue", "resid", "chain", "segment")
        if name in atoms.attributes
    }
    # Bonded atoms overlap, so a residue takes up about half of its atoms' volumes.
    radii = np.cbrt(np.bincount(residues, _radii(atoms) ** 3) / 2)
    particles = Atoms(
        np.zeros(len(leaders), np.uint8),
        attributes={
            **kept,
            "type": kept.get("residue", np.char.mod("%d atoms", np.bincount(residues))),
            "radius": radii,
            "resindex": np.arange(len(leaders)),
            "charge": np.bincount(residues, attribute(atoms, first, "charge")),
        },
    )
    frames = DerivedFrames(system.frames, change=_Sum(atoms, residues, leaders, weights))
    return replace(system, atoms=particles, frames=frames)


@dataclass(frozen=True, eq=False)
class _Sum:
    atoms: Atoms
    residues: Ints  # of each atom
    leaders: Ints  # each residue's first atom
    weights: Floats  # each atom's share of its residue's mass

    def __call__(self, frame: Frame) -> Frame:
        if frame.atoms is not None:
            raise UsageError("Dipoles cannot be summed where the atoms change between frames.")
        anchors = frame.positions[self.leaders]
        # Steps from atom to atom stay short, even in a residue that is longer than half the box.
        order = np.argsort(self.residues, kind="stable")
        steps = np.diff(frame.positions[order].astype(float), axis=0, prepend=0)
        whole = np.empty(frame.positions.shape)
        whole[order] = np.cumsum(minimum_image(steps, frame), axis=0)
        arms = whole - whole[self.leaders][self.residues]
        centers = self._total(self.weights, arms)
        charges = attribute(self.atoms, frame, "charge")
        dipoles = self._total(charges, arms - centers[self.residues])
        dipoles[np.abs(dipoles) < 1e-6] = 0
        return replace(
            frame, positions=anchors + centers, dipoles=dipoles, orientations=None, attributes={}
        )

    def _total(self, weights: Floats, vectors: Floats) -> Floats:
        return np.stack([np.bincount(self.residues, weights * axis) for axis in vectors.T], axis=1)
