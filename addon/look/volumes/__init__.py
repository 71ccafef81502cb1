"""A field as a medium, and the transfer functions that colour it."""
