"""The grid that leads rays to an isosurface, and that knows where it cannot be trusted.

It never decides where the surface is: it says how far a ray may go before the field itself must be
asked. Its values are within a known `doubt` of the field's, so it cannot lead past a thin lobe.
"""

from dataclasses import dataclass

import numpy as np

from ...fields.gaussian import GaussianField, term_peaks
from ...fields.grid import GridField
from ...fields.separable import sample_terms
from ...model.grid import Lattice
from ...model.terms import Terms
from ...model.units import Bools, Floats
from ..fields.blocks import in_blocks
from .cores import Cores, list_cores

SPACING = 0.19  # Å: finer costs time when the orbital changes, coarser at every frame
MOST_POINTS = 2_500_000
FEWEST_POINTS = 30_000
SHARP = 0.12  # α · spacing², above which a term is a core and stays out of the grid
FAINT = 0.003  # of the level: what the guide may leave out
NEGLIGIBLE = 8e-4  # of the level: a term that small moves neither surface nor normal visibly
LONGEST_SKIP = 6  # blocks of two cells
INNER = (slice(1, -1),) * 3


@dataclass(frozen=True, eq=False)
class Guide:
    lattice: Lattice
    samples: Floats  # (*shape, 4): the gradient per step, and value − ½ gradient · index
    cores: Cores  # what the samples leave out
    doubt: Floats  # for each block of 2³ cells: how far the two together may be off
    near: Bools  # for each block: whether the surface may pass through it


def guide_for(field: GaussianField, level: float) -> Guide | None:
    """None where the field nowhere reaches the level."""
    terms = field.terms.select(term_peaks(field.terms) > NEGLIGIBLE * level)
    box = _tight_box(terms, field.box(level), level) if len(terms) else None
    if box is None:
        return None
    volume = np.prod(box[1] - box[0])
    spacing = np.clip(SPACING, *(volume / np.array([MOST_POINTS, FEWEST_POINTS])) ** (1 / 3))
    lattice = Lattice.covering(box, float(spacing))
    errors = error_bound(terms, spacing)
    is_core = (terms.degrees < 2) & (terms.exponents * spacing**2 > SHARP)
    is_core &= errors.polynomials[:, 0] > FAINT * level
    cores = list_cores(terms.select(is_core), lattice, FAINT * level)

    padded = [np.r_[axis[0] - spacing, axis, axis[-1] + spacing] for axis in lattice.axes()]
    floor = NEGLIGIBLE * level
    samples, values = _with_gradients(sample_terms(terms.select(~is_core), padded, floor / 10))
    doubt = _extremes(np.maximum, sample_terms(errors.select(~is_core), lattice.axes(), floor))
    # The quadratic interpolant can bulge a little past the values at a cell's corners.
    margin = doubt + cores.bound + 0.03 * level
    low, high = _extremes(np.minimum, values) - margin, _extremes(np.maximum, values) + margin
    return Guide(lattice, samples, cores, doubt, _crossed(low, high, level))


def error_bound(terms: Terms, spacing: float) -> Terms:
    """Plain Gaussians whose sum exceeds the interpolation's error on a grid of this spacing."""
    degrees = terms.degrees
    sharpness = terms.exponents * spacing**2 * (1 + degrees / 2)
    heights = term_peaks(terms) * np.minimum(0.15 * sharpness**1.5 + 0.3 * sharpness**2, 2.5)
    exponents = 1 / ((1.6 + degrees * 0.7) / terms.exponents + 1.5 * spacing**2)
    return Terms(terms.centers, terms.owners, exponents, heights[:, None])


def _crossed(low: Floats, high: Floats, level: float) -> Bools:
    return ((low <= level) & (high >= level)) | ((low <= -level) & (high >= -level))


def _extremes(extreme: np.ufunc, values: Floats) -> Floats:
    """The least or the greatest of the values at the 3³ points of each block of 2³ cells."""
    return in_blocks(extreme, values, side=2, overlap=1)


def grid_blocks(field: GridField, level: float) -> Bools:
    """As `Guide.near`, for a field that is a grid already."""
    padded = field.padded[tuple(slice(cells + 3) for cells in field.cells)]
    values = padded[INNER]
    # No filter strays from a cell's corners by more than a quarter of the second differences.
    margin = np.zeros_like(values)
    for ahead, behind in _neighbors(padded):
        margin += np.abs(ahead + behind - 2 * values)
    margin /= 4
    low, high = _extremes(np.minimum, values - margin), _extremes(np.maximum, values + margin)
    return _crossed(low, high, level)


def skips(near: Bools) -> Floats:
    """For each block, how many blocks away the nearest marked one is, along the farthest axis."""
    reached, distances = near.copy(), np.zeros(near.shape, np.uint8)
    for _ in range(LONGEST_SKIP):
        distances += ~reached
        for axis in range(3):
            rows = np.moveaxis(reached, axis, 0)
            pairs = rows[1:] | rows[:-1]
            rows[1:] |= pairs
            rows[:-1] |= pairs
    return distances.astype(np.float32)


def _tight_box(terms: Terms, box: Floats, level: float) -> Floats | None:
    """Shrink a box that is sure to hold the surface, by a look at a coarse grid."""
    spacing = max(2.5 * SPACING, 2.5 * (np.prod(box[1] - box[0]) / MOST_POINTS) ** (1 / 3))
    axes = Lattice.covering(box, spacing).axes()
    floor = NEGLIGIBLE * level
    reached = np.abs(sample_terms(terms, axes, floor))
    reached += sample_terms(error_bound(terms, spacing), axes, floor)
    marks = reached >= 0.9 * level
    if not marks.any():
        return None
    hit = [axes[k][marks.any(axis=((k + 1) % 3, (k + 2) % 3))] for k in range(3)]
    tight = np.array([[h[0] - spacing for h in hit], [h[-1] + spacing for h in hit]])
    tight = np.clip(tight, box[0], box[1])
    return tight + np.array([[-1e-3], [1e-3]])


def _with_gradients(padded: Floats) -> tuple[Floats, Floats]:
    """Samples and values, for all but the outermost points.

    Interpolating value + ½ gradient · (x − corner) is exact for quadratics, and with the corner's
    part stored it takes one fetch (James, "Phong Deformation").
    """
    values = np.ascontiguousarray(padded[INNER])
    samples = np.empty((*values.shape, 4), np.float32)
    offset = values.copy()
    for axis, (ahead, behind) in enumerate(_neighbors(padded)):
        slope = ahead - behind
        slope *= 0.5
        samples[..., axis] = slope
        slope *= np.arange(0, values.shape[axis] / 2, 0.5, dtype=np.float32)[
            :, *(None,) * (2 - axis)
        ]
        offset -= slope
    samples[..., 3] = offset
    return samples, values


def _neighbors(padded: Floats) -> list[list[Floats]]:
    """For each axis, the values one step ahead of the inner points and one step behind."""
    return [
        [padded[*INNER[:axis], part, *INNER[axis + 1 :]] for part in np.s_[2:, :-2]]
        for axis in range(3)
    ]
