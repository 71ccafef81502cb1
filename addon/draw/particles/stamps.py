"""Palmer and Hausheer's template: the shade and depth of one sphere, made once for all."""

from typing import Any

import numpy as np

from ...look.lighting import Look
from ...model.units import Floats
from ..device.buffers import texture
from ..device.context import state
from ..device.program import program
from ..device.target import Target
from ..lighting import lighting_uniforms
from ..matcaps import matcap_layers

SIZE = 256
SCALE = 0.49  # the sphere's radius as a share of the size, which leaves a rim for the filter


class Stamp:
    """The defines and inputs for shape_color.glsl, from a matcap or from a look's lights."""

    def __init__(self, source: Look | str | Floats) -> None:
        inputs: dict[str, Any]
        if isinstance(source, Look):
            inputs = {"lighting": lighting_uniforms(source, np.eye(3))}
        else:
            layers = (
                np.pad(part[::-1], ((0, 0), (0, 0), (0, 1))) for part in matcap_layers(source)
            )
            inputs = dict(zip(("diffuse", "specular"), map(texture, layers), strict=True))
        defines: dict[str, Any] = {"STAMP_SCALE": SCALE, "MATCAP": not isinstance(source, Look)}
        target = Target((SIZE, SIZE), "RGBA32F", "RGBA32F")
        with target.bound(), state():
            program("particles/stamp.glsl", STAMP_SIZE=SIZE, **defines).draw(
                rectangle=(-1, -1, 1, 1), **inputs
            )
        self.defines = {"STAMP": True, **defines}
        self.inputs = {"stamp": target.colors[0], "stamp_gloss": target.colors[1]}
