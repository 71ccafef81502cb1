// One ray pass for balls, sticks and density (Reda et al.), over packets of 2 × 2 pixels.
// Stretch by stretch it leaps over empty macrocells, looks for a shape, and integrates the density
// up to it, until each pixel has met one or is opaque. Shapes are met by each pixel's own ray; the
// density is sampled along the packet's middle and shared out by how far each pixel sees.
#include "common/view.glsl"
#include "common/rectangle.glsl"

uniform vec4 density_box;    // half its sides, and the step
uniform vec3 density_shift;  // this frame → the density's
uniform float packet_side;   // in pixels; its four rays go through those at its corners
uniform vec4 clip_plane;     // in the density's frame
uniform vec4 pass_range;     // its first and last depth, and the first packet's pixel
#ifdef RESUMED
uniform sampler2D earlier_colors;
uniform sampler2D earlier_depths;
uniform sampler2D earlier_red_green;
uniform sampler2D earlier_blue_alpha;
#endif
out vec4 found_colors;
out vec4 found_depths;  // of the shape, or else minus that of the last density; encoded
out vec4 red_green;
out vec4 blue_alpha;

#pragma fragment
#include "hybrid/density.glsl"
#include "hybrid/hybrid_packing.glsl"
#include "particles/packets.glsl"
#ifndef NO_SHAPES
#include "particles/shape_packet.glsl"
#endif

const float OPAQUE = 0.012;  // the light that is left of a ray when it stops

mat4 gathered;  // red, green, blue and alpha, each for the four pixels
vec4 shape_depths;
float last_depth;  // where the density last showed
float reached;

// Whether every pixel is opaque, or has come to its shape.
bool saturated() {
  return all(greaterThan(gathered[3] + step(shape_depths, vec4(reached)), vec4(1.0 - OPAQUE)));
}

void absorb(vec4 medium, vec2 depths) {
  vec4 share = clamp((shape_depths - depths.x) * (1.0 / max(depths.y - depths.x, 1e-6)), 0.0, 1.0);
  vec4 lost = (1.0 - gathered[3]) * (1.0 - exp(-medium.a * share));
  gathered += mat4(medium.r * lost, medium.g * lost, medium.b * lost, lost);
  reached = depths.y;
  last_depth = medium.a > 1e-4 ? depths.y : last_depth;
}

vec4 field_at(vec3 point, out vec2 pace) {
  pace = vec2(1.001 * density_box.w, 0.0);  // or rounding would add a step to each stretch
  return density_at(point);
}

#include "hybrid/hybrid_stretch.glsl"

void main() {
  ivec2 packet = ivec2(gl_FragCoord.xy);
  vec2 corner_pixel = vec2(packet) * packet_side + pass_range.zw + 0.5;
  Ray ray = ray_through(corner_pixel + 0.5 * (packet_side - 1.0));
  ray.origin += density_shift;
  vec3 to_eye = -light_direction(ray.direction);
  float speed = length(ray.direction), stride = density_box.w / speed;
  vec2 span = span_behind_plane(ray, span_in_box(ray, -density_box.xyz, density_box.xyz), clip_plane);
  span = vec2(max(span.x, pass_range.x), min(span.y, pass_range.y));
  span = span.x < span.y ? span : pass_range.yy;

#ifdef RESUMED
  gathered = unpack_colors(texelFetch(earlier_red_green, packet, 0), texelFetch(earlier_blue_alpha, packet, 0));
  vec4 shape_colors = texelFetch(earlier_colors, packet, 0), earlier = texelFetch(earlier_depths, packet, 0);
  shape_depths = decode_found(earlier);
  last_depth = decode_depth(-least(earlier));
#else
  gathered = mat4(0.0);
  vec4 shape_colors = vec4(0.0);
  shape_depths = vec4(MISS);
  last_depth = view.depths.x;
#endif

#ifndef NO_SHAPES
  Packet rays;
  Search search;
  vec4 enter;
  vec4 pace = launch_packet(corner_pixel, packet_side, shape_depths, rays, search, enter);
  Walk walk = begin_walk(rays, max(enter, pass_range.x * pace));
  float slab = 0.0;
#endif

  float depth = span.x;
  reached = pass_range.x;
  latest = vec4(0.0);
  latest_depth = -MISS;
  do {
    float clear = clear_distance(ray.origin + depth * ray.direction, ray.direction / speed);
    depth = clamp(floor((depth + clear / speed) / stride + 0.01) * stride, depth, span.y);
    float next = floor(depth / stride + 0.01);
#ifdef SURFACES
    next += 1.0;
#else
    next += float(latest_depth >= depth);
#endif
    float end = min((next + STRETCH - 1.0) * stride, span.y);
#ifndef NO_SHAPES
    search_slabs(walk, rays, (end < span.y ? end : pass_range.y) * pace, MISS, slab, search);
    shape_depths = depths_found(search, pace, shape_depths);
#endif
#ifdef SURFACES
    march(ray, vec2(depth, end), 1.0, 1.0);
#else
    march_stretch(ray, to_eye, vec2(depth, end), next, stride);
#endif
    depth = end;
  } while (depth < span.y && !saturated());

#ifndef NO_SHAPES
  shape_colors = shade_found(corner_pixel, packet_side, search.found, shape_depths, shape_colors);
#endif
  found_colors = shape_colors;
  found_depths = encode_found(shape_depths, -max(encode_depth(last_depth), 0.0));
  vec4 filled = mix(vec4(1.0), 1.0 / max(gathered[3], 0.5), greaterThan(gathered[3], vec4(1.0 - OPAQUE)));
  red_green = pack_pair(gathered[0] * filled, gathered[1] * filled);
  blue_alpha = pack_pair(gathered[2] * filled, gathered[3] * filled);
}
