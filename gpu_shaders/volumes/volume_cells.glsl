// What is known of a field cell by cell: where it is clear, and where its nuclei are.
// Filled by draw/volumes/field_cache.py.
#include "common/view.glsl"

struct CacheLayout {
  vec4 corner;  // of the box
  vec4 extent;  // the opposite corner; w is the longest step
  vec4 scale;   // 1 / the grid's spacings
  vec4 texel;   // 1 / the size of `cache_samples`; w is 1 / a brick's unit
};
uniform CacheLayout cache;
layout(rgba32f) uniform image3D cache_cells;  // the nearest nucleus and its brick, or −(the clear distance)

vec2 span_in_field(Ray ray) { return span_in_box(ray, cache.corner.xyz, cache.extent.xyz); }

vec3 place_in_cache(vec3 point) {
  return (clamp(point, cache.corner.xyz, cache.extent.xyz) - cache.corner.xyz) * cache.scale.xyz;
}

vec4 cell_at(vec3 place) { return imageLoad(cache_cells, ivec3(0.4999 * place.zyx)); }

vec2 pace_in(vec4 cell, vec3 point) {
  float near_nucleus = 0.4 * distance(point, cell.xyz) + 0.008;
  return vec2(cell.w > 0.0 ? min(near_nucleus, cache.extent.w) : cache.extent.w, -cell.w);
}
