// One ray pass for balls, sticks and density (Reda et al.), over packets of 2 × 2 pixels.
// Stretch by stretch it leaps over empty macrocells, looks for a glyph, and integrates the density
// up to it, until each pixel has met one or is opaque. Glyphs are met by each pixel's own ray; the
// density is sampled along the packet's middle and shared out by how far each pixel sees.
#include "common/view.glsl"
#include "common/rectangle.glsl"

uniform vec4 density_box;   // half its sides, and the step
uniform vec4 density_shift; // this frame → the density's; w is the side of a packet
uniform vec4 clip_plane;    // in the density's frame
uniform vec4 pass_range;         // its first and last depth, and the first packet's pixel
#ifdef RESUMED
uniform sampler2D earlier_shapes;
uniform sampler2D earlier_depths;
uniform sampler2D earlier_red_green;
uniform sampler2D earlier_blue_alpha;
#endif
out vec4 found_shapes;
out vec4 found_depths;  // of the glyph, or else minus that of the last density; encoded
out vec4 red_green;
out vec4 blue_alpha;

#pragma fragment
#include "fields/density.glsl"
#include "fields/macrocells.glsl"
#include "hybrid/hybrid_packing.glsl"
#ifndef NO_GLYPHS
#include "particles/shape_packet.glsl"
#endif

#ifdef GRIDDED
const float STRETCH = 5.0;  // samples
#else
const float STRETCH = 4.0;  // as many as `density_along` gives
#endif
const float OPAQUE = 0.012; // the light that is left of a ray when it stops
const float THIN = 0.15;    // of the least visible value: no filter lifts a tail from this to that
const float FAR = 1e30;

mat4 gathered;  // red, green, blue and alpha, each for the four pixels
vec4 glyph_depths;
float last_depth;  // where the density last showed
float reached;

// Whether every pixel is opaque, or has come to its glyph.
bool saturated() {
  return all(greaterThan(gathered[3] + step(glyph_depths, vec4(reached)), vec4(1.0 - OPAQUE)));
}

void absorb(vec3 emitted, float opacity, vec2 depths) {
  vec4 share = clamp((glyph_depths - depths.x) / max(depths.y - depths.x, 1e-6), 0.0, 1.0);
  vec4 lost = (1.0 - gathered[3]) * (1.0 - exp2(share * log2(max(1.0 - opacity, 1e-9))));
  gathered += mat4(emitted.r * lost, emitted.g * lost, emitted.b * lost, lost);
  reached = depths.y;
  last_depth = opacity > 1e-4 ? depths.y : last_depth;
}

vec4 field_at(vec3 point, out vec2 pace) {
  pace = vec2(1.001 * density_box.w, 0.0);  // or rounding would add a step to each stretch
  return density_at(point);
}

#include "volumes/volume_march.glsl"

#ifndef SURFACES
// The latest sample, from which the next stretch goes on unless the ray has leapt.
vec4 latest;
float latest_column;
float latest_depth;

// Takes the samples from the one that is `first` steps from the eye, and keeps them within `span`.
void march_stretch(Ray ray, vec3 to_eye, vec2 span, float first, float stride) {
#ifndef GRIDDED
  mat4 samples = density_along(ray, clamp((first + vec4(0.0, 1.0, 2.0, 3.0)) * stride, span.x, span.y));
#endif
  float last = first + STRETCH - 1.0;
  bool joined = latest_depth >= span.x;
  do {
    float depth = clamp(first * stride, span.x, span.y);
#ifdef GRIDDED
    vec4 front = density_at(ray.origin + depth * ray.direction);
#else
    vec4 front = samples[0];
    samples = mat4(samples[1], samples[2], samples[3], front);
#endif
    absorb_step(latest, front, latest_column, vec2(joined ? latest_depth : depth, depth), ray.direction, to_eye);
    latest = front;
    latest_depth = depth;
    joined = true;
  } while (++first <= last && latest_depth < span.y && !saturated());
}
#endif

#ifdef GRIDDED
// Macrocells end some steps short of the material; one fetch a step crosses the rest.
float past_thin_density(Ray ray, float depth, float last, float stride) {
  float thin = THIN * macrocells.corner.w;
  bool clear = grid_rough_value(ray.origin + depth * ray.direction) < thin;
  int count = 0;
  do {
    float next = (floor(depth / stride + 0.01) + 1.0) * stride;
    clear = clear && next < last && grid_rough_value(ray.origin + next * ray.direction) < thin;
    depth = clear ? next : depth;
  } while (clear && ++count < 2 * int(STRETCH));
  return depth;
}
#endif

