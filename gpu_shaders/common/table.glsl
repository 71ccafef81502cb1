// A long list folded into a texture by draw/device/buffers.py.

ivec2 table_texel(int index) { return ivec2(index & 4095, index >> 12); }
#define row(table, index) imageLoad(table, table_texel(index))
