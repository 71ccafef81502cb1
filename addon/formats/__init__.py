"""Files → the model, one module per format. A file's content decides its format, not its name."""

from collections.abc import Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import ReadError, UsageError
from ..model.system import System
from . import grids, logs, particles, quantum
from .format import Format, Probe
from .logs.result import from_cclib
from .quantum.pyscf import from_pyscf
from .series import joined
from .unreadable import reason_unreadable

# The first that matches is taken, so formats with a firm signature come first.
FORMATS: list[Format] = [*quantum.FORMATS, *grids.FORMATS, *particles.FORMATS, *logs.FORMATS]
SUFFIXES = tuple(dict.fromkeys(suffix for format in FORMATS for suffix in format.suffixes))

FilePath = str | PathLike[str]


def read(source: Any, trajectory: FilePath | Sequence[FilePath] | None = None) -> System:
    """Read a file, a list of files as frames, or another library's object."""
    with np.errstate(all="ignore"):  # damaged numbers are refused by checks, not warned of
        return _read(source, trajectory)


def _read(source: Any, trajectory: Any) -> System:
    if trajectory is not None:
        several = trajectory if isinstance(trajectory, list | tuple) else [trajectory]
        return particles.read_trajectory(_as_path(source), [_as_path(path) for path in several])
    if isinstance(source, str | PathLike):
        path = _as_path(source)
        return detect(path).read(path)
    if isinstance(source, list | tuple):
        return particles.read_together(source) or joined(source, read)
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if "cclib" in libraries and hasattr(source, "metadata"):
        return from_cclib(source)
    if "pyscf" in libraries and hasattr(getattr(source, "mol", source), "natm"):
        return from_pyscf(source)
    if (system := particles.from_object(source)) is not None:
        return system
    raise UsageError(
        f"This {type(source).__name__} cannot be read. Give a path, a list of paths, "
        "an MDAnalysis Universe, a cclib result or a PySCF calculation."
    )


def detect(path: Path) -> Format:
    probe = Probe.of(path)
    for format in FORMATS if probe.text.strip() else ():
        if format.matches(probe):
            return format
    raise ReadError(path, *reason_unreadable(probe), line=None if probe.binary else 1)


def _as_path(path: Any) -> Path:
    if not isinstance(path, str | PathLike):
        raise UsageError(f"Expected a file's path, not this {type(path).__name__}.")
    return Path(fspath(path)).expanduser()
