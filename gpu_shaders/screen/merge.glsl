// A picture with its encoded depths, into a target whose depth is being tested.
#include "common/rectangle.glsl"

layout(rgba8) uniform image2D picture;
layout(r32f) uniform image2D depths;
out vec4 color;

#pragma fragment
void main() {
  color = imageLoad(picture, ivec2(gl_FragCoord.xy));
  gl_FragDepth = imageLoad(depths, ivec2(gl_FragCoord.xy)).x;
}
