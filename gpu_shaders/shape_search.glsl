// Finds the first shape on the rays of 2 × 2 pixels at once, which share every fetch.
// Loops test at their end: a software rasterizer would run the body once more to leave at the top.
#include "view.glsl"
#include "rectangle.glsl"
#include "shape.glsl"
#include "cells.glsl"

uniform vec4 box_low;    // w: the side of a packet in pixels, 2 or 1
uniform vec4 box_high;
uniform vec2 slab_range; // this pass's share of each walk
#ifdef RESUMED
uniform sampler2D earlier_shapes;
uniform sampler2D earlier_depths;
#endif
out vec4 found_shapes;
out vec4 found_depths;

#pragma fragment
struct Search {
  vec4 start;
  vec4 nearest;
  ivec4 found;
};

void try_shape(int index, Packet rays, inout Search search) {
  Shape shape = shape_at(index);
  vec4 t = vec4(distance_to(shape, rays.a, search.start.x), distance_to(shape, rays.b, search.start.y),
                distance_to(shape, rays.c, search.start.z), distance_to(shape, rays.d, search.start.w));
  t = is_shown(shape) ? t : vec4(MISS);
  search.found = ivec4(t.x < search.nearest.x ? index : search.found.x,
                       t.y < search.nearest.y ? index : search.found.y,
                       t.z < search.nearest.z ? index : search.found.z,
                       t.w < search.nearest.w ? index : search.found.w);
  search.nearest = min(search.nearest, t);
}

#ifdef SPHERES
void try_runs(Runs runs, Packet rays, inout Search search) {
  int i = 0;
  do {
    try_shape(point_in(runs, i), rays, search);
  } while (++i < runs.ends.w);
}
#else
// Sticks and glyphs cost more, so their bounding spheres are sifted first, 32 at a time.
void try_runs(Runs runs, Packet rays, inout Search search) {
  vec3 origin = 0.5 * (rays.a.origin + rays.d.origin);
  vec3 direction = normalize(rays.a.direction + rays.d.direction);
  float width = max(distance(rays.a.origin, origin), distance(rays.b.origin, origin));
  float spread = 1.01 * max(distance(rays.a.direction, direction), distance(rays.b.direction, direction));
  float farthest = most(search.nearest) + width;
  int i = 0;
  do {
    int first = i, last = min(i + 31, runs.ends.w);
    int near_ones = 0, bit = 1;
    do {
      vec4 place = row(places, point_in(runs, i));
      vec3 offset = place.xyz - origin;
      float closest = dot(offset, direction);
      offset -= closest * direction;
      float reach = place.w + width + spread * (abs(closest) + place.w + width);
      near_ones |= dot(offset, offset) < reach * reach && closest - reach < farthest ? bit : 0;
      bit += bit;
    } while (++i < last);
    do {
      int lowest = near_ones & -near_ones;
      int position = max((floatBitsToInt(float(lowest)) >> 23) - 127, 0);
      try_shape(point_in(runs, first + position), rays, search);
      near_ones -= lowest;
    } while (near_ones != 0);
  } while (i < runs.ends.w);
}
#endif

// Gives the ray unit length. Returns where it enters and leaves, and its distance per depth.
vec3 launch(vec2 pixel, out Ray ray) {
  ray = ray_through(pixel);
  vec2 span = span_in_box(ray, box_low.xyz, box_high.xyz);
#ifdef CLIPPED
  span = span_behind_plane(ray, span, clip - vec4(0.0, 0.0, 0.0, box_high.w));
#endif
  float pace = length(ray.direction);
  ray.direction /= pace;
  return vec3(span.x < span.y ? span * pace : vec2(MISS, -MISS), pace);
}

void main() {
  vec2 corner_pixel = floor(gl_FragCoord.xy) * box_low.w + 0.5;
  float next = box_low.w - 1.0;
  Packet rays;
  vec3 a = launch(corner_pixel, rays.a);
  vec3 b = launch(corner_pixel + vec2(next, 0.0), rays.b);
  vec3 c = launch(corner_pixel + vec2(0.0, next), rays.c);
  vec3 d = launch(corner_pixel + vec2(next, next), rays.d);
  vec4 pace = vec4(a.z, b.z, c.z, d.z);

  Search search;
  search.start = view.depths.x * pace;
#ifdef RESUMED
  search.nearest = texelFetch(earlier_depths, ivec2(gl_FragCoord.xy), 0) * pace;
  search.found = floatBitsToInt(texelFetch(earlier_shapes, ivec2(gl_FragCoord.xy), 0)) - INDEX_BIAS;
#else
  search.nearest = vec4(a.y, b.y, c.y, d.y);
  search.found = ivec4(-1);
#endif

  Walk walk = begin_walk(rays, vec4(a.x, b.x, c.x, d.x));
  float slab = slab_range.x;
  if (slab < end_of_walk(walk, search.nearest)) {
    do {
      slab += empty_slabs(walk, slab);
      Rows rows = rows_in_slab(walk, slab);
      ivec2 cursor = ivec2(0);
      do {
        try_runs(next_runs(rows, cursor), rays, search);
      } while (cursor.y < rows.lines);
      slab += 1.0;
    } while (slab < min(end_of_walk(walk, search.nearest), slab_range.y));
  }
  found_shapes = intBitsToFloat(search.found + INDEX_BIAS);
  found_depths = search.nearest / pace;
}
