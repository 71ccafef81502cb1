"""Atoms, frames, bonds, bases and orbitals, in NumPy and SciPy alone."""
