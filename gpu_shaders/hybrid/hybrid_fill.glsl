// Lays the density that hybrid.glsl gathered over the picture. Where another layer cuts into it,
// the pixel is left, with a depth of 1, to a ray of its own. ALONE: there is no other layer.
#include "common/rectangle.glsl"
#include "common/interval.glsl"
#include "hybrid/hybrid_packing.glsl"
#include "particles/packets.glsl"

layout(rgba32f) uniform image2D found_depths;
layout(rgba32f) uniform image2D red_green;
layout(rgba32f) uniform image2D blue_alpha;
uniform ivec4 packets;  // as in shape_unpack.glsl
uniform float alike;    // the encoded distance within which two pixels see the same density
out vec4 color;

#pragma fragment
vec4 gathered_at(ivec2 pixel, out float depth) {
  ivec2 packet = pixel >> packets.z;
  depth = of_pixel(imageLoad(found_depths, packet), pixel, packets.z);
  return unpack_color(vec2(of_pixel(imageLoad(red_green, packet), pixel, packets.z),
                           of_pixel(imageLoad(blue_alpha, packet), pixel, packets.z)));
}

// What the next packet saw, unless a shape's edge lies between.
vec4 beside(ivec2 pixel, vec4 own, float own_depth) {
  float depth;
  vec4 other = gathered_at(pixel, depth);
  float gap = abs((depth > 0.0 ? depth : 2.0) - (own_depth > 0.0 ? own_depth : 2.0));
  bool both_opaque = min(own.a, other.a) > 0.97;
  return gap < alike || both_opaque ? other : own;
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy) - packets.xy;
  float depth;
  color = gathered_at(pixel, depth);
#ifdef SHARED
  // A pixel lies a quarter of the way from its packet's middle to those of the next two.
  ivec2 toward = 2 * (pixel & 1) - 1;
  color = 0.5 * color + 0.25 * (beside(pixel + ivec2(toward.x, 0), color, depth) +
                                beside(pixel + ivec2(0, toward.y), color, depth));
#endif
#ifndef ALONE
  // Stopped by a shape behind it or not, an opaque pixel needs nothing from further on.
  float needed = abs(depth) - 2e-7;
  vec2 interval = interval_at(ivec2(gl_FragCoord.xy));
  bool whole = interval.x <= view.depths.x && interval.y >= decode_depth(needed - 1e-5);
  color = whole ? color : vec4(0.0);
  gl_FragDepth = whole || interval.x >= interval.y ? 0.0 : 1.0;
#endif
}
