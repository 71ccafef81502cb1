"""A Gaussian basis, free of any program's conventions, and its lowering to `Terms`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .polynomials import count_up_to, span
from .terms import Terms
from .units import BOHR, Floats, Ints


@dataclass(frozen=True, eq=False)
class SparseRows:
    """A matrix that can only multiply. Importing SciPy's would delay every first picture."""

    height: int
    rows: Ints  # those that hold entries
    starts: Ints  # where each one's entries begin in the two below
    columns: Ints
    values: Floats

    def __matmul__(self, other: Floats) -> Floats:
        product = np.zeros((self.height, *other.shape[1:]))
        product[self.rows] = np.add.reduceat((other[self.columns].T * self.values).T, self.starts)
        return product


@dataclass(frozen=True, eq=False)
class Shell:
    """Functions that share one radial part, in the order of the file's coefficients.

    With d = r − centre in bohr, function f is
    (polynomials[f] · monomials(degree)(d)) × Σ weights · exp(−exponents · |d|²).
    All normalisation is already inside `polynomials` and `weights`.
    """

    center: int  # a row of `Basis.centers`
    degree: int
    exponents: Floats  # (k,) bohr⁻²
    weights: Floats  # (k,)
    polynomials: Floats  # (functions, monomials of this degree)
    labels: tuple[str, ...]  # one a function, such as "px" or "d+2"


@dataclass(frozen=True, eq=False)
class Basis:
    centers: Floats  # (c, 3) Å
    atoms: Ints  # (c,) the atom at each centre, or −1 for a free Gaussian
    shells: tuple[Shell, ...]

    def __len__(self) -> int:
        return int(self.offsets[-1])

    @cached_property
    def offsets(self) -> Ints:
        """The first function of each shell, and then the number of functions."""
        return np.cumsum([0, *(len(shell.polynomials) for shell in self.shells)])

    def lower(self, coefficients: Floats) -> Terms:
        """The sum of the functions times `coefficients`, merged by centre and exponent."""
        owners, exponents, matrix = self.lowering
        polynomials = (matrix @ coefficients).reshape(len(owners), -1)
        return Terms(self.centers, owners, exponents, polynomials)

    @cached_property
    def lowering(self) -> tuple[Ints, Floats, SparseRows]:
        """Every term's centre and exponent, and the map from coefficients to its polynomial."""
        sizes = [len(shell.exponents) for shell in self.shells]
        primitives = np.column_stack(
            [
                np.repeat([shell.center for shell in self.shells], sizes),
                np.concatenate([shell.exponents for shell in self.shells]),
            ]
        )
        merged, term_of = np.unique(primitives, axis=0, return_inverse=True)
        width = count_up_to(max(shell.degree for shell in self.shells))
        shell_terms = np.split(term_of.ravel(), np.cumsum(sizes))
        rows, columns, values = [], [], []
        for shell, terms, first in zip(self.shells, shell_terms, self.offsets[:-1], strict=False):
            block = np.multiply.outer(shell.weights / BOHR**shell.degree, shell.polynomials)
            primitive, function, monomial = np.nonzero(block)
            rows.append(terms[primitive] * width + span(shell.degree).start + monomial)
            columns.append(first + function)
            values.append(block[primitive, function, monomial])
        order = np.argsort(np.concatenate(rows), kind="stable")
        places, starts = np.unique(np.concatenate(rows)[order], return_index=True)
        functions, factors = np.concatenate(columns)[order], np.concatenate(values)[order]
        matrix = SparseRows(len(merged) * width, places, starts, functions, factors)
        return merged[:, 0].astype(int), merged[:, 1] / BOHR**2, matrix
