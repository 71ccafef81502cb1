"""XYZ, plain and extended."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...model.attributes import distinct
from ...model.elements import SYMBOLS
from ...model.periodic import usable_cell
from ...model.system import Frame, System
from ...model.units import BOHR
from ..format import Format, Probe
from ..passage import Passage
from .names import is_site, spelled
from .orientation import oriented
from .snapshot import Labels, Snapshot, residue_indices
from .streaming import Layout, marked_by
from .table import WHOLE, WORD, Columns, Table, atom_count, real, take_table

_COUNT = r"[ \t]*+(\d++)[ \t]*+(?:(?i:atoms?)[ \t]*|#[^\n]*)?\r?"
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_ROW = re.compile(rf"\s*[@\w][^\s,=]*(?:(?:[\s,]+|(?=-))(?>{_NUMBER})){{3}}(?:[\s,].*)?")
_PAIR = re.compile(r"""(?<!\w)(\w+)\s*=\s*("[^"]*"|'[^']*'|\{[^}]*\}|\[[^=]*\]|\S+)""")
_IN_BOHR = re.compile(r"(^\W*|\bunits?\W+|\bin\s+|\()bohrs?\b", re.IGNORECASE)
_KINDS = {"s": WORD, "l": WORD, "i": WHOLE}
_NAMES = {
    **dict.fromkeys(("species", "element"), "element"),
    **dict.fromkeys(("pos", "position", "positions"), "pos"),
    **dict.fromkeys(("dipole", "dipoles", "mu", "dipole_orientation"), "dipoles"),
    **dict.fromkeys(("quat", "quaternion", "quaternions"), "quaternion"),
    **dict.fromkeys(("charges", "initial_charges", "q"), "charge"),
    **dict.fromkeys(("vel", "velo", "velocity", "velocities"), "speed"),
    **dict.fromkeys(("mol", "molecule", "mol_id", "residuenumbers"), "resid"),
    **{"z": "number", "masses": "mass", "forces": "force", "residuenames": "residue"},
}
_LABELS = ("element", "number", "type", "id", "mass", "radius", "resid", "residue")


def _matches(probe: Probe) -> bool:
    lines = probe.text.lstrip().split("\n")
    if not re.fullmatch(_COUNT, lines[0]):
        rows = [line for line in lines if line.strip()]
        return all(_ROW.fullmatch(row) and spelled(row.split()[0]) for row in rows[:20])
    rows = [line for line in lines[1:40] if line.strip()][:2]
    return probe.suffix in XYZ.suffixes or any(
        _ROW.fullmatch(row) or "properties=" in row.lower() for row in rows
    )


def _read(path: Path) -> System:
    if re.fullmatch(_COUNT, Probe.of(path).text.lstrip().split("\n")[0]):
        return _LAYOUT.read(path)
    rows = Passage.of(path)  # only atoms, as they are copied from a paper or an input
    return _snapshot(rows, sum(1 for _ in rows.lines()), rows.part(0, 0)).system("XYZ")


def _parse(passage: Passage) -> Snapshot:
    line = passage.take_line("the number of atoms")
    digits = re.search(r"\d+", line.text)
    assert digits
    count = atom_count(line.part(line.start, line.start + digits.end()), passage)
    start = passage.start
    comment = passage.take_line("the comment", blank=True)
    if not comment.text.strip() and count:  # the title may stand after a blank line
        title = passage.part(passage.start).take_line("the first atom")
        if not _ROW.fullmatch(title.text) and _rows_in(passage) == count + 1:
            comment = passage.take_line("the comment")
    elif _ROW.fullmatch(comment.text) and _rows_in(passage) == count - 1:
        whole_line = passage.whole[passage.end - 1] == "\n" or len(passage) < 1 << 16
        if whole_line and spelled(comment.words()[0]):
            note = "The comment line is missing, so line 2 was read as the first atom."
            return replace(_snapshot(passage.part(start), count, line), notes=(note,))
    snapshot = _snapshot(passage, count, comment)
    if (extra := next(passage.lines(), None)) and _ROW.fullmatch(extra.text):
        raise extra.error(f"It has more atoms than the {count:,} stated", "Correct the count")
    return snapshot


def _rows_in(passage: Passage) -> int:
    return len(re.compile(r"\S[^\n]*").findall(passage.whole, passage.start, passage.end))


