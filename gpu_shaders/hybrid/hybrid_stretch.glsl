// The density along a few steps of a packet's ray. Samples lie whole steps from the eye, so that
// the macrocells leave no trace. Whoever includes this has defined what volume_march.glsl asks for.
#include "hybrid/density.glsl"
#include "hybrid/macrocells.glsl"
#include "volumes/volume_march.glsl"

const float STRETCH = 4.0;  // samples, as many as `density_along` gives
const float THIN = 0.5;     // of the least visible value: nothing shows between two such samples

// The latest sample, from which the next stretch goes on unless the ray has leapt.
vec4 latest;
float latest_depth;

// Takes the samples from the one that is `next` steps from the eye, and keeps them within `span`.
void march_stretch(Ray ray, vec3 to_eye, vec2 span, float next, float stride) {
#ifndef GRIDDED
  mat4 samples = density_along(ray, clamp((next + vec4(0.0, 1.0, 2.0, 3.0)) * stride, span.x, span.y));
#endif
  float end = next + STRETCH, thin = THIN * macrocells.corner.w;
  do {
    // Macrocells end some steps short of the material. Samples alone, with no light, cross the rest.
    vec4 back;
    bool unseen;
    do {
      bool leapt = latest_depth < span.x;
      back = latest;
      latest_depth = clamp(next * stride, span.x, span.y);
#ifdef GRIDDED
      latest = density_at(ray.origin + latest_depth * ray.direction);
#else
      latest = samples[0];
      samples = mat4(samples[1], samples[2], samples[3], latest);
#endif
      unseen = leapt || max(back.w, latest.w) < thin;
    } while (++next < end && latest_depth < span.y && unseen);
    // From `next`: llvmpipe would spoil a depth set in the loop for the rays that leave it early.
    vec2 depths = clamp((next - vec2(2.0, 1.0)) * stride, span.x, span.y);
    float column = column_of(back.w);
    absorb_step(back, latest, column, depths, ray.direction, to_eye);
  } while (next < end && latest_depth < span.y && !saturated());
}
