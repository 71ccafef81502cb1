// The grid that leads rays to an isosurface. Filled by draw/surfaces/surface.py; positions count its steps.
#include "common/view.glsl"

struct GuideLayout {
  vec4 to_steps[3];  // rows of the map from a point to its position on the grid
  vec4 last;         // the last point's position; w is the level
};
uniform GuideLayout guide;
// For each block of 2³ cells. x: how many blocks away the surface may be, 0 if in this one.
#ifdef GAUSSIAN
layout(rgba32f) uniform image3D guide_blocks;  // y: its doubt; z and w: where its cores start and end
uniform vec3 guide_texel;                      // 1 / the size of `guide_samples`
#else
layout(r32f) uniform image3D guide_blocks;
#endif

// A ray on the grid, with all that a step along it needs: loops then read no uniform buffer.
struct Course {
  vec3 origin;
  vec3 direction;
  vec3 last;
  vec3 texel;
  float level;
  float cell;  // the depth over which it advances by one step
};

const float FAR = 1e30;

vec3 in_steps(vec3 vector) {
  return vec3(dot(guide.to_steps[0].xyz, vector), dot(guide.to_steps[1].xyz, vector),
              dot(guide.to_steps[2].xyz, vector));
}

Course course_of(Ray ray) {
  Course course;
  course.origin = in_steps(ray.origin);
  vec3 direction = in_steps(ray.direction);
  course.direction = mix(direction, vec3(1e-12), lessThan(abs(direction), vec3(1e-12)));
  course.last = guide.last.xyz;
#ifdef GAUSSIAN
  course.texel = guide_texel;
#endif
  course.level = guide.last.w;
  course.cell = inversesqrt(dot(direction, direction));
  return course;
}

vec2 span_on_guide(Course course, float margin) {
  Ray ray;
  ray.origin = course.origin;
  ray.direction = course.direction;
  return span_in_box(ray, vec3(-margin), course.last + margin);
}

vec3 block_at(Course course, vec3 position) {
  return floor(0.5 * clamp(position, vec3(0.0), course.last - 0.01));
}

vec4 read_block(vec3 block) { return imageLoad(guide_blocks, ivec3(block.zyx)); }

// How far a value is from leaving its side of ±level, and how fast that changes along the ray.
// `side` is 1 above the level, −1 below −level, and 0 between.
vec2 clearance(float level, float side, float value, float slope) {
  float away = side == 0.0 ? (value < 0.0 ? 1.0 : -1.0) : side;
  return away * vec2(value, slope) + vec2(side == 0.0 ? level : -level, 0.0);
}

// Newton's step, never longer than `longest`. It cannot jump a bump that only just reaches zero.
// Between the levels, a value that leaves one of them is heading for the other.
float approach(float level, float side, vec2 clear, float longest) {
  bool turns = side == 0.0 && clear.x > 0.0 && clear.y > 0.0;
  clear = turns ? vec2(2.0 * level - clear.x, -clear.y) : clear;
  return clear.x < -clear.y * longest ? -clear.x / min(clear.y, -1e-20) : longest;
}

#ifdef GAUSSIAN
#include "common/table.glsl"
#include "fields/term.glsl"

uniform sampler3D guide_samples;
layout(rgba32f) uniform image2D guide_cores;

const float LONGEST_STEP = 2.0;  // cells: the grid holds no narrower bump
const float TOLERANCE = 0.002;   // Å by which it may misplace the surface with no doubt raised

struct Guess {
  vec4 field;     // xyz is the gradient per step, and w the value
  float doubt;    // by how much the value may be off
  float nearest;  // steps to the nearest core; lobes get thinner towards it
};

Guess guess(Course course, vec3 position, vec4 block) {
  vec4 texel = textureLod(guide_samples, ((position + 0.5) * course.texel).zyx, 0.0);
  vec4 field = vec4(texel.xyz, texel.w + 0.5 * dot(texel.xyz, position));
  float nearest = 1e20;
  int i = int(block.z);
  int end = int(block.w);
  if (i < end) do {
    field += linear_term(row(guide_cores, i), row(guide_cores, i + 1), position, nearest);
    i += 2;
  } while (i < end);
  Guess guessed;
  guessed.field = field;
  guessed.doubt = max(block.y - TOLERANCE * guide.to_steps[0].x * length(field.xyz), 0.0);
  guessed.nearest = sqrt(nearest);
  return guessed;
}

// The depth within which the guide has no more than one bump.
float longest_step(Course course, Guess guessed) {
  return clamp(0.5 * guessed.nearest, 0.03, LONGEST_STEP) * course.cell;
}
#endif
