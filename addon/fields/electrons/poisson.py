"""Poisson's equation in open space, for a smooth charge on a lattice.

1/r is a sum of Gaussians, and blurring by a Gaussian is one small matrix along each axis.
"""

from math import comb

import numpy as np

from ... import progress
from ...model.grid import Grid, Lattice
from ...model.units import BOHR, Floats
from ..grid import GridField, transform_axes

STEP = 0.75  # between the Gaussians' ln(width²); the sum is then right to a few parts in 10⁶
NARROWEST = 4e-3  # Å²; all narrower Gaussians act as one
SETTLING = 14  # points within which a spline's coefficients forget the lattice's end


def _quintic(power: int, point: int) -> float:
    terms = ((-1) ** j * comb(6, j) * (5 - point - j) ** (5 - power) for j in range(6 - point))
    return comb(5, power) * sum(terms) / 120


# The quintic B-spline: rows for 1, t, … t⁵, columns for the points at −2 to 3.
QUINTIC = np.array([[_quintic(power, point) for point in range(6)] for power in range(6)])


class Spline(GridField):
    """A quintic spline, given its coefficients at two more points before and three after."""

    def __init__(self, lattice: Lattice, coefficients: Floats) -> None:
        super().__init__(Grid("spline", lattice, coefficients[2:-3, 2:-3, 2:-3]), "b-spline")
        self.kernel, self.padded = QUINTIC, coefficients


def solve(lattice: Lattice, charge: Floats, target: Lattice, clearance: float, task: str) -> Spline:
    """The potential on `target` of a charge per bohr³, wherever that is `clearance` Å away or more.

    With no clearance, `target` must be the charge's own lattice.
    """
    reach = float(np.linalg.norm(np.ptp(target.box(), axis=0)))
    times, weights = _heat_times(max((clearance / 6) ** 2, NARROWEST), reach**2, not clearance)
    spacing = lattice.steps[0, 0]
    margins = (SETTLING + 2, SETTLING + 3)
    places = [
        target.origin[k] + target.steps[k, k] * np.arange(-margins[0], size + margins[1])
        for k, size in enumerate(target.shape)
    ]
    offsets = [
        wanted[:, None] - given for wanted, given in zip(places, lattice.axes(), strict=True)
    ]
    to_spline = [_spline_filter(len(wanted))[SETTLING:-SETTLING] for wanted in places]
    coefficients = np.zeros(np.add(target.shape, 5), np.float32)
    for index in progress.track(range(len(times)), task):
        matrices = [
            prefilter @ _blur(offset, spacing, times[index])
            for prefilter, offset in zip(to_spline, offsets, strict=True)
        ]
        scale = np.cbrt(4 * np.pi / BOHR**2 * weights[index])
        # Tiny entries would make denormal numbers, which are slow.
        flushed = [(m * scale * (np.abs(m) > 1e-8 * m.max())).astype(np.float32) for m in matrices]
        coefficients += transform_axes(charge, flushed)
    return Spline(target, coefficients)


def _heat_times(first: float, last: float, from_zero: bool) -> tuple[Floats, Floats]:
    """Nodes and weights for 1/4πr = ∫ (4πs)^(−3/2) exp(−r²/4s) ds, by trapezoids in ln s."""
    times = first * np.exp(np.arange(0, np.log(last / first) + STEP, STEP))
    weights = STEP * times
    # Each endless tail of the sum is one Gaussian that shares its first two moments.
    tails = np.exp(STEP * np.arange(1, 60))
    wide = times[-1] * tails
    wide_time = (wide**-0.5).sum() / (wide**-1.5).sum()
    times = np.append(times, wide_time)
    weights = np.append(weights, STEP * (wide**-0.5).sum() * wide_time**1.5)
    if from_zero:
        narrow = first / tails
        times = np.append(times, (narrow**2).sum() / narrow.sum())
        weights = np.append(weights, STEP * narrow.sum())
    return times, weights


def _blur(offsets: Floats, spacing: float, time: float) -> Floats:
    """The heat kernel's matrix. One too narrow for the lattice is applied to its waves instead."""
    if time * (np.pi / spacing) ** 2 > 16:
        return (
            spacing * np.exp(-np.minimum(offsets**2 / (4 * time), 60)) / np.sqrt(4 * np.pi * time)
        )
    steps = np.abs(np.rint(offsets / spacing)).astype(int)
    waves = 2 * np.pi * np.fft.rfftfreq(4 * (steps.max() + 1), spacing)
    return np.fft.irfft(np.exp(-time * waves**2))[steps]


def _spline_filter(size: int) -> Floats:
    """The matrix that takes values to the coefficients of the spline through them."""
    return np.linalg.inv(sum(QUINTIC[0, 2 + k] * np.eye(size, k=k) for k in range(-2, 3)))
