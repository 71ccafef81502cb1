"""What all layers share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import count
from typing import Any, Literal

import numpy as np

from ..checks import as_numbers, check_kind
from ..fields.base import Field
from ..model.units import Bytes, Floats
from .camera import Camera

Role = Literal["line", "label", "note", "card"]

_revisions = count()


@dataclass(eq=False, kw_only=True)
class Layer(ABC):
    """One thing in a picture. Its attributes may be reassigned; their values never mutate."""

    transform: Floats = field(
        default_factory=lambda: np.eye(4), repr=False
    )  # its frame → the world
    visible: bool = True

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self.__dataclass_fields__ and not name.startswith("_"):
            close = get_close_matches(name, self.__dataclass_fields__, n=1)
            cure = f" The nearest is {close[0]}." if close else ""
            raise AttributeError(f"{type(self).__name__} has no setting {name!r}.{cure}")
        if name == "transform" and not (isinstance(value, np.ndarray) and value.shape == (4, 4)):
            value = as_numbers(name, value, 4, 4)
        if name not in self.__dict__ or not _same(self.__dict__[name], value):
            self.__dict__[name] = value
            self.__dict__["_revision"] = next(_revisions)

    @property
    def revision(self) -> int:
        """Changes whenever an attribute does, and is shared with no other layer."""
        return self.__dict__["_revision"]

    def check(self) -> None:
        """Raise `UsageError` if an attribute makes no sense."""
        as_numbers("transform", self.transform, 4, 4)

    @abstractmethod
    def landmarks(self) -> Floats:
        """A few thousand spheres (k, 4) at most, in its own frame, that a camera should frame."""


@dataclass(frozen=True, eq=False)
class Sprite:
    left: int
    top: int
    pixels: Bytes  # (h, w, 4), top row first, straight alpha
    # What it does where it meets another: a line passes beneath, a label steps aside a little or
    # is left out, a note steps aside, and a card takes another corner. Notes and cards of one
    # overlay move together.
    role: Role = "card"


@dataclass(eq=False, kw_only=True)
class Overlay(Layer):
    """Flat artwork over the finished picture, the same for every engine: a label, a colour bar."""

    @abstractmethod
    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]: ...

    def landmarks(self) -> Floats:
        return np.empty((0, 4))


def check_field(name: str, value: Any) -> None:
    check_kind(name, value, Field, 'a field, such as data.field("HOMO")')


def _same(old: Any, new: Any) -> bool:
    if old is new:
        return True
    if isinstance(old, np.ndarray) or isinstance(new, np.ndarray):
        # Comparing big arrays would cost more than it saves.
        return np.size(new) <= 16 and np.array_equal(old, new)
    try:
        return bool(old == new)
    except ValueError:  # arrays inside a tuple have no single truth
        return False
