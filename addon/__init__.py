"""Molumen: molecular orbitals, densities and millions of atoms, live in Blender."""

from .dataset import Dataset
from .errors import MolumenError, ReadError
from .figure import Figure

__all__ = ["Dataset", "Figure", "MolumenError", "ReadError"]
