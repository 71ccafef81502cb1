// A finished picture into Blender's viewport, which holds linear light and has its own depths.
#include "common/srgb.glsl"

attribute vec2 corner;
varying vec2 place;  // from 0 to 1 across the picture
uniform sampler2D picture;
uniform depth2D depths;
uniform vec4 rectangle;
uniform vec4 to_depth;  // encoded depth d → clip z = x + y·d, clip w = z + w·d
uniform float weight;
out vec4 color;

#pragma vertex
void main() {
  vec2 position = mix(rectangle.xy, rectangle.zw, corner);
  place = position * 0.5 + 0.5;
  gl_Position = vec4(position, 0.0, 1.0);
}

#pragma fragment
float depth_at(ivec2 pixel) {
  return texelFetch(depths, clamp(pixel, ivec2(0), textureSize(depths, 0) - 1), 0).x;
}

void main() {
  ivec2 size = textureSize(picture, 0);
  ivec2 pixel = min(ivec2(place * vec2(size)), size - 1);
  vec4 mean = texelFetch(picture, pixel, 0) * weight;
  if (mean.a < 0.002) discard;
  color = vec4(to_linear(mean.rgb / mean.a) * mean.a, mean.a);

  // A smoothed edge reaches a pixel past the depths. What has none at all stands in front.
  float depth = depth_at(pixel);
  if (depth == 1.0) {
    depth = min(min(depth_at(pixel + ivec2(1, 0)), depth_at(pixel - ivec2(1, 0))),
                min(depth_at(pixel + ivec2(0, 1)), depth_at(pixel - ivec2(0, 1))));
    depth = depth == 1.0 ? 0.0 : depth;
  }
  vec2 clip = to_depth.xz + to_depth.yw * depth;
  gl_FragDepth = clamp(0.5 + 0.5 * clip.x / clip.y, 0.0, 1.0);
}
