"""cclib goes by a log's case, columns and lines. What editors and transfers do to those is undone
here where that is certain, and otherwise refused by name."""

import re
from pathlib import Path

from ...errors import ReadError
from ..format import PROBE_BYTES
from ..fortran import D_EXPONENT
from .program import Program

ORIGINAL = "Open the log as the program wrote it, or a Molden or fchk file"
_ENOUGH_LINES = 60  # to be sure that the program would have printed what none of them has
_ROW_OF_ATOM = re.compile(r"(\d\.\d{3,}\s+-?){2}\d+\.\d{3}")


def as_printed(text: str, program: Program, path: Path) -> str:
    if "\n" in text and not re.search(r"\S *\n *\S", text[:PROBE_BYTES]):  # double spaced
        text = re.sub(r"(?m)^(.*\n) *\n", r"\1", text.lstrip("\n"))
    if not re.search(r"\S\n", text[:PROBE_BYTES].rstrip()):  # padded to a console's width
        text = re.sub(r"(?<! ) +\n", "\n", text)
    if change := _lasting_change(text[:PROBE_BYTES], program):
        raise ReadError(path, f"This {program.name} log {change}", ORIGINAL)
    text = _without_tabs(text) if "\t" in text else text
    return text if program.d_exponents else D_EXPONENT.sub("E", text)


def _lasting_change(start: str, program: Program) -> str:
    if start.islower() or (start.isupper() and not program.capitals):
        return "has had its letter case changed"
    if "  " not in start and start.count("\n") > 8:
        return "has lost its columns: no line has two spaces in a row"
    if start.count("\n") < _ENOUGH_LINES:
        return ""
    if not re.search(r"\n +\S", start):
        return "has lost the spaces at the start of its lines"
    if not re.search(r"(?m)^ ?\S", start):
        return "has been indented"
    if program.blank_lines and not re.search(r"\n\s*\n", start.strip()):
        return "has lost its blank lines"
    return ""


def _without_tabs(text: str) -> str:
    """An editor that puts in tabs leaves no margin as wide as one, which shows their width."""
    start = text[:PROBE_BYTES]
    width = next((n for n in (2, 4) if not re.search(rf"\n\t* {{{n}}}", start)), 8)
    # Where tabs lead to stops, no two spaces end at one. Otherwise each stands for equally many.
    marked = start.replace(" ", "\0").expandtabs(width)
    at_stop = re.search(rf"(?m)^(?:.{{{width}}})*?.{{{width - 2}}}\0\0", marked)
    replaced = at_stop and " " * width not in start
    return text.replace("\t", " " * width) if replaced else text.expandtabs(width)


def break_in_atoms(text: str, end: int) -> int | None:
    """Where a blank line has cut short the table of atoms that was read up to `end`."""
    start = text.rfind("\n", 0, max(end - 1, 0)) + 1
    for blank in (start, end):  # the parser stops just after the blank line, or just before it
        if found := re.match(r"( *\n)+(.*)", text[blank : blank + 400]):
            above = text[max(blank - 200, 0) : blank].removesuffix("\n").rpartition("\n")[2]
            if _ROW_OF_ATOM.search(above) and _points(above) == _points(found[2]):
                return blank
    return None


def _points(line: str) -> list[int]:
    return [match.start() for match in re.finditer(r"\.", line)]
