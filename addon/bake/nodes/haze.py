"""The depth cue of effects.glsl, for any surface shader."""

import numpy as np

from ...draw.effects import FULLEST_HAZE, HAZE_RANGE
from ...look.colors.color import to_linear
from ...look.lighting import Look
from ...model.units import Floats
from ..parts.part import Settings
from .tree import Tree


def haze_settings(look: Look, corners: Floats) -> Settings:
    """`corners` (n, 3) are those of all that is drawn, in the part's own frame."""
    low, high = (corners.min(axis=0), corners.max(axis=0)) if look.depth_cue else np.zeros((2, 3))
    color = to_linear(
        look.background_color if look.depth_cue and look.background_color else (0, 0, 0)
    )
    return {
        "Haze": FULLEST_HAZE * look.depth_cue,
        "Haze Color": (*color, 1.0),
        "Haze Center": tuple((low + high) / 2),
        "Haze Size": tuple(high - low),
    }


def haze(tree: Tree) -> None:
    shader, strength = tree.input("Surface", "Shader"), tree.input("Haze")
    color = tree.input("Haze Color", "Color")
    spaces = {"convert_from": "CAMERA", "convert_to": "OBJECT"}
    ahead = tree.add("ShaderNodeVectorTransform", {0: (0, 0, 1)}, **spaces)
    here = tree.add("ShaderNodeTexCoord")["Object"]
    offset = tree.vector("SUBTRACT", here, tree.input("Haze Center", "Vector"))
    whole = tree.vector(
        "DOT_PRODUCT", tree.vector("ABSOLUTE", ahead), tree.input("Haze Size", "Vector")
    )
    depth = 0.5 + tree.vector("DOT_PRODUCT", offset, ahead) / whole
    ramp = {0: depth, "From Min": HAZE_RANGE[0], "From Max": HAZE_RANGE[1]}
    share = strength * tree.add("ShaderNodeMapRange", ramp, interpolation_type="SMOOTHSTEP")
    # The viewport mixes in sRGB: these shares of light do the same towards black and towards white.
    share = tree.mix(1 - (1 - share) ** 2.2, share**1.4, color)
    share *= tree.add("ShaderNodeLightPath")["Is Camera Ray"]
    veil = tree.add("ShaderNodeEmission", {"Color": color})
    tree.finish(Surface=("Shader", tree.add("ShaderNodeMixShader", {0: share, 1: shader, 2: veil})))
