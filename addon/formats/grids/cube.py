"""Gaussian's cube format, read and written."""

import re
from pathlib import Path
from typing import TextIO

import numpy as np

from ... import limits, progress
from ...model.grid import Grid, Lattice
from ...model.system import Atoms, Frame, System
from ...model.units import BOHR, Floats
from ..checks import check_atoms
from ..format import Format, Probe
from ..fortran import REAL
from ..passage import Passage
from .values import checked_lattice, grid_name, grid_values

_ROW = rf"[ \t]*[-+]?\d+(?:(?:[ \t]+|(?=[-+])){REAL}){{3}}"
# The atoms' count with the origin, three axes, and then anything but a fourth such line.
HEADER = re.compile(rf"{_ROW}(?:[ \t]+\d+)?[ \t]*\n(?:(?:[ \t]*\n)*{_ROW}[ \t]*\n){{3}}", re.I)
TITLE_LINES = (2, 3, 4, 5, 6, 1, 0)  # two by the format, and otherwise with blank lines or none


def _header_start(text: str) -> int | None:
    lines = text[:4096].split("\n")
    for count in TITLE_LINES:
        start = sum(len(line) + 1 for line in lines[:count])
        if header := HEADER.match(text, start, start + 1024):
            axes = [
                int(re.findall(r"-?\d+", row)[0]) for row in header[0].split("\n") if row.strip()
            ]
            # An XYZ file with atomic numbers looks the same, but starts with a lone count.
            titled = sum(bool(line.strip()) for line in lines[:count]) <= 2
            xyz = lines[0].strip().isdecimal() and not re.search(r"(?i)cube|loop", text[:start])
            if titled and all(axes[1:]) and not (xyz and _fits_xyz(text)):
                return start
    return None


def _fits_xyz(text: str) -> bool:
    count, _, *rows = text[:4096].split("\n")[:-1]
    return len({len(row.split()) for row in rows[: int(count[:9])]}) == 1 and int(count[:9]) >= 4


def matches(probe: Probe) -> bool:
    return _header_start(probe.text) is not None


def read(path: Path) -> System:
    file = Passage.of(path)
    rest = file.part(_header_start(file.whole) or 0)
    line = rest.take_line("the origin")
    first = line.floats("the number of atoms and the origin")
    axes = np.array([rest.take_line("an axis").floats("an axis", 4) for _ in range(3)])
    unit = 1.0 if axes[0, 0] < 0 else BOHR
    lattice = checked_lattice(
        path, first[1:4] * unit, axes[:, 1:] * unit, [abs(int(n)) for n in axes[:, 0]], line.line
    )
    count = limits.ATOMS.check(abs(int(first[0])), path, line.line)
    limits.check_room(count, "atoms", len(rest) // 8, path, line.line)
    table = _atoms(rest, count)
    numbers, positions = table[:, 0].clip(-1, 999).astype(int), table[:, -3:] * unit
    check_atoms(path, numbers, positions)

    sets = max(int(first[4]), 1) if len(first) > 4 else 1
    orbitals = _orbital_numbers(rest) if first[0] < 0 else []
    values = grid_values(rest, (*lattice.shape, len(orbitals) or sets))
    names = [f"MO {number}" for number in orbitals] if len(orbitals) > 1 else []
    grids = tuple(
        Grid(names[k] if names else grid_name(k), lattice, np.ascontiguousarray(values[..., k]))
        for k in range(values.shape[-1])
    )
    frame = Frame(positions, grids=grids, source=str(path))
    return System(Atoms(numbers), (frame,), str(path), "Cube")


def _atoms(rest: Passage, count: int) -> Floats:
    """A row for each: its number, in most files its charge, and its place."""
    start, columns = rest.start, 5
    for atom in range(count):
        line = rest.take_line("an atom")
        if not atom and len(line.floats("an atom")) == 4:
            columns = 4
    return rest.part(start, rest.start).floats("the atoms", count * columns).reshape(-1, columns)


def _orbital_numbers(rest: Passage) -> list[int]:
    """Their count and then the numbers, over as many lines as they need."""
    line, numbers = rest.part(rest.start), list[int]()
    while not numbers or len(numbers) <= numbers[0]:
        numbers += rest.take_line("the orbitals' numbers").ints("the orbitals' numbers").tolist()
    if len(numbers) != numbers[0] + 1:
        raise line.error("The line of orbital numbers does not match its own count")
    return numbers[1:]


def write_cube(
    stream: TextIO, atoms: Atoms, frame: Frame, lattice: Lattice, values: Floats, title: str
) -> None:
    """Write values of `lattice.shape` in the layout of Gaussian's cubegen, in bohr."""

    def row(count: int, *reals: float) -> str:
        return f"{count:5d}" + "".join(f" {real:11.6f}" for real in reals) + "\n"

    charges = frame.wavefunction.nuclear_charges if frame.wavefunction else atoms.numbers
    stream.write(f"{' '.join(title.split())}\nOUTER LOOP: X, MIDDLE LOOP: Y, INNER LOOP: Z\n")
    stream.write(row(len(atoms.numbers), *lattice.origin / BOHR))
    stream.writelines(map(row, lattice.shape, *(lattice.steps / BOHR).T))
    stream.writelines(map(row, atoms.numbers, charges, *(frame.positions / BOHR).T))
    _, rows, columns = lattice.shape
    lines = [" %12.5E" * min(6, columns - start) + "\n" for start in range(0, columns, 6)]
    layout = "".join(lines) * rows
    for plane in progress.track(np.reshape(values, lattice.shape), "Writing the cube file"):
        # Three digits of exponent would not fit the columns.
        stream.write(layout % tuple(np.where(np.abs(plane) < 1e-37, 0, plane).ravel().tolist()))


FORMAT = Format("Cube", (".cube", ".cub"), matches, read)
