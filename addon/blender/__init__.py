"""Properties, operators, panels and handlers: Blender's scene ↔ layers."""
