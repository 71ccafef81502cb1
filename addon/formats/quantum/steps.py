"""Calculations of many steps, of which only some have orbitals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...errors import ReadError
from ...model.system import Atoms, Frame, System
from ...model.units import Floats
from ..checks import check_atoms

SAME_PLACE = 1e-4  # Å


def placed(frame: Frame, steps: Sequence[Frame]) -> list[Frame]:
    """The steps with `frame` in place of the last one at its geometry, or else after them."""
    for same in (same_place, same_shape):
        for k, step in reversed(list(enumerate(steps))):
            if same(step.positions, frame.positions):
                energy = frame.energy if step.energy is None else step.energy
                return [*steps[:k], replace(frame, energy=energy), *steps[k + 1 :]]
    return [*steps, frame]


def same_place(a: Floats, b: Floats, within: float = SAME_PLACE) -> bool:
    return a.shape == b.shape and bool(np.abs(a - b).max() < within)


def same_shape(a: Floats, b: Floats, within: float = SAME_PLACE) -> bool:
    """Whether two geometries are one, though perhaps turned or moved."""
    if a.shape != b.shape or not np.all(np.abs([a, b]) < 1e9):
        return False
    a, b = a - a.mean(axis=0), b - b.mean(axis=0)
    left, _, right = np.linalg.svd(a.T @ b)
    left[:, -1] *= np.linalg.det(left @ right)
    return same_place(a @ left @ right, b, within)


def assemble(
    atoms: Atoms, frames: Sequence[Frame], source: str, format: str, notes: Iterable[str]
) -> System:
    """A system in which every step without orbitals says where they are, or why there are none."""
    having = [str(number) for number, frame in enumerate(frames, start=1) if frame.wavefunction]
    problem = next((frame.problem for frame in reversed(frames) if frame.problem), None)
    if having:
        listed = ", ".join(having[:8]) + (", …" if len(having) > 8 else "")
        cause = f"Of its {len(frames)} steps, it has orbitals only for step {listed}"
        cure = f"Go to step {having[-1]}, which is data[{int(having[-1]) - 1}] in Python"
        problem = ReadError(source, cause, f"{cure}, or write one file for each step")
    for frame in frames:
        check_atoms(source, atoms.numbers, frame.positions)
    frames = [
        frame if frame.wavefunction or frame.problem else replace(frame, problem=problem)
        for frame in frames
    ]
    return System(atoms, tuple(frames), source, format, tuple(dict.fromkeys(notes)))
