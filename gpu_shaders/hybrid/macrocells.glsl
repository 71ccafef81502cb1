// Leaps over the macrocells in which nothing shows. Filled by draw/hybrid/macrocells.py.
#include "common/view.glsl"

struct MacrocellLayout {
  vec4 corner;  // w is the least value that shows
  vec4 scale;   // 1 / their sides
  vec4 counts;
};
uniform MacrocellLayout macrocells;
layout(r32f) uniform image3D macrocell_distances;  // to the nearest one that shows, as a chess king moves

// How far a ray from this point, of unit direction, runs through nothing; endless if it leaves.
float clear_distance(vec3 point, vec3 direction) {
  vec3 start = (point - macrocells.corner.xyz) * macrocells.scale.xyz;
  vec3 speed = direction * macrocells.scale.xyz;
  vec3 pace = 1.0 / max(abs(speed), 1e-12);
  vec3 ahead = step(0.0, speed);
  vec3 room = mix(start, macrocells.counts.xyz - start, ahead) * pace;
  float end = min(min(room.x, room.y), room.z);
  float nudge = 0.01 * min(min(pace.x, pace.y), pace.z);
  float run = 0.0;
  float rings;
  do {
    vec3 place = clamp(start + run * speed, vec3(0.0), macrocells.counts.xyz - 1e-3);
    rings = imageLoad(macrocell_distances, ivec3(place.zyx)).x;
    room = (rings - mix(1.0 - fract(place), fract(place), ahead)) * pace;
    run += rings > 0.0 ? min(min(room.x, room.y), room.z) + nudge : 0.0;
  } while (rings > 0.0 && run < end);
  return run;
}
