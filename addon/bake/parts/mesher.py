"""The mesh of a field's level: a lattice finds the surface, and the field itself places it."""

from dataclasses import dataclass

import numpy as np

from ... import progress
from ...fields.base import Field
from ...fields.grid import GridField
from ...look.clip import Plane
from ...model.grid import Lattice
from ...model.rotations import normalized
from ...model.units import Bools, Floats, Ints
from .cubes import crossings
from .triangles import Mesh

SPACING = 0.1  # Å
POINTS = 100_000, 16_000_000  # the fewest and the most in a lattice
LENS_CELLS = 6  # the radius within which the lattice is drawn in towards a nucleus
LENS_POWER = 7  # how much finer it is at the nucleus
SETTLED = 2e-4  # Å: after a Newton step this short, the error is about its square
FLAT = np.cos(np.radians(16))  # an edge whose ends' normals differ by more is split
SPLITS = 3
MOST_TO_SPLIT = 1_000_000  # triangles: a larger surface is seen from too far for it to show
BLOCK = 1 << 15  # vertices between two reports of progress


def lattice_in(
    field: Field, level: float, spacing: float = SPACING, points: tuple[int, int] = POINTS
) -> Lattice:
    """Over the room where |field| reaches the level. A grid keeps its own axes and borders."""
    if isinstance(field, GridField):
        own, cells = field.grid.lattice, np.maximum(field.cells, 1)
        origin, spans = own.origin, own.steps * cells[:, None]
        spacing = min(spacing, float(np.linalg.norm(own.steps, axis=1).min()))
    else:
        low, high = field.box(level)
        origin, spans = low - 1e-3, np.diag(high - low + 2e-3)
    coarsest, finest = (abs(np.linalg.det(spans)) / np.array(points)) ** (1 / 3)
    lengths = np.linalg.norm(spans, axis=1)
    cells = np.ceil(lengths / np.clip(spacing, finest, coarsest) - 1e-6).clip(2).astype(int)
    nx, ny, nz = (cells + 1).tolist()
    return Lattice(origin, spans / cells[:, None], (nx, ny, nz))


class Mesher:
    """Meshes a field at ±level."""

    def __init__(self, field: Field, level: float) -> None:
        self._field, self._lattice = field, lattice_in(field, abs(level))
        self._values = np.array(field.sample(self._lattice), order="C")
        self._moved, self._places = self._focus_on_nuclei(abs(level))
        np.put(self._values, self._moved, field.values(self._places))

    def mesh(self, value: float, clip: Plane | None = None) -> Mesh:
        """Its normals point towards smaller magnitudes. Only `clip` or a grid's border opens it."""
        level = Level(self._field, value)
        edges, triangles = crossings(self._values > value if value >= 0 else self._values < value)
        if np.linalg.det(self._lattice.steps) < 0:
            triangles = triangles[:, ::-1]
        inner, outer = self._values.ravel()[edges].T.astype(float)
        guesses = np.nan_to_num((inner - value) / (inner - outer), nan=0.5)
        starts, ends = map(self._position, edges.T)
        mesh = Mesh(*level.find(starts, ends - starts, guesses)[:2], triangles)
        for _ in range(SPLITS):
            if len(mesh.triangles) <= MOST_TO_SPLIT:
                mesh = _smoother(mesh, level)
        return _clipped(mesh, level, clip) if clip else mesh

    def _position(self, nodes: Ints) -> Floats:
        indices = np.column_stack(np.unravel_index(nodes, self._lattice.shape))
        points = self._lattice.origin + indices @ self._lattice.steps
        moved = np.isin(nodes, self._moved)
        points[moved] = self._places[np.searchsorted(self._moved, nodes[moved])]
        return points

    def _focus_on_nuclei(self, level: float) -> tuple[Ints, Floats]:
        """Lobes shrink towards a nucleus, so the lattice does too, and one point lands on it.

        Returns the points that move, in rising order, and their places.
        """
        from scipy.spatial import KDTree

        lattice, nuclei = self._lattice, self._field.nuclei
        exact = (nuclei - lattice.origin) @ np.linalg.inv(lattice.steps)
        centers = np.rint(exact).astype(int)
        room = np.minimum(centers, np.subtract(lattice.shape, 1) - centers).min(axis=1)
        apart = KDTree(centers).query(centers, k=2)[0][:, 1]
        radii = np.minimum(np.minimum(room, apart / 2), LENS_CELLS)
        exact, centers, radii = (array[radii >= 2] for array in (exact, centers, radii))

        stencil = np.indices((2 * LENS_CELLS + 1,) * 3).reshape(3, -1).T - LENS_CELLS
        lengths = np.linalg.norm(stencil, axis=1)
        lens, spot = np.nonzero(lengths < radii[:, None])
        nodes = np.ravel_multi_index(tuple((centers[lens] + stencil[spot]).T), lattice.shape)
        # A lens is wasted where the field is faint all over, or deep inside an unsigned one.
        sizes = np.abs(self._values.ravel()[nodes])
        wanted = np.bincount(lens, sizes > level / 30, len(radii)) > 0
        if not self._field.signed:
            wanted &= np.bincount(lens, sizes < 2 * level, len(radii)) > 0
        order = np.argsort(nodes)
        lens, spot, nodes = (array[order[wanted[lens[order]]]] for array in (lens, spot, nodes))

        share = (lengths[spot] / radii[lens])[:, None]
        shrink = 1 - (1 - 1 / LENS_POWER) * (1 - share) ** 2
        pull = (exact - centers)[lens] * (1 - share**2 * (3 - 2 * share))
        places = centers[lens] + shrink * stencil[spot] + pull
        return nodes, lattice.origin + places @ lattice.steps


