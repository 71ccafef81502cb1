"""Giving a simulation's types their elements."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ..errors import UsageError
from .attributes import categories
from .elements import SYMBOLS, number_of
from .frames import DerivedFrames
from .system import Atoms, Frame, System

ElementMap = Mapping[str, str | int] | Mapping[int, str | int]


def with_elements(system: System, elements: ElementMap) -> System:
    numbers = {str(label): _number(element) for label, element in elements.items()}
    first = system.frames[0]
    labels = categories(system.atoms, first, "type").labels
    if numbers and not numbers.keys() & set(labels):
        raise UsageError(
            f"There is no type {next(iter(numbers))!r}. The types are {', '.join(labels[:20])}."
        )
    frames = DerivedFrames(system.frames, change=partial(_retyped_frame, numbers))
    return replace(system, atoms=_retyped(numbers, system.atoms, first), frames=frames)


def _number(element: str | int) -> int:
    text = str(element).strip()
    number = int(text) if text.isdecimal() else number_of(text)
    if number is None or number >= len(SYMBOLS):
        raise UsageError(f"{element!r} is no element. Give a symbol such as Si, or X for a bead.")
    return number


def _retyped(numbers: Mapping[str, int], atoms: Atoms, frame: Frame) -> Atoms:
    labels, codes = categories(atoms, frame, "type")
    chosen = np.array([numbers.get(label, -1) for label in labels], np.int8)[codes]
    attributes = atoms.attributes
    if "type" not in attributes:
        attributes = {**attributes, "type": np.array(labels)[codes]}
    new = np.where(chosen < 0, atoms.numbers, chosen).astype(atoms.numbers.dtype)
    return replace(atoms, numbers=new, attributes=attributes)


def _retyped_frame(numbers: Mapping[str, int], frame: Frame) -> Frame:
    if frame.atoms is None:
        return frame
    return replace(frame, atoms=_retyped(numbers, frame.atoms, frame))
