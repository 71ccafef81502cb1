// For each square between four sparse rays: the depths within which they met anything, and 1 if
// the picture bends there too much to be interpolated.
#include "common/rectangle.glsl"

uniform sampler2D colors;
uniform sampler2D met;
uniform float tolerance;  // of second differences
out vec4 verdict;

#pragma fragment
vec4 color_at(ivec2 node) { return texelFetch(colors, clamp(node, ivec2(0), textureSize(colors, 0) - 1), 0); }

void main() {
  ivec2 node = ivec2(gl_FragCoord.xy);
  vec4 bend = vec4(0.0);
  verdict = vec4(1e30, -1e30, 0.0, 0.0);
  for (int k = 0; k < 4; k++) {
    ivec2 here = node + ivec2(k & 1, k >> 1);
    vec4 twice = 2.0 * color_at(here);
    bend = max(bend, abs(color_at(here - ivec2(1, 0)) + color_at(here + ivec2(1, 0)) - twice) +
                     abs(color_at(here - ivec2(0, 1)) + color_at(here + ivec2(0, 1)) - twice));
    vec3 ray = texelFetch(met, min(here, textureSize(met, 0) - 1), 0).xyz;
    verdict.xyz = vec3(min(verdict.x, ray.x), max(verdict.yz, ray.yz));
  }
  float worst = max(max(bend.r, bend.g), max(bend.b, bend.a));
  verdict.z = max(verdict.z, worst) > tolerance ? 1.0 : 0.0;
}
