// Walks up to four neighbouring rays through the grid of model/cells.py, a slab of cells at a time.
// Each point is stored in one cell alone, so the walk takes in every cell within reach of the rays.
// Cells along x are neighbours in memory: a row of them is one run of points.
#include "common/view.glsl"
#include "common/table.glsl"
#include "particles/packets.glsl"

struct Cells {
  vec4 to_cells[3];  // the layer's frame → the grid's, where cells have unit size
  vec4 counts;       // cells along x, y and z; the pieces that a cell is cut into along x
  vec4 scales;       // the reach in cells; blocks in a cell
  vec4 low;          // the box around the shapes, in the layer's frame
  vec4 high;         // w: how far they reach from their centres
};
uniform Cells cells;
layout(r32f) uniform image2D cell_starts;
#ifdef SKIPPING
layout(r32f) uniform image3D clearances;  // for each block, the empty cells that surround it
#endif

struct Packet {
  Ray a;
  Ray b;
  Ray c;
  Ray d;
};

struct Walk {
  vec3 low;        // the box of cells in slab 0
  vec3 high;
  vec3 low_step;   // and how it moves from slab to slab
  vec3 high_step;
  vec4 base;       // at t, each ray is within reach of the slabs up to base + t · rate
  vec4 rate;
  float slabs;     // until the grid ends
};

vec3 in_cells(vec3 v, float w) {
  vec4 point = vec4(v, w);
  return vec3(dot(cells.to_cells[0], point), dot(cells.to_cells[1], point),
              dot(cells.to_cells[2], point));
}

// The rays start at `enter`, and must head the same way to within a few degrees.
Walk begin_walk(Packet rays, vec4 enter) {
  vec3 oa = in_cells(rays.a.origin, 1.0), da = in_cells(rays.a.direction, 0.0);
  vec3 ob = in_cells(rays.b.origin, 1.0), db = in_cells(rays.b.direction, 0.0);
  vec3 oc = in_cells(rays.c.origin, 1.0), dc = in_cells(rays.c.direction, 0.0);
  vec3 od = in_cells(rays.d.origin, 1.0), dd = in_cells(rays.d.direction, 0.0);
  vec3 speed = abs(da);
  vec3 along = speed.z >= max(speed.x, speed.y) ? vec3(0.0, 0.0, 1.0)
               : speed.y >= speed.x             ? vec3(0.0, 1.0, 0.0)
                                                : vec3(1.0, 0.0, 0.0);
  vec3 ahead = along * sign(da);
  float reach = cells.scales.x;

  Walk walk;
  vec4 origins = vec4(dot(oa, ahead), dot(ob, ahead), dot(oc, ahead), dot(od, ahead));
  walk.rate = vec4(dot(da, ahead), dot(db, ahead), dot(dc, ahead), dot(dd, ahead));
  float extent = dot(cells.counts.xyz, ahead);
  float first = clamp(floor(least(origins + enter * walk.rate) - reach), min(extent, 0.0), 1e6);
  walk.base = origins + reach - first;
  walk.slabs = max(extent, 0.0) - first;

  vec4 pace = 1.0 / walk.rate, lead = first - origins;
  da *= pace.x, db *= pace.y, dc *= pace.z, dd *= pace.w;
  oa += da * lead.x, ob += db * lead.y, oc += dc * lead.z, od += dd * lead.w;
  vec3 low_step = min(min(da, db), min(dc, dd)), high_step = max(max(da, db), max(dc, dd));
  vec3 steepest = max(-low_step, high_step);
  vec3 margin = reach * sqrt(1.0 + steepest * steepest);
  vec3 low = min(min(oa, ob), min(oc, od)) + min(low_step, 0.0) - margin;
  vec3 high = max(max(oa, ob), max(oc, od)) + max(high_step, 0.0) + margin;

  bvec3 is_along = greaterThan(along, vec3(0.5));
  walk.low = mix(low, ahead * (first + 0.5) - 0.45, is_along);
  walk.high = mix(high, ahead * (first + 0.5) + 0.45, is_along);
  walk.low_step = mix(low_step, ahead, is_along);
  walk.high_step = mix(high_step, ahead, is_along);
  return walk;
}

