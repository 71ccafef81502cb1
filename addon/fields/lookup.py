"""Field names → fields."""

from ..errors import ReadError
from ..model.system import Atoms, Frame
from .base import Field
from .gaussian import GaussianField


def field_named(atoms: Atoms, frame: Frame, name: str) -> Field:
    wavefunction = frame.wavefunction
    if wavefunction is None:
        raise frame.problem or ReadError(frame.source, "It holds no orbitals")
    for orbital, coefficients in zip(wavefunction.orbitals, wavefunction.coefficients, strict=True):
        if name in (orbital.name, orbital.label):
            return GaussianField(wavefunction.basis.lower(coefficients), name)
    raise ReadError(frame.source, f"It has no field named {name!r}")
