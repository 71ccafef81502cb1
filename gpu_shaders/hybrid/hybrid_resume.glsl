// Carries over what a pass of hybrid.glsl has found, and closes the packets that are done with a
// depth of 0, so that the next pass spends nothing on them.
#include "common/rectangle.glsl"
#include "hybrid/hybrid_packing.glsl"

uniform float reached;  // the encoded depth at which that pass ended
uniform sampler2D earlier_colors;
uniform sampler2D earlier_depths;
uniform sampler2D earlier_red_green;
uniform sampler2D earlier_blue_alpha;
out vec4 found_colors;
out vec4 found_depths;
out vec4 red_green;
out vec4 blue_alpha;

#pragma fragment
void main() {
  ivec2 packet = ivec2(gl_FragCoord.xy);
  found_colors = texelFetch(earlier_colors, packet, 0);
  found_depths = texelFetch(earlier_depths, packet, 0);
  red_green = texelFetch(earlier_red_green, packet, 0);
  blue_alpha = texelFetch(earlier_blue_alpha, packet, 0);
  vec4 stopped = step(1e-30, found_depths) * step(found_depths, vec4(reached));
  vec4 closed = stopped + unpack_colors(red_green, blue_alpha)[3];
  gl_FragDepth = all(greaterThan(closed, vec4(0.999))) ? 0.0 : 1.0;
}
