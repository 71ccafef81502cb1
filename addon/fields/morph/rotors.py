"""The bonds of a molecule that can turn, and the geometry once they have."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...model.rotations import normalized
from ...model.units import Bools, Floats, Ints
from .alignment import rotations_by
from .coordinate import TURN, measure
from .graph import sides

Bond = tuple[int, int]

OFF_AXIS = 0.15  # Å; an atom that is nearer to a bond's line does not show it turning


@dataclass(frozen=True, eq=False)
class Rotor:
    chain: Ints  # (4,) the atoms of its dihedral, in the bond's order
    start: float  # that dihedral in the file, from −180 up to 180
    moving: Bools  # (n,) the smaller side


def find_rotors(numbers: Ints, positions: Floats, bonds: Ints) -> dict[Bond, Rotor]:
    """Every bond outside a ring that has atoms off its line on both sides, double ones too."""
    count, rotors = len(numbers), {}
    inner = (np.bincount(bonds.ravel(), minlength=count)[bonds] > 1).all(axis=1)
    for first, second in sorted(np.sort(bonds[inner], axis=1).tolist()):
        axis = normalized(positions[[second]] - positions[first])
        off = np.linalg.norm(np.cross(positions - positions[first], axis), axis=1) > OFF_AXIS
        halves = sides(bonds, count, first, second)
        if halves is None or not all((half & off).any() for half in halves):
            continue
        ends = []
        for atom, half in zip((first, second), halves, strict=True):
            neighbor = np.isin(np.arange(count), bonds[(bonds == atom).any(axis=1)])
            distances = np.where(neighbor, 0, np.linalg.norm(positions - positions[atom], axis=1))
            ends.append(np.lexsort((-numbers.astype(int), distances, ~(half & off)))[0])
        chain = np.array([ends[0], first, second, ends[1]])
        start = (measure(positions, chain[None])[0] + TURN / 2 + 0.01) % TURN - TURN / 2 - 0.01
        moving = min(halves, key=lambda half: (half.sum(), -half.argmax()))
        rotors[first, second] = Rotor(chain, float(start), moving)
    return rotors


def turned(positions: Floats, angles: Mapping[Rotor, float]) -> tuple[Floats, Floats]:
    """The positions with these dihedrals, and how far each atom has turned (n, 3, 3)."""
    positions = np.array(positions, float)
    turns = np.tile(np.eye(3), (len(positions), 1, 1))
    for rotor, angle in angles.items():
        first, second = positions[rotor.chain[1:3]]
        sweep = np.radians(angle - rotor.start) * (1 if rotor.moving[rotor.chain[2]] else -1)
        turn = rotations_by(sweep * (second - first) / np.linalg.norm(second - first))
        positions[rotor.moving] = (positions[rotor.moving] - first) @ turn.T + first
        turns[rotor.moving] = turn @ turns[rotor.moving]
    return positions, turns
