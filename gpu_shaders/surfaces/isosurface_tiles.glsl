// For each tile of pixels, a depth before which none of its rays meets the isosurface.
#include "common/rectangle.glsl"
#pragma fragment
#include "surfaces/guide.glsl"

out vec4 start;

const int MOST_STEPS = 1024;
const float SLACK = 0.03;  // steps: at any zoom, rays start before the place that the guide may mistake

void main() {
  // Tiles are counted from the whole picture's corner, so that parts of it come out the same.
  vec2 corner = mod(view.offset.zw, float(TILE));
  vec2 middle = gl_FragCoord.xy * float(TILE) - corner;
  Course course = course_of(ray_through(middle));
  // The tile's rays lie within width.x + width.y · depth steps of its middle one.
  vec2 width = 0.5 * float(TILE - 1) *
               vec2(length(abs(in_steps(view.origin[0].xyz)) + abs(in_steps(view.origin[1].xyz))),
                    length(abs(in_steps(view.direction[0].xyz)) + abs(in_steps(view.direction[1].xyz))));
  vec2 span = span_on_guide(course, width.x + width.y * view.depths.y);

  float t = span.x;
  float safe = t;
  float stride = 0.0;
  int count = 0;
  do {
    vec3 position = course.origin + t * course.direction;
    float radius = SLACK + width.x + width.y * (t + 12.0 * course.cell);
    vec4 block = read_block(block_at(course, position));
    stride = (2.0 * (block.x - 1.0) - radius) * course.cell;
#ifdef GAUSSIAN
    // Within a cell, the slope and the doubt bound what the tile's other rays can meet.
    Guess guessed = guess(course, clamp(position, vec3(0.0), course.last), block);
    vec3 slope = guessed.field.xyz;
    vec2 clear = clearance(course.level, 0.0, guessed.field.w, dot(slope, course.direction));
    stride = clear.x > 0.0 ? stride : 0.0;  // a block within a lobe is far from the surface too
    clear.x -= 1.5 * radius * length(slope) + guessed.doubt * (1.0 + 12.0 * radius * radius);
    bool vouched = clear.x > 0.0 && radius < min(1.2, 0.2 * guessed.nearest);
    stride = vouched ? max(stride, approach(course.level, 0.0, clear, longest_step(course, guessed))) : stride;
#endif
    safe = stride > 0.0 ? t : safe;
    t += stride;
  } while (stride > 0.1 * course.cell && safe < span.y && ++count < MOST_STEPS);
  start = vec4(safe < span.y ? safe : FAR);
}
