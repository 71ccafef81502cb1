"""Finds the reading of a file under which its orbitals are orthonormal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ... import progress
from ...model.basis import Basis
from ...model.overlap import overlap_times
from ...model.units import Bools, Floats, Ints
from .conventions import STANDARD, Contraction, Convention

TOLERANCE = 2e-3  # logs print coefficients to four or five decimals
CONVINCING = 2e-5  # so small an error ends the search
BETTER = 0.5  # a less likely reading must at least halve the error
EXHAUSTIVE = 1000  # up to this many orbitals, every pair is checked by itself
PROBES = 24


@dataclass(frozen=True, eq=False)
class Reading:
    """One way to understand a file's basis."""

    contractions: Sequence[Contraction]
    convention: Convention = STANDARD
    note: str = ""  # what is unusual about the contractions

    def __len__(self) -> int:
        return sum(len(contraction.labels) for contraction in self.contractions)


@dataclass(frozen=True, eq=False)
class Trial:
    reading: Reading
    basis: Basis
    coefficients: Floats  # of normalised functions
    errors: Floats  # each orbital's worst departure from orthonormality

    @property
    def error(self) -> float:
        return float(self.errors.max())


def best_trial(
    readings: Iterable[Reading], centers: Floats, atoms: Ints, coefficients: Floats, beta: Bools
) -> Trial | None:
    """The most likely reading, which comes first, unless a later one is clearly better.

    Passing the tolerance is not enough to end the search: a few orbitals with little d or f
    character nearly pass under a wrong convention too.
    """
    best = None
    for reading in readings:
        progress.report("Verifying orbitals", 0.5)
        with np.errstate(all="ignore"):
            shells, factors = reading.convention.apply(reading.contractions)
            basis = Basis(centers, atoms, shells)
            scaled = np.zeros((len(coefficients), len(factors)))
            width = min(len(factors), coefficients.shape[1])
            np.multiply(coefficients[:, :width], factors[:width], out=scaled[:, :width])
            trial = Trial(reading, basis, scaled, orthonormality_errors(basis, scaled, beta))
        if best is None or trial.error < BETTER * best.error:
            best = trial
        if best.error < CONVINCING:
            break
    progress.report("Verifying orbitals", 1.0)
    return best


def orthonormality_errors(basis: Basis, coefficients: Floats, beta: Bools) -> Floats:
    """For each orbital i, the largest |⟨i|j⟩ − δᵢⱼ| over the orbitals j of its spin.

    Very many orbitals are instead tested against a few sums of all of them with random signs,
    which shows any error in row i at a small share of the cost (Freivalds's check).
    """
    spins = [rows for rows in (~beta, beta) if rows.any()]
    sets = [coefficients if rows.all() else coefficients[rows] for rows in spins]
    mixtures = [_mixtures(len(orbitals)) for orbitals in sets]
    probes = [orbitals.T @ mixture for orbitals, mixture in zip(sets, mixtures, strict=True)]
    products = np.split(overlap_times(basis, basis, np.hstack(probes)), [probes[0].shape[1]], 1)
    errors = np.empty(len(coefficients))
    for rows, orbitals, mixture, product in zip(spins, sets, mixtures, products, strict=False):
        misfit = np.abs(orbitals @ product - mixture)
        exhaustive = len(orbitals) <= EXHAUSTIVE
        errors[rows] = misfit.max(axis=1) if exhaustive else np.sqrt((misfit**2).mean(axis=1))
    return np.where(np.isfinite(errors), errors, np.inf)


def _mixtures(count: int) -> Floats:
    if count <= EXHAUSTIVE:
        return np.eye(count)
    return np.random.default_rng(0).integers(2, size=(count, PROBES)) * 2.0 - 1
