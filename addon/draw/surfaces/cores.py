"""The terms that are too sharp for the guide's grid, listed block by block to be added to it."""

from dataclasses import dataclass

import numpy as np

from ...model.grid import Lattice
from ...model.terms import Terms
from ...model.units import Floats, Ints
from ..fields.terms import linear_entries

LONGEST_REACH = 4  # blocks; a core is no wider than a few cells
WARNING = 2.5  # cells: more than a ray's longest step, so that it knows of a core before passing it


@dataclass(frozen=True, eq=False)
class Cores:
    entries: Floats  # (e, 8) as guide.glsl reads them, in steps of the grid
    ranges: Ints  # (*blocks, 2): where the entries of each block of 2³ cells start and end
    bound: Floats  # for each block, the most that they add up to


def list_cores(terms: Terms, lattice: Lattice, floor: float) -> Cores:
    """`terms` are linear at most. One is left out of a block where it stays under `floor`."""
    spacing, shape = lattice.steps[0, 0], np.array(lattice.shape) // 2
    centers = (terms.centers[terms.owners] - lattice.origin) / spacing
    exponents = terms.exponents * spacing**2
    polynomials = np.zeros((len(terms), 4))
    polynomials[:, : terms.polynomials.shape[1]] = terms.polynomials
    polynomials[:, 1:] *= spacing

    # Along each axis, the blocks around each term and its distances from them.
    blocks = centers[..., None] // 2 + np.arange(-LONGEST_REACH, LONGEST_REACH + 1)
    gaps = np.maximum(np.abs(2 * blocks + 1 - centers[..., None]) - 1, 0)
    gaps[(blocks < 0) | (blocks >= shape[:, None])] = 1e3
    x, y, z = (gaps**2).astype(np.float32).transpose(1, 0, 2)
    squares = x[:, :, None, None] + y[:, None, :, None] + z[:, None, None, :]

    constant, slope = np.abs(polynomials[:, 0]), np.linalg.norm(polynomials[:, 1:], axis=1)
    reach = np.log(np.maximum((constant + 2 * LONGEST_REACH * slope) / floor, 1)) / exponents
    order = np.lexsort([-reach, terms.owners])
    widest = order[np.unique(terms.owners[order], return_index=True)[1]]
    reach[widest] = np.maximum(reach[widest], WARNING**2)
    term, *place = np.nonzero(squares < reach[:, None, None, None])

    square = squares[term, *place]
    past_crest = np.maximum(square, 0.5 / exponents[term])
    bounds = constant[term] * np.exp(-exponents[term] * square)
    bounds += slope[term] * np.sqrt(past_crest) * np.exp(-exponents[term] * past_crest)
    block = np.ravel_multi_index([blocks[term, k, place[k]].astype(int) for k in range(3)], shape)
    listed = (bounds > floor) | (np.isin(term, widest) & (square < WARNING**2))
    term, block, bounds = term[listed], block[listed], bounds[listed]
    counts = np.bincount(block, minlength=shape.prod())
    ends = np.cumsum(counts)
    return Cores(
        linear_entries(centers, exponents, polynomials)[term[np.argsort(block, kind="stable")]],
        np.column_stack([ends - counts, ends]).reshape(*shape, 2),
        np.bincount(block, bounds, shape.prod()).reshape(shape),
    )
