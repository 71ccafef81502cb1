"""Lights, surface finish and screen effects: what a whole picture shares."""

from dataclasses import dataclass

from .color import Color


@dataclass(frozen=True)
class Light:
    """A distant light that travels with the camera."""

    direction: tuple[float, float, float]  # towards it: x right, y up, z to the viewer
    strength: float  # the linear brightness of a white surface that faces it


@dataclass(frozen=True)
class Look:
    key: Light = Light((-0.45, 0.6, 0.66), 0.72)
    fill: Light = Light((0.7, -0.15, 0.6), 0.2)
    ambient: float = 0.2
    specular: float = 0.35
    roughness: float = 0.35
    occlusion: float = 0.0  # each effect is off at 0 and at its fullest at 1
    depth_cue: float = 0.0
    outline: float = 0.0  # width in thousandths of the picture's height
    outline_color: Color = (0.05, 0.05, 0.05)
