"""`Calculation`: what every quantum reader collects, and its way to a verified frame."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ... import limits
from ...errors import ReadError
from ...model.elements import SYMBOLS
from ...model.system import Atoms, Frame, System
from ...model.units import Bools, Floats, Ints
from ...model.wavefunction import Wavefunction, kind_of, name_orbitals
from .electrons import take_census
from .verify import TOLERANCE, Reading, best_trial

REWRITE = "Write the file again from the program, or write a Molden or fchk file"
FARTHEST = 1e6  # Å
SAME_PLACE = 1e-4  # Å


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
    readings: Iterable[Reading] = ()  # the most likely first
    orbitals: OrbitalTable | None = None
    free_centers: Floats = field(default_factory=lambda: np.empty((0, 3)))  # after the atoms
    electrons: float | None = None
    energy: float | None = None  # eV
    lack: str = "It holds no orbitals"  # the cause, where there are no orbitals
    cure: str = REWRITE
    approximate: str = ""
    notes: list[str] = field(default_factory=list)

    def system(self, format: str, steps: Sequence[Frame] = ()) -> System:
        """Its verified frame, alone or in its place among the steps that led to it."""
        frame = self.frame()
        frames = list(steps)
        same = [k for k, step in enumerate(frames) if same_shape(step.positions, frame.positions)]
        if same:
            energy = frames[same[-1]].energy
            frames[same[-1]] = frame if energy is None else replace(frame, energy=energy)
        else:
            frames.append(frame)
        return assemble(self.atoms(), frames, self.source, format, self.notes)

    def atoms(self) -> Atoms:
        ghosts = self.charges == 0
        return Atoms(self.numbers, attributes={"ghost": ghosts} if ghosts.any() else {})

    def frame(self) -> Frame:
        """A frame with the wavefunction if it verifies, and otherwise with the reason why not."""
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
        centers = np.vstack([self.positions, self.free_centers])
        atoms = np.append(np.arange(len(self.numbers)), np.full(len(self.free_centers), -1))
        coefficients = table.coefficients if printed.all() else table.coefficients[printed]
        readings = (self._checked(reading, len(coefficients)) for reading in self.readings)
        trial = best_trial(readings, centers, atoms, coefficients, table.beta[printed])
        if trial is None:
            cause = f"Its basis does not fit its {coefficients.shape[1]} coefficients an orbital"
            raise ReadError(self.source, cause, self.cure)
        if trial.error > TOLERANCE:
            cause = f"Its orbitals are not orthonormal in its basis (off by {trial.error:.2g})"
            raise ReadError(self.source, f"{cause}, so none is drawn", self.cure)

        named = name_orbitals(table.energies, table.occupations, table.beta, table.numbers)
        orbitals = tuple(named[row] for row in np.flatnonzero(printed))
        kind = kind_of(table.occupations, table.beta)
        wavefunction = Wavefunction(
            trial.basis, trial.coefficients, orbitals, self.charges, kind, True, self.approximate
        )
        census = take_census(wavefunction, self.numbers, self.electrons)
        self.charges = census.wavefunction.nuclear_charges
        self.notes += filter(None, (trial.reading.note, trial.reading.convention.repair))
        if not printed.all():
            self.notes.append(f"It prints {printed.sum()} of its {len(printed)} orbitals in full.")
        self.notes += census.notes
        return census.wavefunction

    def _checked(self, reading: Reading, orbitals: int) -> Reading:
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
        return reading


def check_atoms(source: str, numbers: Ints, positions: Floats) -> None:
    if not len(numbers):
        raise ReadError(source, "It holds no atoms", REWRITE)
    if numbers.min() < 0 or numbers.max() >= len(SYMBOLS):
        raise ReadError(source, "It has an atomic number that is no element's", REWRITE)
    if not np.all(np.abs(positions) < FARTHEST):
        raise ReadError(source, "An atom's position is not a sensible number", REWRITE)


def same_shape(a: Floats, b: Floats) -> bool:
    """Whether two geometries are one, though perhaps turned or moved."""
    if a.shape != b.shape:
        return False
    a, b = a - a.mean(axis=0), b - b.mean(axis=0)
    left, _, right = np.linalg.svd(a.T @ b)
    return bool(np.abs(a @ left @ right - b).max() < SAME_PLACE)


def assemble(
    atoms: Atoms, frames: Sequence[Frame], source: str, format: str, notes: Iterable[str]
) -> System:
    """A system in which every step without orbitals says where they are, or why there are none."""
    having = [str(number) for number, frame in enumerate(frames, start=1) if frame.wavefunction]
    problem = next((frame.problem for frame in reversed(frames) if frame.problem), None)
    if having:
        listed = ", ".join(having[:8]) + (", …" if len(having) > 8 else "")
        cause = f"Of its {len(frames)} steps, it has orbitals only for step {listed}"
        problem = ReadError(source, cause, "Go to that step, or write one file for each step")
    for frame in frames:
        check_atoms(source, atoms.numbers, frame.positions)
    frames = [
        frame if frame.wavefunction or frame.problem else replace(frame, problem=problem)
        for frame in frames
    ]
    return System(atoms, tuple(frames), source, format, tuple(dict.fromkeys(notes)))
