"""Tidy copies of the text files that MDAnalysis reads by exact columns, lines and keywords."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path

from ... import limits
from ..fortran import D_EXPONENT
from ..text import open_text, plain_path, temporary_copy

_AMBER_ROW = re.compile(r"\s*-?\d+(\.\d+[-\d.\s]*|\s+[\d.]+[DE][-+]\d+\s*|\s*)$")
_PSF_SECTION = re.compile(r"\s*(\d+)[\s\d]*!(N[A-Z]+|MOLNT)")
_CHARMM_ROW = "{:>10}{:>10}  {:8}  {:8}{:>20}{:>20}{:>20}  {:8}  {:8}{:>20}\n"

Tidier = Callable[[Iterable[str], Path], Iterator[str]]


def path_for_mdanalysis(path: Path, format: str) -> str:
    if format not in _TIDIERS:
        return str(plain_path(path, binary=True))
    plain = plain_path(path)
    if format == "TRJ":  # too large to copy without need
        with open_text(plain) as text:
            start = list(islice(text, 2000))
        if list(_amber_positions(start, path)) == start:
            return str(plain)
    return str(temporary_copy(path, _write_tidied, format))


def _write_tidied(path: Path, copy: Path, format: str) -> None:
    with open_text(plain_path(path)) as text, copy.open("w", -1, "ascii", "replace") as target:
        lines = (D_EXPONENT.sub("E", line) if "." in line else line for line in text)
        target.writelines(_TIDIERS[format](lines, path))


def _filled(lines: Iterable[str]) -> Iterator[str]:
    """Those that are not blank, in capitals if the first, which holds a keyword, is not."""
    small = None
    for line in filter(str.strip, lines):
        small = not line.lstrip()[:3].isupper() if small is None else small
        yield line.upper() if small else line


def _room_in(path: Path) -> int:
    """For rows of numbers, which no format here can write in under four bytes."""
    return plain_path(path).stat().st_size // 4


def _psf(lines: Iterable[str], path: Path) -> Iterator[str]:
    """One blank line before each section, and no title, whose count of lines is often wrong."""
    filled, section = _filled(lines), ""
    yield next(filled, "").lstrip()
    for line in filled:
        if "!" in line and (heading := _PSF_SECTION.match(line)):
            section = heading[2]
            limits.check_room(int(heading[1][:18]), f"entries in {section}", _room_in(path), path)
            yield "\n0 !NTITLE\n" if section == "NTITLE" else f"\n{line}"
        elif section != "NTITLE":
            yield line


def _prmtop(lines: Iterable[str], path: Path) -> Iterator[str]:
    """A blank line only in a section that is empty. Blank names are kept, as ?."""
    before = ""
    named = (line if len(line) < 80 or line.strip() else "?   " * 20 + "\n" for line in lines)
    for line in _filled(named):
        if before.startswith("%FORMAT") and line.startswith("%FLAG"):
            yield "\n"
        yield (before := line.expandtabs())


def _charmm_positions(lines: Iterable[str], path: Path) -> Iterator[str]:
    """In the wide layout, which any atom's words fit."""
    wide = False
    for line in filter(str.strip, lines):
        words = re.split(r"\s+|(?<=\.\d{5})(?=-)", line.strip())
        if words[0].startswith("*"):
            yield "*\n"
        elif len(words) < 3:
            wide = words[-1].upper() == "EXT"
            yield f"{words[0]:>10}  EXT\n"
        else:
            if len(words) != 10:  # its segment is blank, or its numbers run together
                words = _charmm_words(words, line.expandtabs(), wide)
            yield _CHARMM_ROW.format(*words)


def _charmm_words(words: list[str], line: str, wide: bool) -> list[str]:
    if len(words) == 9 and all("." in word for word in words[4:7]) and words[7].isdigit():
        return [*words[:7], "", *words[7:]]
    stops = (10, 20, 30, 40, 60, 80, 100, 110, 120, 140)
    if not wide:
        stops = (5, 10, 15, 20, 30, 40, 50, 55, 60, 70)
    return [line[start:stop].strip() for start, stop in zip((0, *stops), stops, strict=False)]


def _amber_positions(lines: Iterable[str], path: Path) -> Iterator[str]:
    """One line of title, which may have been blank, and then numbers in their columns."""
    for number, line in enumerate(filter(str.strip, lines)):
        if not number and _AMBER_ROW.match(line):
            yield "\n"
        if number < 2 and (count := re.match(r"\s*(\d+)(\s|$)", line)) and _AMBER_ROW.match(line):
            limits.check_room(int(count[1][:18]), "atoms", _room_in(path), path)
        for decimals, width in ((3, 8), (7, 12)) if number else ():
            numbers = re.findall(rf"-?\d+\.\d{{{decimals}}}", line)
            if numbers and "".join(numbers) == "".join(line.split()):
                line = "".join(word.rjust(width) for word in numbers) + "\n"
        yield line


_TIDIERS: dict[str, Tidier] = {
    "PSF": _psf,
    "PRMTOP": _prmtop,
    "CRD": _charmm_positions,
    "TRJ": _amber_positions,
    "INPCRD": _amber_positions,
}
