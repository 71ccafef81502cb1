"""Everything that one picture needs, for any engine and any machine."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Integral

from ..checks import check_count
from ..errors import UsageError
from .camera import Camera
from .colors.color import Color
from .layer import Layer
from .lighting import Look

CLEAR = (0.0, 0.0, 0.0, 0.0)
DEFAULT_SAMPLES = 8
MOST_SAMPLES = 1024
LONGEST_SIDE = 65_535
MOST_PIXELS = 500_000_000


@dataclass(frozen=True, eq=False)
class Shot:
    layers: tuple[Layer, ...]
    camera: Camera
    size: tuple[int, int]
    look: Look = field(default_factory=Look)
    samples: int = DEFAULT_SAMPLES
    background: tuple[float, float, float, float] = CLEAR  # sRGB and alpha

    def __post_init__(self) -> None:
        check_size(self.size, "size")
        check_count("samples", self.samples, 1, MOST_SAMPLES)

    @property
    def ground(self) -> Color | None:
        """The background's colour, unless it is mostly transparent."""
        return self.background[:3] if self.background[3] > 0.5 else None


def check_size(size: tuple[int, int], name: str) -> None:
    sides = tuple(size) if isinstance(size, Iterable) else ()
    if len(sides) != 2 or not all(isinstance(side, Integral) and int(side) > 0 for side in sides):
        raise UsageError(f"{name} must be a width and a height in whole pixels, not {size!r}.")
    if max(size) > LONGEST_SIDE or int(size[0]) * int(size[1]) > MOST_PIXELS:
        raise UsageError(
            f"{name} has {size[0]} × {size[1]} pixels; the most is {LONGEST_SIDE:,} a side "
            f"and {MOST_PIXELS:,} in all. Make it smaller."
        )
