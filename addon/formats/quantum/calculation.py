"""`Calculation`: what every quantum reader collects, and its way to a verified frame."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ... import limits
from ...errors import ReadError
from ...model.system import Atoms, Frame, System
from ...model.units import Bools, Floats, Ints
from ...model.wavefunction import Wavefunction, kind_of, name_orbitals
from ..checks import check_atoms
from .electrons import take_census
from .steps import assemble, placed
from .verify import TOLERANCE, Reading, Trial, best_trial

HUGE = 8  # a coefficient
REWRITE = "Write the file again from the program, or write a Molden or fchk file"


@dataclass(frozen=True, eq=False)
class OrbitalTable:
    """Orbitals as a file prints them. A row that holds a NaN was printed only in part."""

    coefficients: Floats  # (orbitals, functions); trailing zero columns may be left out
    energies: Floats  # eV, NaN where unknown
    occupations: Floats
    beta: Bools
    numbers: Ints | None = None  # within each spin, if the file says and leaves gaps


@dataclass(eq=False)
class Calculation:
    """One geometry with its basis and orbitals, not yet verified."""

    source: str
    numbers: Ints
    positions: Floats  # Å
    charges: Floats  # of the nuclei: less any core potential's electrons, and 0 for a ghost
    readings: Sequence[Reading] = ()  # the most likely first
    orbitals: OrbitalTable | None = None
    free_centers: Floats = field(default_factory=lambda: np.empty((0, 3)))  # after the atoms
    occupations_known: bool = True
    electrons: float | None = None
    net_charge: float | None = None
    energy: float | None = None  # eV
    lack: str = "It holds no orbitals"  # the cause, where there are no orbitals
    cure: str = REWRITE
    approximate: str = ""
    error: float = np.inf  # how far from orthonormal its orbitals turned out
    notes: list[str] = field(default_factory=list)

    def system(self, format: str, steps: Sequence[Frame] = ()) -> System:
        """Its verified frame, alone or in its place among the steps that led to it."""
        frames = placed(self.frame(), steps)
        return assemble(self.atoms(), frames, self.source, format, self.notes)

    def atoms(self) -> Atoms:
        ghosts = self.charges == 0
        return Atoms(self.numbers, attributes={"ghost": ghosts} if ghosts.any() else {})

    def frame(self) -> Frame:
        """A frame with the wavefunction if it verifies, and otherwise with the reason why not."""
        if not len(self.numbers):
            raise ReadError(self.source, "It holds no atoms", self.cure)
        check_atoms(self.source, self.numbers, self.positions)
        frame = Frame(self.positions, energy=self.energy, source=self.source)
        try:
            return replace(frame, wavefunction=self._wavefunction())
        except ReadError as problem:
            return replace(frame, problem=problem.with_traceback(None))

    def _wavefunction(self) -> Wavefunction:
        table = self.orbitals
        if table is None or not table.coefficients.size:
            raise ReadError(self.source, self.lack, self.cure)
        printed = np.isfinite(table.coefficients).all(axis=1)
        if not printed.any():
            raise ReadError(self.source, "It prints no orbital in full", self.cure)
        for reading in {id(reading.contractions): reading for reading in self.readings}.values():
            self._check(reading, int(printed.sum()))
        kept, trial = printed, self._trial(table, printed)
        # In a nearly dependent basis, rounding ruins the virtual orbitals with huge coefficients.
        tame = printed & ((np.abs(table.coefficients).max(axis=1) < HUGE) | (table.occupations > 0))
        if trial.error > TOLERANCE and printed.sum() > tame.sum() > 0.6 * printed.sum():
            kept, trial = tame, self._trial(table, tame)
        self.error = trial.error
        if trial.error > TOLERANCE:
            cause = f"Its orbitals are not orthonormal in its basis (off by {trial.error:.2g})"
            raise ReadError(self.source, f"{cause}, so none is drawn", self.cure)

        named = name_orbitals(table.energies, table.occupations, table.beta, table.numbers)
        orbitals = tuple(named[row] for row in np.flatnonzero(kept))
        kind = kind_of(table.occupations, table.beta)
        wavefunction = Wavefunction(
            trial.basis, trial.coefficients, orbitals, self.charges, kind, True, self.approximate
        )
        census = take_census(wavefunction, self.numbers, self.electrons, self.net_charge)
        self.charges = census.wavefunction.nuclear_charges
        self.notes += filter(None, (trial.reading.note, trial.reading.convention.repair))
        if not printed.all():
            self.notes.append(f"It prints {printed.sum()} of its {len(printed)} orbitals in full.")
        if (printed & ~kept).any():
            lost = (printed & ~kept).sum()
            self.notes.append(f"{lost} virtual orbitals have too few digits, and were left out.")
        self.notes += census.notes
        if not self.occupations_known:
            self.notes.append("It does not print the true occupations, so it gives no density.")
            return replace(census.wavefunction, complete=False)
        return census.wavefunction

    def _trial(self, table: OrbitalTable, rows: Bools) -> Trial:
        centers = np.vstack([self.positions, self.free_centers])
        atoms = np.append(np.arange(len(self.numbers)), np.full(len(self.free_centers), -1))
        coefficients = table.coefficients if rows.all() else table.coefficients[rows]
        trial = best_trial(self.readings, centers, atoms, coefficients, table.beta[rows])
        if trial is None:
            cause = f"Its basis does not fit its {coefficients.shape[1]} coefficients an orbital"
            raise ReadError(self.source, cause, self.cure)
        return trial

    def _check(self, reading: Reading, orbitals: int) -> None:
        size = limits.BASIS_FUNCTIONS.check(len(reading), self.source)
        limits.COEFFICIENTS.check(size * orbitals, self.source)
        centers = len(self.numbers) + len(self.free_centers)
        if not size:
            raise ReadError(self.source, "It holds no basis", self.cure)
        for number, shell in enumerate(reading.contractions, start=1):
            limits.PRIMITIVES.check(len(shell.exponents), self.source)
            if not 0 <= shell.center < centers:
                cause = f"Shell {number} is on atom {shell.center + 1}, which does not exist"
                raise ReadError(self.source, cause, self.cure)
            if not (shell.coefficients.any() and shell.exponents.min() > 0):
                cause = f"Shell {number} has no coefficients, or an exponent that is not positive"
                raise ReadError(self.source, cause, self.cure)


def aufbau(
    sets: Sequence[Floats], energies: Sequence[Floats], electrons: Sequence[int]
) -> OrbitalTable:
    """One or two sets of orbitals, whose first ones hold the alpha and the beta electrons."""
    alpha, beta = (np.arange(len(sets[k])) < electrons[k] for k in (0, -1))
    occupations = np.append(alpha, beta) * 1.0 if len(sets) == 2 else alpha * 1.0 + beta
    spins = np.arange(len(occupations)) >= len(alpha)
    return OrbitalTable(np.vstack(sets), np.concatenate(energies), occupations, spins)
