// Interpolates between sparse rays where that is safe, and says so with a depth of 0.
#include "common/rectangle.glsl"
#include "common/interval.glsl"

uniform sampler2D colors;
uniform sampler2D verdicts;
uniform vec4 spacing;  // as in volume.glsl
out vec4 color;

#pragma fragment
void main() {
  vec2 place = (floor(gl_FragCoord.xy) + view.offset.zw + 1e-3) / spacing.y - spacing.zw;
  vec3 verdict = texelFetch(verdicts, ivec2(place), 0).xyz;
  vec2 interval = interval_at(ivec2(gl_FragCoord.xy));
  bool smooth_enough = verdict.z == 0.0;
  bool whole = smooth_enough && interval.x <= verdict.x && interval.y >= verdict.y;
  bool clear = interval.x >= interval.y ||
               (smooth_enough && (interval.y <= verdict.x || interval.x >= verdict.y));
  vec4 between = textureLod(colors, (place + 0.5) / vec2(textureSize(colors, 0)), 0.0);
  color = whole && !clear ? between : vec4(0.0);
  gl_FragDepth = whole || clear ? 0.0 : 1.0;
}
