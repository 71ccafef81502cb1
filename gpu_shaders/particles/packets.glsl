// A packet's four pixels share a texel, one to a channel.
#include "common/view.glsl"

const float MISS = 1e30;  // the depth of no shape

float least(vec4 v) { return min(min(v.x, v.y), min(v.z, v.w)); }
float most(vec4 v) { return max(max(v.x, v.y), max(v.z, v.w)); }

// One pixel's channel. `shift` is 1 for packets of 2 × 2 pixels, and 0 for single ones.
float of_pixel(vec4 packet, ivec2 pixel, int shift) {
  vec2 pair = (pixel.y & shift) == 0 ? packet.xy : packet.zw;
  return (pixel.x & shift) == 0 ? pair.x : pair.y;
}

// A shape's depth is stored as a positive number, and a MISS as `otherwise`, which must not be.
vec4 encode_found(vec4 depths, float otherwise) {
  vec4 encoded = max((depths - view.depths.x) * view.depths.z, 1e-20);
  return mix(vec4(otherwise), encoded, lessThan(depths, vec4(MISS)));
}

vec4 decode_found(vec4 encoded) {
  return mix(vec4(MISS), mix(view.depths.xxxx, view.depths.yyyy, encoded), greaterThan(encoded, vec4(0.0)));
}

// A colour as a whole number of 24 bits, which a float holds exactly.
float pack_rgb(vec3 color) { return dot(round(255.0 * clamp(color, 0.0, 1.0)), vec3(65536.0, 256.0, 1.0)); }
vec3 unpack_rgb(float number) { return vec3((ivec3(int(number)) >> ivec3(16, 8, 0)) & 255) * (1.0 / 255.0); }
