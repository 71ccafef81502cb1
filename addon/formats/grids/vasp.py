"""VASP's CHGCAR, and the files of its layout: CHG, PARCHG, AECCAR, ELFCAR, LOCPOT and POSCAR."""

import re
from pathlib import Path

import numpy as np

from ... import limits
from ...model.elements import number_of
from ...model.grid import Grid, Lattice
from ...model.system import Atoms, Frame, System
from ...model.units import BOHR, HARTREE, Floats, Ints
from ..checks import check_atoms
from ..format import Format, Probe
from ..fortran import REAL
from ..passage import Passage
from .values import checked_lattice, grid_name, grid_values

_END = r"[ \t]*\n(?:[ \t]*\n)*[ \t]*"
_TRIPLE = rf"{REAL}(?:(?:[ \t]+|(?=-)){REAL}){{2}}"
# From the scale to the line that says how the positions are given.
HEADER = re.compile(
    rf"\n[ \t]*(?:{_TRIPLE}|{REAL}){_END}(?:{_TRIPLE}{_END}){{3}}"
    rf"(?:[a-z].*\n\s*)?\d+(?:[ \t]+\d+)*{_END}(?:s.*\n\s*)?[dck]",
    re.I,
)
SHAPE = re.compile(r"\s*(\d{1,9})[ \t]+(\d{1,9})[ \t]+(\d{1,9})[ \t]*\n")


def _header(text: str) -> re.Match[str] | None:
    header = HEADER.search(text[:2048])
    return header if header and "\n" not in text[: header.start()].strip() else None


def matches(probe: Probe) -> bool:
    return _header(probe.text) is not None


def read(path: Path) -> System:
    file = Passage.of(path)
    header = _header(file.whole)
    assert header
    rest = file.part(header.start())
    cell, scale = _cell(rest)
    numbers, notes = _elements(rest, file.part(0, header.start()).words())
    mode = rest.take_line("Direct or Cartesian").text.strip().lower()
    if mode.startswith("s"):
        mode = rest.take_line("Direct or Cartesian").text.strip().lower()
    places = np.reshape([_place(rest.take_line("an atom")) for _ in numbers], (-1, 3))
    positions = places @ cell if mode.startswith("d") else places * scale
    check_atoms(path, numbers, positions)

    grids: tuple[Grid, ...] = ()
    if shape := SHAPE.match(file.whole, rest.start):
        counts = np.array(shape.groups(), int)
        steps = cell / np.maximum(counts, 1)[:, None]
        lattice = checked_lattice(path, np.zeros(3), steps, counts, rest.line)
        sets = _sets(rest.part(shape.end()), lattice)
        grids = _in_atomic_units(sets, lattice, path.name.upper(), notes)
    frame = Frame(positions, cell=cell, grids=grids, source=str(path))
    return System(Atoms(numbers), (frame,), str(path), "VASP", tuple(notes))


def _cell(rest: Passage) -> tuple[Floats, Floats]:
    """The scale is one factor, one for each of x, y and z, or minus the volume."""
    line = rest.take_line("the scale")
    scale = line.floats("the scale")
    cell = np.array([rest.take_line("the cell").floats("a cell's edge", 3) for _ in range(3)])
    if not (
        np.abs([*scale, *cell.ravel()]).max() < 1e9 and abs(np.linalg.det(cell * scale)) > 1e-9
    ):
        raise line.error("Its cell has no sensible volume")
    if scale[0] < 0:
        scale = np.cbrt(-scale[:1] / abs(np.linalg.det(cell)))
    return cell * scale, scale


def _elements(rest: Passage, title: list[str]) -> tuple[Ints, list[str]]:
    """VASP 4 has no line of symbols, but by custom its title lists them."""
    line, symbols = rest.take_line("the elements"), title
    if line.text.strip()[0].isalpha():
        symbols, line = line.words(), rest.take_line("the numbers of atoms")
    counts = line.ints("the numbers of atoms")
    limits.check_room(sum(counts.tolist()), "atoms", len(rest) // 6, rest.path, line.line)
    numbers = [number_of(re.split(r"[_/.]", symbol)[0]) or 0 for symbol in symbols[: len(counts)]]
    if len(numbers) == len(counts) and all(numbers):
        return np.repeat(numbers, counts), []
    return np.zeros(counts.sum(), int), ["It names no elements: add their symbols as line 6."]


def _place(line: Passage) -> Floats:
    """Flags and labels may follow the three numbers."""
    flags = re.search(r"[ \t][a-z!#]", line.text, re.I)
    return line.part(line.start, line.start + flags.start() if flags else None).floats("an atom", 3)


def _sets(rest: Passage, lattice: Lattice) -> list[Floats]:
    """Each set follows a line with the grid's shape. Other numbers may come between them."""
    again = re.compile(r"\n[ \t]*{}[ \t]+{}[ \t]+{}[ \t]*(?=\n)".format(*lattice.shape))
    sets, count = [], int(np.prod(lattice.shape))
    while True:
        per_line = max(len(rest.part(rest.start).take_line("values").floats("values")), 1)
        end = _after_lines(rest, -(-count // per_line))
        sets.append(grid_values(rest.part(rest.start, end), lattice.shape[::-1]).T)
        if not (following := again.search(rest.whole, end - 1)):
            return sets
        rest = rest.part(following.end())


def _after_lines(rest: Passage, count: int) -> int:
    """Where the first `count` lines that are not blank end."""
    match = re.compile(rf"(?:\s*+[^\n]++){{0,{count}}}+").match(rest.whole, rest.start)
    assert match
    return match.end()


def _in_atomic_units(
    sets: list[Floats], lattice: Lattice, name: str, notes: list[str]
) -> tuple[Grid, ...]:
    """Only the file's name tells a potential from a density times the cell's volume."""
    names = [grid_name(k) for k in range(len(sets))]
    if "LOCPOT" in name:
        factor = 1 / HARTREE
        notes.append("By its name it is a potential, which was converted from eV to hartree.")
    elif "ELF" in name:
        factor = 1.0
    else:
        factor = BOHR**3 / (abs(np.linalg.det(lattice.steps)) * sets[0].size)
        if len(sets) in (2, 4):
            names[1:] = (
                ["magnetization"] if len(sets) == 2 else [f"magnetization {a}" for a in "xyz"]
            )
        if not re.search("CHG|AECCAR", name):
            notes.append("It was read as a density: put LOCPOT or ELFCAR in its name if it is one.")
    return tuple(
        Grid(
            label, lattice, np.multiply(values, factor, order="C", dtype=np.float32), periodic=True
        )
        for label, values in zip(names, sets, strict=True)
    )


FORMAT = Format("VASP", (".vasp", ".chgcar"), matches, read)
