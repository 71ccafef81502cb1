"""Checks on the headers of binary files, whose libraries believe every count that they read."""

import struct
from pathlib import Path
from typing import Any

from ... import limits
from ...errors import ReadError
from ..passage import CUT_SHORT, DAMAGED

_XTC_PLAIN = 9  # up to so many atoms are not compressed
_XTC_SCALES = range(9, 74)  # places in its table of sizes
_GSD_GROUPS = ("particles", "bonds", "angles", "dihedrals", "impropers", "constraints", "pairs")


def check_dcd(plain: Path, path: Path) -> None:
    """Its Fortran records hold the settings, the title and the number of atoms."""
    with plain.open("rb") as file:
        start = file.read(1 << 16)
    width = start.index(b"CORD")  # of the length that stands before and after each record
    order = "<" if start[0] else ">"
    (fixed,) = struct.unpack_from(f"{order}i", start, width + 36)
    (title,) = struct.unpack_from(f"{order}{'i' if width == 4 else 'q'}", start, 84 + 2 * width)
    (atoms,) = struct.unpack_from(f"{order}i", start, 84 + 5 * width + abs(title))
    for count in (atoms, fixed):
        _check_atoms(count, plain.stat().st_size // 12, path)


def check_netcdf(plain: Path, path: Path) -> None:
    """MDAnalysis would print a second error as it cleans up after the first."""
    from scipy.io import netcdf_file

    try:
        with plain.open("rb") as stream:
            netcdf_file(stream, mmap=True).close()
    except (ValueError, IndexError):
        raise ReadError(path, "Its header promises more frames than it holds", CUT_SHORT) from None


def check_tpr(plain: Path, path: Path) -> None:
    from MDAnalysis.topology.tpr.utils import TPXUnpacker, read_tpxheader

    with plain.open("rb") as file:
        header = read_tpxheader(TPXUnpacker(file.read(4096)))
    _check_atoms(header.natoms, plain.stat().st_size // (12 if header.bX else 1), path)


def check_gsd_frame(file: Any, index: int, path: Path) -> None:
    """gsd fills arrays with defaults for as many of each group as a frame states."""
    for group in _GSD_GROUPS:
        for frame in {0, index}:
            if file.chunk_exists(frame, f"{group}/N"):
                count = int(file.read_chunk(frame, f"{group}/N")[0])
                limits.check_room(count, group, Path(file.name).stat().st_size // 4, path)


def check_xtc_frame(plain: Path, offset: int, atoms: int, path: Path) -> None:
    """The decoder does not check these, and would end Blender with itself."""
    with plain.open("rb") as file:
        file.seek(offset)
        header = file.read(96)
    _check_atoms(atoms, 8 * plain.stat().st_size, path)
    if atoms > _XTC_PLAIN:
        layout = ">ii44xi4x3i3ii" + ("q" if header[:4] == (2023).to_bytes(4) else "i")
        _, stated, packed, *bounds, scale, size = struct.unpack_from(layout, header)
        spans = [high - low for low, high in zip(bounds[:3], bounds[3:], strict=True)]
        sound = stated == packed == atoms and scale in _XTC_SCALES and 0 < size <= 14 * atoms
        if not (sound and 0 <= min(spans) <= max(spans) < 2**31 - 1):
            raise ReadError(path, f"The header of its frame at byte {offset:,} is wrong", DAMAGED)


def _check_atoms(count: int, room: int, path: Path) -> None:
    limits.check_room(limits.ATOMS.check(count, path), "atoms", room, path)
