// Shades the balls and sticks that hybrid.glsl found.
#include "common/view.glsl"
#include "common/rectangle.glsl"
#include "particles/shape_color.glsl"
#include "hybrid/hybrid_packing.glsl"

uniform sampler2D found_shapes;
uniform sampler2D found_depths;
uniform ivec4 packets;  // the first one's pixel; 1 if they hold 2 × 2 pixels, 0 if one
out vec4 color;

#pragma fragment
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy) - packets.xy;
  vec4 own = place_in_packet(pixel);
  float depth = dot(own, texelFetch(found_depths, pixel >> packets.z, 0));
  if (depth <= 0.0) discard;
  int index = floatBitsToInt(dot(own, texelFetch(found_shapes, pixel >> packets.z, 0))) - INDEX_BIAS;
  color = shape_color(shape_at(max(index, 0)), ray_through(gl_FragCoord.xy), decode_depth(depth));
  gl_FragDepth = depth;
}
