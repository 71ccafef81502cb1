"""What to draw and how it looks, as plain dataclasses."""
