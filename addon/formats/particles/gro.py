"""GROMACS's GRO. MDAnalysis reads only its first frame, and that an atom at a time."""

import re
from functools import partial

import numpy as np

from ...model.periodic import usable_cell
from ...model.system import Frame
from ..format import Format, Probe
from ..fortran import NEXT_REAL
from ..passage import Passage
from .rows import Rows, Words, numbers_in
from .snapshot import Snapshot, residue_indices, roomy
from .streaming import Layout, marked_by
from .table import Table, atom_count, real, take_rows

NANOMETER = 10.0  # Å
_IN_COLUMNS = r"[ \d-]{4}\d[^\n]{15}[ \d-]{1,9}\.\d"
# An atom whose columns have moved. From 10,000 on, its number follows its name with no space.
_IN_WORDS = (
    r"[ \t]*(-?\d{1,5})[ \t]*([A-Za-z]\S{0,4})[ \t]+(\S{1,5}?)(?:[ \t]+\d{1,5}|\d{5})"
    + 3 * NEXT_REAL
)
_MARKER = rf"\n[ \t]*+\d++[ \t\r]*+(?=(?:\n[ \t\r]*){{0,9}}\n(?:{_IN_COLUMNS}|{_IN_WORDS}))"


def _matches(probe: Probe) -> bool:
    start = "\n".join([line for line in probe.lines[:12] if line.strip()][:3])
    return bool(re.search(_MARKER, "\n" + start)) and not re.search(r"\n\s*\d+\s+-?\d*\.", start)


def _parse(passage: Passage) -> Snapshot:
    count = atom_count(passage.take_line("the number of atoms"), passage)
    # A number's width is that from one decimal point to the next.
    first = passage.part(passage.start).take_line("the first atom").text
    points = [match.start() for match in re.finditer(r"\.", first[20:80])]
    width = points[1] - points[0] if len(points) > 1 else 8
    table = take_rows(passage, count, partial(_atoms, width, real(count)))
    line = passage.take_line("the box")
    # The lengths of a box of 1 µm or more run together, each with five decimals.
    wide = re.fullmatch(r"\s*" + r"(\d+\.\d{5})\s*" * 3, line.text)
    box = np.array(wide.groups(), float) if wide else line.floats("the box")
    if len(box) not in (3, 9):
        raise line.error_at_end(f"Expected 3 or 9 numbers for the box, but found {len(box)}")
    edges = np.diag(box[:3]) if len(box) == 3 else box[[0, 3, 4, 5, 1, 6, 7, 8, 2]].reshape(3, 3)
    cell = usable_cell(edges * NANOMETER)
    frame = Frame(table.pop("pos"), roomy(cell, count), source=str(passage.path))
    return Snapshot(frame, {**table, "resindex": residue_indices(table["resid"], table["residue"])})


def _atoms(width: int, kind: str, rows: Rows) -> Table:
    residues, names = rows.field(5, 10), rows.field(10, 15)
    places = [rows.field(start, start + width) for start in range(20, 20 + 3 * width, width)]
    numbers = np.stack([numbers_in(field) for field in (rows.field(0, 5), *places)], axis=1)
    shifted = np.isnan(numbers_in(rows.field(19 + width, 20 + width)))  # x ends in a digit
    if (moved := np.isnan(numbers).any(axis=1) | shifted | ("\t" in rows.passage.text)).any():
        resid, residues[moved], names[moved], *places = _words(rows[moved])
        numbers[moved] = np.stack([numbers_in(field) for field in (resid, *places)], axis=1)
    return {
        "resid": numbers[:, 0].clip(-9999, 99999).astype(np.int32),
        "residue": residues,
        "name": names,
        "pos": (numbers[:, 1:] * NANOMETER).astype(kind),
    }


def _words(rows: Rows) -> list[Words]:
    found = [match.groups() for line in rows.texts() if (match := re.match(_IN_WORDS, line))]
    if len(found) != len(rows):
        raise ValueError("a row is no atom")
    padded = [(resid, f"{residue:5}", f"{name:>5}", *xyz) for resid, residue, name, *xyz in found]
    return list(np.array(padded, "S").T)


GRO = Format("GRO", (".gro",), _matches, Layout("GRO", marked_by(_MARKER), _parse).read)
