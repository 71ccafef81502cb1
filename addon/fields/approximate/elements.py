"""Widths and weights by element: read from text, or fitted to a computed density."""

import re

import numpy as np

from ...errors import UsageError
from ...model.elements import number_of
from ..base import Field
from ..grid import GridField
from .field import ApproximateDensity, Elements

WIDTHS = (0.1, 10.0)  # Å
FIT_POINTS = 20_000
FIT_SPREAD = 2.5  # Å around the atoms, within which the two densities are compared
FIT_REACH = 5.0  # Å, beyond which an atom does not count during the fit


def parse_elements(text: str) -> Elements:
    """From "C=0.8, O=0.7/1.2": a width in Å, or a width and a weight."""
    elements = {}
    for item in re.split(r"[,;]", text) if text.strip() else []:
        symbol, _, setting = item.partition("=")
        number = number_of(symbol)
        try:
            width, *weights = map(float, setting.split("/", 1))
        except ValueError:
            number = None
        if number is None:
            raise UsageError(f"{item.strip()!r} sets no element. Write as in 'C=0.8, O=0.7/1.2'.")
        if not WIDTHS[0] <= width <= WIDTHS[1] or not all(0 <= w < 1e6 for w in weights):
            raise UsageError(
                f"In {item.strip()!r}, the width must lie between {WIDTHS[0]:g} and "
                f"{WIDTHS[1]:g} Å, and the weight cannot be negative."
            )
        elements[number] = width, weights[0] if weights else width**0.5
    return elements


def fit_elements(model: ApproximateDensity, density: Field) -> Elements:
    """The widths and weights with which `model`'s atoms come closest to a density.

    The roots of the two are compared, or the cores, which no one Gaussian can follow, would
    outweigh the valence shell that pictures show.
    """
    from scipy.optimize import least_squares

    centers, widths, weights, numbers = model.sources
    if density.signed or not len(centers):
        raise UsageError(f"{density.name!r} is no density of these atoms, so it cannot be fitted.")
    random = np.random.default_rng(0)
    directions = random.normal(size=(FIT_POINTS, 3))
    radii = FIT_SPREAD * np.cbrt(random.random(FIT_POINTS)) / np.linalg.norm(directions, axis=1)
    points = random.choice(centers, FIT_POINTS) + directions * radii[:, None]
    wanted = np.sqrt(np.maximum(density(points), 0))
    if isinstance(density, GridField):  # outside, it is unknown rather than zero
        points, wanted = points[wanted > 0], wanted[wanted > 0]
    if not wanted.any():
        raise UsageError(f"{density.name!r} is zero around these atoms, so it cannot be fitted.")

    batches = [
        (block[rows], atoms, np.einsum("pk,pk->p", offsets, offsets))
        for block, rows, atoms, offsets in model.neighbors(points, FIT_REACH)
    ]
    rows, atoms, squares = map(np.concatenate, zip(*batches, strict=True))
    present, firsts, kinds = np.unique(numbers, return_index=True, return_inverse=True)
    kinds = kinds[atoms]
    # Where the atoms' balls overlap, points are drawn more often.
    importance = np.bincount(rows, squares <= FIT_SPREAD**2, len(points)).clip(1) ** -0.5

    def misfit(logarithms: np.ndarray) -> np.ndarray:
        width, weight = np.exp(logarithms).reshape(2, -1)
        terms = weight[kinds] * np.exp(-np.minimum(squares / width[kinds] ** 2, 60))
        return importance * (np.sqrt(np.bincount(rows, terms, len(points))) - wanted)

    start = np.log([*np.clip(widths[firsts], 0.6, 2), *weights[firsts]])
    bounds = np.log(np.repeat([[0.2, 1e-6], [FIT_REACH / 2.4, 1e5]], len(present), axis=1))
    fitted = np.exp(least_squares(misfit, start, bounds=bounds, ftol=1e-5).x).reshape(2, -1)
    return {int(z): (float(w), float(h)) for z, w, h in zip(present, *fitted, strict=True)}
