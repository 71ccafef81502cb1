"""Scalar fields: points → values."""
