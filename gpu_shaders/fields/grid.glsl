// A field on a lattice, which may be skewed or periodic. Filled by draw/fields/grid.py.
// GRID_LINEAR or GRID_B_SPLINE chooses the filter; with neither it is Catmull-Rom, which
// GRID_BOUNDED holds between a quarter and twice the linear value, as in fields/grid.py.
// GRID_AS_IMAGE leaves out the trilinear fetch, and so needs no sampler.
#include "common/view.glsl"

struct GridLayout {
  vec4 to_index[3];  // point → place in the lattice, in the texture's order of axes
  vec4 counts;       // cells along each axis
  vec4 texel;        // 1 / the texture's size
};
uniform GridLayout grid_layout;

// The values are padded by one point before and two after.
#ifdef GRID_AS_IMAGE
layout(r32f) uniform image3D grid_values;
float grid_point(ivec3 index) { return imageLoad(grid_values, index).r; }
#else
uniform sampler3D grid_values;
float grid_point(ivec3 index) { return texelFetch(grid_values, index, 0).r; }
#endif

vec3 grid_direction(vec3 direction) {
  return vec3(dot(grid_layout.to_index[0].xyz, direction),
              dot(grid_layout.to_index[1].xyz, direction),
              dot(grid_layout.to_index[2].xyz, direction));
}

vec3 grid_place(vec3 point) {
  return grid_direction(point) +
         vec3(grid_layout.to_index[0].w, grid_layout.to_index[1].w, grid_layout.to_index[2].w);
}

// The depths at which a ray enters and leaves the lattice. The functions below hold only there.
vec2 span_in_grid(Ray ray) {
  Ray indexed;
  indexed.origin = grid_place(ray.origin);
  indexed.direction = grid_direction(ray.direction);
  return span_in_box(indexed, vec3(0.0), grid_layout.counts.xyz);
}

bool grid_holds(vec3 point) {
  vec3 place = grid_place(point);
  return all(equal(place, clamp(place, vec3(-1e-3), grid_layout.counts.xyz + 1e-3)));
}

#ifndef GRID_AS_IMAGE
float grid_fetch(vec3 place) {
  return textureLod(grid_values, (place + 1.5) * grid_layout.texel.xyz, 0.0).r;
}
#endif

vec3 grid_gradient(vec3 slopes) {
  return slopes.x * grid_layout.to_index[0].xyz + slopes.y * grid_layout.to_index[1].xyz +
         slopes.z * grid_layout.to_index[2].xyz;
}

// The first corner of a point's cell, and in `t` its place within that.
ivec3 grid_cell(vec3 point, out vec3 t) {
  vec3 place = clamp(grid_place(point), vec3(0.0), grid_layout.counts.xyz);
  ivec3 first = ivec3(min(place, max(grid_layout.counts.xyz - 1.0, 0.0)));
  t = place - vec3(first);
  return first;
}

// The linear filter's true gradient per Å in xyz, and its value in w.
vec4 grid_trilinear(vec3 point) {
  vec3 t;
  ivec3 a = grid_cell(point, t) + 1, b = a + 1;
  vec4 low = vec4(grid_point(a), grid_point(ivec3(a.x, b.y, a.z)), grid_point(ivec3(a.xy, b.z)), grid_point(ivec3(a.x, b.yz)));
  vec4 high = vec4(grid_point(ivec3(b.x, a.yz)), grid_point(ivec3(b.xy, a.z)), grid_point(ivec3(b.x, a.y, b.z)), grid_point(b));
  vec4 face = mix(low, high, t.x);
  vec4 edges = mix(vec4(face.xz, high.xz - low.xz), vec4(face.yw, high.yw - low.yw), t.y);
  vec3 slopes = vec3(mix(edges.z, edges.w, t.z), mix(face.y - face.x, face.w - face.z, t.z), edges.y - edges.x);
  return vec4(grid_gradient(slopes), mix(edges.x, edges.y, t.z));
}

// The weights of the points at −1, 0, 1 and 2, and their derivatives.
vec4 linear_weights(float t) { return vec4(0.0, 1.0 - t, t, 0.0); }
#ifdef GRID_LINEAR
vec4 grid_weights(float t) { return linear_weights(t); }
// Central differences, interpolated: the true slope jumps at every face and would show them.
vec4 grid_slopes(float t) { return 0.5 * vec4(t - 1.0, -t, 1.0 - t, t); }
#else
#ifdef GRID_B_SPLINE
#define GRID_KERNEL (mat4(vec4(1, 4, 1, 0), vec4(-3, 0, 3, 0), vec4(3, -6, 3, 0), vec4(-1, 3, -3, 1)) * (1.0 / 6.0))
#else
#define GRID_KERNEL (mat4(vec4(0, 2, 0, 0), vec4(-1, 0, 1, 0), vec4(2, -5, 4, -1), vec4(-1, 3, -3, 1)) * 0.5)
#endif
vec4 grid_weights(float t) { return GRID_KERNEL * vec4(1.0, t, t * t, t * t * t); }
vec4 grid_slopes(float t) { return GRID_KERNEL * vec4(0.0, 1.0, 2.0 * t, 3.0 * t * t); }
#endif

// The gradient per Å in xyz and the value in w, from 64 points.
vec4 grid_sample(vec3 point) {
  vec3 t;
  ivec3 first = grid_cell(point, t);
  vec4 wx = grid_weights(t.x), wy = grid_weights(t.y), wz = grid_weights(t.z);
  vec4 sx = grid_slopes(t.x), sy = grid_slopes(t.y), sz = grid_slopes(t.z);
  vec4 sum = vec4(0.0);
#ifdef GRID_BOUNDED
  vec4 lx = linear_weights(t.x), ly = linear_weights(t.y), lz = linear_weights(t.z);
  const vec4 rise = vec4(0.0, -1.0, 1.0, 0.0);
  vec4 straight = vec4(0.0);
#endif
  for (int k = 0; k < 4; k++) {
    vec3 plane = vec3(0.0);
    for (int j = 0; j < 4; j++) {
      vec4 line = vec4(grid_point(first + ivec3(0, j, k)),
                       grid_point(first + ivec3(1, j, k)),
                       grid_point(first + ivec3(2, j, k)),
                       grid_point(first + ivec3(3, j, k)));
      float value = dot(line, wx);
      plane += vec3(dot(line, sx) * wy[j], value * sy[j], value * wy[j]);
#ifdef GRID_BOUNDED
      straight += vec4(dot(line, rise) * ly[j] * lz[k],
                       dot(line, lx) * vec3(rise[j] * lz[k], ly[j] * rise[k], ly[j] * lz[k]));
#endif
    }
    sum += vec4(plane.xy * wz[k], plane.z * sz[k], plane.z * wz[k]);
  }
#ifdef GRID_BOUNDED
  float ratio = sum.w / (straight.w == 0.0 ? 1e-30 : straight.w);
  sum = ratio < 0.25 ? 0.25 * straight : ratio > 2.0 ? 2.0 * straight : sum;
#endif
  return vec4(grid_gradient(sum.xyz), sum.w);
}
