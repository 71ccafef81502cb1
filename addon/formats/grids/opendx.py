"""OpenDX's regular grids, as APBS, VMD and GridDataFormats write them."""

import re
from pathlib import Path

import numpy as np

from ...model.grid import Grid
from ...model.system import System
from ..format import Format, Probe
from ..passage import Passage
from .values import checked_lattice, grid_name, grid_values, without_atoms

POSITIONS = re.compile(r"^[ \t]*object\s.*class\s+gridpositions\s+counts(.*)", re.I | re.M)
VECTOR = re.compile(r"^[ \t]*(origin|delta)(.*)", re.I | re.M)
ARRAY = re.compile(r"class\s+array(.*)\n", re.I)
AFTER_DATA = re.compile(r"\n[ \t]*(?:attribute|object|component|end|#)", re.I)


def matches(probe: Probe) -> bool:
    return POSITIONS.search(probe.text[:16384]) is not None


def read(path: Path) -> System:
    file = Passage.of(path)
    positions, array = POSITIONS.search(file.whole), ARRAY.search(file.whole)
    assert positions
    if not array:
        raise file.error_at_end("It ends before its values")
    counts = file.part(*positions.span(1))
    vectors = [
        file.part(*line.span(2)).floats(line[1], 3)
        for line in VECTOR.finditer(file.whole, positions.end(), array.start())
    ]
    if len(vectors) != 4:
        raise counts.error("Expected an origin and three deltas after this line")
    shape = counts.ints("the grid's shape", 3)
    lattice = checked_lattice(path, vectors[0], np.array(vectors[1:]), shape, counts.line)
    grids: list[Grid] = []
    while array:
        if not re.search(r"(?i)data\s+follows", array[1]) or re.search(
            r"(?i)binary|ieee|rank\s+[1-9]", array[1]
        ):
            cause = "Its values are binary, are vectors, or lie in another file"
            raise file.part(array.start()).error(cause, "Write a scalar grid as text")
        after = AFTER_DATA.search(file.whole, array.end() - 1)
        end = max(after.start(), array.end()) if after else file.end
        values = grid_values(file.part(array.end(), end), lattice.shape)
        grids.append(Grid(grid_name(len(grids)), lattice, values))
        array = ARRAY.search(file.whole, end)
    return without_atoms(path, "OpenDX", grids)


FORMAT = Format("OpenDX", (".dx",), matches, read)
