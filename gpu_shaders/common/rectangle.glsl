// The vertex stage of any pass that works pixel by pixel.

attribute vec2 corner;
uniform vec4 rectangle;  // left, bottom, right, top, in clip space

#pragma vertex
void main() { gl_Position = vec4(mix(rectangle.xy, rectangle.zw, corner), 0.0, 1.0); }
