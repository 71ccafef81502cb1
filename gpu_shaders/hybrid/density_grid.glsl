// The approximate density from a precomputed grid. Filled by draw/hybrid/density.py.

#ifdef GRID_B_SPLINE
struct Spline {
  vec4 scale;  // point → place in the padded grid
  vec4 shift;
  vec4 last;   // the greatest place in the grid proper, whose least is 1
};
uniform Spline spline;
layout(rgba32f) uniform image3D grid_squares;  // 2 × 2 points across x and y to a texel

// Three values in a row → their quadratic B-spline's value and slope, `t` from the middle one.
vec2 spline_through(vec3 values, float t) {
  float rise = 0.5 * (values.z - values.x), bend = values.x + values.z - 2.0 * values.y;
  return vec2(values.y + t * rise + (0.5 * t * t + 0.125) * bend, rise + t * bend);
}

// The same for the first three of four values, or the last three.
vec2 spline_among(vec4 values, bool later, float t) { return spline_through(later ? values.yzw : values.xyz, t); }

// The slopes along x and y, and the value, from the 3 × 3 points that begin at `first`.
vec3 spline_in_plane(ivec3 first, vec2 t) {
  ivec3 texel = ivec3(first.z, first.yx >> 1);
  vec4 a = imageLoad(grid_squares, texel), b = imageLoad(grid_squares, texel + ivec3(0, 1, 0));
  vec4 c = imageLoad(grid_squares, texel + ivec3(0, 0, 1)), d = imageLoad(grid_squares, texel + ivec3(0, 1, 1));
  bvec2 odd = bvec2(first.xy & 1);
  vec2 low = spline_among(odd.x ? vec4(a.zw, b.zw) : vec4(a.xy, b.xy), odd.y, t.y);
  vec2 middle = spline_among(odd.x ? vec4(c.xy, d.xy) : vec4(a.zw, b.zw), odd.y, t.y);
  vec2 high = spline_among(odd.x ? vec4(c.zw, d.zw) : vec4(c.xy, d.xy), odd.y, t.y);
  vec2 along_x = spline_through(vec3(low.x, middle.x, high.x), t.x);
  return vec3(along_x.y, spline_through(vec3(low.y, middle.y, high.y), t.x).x, along_x.x);
}

// A quadratic B-spline takes 27 points where a cubic takes 64. The grid has been blurred by the
// difference of their variances, so their values differ only by 1/120 of a third difference.
vec4 density_at(vec3 point) {
  vec3 place = clamp(point * spline.scale.xyz + spline.shift.xyz, vec3(1.0), spline.last.xyz);
  ivec3 first = ivec3(place - 0.5);
  vec3 t = place - vec3(first) - 1.0;
  vec3 a = spline_in_plane(first, t.xy), b = spline_in_plane(first + ivec3(0, 0, 1), t.xy);
  vec3 c = spline_in_plane(first + ivec3(0, 0, 2), t.xy);
  vec2 along_z = spline_through(vec3(a.z, b.z, c.z), t.z);
  vec3 slopes = vec3(spline_through(vec3(a.x, b.x, c.x), t.z).x, spline_through(vec3(a.y, b.y, c.y), t.z).x, along_z.y);
  return vec4(slopes * spline.scale.xyz, along_z.x);
}
#else
#include "fields/grid.glsl"

vec4 density_at(vec3 point) {
#ifdef GRID_LINEAR
  // Fetches a cell apart differ by a quadratic B-spline's slope, which does not jump at the faces.
  vec3 place = grid_place(point);
  vec2 off = vec2(0.5, 0.0);
  vec3 slopes = vec3(grid_fetch(place + off.xyy) - grid_fetch(place - off.xyy),
                     grid_fetch(place + off.yxy) - grid_fetch(place - off.yxy),
                     grid_fetch(place + off.yyx) - grid_fetch(place - off.yyx));
  return vec4(grid_gradient(slopes), grid_fetch(place));
#else
  return grid_sample(point);
#endif
}
#endif
