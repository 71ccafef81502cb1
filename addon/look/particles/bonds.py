"""Bonds as sticks: halved where they cross the periodic box, and doubled or dashed by order."""

from dataclasses import replace

import numpy as np

from ...dataset import Dataset
from ...model.bond_orders import bond_orders
from ...model.periodic import minimum_image
from ...model.rotations import normalized
from ...model.units import Floats, Ints
from .shapes import Spheres, Sticks

# In units of the plain stick's radius: each strand's radius, and its distance from the axis.
STRANDS = {2: (0.62, (-0.95, 0.95)), 3: (0.48, (-1.35, 0.0, 1.35))}
DASH_RADIUS, DASH_INSET = 0.42, 2.3
DASH_START, DASH_LENGTH = 0.25, 0.19  # from either atom, as shares of the bond's length


def bond_sticks(data: Dataset, atoms: Spheres, radii: Floats, multiple: bool) -> Sticks:
    """`atoms` has every atom and `radii` every bond, with 0 for those that are not drawn."""
    bonds = data.bonds
    starts, ends = (atoms.centers.take(end, axis=0) for end in bonds.T)
    sticks = Sticks(atoms.palette, atoms.shades[bonds], bonds, starts, ends, radii)
    direct = ends - starts
    vectors = minimum_image(direct, data.frame)
    drawn = (radii > 0) & vectors.any(axis=1)
    crossing = drawn & (vectors != direct).any(axis=1)
    plain = drawn & ~crossing
    extras = [_stub(sticks.take(crossing), vectors[crossing] / 2, end) for end in (0, 1)]
    if multiple:
        found = bond_orders(data.numbers, bonds, vectors)
        rings = plain[found.ring_bonds]
        extras += _dashes(sticks.take(found.ring_bonds[rings]), found.inward[rings])
        for order, (thickness, offsets) in STRANDS.items():
            chosen = np.flatnonzero(plain & (found.orders == order))
            sideways = _sideways(bonds, vectors, chosen)
            extras += [_beside(sticks.take(chosen), sideways * k, thickness) for k in offsets]
            plain[chosen] = False
    return Sticks.joined(sticks.take(plain), *extras) if any(extras) else sticks.take(plain)


def _stub(sticks: Sticks, vectors: Floats, end: int) -> Sticks:
    """A piece in one colour, from either end; `vectors` point from the first to the second."""
    starts = (sticks.starts, sticks.ends)[end]
    return replace(
        sticks,
        shades=sticks.shades[:, [end, end]],
        atoms=sticks.atoms[:, [end, end]],
        starts=starts,
        ends=starts + (vectors, -vectors)[end],
    )


def _beside(sticks: Sticks, offsets: Floats, thickness: float) -> Sticks:
    shift = offsets * sticks.radii[:, None]
    radii = sticks.radii * thickness
    return replace(sticks, starts=sticks.starts + shift, ends=sticks.ends + shift, radii=radii)


def _dashes(sticks: Sticks, inward: Floats) -> list[Sticks]:
    vectors = sticks.ends - sticks.starts
    line = _beside(sticks, DASH_INSET * normalized(_across(inward, vectors)), DASH_RADIUS)
    gap, length = DASH_START * vectors, DASH_LENGTH * vectors
    line = replace(line, starts=line.starts + gap, ends=line.ends - gap)
    return [_stub(line, length, end) for end in (0, 1)]


def _sideways(bonds: Ints, vectors: Floats, chosen: Ints) -> Floats:
    """Unit vectors across the chosen bonds, in the plane of their neighbours if they have any."""
    along, count = vectors[chosen], int(bonds.max(initial=0)) + 1
    others = np.setdiff1d(np.arange(len(bonds)), chosen)
    neighbors = np.zeros((count, 3))
    neighbors[bonds[others]] = vectors[others, None]
    first, second = (_across(neighbors[end], along) for end in bonds[chosen].T)
    spare = _across(np.eye(3)[np.argmin(np.abs(along), axis=1)], along)
    for candidate in (second, first):
        spare = np.where(np.linalg.norm(candidate, axis=1)[:, None] > 0.2, candidate, spare)
    return normalized(spare)


def _across(vectors: Floats, axes: Floats) -> Floats:
    axes = normalized(axes)
    return vectors - axes * np.sum(vectors * axes, axis=1, keepdims=True)
