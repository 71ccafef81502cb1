// Copies the depth, and with OCCLUSION estimates how much of the sky each pixel's neighbours hide.
// Horizons are sought at all scales at once, so that the gaps between atoms and the clefts of a
// protein both darken. The pattern repeats every 4 × 4 pixels, which effects.glsl averages out.
#include "common/view.glsl"
#include "common/rectangle.glsl"
#include "screen/neighbors.glsl"

uniform depth2D depths;
uniform float radius;  // in pixels
uniform int slices;
out vec4 result;

#pragma fragment
#ifdef OCCLUSION
const int STEPS = 5;

// How far a neighbour stands in front, in pixel widths.
float rise_of(ivec2 pixel, float depth, float width) {
  float encoded = is_inside(pixel) ? texelFetch(depths, pixel, 0).x : NOTHING;
  return encoded < NOTHING ? (depth - decode_depth(encoded)) / width : -1e6;
}

// The surface's own rise in one step, from the side that has no edge.
float slope_along(ivec2 pixel, ivec2 unit, float depth, float width) {
  float ahead = rise_of(pixel + unit, depth, width), behind = rise_of(pixel - unit, depth, width);
  return abs(ahead) < abs(behind) ? ahead : -behind;
}

// How much a neighbour hides above the surface's tangent; what floats far in front hides little.
float hiding(ivec2 pixel, ivec2 offset, float depth, float width, vec2 slope) {
  float run = max(length(vec2(offset)), 1.0);
  vec2 rises = vec2(rise_of(pixel + offset, depth, width), dot(slope, vec2(offset)));
  vec2 sines = rises * inversesqrt(rises * rises + run * run);
  float far = max(rises.x, 0.0) / (2.0 * radius + 2.0 * run);
  return (sines.x - max(sines.y, -0.1) - 0.05) / (1.0 + far * far);
}

float occlusion(ivec2 pixel, float encoded) {
  float depth = decode_depth(encoded);
  float width = pixel_width(depth);
  vec2 slope = vec2(slope_along(pixel, ivec2(1, 0), depth, width),
                    slope_along(pixel, ivec2(0, 1), depth, width));
  ivec2 cell = (pixel + ivec2(view.offset.zw)) & 3;
  int rank = 4 * cell.x + cell.y;
  vec2 noise = fract((vec2(rank, (rank * 7) & 15) + 0.5) / 16.0 + sample_noise());
  float growth = pow(1.0 / 24.0, 1.0 / float(STEPS));
  float sum = 0.0;
  int slice = 0;
  do {
    float angle = 3.14159265 * (float(slice) + noise.x) / float(slices);
    float longest = radius * pow(growth, fract(noise.y + 0.5 * float(slice)));
    vec2 arm = longest * vec2(cos(angle), sin(angle));
    vec2 horizons = vec2(0.0);
    int taken = 0;
    do {
      ivec2 offset = ivec2(round(arm));
      horizons = max(horizons, vec2(hiding(pixel, offset, depth, width, slope),
                                    hiding(pixel, -offset, depth, width, slope)));
      arm *= growth;
    } while (++taken < STEPS && encoded < NOTHING);
    sum += 0.5 * (horizons.x + horizons.y);
  } while (++slice < slices && encoded < NOTHING);
  return clamp(sum / float(slices), 0.0, 1.0);
}
#endif

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  result = vec4(texelFetch(depths, pixel, 0).x, 0.0, 0.0, 0.0);
#ifdef OCCLUSION
  result.y = occlusion(pixel, result.x);
#endif
}
