"""Lights, surface finish and screen effects: what a whole picture shares."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..checks import as_numbers, check_between, check_kind
from ..errors import UsageError
from ..model.units import Floats
from .colors.color import Color, as_color, to_linear, to_srgb

LUMINANCE = (0.2126, 0.7152, 0.0722)  # of linear red, green and blue
KEY_RADIUS = 0.2  # radians: the key light is a broad lamp, with soft shadows and highlights
REFLECTANCE = 0.16  # of a surface seen head on, at a `specular` of 1
SKY = 0.35  # how much more ambient light falls on a surface that faces up


@dataclass(frozen=True)
class Light:
    """A distant light that travels with the camera."""

    direction: tuple[float, float, float]  # towards it: x right, y up, z to the viewer
    strength: float  # the linear brightness of a white surface that faces it

    def __post_init__(self) -> None:
        check_between("strength", self.strength, 0, 10)
        if not as_numbers("direction", self.direction, 3).any():
            raise UsageError("direction cannot be zero.")

    @property
    def unit(self) -> Floats:
        return np.divide(self.direction, np.linalg.norm(self.direction))


@dataclass(frozen=True)
class Look:
    key: Light = Light((-0.45, 0.6, 0.66), 0.72)
    fill: Light = Light((0.7, -0.15, 0.6), 0.2)
    ambient: float = 0.22
    specular: float = 0.4
    roughness: float = 0.33
    rim: float = 0.0  # a bright edge on every surface, which lifts it off a dark ground
    saturation: float = 1.0  # 0 leaves only greys
    shadows: bool = True  # of the key light, in Cycles and EEVEE
    occlusion: float = 0.0  # each effect is off at 0 and at its fullest at 1
    depth_cue: float = 0.0
    outline: float = 0.0  # width in thousandths of the picture's height
    outline_color: Color = (0.05, 0.05, 0.05)
    background_color: Color | None = None  # for a picture that is given none of its own

    def __post_init__(self) -> None:
        for name in ("key", "fill"):
            check_kind(name, getattr(self, name), Light, "a molumen.Light(direction, strength)")
        for name in ("specular", "roughness", "rim", "saturation", "occlusion", "depth_cue"):
            check_between(name, getattr(self, name), 0, 1)
        check_between("ambient", self.ambient, 0, 10)
        check_between("outline", self.outline, 0, 50)
        object.__setattr__(self, "outline_color", as_color(self.outline_color))
        if self.background_color is not None:
            object.__setattr__(self, "background_color", as_color(self.background_color))

    @property
    def highlight(self) -> tuple[float, float]:
        """Its peak and sharpness. A broad lamp and a rough surface both spread the same light."""
        spread = self.roughness**4 + KEY_RADIUS**2 / 6
        return REFLECTANCE * self.specular * self.key.strength / (4 * spread), 1 / spread

    def toned(self, colors: ArrayLike) -> Floats:
        """sRGB colours (…, 3) at its saturation, each as bright as before."""
        if self.saturation == 1:
            return np.asarray(colors)
        linear = to_linear(colors)
        gray = (linear @ LUMINANCE)[..., None]
        return to_srgb(gray + self.saturation * (linear - gray))
