// The lights that every layer shares. Filled by draw/lighting.py.
#include "common/srgb.glsl"

struct Lighting {
  vec4 normal_to_light[3];
  vec4 direction_to_light[3];
  vec4 key;       // direction, strength
  vec4 fill;
  vec4 ambient;   // its strength, and how much more comes from above
  vec4 finish;    // the highlight's peak and sharpness, the rim's light, the sky's reflection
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
  float key = max(dot(normal, lighting.key.xyz) * 0.9 + 0.1, 0.0);
  float fill = max(dot(normal, lighting.fill.xyz), 0.0);
  float sky = lighting.ambient.x + lighting.ambient.y * normal.y;
  float diffuse = key * lighting.key.w + fill * lighting.fill.w + sky;

  // A GGX lobe: it has the soft rim of a real highlight, and needs no pow.
  float aligned = max(dot(normal, normalize(lighting.key.xyz + to_eye)), 0.0);
  float lobe = 1.0 / (1.0 + lighting.finish.y * (1.0 - aligned * aligned));
  float grazing = 1.0 - abs(dot(normal, to_eye));
  grazing *= grazing;
  float edge = lighting.finish.z * grazing * grazing;
  return vec2(diffuse, lighting.finish.x * lobe * lobe + edge + lighting.finish.w);
}

// The sRGB colour of a surface of linear `albedo`. Neither vector need have unit length.
vec3 shade(vec3 albedo, vec3 normal, vec3 ray_direction) {
  vec2 light = reflected_light(light_normal(normal), -light_direction(ray_direction));
  return to_srgb(albedo * light.x + light.y);
}

// The same for a translucent film, premultiplied. It is longer to cross at a slant, which draws
// the outline of every lobe, and however thin it is, it reflects as much as glass does.
vec4 shade_film(vec3 albedo, float opacity, vec3 normal, vec3 ray_direction) {
  normal = light_normal(normal);
  vec3 to_eye = -light_direction(ray_direction);
  vec2 light = reflected_light(normal, to_eye);
  float alpha = 1.0 - pow(1.0 - opacity, 0.5 / mix(0.25, 1.0, abs(dot(normal, to_eye))));
  float shine = light.y * min(8.0 * opacity, 1.0);  // so that it can fade out altogether
  float cover = mix(alpha, 1.0, min(shine, 1.0));
  return vec4(to_srgb((albedo * light.x * alpha + shine) / max(cover, 1e-6)) * cover, cover);
}
