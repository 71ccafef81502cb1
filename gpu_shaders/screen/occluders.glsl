// Blender's own objects as clear pixels with depth, so that volumes end at them.
#include "common/view.glsl"
#include "common/rectangle.glsl"

uniform sampler2D depths;  // along the view axis
out vec4 color;

#pragma fragment
void main() {
  color = vec4(0.0);
  gl_FragDepth = clamp(encode_depth(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).x), 0.0, 1.0);
}
