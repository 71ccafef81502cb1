// Shades, once a pixel, the shapes that shape_search.glsl found.
#include "common/view.glsl"
#include "common/rectangle.glsl"
#include "particles/shape_color.glsl"

uniform sampler2D found_shapes;
uniform sampler2D found_depths;
uniform int packet_shift;  // 1 for packets of 2 × 2 pixels, 0 for single ones
out vec4 color;

#pragma fragment
float of_pixel(vec4 packet, ivec2 pixel) {
  vec2 pair = (pixel.y & 1) == 0 ? packet.xy : packet.zw;
  return (pixel.x & 1) == 0 ? pair.x : pair.y;
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ivec2 packet = pixel >> packet_shift;
  int index = floatBitsToInt(of_pixel(texelFetch(found_shapes, packet, 0), pixel)) - INDEX_BIAS;
  if (index < 0) discard;
  float depth = of_pixel(texelFetch(found_depths, packet, 0), pixel);
  color = shape_color(shape_at(max(index, 0)), ray_through(gl_FragCoord.xy), depth);
  gl_FragDepth = encode_depth(depth);
}
