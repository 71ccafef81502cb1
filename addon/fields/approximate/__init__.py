"""Reda et al.'s stand-in for the electron density: one Gaussian on each atom."""
