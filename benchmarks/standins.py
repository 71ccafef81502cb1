"""Generated stand-ins for the three simulations of Reda et al., at any number of atoms.

They have the right elements, bond lengths, densities and features, but no physics made them.
Each function returns atomic numbers and positions in Å, centred on the origin.

Usage: standins.py nanosphere|glass|nanoparticles OUT.xyz [ATOMS]
"""

import sys

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

FCC = np.array([[0, 0, 0], [0, 2, 2], [2, 0, 2], [2, 2, 0]]) / 4
TILE = 48.0  # Å: an amorphous solid repeats after this


def nanosphere(count=740_000):
    """A ball of graphitic flakes, riddled with pores and channels."""
    sheet = np.array([[0, 0, 0], [0, 1 / 3, 0], [0.5, 0.5, 0], [0.5, 5 / 6, 0]])
    numbers, tile = _amorphous([6] * 4, sheet, (2.46, 4.26, 3.35), grain=16, gap=1.3)
    radius = np.cbrt(count / (0.68 * len(tile) / TILE**3) * 3 / (4 * np.pi))
    numbers, points = _repeat(numbers, tile, TILE, np.full(3, 1.12 * radius))
    solid = _waves(points, wavelength=min(36, radius), seed=1) < 0.45
    numbers, points = numbers[solid], points[solid]
    return _innermost(
        count, _lengths(points) + 0.02 * radius * _waves(points, radius, 2), numbers, points
    )


def glass(count=5_000_000):
    """A plate of silica with a rough crack, and voids that open ahead of its tip."""
    silicon = np.vstack([FCC, FCC + 0.25])
    oxygen = (FCC[:, None] + (np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / 8)) % 1
    motif = np.vstack([silicon, oxygen.reshape(-1, 3)])
    numbers, tile = _amorphous([14] * 8 + [8] * 16, motif, (7.16,) * 3, grain=12, gap=1.5)
    shape = np.array([1601, 567, 107])
    half = shape / 2 * np.cbrt(count / (0.9 * len(tile) / TILE**3) / shape.prod())
    numbers, points = _repeat(numbers, tile, TILE, half)
    x, y = points[:, 0] / half[0], points[:, 1] / half[1]
    off_path = np.abs(y - 0.07 * np.sin(7 * x) - 0.035 * _waves(points, 0.3 * half[1], seed=3))
    crack = off_path - 0.2 * np.sqrt(np.maximum(0.1 - x, 0)) + 5 * np.maximum(x - 0.1, 0)
    voids = (
        0.06 * (1 - _waves(points, 0.22 * half[1], seed=4))
        + 0.25 * off_path
        + 0.12 * np.abs(x - 0.25)
    )
    return _innermost(count, -np.minimum(crack, voids), numbers, points)


def nanoparticles(count=15_000_000):
    """Three touching balls of aluminium in shells of alumina. The hotter a core, the thinner."""
    cations = np.vstack([FCC + shift for shift in ([0, 0, 0], [1, 0, 0], [2, 0, 0])])
    motif = np.vstack([np.delete(cations, [0, 5, 7, 10], axis=0), np.add(cations, (0.5, 0, 0))]) / (
        3,
        1,
        1,
    )
    oxide = _amorphous([13] * 8 + [8] * 12, motif, (11.4, 3.8, 3.8), grain=16, gap=1.7)
    radius = np.cbrt(count / 3 / 0.065 * 3 / (4 * np.pi))
    random, parts = np.random.default_rng(5), []
    for index, (side, shaking) in enumerate([(4.05, 0.1), (4.25, 0.25), (4.45, 0.35)]):
        numbers, core = _repeat(
            np.full(4, 13, np.uint8), FCC * side, side, np.full(3, 0.87 * radius)
        )
        core = core[_lengths(core) < 0.87 * radius - 1]
        core = core @ Rotation.random(random_state=index).as_matrix().astype(np.float32)
        core += shaking * random.standard_normal(core.shape, np.float32)
        numbers, shell = _repeat(*oxide, TILE, np.full(3, 1.06 * radius + 2))
        distances = _lengths(shell)
        outside = distances > 0.87 * radius + 1
        wanted = (count + index) // 3 - len(core)
        numbers, shell = _innermost(wanted, distances[outside], numbers[outside], shell[outside])
        points = np.vstack([core, shell]) + np.float32([2.02 * radius * (index - 1), 0, 0])
        parts.append((np.concatenate([np.full(len(core), 13, np.uint8), numbers]), points))
    return tuple(map(np.concatenate, zip(*parts, strict=True)))


STANDINS = {make.__name__: make for make in (nanosphere, glass, nanoparticles)}


def _amorphous(numbers, motif, cell, grain, gap):
    """A periodic tile of small crystals, each turned at random, `gap` Å apart."""
    random = np.random.default_rng(0)
    across = round(TILE / grain)
    places = np.indices((across,) * 3).reshape(3, -1).T
    seeds = (places + random.uniform(0.2, 0.8, places.shape)) * TILE / across
    numbers, crystal = _repeat(
        np.array(numbers, np.uint8), motif * cell, np.array(cell), np.full(3, grain)
    )
    turns = Rotation.random(len(seeds), random_state=0).as_matrix()
    points = ((crystal @ turns + seeds[:, None]) % TILE).reshape(-1, 3)
    owners = cKDTree(seeds, boxsize=TILE).query(points)[1]
    own = owners == np.repeat(np.arange(len(seeds)), len(crystal))
    numbers, points = np.tile(numbers, len(seeds))[own], points[own]
    clashes = cKDTree(points, boxsize=TILE).query_pairs(gap, output_type="ndarray")
    return np.delete(numbers, clashes[:, 1]), np.delete(points, clashes[:, 1], axis=0)


def _repeat(numbers, tile, period, half):
    """Copies of a tile that fill the box from −half to half."""
    counts = np.ceil(2 * half / period).astype(int)
    corners = np.indices(counts).reshape(3, -1).T * period - half
    points = (corners.astype(np.float32)[:, None] + tile.astype(np.float32)).reshape(-1, 3)
    inside = (points[:, 0] < half[0]) & (points[:, 1] < half[1]) & (points[:, 2] < half[2])
    return np.tile(numbers, len(corners))[inside], points[inside]


def _waves(points, wavelength, seed):
    """Smooth noise with a standard deviation of one."""
    random, total = np.random.default_rng(seed), np.zeros(len(points), np.float32)
    for direction in Rotation.random(18, random_state=seed).as_matrix()[:, 0]:
        wave = direction * 2 * np.pi / wavelength * random.uniform(0.6, 1.4)
        total += np.sin(points @ wave.astype(np.float32) + np.float32(random.uniform(0, 7)))
    return total / 3


def _lengths(points):
    return np.sqrt(np.einsum("pk,pk->p", points, points))


def _innermost(count, scores, numbers, points):
    kept = np.sort(np.argpartition(scores, count)[:count])
    return numbers[kept], points[kept]


if __name__ == "__main__":
    from molumen.model.elements import SYMBOLS

    numbers, points = STANDINS[sys.argv[1]](*map(int, sys.argv[3:]))
    rows = np.rec.fromarrays([SYMBOLS[numbers], *points.T])
    np.savetxt(
        sys.argv[2], rows, "%s %.3f %.3f %.3f", header=f"{len(rows)}\n{sys.argv[1]}", comments=""
    )
