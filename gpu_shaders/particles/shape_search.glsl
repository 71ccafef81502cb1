// Finds the first shape on the rays of 2 × 2 pixels.
#include "common/view.glsl"
#include "common/rectangle.glsl"

uniform vec2 slab_range;  // this pass's share of each walk
#ifdef RESUMED
uniform sampler2D earlier_shapes;
uniform sampler2D earlier_depths;
#endif
out vec4 found_shapes;
out vec4 found_depths;

#pragma fragment
#include "particles/shape_packet.glsl"

void main() {
  vec2 corner_pixel = floor(gl_FragCoord.xy) * box_low.w + 0.5;
  Packet rays;
  Search search;
  vec4 enter;
  vec4 pace = launch_packet(corner_pixel, box_low.w, rays, search, enter);
#ifdef RESUMED
  search.nearest = texelFetch(earlier_depths, ivec2(gl_FragCoord.xy), 0) * pace;
  search.found = floatBitsToInt(texelFetch(earlier_shapes, ivec2(gl_FragCoord.xy), 0)) - INDEX_BIAS;
#endif
  float slab = slab_range.x;
  search_slabs(begin_walk(rays, enter), rays, vec4(MISS), slab_range.y, slab, search);
  found_shapes = intBitsToFloat(search.found + INDEX_BIAS);
  found_depths = search.nearest / pace;
}
