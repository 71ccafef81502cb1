// The width of a pixel at a depth, in the units of the frame that is being drawn.
#include "common/view.glsl"

float pixel_width(float depth) {
  return length(view.origin[0].xyz + depth * view.direction[0].xyz);
}
