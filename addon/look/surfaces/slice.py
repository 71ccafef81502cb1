"""A flat cut through a field, coloured by its values and ruled with contour lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ...checks import as_numbers, check_between, check_count
from ...fields.approximate.field import ApproximateDensity
from ...fields.base import Field
from ...fields.electrons.potential import PotentialField
from ...fields.grid import GridField
from ...model.grid import Grid, Lattice
from ...model.units import Floats
from ..clip import Plane, check_plane
from ..colors.color import ColorLike, as_color
from ..colors.color_scale import ColorScale, check_colors, fitting_scale, round_up, title_of
from ..layer import Layer, check_field
from ..survey import survey

MOST_CONTOURS = 64
LINE_WIDTH = 1.3 / 720  # of the picture's height
BAKED_WIDTH = 2.5 * LINE_WIDTH  # of the sheet; Cycles blends light, which thins dark lines
NEGATIVE_LINES = 0.5  # how strong the lines of negative values are
BESIDE_NODE = 0.6  # Å: where a π orbital is cut, since it vanishes in the molecule's plane
UNSIGNED_MAP = "YlGnBu"  # pale where there is nothing, so that lines and atoms show
MARGIN = 2.5  # Å around the nuclei
FINEST = 0.04  # Å between samples

_planes: WeakKeyDictionary[Field, Plane] = WeakKeyDictionary()


@dataclass(eq=False)
class Slice(Layer):
    field: Field
    plane: Plane | None = None  # None: the molecule's own plane, or one that shows more
    color_map: str | None = None
    color_range: tuple[float, float] | None = None
    logarithmic: bool | None = None  # None: for a density
    contours: int | Sequence[float] = 16  # the most lines at round values, or the values
    contour_color: ColorLike = (0.1, 0.1, 0.12)
    opacity: float = 1.0  # of the colours; at 0 only the lines are left

    def check(self) -> None:
        super().check()
        check_field("field", self.field)
        check_plane("plane", self.plane)
        check_colors(self.color_map, self.color_range)
        check_between("opacity", self.opacity, 0, 1)
        as_color(self.contour_color)
        count: Any = self.contours
        if np.ndim(count):
            count = len(as_numbers("contours", count, len(count)))
        check_count("The number of contours", count, 0, MOST_CONTOURS)

    def color_scale(self) -> ColorScale:
        field, found = self.field, survey(self.field)
        logarithmic = self.logarithmic
        if logarithmic is None:
            logarithmic = not field.signed and not isinstance(field, ApproximateDensity)
        low, high = found.range
        if isinstance(field, PotentialField) and found.values.min() < -0.01:
            high = -float(found.values.min())  # the nuclei would take the whole range
        name, limits = fitting_scale(field, -high * field.signed, high)
        name = name if field.signed else UNSIGNED_MAP
        if logarithmic and not field.signed:
            limits = 10 ** np.floor(np.log10(low)), round_up(high)
        first, last = limits if self.color_range is None else self.color_range
        return ColorScale(
            self.color_map or name, (float(first), float(last)), logarithmic, title_of(field)
        )

    def levels(self) -> Floats:
        """Of the contour lines. Zero is left out, since whole regions are as good as zero."""
        if not isinstance(self.contours, int | np.integer):
            return np.sort(np.ravel(self.contours).astype(float))
        levels = self.color_scale().round_values(self.contours + self.field.signed)
        return levels[levels != 0][: self.contours]

    def sheet(self) -> Lattice:
        """Its rectangle, as a lattice (2, 2, 1) whose third step is the unit normal."""
        plane = self.plane or _best_plane(self.field)
        normal, points = plane.equation()[:3], _extent(self.field)
        axes = _principal_axes(self.field)
        across = axes[np.argmax(np.abs(axes @ normal) < 0.8)]
        across = across - normal * (across @ normal)
        across /= np.linalg.norm(across)
        sides = np.array([across, np.cross(normal, across)])
        places = (points - plane.point) @ sides.T
        low, high = places.min(axis=0), places.max(axis=0)
        steps = np.vstack([sides * np.maximum(high - low, 1e-3)[:, None], normal])
        return Lattice(plane.point + low @ sides, steps, (2, 2, 1))

    def image(self, side: int = 1024) -> Floats:
        """sRGB and straight alpha (along the sheet's second step, along its first, 4)."""
        scale, sheet = self.color_scale(), self.sheet()
        lattice = subdivide(sheet, side, 0)
        coarse = sample_sheet(self.field, sheet, scale.knee).values
        # In the coarse lattice's own frame the two are aligned, which is far quicker.
        own = Lattice(np.zeros(3), np.eye(3), coarse.shape)
        axes = [np.linspace(0, m - 1, n) for m, n in zip(coarse.shape, lattice.shape, strict=True)]
        warped = GridField(Grid("sheet", own, coarse)).sample_axes(axes)[..., 0].T
        pixels = np.dstack(
            [scale.map_values(np.sinh(warped) * scale.knee), np.full(warped.shape, self.opacity)]
        )
        slopes, cover = np.hypot(*np.gradient(warped)) + 1e-30, np.zeros(warped.shape)
        for level in self.levels():
            bent = np.abs(warped - np.arcsinh(level / scale.knee))
            straight = np.abs(np.sinh(warped) - level / scale.knee) / np.cosh(warped)
            distances = np.maximum(bent, straight) / slopes
            line = np.clip(0.5 + 0.5 * max(BAKED_WIDTH * side, 1) - distances, 0, 1)
            cover = np.maximum(cover, line * (NEGATIVE_LINES if level < 0 else 1))
        pixels[..., :3] *= self.opacity
        pixels += cover[..., None] * ((*as_color(self.contour_color), 1) - pixels)
        pixels[..., :3] /= np.maximum(pixels[..., 3:], 1e-9)
        if isinstance(self.field, GridField):
            pixels[..., 3] *= self.field.holds(lattice.points())[..., 0].T
        return pixels

    def landmarks(self) -> Floats:
        return np.column_stack([self.sheet().points().reshape(4, 3), np.zeros(4)])


def subdivide(sheet: Lattice, most: int, finest: float) -> Lattice:
    """The same rectangle with up to `most` points a side, `finest` apart at least."""
    lengths = np.linalg.norm(sheet.steps[:2], axis=1)
    cells = np.maximum(np.ceil(lengths / max(float(lengths.max()) / (most - 1), finest) - 1e-9), 1)
    steps = sheet.steps / np.append(cells, 1)[:, None]
    return Lattice(sheet.origin, steps, (int(cells[0]) + 1, int(cells[1]) + 1, 1))


def sample_sheet(field: Field, sheet: Lattice, knee: float) -> Grid:
    """asinh(value / knee), which unlike the value can be interpolated across a nucleus."""
    size = np.linalg.norm(sheet.steps, axis=1).max()
    lattice = subdivide(sheet, int(np.clip(size / 0.25, 256, 2048)), FINEST)
    points = lattice.points()
    ways = np.abs(lattice.steps) > 1e-9 * np.linalg.norm(lattice.steps, axis=1)[:, None]
    if ways.sum() == 3:  # along the axes, in some order
        order = ways.argmax(axis=1)
        lines = points[:, 0, 0], points[0, :, 0], points[0, 0]
        axes = [lines[step][:, axis] for axis, step in enumerate(np.argsort(order))]
        values = field.sample_axes(axes).transpose(order)
    else:
        values = field(points)
    return Grid(field.name, lattice, np.arcsinh(values / knee))


def _extent(field: Field) -> Floats:
    """Points whose shadow on a plane the slice should cover."""
    corners = np.indices((2, 2, 2)).reshape(3, -1).T
    if isinstance(field, GridField):
        return field.grid.lattice.origin + (corners * field.cells) @ field.grid.lattice.steps
    if len(field.nuclei):
        margins = MARGIN * (2 * corners - 1) @ _principal_axes(field)
        return (field.nuclei[:, None] + margins).reshape(-1, 3)
    low, high = field.box(field.default_level / 10)
    return np.where(corners, high, low)


def _principal_axes(field: Field) -> Floats:
    """Rows from the longest to the shortest."""
    if len(field.nuclei):
        offsets = field.nuclei - field.nuclei.mean(axis=0)
        return np.linalg.eigh(offsets.T @ offsets + np.diag([3e-9, 2e-9, 1e-9]))[1].T[::-1]
    return np.eye(3)[np.argsort(-np.ptp(_extent(field), axis=0), kind="stable")]


def _best_plane(field: Field) -> Plane:
    if field not in _planes:
        points, axes = _extent(field), _principal_axes(field)
        middle = (field.nuclei if len(field.nuclei) else points).mean(axis=0)
        choices = [(middle, axes[2]), (middle + BESIDE_NODE * axes[2], axes[2]), (middle, axes[1])]
        if field.signed:
            blends = np.random.default_rng(0).dirichlet([2 / len(points)] * len(points), 400)
            probes = blends @ points
            sizes = [
                np.abs(field(probes - np.outer((probes - p) @ n, n))).mean() for p, n in choices
            ]
            choices = [
                c for c, size in zip(choices, sizes, strict=True) if size >= 0.3 * max(sizes)
            ]
        point, normal = choices[0]
        _planes[field] = Plane(tuple(point.tolist()), tuple(normal.tolist()))
    return _planes[field]
