// A picture at a lower saturation, as `Look.toned` gives it.
#include "common/rectangle.glsl"
#pragma fragment
#include "common/srgb.glsl"

uniform sampler2D picture;
uniform vec4 tone;  // the luminance of red, green and blue; the saturation
out vec4 color;

void main() {
  color = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
  vec3 light = to_linear(color.rgb / max(color.a, 1e-4));
  color.rgb = to_srgb(mix(vec3(dot(light, tone.rgb)), light, tone.w)) * color.a;
}
