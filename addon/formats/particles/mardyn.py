"""ls1 mardyn's text checkpoints."""

import re
from dataclasses import replace

import numpy as np

from ...model.periodic import usable_cell
from ...model.rotations import normalized
from ...model.system import Frame
from ...model.units import Floats
from ..format import Format, Probe
from ..passage import Passage
from .rigid import Component, rigid_snapshot
from .snapshot import Snapshot
from .streaming import Layout, marked_by
from .table import WHOLE, atom_count, real, take_table

_MOST_SITES = 1_000
_UNITS = "ls1 mardyn states no unit of length, so its own is shown as Å."
_STANDARD = Component(np.zeros((1, 3)), np.ones(1), np.zeros(3))  # where a file defines none


def _matches(probe: Probe) -> bool:
    return bool(re.match(r"\s*mardyn\s+trunk", probe.text, re.IGNORECASE))


def _parse(passage: Passage) -> Snapshot:
    components, count, cell, layout = [_STANDARD], None, None, "ICRVQD"
    while True:
        start = passage.start
        line = _take_line(passage, "the molecules")
        keyword, values = line.words()[0].lower(), line.after_words(1)
        if keyword in ("length", "l"):
            cell = usable_cell(np.diag(values.floats("the box", 3)))
        elif keyword in ("numberofcomponents", "c"):
            stated = values.integer("the number of components")
            components = [_component(passage) for _ in range(stated)] or components
            _skip_numbers(passage)  # mixing rules and the reaction field
        elif keyword in ("numberofmolecules", "n"):
            count = atom_count(values, passage)
        elif keyword in ("moleculeformat", "m"):
            layout = values.text.strip().upper()
            if layout not in ("ICRVQDV", "ICRVQD", "ICRV", "IRV"):
                raise line.error(f"Its molecule format {layout[:20]!r} is unknown", "Write ICRVQD")
        elif count is not None and keyword[0].isdigit():
            passage.start = start
            break

    at, kind = 2 if "C" in layout else 1, real(count)
    columns: dict[str, tuple[str, int | range]] = {"id": (WHOLE, 0)}
    columns |= {"pos": (kind, range(at, at + 3)), "velocity": (kind, range(at + 3, at + 6))}
    columns |= {"kind": (WHOLE, 1)} if "C" in layout else {}
    columns |= {"turn": (kind, range(8, 12))} if "Q" in layout else {}
    table = take_table(passage, count, columns, "molecules")
    kinds = table.get("kind", np.ones(count, int)) - 1
    if wrong := np.flatnonzero((kinds < 0) | (kinds >= len(components)))[:1].tolist():
        cause = f"Molecule {table['id'][wrong[0]]} is of component {kinds[wrong[0]] + 1}"
        raise line.error(f"{cause}, but there are only {len(components)}")
    speeds = {"speed": np.linalg.norm(table["velocity"], axis=1)}
    frame = Frame(table["pos"], cell, attributes=speeds, source=str(passage.path))
    turns = table.get("turn", np.zeros((count, 4), kind))
    snapshot = rigid_snapshot(frame, components, kinds, turns, {"id": table["id"]})
    return replace(snapshot, notes=(_UNITS,))


def _take_line(passage: Passage, what: str) -> Passage:
    while True:
        line = passage.take_line(what)
        line.end = line.start + len(line.text.partition("#")[0])
        if line.text.strip():
            return line


def _skip_numbers(passage: Passage) -> None:
    ahead = passage.part(passage.start)
    while not _take_line(ahead, "the molecules").text.lstrip()[0].isalpha():
        passage.start = ahead.start


def _component(passage: Passage) -> Component:
    def rows(count: int, size: int, what: str) -> Floats:
        found = np.empty((count, size))
        for row in found:
            line = _take_line(passage, what)
            if len(values := line.floats(what)) < size or np.abs(values[:size]).max() > 1e12:
                raise line.error(f"Expected {size} numbers for {what}")
            row[:] = values[:size]
        return found

    line = _take_line(passage, "a component")
    counts = line.ints("a component's sites", 5).tolist()
    if not all(0 <= count <= _MOST_SITES for count in counts):
        raise line.error(f"A component must have 0 to {_MOST_SITES:,} sites of each kind")
    centers = rows(counts[0], 6, "a Lennard-Jones center")
    charges, dipoles = rows(counts[1], 5, "a charge"), rows(counts[2], 7, "a dipole")
    rows(counts[3], 7, "a quadrupole")
    rows(counts[4], 3, "a Tersoff site")
    rows(1, 3, "the moments of inertia")
    moment = charges[:, 4] @ charges[:, :3] + dipoles[:, 6] @ normalized(dipoles[:, 3:6])
    moment[np.abs(moment) < 1e-9] = 0
    if centers[:, 5].any():
        return Component(centers[:, :3], centers[:, 5], moment)
    reach = np.linalg.norm([*charges[:, :3], *dipoles[:, :3], np.zeros(3)], axis=1).max()
    return Component(np.zeros((1, 3)), np.array([2 * reach or 1]), moment)


LAYOUT = Layout("ls1 mardyn checkpoint", marked_by(r"\n[ \t]*(?i:mardyn[ \t]+trunk)"), _parse)
MARDYN = Format(LAYOUT.name, (".inp", ".xdr", ".restart"), _matches, LAYOUT.read)
