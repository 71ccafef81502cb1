// One sphere, stick (STICKS) or dipole glyph (GLYPHS), from the tables of draw/particles/records.py.
// A palette row rides in the last ten bits of a radius, which it changes by under 1 in 16,000.
#include "common/view.glsl"
#include "common/table.glsl"
#include "particles/packets.glsl"

layout(rgba32f) uniform image2D places;  // centre, and the radius of the sphere around it all
#ifndef SPHERES
layout(rgba32f) uniform image2D axes;    // from the centre to one end; a stick's radius or a glyph's row of sizes
#endif
#ifdef GLYPHS
layout(rgba32f) uniform image2D sizes;   // half the separation, the radii at + and at −, the magnet's radius
#endif
#ifdef DOTS
uniform float dot_scale;   // glyphs under a pixel wide are SPHERES of this share of their bounds
#endif
#ifdef CLIPPED
uniform vec4 clip;
#endif

struct Shape {
  vec4 place;
  vec4 axis;    // unit direction, half the length
  vec4 size;    // as in `sizes`
};

int shade_in(float radius) { return floatBitsToInt(radius) & 1023; }

Shape unpack_shape(vec4 place, vec4 axis, vec4 size) {
  float half_length = max(length(axis.xyz), 1e-12);
  Shape shape;
  shape.place = place;
  shape.axis = vec4(axis.xyz / half_length, half_length);
  shape.size = size;
  return shape;
}

Shape shape_at(int index) {
#ifdef SPHERES
  vec4 place = row(places, index);
#ifdef DOTS
  place.w = intBitsToFloat((floatBitsToInt(place.w * dot_scale) & ~1023) | shade_in(place.w));
#endif
  return unpack_shape(place, vec4(0.0), vec4(0.0));
#else
  vec4 axis = row(axes, index);
#ifdef STICKS
  return unpack_shape(row(places, index), axis, vec4(0.0, 0.0, 0.0, axis.w));
#else
  return unpack_shape(row(places, index), axis, row(sizes, int(axis.w)));
#endif
#endif
}

bool is_shown(Shape shape) {
#ifdef CLIPPED
  float height = dot(clip, vec4(shape.place.xyz, 1.0));
#ifdef STICKS
  height += abs(dot(clip.xyz, shape.axis.xyz)) * shape.axis.w;
#endif
  return height <= 0.0;
#else
  return true;
#endif
}

// The functions below work from a ray's closest approach to the shape's centre, where numbers are
// small, so that they stay exact however far the eye is. `offset` leads from there to the centre.

float enter_sphere(vec3 offset, float radius) {
  float chord = radius * radius - dot(offset, offset);
  return chord > 0.0 ? -sqrt(max(chord, 0.0)) : MISS;
}

// `slant` is the cosine between ray and axis, and `height` the offset along the axis.
float enter_cylinder(float offset2, float height, float slant, float half_length, float radius) {
  float across = max(1.0 - slant * slant, 1e-7);
  float middle = -height * slant / across;
  float chord = middle * middle - (offset2 - height * height - radius * radius) / across;
  float side = sqrt(max(chord, 0.0));
  float pace = 1.0 / (abs(slant) < 1e-7 ? 1e-7 : slant);
  float cap = half_length * abs(pace);
  float enter = max(middle - side, height * pace - cap);
  return enter < min(middle + side, height * pace + cap) ? enter : MISS;
}

// How far along a ray of unit direction it enters the shape, if that is beyond `start`.
float distance_to(Shape shape, Ray ray, float start) {
  vec3 offset = shape.place.xyz - ray.origin;
  float closest = dot(offset, ray.direction);
  offset -= closest * ray.direction;
  start -= closest;
#ifdef SPHERES
  float enter = enter_sphere(offset, shape.place.w);
  return enter >= start ? closest + enter : MISS;
#else
  float offset2 = dot(offset, offset);
  float height = dot(offset, shape.axis.xyz);
  float slant = dot(ray.direction, shape.axis.xyz);
  float enter = enter_cylinder(offset2, height, slant, shape.axis.w, shape.size.w);
  enter = enter >= start ? enter : MISS;
#ifdef BALLS_TOO
  // A record with no axis is a sphere, so that one grid can hold balls and sticks.
  float ball = enter_sphere(offset, shape.place.w);
  enter = shape.size.w > 0.0 ? enter : ball >= start ? ball : MISS;
#endif
#ifdef GLYPHS
  enter = shape.size.w > 0.0 ? enter : MISS;
  vec2 shift = vec2(shape.size.x, -shape.size.x);
  vec2 chord = shape.size.yz * shape.size.yz - offset2 -
               shift * (2.0 * height + shift * (1.0 - slant * slant));
  vec2 balls = shift * slant - sqrt(max(chord, 0.0));
  enter = min(enter, chord.x > 0.0 && balls.x >= start ? balls.x : MISS);
  enter = min(enter, chord.y > 0.0 && balls.y >= start ? balls.y : MISS);
#endif
  return closest + enter;
#endif
}

// The outward normal, of any length, and the palette row at a point on the shape.
vec3 surface_at(Shape shape, vec3 point, out int shade_row) {
  vec3 normal = point - shape.place.xyz;
  shade_row = shade_in(shape.place.w);
#ifndef SPHERES
  float height = dot(normal, shape.axis.xyz);
  vec3 radial = normal - height * shape.axis.xyz;
  float to_side = length(radial) - shape.size.w;
  float to_cap = abs(height) - shape.axis.w;
  vec3 cylinder = to_cap > to_side ? height * shape.axis.xyz : radial;
#ifdef STICKS
  shade_row = height > 0.0 ? shade_in(shape.size.w) : shade_row;
  normal = shape.size.w > 0.0 ? cylinder : normal;
#else
  vec3 plus = normal - shape.size.x * shape.axis.xyz;
  vec3 minus = normal + shape.size.x * shape.axis.xyz;
  vec2 to_balls = abs(vec2(length(plus), length(minus)) - shape.size.yz);
  bool on_magnet = shape.size.w > 0.0 && abs(max(to_cap, to_side)) < min(to_balls.x, to_balls.y);
  normal = on_magnet ? cylinder : to_balls.x < to_balls.y ? plus : minus;
  shade_row = on_magnet ? (height > 0.0 ? 0 : 1) : shade_row;  // the poles lead the palette
#endif
#endif
  return normal;
}
