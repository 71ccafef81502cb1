// Closes, in the depth buffer, the pixels that cannot show the isosurface: they then cost nothing.
#include "common/rectangle.glsl"

uniform sampler2D tiles;
uniform ivec2 tile_offset;
#ifdef SHEET
uniform depth2D front;
#endif
out vec4 color;
out vec4 depth;

#pragma fragment
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_open = texelFetch(tiles, (pixel + tile_offset) / TILE, 0).x < 1e29;
#ifdef SHEET
  is_open = is_open && texelFetch(front, pixel, 0).x < 1.0;
#endif
  color = vec4(0.0);
  depth = vec4(1.0);
  gl_FragDepth = is_open ? 1.0 : 0.0;
}
