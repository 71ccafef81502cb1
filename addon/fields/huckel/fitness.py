"""Refuses structures whose Hückel orbitals would look right and mean nothing."""

import numpy as np

from ...errors import ReadError
from ...model.bonds import find_bonds
from ...model.elements import NAMES
from ...model.system import Atoms, Frame
from ...model.units import Floats, Ints
from .parameters import ELEMENTS

MOST_ATOMS = 500
NEAREST = 0.5  # Å
LONGEST_MULTIPLE_BOND = 1.35  # Å; a carbon with one longer bond and no other lacks hydrogens


def check_fitness(atoms: Atoms, frame: Frame, source: str) -> None:
    if fault := _fault(atoms, frame):
        raise ReadError(frame.source or source or "The molecule", *fault)


def _fault(atoms: Atoms, frame: Frame) -> tuple[str, str] | None:
    numbers, positions = atoms.numbers, frame.positions
    if not 0 < len(numbers) <= MOST_ATOMS:
        cause = f"It has {len(numbers):,} atoms, and extended Hückel takes 1 to {MOST_ATOMS}"
        return cause, "Save the part that matters as a file of its own"
    if unknown := sorted(set(numbers.tolist()) - ELEMENTS.keys()):
        what = NAMES[unknown[0]].lower() if unknown[0] else "sites that are no element"
        return f"Extended Hückel has no parameters for {what}", "Open a calculation instead"
    distances = np.linalg.norm(positions[:, None] - positions, axis=-1) + np.eye(len(numbers))
    if distances.min() < NEAREST:
        first, second = sorted(divmod(int(distances.argmin()), len(numbers)))
        cause = f"Atoms {first + 1} and {second + 1} are only {distances.min():.2f} Å apart"
        return cause, "Mend the geometry, and check that it is in Å"
    bonds = find_bonds(atoms, frame) if atoms.bonds is None else atoms.bonds
    carbons = numbers == 6
    degrees = np.bincount(bonds.ravel(), minlength=len(numbers))
    if (degrees[carbons] > 3).any() and np.ptp(positions, axis=0).min() < 1e-3:
        return "It is a flat drawing, not a geometry", "Use the molecule's 3D structure"
    if 1 not in numbers and (carbons & _unsaturated(positions, bonds, degrees)).any():
        return "Its hydrogen atoms are missing", "Add them, for example with Open Babel or RDKit"
    return None


def _unsaturated(positions: Floats, bonds: Ints, degrees: Ints) -> np.ndarray:
    """Atoms at the end of one long bond, or in a bend of two."""
    vectors = positions[bonds[:, 1]] - positions[bonds[:, 0]]
    pulls = np.zeros(positions.shape)
    np.add.at(pulls, bonds, np.stack([vectors, -vectors], axis=1))
    lopsided = np.linalg.norm(pulls, axis=1)
    return (degrees == 1) & (lopsided > LONGEST_MULTIPLE_BOND) | (degrees == 2) & (lopsided > 1)
