"""Everything that one picture needs, for any engine and any machine."""

from dataclasses import dataclass, field

from .camera import Camera
from .layer import Layer
from .lighting import Look

DEFAULT_SAMPLES = 8


@dataclass(frozen=True, eq=False)
class Shot:
    layers: tuple[Layer, ...]
    camera: Camera
    size: tuple[int, int]
    look: Look = field(default_factory=Look)
    samples: int = DEFAULT_SAMPLES
    background: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 0.0)  # sRGB and alpha
