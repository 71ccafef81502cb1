// The approximate density, from a grid (GRIDDED) or from the atoms. Filled by draw/hybrid/density.py.

#ifdef GRIDDED
#include "grid.glsl"

// The gradient and the value.
vec4 density_at(vec3 point) {
#ifndef GRID_LINEAR
#ifndef GRID_B_SPLINE
  return grid_sample(point);
#endif
#endif
  // Trilinear fetches a cell apart differ by a quadratic B-spline's slope: smooth, and cheap.
  vec3 place = grid_place(point);
  vec2 off = vec2(0.5, 0.0);
  vec3 slopes = vec3(grid_fetch(place + off.xyy) - grid_fetch(place - off.xyy),
                     grid_fetch(place + off.yxy) - grid_fetch(place - off.yxy),
                     grid_fetch(place + off.yyx) - grid_fetch(place - off.yyx));
  return vec4(slopes.x * grid_layout.to_index[0].xyz + slopes.y * grid_layout.to_index[1].xyz +
                  slopes.z * grid_layout.to_index[2].xyz,
              grid_value(point));
}
#else
#include "table.glsl"

struct SourceLayout {
  vec4 corner;  // of the cells; w is 1 / their side
  vec4 counts;  // w is the pieces that a cell is cut into along x
  vec4 ranges;  // the start and step of the exponents, then of the weights
  vec4 cut;     // the reach in cells, and the halvings after which a Gaussian is cut
};
uniform SourceLayout sources;
uniform sampler2D source_atoms;   // the centre, then exponent and weight in 14 bits each
uniform sampler2D source_starts;

// Each atom is stored once, so the nine rows of cells around the point are searched, each only as
// far as it lies within reach. A Gaussian is cut on a sphere, so cell borders leave no seam.
vec4 density_at(vec3 point) {
  vec3 place = (point - sources.corner.xyz) * sources.corner.w;
  vec3 counts = sources.counts.xyz * vec3(sources.counts.w, 1.0, 1.0);
  vec4 ranges = sources.ranges;
  vec2 cut = sources.cut.xy;
  float pieces = sources.counts.w;
  vec4 sum = vec4(0.0);
  int line = 0;
  do {
    int layer = (line * 11) >> 5;  // line / 3
    vec2 cell = floor(place.yz) + vec2(line - 3 * layer - 1, layer - 1);
    vec2 gap = max(abs(place.yz - cell - 0.5) - 0.5, 0.0);
    float chord = cut.x * cut.x - dot(gap, gap);
    bool counted = chord > 0.0 && cell == clamp(cell, vec2(0.0), counts.yz - 1.0);
    vec2 ends = (place.x + vec2(-1.0, 1.0) * sqrt(max(chord, 0.0))) * pieces + vec2(0.0, 1.0);
    ivec2 run = ivec2(clamp(ends, 0.0, counts.x)) + int(cell.y * counts.y + cell.x) * int(counts.x);
    run = counted ? run : ivec2(0);
    int index = floatBitsToInt(row(source_starts, run.x).x) - INDEX_BIAS;
    int end = floatBitsToInt(row(source_starts, run.y).x) - INDEX_BIAS;
    do {
      vec4 atom = row(source_atoms, index < end ? index : 0);
      int bits = floatBitsToInt(atom.w);
      float exponent = ranges.x + ranges.y * float((bits >> 14) & 16383);
      float weight = index < end ? ranges.z + ranges.w * float(bits & 16383) : 0.0;
      vec3 offset = atom.xyz - point;
      float halvings = exponent * dot(offset, offset);
      float height = halvings < cut.y ? weight * exp2(-min(halvings, 30.0)) : 0.0;
      sum += height * vec4(exponent * offset, 1.0);
    } while (++index < end);
  } while (++line < 9);
  return vec4(1.3862944 * sum.xyz, sum.w);  // 2 ln 2
}
#endif
