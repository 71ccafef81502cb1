"""Giving a simulation's types their elements."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ..checks import check_kind
from ..errors import UsageError
from .attributes import categories
from .elements import SYMBOLS, number_of
from .frames import DerivedFrames, LazyFrames
from .system import Atoms, Frame, System

ElementMap = Mapping[str, str | int] | Mapping[int, str | int]
# How readers' notes on the elements start; a choice of elements makes those obsolete.
GUESS_NOTES = NO_ELEMENTS, GUESSED = "It names no elements", "Elements were guessed"


def with_elements(system: System, elements: ElementMap) -> System:
    check_kind("elements", elements, Mapping, 'a dict such as {1: "Si", 2: "O"}')
    numbers = {str(label): _number(element) for label, element in elements.items()}
    first = system.frames[0]
    labels = categories(system.atoms, first, "type").labels
    if numbers and not numbers.keys() & set(labels):
        raise UsageError(
            f"There is no type {next(iter(numbers))!r}. The types are {', '.join(labels[:20])}."
        )
    frames = system.frames
    if isinstance(frames, LazyFrames) or any(frame.atoms for frame in frames):
        frames = DerivedFrames(frames, change=partial(retyped, numbers))
    atoms = _retyped_atoms(numbers, system.atoms, first)
    notes = tuple(note for note in system.notes if not note.startswith(GUESS_NOTES))
    return replace(system, atoms=atoms, frames=frames, notes=notes)


def _number(element: str | int) -> int:
    text = str(element).strip()
    number = int(text) if text.isdecimal() else number_of(text)
    if number is None or number >= len(SYMBOLS):
        raise UsageError(f"{element!r} is no element. Give a symbol such as Si, or X for a bead.")
    return number


def _retyped_atoms(numbers: Mapping[str, int], atoms: Atoms, frame: Frame) -> Atoms:
    labels, codes = categories(atoms, frame, "type")
    chosen = np.array([numbers.get(label, -1) for label in labels], np.int8)[codes]
    attributes = atoms.attributes
    if "type" not in attributes:
        attributes = {**attributes, "type": np.array(labels)[codes]}
    new = np.where(chosen < 0, atoms.numbers, chosen).astype(atoms.numbers.dtype)
    return replace(atoms, numbers=new, attributes=attributes)


def retyped(numbers: Mapping[str, int], frame: Frame) -> Frame:
    """For a frame that has atoms of its own."""
    if frame.atoms is None:
        return frame
    return replace(frame, atoms=_retyped_atoms(numbers, frame.atoms, frame))
