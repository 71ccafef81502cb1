// A veil over the opaque picture: occlusion, then outlines, then the haze of distance.
#include "common/view.glsl"
#include "common/rectangle.glsl"
#include "screen/neighbors.glsl"

layout(rg32f) uniform image2D surfaces;  // from occlusion.glsl
uniform float occlusion;
uniform vec4 haze;           // colour, strength
uniform vec2 haze_range;     // in encoded depth
uniform vec4 outline;        // colour, width in pixels
out vec4 color;

#pragma fragment
vec2 surface_at(ivec2 pixel) {
  return is_inside(pixel) ? imageLoad(surfaces, pixel).xy : vec2(NOTHING, 0.0);
}

vec4 over(vec4 below, vec3 paint, float share) { return mix(below, vec4(paint, 1.0), share); }

#ifdef OCCLUSION
// The mean over one tile of the pattern, of the pixels that lie on this one's surface.
float smooth_occlusion(ivec2 pixel, float depth, float width) {
  vec2 sum = vec2(0.0);
  int i = 0;
  do {
    vec2 other = surface_at(pixel + ivec2((i & 3) - 2, (i >> 2) - 2));
    float gap = (other.x - depth) / (6.0 * width);
    sum += vec2(other.y, 1.0) * (other.x < NOTHING ? 1.0 / (1.0 + gap * gap * gap * gap) : 0.0);
  } while (++i < 16 && depth < NOTHING);
  return sum.x / max(sum.y, 1e-6);
}
#endif

#ifdef OUTLINE
// How strongly a nearer surface ends within the line's width, and that surface's depth.
vec2 edge_near(ivec2 pixel, float depth, float width) {
  float least_gap = 2.0 * outline.w * width + 0.006;
  // Rounding differs from sample to sample, so that their mean has the exact width.
  vec2 noise = fract(sample_noise() + 0.5);
  vec2 edge = vec2(0.0, depth);
  int i = 0;
  do {
    float ring = float(OUTLINE_RINGS - i / OUTLINE_SPOKES) / float(OUTLINE_RINGS);
    float angle = 3.14159265 * (float(i) + noise.y) / float(OUTLINE_SPOKES);
    ivec2 offset = ivec2(floor(ring * outline.w * vec2(cos(angle), sin(angle)) + noise));
    vec2 pair = vec2(surface_at(pixel + offset).x, surface_at(pixel - offset).x);
    float nearer = min(pair.x, pair.y);
    // A steep slope rises on one side as much as it falls on the other.
    float gap = depth - nearer - clamp(max(pair.x, pair.y) - depth, 0.0, 0.1);
    float strength = depth < NOTHING ? smoothstep(least_gap, 2.0 * least_gap, gap)
                                     : float(nearer < NOTHING);
    edge = vec2(max(edge.x, strength), strength > 0.5 ? min(edge.y, nearer) : edge.y);
  } while (++i < OUTLINE_SPOKES * OUTLINE_RINGS);
  return edge;
}
#endif

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = surface_at(pixel).x;
  float width = pixel_width(decode_depth(depth)) * view.depths.z;
  color = vec4(0.0);
#ifdef OCCLUSION
  float open = 1.0 - smooth_occlusion(pixel, depth, width);
  color.a = occlusion * 0.9 * (1.0 - open * open);
#endif
#ifdef OUTLINE
  vec2 edge = edge_near(pixel, depth, width);
  color = over(color, outline.rgb, edge.x);
  depth = edge.y;
#endif
  if (depth >= NOTHING) discard;
  color = over(color, haze.rgb, haze.w * smoothstep(haze_range.x, haze_range.y, depth));
  gl_FragDepth = depth;
}
