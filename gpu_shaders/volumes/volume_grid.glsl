// A volume from a file's own grid, through its filter.
#include "fields/grid.glsl"

uniform float grid_step;

vec2 span_in_field(Ray ray) { return span_in_grid(ray); }

vec4 field_at(vec3 point, out vec2 pace) {
  pace = vec2(grid_step, 0.0);
  return grid_sample(point);
}

#include "volumes/volume.glsl"
