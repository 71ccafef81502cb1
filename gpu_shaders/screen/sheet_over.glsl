// Adds one peeled sheet, where it lies before the opaque surfaces, over what is behind it.
#include "common/rectangle.glsl"

uniform sampler2D sheet;
uniform depth2D sheet_depth;
uniform depth2D opaque_depth;
out vec4 color;

#pragma fragment
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  if (texelFetch(sheet_depth, pixel, 0).x >= texelFetch(opaque_depth, pixel, 0).x) discard;
  color = texelFetch(sheet, pixel, 0);
}
