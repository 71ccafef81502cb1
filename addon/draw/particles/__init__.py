"""Draws spheres, sticks and dipole glyphs."""
