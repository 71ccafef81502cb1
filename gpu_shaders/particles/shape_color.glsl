// The colour of a point on a shape: lit, or looked up in the stamp of draw/particles/stamps.py (STAMP).
#include "common/lighting.glsl"
#include "common/pixel_width.glsl"
#include "particles/shape.glsl"

uniform sampler2D palette;  // linear
#ifdef STAMP
uniform sampler2D stamp;    // shade, and the square of the height, over a unit sphere's disc
#endif
#ifdef MATCAP
uniform sampler2D stamp_gloss;
#endif

vec3 albedo_of(int shade_row) { return texelFetch(palette, ivec2(shade_row, 0), 0).rgb; }

#ifdef STAMP
// The colour and the squared height at a place on the unit disc.
vec4 stamped(vec3 albedo, vec2 place) {
  vec2 uv = 0.5 + clamp(place * STAMP_SCALE, -0.497, 0.497);
  vec4 texel = textureLod(stamp, uv, 0.0);
#ifdef MATCAP
  return vec4(to_srgb(albedo * texel.rgb + textureLod(stamp_gloss, uv, 0.0).rgb), texel.a);
#else
  return vec4(to_srgb(albedo * texel.r + texel.g), texel.a);
#endif
}
#endif

vec4 shape_color(Shape shape, Ray ray, float depth) {
  int shade_row;
  vec3 normal = surface_at(shape, ray.origin + depth * ray.direction, shade_row);
  vec3 to_eye = -light_direction(ray.direction);
  normal = light_normal(normal);
  // Level of detail: a shape under a pixel wide is lit as a whole, so that it does not sparkle.
  float blur = clamp(2.0 - 4.0 * shape.place.w / pixel_width(depth), 0.0, 1.0);
  normal = normalize(mix(normal, to_eye, 0.8 * blur));
#ifdef STAMP
  // Turned to face the eye, so that spheres look alike all over a wide picture.
  vec2 place = normal.xy - to_eye.xy * (dot(normal, to_eye) + normal.z) / max(1.0 + to_eye.z, 1e-3);
  return vec4(stamped(albedo_of(shade_row), place).rgb, 1.0);
#else
  vec2 light = reflected_light(normal, to_eye);
  return vec4(to_srgb(albedo_of(shade_row) * light.x + light.y), 1.0);
#endif
}
