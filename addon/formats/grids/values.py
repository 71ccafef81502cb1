"""What the grid formats share: checking a header, and reading the values that it promises."""

from collections.abc import Sequence
from math import prod
from pathlib import Path

import numpy as np

from ... import limits, progress
from ...errors import ReadError
from ...model.grid import Grid, Lattice
from ...model.system import Atoms, Frame, System
from ...model.units import Floats, Ints
from ..passage import DAMAGED, Passage

CHUNK = 1 << 22  # characters parsed at once
FARTHEST = 1e9  # Å


def checked_lattice(
    path: Path, origin: Floats, steps: Floats, shape: Sequence[int] | Ints, line: int | None = None
) -> Lattice:
    nx, ny, nz = (int(count) for count in shape)
    if min(nx, ny, nz) < 1:
        raise ReadError(path, f"Its grid has {nx} × {ny} × {nz} points", DAMAGED, line)
    limits.GRID_POINTS.check(nx * ny * nz, path, line)
    if not np.all(np.abs([origin, *steps]) < FARTHEST):
        raise ReadError(path, "Its grid's origin or axes are not sensible numbers", DAMAGED, line)
    if not abs(np.linalg.det(steps)) > max(1e-6 * np.linalg.norm(steps, axis=1).prod(), 1e-30):
        raise ReadError(path, "Its grid's axes span no volume", "Write a 3D grid", line)
    return Lattice(origin, steps, (nx, ny, nz))


def grid_values(text: Passage, shape: Sequence[int]) -> Floats:
    """Exactly as many numbers as fill `shape`, with the last axis running fastest."""
    count = limits.GRID_POINTS.check(prod(shape), text.path)
    limits.check_room(count, "values", len(text) // 2 + 1, text.path, text.line)
    values, filled, start = np.empty(count, np.float32), 0, text.start
    while start < text.end:
        progress.report("Reading the grid", filled / count)
        end = text.whole.find("\n", start + CHUNK, text.end)
        chunk = text.part(start, text.end if end < 0 else end)
        numbers = chunk.floats("the grid's values")
        if filled + len(numbers) > count:
            raise chunk.error_at_end(f"It holds more than the {count:,} values that it promises")
        if np.abs(numbers).max(initial=0) > np.finfo(np.float32).max:
            raise chunk.error("It holds a value too large to draw")
        values[filled : filled + len(numbers)] = numbers
        filled, start = filled + len(numbers), chunk.end
    if filled < count:
        raise text.error_at_end(f"It ends after {filled:,} of its {count:,} values")
    progress.report("Reading the grid", 1.0)
    return values.reshape(shape)


def grid_name(index: int) -> str:
    return f"grid {index + 1}" if index else "grid"


def without_atoms(path: Path, format: str, grids: Sequence[Grid]) -> System:
    frame = Frame(np.empty((0, 3)), grids=tuple(grids), source=str(path))
    return System(Atoms(np.empty(0, int)), (frame,), str(path), format)
