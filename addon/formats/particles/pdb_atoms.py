"""The atom records of PDB files and their dialects: by their columns, or else by their words."""

import re
from typing import Literal

import numpy as np

from ... import progress
from ..fortran import NEXT_REAL
from ..passage import CUT_SHORT, DAMAGED, Passage
from .rows import Rows, numbers_in
from .table import LARGEST, Table

Dialect = Literal["PDB", "PDBQT", "PQR"]

_WORDS = {
    **{"serial": (6, 11), "name": (12, 16), "altloc": (16, 17), "residue": (17, 21)},
    **{"chain": (21, 22), "resid": (22, 27), "segment": (72, 76), "ending": (76, 80)},
}
_NUMBERS = {
    **{"x": (30, 38), "y": (38, 46), "z": (46, 54)},
    **{"occupancy": (54, 60), "bfactor": (60, 66), "charge": (70, 76)},
}
_IGNORED = [b"ANISOU", b"REMARK", b"SIGATM", b"SIGUIJ"]
_LONGEST = 107  # a longer line may be two records that have lost the line end between them

IN_COLUMNS = re.compile(
    r"(?:ATOM..|HETATM).{6}(?!   ).{18}"
    + "".join(rf"(?=[ \d.+-]{{7}}\d) *[-+]?\d*\.\d+?(?<=^.{{{end}}})" for end in (38, 46, 54))
)
IN_WORDS = re.compile(
    r"(?:ATOM|HETATM)\s*(?P<serial>\S+)\s+(?P<name>\S{1,5})\s+(?P<residue>\S{1,5})\s+"
    r"(?:(?P<chain>[A-Za-z]|\S{1,4}(?=\s+-?\d+[A-Za-z]?\s))\s*)?(?P<resid>-?\d+[A-Za-z]?)"
    + 3 * NEXT_REAL
    + r"(?P<rest>(?:[\s-].*)?)$"
)
_TRAILING = re.compile(r"-?\d+\.\d+?(?:[DE][-+]\d+)?(?=\d{3}\.|\D|$)")  # "1.00100.00" is two
_BURIED = re.compile(r"(?<=.)(ATOM|HETATM)\s*\d+\s.*\d\.\d+[\s-]+\d+\.\d+[\s-]+\d+\.\d", re.I)
_RECORD = re.compile(r"\s*(ATOM(?![A-Z])|HETATM)", re.IGNORECASE)


def read_atoms(passage: Passage, dialect: Dialect) -> Table:
    """A column for each field. Words keep their padding only if all rows are in their columns."""
    rest, parts, any_moved = passage.part(passage.start), list[Table](), False
    while not parts or len(rest):
        progress.report("Reading atoms", 1 - len(rest) / (len(passage) or 1))
        rows = Rows.at_start_of(rest)
        rest.start = min(rows.passage.end + 1, rest.end)
        part, moved = _atoms_among(rows[~np.isin(rows.field(0, 6), _IGNORED)], dialect)
        parts.append(part)
        any_moved |= moved
    table = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return table | {name: np.char.strip(table[name]) for name in _WORDS if any_moved}


def trailing_numbers(match: re.Match[str]) -> list[str]:
    """Those that follow x, y and z in a match of `IN_WORDS`."""
    return _TRAILING.findall(match["rest"])


def _atoms_among(rows: Rows, dialect: Dialect) -> tuple[Table, bool]:
    regular = (rows.field(0, 4) == b"ATOM") | (rows.field(0, 6) == b"HETATM")
    regular &= (rows.ends - rows.starts <= _LONGEST) & (rows.field(12, 15) != b"   ")
    regular &= dialect != "PQR" and "\t" not in rows.passage.text
    if dialect == "PDBQT":
        regular &= rows.field(72, 73) == b"."  # the charge's
    table: Table = {name: rows.field(*span) for name, span in _WORDS.items()}
    for name, (start, stop) in _NUMBERS.items():
        if name != "charge" or dialect != "PDB":
            table[name] = numbers_in(rows.field(start, stop))
        if name in ("x", "y", "z"):
            regular &= (rows.field(start + 4, start + 5) == b".") & (np.abs(table[name]) < LARGEST)
            regular &= rows.field(stop - 1, stop) != b" "

    others = np.flatnonzero(~regular).tolist()
    moved = {k: fields for k in others if (fields := _fields(rows.line(k), dialect))}
    for name in table if moved else ():
        words = np.array(
            [fields.get(name, "").encode("ascii", "replace") for fields in moved.values()]
        )
        if name in _WORDS:
            table[name] = table[name].astype(np.promote_types(table[name].dtype, words.dtype))
        table[name][list(moved)] = words if name in _WORDS else numbers_in(words)
    regular[list(moved)] = True
    return {name: column[regular] for name, column in table.items()}, bool(moved)


def _fields(line: Passage, dialect: Dialect) -> dict[str, str] | None:
    """Of a line that is not in the usual columns; None if it is no atom."""
    text = line.text.strip()
    if _BURIED.search(text[:400]) and not text.upper().startswith(("REMARK", "USER", "!", ";")):
        cause = "Something stands before an atom's record on this line"
        raise line.error(cause, "Start each ATOM and HETATM on a line of its own")
    if not (record := _RECORD.match(text)):
        return None
    text = text if record[1].isupper() else text.upper()
    columns = text.expandtabs()
    if IN_COLUMNS.match(columns) and (
        dialect == "PDB" or (dialect == "PDBQT" and columns[72:73] == ".")
    ):
        return {name: columns[slice(*span)] for name, span in (_WORDS | _NUMBERS).items()}
    if not (match := IN_WORDS.match(text[:400])) or (not match["rest"] and _is_last(line)):
        cause = "This atom has no x, y and z, neither in columns 31 to 54 nor as words"
        raise line.error(cause, CUT_SHORT if line.ends_file else DAMAGED)
    fields = {name: word or "" for name, word in match.groupdict().items()}
    fields |= dict(zip("xyz", match.groups()[-4:-1], strict=True))
    names = ("charge",) if dialect == "PQR" else ("occupancy", "bfactor", "charge")
    fields |= dict(zip(names, trailing_numbers(match), strict=False))
    # An atom that has only a share of its site has a letter for it just before its residue.
    if len(fields["residue"]) == 4 and re.match(r"0\.0*[1-9]", fields.get("occupancy", "")):
        fields["altloc"], fields["residue"] = fields["residue"][0], fields["residue"][1:]
    # The last word may be an element or a segment.
    last = "".join(match["rest"].split()[-1:])
    if last[:1].isalpha():
        is_element = len(last) < 3 and fields["name"].lstrip("0123456789")[:1] == last[0]
        is_ending = is_element or dialect == "PDBQT" or last[-1] in "+-"
        fields["ending" if is_ending else "segment"] = last
    return fields


def _is_last(line: Passage) -> bool:
    """Whether the file stops in it, perhaps in the middle of a number."""
    return line.end == len(line.whole)
