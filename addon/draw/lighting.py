"""A look's lights, as lighting.glsl takes them."""

import numpy as np
from gpu.types import GPUUniformBuf

from ..look.lighting import Look
from ..model.units import Floats
from .buffers import uniforms


def lighting_uniforms(look: Look, to_light: Floats) -> GPUUniformBuf:
    """`to_light` (3, 3) takes the shader's frame to the one that the lights are fixed in."""
    return uniforms(
        *np.linalg.inv(to_light),
        *to_light.T,
        *(
            (*np.divide(light.direction, np.linalg.norm(light.direction)), light.strength)
            for light in (look.key, look.fill)
        ),
        (look.ambient, look.specular, 2 / max(look.roughness, 0.05) ** 4),
    )
