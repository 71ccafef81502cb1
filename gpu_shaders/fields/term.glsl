// One term polynomial(d) · exp(−α|d|²), where d is the offset from its centre.
// Its first texel, the `head`, holds the centre and −α / ln 2.

// xyz is the gradient and w the value, from the polynomial's. `nearest` keeps the least |d|².
vec4 damped(vec4 head, vec3 d, vec3 slope, float polynomial, inout float nearest) {
  float square = dot(d, d);
  float gaussian = exp2(head.w * square);
  float value = gaussian * polynomial;
  nearest = min(nearest, square);
  return vec4(gaussian * slope + (1.3862944 * head.w * value) * d, value);
}

// `linear` holds the coefficients of 1, x, y and z.
vec4 linear_term(vec4 head, vec4 linear, vec3 point, inout float nearest) {
  vec3 d = point - head.xyz;
  return damped(head, d, linear.yzw, linear.x + dot(linear.yzw, d), nearest);
}
