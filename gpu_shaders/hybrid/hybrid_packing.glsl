// hybrid.glsl writes four pixels to a texel: two channels share a float, at 12 bits each.

vec4 pack_pair(vec4 first, vec4 second) {
  return 4096.0 * round(4095.0 * min(first, 1.0)) + round(4095.0 * min(second, 1.0));
}

// Red, green, blue and alpha, each for the four pixels.
mat4 unpack_colors(vec4 first, vec4 second) {
  vec4 red = floor(first / 4096.0), blue = floor(second / 4096.0);
  return mat4(red, first - 4096.0 * red, blue, second - 4096.0 * blue) * (1.0 / 4095.0);
}

vec4 unpack_color(vec2 pairs) {
  vec2 upper = floor(pairs / 4096.0);
  return vec4(upper, pairs - 4096.0 * upper).xzyw / 4095.0;
}

// 1 for the pixel that stands at this place in its packet, and 0 for the other three.
vec4 place_in_packet(ivec2 pixel) { return vec4(equal(ivec4((pixel.x & 1) + 2 * (pixel.y & 1)), ivec4(0, 1, 2, 3))); }
