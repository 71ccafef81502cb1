// The template of one sphere. Alpha holds its height squared, which a linear filter keeps exact.
#include "common/rectangle.glsl"
#ifdef MATCAP
uniform sampler2D diffuse;
uniform sampler2D specular;
#else
#include "common/lighting.glsl"
#endif
out vec4 color;  // without a matcap, its red is the diffuse light and its green the gloss
out vec4 gloss;

#pragma fragment
void main() {
  vec2 place = (gl_FragCoord.xy / float(STAMP_SIZE) - 0.5) / STAMP_SCALE;
  float height2 = 1.0 - dot(place, place);
  vec3 normal = normalize(vec3(place, sqrt(max(height2, 0.0))));
#ifdef MATCAP
  color = vec4(textureLod(diffuse, 0.5 + 0.49 * normal.xy, 0.0).rgb, height2);
  gloss = textureLod(specular, 0.5 + 0.49 * normal.xy, 0.0);
#else
  color = vec4(reflected_light(normal, vec3(0.0, 0.0, 1.0)), 0.0, height2);
  gloss = vec4(0.0);
#endif
}
