// What the passes that look at nearby pixels share.
#include "common/view.glsl"
#include "common/pixel_width.glsl"

uniform ivec4 bounds;  // the pixels that lie both in this region and in the whole picture

bool is_inside(ivec2 pixel) {
  return all(greaterThanEqual(pixel, bounds.xy)) && all(lessThan(pixel, bounds.zw));
}

// Two numbers from 0 to 1 that spread evenly over the samples; the first sample has 0.
vec2 sample_noise() { return fract(view.picture.z * vec2(0.7548777, 0.5698403)); }
