"""MRC and CCP4 maps, through the library mrcfile."""

import warnings
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from ... import limits
from ...errors import ReadError
from ...model.grid import Grid
from ...model.periodic import cell_from_parameters
from ...model.system import System
from ...model.units import Floats
from ..format import Format, Probe
from ..passage import DAMAGED
from ..text import plain_path
from .values import checked_lattice, without_atoms

HEADER_BYTES = 1024


def matches(probe: Probe) -> bool:
    """By the word MAP, or in files older than that by the order of the axes."""
    if len(probe.start) < HEADER_BYTES or b"\0" not in probe.start[:16]:
        return False
    axes = sorted(np.frombuffer(probe.start, "<i4", 3, 64).tolist())
    return probe.start[208:211] == b"MAP" or axes == [1, 2, 3]


def read(path: Path) -> System:
    header, data = _load(path)
    # Columns, rows and sections may each run along any of x, y and z.
    axes = np.array([header.mapc, header.mapr, header.maps]) - 1
    if sorted(axes) != [0, 1, 2]:
        raise ReadError(path, "Its header does not say which axes are x, y and z", DAMAGED)
    order = np.argsort(axes)
    with np.errstate(all="ignore"):
        values = np.ascontiguousarray(data.T.transpose(order), np.float32)
        divisions = np.array([header.mx, header.my, header.mz])
        steps = _cell(header) / np.where(divisions > 0, divisions, values.shape)[:, None]
        origin = np.array(header.origin.tolist())
        if not origin.any():
            origin = np.array([header.nxstart, header.nystart, header.nzstart])[order] @ steps
    if not np.isfinite(values).all():
        raise ReadError(path, "Some of its values are not numbers", "Replace them with zero")
    lattice = checked_lattice(path, origin, steps, values.shape)
    periodic = bool(1 < header.ispg <= 230 and np.array_equal(divisions, values.shape))
    return without_atoms(path, "MRC/CCP4", [Grid("grid", lattice, values, periodic)])


def _load(path: Path) -> tuple[Any, Any]:
    import mrcfile

    plain = plain_path(path, binary=True)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with mrcfile.mmap(plain, permissive=True) as file:
                header, data = file.header.copy(), file.data
                count = prod(int(n) for n in (header.nx, header.ny, header.nz))
                limits.GRID_POINTS.check(count, path)
                limits.check_room(count, "values", plain.stat().st_size - HEADER_BYTES, path)
                if data is None or data.ndim != 3 or data.dtype.kind == "c":
                    raise ValueError("it is cut short, or is not one 3D map of real values")
                return header, np.array(data)
    except (ValueError, OverflowError, OSError) as error:
        raise ReadError(path, f"The map cannot be read: {error}", DAMAGED) from None


def _cell(header: Any) -> Floats:
    """Its edges as rows: a along x, and b in the xy plane."""
    lengths = np.array(header.cella.tolist())
    if not lengths.any():
        lengths = np.array([header.mx, header.my, header.mz], float)
    cell = cell_from_parameters(lengths, [angle or 90 for angle in header.cellb.tolist()])
    return np.zeros((3, 3)) if cell is None else cell


FORMAT = Format("MRC/CCP4", (".mrc", ".ccp4", ".map"), matches, read)
