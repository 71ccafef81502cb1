"""`Dataset`: the public face of the model, the formats and the fields."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from .fields.base import Field
from .fields.lookup import field_named
from .model.system import Frame, System
from .model.units import Floats, Ints
from .model.wavefunction import Orbital


class Dataset:
    """Atoms over one or more frames. Its attributes describe frame 0; `data[k]` is frame k."""

    def __init__(self, system: System) -> None:
        self.system = system

    def __len__(self) -> int:
        return len(self.system.frames)

    def __getitem__(self, index: int) -> "Dataset":
        return Dataset(replace(self.system, frames=(self.system.frames[index],)))

    def __iter__(self) -> Iterator["Dataset"]:
        return (self[index] for index in range(len(self)))

    @cached_property
    def frame(self) -> Frame:
        return self.system.frames[0]

    @property
    def numbers(self) -> Ints:
        return self.system.atoms.numbers

    @property
    def positions(self) -> Floats:
        return self.frame.positions

    @property
    def dipoles(self) -> Floats | None:
        return self.frame.dipoles

    @property
    def orbitals(self) -> list[Orbital]:
        wavefunction = self.frame.wavefunction
        return list(wavefunction.orbitals) if wavefunction else []

    @property
    def notes(self) -> tuple[str, ...]:
        """The repairs that were made while reading, and doubts that remain."""
        return self.system.notes

    def field(self, name: str) -> Field:
        return field_named(self.system.atoms, self.frame, name)
