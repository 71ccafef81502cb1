"""A look's lights, as lighting.glsl takes them."""

import numpy as np
from gpu.types import GPUUniformBuf

from ..look.lighting import REFLECTANCE, SKY, Look
from ..model.units import Floats
from .device.buffers import uniforms


def lighting_uniforms(look: Look, to_light: Floats) -> GPUUniformBuf:
    """`to_light` (3, 3) takes the shader's frame to the one that the lights are fixed in."""
    sheen = look.ambient * min(2 * look.specular, 1) * (1 - look.roughness) ** 2
    return uniforms(
        *np.linalg.inv(to_light),
        *to_light.T,
        *((*light.unit, light.strength) for light in (look.key, look.fill)),
        (look.ambient, SKY * look.ambient),
        (*look.highlight, sheen + look.rim, REFLECTANCE * look.specular * look.ambient),
    )
