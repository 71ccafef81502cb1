"""Unit conversions (CODATA 2018) and array aliases."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

BOHR = 0.529177210903  # Å
HARTREE = 27.211386245988  # eV

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
