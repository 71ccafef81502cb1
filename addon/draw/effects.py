"""Ambient occlusion, depth cueing and outlines, from the opaque picture's depth."""

from math import ceil

from ..look.colors.color import Color
from ..look.shot import Shot
from .device.context import state
from .device.program import program
from .device.target import Target
from .view import View

OCCLUSION_RADIUS = 0.09  # as a share of the picture's height
BLUR_RADIUS = 2  # pixels, as in effects.glsl
HAZE_RANGE = (0.25, 0.9)  # as shares of the scene's depth
FULLEST_HAZE = 0.95


def margin(shot: Shot) -> int:
    """How many pixels around itself a pixel looks at: tiles must overlap by this much."""
    occlusion = ceil(_occlusion_radius(shot)) + BLUR_RADIUS if shot.look.occlusion else 0
    return max(occlusion, ceil(_outline_width(shot)) + 1 if shot.look.outline else 0)


def haze_color(shot: Shot) -> Color:
    """Distant things fade into the background; where that is transparent, they darken."""
    red, green, blue, alpha = shot.background
    return (red, green, blue) if alpha else (0.0, 0.0, 0.0)


def apply_effects(view: View, opaque: Target) -> None:
    """Change `opaque` in place. An outline lies outside its object, and takes on its depth."""
    shot, look = view.shot, view.shot.look
    if not (look.occlusion or look.depth_cue or look.outline):
        return
    left, bottom, width, height = view.region
    right, top = min(width, shot.size[0] - left), min(height, shot.size[1] - bottom)
    shared = {
        "bounds": (max(-left, 0), max(-bottom, 0), right, top),
        "rectangle": view.rectangle(),
        **view.inputs,
    }
    surfaces = view.scratch("surfaces", "RG32F")
    with surfaces.bound(), state():
        program("screen/occlusion.glsl", OCCLUSION=look.occlusion > 0).draw(
            depths=opaque.depth,
            radius=_occlusion_radius(shot),
            slices=1 if view.draft or shot.samples >= 8 else 2,
            **shared,
        )
    line = _outline_width(shot) if look.outline else 0
    veil = program(
        "screen/effects.glsl",
        OCCLUSION=look.occlusion > 0,
        OUTLINE=line > 0,
        OUTLINE_SPOKES=4 if line < 2.5 else 8,
        OUTLINE_RINGS=min(max(ceil(line / 2.5), 1), 6),
    )
    with opaque.bound(), state(blend="ALPHA_PREMULT", depth_test="ALWAYS"):
        veil.draw(
            surfaces=surfaces.color,
            occlusion=look.occlusion,
            haze=(*haze_color(shot), FULLEST_HAZE * look.depth_cue),
            haze_range=HAZE_RANGE,
            outline=(*look.outline_color, line),
            **shared,
        )


def _occlusion_radius(shot: Shot) -> float:
    return OCCLUSION_RADIUS * shot.size[1]


def _outline_width(shot: Shot) -> float:
    """In pixels. One sample cannot show part of a pixel."""
    return max(shot.look.outline / 1000 * shot.size[1], 0.75 if shot.samples == 1 else 0)
