// What a stretch of ray, or a surface, does to the light. Filled by draw/volumes/transfer.py.
//
// BY_GRADIENT: the table has rows.  LIT, SPECULAR: the lighting mode.  STYLED: silhouettes or edges.
#include "common/lighting.glsl"

struct TransferLayout {
  vec4 across;       // value → column: 1 / knee, the columns in a doubling, those on either side of zero
  vec4 up;           // gradient → row: 1 if logarithmic, scale, offset, rows
  vec4 style;        // silhouette, edge
  vec4 edge_color;
};
uniform TransferLayout transfer;
#ifdef SURFACES
struct Spikes {
  vec4 levels[34];   // rising, from −∞ to +∞: value, gradient window
  vec4 surfaces[34]; // linear colour, opacity
};
uniform Spikes spikes;
#endif
layout(rgba32f) uniform image2D transfer_sums;  // the integrals of extinction × colour and extinction, from zero

// Columns count from the table's middle. This keeps them, and a NaN too, within it.
float clamp_column(float column) {
  float last = transfer.across.z - 4.0;
  return abs(column) < last ? column : column < 0.0 ? -last : last;
}

// Linear near zero and logarithmic in the tails, as an orbital is along a ray.
float column_of(float value) {
  float size = abs(value) * transfer.across.x;
  float offset = log2(size + sqrt(size * size + 1.0)) * transfer.across.y;
  return clamp_column(value < 0.0 ? -offset : offset);
}

// From 0 to 1 on the gradient axis.
float height_of(vec3 gradient) {
  float slope = length(gradient);
  slope = transfer.up.x > 0.0 ? log(slope + 1e-30) : slope;
  return clamp(slope * transfer.up.y + transfer.up.z, 0.0, 1.0);
}

// Filtered here, since a GPU's own weights have only eight bits.
vec4 sums_at(float column, int line) {
  float place = column + transfer.across.z - 0.5;
  int left = int(place);
  vec4 first = imageLoad(transfer_sums, ivec2(left, line));
  return first + (place - float(left)) * (imageLoad(transfer_sums, ivec2(left + 1, line)) - first);
}

// The mean of extinction × colour, and of extinction, between two columns: no peak slips through.
vec4 mean_between(float first, float second, vec3 gradient) {
  float middle = 0.5 * (first + second), reach = max(0.5 * abs(second - first), 1.0);
  float low = middle - reach, high = middle + reach;
#ifdef BY_GRADIENT
  float height = height_of(gradient) * (transfer.up.w - 1.001);
  int line = int(height);
  vec4 sum = mix(sums_at(high, line) - sums_at(low, line), sums_at(high, line + 1) - sums_at(low, line + 1), fract(height));
#else
  vec4 sum = sums_at(high, 0) - sums_at(low, 0);
#endif
  return max(sum, vec4(0.0)) * (0.5 / reach);
}

// By how much the medium thickens, and how far it takes the edge colour.
vec2 styled(float facing) {
  float grazing = 1.0 - abs(facing);
  float rim = grazing * grazing;
  return vec2(mix(1.0, 4.0 * rim * rim, transfer.style.x),
              transfer.style.y * smoothstep(0.45, 0.85, grazing));
}

// The sRGB colour and the optical depth of a stretch of this length. `to_eye` is a unit vector in
// the lights' frame; `field` is the gradient and value in the middle.
vec4 medium_between(float first, float second, vec4 field, float extent, vec3 to_eye) {
  vec4 mean = mean_between(first, second, field.xyz);
  vec4 medium = vec4(mean.rgb / max(mean.a, 1e-6), mean.a * extent);
  vec3 normal = light_normal(field.xyz * (field.w < 0.0 ? 1.0 : -1.0) + 1e-15);
#ifdef LIT
  // Where the field is flat its normal means nothing, so the light there is even.
  float square = dot(field.xyz, field.xyz);
  float trust = square / (square + 0.25 * field.w * field.w + 1e-30);
  vec2 light = mix(vec2(0.7, 0.0), reflected_light(normal, to_eye), trust);
#ifndef SPECULAR
  light.y = 0.0;
#endif
  // Squares stand in for the sRGB curve, which would cost more than all the rest.
  medium.rgb = sqrt(min(medium.rgb * medium.rgb * (0.12 + light.x) + light.y, vec3(1.0)));
#endif
#ifdef STYLED
  vec2 style = styled(dot(normal, to_eye));
  medium = vec4(mix(medium.rgb, transfer.edge_color.rgb, style.y), medium.a * style.x);
#endif
  return medium;
}

#ifdef SURFACES
// The sRGB colour and the opacity of the surface at `levels[index]`.
vec4 surface_at(int index, vec3 gradient, vec3 to_eye) {
  vec4 surface = spikes.surfaces[index];
  vec3 normal = light_normal(gradient + 1e-15);
  float facing = dot(normal, to_eye);
#ifdef LIT
  vec2 light = reflected_light(facing < 0.0 ? -normal : normal, to_eye);
#ifndef SPECULAR
  light.y = 0.0;
#endif
  surface.rgb = surface.rgb * light.x + light.y;
#endif
  surface.rgb = to_srgb(surface.rgb);
#ifdef BY_GRADIENT
  vec2 inside = smoothstep(-0.05, 0.05, (height_of(gradient) - spikes.levels[index].yz) * vec2(1.0, -1.0));
  surface.a *= inside.x * inside.y;
#endif
#ifdef STYLED
  vec2 style = styled(facing);
  surface.rgb = mix(surface.rgb, transfer.edge_color.rgb, style.y);
  surface.a = surface.a < 1.0 ? 1.0 - pow(1.0 - surface.a, style.x) : 1.0;
#endif
  return surface;
}
#endif
