"""Tidy copies of files, for readers that go by exact columns or keywords."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from ..text import open_text, plain_path

NO_BREAK = "\xa0"
_TEXT = {"CRD", "INPCRD", "MOL2", "PDB", "PDBQT", "PQR", "PRMTOP", "PSF", "TRJ"}
_SMALL_LETTERS = re.compile(r"^([Aa]tom|[Hh]etatm)\s|@<[Tt]ripos>", re.MULTILINE)
_ODD_SPACES = re.compile(r"^(ATOM|HETATM)[^\n]*\t|\xa0|^[ \t]+$", re.MULTILINE)
_ATOM = ("ATOM", "HETATM")


def path_for_mdanalysis(path: Path, format: str) -> str:
    """The file decoded, or a copy with capitals, plain spaces and each model marked."""
    plain = plain_path(path, binary=format not in _TEXT)
    if format not in ("PDB", "PDBQT", "PQR", "MOL2"):
        return str(plain)
    folder = _tidied(plain, format, plain.stat().st_mtime_ns)
    return str(Path(folder.name, plain.name) if folder else plain)


def with_plain_spaces(path: Path) -> Path:
    """The file decoded, or a copy without the no-break spaces that come from web pages."""
    plain = plain_path(path)
    folder = _tidied(plain, "", plain.stat().st_mtime_ns)
    return Path(folder.name, plain.name) if folder else plain


@cache
def _tidied(path: Path, format: str, version: int) -> TemporaryDirectory[str] | None:
    with open_text(path) as text:
        start = text.read(1 << 17)
    if not format and NO_BREAK not in start:
        return None
    small = format and _SMALL_LETTERS.search(start)
    with open_text(path) as text:
        unmarked = format == "PDB" and _has_unmarked_models(text)
    if not (small or unmarked or _ODD_SPACES.search(start)):
        return None
    folder = TemporaryDirectory(prefix="molumen-")
    with open_text(path) as text, Path(folder.name, path.name).open("w", encoding="utf-8") as copy:
        cased = map(str.upper, text) if small else text
        lines = (line.replace(NO_BREAK, " ").expandtabs().rstrip() + "\n" for line in cased)
        copy.writelines(_marked(lines) if unmarked else lines)
    return folder


def _has_unmarked_models(lines: Iterable[str]) -> bool:
    """VMD, CP2K and `cat` put only END between frames."""
    ended = False
    for line in lines:
        if line.startswith("MODEL") or (ended and line.startswith(_ATOM)):
            return line.startswith(_ATOM)
        ended |= line.startswith("END")
    return False


def _marked(lines: Iterable[str]) -> Iterator[str]:
    inside = False
    for line in lines:
        if line.startswith(_ATOM) and not inside:
            inside = True
            yield "MODEL        1\n"
        inside &= not line.startswith("END")
        yield line
