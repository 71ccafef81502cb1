// Finds the first shape on the rays of 2 × 2 pixels.
#include "view.glsl"
#include "rectangle.glsl"

uniform vec2 slab_range;  // this pass's share of each walk
#ifdef RESUMED
uniform sampler2D earlier_shapes;
uniform sampler2D earlier_depths;
#endif
out vec4 found_shapes;
out vec4 found_depths;

#pragma fragment
#include "shape_packet.glsl"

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
