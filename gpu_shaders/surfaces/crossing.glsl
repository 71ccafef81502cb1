// Where a ray first crosses ±level: led by the guide, and settled by the field itself.
#include "surfaces/field.glsl"

const float SETTLED = 0.004;  // Å: after a Newton step this short, the error is its square
#ifdef GAUSSIAN
const int MOST_EVALUATIONS = 120;
#else
const int MOST_EVALUATIONS = 1024;  // with no guess to lead it, a ray may skim a surface for long
#endif
const int MOST_GUESSES = 1024;

struct Crossing {
  bool found;
  float depth;
  float side;  // that the ray was on before it
  vec4 field;  // gradient and value
};

// A guess that leaves the bracket gives way to its middle.
float narrow(float next, float before, float after) {
  return after == FAR || (next >= before && next < after) ? next : 0.5 * (before + after);
}

// The first depth from `start` on at which the guide cannot rule out a crossing; FAR if there is none.
float follow_guide(Course course, float start, float end, float side, float settled) {
  float t = start;
  vec3 inverse_direction = 1.0 / course.direction;
  vec3 ahead = sign(course.direction);
  float before = t;
  float after = FAR;
  bool searching;
  int count = 0;
  do {
    vec3 position = course.origin + t * course.direction;
    vec3 block = block_at(course, position);
    vec4 known = read_block(block);
    float blocks = known.x;
    vec3 walls = (2.0 * block + 1.0 + ahead * (2.0 * blocks - 0.995) - position) * inverse_direction;
    float next = t + min(min(walls.x, walls.y), walls.z);
    bool safe = blocks > 0.0;
#ifdef GAUSSIAN
    Guess guessed = guess(course, position, safe ? vec4(0.0) : known);
    vec2 clear = clearance(course.level, side, guessed.field.w, dot(guessed.field.xyz, course.direction));
    safe = safe && clear.x > 0.0;  // a long step may have ended in a block beyond the surface
    // Doubt that the ray crosses within half a cell can hide no second surface.
    float doubt = guessed.doubt < -0.5 * course.cell * clear.y ? 0.0 : guessed.doubt;
    clear.x -= doubt;
    float longest = longest_step(course, guessed);
    next = safe ? next : t + approach(course.level, side, clear, longest);
    bool arrived = !safe && abs(next - t) < min(3.0 * settled, 0.1 * longest);
    safe = safe || clear.x > 0.0;
    before = safe ? t : before;
    after = safe ? after : t;
    // The edge of doubt is no surface, so a rough place before it will do.
    bool cornered = after - before < (doubt > 0.0 ? 0.2 * course.cell : settled);
    next = arrived ? next : (cornered ? before : narrow(next, before, after));
    searching = !arrived && !cornered;
#else
    next = safe ? next : t;
    searching = safe;
#endif
    bool through = safe && t >= end;
    t = through ? FAR : clamp(next, start, end);
    searching = searching && !through;
  } while (searching && ++count < MOST_GUESSES);
  return t;
}

// `inside` says that the span may begin within a lobe, as it does at a cut or behind a surface.
Crossing first_crossing(Ray ray, Course course, vec2 span, bool inside) {
  float per_length = inversesqrt(dot(ray.direction, ray.direction));
  float settled = SETTLED * per_length;

  Crossing crossing;
  crossing.found = false;
  crossing.side = 0.0;
  crossing.field = vec4(0.0);
  float t = span.x < span.y ? span.x : FAR;
  float before = t;   // the last depth known to lie before the crossing
  float after = FAR;  // the first known to lie past it
  int count = 0;
  do {
    if (!inside && after == FAR && t < FAR) {
      t = follow_guide(course, t, span.y, crossing.side, settled);
    }
    if (t < FAR) {
      float stride;
      crossing.field = field_at(ray, course, t, stride);
      float value = crossing.field.w;
      crossing.side = inside ? step(course.level, abs(value)) * sign(value) : crossing.side;
      vec2 clear = clearance(course.level, crossing.side, value, dot(crossing.field.xyz, ray.direction));
      before = clear.x >= 0.0 ? t : before;
      after = clear.x >= 0.0 ? after : t;
      float next = t + approach(course.level, crossing.side, clear, stride);
      // The normal is taken before the last step, which must be shorter where it turns it more:
      // where the field is steep, and where the ray runs along the surface.
      float steepness = length(crossing.field.xyz);
      float gentle = min(4.0 * course.level, 0.4 * steepness - clear.y * per_length) / steepness;
      bool converged = abs(clear.x) < -clear.y * settled * clamp(gentle, 0.1, 1.0);
      bool through = after == FAR && t >= span.y;
      crossing.found = converged || after - before < 0.1 * settled;
      t = converged ? next : (through ? FAR : min(narrow(next, before, after), span.y));
      inside = false;
    }
  } while (t < FAR && !crossing.found && ++count < MOST_EVALUATIONS);
  crossing.depth = t;
  crossing.found = crossing.found && t >= span.x - settled && t <= span.y;
  return crossing;
}
