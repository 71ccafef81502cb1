// A volume with every sample and its gradient taken from the basis functions.
#include "volumes/volume_cells.glsl"
#include "fields/terms.glsl"

vec4 field_at(vec3 point, out vec2 pace) {
  pace = pace_in(cell_at(place_in_cache(point)), point);
  float nearest;
  return sum_terms(point, nearest);
}

#include "volumes/volume.glsl"
