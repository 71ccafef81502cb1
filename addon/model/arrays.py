"""A system from a caller's own arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import UsageError
from .elements import SYMBOLS, numbers_of
from .periodic import usable_cell
from .system import Atoms, Frame, System
from .units import Floats, Ints


def system_from_arrays(
    numbers: ArrayLike,
    positions: ArrayLike,
    dipoles: ArrayLike | None,
    cell: ArrayLike | None,
    attributes: Mapping[str, ArrayLike],
) -> System:
    """Arrays of a suitable type are kept as they are, and not copied."""
    checked = _atomic_numbers(numbers)
    count = len(checked)
    places = _vectors(positions, "positions", count)
    moments = None if dipoles is None else _vectors(dipoles, "dipoles", count)
    if moments is not None and len(moments) != len(places):
        raise UsageError(f"There are {len(places)} frames, but dipoles for {len(moments)}.")
    box = None if cell is None else _cell(cell)
    frames = tuple(
        Frame(points, box, dipoles=None if moments is None else moments[k])
        for k, points in enumerate(places)
    )
    return System(Atoms(checked, attributes=per_atom(attributes, count)), frames, format="arrays")


def per_atom(attributes: Mapping[str, ArrayLike], count: int) -> dict[str, NDArray[Any]]:
    arrays = {name: _array(values, name) for name, values in attributes.items()}
    for name, values in arrays.items():
        if values.shape != (count,):
            raise UsageError(f"{name} must have the shape ({count},), not {values.shape}.")
    return arrays


def _array(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise UsageError(f"The rows of {name} differ in length.") from None
    return array.astype(str) if array.dtype == object else array


def _atomic_numbers(numbers: ArrayLike) -> Ints:
    given = _array(numbers, "numbers")
    if given.ndim != 1 or not len(given):
        raise UsageError(f"numbers must list at least one atom, not have the shape {given.shape}.")
    found = numbers_of(given) if given.dtype.kind in "US" else given
    if found.dtype.kind not in "iuf":
        raise UsageError(f"numbers must be atomic numbers or symbols, not {given.dtype}.")
    if found.dtype.kind == "f" or found.min() < 0 or found.max() >= len(SYMBOLS):
        wrong = given[~np.isin(found, np.arange(len(SYMBOLS)))]
        if len(wrong):
            raise UsageError(f"{wrong[0]} is no element. Give symbols, or numbers from 0 to 118.")
        return found.astype(int)
    return found


def _vectors(values: ArrayLike, name: str, count: int) -> list[Floats]:
    """One array for each frame."""
    array = _array(values, name)
    if array.ndim not in (2, 3) or array.shape[-2:] != (count, 3) or not array.size:
        raise UsageError(
            f"{name} must have the shape ({count}, 3) or (frames, {count}, 3), not {array.shape}."
        )
    if array.dtype.kind not in "iuf":
        raise UsageError(f"{name} must be real numbers.")
    if array.dtype not in (np.float32, np.float64):
        array = array.astype(float)
    if not np.isfinite([array.min(), array.max()]).all():
        atom = np.argwhere(~np.isfinite(array))[0, -2]
        raise UsageError(f"{name} must be finite, but those of atom {atom} are not.")
    return [array] if array.ndim == 2 else list(array)


def _cell(cell: ArrayLike) -> Floats:
    edges = _array(cell, "cell")
    if edges.dtype.kind in "iuf" and edges.shape in ((3,), (3, 3)):
        box = usable_cell((np.diag(edges) if edges.ndim == 1 else edges).astype(float))
        if box is not None:
            return box
    raise UsageError("cell must be three lengths, or three edges as rows, that enclose a volume.")
