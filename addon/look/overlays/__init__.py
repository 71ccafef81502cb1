"""Flat artwork over the picture."""
