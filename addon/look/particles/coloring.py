"""Particles' colours, as a small palette and a row of it for each particle."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...dataset import Dataset
from ...errors import UsageError
from ...model.attributes import distinct
from ...model.elements import COLORS
from ...model.units import Floats, Ints
from ..colors.color_scale import ColorScale

ColorBy = str | NDArray[Any]

# Okabe and Ito's colours lead, which stay apart under colour blindness; Paul Tol's follow.
# Green and red come late, since a glyph's magnet has them.
_CATEGORIES = (
    "56b4e9 e69f00 bbbbbb f0e442 0072b2 cc79a7 009e73 d55e00 aa4499 44aa99 "
    "999933 cc6677 6f5fc6 ddcc77 117733 882255 99ddff ffaabb bbcc33 ee8866"
)
CATEGORY_COLORS = np.frombuffer(bytes.fromhex(_CATEGORIES), np.uint8).reshape(-1, 3) / 255
GHOST_COLOR = (0.78, 0.86, 0.92)
NO_VALUE_COLOR = (0.6, 0.6, 0.6)
LOPSIDED = 0.1
_LABELS = ("element", "type", "chain", "residue", "segment", "name")  # even if they are numbers


def check_coloring(data: Dataset, color_by: ColorBy) -> None:
    if isinstance(color_by, str):
        if color_by not in data.attribute_names:
            names = ", ".join(data.attribute_names)
            raise UsageError(f"color_by cannot be {color_by!r} here. Choose from {names}.")
    elif np.shape(color_by) != data.numbers.shape:
        raise UsageError(
            f"color_by must be a name or {len(data.numbers)} values, "
            f"not have the shape {np.shape(color_by)}."
        )


def coloring(data: Dataset, color_by: ColorBy, scale: ColorScale | None) -> tuple[Floats, Ints]:
    """The palette (k, 3) and each particle's row (n,), in an array that the caller may change."""
    if scale is not None:
        values, table = _values(data, color_by), scale.table
        steps = np.clip(scale.shares(values), 0, 1) * (len(table) - 1) + 0.5
        shades = np.where(np.isfinite(values), steps, len(table))
        return np.vstack([table, NO_VALUE_COLOR]), shades.astype(np.uint16)
    if not isinstance(color_by, str):
        return _by_category(distinct(np.asarray(color_by))[1])
    if color_by == "element":
        return _by_element(data)
    return _by_category(data.categories(color_by).codes)


def scale_for(
    data: Dataset, color_by: ColorBy, color_map: str | None, limits: tuple[float, float] | None
) -> ColorScale | None:
    """None where the values are labels, not quantities."""
    title = color_by if isinstance(color_by, str) else ""
    if title in _LABELS or (values := _values(data, color_by)).dtype.kind not in "iuf":
        return None
    if limits is None:
        known = values[np.isfinite(values)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        extreme = max(-low, high)
        # A few values just across zero do not make it the middle, but for a charge it always is.
        signed = min(-low, high) > (0 if "charge" in title else LOPSIDED * extreme)
        limits = (-extreme, extreme) if signed else (low, high if high > low else low + 1)
    default = "red-blue" if limits[0] == -limits[1] else "viridis"
    return ColorScale(color_map or default, limits, title=title)


def _values(data: Dataset, color_by: ColorBy) -> NDArray[Any]:
    return data.attribute(color_by) if isinstance(color_by, str) else np.asarray(color_by)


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
