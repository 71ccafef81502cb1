"""MDL's molfiles and SD files, V2000 and V3000. MDAnalysis reads them only through RDKit."""

import re

import numpy as np

from ...model.system import Frame
from ...model.units import Ints
from ..format import Format, Probe
from ..passage import Passage
from .rows import Rows
from .snapshot import Snapshot, bonds_by_id
from .streaming import Layout, marked_by
from .table import WHOLE, WORD, Table, take_rows, take_table

# The line of counts: with its version, or else followed by an atom
_MARKER = (
    r"\n(?=[ \t\d]{6,40}[vV][23]000"
    r"|[ \d]{2}\d[ \d]{2}\d[ \d]*\r?\n(?:[ \d-]{5}\.\d{4}){3} [A-Za-z])"
)


def _matches(probe: Probe) -> bool:
    return bool(re.search(_MARKER, "\n" + "\n".join(probe.lines[:12])))


def _parse(passage: Passage) -> Snapshot:
    counts = passage.take_line("the counts")
    table, bonds = _newer(passage) if "V3000" in counts.text.upper() else _older(counts, passage)
    positions = table.pop("pos")
    if bonds.size and not 0 <= bonds.min() <= bonds.max() < len(positions):
        raise counts.error("A bond names an atom that is not there")
    flat = len(positions) > 3 and not positions[:, 2].any()
    notes = ("All its z are 0: this may be a drawing, and not a geometry.",) * flat
    frame = Frame(positions, source=str(passage.path))
    return Snapshot(frame, table, bonds.astype(np.int32), notes=notes)


def _older(counts: Passage, passage: Passage) -> tuple[Table, Ints]:
    atoms, bonds = _pair(counts)
    table = take_table(passage, atoms, {"pos": ("f8", [0, 1, 2]), "element": (WORD, 3)})
    pairs = take_rows(passage, bonds, _bond_rows, "bonds")["ends"] - 1
    charges = np.zeros(atoms, int)
    for line in passage.lines():
        if line.text.upper().split()[:2] == ["M", "CHG"]:
            listed = line.after_words(3).ints("charges")
            if len(listed) % 2 or np.any((listed[::2] < 1) | (listed[::2] > atoms)):
                raise line.error("A charge names an atom that is not there")
            charges[listed[::2] - 1] = listed[1::2]
    return {**table, "formal_charge": charges}, pairs


def _pair(line: Passage) -> tuple[int, int]:
    try:
        first, second = _two_numbers(line.text)
    except ValueError:
        raise line.error("Expected the numbers of atoms and bonds") from None
    return first, second


def _bond_rows(rows: Rows) -> Table:
    return {"ends": np.array([_two_numbers(line) for line in rows.texts()], WHOLE).reshape(-1, 2)}


def _two_numbers(line: str) -> tuple[int, int]:
    """Of three digits each, which run together from 100 on."""
    first, second = [*line.split(), "", ""][:2]
    if len(first) > 3:
        first, second = first[-6:-3], first[-3:]
    if not (first + second).isdecimal() or len(second) > 3:
        raise ValueError("not two numbers")
    return int(first), int(second)


def _newer(passage: Passage) -> tuple[Table, Ints]:
    def block(name: str) -> tuple[Passage, int]:
        begin = re.compile(rf"BEGIN\s+{name}[^\n]*\n", re.I).search(passage.whole, passage.start)
        end = re.compile(rf"\n[^\n]*END\s+{name}", re.I).search(passage.whole, passage.start)
        if not begin and name == "BOND":
            return passage, 0
        if not begin or not end:
            raise passage.error_at_end(f"Its {name} block is incomplete")
        # A row that is continued keeps its place, and leaves a blank line.
        text = re.sub(r"-\r?\nM  V30 ([^\n]*)", r"\1\n", passage.whole[begin.end() : end.start()])
        text = "\n" * passage.whole.count("\n", 0, begin.end()) + text
        rows = Passage(passage.path, text, 0, len(text))
        return rows, sum(1 for _ in rows.lines())

    rows, count = block("ATOM")
    stated = [re.search(r"CHG=([-+]?\d{1,2})", line.text.upper()) for line in rows.lines()]
    columns = {"id": (WHOLE, 2), "element": (WORD, 3), "pos": ("f8", [4, 5, 6])}
    table = take_table(rows, count, columns)  # type: ignore[arg-type]
    table["formal_charge"] = np.array([int(match[1]) if match else 0 for match in stated])
    ends = take_table(*block("BOND"), {"ends": (WHOLE, [4, 5])}, "bonds")["ends"]
    if len(bonds := bonds_by_id(table.pop("id"), ends)) < len(ends):
        raise passage.error("A bond names an atom that is not there")
    return table, bonds


SDF = Format(
    "SDF", (".sdf", ".sd", ".mol"), _matches, Layout("SDF", marked_by(_MARKER), _parse).read
)
