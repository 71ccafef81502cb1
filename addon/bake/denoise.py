"""Translucent surfaces are grainy: in alpha, which Cycles does not denoise, and in all of EEVEE."""

from typing import Any

from .nodes.tree import Tree, new_group


def denoise(scene: Any, color: bool) -> None:
    """Through the compositor. Pixels that are quite clear or quite covered stay so."""
    scene.render.compositor_device = "CPU"  # Cycles needs no GPU, and so neither may this
    modern = hasattr(scene, "compositing_node_group")
    if modern:
        tree = new_group("Molumen Compositing", "Compositor")
        scene.compositing_node_group = tree.tree
    else:
        scene.use_nodes = True
        scene.node_tree.nodes.clear()
        tree = Tree(scene.node_tree)
    picture = tree.add("CompositorNodeRLayers", scene=scene)
    alpha = picture["Alpha"]
    smooth = tree.add("CompositorNodeDenoise", {"Image": alpha})
    alpha = tree.mix(alpha, tree.clamp(smooth), (alpha > 0.001) * (alpha < 0.999))
    if color:
        picture = tree.add("CompositorNodeDenoise", {"Image": picture})
    channels = tree.add("CompositorNodeSeparateColor", {0: picture})
    inputs = {name: channels[name] for name in ("Red", "Green", "Blue")} | {"Alpha": alpha}
    picture = tree.add("CompositorNodeCombineColor", inputs)
    if modern:
        tree.finish(Image=("Color", picture))
    else:
        tree.node("CompositorNodeComposite", {"Image": picture})
        tree.arrange()
