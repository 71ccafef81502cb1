"""What every morph can do."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm

import numpy as np

from ...checks import check_count
from ...model.system import System
from ...model.units import Floats
from ..base import Field
from .coordinate import Coordinate

POOR = 0.8  # an overlap between neighbouring keys under which the way between them is a guess
MOST_LAPS = 4


@dataclass(frozen=True, eq=False)
class Energies:
    """In eV at each value of the coordinate, with NaN where it is not known."""

    total: Floats  # (keys,)
    orbitals: Floats  # (keys, tracks): a column for each orbital as it is followed


class Morph(ABC):
    """A field and its atoms as functions of t, which counts frames and may lie between them."""

    name: str
    coordinate: Coordinate
    notes: tuple[str, ...] = ()  # warnings, one sentence each
    approximate: str = ""  # the method's name, where the orbitals are only a model's

    @abstractmethod
    def at(self, t: float) -> Field: ...

    @abstractmethod
    def positions(self, t: float) -> Floats: ...

    @abstractmethod
    def system(self, t: float, orbitals: bool = False) -> System:
        """The atoms as one frame; if asked, with all orbitals, from which other fields come."""

    @property
    @abstractmethod
    def energies(self) -> Energies: ...

    @property
    @abstractmethod
    def first(self) -> Field | None:
        """The field that it starts from, which sets levels and ranges for the whole way."""

    @cached_property
    def swept(self) -> Floats:
        """The positions (k, 3) of all atoms at a few dozen places along the way."""
        end = self.coordinate.end
        return np.vstack([self.positions(t) for t in np.linspace(0, end, min(2 * end, 24) + 1)])

    @property
    def laps(self) -> int:
        """The whole turns after which a loop is as it began: 2 if one turn reverses the sign."""
        return 1

    def covers(self, t: float) -> bool:
        """Whether `at(t)` has a field to give."""
        return True

    def curve(self, t: float) -> int | None:
        """Its column in `energies.orbitals`, if it is an orbital."""
        return None

    def label(self, t: float) -> str:
        """Its name, and what it has become if that is another orbital: "HOMO → HOMO-1"."""
        return self.name

    def time(self, value: float) -> float:
        """The t at which the coordinate has this value, in degrees or Å."""
        return self.coordinate.time(value)

    def times(self, count: int, laps: int | None = None) -> Floats:
        """The t of each picture of a film at a steady pace. A loop's last leads into its first."""
        check_count("frames", count, 1)
        coordinate = self.coordinate
        last = coordinate.value(coordinate.end * ((laps or self.laps) if coordinate.loops else 1))
        values = np.linspace(coordinate.values[0], last, count, endpoint=not coordinate.loops)
        times = np.array([coordinate.time(value) for value in values])
        # A lone key with orbitals must not be passed over.
        for key in range(coordinate.end + (not coordinate.loops)):
            nearest = np.abs(times - key).argmin()
            if self.covers(key) and not self.covers(times[nearest]):
                times[nearest] = key
        return times

    def __repr__(self) -> str:
        values, text = self.coordinate.values, self.coordinate.text
        extent = f"{self.coordinate.label}, {text(values[0])} to {text(values[-1])}"
        return f"<Morph {self.name}: {extent}>"


def laps_to_return(lap: Floats, track: int) -> int:
    """How often the mixing of one turn must be repeated to give a track back; 1 if it never is."""
    returns = (np.linalg.matrix_power(lap, laps)[track, track] for laps in range(1, MOST_LAPS + 1))
    return next((laps for laps, cosine in enumerate(returns, start=1) if cosine > 0.99), 1)


def laps_together(morphs: Sequence[Morph]) -> int:
    """The whole turns after which all of them are as they began."""
    return lcm(*(morph.laps for morph in morphs))


def became(name: str, now: str) -> str:
    return name if now == name else f"{name} → {now}"
