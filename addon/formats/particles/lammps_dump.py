"""LAMMPS's text dumps.

MDAnalysis reads these an atom at a time, moves the box to the origin, and needs one number of
atoms throughout.
"""

import re
from dataclasses import replace

import numpy as np

from ...model.attributes import distinct
from ...model.periodic import usable_cell
from ...model.system import Frame
from ...model.units import Floats, Ints
from ..format import Format, Probe
from ..passage import Passage
from .orientation import oriented
from .snapshot import Snapshot
from .streaming import Layout, marked_by
from .table import WHOLE, WORD, Columns, Table, atom_count, order_by_id, real, take_table

_PLACES = ("x y z", "xs ys zs", "xu yu zu", "xsu ysu zsu")
_VECTORS = {
    "dipoles": "mux muy muz",
    "quaternion": "quatw quati quatj quatk",
    "speed": "vx vy vz",
    "force": "fx fy fz",
}
_LABELS = ("id", "type", "element", "mass", "resid", "radius")
_NAMES = {"mol": "resid", "q": "charge", "typelabel": "type"}
_UNUSED = {"ix", "iy", "iz", *" ".join(_PLACES).split()}


def molecule_indices(numbers: Ints) -> Ints:
    """An atom of molecule 0 belongs to none, and so is one by itself."""
    return distinct(np.where(numbers == 0, -np.arange(len(numbers)) - 1, numbers))[1]


def _matches(probe: Probe) -> bool:
    return bool(re.match(r"\s*ITEM:\s*(TIME|UNITS)", probe.text, re.IGNORECASE))


def _parse(passage: Passage) -> Snapshot:
    count, frame = None, Frame(np.empty((0, 3)), source=str(passage.path))
    while True:
        line = passage.take_line("ITEM: ATOMS")
        words = line.text.lower().replace(":", ": ", 1).split()
        if words[:2] == ["item:", "atoms"]:
            break
        if words[:2] == ["item:", "box"]:
            frame = _boxed(frame, words, passage)
        elif words == ["item:", "number", "of", "atoms"]:
            count = atom_count(passage.take_line("the number of atoms"), passage)
        elif words == ["item:", "number", "of", "entries"]:
            raise line.error("This dump lists no atoms", "Write one with `dump custom`")
    if count is None:
        raise line.error("ITEM: NUMBER OF ATOMS is missing")
    names = words[2:] or ["id", "type", "xs", "ys", "zs"]
    first = passage.part(passage.start).take_line("the first atom").words() if count else []
    if words[2:] and len(first) > len(names):
        raise line.error(f"It names {len(names)} columns, but its first row has {len(first)}")
    columns, scaled, doubt = _columns(line, names, first, count)
    table = take_table(passage, count, columns)
    if (extra := next(passage.lines(), None)) and extra.text.lstrip()[0].isdigit():
        raise extra.error(f"It has more atoms than the {count:,} stated")
    if "id" in table:
        order = order_by_id(table["id"])
        table = {name: column[order] for name, column in table.items()}
    positions = table.pop("pos")
    if scaled:
        if frame.cell is None or frame.cell_origin is None:
            raise line.error("Its positions are fractions of a box that is missing")
        positions = (positions @ frame.cell + frame.cell_origin).astype(positions.dtype)
    quaternions = table.pop("quaternion", None)
    if doubt and quaternions is not None and np.any(np.abs((quaternions**2).sum(1) - 1) > 0.01):
        quaternions = None
    return oriented(_snapshot(replace(frame, positions=positions), table), quaternions, doubt)


def _snapshot(frame: Frame, table: Table) -> Snapshot:
    if "diameter" in table:
        table["radius"] = table.pop("diameter") / 2
    labels = {name: table.pop(name) for name in _LABELS if name in table}
    if "resid" in labels:
        labels["resindex"] = molecule_indices(labels["resid"])
    if not labels.keys() & {"type", "element"}:
        labels["type"] = np.ones(len(frame.positions), int)
    dipoles = table.pop("dipoles", None)
    values = {name: v if v.ndim == 1 else np.linalg.norm(v, axis=1) for name, v in table.items()}
    return Snapshot(replace(frame, dipoles=dipoles, attributes=values), labels)


def _columns(
    line: Passage, names: list[str], first: list[str], count: int
) -> tuple[Columns, bool, str]:
    """The columns, whether positions are fractions, and any doubt about the quaternions."""
    at, kind, doubt = {name: k for k, name in enumerate(names)}, real(count), ""
    places = next((place for place in _PLACES if at.keys() >= set(place.split())), None)
    if places is None:
        raise line.error("The dump holds no positions", "Add x y z to the dump command")
    groups = {"pos": places, **_VECTORS}
    if "quatw" not in at:
        # Before `dump_modify colname`, quaternions could only be the four columns of a compute.
        for stem in (name[:-3] for name in names if name.endswith("[4]")):
            if f"{stem}[5]" not in at and re.search("q|orient", stem[2:]):
                groups["quaternion"] = " ".join(f"{stem}[{k}]" for k in (1, 2, 3, 4))
                doubt = f"{stem}[1] to [4] were read as quatw quati quatj quatk."
    columns: dict[str, tuple[str, int | list[int]]] = {
        name: (kind, [at.pop(part) for part in group.split()])
        for name, group in groups.items()
        if at.keys() >= set(group.split())
    }
    for name, k in at.items():
        is_word = name == "element" or (name[:4] == "type" and "".join(first[k : k + 1])[:1] > "9")
        ours = _NAMES.get(name, name)
        if name not in _UNUSED and ours not in (*groups, "resindex"):
            whole = ours in ("id", "type", "resid")
            columns.setdefault(ours, (WORD if is_word else WHOLE if whole else kind, k))
    return columns, "s" in places, doubt


def _boxed(frame: Frame, words: list[str], passage: Passage) -> Frame:
    size = 4 if "abc" in words else 3 if "xy" in words else 2
    rows = np.array([passage.take_line("the box").floats("the box", size) for _ in range(3)])
    edges, origin = (rows[:, :3], rows[:, 3]) if size == 4 else _from_bounds(rows)
    flags = [word == "pp" for word in words if re.fullmatch("[pfsm]{2}", word)]
    x, y, z = flags if len(flags) == 3 else [True] * 3
    return replace(frame, cell=usable_cell(edges), cell_origin=origin, periodic=(x, y, z))


def _from_bounds(rows: Floats) -> tuple[Floats, Floats]:
    """A tilted box is stated by the upright one around it."""
    xy, xz, yz = rows[:, 2] if rows.shape[1] == 3 else np.zeros(3)
    low = rows[:, 0] - [min(0, xy, xz, xy + xz), min(0, yz), 0]
    x, y, z = rows[:, 1] - [max(0, xy, xz, xy + xz), max(0, yz), 0] - low
    return np.array([[x, 0, 0], [xy, y, 0], [xz, yz, z]]), low


LAYOUT = Layout("LAMMPS dump", marked_by(r"\n[ \t]*(?i:item:[ \t]*timestep)"), _parse)
DUMP = Format(LAYOUT.name, (".dump", ".lammpstrj", ".lammpsdump"), _matches, LAYOUT.read)
