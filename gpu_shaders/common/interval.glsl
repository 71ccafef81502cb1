// The depths between two translucent sheets, as far as they lie before the opaque picture.
#include "common/view.glsl"

uniform depth2D front_depth;
uniform depth2D back_depth;
uniform depth2D opaque_depth;

vec2 interval_at(ivec2 pixel) {
  float back = min(texelFetch(back_depth, pixel, 0).x, texelFetch(opaque_depth, pixel, 0).x);
  return vec2(decode_depth(texelFetch(front_depth, pixel, 0).x), decode_depth(back));
}
