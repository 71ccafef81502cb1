"""Turns the shells of a basis with their atoms. Turning a shell is turning its polynomials."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...model.basis import Basis
from ...model.polynomials import monomial_values, monomials, span
from ...model.units import Floats, Ints


@dataclass(frozen=True)
class _Alike:
    """All shells of one degree and one size."""

    degree: int
    atoms: Ints  # (shells,)
    functions: Ints  # (shells, size)
    polynomials: Floats  # (shells, size, monomials)
    inverses: Floats  # (shells, monomials, size)


class ShellTurner:
    def __init__(self, basis: Basis) -> None:
        kinds = defaultdict(list)
        for index, shell in enumerate(basis.shells):
            if shell.degree:
                kinds[shell.degree, len(shell.polynomials)].append(index)
        self._kinds = []
        for (degree, size), members in kinds.items():
            shells = [basis.shells[index] for index in members]
            polynomials = np.array([shell.polynomials for shell in shells])
            atoms = basis.atoms[[shell.center for shell in shells]]
            functions = basis.offsets[members, None] + np.arange(size)
            inverses = np.linalg.pinv(polynomials)
            self._kinds.append(_Alike(degree, atoms, functions, polynomials, inverses))

    def turned(self, coefficients: Floats, rotations: Floats) -> Floats:
        """Orbitals (m, functions) after each atom's part has been given its rotation (n, 3, 3)."""
        result = coefficients.copy()
        for kind in self._kinds:
            turns = monomial_turns(rotations, kind.degree)[kind.atoms]
            parts = coefficients[:, kind.functions].swapaxes(0, 1)
            turned = parts @ (kind.polynomials @ turns @ kind.inverses)
            result[:, kind.functions] = turned.swapaxes(0, 1)
        return result


def monomial_turns(rotations: Floats, degree: int) -> Floats:
    """Matrices (n, m, m) such that `polynomial @ matrix` is the polynomial, rotated."""
    points, solve = _probes(degree)
    return monomial_values(points @ rotations, degree)[..., span(degree)].swapaxes(1, 2) @ solve


@cache
def _probes(degree: int) -> tuple[Floats, Floats]:
    """Points whose values fix a polynomial of this degree, and the map from values to it."""
    points = np.random.default_rng(0).normal(size=(2 * len(monomials(degree)), 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    return points, np.linalg.pinv(monomial_values(points, degree)[:, span(degree)].T)
