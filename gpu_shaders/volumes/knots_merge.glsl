// The knots of two volumes → the knots of both together.
#include "common/rectangle.glsl"
#include "volumes/knots.glsl"

uniform sampler2D more0;
uniform sampler2D more1;
uniform sampler2D more2;
uniform sampler2D more3;
out vec4 knots0;
out vec4 knots1;
out vec4 knots2;
out vec4 knots3;

#pragma fragment
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  mat4 first = other_knots(pixel);
  mat4 second = mat4(texelFetch(more0, pixel, 0), texelFetch(more1, pixel, 0),
                     texelFetch(more2, pixel, 0), texelFetch(more3, pixel, 0));
  mat4 both = mat4(vec4(1.0), vec4(1.0), vec4(1.0), vec4(1.0));
  for (int k = 0; k < 32; k++) {
    float depth = k < 16 ? first[(k >> 2) & 3][k & 3] : second[(k >> 2) & 3][k & 3];
    float past = depth + 4e-6;
    float left = light_past(first, past, past) * light_past(second, past, past);
    for (int i = 0; i < 4; i++) {
      vec4 marks = (vec4(15.5, 14.5, 13.5, 12.5) - 4.0 * float(i)) / 16.0;
      both[i] = mix(both[i], min(both[i], depth), lessThan(vec4(left), marks));
    }
  }
  knots0 = both[0];
  knots1 = both[1];
  knots2 = both[2];
  knots3 = both[3];
}
