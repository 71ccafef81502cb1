// Finds and shades the first shape on the rays of 2 × 2 pixels, for shape_unpack.glsl.
#include "common/view.glsl"
#include "common/rectangle.glsl"

uniform vec2 slab_range;    // this pass's share of each walk
uniform float packet_side;  // in pixels: 2 or 1
#ifdef RESUMED
uniform sampler2D earlier_colors;
uniform sampler2D earlier_depths;
#endif
out vec4 found_colors;
out vec4 found_depths;

#pragma fragment
#include "particles/shape_packet.glsl"

void main() {
#ifdef RESUMED
  vec4 colors = texelFetch(earlier_colors, ivec2(gl_FragCoord.xy), 0);
  vec4 depths = decode_found(texelFetch(earlier_depths, ivec2(gl_FragCoord.xy), 0));
#else
  vec4 colors = vec4(0.0), depths = vec4(MISS);
#endif
  vec2 corner_pixel = floor(gl_FragCoord.xy) * packet_side + 0.5;
  Packet rays;
  Search search;
  vec4 enter;
  vec4 pace = launch_packet(corner_pixel, packet_side, depths, rays, search, enter);
  float slab = slab_range.x;
  search_slabs(begin_walk(rays, enter), rays, vec4(MISS), slab_range.y, slab, search);
  depths = depths_found(search, pace, depths);
  found_colors = shade_found(corner_pixel, packet_side, search.found, depths, colors);
  found_depths = encode_found(depths, 0.0);
}
