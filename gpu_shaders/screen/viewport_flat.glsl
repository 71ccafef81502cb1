// Flat artwork, or the background, into Blender's viewport.
#include "common/srgb.glsl"

attribute vec2 corner;
varying vec2 place;
uniform sampler2D picture;  // sRGB with straight alpha, top row first
uniform vec4 rectangle;
out vec4 color;

#pragma vertex
void main() {
  place = vec2(corner.x, 1.0 - corner.y);
  // On the far plane, where a depth test passes only if Blender drew nothing.
  gl_Position = vec4(mix(rectangle.xy, rectangle.zw, corner), 1.0, 1.0);
}

#pragma fragment
void main() {
  ivec2 size = textureSize(picture, 0);
  vec4 texel = texelFetch(picture, min(ivec2(place * vec2(size)), size - 1), 0);
  color = vec4(to_linear(texel.rgb), 1.0) * texel.a;
}
