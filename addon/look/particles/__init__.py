"""Layers of atoms, bonds, dipoles and the periodic box."""
