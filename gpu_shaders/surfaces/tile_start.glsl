// What isosurface_tiles.glsl found for a pixel's tile.

layout(r32f) uniform image2D tiles;
uniform vec2 tile_offset;

float tile_start() { return imageLoad(tiles, ivec2((gl_FragCoord.xy + tile_offset) / float(TILE))).x; }
