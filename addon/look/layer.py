"""What all layers share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from ..model.units import Bytes, Floats
from .camera import Camera

_revisions = count()


@dataclass(eq=False, kw_only=True)
class Layer(ABC):
    """One thing in a picture. Its attributes may be reassigned; their values never mutate."""

    transform: Floats = field(default_factory=lambda: np.eye(4))  # its own frame → the world
    visible: bool = True

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self.__dataclass_fields__ and not name.startswith("_"):
            raise AttributeError(f"{type(self).__name__} has no setting {name!r}")
        if name not in self.__dict__ or not _same(self.__dict__[name], value):
            self.__dict__[name] = value
            self.__dict__["_revision"] = next(_revisions)

    @property
    def revision(self) -> int:
        """Changes whenever an attribute does, and is shared with no other layer."""
        return self.__dict__["_revision"]

    def check(self) -> None:  # noqa: B027
        """Raise `UsageError` if an attribute makes no sense."""

    @abstractmethod
    def landmarks(self) -> Floats:
        """A few thousand spheres (k, 4) at most, in its own frame, that a camera should frame."""


@dataclass(frozen=True, eq=False)
class Sprite:
    left: int
    top: int
    pixels: Bytes  # (h, w, 4), top row first, straight alpha


@dataclass(eq=False, kw_only=True)
class Overlay(Layer):
    """Flat artwork over the finished picture, the same for every engine: a label, a colour bar."""

    @abstractmethod
    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]: ...

    def landmarks(self) -> Floats:
        return np.empty((0, 4))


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
