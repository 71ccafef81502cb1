"""A Lewis structure read from bond lengths, for drawing. Hydrogens may be missing."""

from typing import NamedTuple

import numpy as np

from .elements import COVALENT_RADII, number_of
from .units import Bools, Floats, Ints

# By how many Å a bond is shorter than the sum of the covalent radii, at the least.
IN_RING, DOUBLE, IONIC, CARBONYL, TRIPLE = 0.035, 0.10, 0.125, 0.14, 0.26

_VALENCES = np.zeros(len(COVALENT_RADII), int)
for _symbol, _valence in {"B": 3, "C": 4, "N": 3, "O": 2, "P": 5, "S": 6, "Se": 2}.items():
    _VALENCES[number_of(_symbol)] = _valence


class BondOrders(NamedTuple):
    orders: Ints  # (m,) 1, 2 or 3; the bonds of aromatic rings have 1
    ring_bonds: Ints  # (k,) those bonds, once for each aromatic ring that they are in
    inward: Floats  # (k, 3) vectors that point to that ring's side of them


def bond_orders(numbers: Ints, bonds: Ints, vectors: Floats) -> BondOrders:
    """`vectors` lead from each bond's first atom to its second."""
    shortening = COVALENT_RADII[numbers[bonds]].sum(axis=1) - np.linalg.norm(vectors, axis=1)
    degrees = np.bincount(bonds.ravel(), minlength=len(numbers))
    free = _VALENCES[numbers] - degrees
    oxygens = (numbers == 8) & (degrees == 1)
    to_oxygen = oxygens[bonds].any(axis=1)

    able = (_VALENCES[numbers] > 0) & (degrees <= 3)
    able[bonds[to_oxygen & (shortening > CARBONYL)]] = False
    candidates = np.flatnonzero(able[bonds].all(axis=1) & (shortening > IN_RING))
    ring_bonds, inward = _flat_rings(bonds[candidates], vectors[candidates], len(numbers))
    ring_bonds = candidates[ring_bonds]

    free[bonds[ring_bonds]] = 0
    orders = np.ones(len(bonds), int)
    _share_out(orders, bonds, shortening, free)

    # Where a neighbour is still short of a bond, nitrogen makes a fourth: nitro, guanidinium.
    short = bonds[(shortening > IONIC) | (to_oxygen & (shortening > DOUBLE))].ravel()
    free[short[(numbers[short] == 7) & (degrees[short] == 3)]] = 1
    _share_out(orders, bonds, shortening, free)
    return BondOrders(orders, ring_bonds, inward)


def _share_out(orders: Ints, bonds: Ints, shortening: Floats, free: Ints) -> None:
    """Move each atom's free valences into the orders of its shortest bonds."""
    for order, least in ((2, DOUBLE), (3, TRIPLE)):
        wanted = np.flatnonzero((orders == order - 1) & (shortening >= least))
        wanted = wanted[np.argsort(-shortening[wanted].round(3), kind="stable")]
        while len(wanted := wanted[(free[bonds[wanted]] > 0).all(axis=1)]):
            ranks = np.arange(len(wanted))[:, None]
            best = np.full(len(free), len(wanted))
            np.minimum.at(best, bonds[wanted], ranks)
            won: Bools = (best[bonds[wanted]] == ranks).all(axis=1)
            orders[wanted[won]] = order
            free[bonds[wanted[won]]] -= 1
            wanted = wanted[~won]


def _flat_rings(bonds: Ints, vectors: Floats, count: int) -> tuple[Ints, Floats]:
    """The bonds of flat rings of five and six, where no atom has over three bonds."""
    # Step s runs along bond s, and step s + m runs back along it.
    origins, targets = np.concatenate([bonds, bonds[:, ::-1]]).T
    moves = np.concatenate([vectors, -vectors])
    order = np.argsort(origins, kind="stable")
    slots = np.arange(len(order)) - np.searchsorted(origins[order], origins[order])
    leaving = np.full((count, 3), -1)
    leaving[origins[order], slots] = order

    paths = np.flatnonzero(origins < targets)[:, None]  # a ring is walked from its lowest atom
    ring_bonds, inward = [], []
    for length in range(2, 7):
        steps = leaving[targets[paths[:, -1]]].ravel()
        paths = np.column_stack([paths.repeat(3, axis=0), steps])[steps >= 0]
        visited = targets[paths]
        first, last = origins[paths[:, 0]], visited[:, -1]
        if length >= 5:
            rings = paths[(last == first) & (visited[:, 0] < visited[:, -2])]
            rings = rings[_is_flat(moves[rings])]
            ring_bonds.append(rings.ravel() % max(len(bonds), 1))
            inward.append(moves[np.roll(rings, -1, axis=1)].reshape(-1, 3))
        paths = paths[(last > first) & (visited[:, :-1] != last[:, None]).all(axis=1)]
    return np.concatenate(ring_bonds), np.concatenate(inward)


def _is_flat(sides: Floats) -> Bools:
    """Of rings (k, length, 3): they close within the box, and no side leans out by over 15°."""
    normals = np.cross(sides, np.roll(sides, -1, axis=1)).sum(axis=1, keepdims=True)
    scale = np.linalg.norm(normals, axis=2) * np.linalg.norm(sides, axis=2)
    level = np.abs(np.sum(sides * normals, axis=2)) < np.sin(np.radians(15)) * scale
    return level.all(axis=1) & (np.linalg.norm(sides.sum(axis=1), axis=1) < 0.1)
