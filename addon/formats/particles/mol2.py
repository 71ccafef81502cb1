"""Tripos's MOL2. MDAnalysis needs all its molecules to be alike, and each to have a name."""

import re

import numpy as np

from ...model.attributes import combinations
from ...model.periodic import cell_from_parameters
from ...model.system import Frame
from ..format import Format, Probe
from ..passage import Passage
from .snapshot import Snapshot, bonds_by_id, roomy
from .streaming import Layout, marked_by
from .table import WHOLE, WORD, Columns, atom_count, real, take_table

_SECTION = re.compile(r"@<TRIPOS>(\w+)", re.IGNORECASE)
_COUNTS = re.compile(r"^[ \t]*(\d+)(?:[ \t]+(\d+))?[ \t\d]*\s+[A-Za-z*]", re.MULTILINE)
_OPTIONAL: Columns = {"resid": (WHOLE, 6), "residue": (WORD, 7), "charge": ("f8", 8)}


def _matches(probe: Probe) -> bool:
    return "@<TRIPOS>" in probe.text.upper()


def _parse(passage: Passage) -> Snapshot:
    headings = list(_SECTION.finditer(passage.whole, passage.start, passage.end))
    ends = [heading.start() for heading in headings[1:]] + [passage.end]
    sections = {
        heading[1].upper(): passage.part(heading.end(), end)
        for heading, end in zip(headings, ends, strict=True)
    }
    header, atoms = sections.get("MOLECULE"), sections.get("ATOM")
    # The molecule's name comes before its counts, and may be blank or a number.
    counts = header and [*_COUNTS.finditer(header.whole, header.start, header.end)]
    if not header or not counts or not atoms:
        raise passage.error_at_end("A molecule lacks its counts or its atoms")
    count = atom_count(header.part(*counts[0].span(1)), atoms)
    first = atoms.part(atoms.start).take_line("the first atom").text
    width = len(re.split(r"\s+|(?<=\d)(?=-[\d.])", first.strip()))
    columns: Columns = {
        **{"id": (WHOLE, 0), "name": (WORD, 1), "pos": (real(count), [2, 3, 4]), "type": (WORD, 5)},
        **dict(list(_OPTIONAL.items())[: max(width - 6, 0)]),
    }
    table = take_table(atoms, count, columns)
    if extra := next((line for line in atoms.lines() if "#" not in line.text), None):
        raise extra.error(f"It has more atoms than the {count:,} stated", "Correct the count")
    # SYBYL's types, such as C.3, start with their element. GAFF's ho is no holmium.
    if np.any(np.char.find(table["type"], b".") > 0):
        table["element"] = np.char.partition(table["type"], b".")[:, 0]
    if "NO_CHARGES" in header.text.upper():
        table.pop("charge", None)
    if "resid" in table:
        table["resindex"] = combinations(table["resid"], table.get("residue", table["resid"]))

    bonds, cell = None, None
    if listed := counts[0][2] and header.part(*counts[0].span(2)).integer("the number of bonds"):
        rows = sections.get("BOND", passage.part(passage.end))
        pairs = take_table(rows, listed, {"ends": (WHOLE, [1, 2])}, "bonds")["ends"]
        bonds = bonds_by_id(table["id"], pairs)
        if len(bonds) < listed:
            raise rows.error("A bond names an atom that is not there")
    if crystal := sections.get("CRYSIN"):
        box = take_table(crystal, 1, {"box": ("f8", range(6))}, "cells")["box"][0]
        cell = roomy(cell_from_parameters(box[:3], box[3:]), count)
    return Snapshot(Frame(table.pop("pos"), cell, source=str(passage.path)), table, bonds)


_LAYOUT = Layout("MOL2", marked_by(r"\n[ \t]*@<(?i:tripos>molecule)"), _parse)
MOL2 = Format(_LAYOUT.name, (".mol2",), _matches, _LAYOUT.read)
