// Between linear light and the sRGB that targets hold.

vec3 to_srgb(vec3 light) {
  vec3 curve = 1.055 * pow(max(light, vec3(0.0031308)), vec3(1.0 / 2.4)) - 0.055;
  return min(mix(curve, light * 12.92, lessThan(light, vec3(0.0031308))), vec3(1.0));
}

vec3 to_linear(vec3 srgb) {
  vec3 curve = pow((srgb + 0.055) / 1.055, vec3(2.4));
  return mix(curve, srgb / 12.92, lessThan(srgb, vec3(0.04045)));
}
