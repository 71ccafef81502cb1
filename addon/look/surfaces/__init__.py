"""Layers that show a field on a surface: isosurfaces and slices."""
