"""Draws isosurfaces and slices."""
