// The grid that leads rays to an isosurface. Filled by draw/surfaces/surface.py; positions count its steps.
#include "common/view.glsl"

struct GuideLayout {
  vec4 to_steps[3];  // rows of the map from a point to its position on the grid
  vec4 last;         // the last point's position; w is the level
};
uniform GuideLayout guide;
uniform sampler3D guide_skips;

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
  course.texel = 1.0 / (course.last + 1.0);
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

// How many blocks of 2³ cells away the surface may be: 0 where it may be in this one.
float blocks_to_surface(vec3 block) { return texelFetch(guide_skips, ivec3(block.zyx), 0).x; }

// How far a value is from leaving its side of ±level, and how fast that changes along the ray.
// `side` is 1 above the level, −1 below −level, and 0 between.
vec2 clearance(float level, float side, float value, float slope) {
  float away = side == 0.0 ? (value < 0.0 ? 1.0 : -1.0) : side;
  return away * vec2(value, slope) + vec2(side == 0.0 ? level : -level, 0.0);
}

// Newton's step, never longer than `longest`. It cannot jump a bump that only just reaches zero.
float approach(vec2 clear, float longest) {
  return clear.x < -clear.y * longest ? -clear.x / min(clear.y, -1e-20) : longest;
}

#ifdef GAUSSIAN
uniform sampler3D guide_samples;
uniform sampler3D guide_doubt;

// xyz is the gradient per step and w the value, give or take `doubt`.
vec4 guess(Course course, vec3 position, out float doubt) {
  vec3 place = ((position + 0.5) * course.texel).zyx;
  vec4 texel = textureLod(guide_samples, place, 0.0);
  doubt = textureLod(guide_doubt, place, 0.0).x;
  return vec4(texel.xyz, texel.w + 0.5 * dot(texel.xyz, position));
}
#endif
