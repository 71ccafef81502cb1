"""Files in the form that MDAnalysis expects."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from ..text import open_text, plain_path

_TEXT = {"CRD", "INPCRD", "MOL2", "PDB", "PDBQT", "PQR", "PRMTOP", "PSF", "TRJ"}
_UNTIDY = re.compile(r"^(ATOM|HETATM)[^\n]*\t|^([Aa]tom|[Hh]etatm)\s|@<[Tt]ripos>", re.MULTILINE)
_ATOM = ("ATOM", "HETATM")


def path_for_mdanalysis(path: Path, format: str) -> str:
    """The file unpacked and decoded, or a copy with capitals, no tabs, and each model marked."""
    plain = plain_path(path, binary=format not in _TEXT)
    if format not in ("PDB", "PDBQT", "PQR", "MOL2"):
        return str(plain)
    folder = _tidied(plain, format, plain.stat().st_mtime_ns)
    return str(Path(folder.name, plain.name) if folder else plain)


@cache
def _tidied(path: Path, format: str, version: int) -> TemporaryDirectory[str] | None:
    with open_text(path) as text:
        untidy = _UNTIDY.search(text.read(1 << 17))
    with open_text(path) as text:
        unmarked = format == "PDB" and _has_unmarked_models(text)
    if not untidy and not unmarked:
        return None
    folder = TemporaryDirectory(prefix="molumen-")
    with open_text(path) as text, Path(folder.name, path.name).open("w", encoding="utf-8") as copy:
        lines = (line.upper().expandtabs() for line in text) if untidy else text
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
