"""XCrySDen's XSF: molecules, crystals, their animations and their 3D grids."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import ReadError
from ...model.elements import number_of
from ...model.grid import Grid
from ...model.periodic import usable_cell
from ...model.system import Atoms, Frame, System
from ...model.units import Floats, Ints
from ..checks import check_atoms
from ..format import Format, Probe
from ..passage import UNFINISHED, Passage
from .values import checked_lattice, grid_name, grid_values, without_atoms

PERIODIC_AXES = {"MOLECULE": 0, "POLYMER": 1, "SLAB": 2, "CRYSTAL": 3}
_WORDS = r"MOLECULE|POLYMER|SLAB|CRYSTAL|ATOMS|ANIMSTEPS|(?:PRIM|CONV)(?:VEC|COORD)|DIM-GROUP"
KEYWORD = re.compile(rf"^[ \t]*({_WORDS}|(?:BEGIN|END|DATAGRID)_\w+)\b.*", re.I | re.M)
SIGNATURE = re.compile(
    rf"(?:[ \t]*(?:#.*)?\n)*+[ \t]*(?:{_WORDS}|BEGIN_INFO|BEGIN_BLOCK_DATAGRID\w+)[ \t\d]*\n", re.I
)
CONTENT = re.compile(r"^[ \t]*(ATOMS|PRIMVEC|BEGIN_BLOCK_DATAGRID\w+)[ \t\d]*$", re.I | re.M)


def matches(probe: Probe) -> bool:
    return bool(SIGNATURE.match(probe.text) and CONTENT.search(probe.text))


def read(path: Path) -> System:
    file = Passage.of(path)
    keywords = list(KEYWORD.finditer(file.whole))
    ends = [keyword.start() for keyword in keywords[1:]] + [file.end]
    cell, axes, numbers = None, 3, np.empty(0, int)
    frames: list[Frame] = []
    grids: list[Grid] = []
    notes: tuple[str, ...] = ()
    for keyword, end in zip(keywords, ends, strict=False):
        name, body = keyword[1].upper(), file.part(keyword.end(), end)
        if name in PERIODIC_AXES:
            axes = PERIODIC_AXES[name]
        elif name == "PRIMVEC":
            edges = _uncommented(body).floats("the cell", 9).reshape(3, 3)
            cell = usable_cell(edges) if axes else None
        elif name == "PRIMCOORD" or (name == "ATOMS" and not (frames and cell is not None)):
            try:
                found, positions = _atoms(body, counted=name == "PRIMCOORD")
                if frames and not np.array_equal(found, numbers):
                    raise body.error("This step has other atoms than the first")
            except ReadError:
                if not (frames and body.ends_file):
                    raise
                notes = (UNFINISHED.format(len(frames) + 1),)
                break
            periodic = (axes > 0, axes > 1, axes > 2)
            frames.append(Frame(positions, cell=cell, periodic=periodic, source=str(path)))
            numbers = found
        elif re.match(r"(BEGIN_)?DATAGRID_3D", name):
            grids.append(_grid(body, grid_name(len(grids)), cell if axes == 3 else None))
    if not frames and not grids:
        raise file.error_at_end("It holds neither atoms nor a 3D grid")
    if not frames:
        return without_atoms(path, "XSF", grids)
    sets = [tuple(grids)] * len(frames)
    if len(grids) == len(frames) > 1:
        sets = [(replace(grid, name="grid"),) for grid in grids]
    steps = tuple(replace(frame, grids=own) for frame, own in zip(frames, sets, strict=True))
    return System(Atoms(numbers), steps, str(path), "XSF", notes)


def _uncommented(body: Passage) -> Passage:
    comment = body.whole.find("#", body.start, body.end)
    return body if comment < 0 else body.part(body.start, comment)


def _atoms(body: Passage, counted: bool) -> tuple[Ints, Floats]:
    lines = [line for line in body.lines() if not line.text.lstrip().startswith("#")]
    if counted and (not lines or lines.pop(0).ints("the number of atoms")[0] != len(lines)):
        raise body.error_at_end("PRIMCOORD does not list as many atoms as it says")
    numbers, places = [], []
    for line in lines:
        label, values = line.words()[0], line.after_words(1).floats("an atom's place")
        number = int(label[:9]) if label.isdecimal() else number_of(label)
        if len(values) < 3 or number is None:
            raise line.error("Expected an element and its x, y and z")
        numbers.append(number)
        places.append(values[:3])
    result = np.array(numbers, int), np.reshape(places, (-1, 3))
    check_atoms(body.path, *result)
    return result


def _grid(body: Passage, name: str, cell: Floats | None) -> Grid:
    """The format spans a grid from its first point to its last, which in a crystal are the same."""
    line, header = body.part(body.start), list[float]()
    while len(header) < 15:
        header += body.take_line("the grid's header").floats("the grid's header").tolist()
    if len(header) != 15:
        raise line.error("Expected the grid's shape, origin and three edges")
    counts, origin, *edges = np.reshape(header, (5, 3))
    steps = edges / np.maximum(counts - 1, 1)[:, None]
    lattice = checked_lattice(body.path, origin, steps, counts, line.line + 1)
    values = grid_values(_uncommented(body), lattice.shape[::-1]).T
    periodic = cell is not None and min(lattice.shape) > 1 and np.allclose(edges, cell, atol=1e-4)
    if periodic:
        values = values[:-1, :-1, :-1]
        lattice = replace(lattice, shape=values.shape)
    return Grid(name, lattice, np.ascontiguousarray(values), bool(periodic))


FORMAT = Format("XSF", (".xsf", ".axsf"), matches, read)
