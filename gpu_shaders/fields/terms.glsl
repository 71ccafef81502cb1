// A sum of polynomial(r − c) · exp(−α|r − c|²) and its gradient. Filled by draw/fields/terms.py.
#include "common/table.glsl"
#include "fields/term.glsl"

struct TermLayout {
  vec4 corner;     // of the first cell; w is 1 / its side
  vec4 last_cell;
};
uniform TermLayout term_layout;
layout(rgba32f) uniform image3D term_cells;  // where a cell's linear, quadratic and higher terms start, and end
layout(rgba32f) uniform image2D term_rows;   // each term begins with its head

// xyz is the gradient and w the value. `nearest` is the squared distance to the nearest centre.
vec4 sum_terms(vec3 point, out float nearest) {
  vec3 cell = (point - term_layout.corner.xyz) * term_layout.corner.w;
  ivec4 list = ivec4(imageLoad(term_cells, ivec3(clamp(cell, vec3(0.0), term_layout.last_cell.xyz))));
  vec4 sum = vec4(0.0);
  nearest = 1e20;

  int i = list.x;
  if (i < list.y) do {
    sum += linear_term(row(term_rows, i), row(term_rows, i + 1), point, nearest);
    i += 2;
  } while (i < list.y);
  if (i < list.z) do {
    vec4 head = row(term_rows, i);
    vec4 linear = row(term_rows, i + 1);
    vec4 a = row(term_rows, i + 2);     // xx, xy, xz, yy
    vec2 b = row(term_rows, i + 3).xy;  // yz, zz
    vec3 d = point - head.xyz;
    vec3 slope = vec3(dot(vec3(2.0 * a.x, a.y, a.z), d), dot(vec3(a.y, 2.0 * a.w, b.x), d),
                      dot(vec3(a.z, b.x, 2.0 * b.y), d));
    float polynomial = linear.x + dot(linear.yzw + 0.5 * slope, d);
    sum += damped(head, d, linear.yzw + slope, polynomial, nearest);
    i += 4;
  } while (i < list.z);
#ifdef HIGHER
  if (i < list.w) do {
    vec4 head = row(term_rows, i);
    vec4 monomial = row(term_rows, i + 1);  // three powers and a coefficient
    vec3 d = point - head.xyz;
    // dⁿ⁻¹ from the bits of n − 1, which reaches n = 8.
    ivec3 lower = max(ivec3(monomial.xyz) - 1, ivec3(0));
    vec3 d2 = d * d;
    vec3 below = mix(vec3(1.0), d, notEqual(lower & 1, ivec3(0))) *
                 mix(vec3(1.0), d2, notEqual(lower & 2, ivec3(0))) *
                 mix(vec3(1.0), d2 * d2, notEqual(lower & 4, ivec3(0)));
    vec3 power = mix(vec3(1.0), below * d, greaterThan(monomial.xyz, vec3(0.0)));
    vec3 slope = monomial.xyz * below * power.yzx * power.zxy;
    sum += monomial.w * damped(head, d, slope, power.x * power.y * power.z, nearest);
    i += 2;
  } while (i < list.w);
#endif
  return sum;
}
