"""Layers → meshes, volumes and materials for Cycles and EEVEE."""
