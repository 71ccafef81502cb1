// A rectangle around each shape, in which the shape is ray cast; or, with FLAT_STAMP, a sphere's
// shade and depth copied from the stamp, which is exact in a parallel view (Palmer and Hausheer).
#include "view.glsl"
#include "shape_color.glsl"

attribute vec3 corner;  // x and y of ±1, and which shape of its group
uniform ivec2 shapes;   // how many in a group, and in all
flat varying vec4 place;
#ifndef SPHERES
flat varying vec4 axis;
flat varying vec4 size;
#endif
#ifdef FLAT_STAMP
uniform mat4 to_stamp;  // an offset from the centre → across, up and depth
#endif
out vec4 color;

#pragma vertex
const vec4 NOWHERE = vec4(2.0, 2.0, 0.0, 1.0);

vec4 clip_row(int i) {
  return vec4(view.to_clip[0][i], view.to_clip[1][i], view.to_clip[2][i], view.to_clip[3][i]);
}

bool is_in_view(vec4 sphere) {
  vec4 center = vec4(sphere.xyz, 1.0);
  vec4 x = clip_row(0), y = clip_row(1), w = clip_row(3);
  vec4 inside = vec4(dot(w + x, center), dot(w - x, center), dot(w + y, center), dot(w - y, center));
  vec4 scale = vec4(length((w + x).xyz), length((w - x).xyz), length((w + y).xyz), length((w - y).xyz));
  return all(greaterThan(inside, -sphere.w * scale)) &&
         depth_of(sphere.xyz) + sphere.w * length(view.depth_plane.xyz) > view.depths.x;
}

// The middle and half size of a sphere's outline in clip space; no size if it reaches the eye's plane.
vec4 outline_of(vec3 center, float radius) {
  vec4 seen = view.to_clip * vec4(center, 1.0);
  vec3 w = radius * clip_row(3).xyz;
  float clearance = seen.w * seen.w - dot(w, w);
  if (seen.w <= 0.0 || clearance <= 1e-3 * seen.w * seen.w) return vec4(0.0);
  vec2 middle = seen.xy / seen.w;
  vec3 x = radius * clip_row(0).xyz - middle.x * w;
  vec3 y = radius * clip_row(1).xyz - middle.y * w;
  vec2 shift = -vec2(dot(x, w), dot(y, w)) / clearance;
  vec2 half_size = sqrt(shift * shift + vec2(dot(x, x), dot(y, y)) / clearance);
  return vec4(middle + shift, half_size + 0.05 / view.picture.xy);  // rasterizers round corners
}

void main() {
  int index = gl_InstanceID * shapes.x + int(corner.z);
  Shape shape = shape_at(min(index, shapes.y - 1));
  place = shape.place;
#ifdef SPHERES
  vec4 outline = outline_of(place.xyz, place.w);
  vec2 position = outline.z > 0.0 ? outline.xy + corner.xy * outline.zw : corner.xy;
#else
  axis = shape.axis;
  size = shape.size;
  vec3 tip = axis.xyz * max(axis.w, size.x);
  float radius = max(max(size.y, size.z), size.w);
  vec4 first = outline_of(place.xyz - tip, radius);
  vec4 last = outline_of(place.xyz + tip, radius);
  // Measured in outlines, which are then squares, the rectangle lies along the axis.
  vec2 unit = max(max(first.zw, last.zw), 1e-20);
  vec2 along = (last.xy - first.xy) / unit;
  along = dot(along, along) > 1.0 ? normalize(along) : vec2(1.0, 0.0);
  vec2 across = vec2(-along.y, along.x);
  vec2 reach = 0.5 * (last.xy - first.xy) / unit;
  vec2 half_size = abs(vec2(dot(reach, along), dot(reach, across))) + abs(along.x) + abs(along.y);
  vec2 position = 0.5 * (first.xy + last.xy) +
                  unit * (corner.x * half_size.x * along + corner.y * half_size.y * across);
  position = min(first.z, last.z) > 0.0 ? position : corner.xy;
#endif
  bool drawn = index < shapes.y && is_shown(shape) && is_in_view(place);
  gl_Position = drawn ? vec4(position, 0.0, 1.0) : NOWHERE;
}

#pragma fragment
void main() {
  Ray ray = ray_through(gl_FragCoord.xy);
#ifdef FLAT_STAMP
  vec3 offset = (to_stamp * vec4(ray.origin - place.xyz, 0.0)).xyz;
  vec4 texel = stamped(albedo_of(shade_in(place.w)), offset.xy / place.w);
  float depth = -offset.z - place.w * length(view.depth_plane.xyz) * sqrt(max(texel.a, 0.0));
  if (texel.a <= 0.0 || depth < view.depths.x || depth > view.depths.y) discard;
  color = vec4(texel.rgb, 1.0);
#else
  Shape shape;
  shape.place = place;
#ifndef SPHERES
  shape.axis = axis;
  shape.size = size;
#endif
  float pace = length(ray.direction);
  Ray unit = ray;
  unit.direction /= pace;
  float depth = distance_to(shape, unit, view.depths.x * pace) / pace;
  if (depth > view.depths.y) discard;
  color = shape_color(shape, ray, depth);
#endif
  gl_FragDepth = encode_depth(depth);
}
