"""The Protein Data Bank's format, with AutoDock's PDBQT and the PQR of APBS.

MDAnalysis reads these an atom at a time, and passes in silence over one that is out of its columns.
"""

import mmap
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from ... import limits, progress
from ...model.attributes import combinations, distinct
from ...model.periodic import cell_from_parameters
from ...model.system import Frame, System
from ...model.units import Floats, Ints
from ..format import Format, Probe
from ..passage import Passage
from .library import finite
from .pdb_atoms import IN_COLUMNS, IN_WORDS, Dialect, read_atoms, trailing_numbers
from .rows import Words, numbers_in
from .snapshot import Labels, Snapshot, bonds_by_id, if_complete, residue_indices, roomy
from .streaming import Layout, TextFrames
from .table import Table, real

_ATOM = re.compile(rb"^[ \t]*(?:atom(?![a-z])|hetatm)", re.IGNORECASE | re.MULTILINE)
_BOUNDARY = r"\n[ \t]*+(?=[EeMm])(?i:endmdl|end|model)(?![A-Za-z])"
_END = re.compile(_BOUNDARY + r"(?![\s\S]*?\n[ \t]*(?i:atom|hetatm))")  # after the last atom
_USUAL = re.compile(r"(?m)^[ \t]*(ATOM|HETATM|ANISOU|REMARK|SEQRES|CONECT)")
_BOX = re.compile(r"\n[ \t]*+[Cc](?i:ryst1)([^\n]*)")
_CONNECTIONS = re.compile(r"\n[ \t]*+[Cc](?i:onect)([^\n]*)")
_AUTODOCK = {"A": "C", "HD": "H", "HS": "H", "NA": "N", "NS": "N", "OA": "O", "OS": "O", "SA": "S"}
_SUFFIXES = {"PDB": (".pdb", ".ent"), "PDBQT": (".pdbqt",), "PQR": (".pqr",)}


@dataclass(frozen=True)
class _Common:
    """What one model states for all."""

    atoms: int  # in the first
    cell: Floats | None  # from the first
    connections: Words  # from the last


def _dialect(probe: Probe) -> Dialect | None:
    """By what follows the first atom's x, y and z."""
    text = probe.text.upper()
    records = re.findall(r"(?m)^[ \t]*((?:ATOM|HETATM).{20,200})", text)[:20]
    if len(_USUAL.findall(text)) < len(re.findall(r"(?m)^[ \t]*\S", text)) / 4:
        records = []  # a program's log may quote some
    if atom := next(filter(None, map(IN_WORDS.match, records)), None):
        precise = [bool(re.search(r"\.\d{3}", word)) for word in trailing_numbers(atom)]
        if precise[2:] == [True] or probe.suffix == ".pdbqt":
            return "PDBQT"
        is_pqr = precise == [True, True] or (len(precise) == 2 and probe.suffix == ".pqr")
        return "PQR" if is_pqr else "PDB"
    is_named = probe.suffix in _SUFFIXES["PDB"]
    starts = "HEADER|CRYST1" + "|REMARK|TITLE|MODEL|ATOM|HETATM" * is_named
    in_columns = any(IN_COLUMNS.match(record.expandtabs()) for record in records)
    return "PDB" if in_columns or re.match(rf"\s*({starts})\s", text) else None


def _read(dialect: Dialect, path: Path) -> System:
    frames = TextFrames([path], Layout(dialect, _model_offsets, partial(_parse, dialect, None)))
    if len(frames) > 1:
        first, last = frames.snapshot(0).frame, frames.passage(len(frames) - 1)
        common = _Common(len(first.positions), first.cell, _connections(last))
        frames.layout = Layout(dialect, _model_offsets, partial(_parse, dialect, common))
    return frames.system(dialect)


def _model_offsets(path: Path) -> Ints:
    """A model ends at the first MODEL, ENDMDL or END after an atom: VMD and `cat` put only END."""
    offsets, boundary = [0], _BOUNDARY.encode() + rb"[^\n]*"
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        size = len(data)
        while atom := _ATOM.search(data, offsets[-1]):
            progress.report("Finding models", offsets[-1] / size)
            if len(offsets) == 1 and b"CRYST1" not in data[: atom.start()].upper():
                boundary += rb"(?:\s*(?i:cryst1)[^\n]*)?"  # then each box follows its model
            end = re.compile(boundary).search(data, atom.end())
            offsets.append(end.end() if end else size)
    return np.array([0, *offsets[1:-1], size])


