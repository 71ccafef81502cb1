"""A look's lights, as lighting.glsl takes them."""

import numpy as np
from gpu.types import GPUUniformBuf

from ..look.lighting import KEY_RADIUS, REFLECTANCE, SKY, Look
from ..model.units import Floats
from .buffers import uniforms


def lighting_uniforms(look: Look, to_light: Floats) -> GPUUniformBuf:
    """`to_light` (3, 3) takes the shader's frame to the one that the lights are fixed in."""
    # The lamp's size and the surface's roughness both spread the same light over a wider highlight.
    spread = look.roughness**4 + KEY_RADIUS**2 / 6
    peak = REFLECTANCE * look.specular * look.key.strength / (4 * spread)
    sheen = look.ambient * min(2 * look.specular, 1) * (1 - look.roughness) ** 2
    return uniforms(
        *np.linalg.inv(to_light),
        *to_light.T,
        *((*light.unit, light.strength) for light in (look.key, look.fill)),
        (look.ambient, SKY * look.ambient),
        (peak, 1 / spread, sheen + look.rim, REFLECTANCE * look.specular * look.ambient),
    )