@dataclass(frozen=True)
class Level:
    field: Field
    value: float

    def find(self, starts: Floats, spans: Floats, guesses: Floats) -> tuple[Floats, Floats, Bools]:
        """Where segments that lead out of the surface cross it: points, normals, and if they do."""
        points, normals = np.empty((2, len(starts), 3))
        found = np.empty(len(starts), bool)
        for first in progress.track(range(0, len(starts), BLOCK), "Meshing"):
            part = slice(first, first + BLOCK)
            points[part], normals[part], found[part] = self._solve(
                starts[part], spans[part], guesses[part].copy()
            )
        return points, normals, found

    def _solve(self, starts: Floats, spans: Floats, shares: Floats) -> tuple[Floats, Floats, Bools]:
        """Newton's method, which bisects whenever a step would leave the bracket."""
        sign = 1 if self.value >= 0 else -1
        # A little past the ends, since the lattice's values are only float32.
        low, high = np.full(len(starts), -0.01), np.full(len(starts), 1.01)
        misses = np.empty(len(starts))
        lengths, left = np.linalg.norm(spans, axis=1), np.arange(len(starts))
        for _ in range(24):
            here = shares[left]
            values, slopes = self.field.values_and_gradients(
                starts[left] + here[:, None] * spans[left]
            )
            excess = sign * (values - self.value)
            low[left], high[left] = np.where(excess > 0, [here, high[left]], [low[left], here])
            with np.errstate(divide="ignore", invalid="ignore"):
                steps = (self.value - values) / np.einsum("pk,pk->p", slopes, spans[left])
            misses[left] = np.abs(steps) * lengths[left]
            settled = misses[left] < SETTLED
            within = (low[left] <= here + steps) & (here + steps <= high[left])
            shares[left] = np.where(within | settled, here + steps, (low + high)[left] / 2)
            if not len(left := left[~settled]):
                break
        points = starts + shares[:, None] * spans
        slopes = -sign * self.field.values_and_gradients(points)[1]
        return (
            points,
            normalized(np.where(slopes.any(axis=1)[:, None], slopes, spans)),
            misses < SETTLED,
        )


def _smoother(mesh: Mesh, level: Level) -> Mesh:
    first, second = (mesh.normals[ends] for ends in np.moveaxis(mesh.sides(), -1, 0))
    edges = mesh.edges(np.einsum("tsk,tsk->ts", first, second) < FLAT)
    return _split(mesh, level, edges, np.full(len(edges), 0.5), np.zeros(3), only_found=True)


def _clipped(mesh: Mesh, level: Level, clip: Plane) -> Mesh:
    normal, offset = clip.equation()[:3], clip.equation()[3]
    heights = mesh.points @ normal + offset
    edges = mesh.edges(heights[mesh.sides()].prod(axis=-1) < 0)
    first, second = heights[edges].T
    mesh = _split(mesh, level, edges, first / (first - second), normal, only_found=False)
    return mesh.only(mesh.points[mesh.triangles].mean(axis=1) @ normal + offset < 0)


def _split(
    mesh: Mesh, level: Level, edges: Ints, shares: Floats, barred: Floats, only_found: bool
) -> Mesh:
    """Split edges at these shares, and move the new vertices to the surface, not along `barred`."""
    weights = np.column_stack([1 - shares, shares])[..., None]
    ends = mesh.points[edges]
    middles = (ends * weights).sum(axis=1)
    between = normalized((mesh.normals[edges] * weights).sum(axis=1))
    spans = normalized(between - np.outer(between @ barred, barred))
    spans *= np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1, keepdims=True)
    points, normals, found = level.find(middles - spans / 2, spans, np.full(len(edges), 0.5))
    if only_found:
        return mesh.split(edges[found], points[found], normals[found])
    found = found[:, None]
    return mesh.split(edges, np.where(found, points, middles), np.where(found, normals, between))
