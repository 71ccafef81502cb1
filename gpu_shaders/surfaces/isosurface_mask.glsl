// Closes, in the depth buffer, the pixels that cannot show the isosurface: they then cost nothing.
#include "common/rectangle.glsl"
#pragma fragment
#include "surfaces/tile_start.glsl"

#ifdef SHEET
uniform depth2D front;
#endif
out vec4 color;
out vec4 depth;

void main() {
  bool is_open = tile_start() < 1e29;
#ifdef SHEET
  is_open = is_open && texelFetch(front, ivec2(gl_FragCoord.xy), 0).x < 1.0;
#endif
  color = vec4(0.0);
  depth = vec4(1.0);
  gl_FragDepth = is_open ? 1.0 : 0.0;
}
