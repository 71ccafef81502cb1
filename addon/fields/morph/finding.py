"""Finds the coordinate that a series scans, and the order of keys that were picked unsorted."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.units import Bools, Floats, Ints
from .coordinate import TURN, Coordinate, measure
from .graph import chains, fragments

STRAIGHT = 175.0  # degrees; a dihedral across a wider angle means nothing
STILL = 0.005  # a coordinate whose `size` is smaller does not change
# By the length of a chain: what makes its changes comparable, what people choose multiples of,
# and how closely a program holds a constraint.
WEIGHT = np.array([0, 0, 2, np.radians(1.5), np.radians(1)])
ROUND = np.array([0, 0, 0.01, 1, 1])
HELD = np.array([0, 0, 3e-4, 0.03, 0.03])


@dataclass(frozen=True)
class Candidates:
    """Every distance, angle and dihedral along the bonds."""

    chains: Ints  # (c, 4), padded with −1
    values: Floats  # (keys, c)

    @classmethod
    def of(cls, positions: Floats, bonds: Ints) -> "Candidates":
        links = _joined(bonds, positions[0])
        pairs, triples, fours = (chains(links, positions.shape[1], size) for size in (2, 3, 4))
        for bend in (slice(0, 3), slice(1, 4)):
            fours = fours[measure(positions, fours[:, bend]).max(axis=0) < STRAIGHT]
        kinds = (pairs, triples, fours)
        padded = [np.pad(k, ((0, 0), (0, 4 - k.shape[1])), constant_values=-1) for k in kinds]
        return cls(np.vstack(padded), np.hstack([measure(positions, kind) for kind in kinds]))

    @property
    def lengths(self) -> Ints:
        return (self.chains >= 0).sum(axis=1)

    @property
    def unwrapped(self) -> Floats:
        return np.where(self.lengths == 4, np.unwrap(self.values, period=TURN, axis=0), self.values)

    @property
    def rounded(self) -> Bools:
        unit = ROUND[self.lengths]
        return (np.abs((self.values + unit / 2) % unit - unit / 2) < HELD[self.lengths]).all(axis=0)

    @property
    def deliberate(self) -> Bools:
        """Whether a person chose the values: they are round, or evenly spaced."""
        bends = np.abs(np.diff(self.unwrapped, 2, axis=0))
        return self.rounded | (bends < 2 * HELD[self.lengths]).all(axis=0) & (len(bends) > 0)

    def best(self, numbers: Ints) -> int | None:
        """The one that moves one way throughout and best accounts for the motion."""
        if len(self.values) < 2 or not len(self.chains):
            return None
        values, deliberate = self.unwrapped, self.deliberate
        steps, spans = np.diff(values, axis=0), np.ptp(values, axis=0)
        sizes = spans * WEIGHT[self.lengths]
        if sizes.max() < STILL:
            return None
        shares = sizes / sizes.max()
        # An optimisation creeps towards its end, and its steps would pile up on the axis.
        least = np.where(deliberate, HELD[self.lengths], 0.02 * spans / len(steps))
        steady = (steps > least).all(axis=0) | (steps < -least).all(axis=0)
        fit = steady & (shares > np.where(deliberate, 0.2, 0.7))
        heavy = ((numbers[self.chains] > 1) & (self.chains >= 0)).sum(axis=1)
        near_zero = -np.abs(values[0]).round(1)
        best = np.lexsort((near_zero, heavy, shares.round(1), self.rounded, deliberate, fit))[-1]
        return int(best) if fit[best] else None


def find_coordinate(numbers: Ints, positions: Floats, bonds: Ints) -> Coordinate:
    """For keys (k, n, 3). Where no one coordinate leads, they are labelled as steps."""
    candidates = Candidates.of(positions, bonds)
    best = candidates.best(numbers)
    if best is None:
        return Coordinate(np.arange(1.0, len(positions) + 1))
    atoms, values = candidates.chains[best], candidates.unwrapped[:, best]
    atoms = atoms[atoms >= 0]
    if candidates.rounded[best]:
        values = values.round(2 if len(atoms) == 2 else 0) + 0.0
    if len(atoms) < 4:
        return Coordinate.over(atoms, numbers, values)
    way = np.sign(values[1] - values[0])
    if way * values[0] > TURN / 2 - 1:  # ±180 is one angle: start from the side that stays small
        values = values - way * TURN
    gap = TURN - abs(values[-1] - values[0])
    if abs(gap) < 0.5 and _same_shape(positions[0], positions[-1]):
        values = values[:-1]
    elif not 0.5 <= gap <= np.abs(np.diff(values)).max() + 1:
        return Coordinate.over(atoms, numbers, values)
    return Coordinate.over(atoms, numbers, np.append(values, values[0] + way * TURN), loops=True)


def scan_order(numbers: Ints, positions: Floats, bonds: Ints) -> Ints | None:
    """The order in which the keys are a scan, or None if they are one already or in no order."""
    found = Candidates.of(positions, bonds)
    if len(positions) < 3 or not len(found.chains):
        return None
    best = found.best(numbers)
    if best is not None and np.ptp(found.unwrapped[:, best]) < TURN + 0.5:
        return None
    ranked = np.sort(found.values, axis=0)
    gaps = np.diff(ranked, axis=0, append=ranked[:1] + TURN)
    spans = np.where(found.lengths == 4, TURN - gaps.max(axis=0), ranked[-1] - ranked[0])
    widest = np.argmax(spans * WEIGHT[found.lengths])
    order, gap = np.argsort(found.values[:, widest], kind="stable"), gaps[:, widest]
    if found.lengths[widest] == 4:
        if gap.min() < HELD[4]:  # a full turn that has its first angle twice
            order = np.roll(order, -1 - gap.argmin())
        elif gap.max() > np.sort(gap)[-2] + 1:
            order = np.roll(order, -1 - gap.argmax())
        else:  # a full turn may start anywhere
            order = np.roll(order, -order.argmin())
    found = replace(found, values=found.values[order])
    best = found.best(numbers)
    if best is None:
        return None
    # Snapshots of a vibration can be sorted too, but they are not meant to be.
    rigid = np.ptp(found.values[:, found.lengths < 4] * WEIGHT[found.lengths[found.lengths < 4]], 0)
    return order if found.deliberate[best] or rigid.max() < STILL else None


def _joined(bonds: Ints, positions: Floats) -> Ints:
    """The bonds, and the shortest contacts that tie separate molecules together."""
    from scipy.sparse.csgraph import minimum_spanning_tree

    parts = fragments(bonds, len(positions))
    if not parts.any():
        return bonds
    apart = _distances(positions) + 1
    first, second = minimum_spanning_tree(np.where(parts[:, None] == parts, 0.5, apart)).nonzero()
    return np.vstack([bonds, np.column_stack([first, second])[parts[first] != parts[second]]])


def _same_shape(one: Floats, other: Floats) -> bool:
    return bool(np.abs(_distances(one) - _distances(other)).max() < 0.05)


def _distances(positions: Floats) -> Floats:
    return np.linalg.norm(positions[:, None] - positions, axis=-1)
