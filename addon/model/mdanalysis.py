"""MDAnalysis, imported on first use and without its warnings, which speak to its own users."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

# Its readers and universes have a current frame, and Blender renders in a thread of its own.
_turn = RLock()


@contextmanager
def quiet_mdanalysis() -> Iterator[Any]:
    # Recording swallows even those that it switches on again as it is imported.
    with _turn, warnings.catch_warnings(record=True):
        warnings.simplefilter("ignore")
        import MDAnalysis

        yield MDAnalysis