// Slabs from this one on hold nothing that a ray could meet before its `t`.
float end_of_walk(Walk walk, vec4 t) { return min(most(walk.base + t * walk.rate), walk.slabs); }

// The first slab, from this one on, that is not certain to be empty; or one from `end` on.
float past_empty_slabs(Walk walk, float slab, float end) {
#ifdef SKIPPING
  vec3 pace = 1.0 / max(max(-walk.low_step, walk.high_step), 1e-6);
  float empty;
  do {
    vec3 low = walk.low + slab * walk.low_step, high = walk.high + slab * walk.high_step;
    vec3 middle = clamp(0.5 * (low + high), vec3(0.0), cells.counts.xyz - 0.5);
    vec3 room = (imageLoad(clearances, ivec3(middle * cells.scales.y)).x - 0.5 * (high - low)) * pace;
    empty = max(ceil(min(min(room.x, room.y), room.z)), 0.0);
    slab += empty;
  } while (empty > 0.0 && slab < end);
#endif
  return slab;
}

struct Rows {
  int first;     // the piece where the first row starts
  int pieces;    // in each row
  int stride;    // from one row of a line to the next
  int line;      // rows in a line; lines follow each other along z
  int lines;
};

Rows rows_in_slab(Walk walk, float slab) {
  vec3 scale = vec3(cells.counts.w, 1.0, 1.0);
  ivec3 counts = ivec3(cells.counts.xyz * scale);
  vec3 from = (walk.low + slab * walk.low_step) * scale;
  vec3 to = (walk.high + slab * walk.high_step) * scale + 1.0;
  ivec3 low = ivec3(clamp(from, vec3(0.0), vec3(counts)));
  ivec3 end = ivec3(clamp(to, vec3(0.0), vec3(counts)));
  ivec3 size = max(end - low, 0);
  bool flat_in_y = size.y == 1;
  Rows rows;
  rows.first = (low.z * counts.y + low.y) * counts.x + low.x;
  rows.pieces = size.x;
  rows.stride = flat_in_y ? counts.x * counts.y : counts.x;
  rows.line = flat_in_y ? size.z : size.y;
  rows.lines = min(size.x, min(size.y, size.z)) == 0 ? 0 : flat_in_y ? 1 : size.z;
  return rows;
}

// The points of up to four rows, numbered from 0 as one list, so that one loop takes them all.
struct Runs {
  ivec4 ends;
  ivec4 shifts;
};

int start_of(int piece) { return floatBitsToInt(row(cell_starts, piece).x) - INDEX_BIAS; }

// `cursor` starts at zero; the slab is done once its y reaches `rows.lines`.
Runs next_runs(Rows rows, inout ivec2 cursor) {
  int line_stride = int(cells.counts.x * cells.counts.w) * int(cells.counts.y);
  ivec4 numbers = cursor.x + ivec4(0, 1, 2, 3);
  ivec4 used = ivec4(lessThan(numbers, ivec4(cursor.y < rows.lines ? rows.line : 0)));
  ivec4 from = used * (rows.first + cursor.y * line_stride + numbers * rows.stride);
  ivec4 to = from + used * rows.pieces;
  ivec4 starts = ivec4(start_of(from.x), start_of(from.y), start_of(from.z), start_of(from.w));
  ivec4 stops = ivec4(start_of(to.x), start_of(to.y), start_of(to.z), start_of(to.w));
  cursor = cursor.x + 4 < rows.line ? ivec2(cursor.x + 4, cursor.y) : ivec2(0, cursor.y + 1);

  Runs runs;
  runs.ends = stops - starts;
  runs.ends.y += runs.ends.x;
  runs.ends.z += runs.ends.y;
  runs.ends.w += runs.ends.z;
  runs.shifts = stops - runs.ends;
  return runs;
}

// Past the list's end it gives point 0, which does no harm to a search for the nearest.
int point_in(Runs runs, int i) {
  int shift = i < runs.ends.x   ? runs.shifts.x
              : i < runs.ends.y ? runs.shifts.y
              : i < runs.ends.z ? runs.shifts.z
                                : runs.shifts.w;
  return i < runs.ends.w ? i + shift : 0;
}
