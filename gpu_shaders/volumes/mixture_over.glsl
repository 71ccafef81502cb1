// The summed light and optical depth of overlapping volumes → one premultiplied colour.
#include "common/rectangle.glsl"

uniform sampler2D gathered;
uniform sampler2D optical_depth;
out vec4 color;

#pragma fragment
void main() {
  vec4 light = texelFetch(gathered, ivec2(gl_FragCoord.xy), 0);
  float opacity = 1.0 - exp(-texelFetch(optical_depth, ivec2(gl_FragCoord.xy), 0).x);
  color = opacity * vec4(light.rgb / max(light.a, 1e-6), 1.0);
}
