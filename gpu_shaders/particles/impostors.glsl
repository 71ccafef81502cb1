// A rectangle around each shape, in which the shape is ray cast; or, with FLAT_STAMP, a sphere's
// shade and depth copied from the stamp, which is exact in a parallel view (Palmer and Hausheer).
#include "common/view.glsl"
#include "particles/shape_color.glsl"

attribute vec3 corner;  // x and y of ±1, and which shape of its group
uniform ivec2 shapes;   // how many in a group, and in all
uniform vec2 region_size;
flat varying vec4 place;  // for a FLAT_STAMP, x is its centre's depth and y its radius in depth
#ifndef SPHERES
flat varying vec4 axis;
flat varying vec4 size;
#endif
#ifdef FLAT_STAMP
flat varying vec4 disc;  // its middle in pixels, and 1 / its radii
flat varying vec3 albedo;
#endif
out vec4 color;

#pragma vertex
const vec4 NOWHERE = vec4(2.0, 2.0, 0.0, 1.0);

vec4 clip_row(int i) {
  return vec4(view.to_clip[0][i], view.to_clip[1][i], view.to_clip[2][i], view.to_clip[3][i]);
}

bool reaches(vec4 sphere, vec4 plane) {
  return dot(plane, vec4(sphere.xyz, 1.0)) > -sphere.w * length(plane.xyz);
}

bool is_in_view(vec4 sphere) {
  vec4 x = clip_row(0), y = clip_row(1), w = clip_row(3);
  vec4 near = vec4(0.0, 0.0, 0.0, view.depths.x);
  return reaches(sphere, w + x) && reaches(sphere, w - x) && reaches(sphere, w + y) &&
         reaches(sphere, w - y) && reaches(sphere, view.depth_plane - near);
}

// Middle and half size of a sphere's outline in clip space; zero if it reaches the eye's plane.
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
  return vec4(middle + shift, half_size);
}

void main() {
  int index = gl_InstanceID * shapes.x + int(corner.z);
  Shape shape = shape_at(min(index, shapes.y - 1));
  place = shape.place;
  vec2 slack = 0.05 / region_size;  // rasterizers round corners
#ifdef SPHERES
  vec4 outline = outline_of(place.xyz, place.w);
  vec2 position = outline.z > 0.0 ? outline.xy + corner.xy * (outline.zw + slack) : corner.xy;
#ifdef FLAT_STAMP
  disc = vec4(0.5 * region_size * (outline.xy + 1.0), 2.0 / (region_size * outline.zw));
  albedo = albedo_of(shade_in(place.w));
  place.xy = vec2(depth_of(place.xyz), place.w * length(view.depth_plane.xyz));
#endif
#else
  axis = shape.axis;
  size = shape.size;
  vec3 tip = axis.xyz * max(axis.w, size.x);
  float radius = max(max(size.y, size.z), size.w);
#ifdef BALLS_TOO
  radius = radius > 0.0 ? radius : place.w;
#endif
  vec4 first = outline_of(place.xyz - tip, radius);
  vec4 last = outline_of(place.xyz + tip, radius);
  // Measured in outlines, which are then squares, the rectangle lies along the axis.
  vec2 unit = max(first.zw, last.zw) + slack;
  vec2 along = (last.xy - first.xy) / unit;
  along = dot(along, along) > 1.0 ? normalize(along) : vec2(1.0, 0.0);
  vec2 across = vec2(-along.y, along.x);
  vec2 reach = 0.5 * (last.xy - first.xy) / unit;
  vec2 half_size = abs(vec2(dot(reach, along), dot(reach, across))) + abs(along.x) + abs(along.y);
  vec2 position = 0.5 * (first.xy + last.xy) +
                  unit * (corner.x * half_size.x * along + corner.y * half_size.y * across);
  position = min(first.z, last.z) > 0.0 ? position : corner.xy;
#endif
  bool drawn = index < shapes.y && is_shown(shape) && is_in_view(shape.place);
  gl_Position = drawn ? vec4(position, 0.0, 1.0) : NOWHERE;
}

#pragma fragment
void main() {
#ifdef FLAT_STAMP
  vec4 texel = stamped(albedo, (gl_FragCoord.xy - disc.xy) * disc.zw);
  float depth = place.x - place.y * sqrt(max(texel.a, 0.0));
  if (texel.a <= 0.0 || depth < view.depths.x || depth > view.depths.y) discard;
  color = vec4(texel.rgb, 1.0);
#else
  Ray ray = ray_through(gl_FragCoord.xy);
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
