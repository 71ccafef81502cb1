// A rectangle coloured by a field, with contour lines. Filled by draw/surfaces/slice.py.
#include "common/view.glsl"
#include "common/rectangle.glsl"
#pragma fragment
#ifdef GAUSSIAN
#include "fields/terms.glsl"
#else
#include "fields/grid.glsl"
#endif

struct SliceStyle {
  vec4 to_sheet[3];  // point → its place in the rectangle, from 0 to 1, and its height above it
  vec4 scale;        // the map's start, 1 / its length, the knee, 1 if logarithmic
  vec4 line;         // colour; w is the strength of negative lines
  vec4 fill;         // opacity, number of levels
  vec4 levels[16];   // as asinh(value / knee)
};
uniform SliceStyle slice;
uniform sampler2D slice_colors;
uniform float line_width;  // pixels
#ifdef SHEET
uniform depth2D front;
#endif
out vec4 color;

// The point where a pixel's ray meets the plane; w is its depth.
vec4 meeting(vec2 pixel) {
  Ray ray = ray_through(pixel);
  float slope = dot(slice.to_sheet[2].xyz, ray.direction);
  float depth = -dot(slice.to_sheet[2], vec4(ray.origin, 1.0)) / (abs(slope) < 1e-20 ? 1e-20 : slope);
  return vec4(ray.origin + depth * ray.direction, depth);
}

// asinh(value / knee) in w and its gradient, which is nearly straight even beside a nucleus.
vec4 warped_field(vec3 point) {
#ifdef WARPED
  return grid_sample(point);
#else
#ifdef GAUSSIAN
  float nearest;
  vec4 field = sum_terms(point, nearest) / slice.scale.z;
#else
  vec4 field = grid_sample(point) / slice.scale.z;
#endif
  float root = sqrt(1.0 + field.w * field.w);
  return vec4(field.xyz / root, sign(field.w) * log(abs(field.w) + root));
#endif
}

void main() {
  vec4 hit = meeting(gl_FragCoord.xy);
  vec2 place = vec2(dot(slice.to_sheet[0], vec4(hit.xyz, 1.0)), dot(slice.to_sheet[1], vec4(hit.xyz, 1.0)));
  float depth = encode_depth(hit.w);
  if (any(notEqual(place, clamp(place, 0.0, 1.0))) || depth < 0.0 || depth >= 1.0) discard;
#ifndef GAUSSIAN
#ifndef WARPED
  if (!grid_holds(hit.xyz)) discard;
#endif
#endif
#ifdef SHEET
  if (depth <= texelFetch(front, ivec2(gl_FragCoord.xy), 0).x + 1e-6) discard;
#endif
  vec4 field = warped_field(hit.xyz);
  float even = slice.scale.w > 0.0 ? field.w : sinh(field.w) * slice.scale.z;
  float share = clamp((even - slice.scale.x) * slice.scale.y, 0.0, 1.0);
  vec3 fill = textureLod(slice_colors, vec2((share * 255.0 + 0.5) / 256.0, 0.5), 0.0).rgb;

  float per_pixel = length(vec2(dot(field.xyz, meeting(gl_FragCoord.xy + vec2(1.0, 0.0)).xyz - hit.xyz),
                                dot(field.xyz, meeting(gl_FragCoord.xy + vec2(0.0, 1.0)).xyz - hit.xyz)));
  float cover = 0.0;
  for (int i = 0; i < int(slice.fill.y); i++) {
    float level = slice.levels[i >> 2][i & 3];
    // A tangent reaches the level too soon beside a nucleus, and a warped one beside a node.
    float gap = max(abs(field.w - level), abs(sinh(field.w) - sinh(level)) / cosh(field.w));
    float pixels = gap / max(per_pixel, 1e-20);
    cover = max(cover, clamp(0.5 + 0.5 * line_width - pixels, 0.0, 1.0) * (level < 0.0 ? slice.line.w : 1.0));
  }
  color = mix(vec4(fill, 1.0) * slice.fill.x, vec4(slice.line.rgb, 1.0), cover);
  if (color.a == 0.0) discard;
  gl_FragDepth = depth;
}
