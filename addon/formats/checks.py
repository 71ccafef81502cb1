"""Checks on what any format has read."""

from os import PathLike

import numpy as np

from ..errors import ReadError
from ..model.elements import SYMBOLS
from ..model.units import Floats, Ints
from .passage import DAMAGED

FARTHEST = 1e7  # Å


def check_atoms(path: str | PathLike[str], numbers: Ints, positions: Floats) -> None:
    if positions.shape != (len(numbers), 3):
        raise ReadError(path, f"It has {len(numbers)} atoms but {len(positions)} places", DAMAGED)
    if np.any((numbers < 0) | (numbers >= len(SYMBOLS))):
        raise ReadError(path, "It has an atomic number that is no element's", DAMAGED)
    if not np.all(np.abs(positions) < FARTHEST):
        raise ReadError(path, "An atom's position is not a sensible number", DAMAGED)
