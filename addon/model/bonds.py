"""Bonds from the geometry."""

import numpy as np

from .elements import COVALENT_RADII
from .neighbors import close_pairs
from .system import Atoms, Frame
from .units import Bools, Ints

TOLERANCE = 0.4  # Å beyond the sum of two covalent radii
_SHORTEST = 0.4  # Å; closer atoms are two guesses at one atom's place
_LIGHT = 0.8  # Å; the radius up to which atoms are searched with a short reach of their own


def find_bonds(atoms: Atoms, frame: Frame) -> Ints:
    """Pairs (m, 2), in order and with the lower index first, also across the periodic box."""
    radii = COVALENT_RADII.astype(np.float32)[atoms.numbers]
    able = _can_bond(atoms)
    light, heavy = (np.flatnonzero(able & side) for side in (radii <= _LIGHT, radii > _LIGHT))
    short, long = (float(radii[group].max(initial=0)) for group in (light, heavy))
    searches = (
        close_pairs(frame, 2 * short + TOLERANCE, light),
        close_pairs(frame, short + long + TOLERANCE, heavy, light),
        close_pairs(frame, 2 * long + TOLERANCE, heavy),
    )
    found = [np.empty(0, np.int64)]
    for search in searches:
        for i, j, squares in search:
            bonded = (squares <= (radii[i] + radii[j] + TOLERANCE) ** 2) & (squares > _SHORTEST**2)
            i, j = i[bonded], j[bonded]
            found.append(np.minimum(i, j).astype(np.int64) << 32 | np.maximum(i, j))
    keys = np.concatenate(found)
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    bonds = keys.view(np.int32).reshape(-1, 2)[:, ::-1]  # the two halves, little-endian
    keep = bonds[:, 0] != bonds[:, 1]
    if (places := atoms.attributes.get("altloc")) is not None:
        one, other = places[bonds.T]
        keep &= (one == other) | (one == "") | (other == "")
    return bonds[keep]


def _can_bond(atoms: Atoms) -> Bools:
    """All but ghosts, sites, beads, and the ions that are residues of their own."""
    able = atoms.numbers > 0
    if (ghosts := atoms.attributes.get("ghost")) is not None:
        able &= ~ghosts.astype(bool)
    if atoms.attributes.keys() >= {"residue", "resindex"}:
        residues = atoms.attributes["resindex"]
        alone = np.bincount(residues)[residues] == 1
        if not alone.all():
            able &= ~alone
    return able
