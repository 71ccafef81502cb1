"""Orbitals that mix on the way from one key to the next, as at an avoided crossing.

A key's orbitals and energies define its Fock operator. Within each small group of tracks that the
two keys show to be coupled, that operator is interpolated and solved along the way. Tracks with no
coupling, as between symmetries, are in no group and cross freely.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from ...model.units import Bools, Floats, Ints
from .matching import DEGENERATE, Match, match, orthogonal

COUPLED = 0.02  # radians by which two tracks turn into each other; less is taken for noise
BENT = 0.02  # radians by which their way departs from a steady turn, for it to matter
NEAR = 5.0  # eV; tracks that are always further apart mix steadily
LARGEST = 16  # tracks in a group
DOUBTFUL = 0.5  # see `Group.doubt`
SHARES = np.linspace(0, 1, 25)  # where a group is solved


@dataclass(frozen=True)
class Group:
    """The way of g tracks that mix."""

    tracks: Ints  # (g,)
    weights: Floats  # (g, shares, 2g) of the group's orbitals at the first key, then the second
    rows: Ints  # (g,) the member that each one ends as
    doubt: Floats  # (g,) each one's fastest turn in radians a step, times share · (1 − share)

    @property
    def mixing(self) -> Floats:
        """(g, g): what each one ends as, with its sign."""
        return self.weights[:, -1, len(self.tracks) :]


@dataclass(frozen=True)
class Bend:
    """One track's way, through the orbitals of its group."""

    weights: Floats  # (shares, 2g)
    orbitals: Floats  # (2g, functions)
    products: Floats  # (powers of the share, 2g, 2g): their overlaps on the way

    def at(self, share: float) -> Floats:
        index = min(int(share * (len(SHARES) - 1)), len(SHARES) - 2)
        part = (share - SHARES[index]) / SHARES[1]
        weights = (1 - part) * self.weights[index] + part * self.weights[index + 1]
        first, now, last = (
            each @ polynomial.polyval(place, self.products) @ each
            for each, place in ((self.weights[0], 0), (weights, share), (self.weights[-1], 1))
        )
        return np.sqrt(((1 - share) * first + share * last) / now) * weights @ self.orbitals


def mixing_groups(overlaps: Floats, before: Floats, after: Floats, alike: Bools) -> list[Group]:
    """From the overlaps (m, m) of paired tracks, their energies, and which of them may mix."""
    if not np.isfinite([before, after]).all():
        return []
    return [
        _solved(group, orthogonal(overlaps[np.ix_(group, group)]), before[group], after[group])
        for group in _joined(_bending(overlaps, before, after) * alike)
    ]


def rematched(paired: Match, groups: list[Group], overlaps: Floats) -> Match:
    """The pairing as the groups leave it. A member's quality is its overlap with its group."""
    rows, mixing, quality = paired.rows.copy(), paired.mixing.copy(), paired.quality.copy()
    for group in groups:
        tracks = group.tracks
        quality[tracks] = np.linalg.norm(overlaps[tracks] @ mixing[tracks].T, axis=1)
        rows[tracks], mixing[tracks] = rows[tracks][group.rows], group.mixing @ mixing[tracks]
    return Match(rows, mixing, quality)


def led(overlaps: Floats, groups: list[Group], arrived: Match, rows: Ints) -> Floats:
    """The overlaps, but for members that keep their rank: those have their group's way to go by."""
    overlaps = overlaps.copy()
    for group in groups:
        kept = group.tracks[arrived.rows[group.tracks] == rows[group.tracks]]
        overlaps[kept] = arrived.quality[kept, None] * arrived.mixing[kept]
    return overlaps


def _bending(overlaps: Floats, before: Floats, after: Floats) -> Floats:
    """(m, m): the angle by which a steady turn misses the midpoint, for each pair on its own."""
    own = np.diag(overlaps)
    turns = np.arctan2(overlaps - overlaps.T, own[:, None] + own)
    first, last = before[:, None] - before, after[:, None] - after
    # A pair's operator is a vector in a plane: its length is the gap, and its angle twice the turn.
    halfway = np.angle(np.sign(first) * (first + last * np.exp(2j * turns)))
    least = np.minimum(np.abs(first), np.abs(last))
    coupled = (np.abs(turns) > COUPLED) & (least > DEGENERATE) & (least < NEAR)
    return coupled * np.abs(halfway - turns) / 2


def _joined(bending: Floats) -> list[Ints]:
    """Join the pairs, the most bent first, while the groups stay small."""
    pairs = np.argwhere(np.triu(bending > BENT))
    groups = [frozenset([track]) for track in range(len(bending))]
    for one, other in pairs[np.argsort(-bending[tuple(pairs.T)])].tolist():
        if len(joined := groups[one] | groups[other]) <= LARGEST:
            for track in joined:
                groups[track] = joined
    return [np.array(sorted(group)) for group in dict.fromkeys(groups) if len(group) > 1]


def _solved(tracks: Ints, turn: Floats, before: Floats, after: Floats) -> Group:
    """`turn` has the second key's orbitals as columns, in terms of the first's."""
    shares = SHARES[:, None, None]
    change = turn * after @ turn.T - np.diag(before)
    energies, states = np.linalg.eigh(np.diag(before) + shares * change)
    energies[-1], states[-1] = after, turn
    way, doubt = [np.eye(len(tracks))], np.zeros(len(tracks))
    rows: Ints = np.argsort(np.argsort(before))
    for share, levels, columns in zip(SHARES[1:], energies[1:], states[1:], strict=True):
        found = match(way[-1] @ columns, levels, rows, "overlap")
        now, rows = found.mixing @ columns.T, found.rows
        # The operator is least sure midway, and small gaps magnify its error.
        gaps = np.abs(levels[rows, None] - levels[rows])
        rates = (now @ change @ now.T) / np.where(gaps > DEGENERATE, gaps, np.inf)
        doubt = np.maximum(doubt, share * (1 - share) * np.linalg.norm(rates, axis=1))
        way.append(now)
    weights = np.concatenate([(1 - shares) * way, shares * (way @ turn)], axis=2)
    return Group(tracks, weights.swapaxes(0, 1), rows, doubt)
