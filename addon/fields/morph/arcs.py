"""The way from one geometry to the next, on which bonds turn and keep their lengths.

Each atom hangs on a parent in a tree of bonds, and turns steadily in its parent's frame. That is
exact for rigid turns about any number of bonds at once.
"""

import numpy as np

from ...model.rotations import normalized, swing
from ...model.units import Bools, Floats, Ints
from .alignment import nearest_rotations, rotations_by
from .graph import adjacency, fragments

FLAT = 0.02  # the second singular value under which an atom's bonds lie in one line
RING_SLACK = 1e-4  # Å
GENTLE = 0.3  # Å; see `Arc.gentle`


class Arc:
    def __init__(self, start: Floats, end: Floats, bonds: Ints) -> None:
        """`bonds` are those that last from `start` to `end`."""
        from scipy.spatial.transform import Rotation

        self.start, self.end, self.bonds = start, end, bonds
        count = len(start)
        turns, framed = _neighborhood_turns(start, end, bonds)
        # Row `count` is the world, on which one atom of each molecule hangs.
        self._parents = _tree(bonds, framed, np.linalg.norm(end - start, axis=1))
        parents = self._parents[:count]
        self._roots = parents == count
        self.turns = _turn_unframed(turns, framed, self._parents, start, end, bonds)
        back = np.concatenate([self.turns, np.eye(3)[None]])[parents].swapaxes(1, 2)
        self._spins = Rotation.from_matrix(back @ self.turns).as_rotvec()
        hinges = np.where(self._roots, np.arange(count), parents)
        self._arms = start - start[hinges], _apply(back, end - end[hinges])
        self._has_rings = len(bonds) > (~self._roots).sum()

    @property
    def gentle(self) -> bool:
        """Whether it is so short that what changes along it is as good as a parabola."""
        return bool(np.linalg.norm(self.end - self.start, axis=1).max() < GENTLE)

    def at(self, share: float) -> tuple[Floats, Floats]:
        """The positions (n, 3), and how far each atom has turned (n, 3, 3)."""
        roots = self._roots
        offsets = swing(*self._arms, share)
        offsets[roots] = _screwed(self.start[roots], self.end[roots], self._spins[roots], share)
        turns = rotations_by(np.vstack([share * self._spins, np.zeros(3)]))
        offsets, above = np.vstack([offsets, np.zeros(3)]), self._parents
        # Each round doubles the number of ancestors that an atom has been composed with.
        while (above != above[-1]).any():
            offsets, turns = offsets[above] + _apply(turns[above], offsets), turns[above] @ turns
            above = above[above]
        positions = offsets[:-1]
        return self._rings_closed(positions, share) if self._has_rings else positions, turns[:-1]

    def _rings_closed(self, positions: Floats, share: float) -> Floats:
        """The least change that gives the bonds outside the tree their lengths too."""
        from scipy.sparse import csr_array, identity
        from scipy.sparse.linalg import spsolve

        first, second = self.bonds.T
        before, after = (
            np.linalg.norm(x[first] - x[second], axis=1) for x in (self.start, self.end)
        )
        rows = np.repeat(np.arange(len(first)), 6)
        columns = (3 * self.bonds[:, :, None] + np.arange(3)).ravel()
        for _ in range(8):
            vectors = positions[first] - positions[second]
            errors = np.linalg.norm(vectors, axis=1) - (before + share * (after - before))
            if np.abs(errors).max() < RING_SLACK:
                break
            slopes = np.hstack([normalized(vectors), -normalized(vectors)]).ravel()
            jacobian = csr_array((slopes, (rows, columns)), shape=(len(first), positions.size))
            damped = (jacobian @ jacobian.T + 1e-3 * identity(len(first))).tocsc()
            positions = positions - (jacobian.T @ spsolve(damped, errors)).reshape(-1, 3)
        return positions


def _neighborhood_turns(start: Floats, end: Floats, bonds: Ints) -> tuple[Floats, Bools]:
    """The rotation that best carries each atom's bonds along, and whether they fix one."""
    first, second = bonds.T
    before, after = (normalized(x[second] - x[first]) for x in (start, end))
    sums = np.zeros((len(start), 3, 3))
    for ends in (first, second):
        np.add.at(sums, ends, after[:, :, None] * before[:, None])
    turns, strengths = nearest_rotations(sums)
    framed = strengths[:, 1] > FLAT
    return np.where(framed[:, None, None], turns, np.eye(3)), framed


def _tree(bonds: Ints, framed: Bools, moves: Floats) -> Ints:
    """Each atom's parent, and then the world's, which is itself."""
    from scipy.sparse.csgraph import breadth_first_order

    count = len(framed)
    preferred = np.lexsort((moves, ~framed))
    roots = preferred[np.unique(fragments(bonds, count)[preferred], return_index=True)[1]]
    links = np.vstack([bonds, np.column_stack([roots, np.full(len(roots), count)])])
    parents = breadth_first_order(adjacency(links, count + 1), count)[1]
    parents[count] = count
    return parents


def _turn_unframed(
    turns: Floats, framed: Bools, parents: Ints, start: Floats, end: Floats, bonds: Ints
) -> Floats:
    """An atom at an end or in a line turns as its nearest framed ancestor, and with its bond."""
    count = len(framed)
    guides = np.where(np.append(framed, True), np.arange(count + 1), parents)
    while (guides != guides[guides]).any():
        guides = guides[guides]
    guided = np.concatenate([turns, np.eye(3)[None]])[guides[:count]]
    partners = np.arange(count)
    partners[bonds] = bonds[:, ::-1]
    before = normalized(_apply(guided, start[partners] - start))
    after = normalized(end[partners] - end)
    axes = np.cross(before, after)
    angles = np.arctan2(np.linalg.norm(axes, axis=1), (before * after).sum(axis=1)) * ~framed
    return rotations_by(normalized(axes) * angles[:, None]) @ guided


def _screwed(start: Floats, end: Floats, spins: Floats, share: float) -> Floats:
    """Points on the helices that bodies with these rotation vectors carry them along."""
    angles, axes = np.maximum(np.linalg.norm(spins, axis=1, keepdims=True), 1e-9), normalized(spins)
    along = axes * ((end - start) * axes).sum(axis=1, keepdims=True)
    chords = end - start - along
    lag = (share - 1) * angles / 2
    across = np.cos(lag) * chords + np.sin(lag) * np.cross(axes, chords)
    return start + share * along + across * np.sin(share * angles / 2) / np.sin(angles / 2)


def _apply(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[:, :, None])[:, :, 0]
