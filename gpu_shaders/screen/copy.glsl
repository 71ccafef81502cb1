// One target onto another, through whatever blending is set.
#include "common/rectangle.glsl"

uniform sampler2D picture;
out vec4 color;

#pragma fragment
void main() { color = texelFetch(picture, ivec2(gl_FragCoord.xy), 0); }
