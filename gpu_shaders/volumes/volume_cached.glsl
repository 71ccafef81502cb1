// A volume from a grid, with a brick around each nucleus that grows finer towards it.
#include "volumes/volume_cells.glsl"

uniform sampler3D cache_samples;  // the gradient, and value − ½ gradient · point

const float BRICK_REACH = 9.5;  // a brick's points lie at unit · u|u|, for u = ±½, ±1½ … ±9½

vec4 field_at(vec3 point, out vec2 pace) {
  vec3 place = place_in_cache(point);
  vec4 cell = cell_at(place);
  pace = pace_in(cell, point);

  vec3 offset = (point - cell.xyz) * cache.texel.w;
  vec3 size = abs(offset);
  vec3 below = floor(sqrt(size) + 0.5) - 0.5;
  vec3 start = below * abs(below);
  vec3 u = sign(offset) * (below + (size - start) / ((below + 1.0) * (below + 1.0) - start));
  ivec3 brick = (ivec3(int(cell.w)) >> ivec3(12, 6, 0)) & ivec3(4095, 63, 63);
  bool in_brick = cell.w > 0.0 && max(max(size.x, size.y), size.z) < BRICK_REACH * BRICK_REACH;
  place = in_brick ? vec3(brick) * (2.0 * BRICK_REACH + 1.0) + BRICK_REACH + u : place;

  // Interpolating value + ½ gradient · (point − corner) is exact for quadratics.
  vec4 field = textureLod(cache_samples, ((place + 0.5) * cache.texel.xyz).zyx, 0.0);
  return vec4(field.xyz, field.w + 0.5 * dot(field.xyz, point));
}

#include "volumes/volume.glsl"
