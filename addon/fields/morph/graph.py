"""The bonds of a molecule as a graph."""

from typing import TYPE_CHECKING

import numpy as np

from ...model.units import Bools, Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def adjacency(bonds: Ints, count: int) -> "csr_array":
    from scipy.sparse import csr_array

    first, second = np.concatenate([bonds, bonds[:, ::-1]]).astype(np.int32).T
    return csr_array((np.ones(len(first)), (first, second)), shape=(count, count))


def fragments(bonds: Ints, count: int) -> Ints:
    """For each atom, the number of the molecule that it belongs to."""
    from scipy.sparse.csgraph import connected_components

    return connected_components(adjacency(bonds, count), directed=False)[1]


def chains(bonds: Ints, count: int, length: int) -> Ints:
    """Every run of `length` bonded atoms, once: 2 gives bonds, 3 angles and 4 dihedrals."""
    graph, runs = adjacency(bonds, count), np.arange(count)[:, None]
    for _ in range(length - 1):
        rows, following = graph[runs[:, -1]].nonzero()
        fresh = (runs[rows] != following[:, None]).all(axis=1)
        runs = np.column_stack([runs[rows], following])[fresh]
    middle = (length - 2) // 2
    return runs[runs[:, middle] < runs[:, -1 - middle]]


def sides(bonds: Ints, count: int, first: int, second: int) -> tuple[Bools, Bools] | None:
    """The atoms on each side of a bond, or None if it is part of a ring."""
    others = bonds[~np.isin(bonds, (first, second)).all(axis=1)]
    parts = fragments(others, count)
    if parts[first] == parts[second]:
        return None
    return parts == parts[first], parts == parts[second]
