"""GROMACS's GRO. MDAnalysis reads only its first frame, and that an atom at a time."""

import re
from functools import partial

import numpy as np

from ...model.periodic import usable_cell
from ...model.system import Frame
from ..format import Format, Probe
from ..passage import Passage
from .snapshot import Snapshot, residue_indices, roomy
from .streaming import Layout
from .table import Table, atom_count, fixed_fields, fixed_numbers, real, take_rows
from .tidy import NO_BREAK

NANOMETER = 10.0  # Å
_MARKER = r"\n[ \t]*\d+[ \t\r]*(?=(?:\n[ \t\r]*){0,9}\n[ \d-]{4}\d[^\n]{15}[ \d-]{1,9}\.\d)"


def _matches(probe: Probe) -> bool:
    start = "\n".join([line for line in probe.lines[:12] if line.strip()][:3])
    start = start.replace(NO_BREAK, " ")
    return bool(re.search(_MARKER, "\n" + start)) and not re.search(r"\n\s*\d+\s+-?\d*\.", start)


def _parse(passage: Passage) -> Snapshot:
    count = atom_count(passage.take_line("the number of atoms"), passage)
    # A number's width is that from one decimal point to the next.
    first = passage.part(passage.start).take_line("the first atom").text
    points = [match.start() for match in re.finditer(r"\.", first[20:])]
    width = points[1] - points[0] if len(points) > 1 else 8
    table = take_rows(passage, count, partial(_rows, width, real(count)))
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


def _rows(width: int, kind: str, lines: list[str]) -> Table:
    resid, residue, name, _, *places = fixed_fields(lines, [5, 5, 5, 5, width, width, width])
    positions = np.stack([fixed_numbers(axis) * NANOMETER for axis in places], axis=1, dtype=kind)
    return {
        "resid": fixed_numbers(resid).astype(np.int32),
        "residue": residue,
        "name": name,
        "pos": positions,
    }


GRO = Format("GRO", (".gro",), _matches, Layout("GRO", _MARKER.encode(), _parse).read)
