// How other volumes dim a ray: the encoded depths at which it has lost each sixteenth of its light.

uniform sampler2D others0;
uniform sampler2D others1;
uniform sampler2D others2;
uniform sampler2D others3;

mat4 other_knots(ivec2 pixel) {
  return mat4(texelFetch(others0, pixel, 0), texelFetch(others1, pixel, 0),
              texelFetch(others2, pixel, 0), texelFetch(others3, pixel, 0));
}

// The mean share of the light that is left between two encoded depths.
float light_past(mat4 knots, float first, float last) {
  float per_depth = 1.0 / max(last - first, 1e-6);
  vec4 behind = vec4(0.0);
  for (int i = 0; i < 4; i++) behind += clamp((last - knots[i]) * per_depth, 0.0, 1.0);
  return max(1.0 - dot(behind, vec4(1.0 / 16.0)), 0.002);
}
