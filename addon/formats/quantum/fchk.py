"""Gaussian's formatted checkpoint, which Q-Chem, Psi4 and others write too."""

import itertools
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...model.system import Frame, System
from ...model.units import BOHR, HARTREE, Floats, Ints
from ..format import Format, Probe
from ..passage import Passage
from .calculation import Calculation, OrbitalTable, aufbau
from .packed import unpack_readings
from .steps import SAME_PLACE

CURE = "Run formchk on the checkpoint of a finished calculation"
_RECORD = (
    r"([a-z][^\n]{0,60}?)[ \t]+([ircl])[ \t]+(?:n[ \t]*=[ \t]*(\d{1,15})|(\S+))[ \t]*(?=\n|\Z)"
)
RECORD = re.compile(r"\n(?=[ \t]{0,8}[a-z])[ \t]*" + _RECORD, re.I)
SIGNATURE = re.compile(
    r"^[ \t]*(number\s+of\s+atoms\s+i\s+\d|atomic\s+numbers\s+i\s+n\s*=)", re.I | re.M
)
CORRELATED = re.compile(r"total (mp\d|ci|cc|2nd|3rd).* density")


class Records:
    """The file's named values. Where a name repeats, as in Q-Chem's, the last counts."""

    def __init__(self, file: Passage) -> None:
        self.file = file
        self.found: dict[str, tuple[Passage, int]] = {}
        matches = list(RECORD.finditer(file.whole))
        ends = [match.start() for match in matches[1:]] + [file.end]
        for match, end in zip(matches, ends, strict=False):
            name = " ".join(match[1].lower().split())
            span = (match.end(), end) if match[3] else match.span(4)
            self.found[name] = file.part(*span), int(match[3] or 1)
        if matches and matches[-1][3] and matches[-1][2] in "IRir":
            self.floats(name)  # a file that was cut short must not pass for a whole one
        # Without a line end, only a list whose numbers are all there shows that it is whole.
        self.cut_short = not (file.whole.endswith("\n") or (matches and matches[-1][3]))

    def __contains__(self, name: str) -> bool:
        return name in self.found

    def place(self, name: str) -> Passage:
        if name not in self.found:
            raise self.file.error_at_end(f"It ends without {name!r}")
        return self.found[name][0]

    def floats(self, name: str, count: int | None = None) -> Floats:
        return self.place(name).floats(repr(name), self.found[name][1] if count is None else count)

    def ints(self, name: str, count: int | None = None) -> Ints:
        return self.place(name).ints(repr(name), self.found[name][1] if count is None else count)

    def number(self, *names: str) -> float | None:
        """The first of these that is there."""
        return next((self.place(name).number(name) for name in names if name in self), None)


def matches(probe: Probe) -> bool:
    return SIGNATURE.search(probe.text[:8192]) is not None


def read(path: Path) -> System:
    records = Records(Passage.of(path))
    numbers = records.ints("atomic numbers")
    count = len(numbers)
    positions = records.floats("current cartesian coordinates", 3 * count).reshape(-1, 3) * BOHR
    stated = "nuclear charges" in records
    charges = records.floats("nuclear charges", count) if stated else numbers.astype(float)
    energy = records.number("total energy", "scf energy")
    calculation = Calculation(str(path), numbers, positions, charges, cure=CURE)
    calculation.energy = energy * HARTREE if energy else None
    calculation.electrons = records.number("number of electrons")
    calculation.net_charge = records.number("charge")
    if records.number("number of translation vectors"):
        calculation.lack = "It is a periodic calculation, whose orbitals cannot be drawn"
        calculation.cure = "Write them as cube files with cubegen"
    elif "shell types" not in records and not records.cut_short:
        calculation.lack = "It holds no basis and no orbitals"
    elif "alpha mo coefficients" not in records:
        raise records.file.error_at_end("It ends before its orbitals")
    elif (records.number("iopcl") or 0) > 1:
        calculation.lack = "Its orbitals are complex or mix the spins"
        calculation.cure = "Use a real, restricted or unrestricted calculation"
    else:
        _add_basis(calculation, records)
        _add_orbitals(calculation, records)
    return calculation.system("Formatted checkpoint", _steps(records, count))


