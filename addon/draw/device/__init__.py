"""A thin layer over Blender's `gpu` module: context, shaders, buffers and targets."""
