"""Overlap integrals between two Gaussian bases, which may stand at different geometries."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .basis import Basis
from .polynomials import monomials
from .units import BOHR, Floats, Ints

FAINTEST = 36.0  # pairs of primitives whose product is under exp(−this) are left out
BLOCK = 1 << 20  # numbers held at once, so that the work stays in the cache


def overlap(a: Basis, b: Basis | None = None) -> Floats:
    """The matrix (len(a), len(b)) of ∫ aᵢ bⱼ in atomic units; by default of `a` with itself."""
    b = a if b is None else b
    matrix = np.empty((len(a), len(b)))
    for rows, columns, block in _blocks(a, b):
        matrix[np.ix_(rows, columns)] = block
    return matrix


def overlap_times(a: Basis, b: Basis, vectors: Floats) -> Floats:
    """`overlap(a, b) @ vectors`, without ever holding the matrix."""
    product = np.zeros((len(a), *vectors.shape[1:]))
    for rows, columns, block in _blocks(a, b):
        product[rows] += block @ vectors[columns]
    return product


@dataclass(frozen=True)
class _Batch:
    """Shells of one degree, as flat arrays over their primitives and over their functions."""

    degree: int
    count: int
    centers: Floats  # (3, shells) bohr
    widest: Floats  # (shells,) the smallest exponent
    sizes: Ints  # (shells,) how many primitives
    starts: Ints  # (shells,) the first primitive
    exponents: Floats
    weights: Floats
    functions: Ints  # their places in the basis
    owners: Ints  # each function's shell
    polynomials: Floats


def _batches(basis: Basis) -> list[_Batch]:
    degrees = np.array([shell.degree for shell in basis.shells])
    costs = np.array([len(s.exponents) * s.polynomials.shape[1] for s in basis.shells])
    batches = []
    for degree in np.unique(degrees):
        members = np.flatnonzero(degrees == degree)
        parts = np.cumsum(costs[members]) // int(BLOCK**0.5)
        batches += [_batch(basis, members[parts == part]) for part in np.unique(parts)]
    return batches


def _batch(basis: Basis, members: Ints) -> _Batch:
    shells = [basis.shells[member] for member in members]
    sizes = np.array([len(shell.exponents) for shell in shells])
    starts = np.cumsum(sizes) - sizes
    exponents = np.concatenate([shell.exponents for shell in shells])
    widths = np.diff(basis.offsets)[members]
    return _Batch(
        degree=shells[0].degree,
        count=len(shells),
        centers=basis.centers[[shell.center for shell in shells]].T / BOHR,
        widest=np.minimum.reduceat(exponents, starts),
        sizes=sizes,
        starts=starts,
        exponents=exponents,
        weights=np.concatenate([shell.weights for shell in shells]),
        functions=np.repeat(basis.offsets[members], widths) + _counting(widths),
        owners=np.repeat(np.arange(len(shells)), widths),
        polynomials=np.concatenate([shell.polynomials for shell in shells]),
    )


def _counting(sizes: Ints) -> Ints:
    """0, 1, … up to each size in turn."""
    return np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)


def _blocks(a: Basis, b: Basis) -> Iterator[tuple[Ints, Ints, Floats]]:
    """Rows, columns and values that together cover the matrix once."""
    lefts = _batches(a)
    rights = lefts if a is b else _batches(b)
    for index, left in enumerate(lefts):
        for right in rights[index:] if a is b else rights:
            block = _block(left, right)
            yield left.functions, right.functions, block
            if a is b and left is not right:
                yield right.functions, left.functions, block.T


def _block(a: _Batch, b: _Batch) -> Floats:
    gaps = b.centers[:, None] - a.centers[:, :, None]
    squares = np.einsum("xab,xab->ab", gaps, gaps)
    near_a, near_b = np.nonzero(squares < FAINTEST * (1 / a.widest[:, None] + 1 / b.widest))
    if not len(near_a):
        return np.zeros((len(a.functions), len(b.functions)))

    # Every pair of primitives of every pair of shells that are near enough.
    counts = a.sizes[near_a] * b.sizes[near_b]
    pair = np.repeat(np.arange(len(counts)), counts)
    in_a, in_b = np.divmod(_counting(counts), b.sizes[near_b][pair])
    in_a, in_b = in_a + a.starts[near_a][pair], in_b + b.starts[near_b][pair]
    alpha, beta = a.exponents[in_a], b.exponents[in_b]
    width = 1 / (alpha + beta)
    decay = np.minimum(alpha * beta * width * squares[near_a, near_b][pair], 10 * FAINTEST)
    sizes = a.weights[in_a] * b.weights[in_b] * np.exp(-decay) * (np.pi * width) ** 1.5

    gap = gaps[:, near_a, near_b][:, pair]
    table = _moments(a.degree, b.degree, gap * (beta * width), gap * (-alpha * width), width / 2)
    i, j = monomials(a.degree)[:, None], monomials(b.degree)[None]
    for axis in range(3):
        sizes = sizes * table[i[..., axis], j[..., axis], axis]
    summed = np.add.reduceat(sizes, np.cumsum(counts) - counts, axis=-1)

    cartesian = np.zeros((a.count, len(i), b.count, j.shape[1]))
    cartesian[near_a, :, near_b] = np.moveaxis(summed, -1, 0)
    half = np.einsum("fm,fmsn->snf", a.polynomials, cartesian[a.owners])
    return np.einsum("gn,gnf->fg", b.polynomials, half[b.owners])


def _moments(top_a: int, top_b: int, from_a: Floats, from_b: Floats, variance: Floats) -> Floats:
    """The mean of (x − A)ⁱ(x − B)ʲ under each product Gaussian: Obara and Saika's recurrence."""
    table = np.empty((top_a + 1, top_b + 1, *from_a.shape))
    table[0, 0] = 1
    for i in range(top_a + 1):
        if i:
            table[i, 0] = from_a * table[i - 1, 0]
        if i > 1:
            table[i, 0] += (i - 1) * variance * table[i - 2, 0]
        for j in range(1, top_b + 1):
            table[i, j] = from_b * table[i, j - 1]
            if i:
                table[i, j] += i * variance * table[i - 1, j - 1]
            if j > 1:
                table[i, j] += (j - 1) * variance * table[i, j - 2]
    return table
