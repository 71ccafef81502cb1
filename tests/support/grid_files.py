"""One small skewed grid in every grid format, written without any of Molumen's code."""

import tempfile
from functools import cache
from pathlib import Path

import gemmi
import numpy as np
from pyscf.data.nist import BOHR

SHAPE = (3, 4, 7)
ORIGIN = np.array([-1.0, 0.5, 0.25])
STEPS = np.array([[0.5, 0, 0], [0.1, 0.4, 0], [0.05, -0.1, 0.3]])
CELL = STEPS * np.array(SHAPE)[:, None]
VALUES = np.random.default_rng(0).normal(size=SHAPE).round(4)
NUMBERS = [8, 1]
POSITIONS = np.array([[0.1, 0.2, 0.3], [0.9, 0.4, 0.7]])


def rows(values, width=6, layout="{:13.5E}"):
    words = [layout.format(value) for value in np.ravel(values)]
    return "".join("".join(words[k : k + width]) + "\n" for k in range(0, len(words), width))


def vectors(values):
    return rows(values, 3, "{:14.8f}")


def cube(values=VALUES, orbitals=(), angstrom=False, width=6, titles="Title\nComment\n"):
    unit, sign = (1, -1) if angstrom else (BOHR, 1)
    sets = f" {values.shape[3]}" if values.ndim > 3 and not orbitals else ""
    text = f"{titles}{-2 if orbitals else 2:5d}{vectors(ORIGIN / unit)[:-1]}{sets}\n"
    text += "".join(
        f"{sign * n:5d}{vectors(step / unit)}" for n, step in zip(SHAPE, STEPS, strict=True)
    )
    text += "".join(
        f"{z:5d} {z:.1f}{vectors(place / unit)}"
        for z, place in zip(NUMBERS, POSITIONS, strict=True)
    )
    text += rows([len(orbitals), *orbitals], 10, "{:5d}") if orbitals else ""
    return text + "".join(rows(column, width) for plane in values for column in plane)


def chgcar(scale="2.0", symbols="O H\n", spin=False):
    text = f"O H\n{scale}\n{vectors(CELL / 2)}{symbols}1 1\nDirect\n"
    text += vectors(POSITIONS @ np.linalg.inv(CELL)) + "\n"
    for values in [VALUES, -VALUES][: 1 + spin]:
        text += "   3   4   7\n" + rows(values.T * np.linalg.det(CELL) / BOHR**3, 5, " {:17.10E}")
        text += "augmentation occupancies   1   2\n  0.1E+00  0.2E+00\n" + " 0.6E+00 0.6E+00\n"
    return text


def xsf(crystal=False):
    atoms = "".join(f"{z}{vectors(place)}" for z, place in zip(("O", 1), POSITIONS, strict=True))
    values, text = VALUES, f"# A comment\nATOMS\n{atoms}"
    if crystal:
        values = np.pad(VALUES, (0, 1), "wrap")
        text = f"CRYSTAL\nPRIMVEC\n{vectors(CELL)}PRIMCOORD\n2 1\n{atoms}"
    text += "BEGIN_BLOCK_DATAGRID_3D\nname\nBEGIN_DATAGRID_3D_first\n" + rows(
        values.shape, 3, "{:4d}"
    )
    text += vectors(ORIGIN) + vectors(STEPS * (np.array(values.shape)[:, None] - 1))
    return text + rows(values.T) + "END_DATAGRID_3D\nEND_BLOCK_DATAGRID_3D\n"


def opendx():
    text = f"# A comment\nobject 1 class gridpositions counts 3 4 7\norigin{vectors(ORIGIN)}"
    text += "".join(f"delta{vectors(step)}" for step in STEPS)
    text += "object 2 class gridconnections counts 3 4 7\n"
    text += "object 3 class array type double rank 0 items 84 data follows\n"
    return text + rows(VALUES, 3) + 'attribute "dep" string "positions"\n'


@cache
def ccp4():
    """As gemmi writes it: at the origin, in a triclinic cell."""
    lengths = np.linalg.norm(CELL, axis=1)
    cosines = (CELL @ CELL.T / np.outer(lengths, lengths))[[1, 0, 0], [2, 2, 1]]
    cell = gemmi.UnitCell(*lengths, *np.degrees(np.arccos(cosines)))
    density = gemmi.Ccp4Map()
    density.grid = gemmi.FloatGrid(VALUES.astype(np.float32), cell, gemmi.SpaceGroup("P1"))
    density.update_ccp4_header()
    with tempfile.TemporaryDirectory() as folder:
        density.write_ccp4_map(str(Path(folder, "map")))
        return Path(folder, "map").read_bytes()