def _parse(dialect: Dialect, common: _Common | None, passage: Passage) -> Snapshot:
    table = read_atoms(passage, dialect)
    count = limits.ATOMS.check(len(table["x"]), passage.path)
    is_short = common and (count < common.atoms or not passage.whole.endswith("\n"))
    if is_short and not _END.search(passage.whole):
        raise passage.error_at_end(f"It ends in a model, after {count:,} atoms")
    positions = np.stack([table[axis] for axis in "xyz"], axis=1, dtype=real(count))
    labels = _labels(table, dialect)
    serials = numbers_in(table["serial"])
    numbered = np.all(np.abs(serials) < 1e9)  # from 100,000 on, programs print stars or letters
    varying: Labels = {"id": serials.astype(np.int32) if numbered else np.arange(1, count + 1)}
    if dialect != "PQR":
        varying |= {name: _or_zero(table[name]) for name in ("bfactor", "occupancy")}

    cell, connections = _cell(passage, count), _connections(passage)
    if common:
        cell = common.cell if cell is None else cell
        connections = connections if len(connections) else common.connections
    else:
        labels, varying = labels | varying, {}
    bonds = None
    if len(connections):
        stated = bonds_by_id(np.char.strip(table["serial"]), connections)
        bonds = if_complete(stated, labels["resindex"])
    frame = Frame(positions, cell, attributes=varying, source=str(passage.path))
    return Snapshot(finite(frame), labels, bonds)


def _labels(table: Table, dialect: Dialect) -> Labels:
    labels = {name: table[name] for name in ("name", "residue", "chain", "segment", "altloc")}
    keys = [table["chain"], table["resid"], table["residue"]]
    runs = residue_indices(*keys)
    labels["resid"] = _residue_numbers(table["resid"], runs)
    if dialect == "PDBQT":  # its atoms go by branches, and its charges have the segment's columns
        labels["resindex"] = combinations(*keys)
        del labels["segment"]
    else:
        labels["resindex"] = residue_indices(runs, table["segment"])
    endings, codes = distinct(table["ending"])
    words = [ending.decode().strip() for ending in endings.tolist()]
    if dialect == "PDBQT":
        labels["type"] = np.array(words, "S")[codes]
        words = [_AUTODOCK.get(word.upper(), word) for word in words]
    parts = [re.match(r"([A-Za-z]*)\s*(?:(\d)([-+])|([-+])(\d))?", word) for word in words]
    labels["element"] = np.array([part[1] for part in parts if part], "S")[codes]
    charges = [int((p[3] or p[4] or "") + (p[2] or p[5] or "0")) for p in parts if p]
    if any(charges):
        labels["formal_charge"] = np.array(charges)[codes]
    if dialect != "PDB":
        labels["charge"] = _or_zero(table["charge"])
    labels = {name: values for name, values in labels.items() if not _is_blank(values)}
    for name, other in (("chain", "segment"), ("segment", "chain")):
        if other in labels:
            labels.setdefault(name, labels[other])
    return labels


def _is_blank(values: Words) -> bool:
    return values.dtype.kind == "S" and int(values.view(np.uint8).max(initial=0)) <= ord(" ")


def _or_zero(values: Floats) -> Floats:
    return np.where(np.abs(values) < 1e9, values, 0).astype(np.float32)


def _residue_numbers(words: Words, residues: Ints) -> Ints:
    """Without insertion codes, and counted on where they start again after 9,999."""
    leaders = np.flatnonzero(np.diff(residues, prepend=-1))
    found, codes = distinct(words[leaders])
    matches = [re.fullmatch(rb"\s*(-?\d{1,9})\D?\s*", word) for word in found.tolist()]
    if not all(matches):
        return residues + 1
    numbers = np.array([int(match[1]) for match in matches if match], np.int64)[codes]
    wraps = np.cumsum(np.diff(numbers, prepend=0) < -5000)
    return (numbers + 10_000 * wraps)[residues]


def _cell(passage: Passage, count: int) -> Floats | None:
    if not (match := _BOX.search("\n" + passage.whole)):
        return None
    # Lengths have three decimals, and run together from 10,000 Å on.
    words = re.findall(r"\d+\.\d+?(?:[DdEe][-+]\d+)?(?=\d{5}\.|\D|$)|\d+", match[1][:200])
    values = numbers_in(np.array([*words, *["90"] * 6][:6], "S"))
    return roomy(cell_from_parameters(values[:3], values[3:]), count) if len(words) > 2 else None


def _connections(passage: Passage) -> Words:
    """Pairs of serial numbers, which fill five columns each and run together from 10,000 on."""
    pairs: list[tuple[str, str]] = []
    for match in _CONNECTIONS.finditer(passage.whole):
        serials = [
            word[max(end - 5, 0) : end]
            for word in match[1].encode("ascii", "replace").decode().split()
            for end in reversed(range(len(word), 0, -5))
        ]
        pairs += [(serials[0], other) for other in serials[1:]]
    return np.array(pairs, "S").reshape(-1, 2)


def _format(dialect: Dialect) -> Format:
    return Format(
        dialect,
        _SUFFIXES[dialect],
        lambda probe: _dialect(probe) == dialect,
        partial(_read, dialect),
    )


FORMATS = [_format("PDB"), _format("PDBQT"), _format("PQR")]
