// The lights that every layer shares. Filled by draw/lighting.py.
#include "srgb.glsl"

struct Lighting {
  vec4 normal_to_light[3];
  vec4 direction_to_light[3];
  vec4 key;       // direction, strength
  vec4 fill;
  vec4 finish;    // ambient, specular, shininess
};
uniform Lighting lighting;

vec3 light_normal(vec3 normal) {
  return normalize(lighting.normal_to_light[0].xyz * normal.x +
                   lighting.normal_to_light[1].xyz * normal.y +
                   lighting.normal_to_light[2].xyz * normal.z);
}

vec3 light_direction(vec3 direction) {
  return normalize(lighting.direction_to_light[0].xyz * direction.x +
                   lighting.direction_to_light[1].xyz * direction.y +
                   lighting.direction_to_light[2].xyz * direction.z);
}

// Diffuse and specular light for unit vectors in the lights' frame.
vec2 reflected_light(vec3 normal, vec3 to_eye) {
  // The key light wraps a little past its horizon, as a broad lamp's does.
  float key = max(dot(normal, lighting.key.xyz) * 0.8 + 0.2, 0.0);
  float fill = max(dot(normal, lighting.fill.xyz), 0.0);
  float sky = 1.0 + 0.35 * normal.y;
  float diffuse = key * lighting.key.w + fill * lighting.fill.w + sky * lighting.finish.x;

  // A GGX lobe: it has the soft rim of a real highlight, and needs no pow.
  float aligned = max(dot(normal, normalize(lighting.key.xyz + to_eye)), 0.0);
  float lobe = 1.0 / (1.0 + 0.5 * lighting.finish.z * (1.0 - aligned * aligned));
  float grazing = 1.0 - abs(dot(normal, to_eye));
  grazing *= grazing;
  return vec2(diffuse, lighting.finish.y * (2.0 * lobe * lobe + 0.25 * grazing * grazing));
}

// The sRGB colour of a surface of linear `albedo`. Neither vector need have unit length.
vec3 shade(vec3 albedo, vec3 normal, vec3 ray_direction) {
  vec2 light = reflected_light(light_normal(normal), -light_direction(ray_direction));
  return to_srgb(albedo * light.x + light.y);
}