def _add_basis(calculation: Calculation, records: Records) -> None:
    types = records.ints("shell types")
    centers = records.ints("shell to atom map", len(types)) - 1
    if "coordinates of each shell" in records:
        places = records.floats("coordinates of each shell", 3 * len(types)).reshape(-1, 3) * BOHR
        atoms = calculation.positions
        free = (centers < 0) | (centers >= len(atoms))
        free[~free] = np.abs(places[~free] - atoms[centers[~free]]).max(axis=1) > SAME_PLACE
        calculation.free_centers, which = np.unique(places[free], axis=0, return_inverse=True)
        centers[free] = len(atoms) + which.ravel()
    p_part = "p(s=p) contraction coefficients"
    calculation.readings = unpack_readings(
        records.place("shell types"),
        types,
        centers,
        records.ints("number of primitives per shell"),
        records.floats("primitive exponents"),
        records.floats("contraction coefficients"),
        records.floats(p_part) if p_part in records else None,
    )


def _add_orbitals(calculation: Calculation, records: Records) -> None:
    size = len(next(iter(calculation.readings)))
    spins = ["alpha", "beta"] if "beta mo coefficients" in records else ["alpha"]
    if "beta orbital energies" in records and records.place("alpha mo coefficients").ends_file:
        spins = ["alpha", "beta"]  # and so the file is cut short
    sets, levels = [], []
    for spin in spins:
        values = records.floats(f"{spin} mo coefficients")
        if not size or len(values) % size:
            cause = f"{len(values):,} coefficients do not fit a basis of {size} functions"
            raise records.place(f"{spin} mo coefficients").error(cause)
        sets.append(values.reshape(-1, size))
        name, count = f"{spin} orbital energies", len(sets[-1])
        known = records.floats(name)[:count] if name in records else np.empty(0)
        levels.append(np.append(known, np.full(count - len(known), np.nan)))
    if len(sets) == 2 and np.array_equal(sets[0], sets[1]):  # as Q-Chem and Psi4 write one set
        del sets[1], levels[1]
    electrons = [
        int(records.ints(f"number of {spin} electrons", 1)[0]) for spin in ("alpha", "beta")
    ]
    table = aufbau(sets, [level * HARTREE for level in levels], electrons)

    values = np.concatenate(levels)
    if len(values) and values.min() > -0.05 and abs(values.sum() - sum(electrons)) < 0.01:
        # Saved natural orbitals have their occupations in the place of energies.
        table = replace(table, energies=np.full(len(values), np.nan), occupations=values)
    elif re.search(r"(?i)\n\S+\s+cas", records.file.whole[:256]) and "total scf density" in records:
        table = _with_active_space(calculation, table, records)
    elif any(CORRELATED.fullmatch(name) for name in records.found):
        calculation.notes.append("Its orbitals, density and potential are those of the SCF.")
    calculation.orbitals = table


def _with_active_space(
    calculation: Calculation, table: OrbitalTable, records: Records
) -> OrbitalTable:
    """CASSCF's occupations, which the file gives only through its density matrix."""
    size = table.coefficients.shape[1]
    triangle = records.floats("total scf density", size * (size + 1) // 2)
    density = np.zeros((size, size))
    density[np.tril_indices(size)] = triangle
    inverse = np.linalg.pinv(table.coefficients)
    matrix = inverse.T @ (density + np.tril(density, -1).T) @ inverse
    if np.abs(np.tril(matrix, -1)).max(initial=0) > 1e-3:
        calculation.notes.append(
            "Its orbitals are not quite natural, so its density is approximate."
        )
    return replace(table, occupations=np.diag(matrix).round(6))


def _steps(records: Records, atoms: int) -> list[Frame]:
    """An optimisation's steps, a relaxed scan's converged points, or a reaction path in order."""
    irc = "irc point 1 geometries" in records
    reference = records.number(f"{'irc' if irc else 'optimization'} reference energy") or 0.0
    names = (f"{'irc' if irc else 'opt'} point {number}" for number in itertools.count(1))
    stored = itertools.takewhile(lambda name: f"{name} geometries" in records, names)
    points = [_point(records, name, atoms) for name in stored]
    steps = points[0] if len(points) == 1 else [point[-1] for point in points]
    if irc:
        steps.sort(key=lambda step: step[1][:2][-1])
    source = str(records.file.path)
    return [
        Frame(positions, energy=float(results[0] + reference) * HARTREE, source=source)
        for positions, results in steps
    ]


def _point(records: Records, name: str, atoms: int) -> list[tuple[Floats, Floats]]:
    """Each step's positions, and its results: the energy, and then the place along a path."""
    places = records.floats(f"{name} geometries")
    results = records.floats(f"{name} results for each geome")
    count, rest = divmod(len(places), max(3 * atoms, 1))
    if rest or not (atoms and count and len(results)) or len(results) % count:
        raise records.place(f"{name} geometries").error(f"The steps of {name} do not add up")
    return list(zip(places.reshape(count, -1, 3) * BOHR, results.reshape(count, -1), strict=True))


FORMAT = Format("Formatted checkpoint", (".fchk", ".fch", ".fck"), matches, read)
