"""Colours, colour maps, and how values are put on them."""
