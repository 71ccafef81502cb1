"""Checks that the keys of a series are calculations of one kind."""

from collections.abc import Sequence

import numpy as np

from ...model.basis import Basis, Shell
from ...model.elements import SYMBOLS
from ...model.units import Ints
from ...model.wavefunction import Wavefunction
from .series import Series


def check_agreement(series: Series, keys: Sequence[tuple[int, Wavefunction]]) -> None:
    """Refuse the first key whose orbitals cannot be mixed with those of the first."""
    start, first = keys[0]
    if (first.basis.atoms < 0).any():
        raise series.refusal(start, "Its basis has functions on no atom, which a morph cannot move")
    for index, other in keys[1:]:
        if found := _difference(other, first, series.atoms.numbers):
            topic, its, theirs = found
            raise series.refusal(
                index,
                f"Its {topic} differs from that of {series.key_name(start)}: {its}, not {theirs}",
                "Compute every key with the same program, method, basis and charge",
            )


def _difference(one: Wavefunction, other: Wavefunction, numbers: Ints) -> Sequence[str] | None:
    if found := _basis_difference(one.basis, other.basis, numbers):
        return "basis", *found
    if one.kind != other.kind:
        return "kind of orbitals", one.kind, other.kind
    counts = [round(sum(orbital.occupation for orbital in w.orbitals)) for w in (one, other)]
    if one.complete and other.complete and counts[0] != counts[1]:
        return "charge", f"{counts[0]} electrons", str(counts[1])
    return None


def _basis_difference(one: Basis, other: Basis, numbers: Ints) -> tuple[str, str] | None:
    if len(one) != len(other):
        return f"{len(one)} functions", str(len(other))
    for its, theirs in zip(one.shells, other.shells, strict=False):
        atoms = one.atoms[its.center], other.atoms[theirs.center]
        places = [f"{SYMBOLS[numbers[atom]]}{atom + 1}" for atom in atoms]
        texts = _described(its, places[0]), _described(theirs, places[1])
        if atoms[0] != atoms[1] or its.polynomials.shape != theirs.polynomials.shape:
            return texts
        if not _close(its.exponents, theirs.exponents):
            return texts
        functions = (np.multiply.outer(s.weights, s.polynomials) for s in (its, theirs))
        if not _close(*functions):
            return f"{texts[0]} is contracted or ordered in one way", "the other"
    return None


def _described(shell: Shell, place: str) -> str:
    exponents = ", ".join(f"{exponent:.5g}" for exponent in shell.exponents)
    return f"the {shell.labels[0][0]} shell on {place} with exponents {exponents}"


def _close(one: np.ndarray, other: np.ndarray) -> bool:
    return one.shape == other.shape and np.allclose(one, other, rtol=1e-3, atol=1e-6)
