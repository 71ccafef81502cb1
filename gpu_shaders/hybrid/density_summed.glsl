// The approximate density, summed over the atoms near a point. Filled by draw/hybrid/density.py.
#include "common/table.glsl"
#include "common/view.glsl"

struct SourceLayout {
  vec4 corner;  // of the cells; w is 1 / their side
  vec4 counts;  // w is the pieces that a cell is cut into along x
  vec4 ranges;  // the start and step of the exponents, then of the weights
  vec4 cut;     // the reach in cells, and the halvings after which a Gaussian is cut
};
uniform SourceLayout sources;
layout(rgba32f) uniform image2D source_atoms;   // the centre, then exponent and weight in 14 bits each
layout(r32f) uniform image2D source_starts;

const float SLOPE = 1.3862944;  // 2 ln 2

// The atoms of a row of cells along x that lie between two places.
ivec2 run_in_row(vec2 cell, vec2 ends, vec4 counts) {
  float pieces = counts.x * counts.w;
  ivec2 run = ivec2(clamp(ends * counts.w + vec2(0.0, 1.0), 0.0, pieces));
  run += int(cell.y * counts.y + cell.x) * int(pieces);
  run = ends.x < ends.y && all(equal(cell, clamp(cell, vec2(0.0), counts.yz - 1.0))) ? run : ivec2(0);
  return floatBitsToInt(vec2(row(source_starts, run.x).x, row(source_starts, run.y).x)) - INDEX_BIAS;
}

// The centre of a run's first atom, and its exponent and weight. An empty run's weighs nothing.
vec3 first_atom(ivec2 run, vec4 ranges, out float exponent, out float weight) {
  vec4 atom = row(source_atoms, run.x < run.y ? run.x : 0);
  int bits = floatBitsToInt(atom.w);
  exponent = ranges.x + ranges.y * float((bits >> 14) & 16383);
  weight = run.x < run.y ? ranges.z + ranges.w * float(bits & 16383) : 0.0;
  return atom.xyz;
}

// Each atom is stored once, so the nine rows of cells around the point are searched, each only as
// far as it lies within reach. A Gaussian is cut on a sphere, so cell borders leave no seam.
vec4 density_at(vec3 point) {
  vec3 place = (point - sources.corner.xyz) * sources.corner.w;
  vec4 counts = sources.counts;
  vec4 ranges = sources.ranges;
  vec2 cut = sources.cut.xy;
  vec4 sum = vec4(0.0);
  int line = 0;
  do {
    int layer = (line * 11) >> 5;  // line / 3
    vec2 cell = floor(place.yz) + vec2(line - 3 * layer - 1, layer - 1);
    vec2 gap = max(abs(place.yz - cell - 0.5) - 0.5, 0.0);
    float chord = sqrt(max(cut.x * cut.x - dot(gap, gap), 0.0));
    ivec2 run = run_in_row(cell, place.x + vec2(-chord, chord), counts);
    do {
      float exponent, weight;
      vec3 offset = first_atom(run, ranges, exponent, weight) - point;
      float halvings = exponent * dot(offset, offset);
      float height = halvings < cut.y ? weight * exp2(-min(halvings, 30.0)) : 0.0;
      sum += height * vec4(exponent * offset, 1.0);
    } while (++run.x < run.y);
  } while (++line < 9);
  return vec4(SLOPE * sum.xyz, sum.w);
}

// The same at four rising depths along a ray, a column for each. Most atoms reach several of them,
// and are fetched once.
mat4 density_along(Ray ray, vec4 depths) {
  vec3 start = ray.origin + depths.x * ray.direction;
  depths -= depths.x;
  vec3 place = (start - sources.corner.xyz) * sources.corner.w;
  vec3 speed = ray.direction * sources.corner.w;
  vec4 x = place.x + speed.x * depths, y = place.y + speed.y * depths, z = place.z + speed.z * depths;
  vec4 counts = sources.counts, ranges = sources.ranges;
  vec2 cut = sources.cut.xy;
  vec2 low = clamp(floor(min(place.yz, vec2(y.w, z.w)) - cut.x), vec2(0.0), counts.yz - 1.0);
  vec2 high = clamp(floor(max(place.yz, vec2(y.w, z.w)) + cut.x), vec2(0.0), counts.yz - 1.0);
  vec4 squares = depths * depths * dot(ray.direction, ray.direction);

  vec4 values = vec4(0.0), pulls = vec4(0.0);
  vec4 pulls_x = vec4(0.0), pulls_y = vec4(0.0), pulls_z = vec4(0.0);
  vec2 cell = low;
  do {
    vec4 gap_y = max(abs(y - cell.x - 0.5) - 0.5, 0.0), gap_z = max(abs(z - cell.y - 0.5) - 0.5, 0.0);
    vec4 chords = cut.x * cut.x - gap_y * gap_y - gap_z * gap_z;
    chords = mix(vec4(-1e6), sqrt(max(chords, 0.0)), greaterThan(chords, vec4(0.0)));
    vec4 from = x - chords, to = x + chords;
    vec2 ends = vec2(min(min(from.x, from.y), min(from.z, from.w)), max(max(to.x, to.y), max(to.z, to.w)));
    ivec2 run = run_in_row(cell, ends, counts);
    do {
      float exponent, weight;
      vec3 offset = first_atom(run, ranges, exponent, weight) - start;
      vec4 halvings = exponent * (dot(offset, offset) - 2.0 * dot(offset, ray.direction) * depths + squares);
      vec4 heights = mix(vec4(0.0), weight * exp2(-min(halvings, 30.0)), lessThan(halvings, cut.yyyy));
      values += heights;
      heights *= exponent;
      pulls += heights;
      pulls_x += heights * offset.x;
      pulls_y += heights * offset.y;
      pulls_z += heights * offset.z;
    } while (++run.x < run.y);
    cell = cell.x < high.x ? vec2(cell.x + 1.0, cell.y) : vec2(low.x, cell.y + 1.0);
  } while (cell.y <= high.y);
  pulls *= depths;
  return transpose(mat4(SLOPE * (pulls_x - pulls * ray.direction.x), SLOPE * (pulls_y - pulls * ray.direction.y),
                        SLOPE * (pulls_z - pulls * ray.direction.z), values));
}
