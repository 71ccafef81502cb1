// A second field's colours on a surface. Filled by draw/surfaces/surface.py.

struct Paint {
  vec4 scale;  // point → place in the texture
  vec4 shift;
};
uniform Paint paint;
uniform sampler3D paint_shares;  // 0 and 1 are the colour map's ends
uniform sampler2D paint_colors;

vec3 paint_at(vec3 point) {
  float share = textureLod(paint_shares, (point * paint.scale.xyz + paint.shift.xyz).zyx, 0.0).x;
  float entries = float(textureSize(paint_colors, 0).x);
  float place = (clamp(share, 0.0, 1.0) * (entries - 1.0) + 0.5) / entries;
  return textureLod(paint_colors, vec2(place, 0.5), 0.0).rgb;
}
