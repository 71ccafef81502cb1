// Fills in the packets that lie between four scouts which all met nothing but opaque density of
// much the same colour, and closes them with a depth of 0. The others are left to hybrid.glsl.
#include "common/rectangle.glsl"
#include "hybrid/hybrid_packing.glsl"

uniform vec3 to_scouts;  // a packet's place → its place among the scouts: the shift, and the scale
layout(rgba32f) uniform image2D earlier_depths;
layout(rgba32f) uniform image2D earlier_red_green;
layout(rgba32f) uniform image2D earlier_blue_alpha;
out vec4 found_colors;
out vec4 found_depths;
out vec4 red_green;
out vec4 blue_alpha;

#pragma fragment
const float ALIKE = 10.0 / 255.0;

// Its colour, and the encoded depth by which it was opaque; or 2 if one of its rays was not.
vec4 scout_at(ivec2 scout) {
  mat4 colors = unpack_colors(imageLoad(earlier_red_green, scout), imageLoad(earlier_blue_alpha, scout));
  vec4 depths = abs(imageLoad(earlier_depths, scout));
  float depth = max(max(depths.x, depths.y), max(depths.z, depths.w));
  return vec4(colors[0].x, colors[1].x, colors[2].x, all(greaterThan(colors[3], vec4(0.999))) ? depth : 2.0);
}

void main() {
  vec2 place = floor(gl_FragCoord.xy) * to_scouts.z + to_scouts.xy, share = fract(place);
  ivec2 first = ivec2(place);
  vec4 a = scout_at(first), b = scout_at(first + ivec2(1, 0));
  vec4 c = scout_at(first + ivec2(0, 1)), d = scout_at(first + 1);
  vec4 low = min(min(a, b), min(c, d)), high = max(max(a, b), max(c, d));
  vec3 color = mix(mix(a.rgb, b.rgb, share.x), mix(c.rgb, d.rgb, share.x), share.y);
  found_colors = vec4(0.0);
  found_depths = vec4(-high.a);
  red_green = pack_pair(color.rrrr, color.gggg);
  blue_alpha = pack_pair(color.bbbb, vec4(1.0));
  gl_FragDepth = high.a < 2.0 && all(lessThan(high.rgb - low.rgb, vec3(ALIKE))) ? 0.0 : 1.0;
}
