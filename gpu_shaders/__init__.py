"""GLSL sources: shared chunks, and one file per primitive."""
