// Rays and depths, in the frame of the layer that is being drawn. Filled by draw/view.py.

struct View {
  mat4 to_clip;
  vec4 origin[3];     // a ray's origin and direction are linear in (x, y, 1)
  vec4 direction[3];
  vec4 depth_plane;
  vec4 depths;        // near, far, 1 / (far − near), 1 if in perspective
  vec4 offset;        // the region's corner in the whole picture: with jitter, and without
  vec4 picture;       // its width and height, this sample's index, the number of samples
};
uniform View view;

// origin + t · direction lies at depth t along the view axis; direction is no unit vector.
struct Ray {
  vec3 origin;
  vec3 direction;
};

const float NOTHING = 1.0;  // the encoded depth of an empty pixel

Ray ray_through(vec2 fragment_position) {
  vec2 pixel = fragment_position + view.offset.xy;
  Ray ray;
  ray.origin = view.origin[0].xyz * pixel.x + view.origin[1].xyz * pixel.y + view.origin[2].xyz;
  ray.direction =
      view.direction[0].xyz * pixel.x + view.direction[1].xyz * pixel.y + view.direction[2].xyz;
  return ray;
}

float depth_of(vec3 point) { return dot(view.depth_plane, vec4(point, 1.0)); }
float encode_depth(float depth) { return (depth - view.depths.x) * view.depths.z; }
float decode_depth(float encoded) { return mix(view.depths.x, view.depths.y, encoded); }

// The depths at which a ray enters and leaves a box, within the view's range.
vec2 span_in_box(Ray ray, vec3 low, vec3 high) {
  vec3 safe = mix(ray.direction, vec3(1e-20), lessThan(abs(ray.direction), vec3(1e-20)));
  vec3 a = (low - ray.origin) / safe;
  vec3 b = (high - ray.origin) / safe;
  vec3 enter = min(a, b);
  vec3 leave = max(a, b);
  return vec2(max(max(enter.x, enter.y), max(enter.z, view.depths.x)),
              min(min(leave.x, leave.y), min(leave.z, view.depths.y)));
}

// What is left of a span where dot(plane, point) ≤ 0. The plane (0, 0, 0, −1) keeps it all.
vec2 span_behind_plane(Ray ray, vec2 span, vec4 plane) {
  float slope = dot(plane.xyz, ray.direction);
  slope = abs(slope) < 1e-20 ? 1e-20 : slope;
  float crossing = -dot(plane, vec4(ray.origin, 1.0)) / slope;
  return slope > 0.0 ? vec2(span.x, min(span.y, crossing)) : vec2(max(span.x, crossing), span.y);
}
