// The density that a packet has gathered: two channels share a float, at 12 bits each.

vec4 pack_pair(vec4 first, vec4 second) {
  return 4096.0 * round(4095.0 * min(first, 1.0)) + round(4095.0 * min(second, 1.0));
}

// Red, green, blue and alpha, each for the four pixels.
mat4 unpack_colors(vec4 red_green, vec4 blue_alpha) {
  vec4 red = floor(red_green * (1.0 / 4096.0)), blue = floor(blue_alpha * (1.0 / 4096.0));
  return mat4(red, red_green - 4096.0 * red, blue, blue_alpha - 4096.0 * blue) * (1.0 / 4095.0);
}

vec4 unpack_color(vec2 pairs) {
  vec2 upper = floor(pairs * (1.0 / 4096.0));
  return vec4(upper, pairs - 4096.0 * upper).xzyw * (1.0 / 4095.0);
}
