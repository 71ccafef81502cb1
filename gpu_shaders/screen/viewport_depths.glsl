// Blender's depth buffer as distances along the view axis, at the size of the target.

attribute vec2 corner;
varying vec2 place;
uniform sampler2D depths;
uniform vec4 projection;  // the eye's z → clip z = x·z + y, clip w = z·z + w
out vec4 color;

#pragma vertex
void main() {
  place = corner;
  gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}

#pragma fragment
void main() {
  ivec2 size = textureSize(depths, 0);
  float depth = texelFetch(depths, min(ivec2(place * vec2(size)), size - 1), 0).x;
  vec2 ratio = projection.yx - (2.0 * depth - 1.0) * projection.wz;
  color = vec4(depth < 1.0 ? ratio.x / ratio.y : 1e30);
}
