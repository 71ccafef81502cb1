// Both lobes of an isosurface, one ray a pixel.
#include "common/rectangle.glsl"
#pragma fragment
#include "common/lighting.glsl"
#ifdef PAINTED
#include "surfaces/paint.glsl"
#endif
#include "surfaces/crossing.glsl"
#include "surfaces/tile_start.glsl"

uniform vec4 positive;  // linear colour; w is the opacity
uniform vec4 negative;
#ifdef CLIPPED
uniform vec4 clip_plane;
#endif
#ifdef SHEET
uniform depth2D front;
#endif
out vec4 color;
out vec4 depth;  // a colour, not gl_FragDepth, which would forfeit the early test against the mask

const float INNER_FACE = 0.55;  // darker, so that a cut reads as one

void main() {
  Ray ray = ray_through(gl_FragCoord.xy);
  Course course = course_of(ray);
  vec2 span = span_on_guide(course, 0.0);
  float entry = span.x;
#ifdef CLIPPED
  span = span_behind_plane(ray, span, clip_plane);
#endif
#ifdef SHEET
  float peeled = texelFetch(front, ivec2(gl_FragCoord.xy), 0).x;
  float gap = SETTLED * inversesqrt(dot(ray.direction, ray.direction));
  span.x = peeled > 0.0 ? max(span.x, decode_depth(peeled) + gap) : span.x;
#endif
  bool inside = span.x > entry || span.x <= view.depths.x;
#ifdef OPEN
  inside = true;  // the grid ends in the middle of a lobe
#endif
  float start = tile_start();
#ifdef GAUSSIAN
  inside = inside && start <= span.x;  // a tile's ray only passes outside the lobes
#endif
  span.x = max(span.x, start);
  Crossing crossing = first_crossing(ray, course, span, inside);
  vec3 point = ray.origin + min(crossing.depth, span.y) * ray.direction;
#ifdef GRID_LINEAR
  crossing.field = grid_sample(point);  // whose slope is smooth
#endif

  vec3 normal = crossing.field.xyz / course.level;  // of a size whose square is no denormal
  normal = dot(normal, ray.direction) > 0.0 ? -normal : normal;
#ifdef PAINTED
  vec3 albedo = paint_at(point);
#else
  float lobe = crossing.side == 0.0 ? crossing.field.w : crossing.side;
  vec3 albedo = lobe > 0.0 ? positive.rgb : negative.rgb;
#endif
  albedo *= crossing.side == 0.0 ? 1.0 : INNER_FACE;
#ifdef SHEET
  color = shade_film(albedo, positive.w, normal, ray.direction);
#else
  color = vec4(shade(albedo, normal, ray.direction), 1.0);
#endif
  depth = vec4(crossing.found ? encode_depth(crossing.depth) : NOTHING);
}
