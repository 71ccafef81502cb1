"""Values that each atom has, by name."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import UsageError
from .elements import MASSES, SYMBOLS
from .system import Atoms, Frame
from .units import Ints

_DERIVED = ("element", "type", "mass", "index", "x", "y", "z")


class Categories(NamedTuple):
    """Atom i belongs to `labels[codes[i]]`."""

    labels: tuple[str, ...]
    codes: Ints


def attribute_names(atoms: Atoms, frame: Frame) -> tuple[str, ...]:
    moment = () if frame.dipoles is None else ("moment",)
    return tuple(dict.fromkeys([*atoms.attributes, *frame.attributes, *_DERIVED, *moment]))


def attribute(atoms: Atoms, frame: Frame, name: str) -> NDArray[Any]:
    for stated in (frame.attributes, atoms.attributes):
        if name in stated:
            return stated[name]
    if name in ("x", "y", "z"):
        return frame.positions[:, "xyz".index(name)]
    if name == "moment" and frame.dipoles is not None:
        return np.linalg.norm(frame.dipoles, axis=1)
    if name not in _DERIVED:
        known = ", ".join(attribute_names(atoms, frame))
        raise UsageError(f"These atoms have no {name!r}. Choose from {known}.")
    if name not in atoms.memo:
        table = MASSES if name == "mass" else SYMBOLS
        count = len(atoms.numbers)
        atoms.memo[name] = np.arange(count) if name == "index" else table[atoms.numbers]
    return atoms.memo[name]


def categories(atoms: Atoms, frame: Frame, name: str) -> Categories:
    if name in frame.attributes or name in ("x", "y", "z", "moment"):
        return _categorized(attribute(atoms, frame, name))
    key = ("categories", name)
    if key not in atoms.memo:
        if name in ("element", "type") and name not in atoms.attributes:
            numbers, codes = distinct(atoms.numbers)
            atoms.memo[key] = Categories(tuple(SYMBOLS[numbers].tolist()), codes)
        else:
            atoms.memo[key] = _categorized(attribute(atoms, frame, name))
    return atoms.memo[key]


def distinct(values: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """The different values in order, and each one's place among them; small integers unsorted."""
    if values.dtype.kind in "iu" and len(values) and 0 <= values.min() <= values.max() < 2**16:
        present = np.zeros(int(values.max()) + 1, bool)
        present[values] = True
        return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[values]
    # Sorting millions of words is slow, and a sample nearly always holds all that there are.
    found = np.unique(values[:: len(values) // 5000 + 1])
    codes = found.searchsorted(values)
    if len(missed := values[found.take(codes, mode="clip") != values]):
        found = np.union1d(found, missed)
        codes = found.searchsorted(values)
    return found, codes.astype(np.int32)


def combinations(first: NDArray[Any], *others: NDArray[Any]) -> Ints:
    """A number from 0 for each atom, which is the same where all of these values are."""
    kinds = distinct(first)[1]
    for values in others:
        found, codes = distinct(values)
        kinds = distinct(kinds.astype(np.int64) * len(found) + codes)[1]
    return kinds


def _categorized(values: NDArray[Any]) -> Categories:
    found, codes = distinct(values)
    return Categories(tuple(map(str, found.tolist())), codes)
