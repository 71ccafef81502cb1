// A volume of the approximate density, which skips empty macrocells.
#include "hybrid/density.glsl"
#include "hybrid/macrocells.glsl"

uniform vec4 density_box;  // half its sides, and the step

vec3 heading;

vec2 span_in_field(Ray ray) {
  heading = normalize(ray.direction);
  return span_in_box(ray, -density_box.xyz, density_box.xyz);
}

vec4 field_at(vec3 point, out vec2 pace) {
  float clear = clear_distance(point, heading);
  pace = vec2(density_box.w, clear - 0.1 * density_box.w);
  vec4 field = density_at(point);
  // A slope must not be followed along a leap.
  return clear > 0.0 ? vec4(0.0, 0.0, 0.0, field.w) : field;
}

#include "volumes/volume.glsl"
