"""Layers → meshes, volumes and materials for Cycles and EEVEE."""

from .figures import render, save_blend
from .gltf import export_gltf

__all__ = ["export_gltf", "render", "save_blend"]
