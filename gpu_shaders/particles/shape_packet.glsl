// Tries the shapes of some cells on four rays at once, which share every fetch.
// Loops test at their end: a software rasterizer would run the body once more to leave at the top.
#include "common/view.glsl"
#include "particles/cells.glsl"
#include "particles/packets.glsl"
#include "particles/shape_color.glsl"

struct Search {
  vec4 start;
  vec4 nearest;
  ivec4 found;
};

void try_shape(int index, Packet rays, inout Search search) {
  Shape shape = shape_at(index);
  vec4 t = vec4(distance_to(shape, rays.a, search.start.x),
                distance_to(shape, rays.b, search.start.y),
                distance_to(shape, rays.c, search.start.z),
                distance_to(shape, rays.d, search.start.w));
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
  float spread = 1.01 * max(distance(rays.a.direction, direction),
                            distance(rays.b.direction, direction));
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
  vec2 span = span_in_box(ray, cells.low.xyz, cells.high.xyz);
#ifdef CLIPPED
  span = span_behind_plane(ray, span, clip - vec4(0.0, 0.0, 0.0, cells.high.w));
#endif
  float pace = length(ray.direction);
  ray.direction /= pace;
  return vec3(span.x < span.y ? span * pace : vec2(MISS, -MISS), pace);
}

// The rays of the packet with this lower left pixel, and a search for what lies before `depths`.
// Returns each ray's distance per depth; `enter` is where it comes to the shapes' box.
vec4 launch_packet(vec2 corner_pixel, float side, vec4 depths, out Packet rays, out Search search, out vec4 enter) {
  vec3 a = launch(corner_pixel, rays.a);
  vec3 b = launch(corner_pixel + vec2(side - 1.0, 0.0), rays.b);
  vec3 c = launch(corner_pixel + vec2(0.0, side - 1.0), rays.c);
  vec3 d = launch(corner_pixel + side - 1.0, rays.d);
  vec4 pace = vec4(a.z, b.z, c.z, d.z);
  enter = vec4(a.x, b.x, c.x, d.x);
  search.start = view.depths.x * pace;
  search.nearest = min(vec4(a.y, b.y, c.y, d.y), depths * pace);
  search.found = ivec4(-1);
  return pace;
}

// Walks on until each ray has met a shape or come to its `horizon`, or up to `last_slab`.
void search_slabs(Walk walk, Packet rays, vec4 horizon, float last_slab, inout float slab, inout Search search) {
  float end = end_of_walk(walk, min(search.nearest, horizon));
  if (slab < end) {
    do {
      slab = past_empty_slabs(walk, slab, min(end, last_slab));
      Rows rows = rows_in_slab(walk, slab);
      ivec2 cursor = ivec2(0);
      do {
        try_runs(next_runs(rows, cursor), rays, search);
      } while (cursor.y < rows.lines);
      slab += 1.0;
      end = end_of_walk(walk, min(search.nearest, horizon));
    } while (slab < min(end, last_slab));
  }
}

// The depths of the shapes that a search has found, and `others` for the rays that have none.
vec4 depths_found(Search search, vec4 pace, vec4 others) {
  return mix(others, search.nearest / pace, greaterThanEqual(search.found, ivec4(0)));
}

// The same for their packed colours. Shading a packet at a time reads the lights once for all four.
vec4 shade_found(vec2 corner_pixel, float side, ivec4 found, vec4 depths, vec4 others) {
  found = side > 1.0 ? found : ivec4(found.x, -1, -1, -1);
  do {
    int pixel = found.x >= 0 ? 0 : found.y >= 0 ? 1 : found.z >= 0 ? 2 : 3;
    bvec4 own = equal(ivec4(pixel), ivec4(0, 1, 2, 3));
    int index = found.x >= 0 ? found.x : found.y >= 0 ? found.y : found.z >= 0 ? found.z : found.w;
    if (index >= 0) {
      Ray ray = ray_through(corner_pixel + (side - 1.0) * vec2(pixel & 1, pixel >> 1));
      vec4 color = shape_color(shape_at(index), ray, of_pixel(depths, ivec2(pixel, pixel >> 1), 1));
      others = mix(others, vec4(pack_rgb(color.rgb)), own);
    }
    found |= -ivec4(own);
  } while (any(greaterThanEqual(found, ivec4(0))));
  return others;
}
