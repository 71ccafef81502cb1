// Emission and absorption along one ray. Whoever includes this has defined
//
//   vec4 field_at(vec3 point, out vec2 pace)   the gradient and the value; pace.x is how far the
//                                              field is nearly cubic, pace.y how far surely clear
//   void absorb(vec4 medium, vec2 depths)      its colour and optical depth, from front to back
//   bool saturated()
//
// SURFACES: the transfer function has spikes.
#include "common/view.glsl"
#include "volumes/transfer.glsl"

const int MOST_STEPS = 4096;

// The cubic through the values and slopes at both ends of a step, in rising powers.
vec4 cubic_between(vec4 back, vec4 front, vec3 path) {
  float rise = front.w - back.w, first_slope = dot(back.xyz, path), last_slope = dot(front.xyz, path);
  return vec4(back.w, first_slope, 3.0 * rise - 2.0 * first_slope - last_slope,
              first_slope + last_slope - 2.0 * rise);
}

float cubic_at(vec4 cubic, float s) { return cubic.x + s * (cubic.y + s * (cubic.z + s * cubic.w)); }

// Where the cubic turns, or else the middle.
float turning_point(vec4 cubic) {
  float last_slope = cubic.y + 2.0 * cubic.z + 3.0 * cubic.w;
  return cubic.y * last_slope < 0.0 ? cubic.y / (cubic.y - last_slope) : 0.5;
}

#ifdef SURFACES
int band_of(float value) {
  int band = 0;
  while (band < 32 && value >= spikes.levels[band + 1].x) band++;
  return band;
}

// Peak finding: 1 or −1 if the cubic leaves the band upwards or downwards, and the share `s` of the
// step at which it first does. Looking at its turning point catches rays that only graze.
int leaves_band(vec4 cubic, vec2 band, out float s) {
  float turn = turning_point(cubic);
  float early = cubic_at(cubic, turn);
  bool soon = early < band.x || early > band.y;
  float reached = soon ? early : cubic_at(cubic, 1.0);
  int way = int(reached > band.y) - int(reached < band.x);
  cubic = (cubic - vec4(way > 0 ? band.y : band.x, 0.0, 0.0, 0.0)) * float(way);
  vec2 bracket = soon ? vec2(0.0, turn) : vec2(turn, 1.0);
  for (int i = 0; i < (way == 0 ? 0 : 10); i++) {
    s = 0.5 * (bracket.x + bracket.y);
    bracket = cubic_at(cubic, s) > 0.0 ? vec2(bracket.x, s) : vec2(s, bracket.y);
  }
  s = 0.5 * (bracket.x + bracket.y);
  return way;
}
#endif

// One step, as two straight halves. Their joint is pushed out by a third, so that they have the mean
// of the curve and a longer step thins nothing. `column` moves on from the back's to the front's.
void absorb_step(vec4 back, vec4 front, inout float column, vec2 depths, vec3 direction, vec3 to_eye) {
  vec3 path = (depths.y - depths.x) * direction;
  float extent = 0.5 * length(path), halfway = 0.5 * (depths.x + depths.y);
  float middle = cubic_at(cubic_between(back, front, path), 0.5);
  float joint = column_of(middle), front_column = column_of(front.w);
  joint = clamp_column(joint + (joint - 0.5 * (column + front_column)) * (1.0 / 3.0));
  vec4 early = vec4(mix(back.xyz, front.xyz, 0.25), 0.5 * (back.w + middle));
  vec4 late = vec4(mix(back.xyz, front.xyz, 0.75), 0.5 * (front.w + middle));
  absorb(medium_between(column, joint, early, extent, to_eye), vec2(depths.x, halfway));
  absorb(medium_between(joint, front_column, late, extent, to_eye), vec2(halfway, depths.y));
  column = front_column;
}

// `stride` scales the steps, and the first is cut to `phase` of its length. Returns the shortest
// pace that was met.
float march(Ray ray, vec2 span, float stride, float phase) {
  float speed = length(ray.direction);
  vec3 to_eye = -light_direction(ray.direction);
  vec2 pace;
  vec2 depths = vec2(span.x);
  vec4 back = vec4(0.0);
  float back_column = 0.0;
  float finest = 1e20;
  bool begun = false;
#ifdef SURFACES
  int band = 0;
  int crossing = 0;  // whether this step was cut short to end on a surface
#endif
  bool going = true;
  int count = 0;

  do {
    vec4 front = field_at(ray.origin + depths.y * ray.direction, pace);
    back = begun ? back : front;
#ifdef SURFACES
    vec4 cubic = cubic_between(back, front, (depths.y - depths.x) * ray.direction);
    if (!begun) band = band_of(front.w);
    int level = band + int(crossing > 0);
    if (crossing == 0) {
      float s;
      crossing = leaves_band(cubic, vec2(spikes.levels[band].x, spikes.levels[band + 1].x), s);
      if (crossing != 0) {
        depths.y = mix(depths.x, depths.y, s);
        continue;
      }
    } else {
      front.w = spikes.levels[level].x;
    }
#endif
#ifdef MEDIUM
    absorb_step(back, front, back_column, depths, ray.direction, to_eye);
#endif
#ifdef SURFACES
    vec4 surface = surface_at(level, front.xyz, to_eye);
    absorb(vec4(surface.rgb, crossing == 0 ? 0.0 : -log(max(1.0 - surface.a, 1e-9))), depths.yy);
    band += crossing;
    crossing = 0;
#endif
    finest = min(finest, pace.x);
    going = depths.y < span.y && !saturated();
    float ahead = max(pace.x * stride, pace.y) * (begun ? 1.0 : phase);
    depths = vec2(depths.y, min(depths.y + ahead / speed, span.y));
    back = front;
    begun = true;
  } while (going && ++count < MOST_STEPS);
  return finest;
}
