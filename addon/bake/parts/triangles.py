"""Smooth triangle meshes, and how to split their edges without tearing them."""

from dataclasses import dataclass

import numpy as np

from ...model.units import Bools, Floats, Ints

# By the set of split sides: corners are 0 to 2, and 3 + k lies on the side from k to k + 1.
PIECES = (
    [(0, 1, 2)],
    [(0, 3, 2), (3, 1, 2)],
    [(1, 4, 0), (4, 2, 0)],
    [(3, 1, 4), (0, 3, 4), (0, 4, 2)],
    [(2, 5, 1), (5, 0, 1)],
    [(5, 0, 3), (2, 5, 3), (2, 3, 1)],
    [(4, 2, 5), (1, 4, 5), (1, 5, 0)],
    [(0, 3, 5), (3, 1, 4), (4, 2, 5), (3, 4, 5)],
)


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats  # (n, 3)
    normals: Floats  # (n, 3), of unit length
    triangles: Ints  # (m, 3), anticlockwise from outside

    def sides(self) -> Ints:
        """(m, 3, 2): the ends of each triangle's sides."""
        return np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=-1)

    def edges(self, chosen: Bools) -> Ints:
        """The ends (k, 2) of the chosen sides (m, 3), each edge once, in the order of `split`."""
        return np.column_stack(np.divmod(np.unique(self._names()[chosen]), len(self.points)))

    def split(self, edges: Ints, points: Floats, normals: Floats) -> "Mesh":
        """With a new vertex on each of these edges."""
        if not len(edges):
            return self
        names, wanted = self._names(), edges @ np.array([len(self.points), 1], np.int64)
        places = np.searchsorted(wanted, names).clip(max=len(wanted) - 1)
        corners = np.column_stack([self.triangles, len(self.points) + places])
        cases = (wanted[places] == names) @ np.array([1, 2, 4])
        pieces = [
            corners[cases == case][:, each].reshape(-1, 3) for case, each in enumerate(PIECES)
        ]
        return Mesh(
            np.concatenate([self.points, points]),
            np.concatenate([self.normals, normals]),
            np.concatenate(pieces),
        )

    def only(self, kept: Bools) -> "Mesh":
        """These triangles, and the vertices that they use."""
        used, triangles = np.unique(self.triangles[kept], return_inverse=True)
        return Mesh(self.points[used], self.normals[used], triangles.reshape(-1, 3))

    def _names(self) -> Ints:
        return np.sort(self.sides(), axis=-1) @ np.array([len(self.points), 1], np.int64)


def sheet_triangles(rows: int, columns: int) -> Ints:
    """Over points that are numbered row by row; they face along (down the rows) × (along a row)."""
    first = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    return (first + np.array([0, columns, columns + 1, 0, columns + 1, 1])).reshape(-1, 3)
