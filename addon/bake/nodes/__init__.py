"""Node trees: Geometry Nodes and materials that work without the add-on."""
