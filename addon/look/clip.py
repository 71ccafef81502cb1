"""A plane that cuts a layer open."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..checks import as_numbers, check_kind
from ..errors import UsageError
from ..model.units import Floats


@dataclass(frozen=True)
class Plane:
    """In the layer's own frame. As a clip, it hides the side that its normal points to."""

    point: tuple[float, float, float] = (0.0, 0.0, 0.0)
    normal: tuple[float, float, float] = (0.0, 0.0, 1.0)

    def __post_init__(self) -> None:
        for name in ("point", "normal"):
            object.__setattr__(self, name, tuple(as_numbers(name, getattr(self, name), 3).tolist()))
        if not any(self.normal):
            raise UsageError("A plane's normal cannot be zero.")

    def equation(self, origin: ArrayLike = (0, 0, 0)) -> Floats:
        """(a, b, c, d): ax + by + cz + d is the signed distance of `origin` + (x, y, z)."""
        normal = np.divide(self.normal, np.linalg.norm(self.normal))
        return np.append(normal, normal @ np.subtract(origin, self.point))


def check_plane(name: str, plane: Plane | None) -> None:
    check_kind(name, plane, Plane | None, "a molumen.Plane(point, normal)")