void main() {
  ivec2 packet = ivec2(gl_FragCoord.xy);
  vec2 corner_pixel = vec2(packet) * density_shift.w + pass_range.zw + 0.5;
  Ray ray = ray_through(corner_pixel + 0.5 * (density_shift.w - 1.0));
  ray.origin += density_shift.xyz;
  float speed = length(ray.direction);
  float stride = density_box.w / speed;
  vec2 span = span_behind_plane(ray, span_in_box(ray, -density_box.xyz, density_box.xyz), clip_plane);
  span = vec2(max(span.x, pass_range.x), min(span.y, pass_range.y));
  span = span.x < span.y ? span : pass_range.yy;

#ifdef RESUMED
  gathered = unpack_colors(texelFetch(earlier_red_green, packet, 0), texelFetch(earlier_blue_alpha, packet, 0));
  vec4 earlier = texelFetch(earlier_depths, packet, 0);
  glyph_depths = mix(vec4(FAR), mix(view.depths.xxxx, view.depths.yyyy, earlier), greaterThan(earlier, vec4(0.0)));
  last_depth = decode_depth(-min(min(earlier.x, earlier.y), min(earlier.z, earlier.w)));
#else
  gathered = mat4(0.0);
  glyph_depths = vec4(FAR);
  last_depth = view.depths.x;
#endif

#ifndef NO_GLYPHS
  Packet rays;
  Search search;
  vec4 enter;
  vec4 pace = launch_packet(corner_pixel, density_shift.w, rays, search, enter);
  search.nearest = min(search.nearest, glyph_depths * pace);
#ifdef RESUMED
  search.found = floatBitsToInt(texelFetch(earlier_shapes, packet, 0)) - INDEX_BIAS;
#endif
  Walk walk = begin_walk(rays, max(enter, pass_range.x * pace));
  float slab = 0.0;
#endif

  float depth = span.x;
  reached = pass_range.x;
#ifndef SURFACES
  vec3 to_eye = -light_direction(ray.direction);
  latest = vec4(0.0);
  latest_column = 0.0;
  latest_depth = -FAR;
#endif
  bool going = !saturated();
  do {
    // Samples lie whole steps from the eye, so that the macrocells leave no trace.
    float clear = clear_distance(ray.origin + depth * ray.direction, ray.direction / speed);
    depth = clamp(floor((depth + clear / speed) / stride + 0.01) * stride, depth, span.y);
#ifdef GRIDDED
    depth = past_thin_density(ray, depth, span.y, stride);
#endif
    float first = floor(depth / stride + 0.01);
#ifdef SURFACES
    float end = min((first + STRETCH) * stride, span.y);
#else
    first += float(latest_depth >= depth);
    float end = min((first + STRETCH - 1.0) * stride, span.y);
#endif
#ifndef NO_GLYPHS
    vec4 horizon = (!going ? -FAR : end < span.y ? end : pass_range.y) * pace;
    search_slabs(walk, rays, horizon, FAR, slab, search);
    glyph_depths = mix(vec4(FAR), search.nearest / pace, greaterThanEqual(search.found, ivec4(0)));
#endif
    vec2 stretch = vec2(depth, going ? end : depth);
#ifdef SURFACES
    march(ray, stretch, 1.0, 1.0);
#else
    march_stretch(ray, to_eye, stretch, first, stride);
#endif
    going = going && end < span.y && !saturated();
    depth = end;
  } while (going);

  bvec4 met = lessThan(glyph_depths, vec4(FAR));
  found_depths = mix(vec4(-max(encode_depth(last_depth), 0.0)), (glyph_depths - view.depths.x) * view.depths.z + 1e-20, met);
#ifndef NO_GLYPHS
  found_shapes = intBitsToFloat(search.found + INDEX_BIAS);
#endif
  vec4 filled = mix(vec4(1.0), 1.0 / max(gathered[3], 0.5), greaterThan(gathered[3], vec4(1.0 - OPAQUE)));
  red_green = pack_pair(gathered[0] * filled, gathered[1] * filled);
  blue_alpha = pack_pair(gathered[2] * filled, gathered[3] * filled);
}
