"""The one form of every Gaussian field: a sum of polynomial(r − c) · exp(−α|r − c|²)."""

from dataclasses import dataclass
from functools import cached_property

from .polynomials import count_up_to, monomials_up_to
from .units import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Terms:
    """Lengths are in Å, values in atomic units. Terms of one centre stand together."""

    centers: Floats  # (c, 3)
    owners: Ints  # (t,) each term's centre, ascending
    exponents: Floats  # (t,) Å⁻²
    polynomials: Floats  # (t, m) over `monomials_up_to(degree)`

    def __len__(self) -> int:
        return len(self.exponents)

    @cached_property
    def degree(self) -> int:
        """The degree that the polynomials have room for."""
        return next(d for d in range(64) if count_up_to(d) == self.polynomials.shape[1])

    @cached_property
    def degrees(self) -> Ints:
        """The highest degree that each term uses."""
        return ((self.polynomials != 0) * monomials_up_to(self.degree).sum(axis=1)).max(axis=1)

    def select(self, keep: Bools) -> "Terms":
        """Those terms, in polynomials no wider than they need."""
        width = count_up_to(int(self.degrees[keep].max(initial=0)))
        return Terms(
            self.centers, self.owners[keep], self.exponents[keep], self.polynomials[keep, :width]
        )
