"""The geometry of a series: its keys aligned, its coordinate, and the arcs between the keys."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ... import progress
from ...errors import ReadError, UsageError
from ...model.bonds import find_bonds
from ...model.system import Atoms, Frame, System
from ...model.units import Floats, Ints
from .alignment import STAY, alignments
from .arcs import Arc
from .finding import find_coordinate, scan_order

MOST_ATOMS = 2_000
MOST_PLACES = 1_000_000  # atoms × keys

_known: WeakKeyDictionary[System, "Series"] = WeakKeyDictionary()


class Series:
    def __init__(self, system: System) -> None:
        self.atoms, self.source = system.atoms, system.source
        self.frames = _keys(system)
        given = np.array([frame.positions for frame in self.frames], float)
        self._bonds = [_bonds(self.atoms, frame) for frame in self.frames]
        bonds = np.unique(np.vstack(self._bonds), axis=0)
        self.coordinate = find_coordinate(self.atoms.numbers, given, bonds)
        first, last = self.frames[0], self.frames[-1]
        if self.coordinate.end < len(given) and last.wavefunction and not first.wavefunction:
            # A loop would put the first key in place of its twin, which has the orbitals.
            self.coordinate = replace(self.coordinate, loops=False)
        in_a_box = self.frames[0].cell is not None
        self.motions = (
            [STAY] * len(given) if in_a_box else alignments(given, bonds, self.coordinate)
        )
        self.keys = np.array([move(key) for move, key in zip(self.motions, given, strict=True)])
        self.memo: dict[Any, Any] = {}  # what morphs of different orbitals share
        self._arcs: dict[tuple[int, int], Arc] = {}

    @classmethod
    def of(cls, system: System) -> "Series":
        """The same one for as long as the system lives."""
        if system not in _known:
            _known[system] = cls(system)
        return _known[system]

    @cached_property
    def stops(self) -> list[int]:
        """The frame at each value of the coordinate. A loop ends on frame 0."""
        end = self.coordinate.end
        return [*range(end), 0 if self.coordinate.loops else end]

    def arc(self, stop: int, later: int) -> Arc:
        pair = first, second = self.stops[stop], self.stops[later]
        if pair not in self._arcs:
            both, counts = np.unique(
                np.vstack([self._bonds[first], self._bonds[second]]), axis=0, return_counts=True
            )
            self._arcs[pair] = Arc(self.keys[first], self.keys[second], both[counts > 1])
        return self._arcs[pair]

    def positions(self, t: float) -> Floats:
        _, stop, share = self.coordinate.place(t)
        if not share or not len(self.atoms.numbers):
            return self.keys[self.stops[stop]].copy()
        return self.arc(stop, stop + 1).at(share)[0]

    def frame(self, t: float) -> Frame:
        """The atoms alone."""
        _, stop, share = self.coordinate.place(t)
        near = self.frames[self.stops[stop + round(share)]]
        return replace(near, positions=self.positions(t), wavefunction=None, grids=(), energy=None)

    def total_energies(self) -> Floats:
        """In eV at each stop, and NaN where the file gives none."""
        return np.array([self.frames[index].energy for index in self.stops], float)

    def key_name(self, index: int) -> str:
        """A key as its user knows it: by its file, or by its step within the one file."""
        if self.frames[0].source != self.frames[-1].source:
            return Path(self.frames[index].source).name
        return f"step {index + 1}"

    def refusal(self, index: int, cause: str, cure: str = "") -> ReadError:
        if self.frames[0].source == self.frames[-1].source:
            cause = f"At step {index + 1}, {cause[0].lower()}{cause[1:]}"
        return ReadError(self.frames[index].source or self.source, cause, cure)


def fits(system: System) -> bool:
    """Whether it is small enough to be a series."""
    atoms = len(system.atoms.numbers)
    return atoms <= MOST_ATOMS and atoms * len(system.frames) <= MOST_PLACES


def in_scan_order(system: System) -> System:
    """Files sorted by the coordinate that they scan, where their names put them out of order."""
    frames = system.frames
    if not isinstance(frames, tuple | list) or len(frames) < 3 or not fits(system):
        return system
    if len({frame.source for frame in frames}) < len(frames) or not len(system.atoms.numbers):
        return system
    if any(frame.atoms is not None or frame.cell is not None for frame in frames):
        return system
    bonds = np.unique(np.vstack([_bonds(system.atoms, frame) for frame in frames]), axis=0)
    order = scan_order(system.atoms.numbers, np.array([f.positions for f in frames], float), bonds)
    if order is None:
        return system
    note = "The files were sorted by the coordinate that they scan, as their names are not."
    return replace(system, frames=tuple(frames[k] for k in order), notes=(*system.notes, note))


def _keys(system: System) -> Sequence[Frame]:
    if not fits(system):
        raise UsageError(
            f"A morph takes up to {MOST_ATOMS:,} atoms, and {MOST_PLACES:,} over all its frames. "
            "Take fewer frames, as in data[::10], or play it as a trajectory."
        )
    frames = list(progress.track(system.frames, "Reading the keys"))
    for step, frame in enumerate(frames, start=1):
        if frame.atoms is not None and not np.array_equal(
            frame.atoms.numbers, system.atoms.numbers
        ):
            cause = f"The atoms of step {step} are not those of the first"
            cure = "The keys of a morph need the same atoms in the same order"
            raise ReadError(frame.source or system.source, cause, cure)
    return frames


def _bonds(atoms: Atoms, frame: Frame) -> Ints:
    bonds = find_bonds(atoms, replace(frame, cell=None)) if atoms.bonds is None else atoms.bonds
    return np.unique(np.sort(bonds.astype(int).reshape(-1, 2), axis=1), axis=0)
