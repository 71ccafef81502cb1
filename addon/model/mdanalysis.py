"""MDAnalysis, imported on first use and without its warnings, which speak to its own users."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def quiet_mdanalysis() -> Iterator[Any]:
    # Recording swallows even those that it switches on again as it is imported.
    with warnings.catch_warnings(record=True):
        warnings.simplefilter("ignore")
        import MDAnalysis

        yield MDAnalysis