def _snapshot(rows: Passage, count: int, comment: Passage) -> Snapshot:
    stated = {
        match[1].lower(): comment.part(comment.start + match.start(2), comment.start + match.end(2))
        for match in _PAIR.finditer(comment.text)
    }
    table = take_table(rows, count, _columns(stated.get("properties"), count))
    labels = {name: table.pop(name) for name in _LABELS if name in table and table[name].ndim == 1}
    _interpret(labels, comment)
    positions, notes = table.pop("pos"), []
    if _IN_BOHR.search(comment.text):
        positions *= BOHR
        notes.append("Its comment says bohr, so lengths were converted to Å.")
    quaternions, doubt = _vector(table, "quaternion", 4), "Quaternions were read as w x y z."
    if (ovitos := _vector(table, "orientation", 4)) is not None:
        quaternions, doubt = np.roll(ovitos, 1, axis=1), "Orientations were read as x y z w."
    dipoles = _vector(table, "dipoles", 3)
    values = {
        name: column if column.ndim == 1 else np.linalg.norm(column, axis=1)
        for name, column in table.items()
        if column.dtype.kind != "S"
    }
    frame = Frame(positions, dipoles=dipoles, attributes=values, source=str(rows.path))
    return oriented(Snapshot(_boxed(frame, stated), labels, notes=tuple(notes)), quaternions, doubt)


def _vector(table: Table, name: str, size: int) -> np.ndarray | None:
    column = table.get(name)
    if column is None or column.shape[1:] != (size,) or column.dtype.kind != "f":
        return None
    return table.pop(name)


def _columns(properties: Passage | None, count: int) -> Columns:
    if properties is None:
        return {"element": (WORD, 0), "pos": (real(count), [1, 2, 3])}
    columns, at = dict[str, tuple[str, int | list[int]]](), 0
    for name, letter, size in re.findall(r"([\w.-]+):([srilSRIL]):([1-9]\d{0,2})", properties.text):
        places = list(range(at, at := at + int(size)))
        name, kind = _NAMES.get(name.lower(), name), _KINDS.get(letter.lower(), real(count))
        kind = {"element": WORD, "residue": WORD, "number": WHOLE, "resid": WHOLE}.get(name, kind)
        kind = real(count) if name in ("mass", "radius", "pos") else kind
        columns.setdefault(name, (kind, places if len(places) > 1 else places[0]))
    if np.shape(columns.get("pos", ("", 0))[1]) != (3,):
        raise properties.error("Its Properties lack pos:R:3", "Write the positions too")
    return columns


def _interpret(labels: Labels, comment: Passage) -> None:
    """Settle what the first column is: symbols, atomic numbers, a force field's names or types."""
    if "resid" in labels:
        labels["resindex"] = residue_indices(labels["resid"])
    if "element" in labels and "number" not in labels:
        found, codes = distinct(labels["element"])
        words = [word.decode("latin-1") for word in found.tolist()]
        if words and all(re.fullmatch(r"\d{1,9}(\.0*)?", word, re.ASCII) for word in words):
            # LAMMPS's own XYZ dumps hold types where others have atomic numbers.
            by_lammps = comment.text.strip().lower().startswith("atoms. timestep")
            del labels["element"]
            labels["type" if by_lammps else "number"] = found.astype(float).astype(int)[codes]
        elif "A" in words:
            labels["type"] = labels.pop("element")
        elif not all(map(spelled, words)):
            labels["name"] = labels["element"]
            if not all(spelled(word) or is_site(word) for word in words):
                del labels["element"]
    if "number" in labels and np.any((labels["number"] < 0) | (labels["number"] >= len(SYMBOLS))):
        labels["type"] = labels.pop("number")


def _boxed(frame: Frame, stated: dict[str, Passage]) -> Frame:
    def numbers(key: str, count: int) -> np.ndarray:
        text = re.sub(r"""["'{}\[\],]""", " ", stated[key].text)
        value = stated[key]
        padded = "\n" * (value.line - 1) + text
        return Passage(value.path, padded, value.line - 1, len(padded)).floats(key, count)

    if "energy" in stated and stated.keys() & {"properties", "lattice"}:
        frame = replace(frame, energy=float(numbers("energy", 1)[0]))
    if "lattice" not in stated:
        return frame
    flags = re.findall(r"\w+", stated["pbc"].text.lower()) if "pbc" in stated else []
    x, y, z = (flag[0] in "t1" for flag in (flags if len(flags) == 3 else (flags or ["t"])[:1] * 3))
    edges = numbers("lattice", 9).reshape(3, 3)
    if not z and not edges[2].any():  # a sheet, whose third edge ASE leaves empty
        normal = np.cross(edges[0], edges[1])
        edges[2] = normal / (np.linalg.norm(normal) or 1)
    origin = numbers("origin", 3) if "origin" in stated else None
    return replace(frame, cell=usable_cell(edges), cell_origin=origin, periodic=(x, y, z))


# The marker takes in the comment, which may itself be a number.
_LAYOUT = Layout("XYZ", marked_by(rf"\n{_COUNT}(?:\n[^\n]*|\Z)"), _parse)
XYZ = Format("XYZ", (".xyz", ".extxyz", ".exyz"), _matches, _read)
