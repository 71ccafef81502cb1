"""Draws volumes."""
