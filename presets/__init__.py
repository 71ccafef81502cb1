"""Looks and transfer functions, as TOML."""
