"""Particles' colours, as a small palette and a row of it for each particle."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..dataset import Dataset
from ..errors import UsageError
from ..model.attributes import distinct
from ..model.elements import COLORS
from ..model.units import Floats, Ints
from .colormaps import color_table

ColorBy = str | NDArray[Any]

# Okabe and Ito's colours lead, which stay apart under colour blindness; Paul Tol's follow.
_CATEGORIES = (
    "56b4e9 e69f00 009e73 cc79a7 f0e442 0072b2 d55e00 bbbbbb aa4499 44aa99 "
    "999933 cc6677 6f5fc6 ddcc77 117733 882255 99ddff ffaabb bbcc33 ee8866"
)
CATEGORY_COLORS = np.frombuffer(bytes.fromhex(_CATEGORIES), np.uint8).reshape(-1, 3) / 255
GHOST_COLOR = (0.78, 0.86, 0.92)
NO_VALUE_COLOR = (0.6, 0.6, 0.6)
_LABELS = ("type", "chain", "residue", "segment", "name")  # even where a file numbers them


def check_coloring(data: Dataset, color_by: ColorBy, limits: tuple[float, float] | None) -> None:
    if isinstance(color_by, str):
        if color_by not in data.attribute_names:
            names = ", ".join(data.attribute_names)
            raise UsageError(f"color_by cannot be {color_by!r} here. Choose from {names}.")
    elif np.shape(color_by) != data.numbers.shape:
        raise UsageError(
            f"color_by must be a name or {len(data.numbers)} values, "
            f"not have the shape {np.shape(color_by)}."
        )
    if limits is not None and (np.shape(limits) != (2,) or not np.isfinite(limits).all()):
        raise UsageError(f"color_range must be two finite numbers, not {limits}.")


def coloring(
    data: Dataset, color_by: ColorBy, color_map: str | None, limits: tuple[float, float] | None
) -> tuple[Floats, Ints]:
    """The palette (k, 3) and each particle's row (n,), in an array that the caller may change."""
    if isinstance(color_by, str):
        if color_by == "element":
            return _by_element(data)
        if color_by in _LABELS:
            return _by_category(data.categories(color_by).codes)
        color_by = data.attribute(color_by)
    values = np.asarray(color_by)
    if values.dtype.kind not in "iuf":
        return _by_category(distinct(values)[1])
    return _by_number(values.astype(np.float32), color_map, limits)


def ghosts_of(data: Dataset) -> Ints:
    return np.flatnonzero(data.atoms.attributes.get("ghost", ()))


def _by_element(data: Dataset) -> tuple[Floats, Ints]:
    """Beads have no element, so their types tell them apart."""
    shades = data.numbers.astype(np.uint16)
    if not shades.all() and "type" in data.atoms.attributes:
        beads = shades == 0
        types = distinct(data.categories("type").codes[beads])[1]
        if beads.all() or types.any():
            shades[beads] = len(COLORS) + 1 + types % len(CATEGORY_COLORS)
    shades[ghosts_of(data)] = len(COLORS)
    return np.vstack([COLORS, GHOST_COLOR, CATEGORY_COLORS]), shades


def _by_category(codes: Ints) -> tuple[Floats, Ints]:
    return CATEGORY_COLORS, (codes % len(CATEGORY_COLORS)).astype(np.uint16)


def _by_number(
    values: Floats, color_map: str | None, limits: tuple[float, float] | None
) -> tuple[Floats, Ints]:
    known = np.isfinite(values)
    if limits is None:
        limits = (values[known].min(), values[known].max()) if known.any() else (0, 1)
        if limits[0] < 0 < limits[1]:
            extreme = max(-limits[0], limits[1])
            limits = (-extreme, extreme)
    low, high = limits
    table = color_table(color_map or ("red-blue" if low == -high != 0 else "viridis"))
    shares = np.clip((values - low) / ((high - low) or 1), 0, 1)
    shades = np.where(known, shares * (len(table) - 1) + 0.5, len(table))
    return np.vstack([table, NO_VALUE_COLOR]), shades.astype(np.uint16)
