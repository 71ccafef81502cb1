"""Decides which orbital becomes which, from their overlaps."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...model.units import Floats, Ints

Follow = Literal["overlap", "energy"]

DEGENERATE = 0.02  # eV; wide enough for a geometry that was typed with three decimals


@dataclass(frozen=True)
class Match:
    rows: Ints  # (m,) the orbital that each followed one has become
    mixing: Floats  # (m, m): `mixing @ orbitals` are the followed ones, signed and rotated to fit
    quality: Floats  # (m,) their overlaps with what they were


def cosines(before: Floats, after: Floats, overlap: Floats) -> Floats:
    """The overlaps (m, m) of two sets of orbitals over one basis, each normalised first."""
    left, right = before @ overlap, after @ overlap
    norms = np.outer((left * before).sum(axis=1), (right * after).sum(axis=1))
    return left @ after.T / np.sqrt(np.maximum(norms, 1e-30))


def match(overlaps: Floats, energies: Floats, rows: Ints, follow: Follow) -> Match:
    """Continue the orbitals that stood at `rows`, given their overlaps with the next set."""
    same = degenerate(energies)
    new_rows = _best_pairing(overlaps**2 @ same) if follow == "overlap" else rows.copy()
    tracks, mixing = np.arange(len(rows)), np.zeros_like(overlaps)
    mixing[tracks, new_rows] = np.where(overlaps[tracks, new_rows] < 0, -1, 1)
    for members in _sets(same):
        arriving = np.flatnonzero(np.isin(new_rows, members))
        new_rows[arriving[np.argsort(rows[arriving])]] = members
        block = np.ix_(arriving, members)
        mixing[block] = orthogonal(overlaps[block])
    return Match(new_rows, mixing, (mixing * overlaps).sum(axis=1))


def settle(overlaps: Floats, energies: Floats, next_energies: Floats) -> Floats:
    """The mixing (m, m) that turns degenerate sets of a first key into what they split into."""
    same, same_next = degenerate(energies), degenerate(next_energies)
    rows = _best_pairing(same @ overlaps**2 @ same_next)
    mixing = np.eye(len(rows))
    for members in _sets(same):
        landing = np.ix_(*[np.sort(rows[members])] * 2)
        if not same_next[landing].all():
            turn = orthogonal(overlaps[np.ix_(members, landing[1][0])]).T
            mixing[np.ix_(members, members)] = turn * np.where(np.diag(turn) < 0, -1, 1)[:, None]
    return mixing


def degenerate(energies: Floats) -> Floats:
    """(m, m): 1 where two orbitals belong to one degenerate set."""
    # Localised and natural orbitals come with no energies, or with zeros.
    if not np.isfinite(energies).all() or not energies.any():
        return np.eye(len(energies))
    order, sets = np.argsort(energies), np.zeros(len(energies), int)
    sets[order[1:]] = np.cumsum(np.diff(energies[order]) > DEGENERATE)
    return (sets[:, None] == sets).astype(float)


def _best_pairing(weights: Floats) -> Ints:
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment(weights, maximize=True)[1]


def _sets(same: Floats) -> list[Ints]:
    leaders = np.unique(same.argmax(axis=1)[same.sum(axis=1) > 1])
    return [np.flatnonzero(same[leader]) for leader in leaders]


def orthogonal(matrix: Floats) -> Floats:
    left, _, right = np.linalg.svd(matrix)
    return left @ right
