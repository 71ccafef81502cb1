// Spreads the shapes that packets of rays have found over their pixels.
#include "common/rectangle.glsl"
#include "particles/packets.glsl"

layout(rgba32f) uniform image2D found_colors;
layout(rgba32f) uniform image2D found_depths;  // encoded; positive only where there is a shape
uniform ivec4 packets;                         // the first one's pixel, and their shift
out vec4 color;

#pragma fragment
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy) - packets.xy;
  float depth = of_pixel(imageLoad(found_depths, pixel >> packets.z), pixel, packets.z);
  if (depth <= 0.0) discard;
  color = vec4(unpack_rgb(of_pixel(imageLoad(found_colors, pixel >> packets.z), pixel, packets.z)), 1.0);
  gl_FragDepth = depth;
}
