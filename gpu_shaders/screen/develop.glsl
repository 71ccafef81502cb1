// The sum of the samples → their mean over the background, with straight alpha.
#include "common/rectangle.glsl"

uniform sampler2D picture;
uniform float weight;
uniform vec4 background;
out vec4 color;

#pragma fragment
void main() {
  vec4 mean = texelFetch(picture, ivec2(gl_FragCoord.xy), 0) * weight;
  mean += (1.0 - mean.a) * vec4(background.rgb * background.a, background.a);
  color = mean.a > 0.002 ? vec4(mean.rgb / mean.a, mean.a) : vec4(background.rgb, 0.0);
}
