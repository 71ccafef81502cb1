"""Marching cubes: which edges of a lattice a surface crosses, and how they join into triangles."""

from functools import cache

import numpy as np

from ...model.units import Bools, Ints

Edge = tuple[int, int]  # a cube's corner, with a bit for each axis, and the axis that it runs along
MOST_TRIANGLES = 5  # in one cube


def crossings(inside: Bools) -> tuple[Ints, Ints]:
    """The crossed edges (n, 2) as flat indices, the inner end first, and triangles (m, 3) of them.

    Triangles face outwards. Away from the lattice's border, each side belongs to exactly two.
    """
    strides = np.array([inside.shape[1] * inside.shape[2], inside.shape[2], 1])
    cases: Ints = inside.astype(np.uint8)
    cases = cases[:-1] | cases[1:] << 1
    cases = cases[:, :-1] | cases[:, 1:] << 2
    cases = cases[:, :, :-1] | cases[:, :, 1:] << 4
    cubes = np.argwhere((cases != 0) & (cases != 255))
    table = _table()[cases[tuple(cubes.T)]]
    cube, slot = np.nonzero(table[:, :, 0, 0] >= 0)
    corners, axes = np.moveaxis(table[cube, slot], -1, 0)
    corner_offsets = (np.arange(8)[:, None] >> np.arange(3) & 1) @ strides
    names = 3 * ((cubes @ strides)[cube, None] + corner_offsets[corners]) + axes
    names, triangles = np.unique(names, return_inverse=True)
    edges = np.column_stack([names // 3, names // 3 + strides[names % 3]])
    edges = np.where(inside.ravel()[edges[:, :1]], edges, edges[:, ::-1])
    return edges, triangles.reshape(-1, 3)


@cache
def _table() -> Ints:
    """For each set of inner corners, its triangles as three edges each, padded with −1."""
    table = np.full((256, MOST_TRIANGLES, 3, 2), -1, np.int8)
    for case in range(1, 255):
        triangles = [triangle for loop in _loops(case) for triangle in _triangulate(loop) or ()]
        table[case, : len(triangles)] = triangles
    return table


def _loops(case: int) -> list[list[Edge]]:
    """On each face the surface cuts off every run of inner corners, as it does next door."""
    following: dict[Edge, Edge] = {}
    for axis, side in np.ndindex(3, 2):
        u, v = 1 << (axis + 1) % 3, 1 << (axis + 2) % 3
        ring = [side << axis | corner for corner in (0, u, u | v, v)][:: 1 if side else -1]
        crossed = [
            ((min(a, b), (a ^ b).bit_length() - 1), case >> b & 1)
            for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
            if (case >> a ^ case >> b) & 1
        ]
        for (edge, enters), (after, _) in zip(crossed, crossed[1:] + crossed[:1], strict=True):
            if enters:
                following[edge] = after
    loops = []
    while following:
        loop = [next(iter(following))]
        while (after := following.pop(loop[-1])) != loop[0]:
            loop.append(after)
        loops.append(loop)
    return loops


def _triangulate(loop: list[Edge]) -> list[list[Edge]] | None:
    """Without a diagonal in a face of the cube, which the neighbour might draw too."""
    if len(loop) == 3:
        return [loop]
    for turn in range(len(loop)):
        tip, *rest = loop[turn:] + loop[:turn]
        if not _faces(rest[0]) & _faces(rest[-1]) and (others := _triangulate(rest)):
            return [[rest[-1], tip, rest[0]], *others]
    return None


def _faces(edge: Edge) -> set[tuple[int, int]]:
    corner, along = edge
    return {(axis, corner >> axis & 1) for axis in range(3) if axis != along}
