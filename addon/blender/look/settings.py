"""`scene.molumen.look` ↔ `Look`."""

from typing import Any

from bpy.props import BoolProperty, FloatVectorProperty, IntProperty
from bpy.types import PropertyGroup, Scene

from ...look.lighting import Light, Look
from ...look.shot import DEFAULT_SAMPLES
from ..properties import color_property, factor_property

DEFAULT = Look()
# These have the same name in both.
SHARED = (
    *("ambient", "specular", "roughness", "rim", "saturation", "shadows"),
    *("occlusion", "depth_cue", "outline"),
)


def _direction(name: str, light: Light) -> Any:
    return FloatVectorProperty(
        name=name,
        description="Where the light comes from, as the camera sees it",
        default=light.direction,
        subtype="DIRECTION",
    )


class LookSettings(PropertyGroup):
    """Lights, finish and screen effects, for every molecule in the scene"""

    key_direction: _direction("Key Direction", DEFAULT.key)
    key_strength: factor_property(
        "Key", "The brightness of the main light", DEFAULT.key.strength, 10, 2
    )
    fill_direction: _direction("Fill Direction", DEFAULT.fill)
    fill_strength: factor_property(
        "Fill", "The brightness of the second light", DEFAULT.fill.strength, 10, 2
    )
    ambient: factor_property("Ambient", "The light that comes from all sides", DEFAULT.ambient, 10)
    specular: factor_property("Specular", "How strong the highlights are", DEFAULT.specular)
    roughness: factor_property("Roughness", "How broad the highlights are", DEFAULT.roughness)
    rim: factor_property("Rim", "A bright edge, which lifts forms off a dark ground", DEFAULT.rim)
    saturation: factor_property(
        "Saturation", "At 0 only grays are left, for print", DEFAULT.saturation
    )
    shadows: BoolProperty(
        name="Shadows",
        description="Let the key light cast shadows in Cycles and EEVEE",
        default=DEFAULT.shadows,
    )
    occlusion: factor_property(
        "Occlusion", "Darken crevices, so that shape reads", DEFAULT.occlusion
    )
    depth_cue: factor_property("Depth Cue", "Fade what is far away", DEFAULT.depth_cue)
    outline: factor_property(
        "Outline",
        "The lines' width, in thousandths of the picture's height",
        DEFAULT.outline,
        50,
        8,
    )
    outline_color: color_property("Color", "The color of the outlines", DEFAULT.outline_color)
    use_background: BoolProperty(
        name="Background", description="Put a plain color behind everything"
    )
    background_color: color_property("Background", "The color behind everything", (1, 1, 1))
    samples: IntProperty(
        name="Samples",
        description="Rays through each pixel, in a view at rest and in Molumen's own renders",
        default=DEFAULT_SAMPLES,
        min=1,
        max=64,
        options=set(),
    )


def look_of(scene: Scene) -> Look:
    settings = scene.molumen.look
    return Look(
        key=Light(tuple(settings.key_direction), settings.key_strength),
        fill=Light(tuple(settings.fill_direction), settings.fill_strength),
        outline_color=tuple(settings.outline_color),
        background_color=tuple(settings.background_color) if settings.use_background else None,
        **{name: getattr(settings, name) for name in SHARED},
    )


def set_look(scene: Scene, look: Look) -> None:
    settings = scene.molumen.look
    settings.key_direction, settings.key_strength = look.key.direction, look.key.strength
    settings.fill_direction, settings.fill_strength = look.fill.direction, look.fill.strength
    settings.outline_color = look.outline_color
    settings.use_background = look.background_color is not None
    settings.background_color = look.background_color or settings.background_color
    for name in SHARED:
        setattr(settings, name, getattr(look, name))
