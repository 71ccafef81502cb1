"""Between a level and the share of probability that its surface encloses."""

from weakref import WeakKeyDictionary

import numpy as np

from ..checks import check_between, check_kind
from ..errors import UsageError
from ..model.grid import Lattice
from ..model.terms import Terms
from ..model.units import Floats
from .base import Field
from .separable import sample_terms

POINTS = 600_000
BINS = 4096
WINDOW = 0.4  # Å
GOLDEN = (1 + 5**0.5) / 2
ICOSAHEDRON = np.array(
    [np.roll((0, a, b * GOLDEN), k) for a in (-1, 1) for b in (-1, 1) for k in range(3)]
) / np.hypot(1, GOLDEN)

_curves: WeakKeyDictionary[Field, tuple[Floats, Floats]] = WeakKeyDictionary()


def level_enclosing(field: Field, share: float) -> float:
    """The level whose surface holds `share` of ∫ψ², or of ∫ρ for a field that is never negative."""
    check_kind("field", field, Field, 'a field, such as data.field("HOMO")')
    check_between("share", share, 1e-6, 1 - 1e-6)
    logs, shares = _curve(field)
    return float(np.exp(np.interp(share, shares[::-1], logs[::-1])))


def share_enclosed(field: Field, level: float) -> float:
    """The inverse of `level_enclosing`."""
    return float(np.interp(np.log(abs(level)), *_curve(field)))


def _curve(field: Field) -> tuple[Floats, Floats]:
    """Logarithms of rising levels, and the share inside each."""
    if field not in _curves:
        magnitudes, volumes = _integration_samples(field)
        weights = volumes * (magnitudes**2 if field.signed else magnitudes)
        if not weights.any():
            raise UsageError(f"{field.name} is zero everywhere, so no level encloses any of it.")
        top = np.log(magnitudes.max())
        logs = np.log(np.maximum(magnitudes, 1e-30))
        totals, edges = np.histogram(logs, BINS, (top - 20, top + 0.01), weights=weights)
        _curves[field] = edges, np.append(np.cumsum(totals[::-1])[::-1], 0) / weights.sum()
    return _curves[field]


def _integration_samples(field: Field) -> tuple[Floats, Floats]:
    """|values| at points all over the field, and the volume that each point stands for.

    No grid resolves the peaks at nuclei, so a window around each hands them to a radial rule.
    """
    box = field.box(field.default_level / 100)
    spacing = max(np.prod(box[1] - box[0]) / POINTS, 1e-12) ** (1 / 3)
    lattice = Lattice.covering(box, spacing)
    count = len(field.nuclei)
    # 1 − window grows as r⁴, which hides the peak from the grid.
    exponents, heights = np.array([1, 2]) / WINDOW**2, np.array([2.0, -1.0])
    windows = Terms(
        field.nuclei,
        np.repeat(np.arange(count), 2),
        np.tile(exponents, count),
        np.tile(heights, count)[:, None],
    )
    grid_volumes = spacing**3 * (1 - sample_terms(windows, lattice.axes()).astype(float))

    logs, step = np.linspace(np.log(1e-3), np.log(3.5 * WINDOW), 32, retstep=True)
    # Each direction has radii of its own, so that the share rises in small steps.
    radii = np.exp(logs[:, None] + step * np.arange(len(ICOSAHEDRON)) / len(ICOSAHEDRON))
    shells = 4 * np.pi * radii**3 * step * (np.exp(-(radii[..., None] ** 2) * exponents) @ heights)
    points = field.nuclei[:, None, None] + radii[..., None] * ICOSAHEDRON
    shell_volumes = np.broadcast_to(shells / len(ICOSAHEDRON), points.shape[:-1])
    values = np.append(field.sample(lattice), field(points))
    return np.abs(values), np.append(grid_volumes, shell_volumes)
