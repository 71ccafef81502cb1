"""Atoms inside their approximate density, after Reda et al."""
