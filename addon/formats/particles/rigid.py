"""Rigid molecules of Lennard-Jones sites, as ls1 mardyn and ms2 simulate them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.dipoles import shaped
from ...model.rotations import as_orientations, rotate
from ...model.system import DipoleModel, Frame
from ...model.units import Floats, Ints
from .snapshot import Labels, Snapshot


@dataclass(frozen=True, eq=False)
class Component:
    """One kind of molecule, in its own frame."""

    sites: Floats  # (k, 3)
    sigmas: Floats  # (k,) the sites' diameters
    dipole: Floats  # (3,)

    @property
    def axis(self) -> Floats:
        """Along its dipole, or else through its two most distant sites."""
        direction = self.dipole
        if not direction.any():
            spans = (self.sites[:, None] - self.sites).reshape(-1, 3)
            direction = spans[np.linalg.norm(spans, axis=1).argmax()]
            direction = direction * np.sign(direction[np.abs(direction).argmax()])
        length = np.linalg.norm(direction)
        return direction / length if length else np.array([0.0, 0, 1])

    def model(self, strongest: float) -> DipoleModel:
        """The glyph's spheres stand for the sites that reach farthest each way along the axis."""
        along, radii = self.sites @ self.axis, np.abs(self.sigmas) / 2
        plus, minus = (along + radii).argmax(), (along - radii).argmin()
        model = shaped(
            float(abs(along[plus] - along[minus])),
            (float(radii[plus]), float(radii[minus])),
            float(np.linalg.norm(self.dipole)) / (strongest or 1),
        )
        return replace(model, axis=tuple(self.axis.tolist()))


def rigid_snapshot(
    frame: Frame, components: Sequence[Component], kinds: Ints, quaternions: Floats, labels: Labels
) -> Snapshot:
    """Molecule i is `components[kinds[i]]`, whose type is its number from 1."""
    orientations = as_orientations(quaternions)
    moments = np.array([component.dipole for component in components], orientations.dtype)
    strongest = float(np.linalg.norm(moments, axis=1).max())
    models = {str(k + 1): component.model(strongest) for k, component in enumerate(components)}
    radii = np.array([max(model.radii) for model in models.values()], np.float32)
    frame = replace(frame, dipoles=rotate(orientations, moments[kinds]), orientations=orientations)
    types = {"number": np.zeros(len(kinds), np.uint8), "type": kinds + 1, "radius": radii[kinds]}
    return Snapshot(frame, {**labels, **types}, dipole_models=models)
