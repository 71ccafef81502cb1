"""Gaussian terms on the GPU, listed cell by cell so that a point meets only those that reach it."""

from typing import Any

import numpy as np

from ...fields.gaussian import term_reach
from ...model.polynomials import count_up_to, monomials_up_to
from ...model.terms import Terms
from ...model.units import Bools, Floats, Ints
from ..device.buffers import table, texture, uneven, uniforms
from .blocks import in_blocks

MOST_ENTRIES = 1 << 22  # of 32 bytes; a texel's index must also stay exact in float32
MOST_CELLS = 6000


class TermTable:
    """The inputs of terms.glsl, for a shader whose frame has its origin at `origin`.

    A term is left out of a cell where it stays under `floor`. Cells are cubes of side `cell` that
    start at `corner`. Those that are not `wanted`, and all points outside, get every term.
    """

    def __init__(
        self, terms: Terms, floor: float, origin: Floats, corner: Floats, cell: float, wanted: Bools
    ) -> None:
        reach = term_reach(terms, floor)
        terms, reach = terms.select(reach > 0), reach[reach > 0]
        entries, term_of, kind_of = _entries(terms, origin)
        while True:
            if wanted.sum() <= MOST_CELLS:
                centers = corner + (np.argwhere(wanted) + 0.5) * cell
                listed = (_gaps(centers, cell, terms.centers)[:, terms.owners] < reach)[:, term_of]
                if np.count_nonzero(listed) <= MOST_ENTRIES or wanted.size == 1:
                    break
            wanted, cell = in_blocks(np.logical_or, wanted, 2), 2 * cell
        listed = np.vstack([np.ones(len(entries), bool), listed])
        counts = np.column_stack(
            [np.count_nonzero(listed[:, kind_of == kind], axis=1) for kind in range(3)]
        )
        bounds = np.cumsum(np.column_stack([np.zeros(len(counts)), counts]).ravel()).reshape(-1, 4)
        # A border of cells with every term serves all that lies outside.
        cells = np.pad(np.cumsum(wanted).reshape(wanted.shape) * wanted, 1)
        self.longest = int(counts[1:].sum(axis=1).max(initial=0))  # loop steps in a wanted cell
        self.defines = {"HIGHER": 2 in kind_of}
        self.inputs: dict[str, Any] = {
            "term_cells": texture(uneven(2 * bounds[cells.T])),
            "term_rows": table(entries[np.nonzero(listed)[1]].reshape(-1, 4)),
            "term_layout": uniforms(
                (*(corner - cell - origin), 1 / cell), np.subtract(cells.shape, 1)
            ),
        }

    @classmethod
    def over_box(cls, terms: Terms, floor: float, origin: Floats, box: Floats) -> "TermTable":
        cell = max(0.7, (np.prod(box[1] - box[0]) / (0.7 * MOST_CELLS)) ** (1 / 3))
        shape = np.maximum(np.ceil((box[1] - box[0]) / cell), 1).astype(int)
        return cls(terms, floor, origin, box[0], cell, np.ones(shape, bool))


def _gaps(cells: Floats, side: float, points: Floats) -> Floats:
    """Distances (cells, points) from cubes around `cells`."""
    squares = np.zeros((len(cells), len(points)), np.float32)
    for axis in range(3):
        offsets = np.subtract.outer(cells[:, axis], points[:, axis]).astype(np.float32)
        squares += np.maximum(np.abs(offsets) - np.float32(side / 2), 0) ** 2
    return np.sqrt(squares)


def linear_entries(centers: Floats, exponents: Floats, polynomials: Floats) -> Floats:
    """Pairs of texels (t, 8) as term.glsl reads them."""
    return np.column_stack([centers, -exponents / np.log(2), polynomials[:, :4]]).astype(np.float32)


def _entries(terms: Terms, origin: Floats) -> tuple[Floats, Ints, Ints]:
    """Pairs of texels (e, 8) as terms.glsl reads them, and the term and kind of each."""
    polynomials = np.zeros((len(terms), max(12, count_up_to(terms.degree))))
    polynomials[:, : terms.polynomials.shape[1]] = terms.polynomials
    starts = linear_entries(terms.centers[terms.owners] - origin, terms.exponents, polynomials)
    linear = np.flatnonzero(terms.degrees < 2)
    quadratic = np.flatnonzero((terms.degrees >= 2) & polynomials[:, :10].any(axis=1))
    higher, monomial = np.nonzero(polynomials[:, 10:])
    powers = monomials_up_to(max(terms.degree, 3))[10 + monomial]
    entries = [
        starts[linear],
        np.hstack([starts[quadratic], polynomials[quadratic, 4:12]]).reshape(-1, 8),
        np.column_stack([starts[higher, :4], powers, polynomials[higher, 10 + monomial]]),
    ]
    return (
        np.concatenate(entries).astype(np.float32),
        np.concatenate([linear, np.repeat(quadratic, 2), higher]),
        np.repeat(np.arange(3), [len(part) for part in entries]),
    )
