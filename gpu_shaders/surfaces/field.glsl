// The field that an isosurface lies in: its gradient in xyz and its value in w, at a depth on a ray.
// `stride` is a depth within which it has no more than one bump.
#include "surfaces/guide.glsl"

#ifdef GAUSSIAN
#include "fields/terms.glsl"

vec4 field_at(Ray ray, Course course, float t, out float stride) {
  float nearest;
  vec4 field = sum_terms(ray.origin + t * ray.direction, nearest);
  // Lobes get thinner towards a nucleus.
  stride = max(0.5 * sqrt(nearest), 0.005) * inversesqrt(dot(ray.direction, ray.direction));
  stride = min(stride, course.cell);
  return field;
}
#else
#include "fields/grid.glsl"

vec4 field_at(Ray ray, Course course, float t, out float stride) {
  stride = 0.5 * course.cell;  // a single point can make a bump
#ifdef CREASED
  // The field has sharp crests on the cells' faces.
  vec3 to_faces = (step(0.0, course.direction) - fract(course.origin + t * course.direction)) / course.direction;
  stride = min(stride, min(min(to_faces.x, to_faces.y), to_faces.z) + 0.002 * course.cell);
#endif
#ifdef GRID_LINEAR
  return grid_trilinear(ray.origin + t * ray.direction);
#else
  return grid_sample(ray.origin + t * ray.direction);
#endif
}
#endif
