// The passes that march through a volume. Whoever includes this has defined `field_at`, as
// volume_march.glsl wants it, and `vec2 span_in_field(Ray ray)`.
//
// By default: the premultiplied colour between two depths.
// SPARSE: one whole ray for every few pixels, and the depths between which it met anything.
// KNOTS: the depths at which the ray has lost each sixteenth of its light.
// MIXED: the colour as dimmed by the knots of other volumes, and the optical depth.
#include "common/view.glsl"
#include "common/rectangle.glsl"

uniform vec4 clip_plane;
uniform vec4 spacing;  // the scale of the steps; of SPARSE rays: pixels apart, and the first one
uniform vec2 share;    // the part of the ray's span to draw, from 0 to 1

#ifdef SPARSE
out vec4 color;
out vec4 met;  // the first and last depth, and 1 if there is detail between the rays
#else
#include "common/interval.glsl"
#ifdef KNOTS
out vec4 knots0;
out vec4 knots1;
out vec4 knots2;
out vec4 knots3;
#else
out vec4 color;
#endif
#endif
#ifdef MIXED
#include "volumes/knots.glsl"
out vec4 optical_depth;
#endif

#pragma fragment
struct Light {
  vec4 gathered;
  float left;
  vec2 met;
  mat4 knots;
};
Light passed;

bool saturated() { return passed.left < 0.003; }

void absorb(vec4 medium, vec2 depths) {
  float lost = (1.0 - exp(-medium.a)) * passed.left;
#ifdef SPARSE
  passed.met = lost > 2e-4 ? vec2(min(passed.met.x, depths.x), depths.y) : passed.met;
#endif
#ifdef KNOTS
  for (int i = 0; i < 4; i++) {
    vec4 marks = (vec4(15.5, 14.5, 13.5, 12.5) - 4.0 * float(i)) / 16.0;
    vec4 share = (passed.left - marks) / max(lost, 1e-9);
    vec4 reached = mix(vec4(encode_depth(depths.x)), vec4(encode_depth(depths.y)), share);
    passed.knots[i] = mix(passed.knots[i], reached, lessThan(abs(share - 0.5), vec4(0.50001)));
  }
#endif
  passed.left -= lost;
#ifdef MIXED
  lost *= light_past(passed.knots, encode_depth(depths.x), encode_depth(depths.y));
#endif
  passed.gathered += lost * vec4(medium.rgb, 1.0);
}

#include "volumes/volume_march.glsl"

// Interleaved gradient noise (Jimenez): what error is left becomes grain instead of bands.
float noise(vec2 pixel) {
  pixel += 5.588238 * view.picture.z;
  return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

void main() {
  passed.gathered = vec4(0.0);
  passed.left = 1.0;
  passed.met = view.depths.yx;
#ifdef SPARSE
  vec2 position = (floor(gl_FragCoord.xy) + spacing.zw) * spacing.y - view.offset.zw + 0.5;
  vec2 interval = view.depths.xy;
  float phase = 1.0;
#else
  vec2 position = gl_FragCoord.xy;
  vec2 interval = interval_at(ivec2(position));
  float phase = 1.0 - 0.999 * noise(floor(position) + view.offset.zw);
#endif
#ifdef KNOTS
  passed.knots = mat4(vec4(NOTHING), vec4(NOTHING), vec4(NOTHING), vec4(NOTHING));
#endif
#ifdef MIXED
  passed.knots = other_knots(ivec2(position));
#endif

  Ray ray = ray_through(position);
  vec2 span = span_behind_plane(ray, span_in_field(ray), clip_plane);
  span = vec2(max(span.x, interval.x), min(span.y, interval.y));
  // An empty span becomes a single point, which absorbs nothing.
  span = span.x < span.y ? mix(span.xx, span.yy, share) : view.depths.xx;
  float finest = march(ray, span, spacing.x, phase);

#ifdef KNOTS
  knots0 = passed.knots[0];
  knots1 = passed.knots[1];
  knots2 = passed.knots[2];
  knots3 = passed.knots[3];
#else
  color = passed.gathered;
#ifdef MIXED
  optical_depth = vec4(saturated() ? 12.0 : -log(passed.left));
#else
  color /= saturated() ? color.a : 1.0;
#endif
#endif
#ifdef SPARSE
  Ray beside = ray_through(position + vec2(spacing.y, 0.0));
  float gap = length(beside.origin - ray.origin + span.y * (beside.direction - ray.direction));
  met = vec4(passed.met, span.x < span.y && finest < 0.6 * gap ? 1.0 : 0.0, 0.0);
#endif
}
