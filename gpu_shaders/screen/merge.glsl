// A picture with its encoded depths, into a target whose depth is being tested.
#include "common/rectangle.glsl"

uniform sampler2D picture;
uniform sampler2D depths;
out vec4 color;

#pragma fragment
void main() {
  color = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
  gl_FragDepth = texelFetch(depths, ivec2(gl_FragCoord.xy), 0).x;
}
